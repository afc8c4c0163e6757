// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRACE_SURVEY_H
#define AOI_TRACE_SURVEY_H

#include "files/line-reader.h"
#include "readers/trace-line.h"

#include <functional>
#include <map>
#include <set>

namespace aoi
{

/// Calls `use` at each line of an ascii trace, and gives the reader's warnings.
std::vector<std::string> ForEachTraceLine(
    InputFile& file,
    const std::function<void(const TraceLine&, uint64_t line)>& use);
/// The time in our header or ns-3's, with its unit; empty if there is none.
std::string_view FindHeaderTime(std::string_view headers);
/// The destination's.
std::string_view FindPort(const TracedPacket& packet);

/// What a first pass over an ascii trace shows: who has which address, and what the samples are.
class TraceSurvey
{
  public:
    /// The best kind that the trace has is taken, and the others are left out.
    enum Traffic
    {
        NONE,
        TCP,
        UDP,
        TIMED
    };

    static Traffic Classify(const TracedPacket& packet);

    explicit TraceSurvey(InputFile& file);

    Traffic GetTraffic() const
    {
        return m_traffic;
    }

    /// Whether this reception is the packet's arrival, and not a hop or an overhearing.
    bool Arrives(const TraceLine& line, const TracedPacket& packet) const;
    /// Arrives knows only the next hop of DSR.
    bool IsAtDsrDestination(const TraceLine& line, const TracedPacket& packet) const;
    /// Whether the frame lacks the addresses that would tell the last hop from an earlier one.
    bool MayBeOverheard(const TraceLine& line, const TracedPacket& packet) const;
    bool Owns(std::string_view node, std::string_view address) const;
    /// A sender of several flows has a name for each.
    std::string NameSource(const TracedPacket& packet) const;

  private:
    using Names = std::set<std::string, std::less<>>;

    void NoteSend(const TraceLine& line);
    void NotePacket(const TraceLine& line, const TracedPacket& outer);
    bool SendsToward(std::string_view node, std::string_view destination) const;

    Traffic m_traffic{NONE};
    std::map<std::string, std::string, std::less<>> m_owners;  ///< nodes, by IP or Wi-Fi address
    std::map<std::string, Names, std::less<>> m_sendersToward; ///< by address, or DSR's node
    std::map<std::pair<Traffic, std::string>, Names> m_ports;  ///< of each sender
    Names m_heard;                                             ///< senders so far
    Names m_relays;
    Names m_stations; ///< which send through an access point
};

} // namespace aoi

#endif // AOI_TRACE_SURVEY_H
