// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRACE_PROBE_H
#define AOI_TRACE_PROBE_H

#include "aoi-flow-sender.h"

#include <unordered_map>

namespace ns3
{
/**
 * @ingroup aoi-flows
 * Follows packets from where they are sent to where they are received, by their UIDs.
 *
 * It cannot tell whom a packet is for. So two nodes make a flow once one has heard the other, and
 * that flow counts all of the source's packets. If there is one receiver, or the monitor has a
 * Range, every pair makes a flow from the start.
 */
class AoiTraceProbe : public AoiFlowProbe
{
  public:
    /// @param monitor keeps the flows
    /// @param number stands for the flows' port
    AoiTraceProbe(AoiFlowMonitor& monitor, uint16_t number);

    /// Connect to the trace sources that two Config paths match. Aborts if that cannot be done.
    /// @param sendPath of the sources that fire when a packet is handed over
    /// @param receivePath of those that fire when it has arrived
    void Connect(const std::string& sendPath, const std::string& receivePath);

    /// Name a node that may receive, before the first packet. Connect does this itself.
    /// @param node its id
    void AddReceiver(uint32_t node);
    /// A node sends a packet now. One that a relay passes on, or that its source sends again before
    /// it has arrived, keeps its first source and time.
    /// @param node its id
    /// @param packet the packet
    void NotifySend(uint32_t node, const Ptr<const Packet>& packet);
    /// A node receives a packet now.
    /// @param node its id
    /// @param packet the packet, or a copy of it
    void NotifyReceive(uint32_t node, const Ptr<const Packet>& packet);

    void Settle() override;

  private:
    struct Sent
    {
        AoiFlowSender* sender;
        AoiFlowSample sample;
        bool hasArrived{false};
        bool isReused{false}; ///< the packet bears the mark of an earlier sample
    };

    /// Returns the ids of the nodes whose sources the path matches.
    std::set<uint32_t> ConnectPath(const std::string& path,
                                   void (AoiTraceProbe::*notify)(uint32_t,
                                                                 const Ptr<const Packet>&));
    AoiFlowSender& GetSender(uint32_t node);
    std::string GetName() const;

    AoiFlowMonitor& m_monitor;
    uint16_t m_number;
    std::set<uint32_t> m_receivers;
    std::map<uint32_t, AoiFlowSender> m_senders;
    std::unordered_map<uint64_t, Sent> m_sent; ///< the latest packets, by UID
    std::deque<uint64_t> m_uids;               ///< the keys of m_sent, oldest first
    std::optional<uint64_t> m_lastForgotten;
    uint32_t m_leastBytes{std::numeric_limits<uint32_t>::max()}; ///< of the packets that were sent
};
} // namespace ns3

#endif // AOI_TRACE_PROBE_H
