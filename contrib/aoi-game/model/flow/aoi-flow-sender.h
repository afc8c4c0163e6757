// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_SENDER_H
#define AOI_FLOW_SENDER_H

#include "aoi-flow-monitor.h"

namespace ns3
{
/// @ingroup aoi-flows
/// A node's packets to one address and port. Each of their receivers makes a flow.
class AoiFlowSender
{
  public:
    /// @param monitor keeps the flows
    /// @param key of the flows, whatever their receiver
    AoiFlowSender(AoiFlowMonitor& monitor, const AoiFlowKey& key);

    const AoiFlowKey& GetKey() const
    {
        return m_key;
    }

    /// Name the nodes that the packets are for from now on, in rising order. A lone
    /// AoiFlowKey::UNKNOWN makes a flow that delivers nothing, until Backdate replaces it.
    void SetReceivers(const std::vector<uint32_t>& nodes);
    std::vector<uint32_t> ListReceivers() const;
    bool HasReceiver(uint32_t node) const;
    /// Add a receiver for which all packets so far turn out to have been meant.
    void Backdate(uint32_t node);

    /// A packet is sent; the time is in nanoseconds.
    void Send(int64_t time);
    /// A packet arrives at a node now. A node that was no receiver becomes one.
    void Receive(uint32_t node, const AoiFlowSample& sample);

  private:
    struct Receiver
    {
        uint32_t node;
        int64_t since; ///< its flow has counted the sends from this time on
        AoiFlow* flow;
    };

    /// The place of a node among the receivers, or where it would go.
    size_t Find(uint32_t node) const;
    Receiver MakeReceiver(uint32_t node, int64_t since) const;

    AoiFlowMonitor& m_monitor;
    AoiFlowKey m_key;
    std::vector<Receiver> m_receivers;
    std::optional<int64_t> m_firstSend;
    int64_t m_lastSend{0};
    uint64_t m_sendsAfterWarmup{0};
};
} // namespace ns3

#endif // AOI_FLOW_SENDER_H
