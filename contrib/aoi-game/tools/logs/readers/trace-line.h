// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRACE_LINE_H
#define AOI_TRACE_LINE_H

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace aoi
{

/// One IP packet, or one of our samples without IP, as ns-3 prints it.
struct TracedPacket
{
    std::string_view sender; ///< IP addresses
    std::string_view destination;
    std::string_view protocol;
    std::string_view identification;
    size_t offset{0};
    size_t length{0}; ///< of this fragment's payload
    bool more{false};
    std::string_view text; ///< the headers above IP

    std::string_view finalNode; ///< under DSR, where IP's destination is only the next hop

    /// The packet that this one carries, if it is a tunnel's.
    std::optional<TracedPacket> FindInner() const;
    /// Without any tunnels around it.
    TracedPacket Unwrap() const;
    /// Take the headers above IP from here, as when the fragments have all come.
    void SetText(std::string_view headers);

    bool IsFragment() const
    {
        return more || offset > 0;
    }
};

/// A line of an ascii trace. Its views are into the line.
struct TraceLine
{
    /// Nothing if it is no such line.
    static std::optional<TraceLine> Parse(std::string_view line);

    /// An aggregate has several.
    std::vector<TracedPacket> ListPackets() const;

    bool IsSend() const
    {
        return event == '+' || event == '-' || event == 't';
    }

    /// Whether it comes from IP's own trace, and not a device's.
    bool IsAtIp() const;

    char event;
    int64_t time;
    std::string_view node; ///< empty in the trace of a single device
    std::string_view text;
};

/// The word that follows a label; empty if the text lacks the label.
std::string_view FindField(std::string_view text, std::string_view label);

} // namespace aoi

#endif // AOI_TRACE_LINE_H
