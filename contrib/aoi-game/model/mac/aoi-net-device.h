// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NET_DEVICE_H
#define AOI_NET_DEVICE_H

#include "aoi-counters.h"
#include "aoi-policy.h"
#include "aoi-traffic.h"

#include "ns3/address.h"
#include "ns3/channel.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

namespace ns3
{
class AoiMedium;
class AoiStation;

/**
 * @ingroup aoi-mac
 * A device on an AoiMedium. Its policy says when it sends.
 *
 * It sends a packet given to Send, which stays queued until it is delivered or pushed out, or else
 * a sample of its own: one made at the start of the slot, or one that has arrived and waits. Only
 * samples lower its age: its own, and an AoiSample of its node's in a packet. Traces of a slot fire
 * at its end.
 */
class AoiNetDevice : public NetDevice
{
  public:
    static TypeId GetTypeId();
    AoiNetDevice();
    ~AoiNetDevice() override;

    /// The signature of the Frame trace.
    using FrameCallback = void (*)(const AoiFrame& frame);
    /// The signature of the Join and Leave traces.
    using PresenceCallback = void (*)();
    /// The signature of the Arrival trace: the slot in which a sample arrives.
    using ArrivalCallback = void (*)(uint64_t slot);

    /// Connect the device to its one channel, before the device is initialized.
    void Attach(Ptr<AoiMedium> channel);
    /// Set the policy, which no other device may have. A node that is present leaves at the next
    /// slot boundary, and joins again under the new policy.
    void SetPolicy(Ptr<AoiPolicy> policy);
    /// Get the policy that was last set, or null.
    Ptr<AoiPolicy> GetPolicy() const;

    /// Join at the next slot boundary. A device joins by itself at first, unless told to leave.
    void Join();
    /// Leave at the next slot boundary, dropping whatever is queued.
    void Leave();

    /// Measure a penalty of your own in place of the attribute Penalty. It costs a call per slot.
    /// @param function of h, the age in slots plus 1; null to go back to the attribute
    void SetPenalty(AoiPenalty::Function function);
    /// Show the Sniffer trace every delivery on the channel, whoever it is for.
    void SniffPromiscuously();

    /// Get the node's totals over the slots that have ended. Call it before Simulator::Destroy.
    AoiCounters GetCounters() const;
    /// Get the slots since the newest delivered sample was made, or since the join; 0 while absent.
    uint64_t GetAgeSlots() const;

    // These give the settings as last set, which take effect at the next slot boundary.

    /// Whether the device makes a fresh sample whenever it may send and has nothing queued.
    bool SamplesAtWill() const;
    /// Get how the device's own samples arrive and wait.
    AoiTrafficSettings GetTraffic() const;
    /// Get the attributes Loss, BurstSlots and AckLoss.
    AoiLinkSettings GetLink() const;
    /// Get the attribute QueueOrder.
    AoiQueueOrder GetQueueOrder() const;
    /// Get the weight of the node's age in weighted means.
    double GetWeight() const;
    /// Get the penalty from SetPenalty, or else from the attribute Penalty; null if there is none.
    std::shared_ptr<const AoiPenalty> GetPenalty() const;

    /// Fix the random stream of the policy, the arrivals and the link. Call it before the node
    /// joins.
    /// @param stream the stream number to use
    /// @return the number of streams used, 1
    int64_t AssignStreams(int64_t stream);

    /// Get the id of the device's node.
    uint32_t GetNodeId() const
    {
        return m_nodeId;
    }

    /// Get the device's number on its channel, from 0.
    uint32_t GetIndex() const
    {
        return m_index;
    }

    bool Send(Ptr<Packet> packet, const Address& dest, uint16_t protocolNumber) override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& source,
                  const Address& dest,
                  uint16_t protocolNumber) override;
    /// Whether the node is present.
    bool IsLinkUp() const override;

    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address multicastGroup) const override;
    Address GetMulticast(Ipv6Address addr) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback cb) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback cb) override;
    bool SupportsSendFrom() const override;

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    friend class AoiStation;
    friend class AoiSampleFinder;

    void SetQueueOrder(AoiQueueOrder order);
    void NotifyChange();
    void NotifyWatchers();
    void CatchUp();

    uint32_t m_nodeId{0};
    uint32_t m_index{0};
    Mac48Address m_address;
    Address m_genericAddress{m_address}; ///< converting is slow, and each delivery needs two
    std::unique_ptr<AoiStation> m_station;
    Ptr<Node> m_node;
    Ptr<AoiMedium> m_channel;
    Ptr<AoiPolicy> m_policy;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_promiscuousReceive;
    uint32_t m_ifIndex{0};
    uint16_t m_mtu{0};
    bool m_sampleAtWill{true};
    AoiQueueOrder m_queueOrder{AOI_QUEUE_NEWEST};
    uint32_t m_sampleSize{0};
    uint32_t m_queueSize{0};
    AoiTraffic m_traffic{AOI_TRAFFIC_AT_WILL};
    AoiPenaltyKind m_penaltyKind{AOI_PENALTY_NONE};
    double m_rate{0};
    double m_weight{1};
    double m_loss{0};
    double m_burstSlots{0};
    double m_ackLoss{0};
    double m_penaltyParameter{0};
    /// From SetPenalty, or made on demand from m_penaltyKind and m_penaltyParameter.
    mutable std::shared_ptr<const AoiPenalty> m_penalty;

    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_txOkTrace;
    TracedCallback<Ptr<const Packet>> m_snifferTrace;
    TracedCallback<const AoiFrame&> m_frameTrace;
    TracedCallback<Ptr<const Packet>> m_txCollidedTrace;
    TracedCallback<Ptr<const Packet>> m_txLostTrace;
    TracedCallback<Ptr<const Packet>> m_txDiscardedTrace;
    TracedCallback<Ptr<const Packet>> m_txDropTrace;
    TracedCallback<Ptr<const Packet>> m_ackLostTrace;
    TracedCallback<uint64_t> m_arrivalTrace;
    TracedCallback<Ptr<const Packet>> m_rxTrace;
    TracedCallback<> m_joinTrace;
    TracedCallback<> m_leaveTrace;
    TracedCallback<> m_linkChange;
};
} // namespace ns3

#endif // AOI_NET_DEVICE_H
