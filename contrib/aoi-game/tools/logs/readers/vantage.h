// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_VANTAGE_H
#define AOI_VANTAGE_H

#include "readers/capture.h"

#include <map>
#include <set>

namespace aoi
{

/**
 * Where a capture was taken, and so which of its messages are arrivals.
 *
 * A capture holds what its node sends, forwards and overhears too, and does not name that node. But
 * the node's own frames are stamped as they start, sooner than any could have arrived.
 */
class Vantage
{
  public:
    /// Each message of a first pass, with the time that it would hold if it were a sample.
    void Examine(const Message& message, int64_t generated);
    /// @param hasTimes whether the flow's messages did hold such times
    void Settle(const CaptureTotals& totals, const std::function<bool(const FlowName&)>& hasTimes);

    bool IsArrival(const Message& message) const;

    /// Why sends may have counted as arrivals; empty if nothing suggests it.
    const std::string& GetDoubt() const
    {
        return m_doubt;
    }

  private:
    using Addresses = std::set<std::string, std::less<>>;

    /// The messages of one flow from one transmitter.
    struct Signs
    {
        bool isMarkedSent{false};
        bool isTooSoon{false};
        bool isDelayed{false};
        bool isForOne{false};
    };

    /// Whether it returns the message before it in the same instant, as an echo server does.
    bool IsEcho(const Message& message);

    std::map<std::pair<std::string, FlowName>, Signs> m_signs;
    std::map<std::string, bool> m_isQuiet; ///< by transmitter: whether all its frames are
    std::string m_quietStation;            ///< the only such one
    bool m_hasMarks{false};
    bool m_isRadio{false};
    int64_t m_lastTime{-1};
    std::string m_lastDestination;
    std::string m_lastHead;

    std::string m_station; ///< the node's address on the link, if that is known
    Addresses m_senders;   ///< its IP addresses
    std::map<std::string, Addresses, std::less<>>
        m_passedOn; ///< destinations, by who sends to them
    std::string m_doubt;
};

} // namespace aoi

#endif // AOI_VANTAGE_H
