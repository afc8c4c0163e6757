// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRACE_FOLLOWER_H
#define AOI_TRACE_FOLLOWER_H

#include "aoi-flow-sender.h"
#include "aoi-trace-probe.h"

#include <unordered_map>

namespace ns3
{
/// @ingroup aoi-flows
/// How an AoiTraceProbe works.
class AoiTraceFollower final : public AoiTraceProbe, public AoiFlowProbe
{
  public:
    /// @param book keeps the flows
    /// @param number stands for the flows' port
    AoiTraceFollower(AoiFlowBook& book, uint16_t number);

    /// Connect to the trace sources that two Config paths match. Aborts if that cannot be done.
    /// @param sendPath of the sources that fire when a packet is handed over
    /// @param receivePath of those that fire when it has arrived
    void Connect(const std::string& sendPath, const std::string& receivePath);

    void AddReceiver(uint32_t node) override;
    void NotifySend(uint32_t node, const Ptr<const Packet>& packet) override;
    void NotifyReceive(uint32_t node, const Ptr<const Packet>& packet) override;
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
                                   void (AoiTraceFollower::*notify)(uint32_t,
                                                                    const Ptr<const Packet>&));
    AoiFlowSender& GetSender(uint32_t node);
    std::string GetName() const;

    AoiFlowBook& m_book;
    uint16_t m_number;
    std::set<uint32_t> m_receivers;
    std::map<uint32_t, AoiFlowSender> m_senders;
    std::unordered_map<uint64_t, Sent> m_sent; ///< the latest packets, by UID
    std::deque<uint64_t> m_uids;               ///< the keys of m_sent, oldest first
    std::optional<uint64_t> m_lastForgotten;
    uint32_t m_leastBytes{std::numeric_limits<uint32_t>::max()}; ///< of the packets that were sent
};
} // namespace ns3

#endif // AOI_TRACE_FOLLOWER_H
