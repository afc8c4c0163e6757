// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NET_DEVICE_H
#define AOI_NET_DEVICE_H

#include "aoi-packet-queue.h"
#include "aoi-policy.h"
#include "aoi-random-key.h"

#include "ns3/aoi-node-engine.h"
#include "ns3/event-id.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/traced-callback.h"

namespace ns3
{
class AoiChannel;

/**
 * @ingroup aoi-mac
 * A device on an AoiChannel. Its policy says when it sends.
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

    using FrameCallback = void (*)(const AoiFrame& frame);
    using PresenceCallback = void (*)();
    using ArrivalCallback = void (*)(uint64_t slot);

    void Attach(Ptr<AoiChannel> channel);
    /// A node that is present leaves and joins again under the new policy.
    void SetPolicy(Ptr<AoiPolicy> policy);
    Ptr<AoiPolicy> GetPolicy() const;

    /// Join at the next slot boundary. A device joins by itself at first, unless told to leave.
    void Join();
    /// Leave at the next slot boundary, dropping whatever is queued.
    void Leave();

    /// An AoiSource will send through it, so no other packet is to stand in for a sample.
    void ExpectSamples();
    /// Measure this function of h, the age in slots plus 1, in place of the attribute Penalty. It
    /// costs a call for each slot.
    void SetPenalty(AoiPenalty::Function function);
    /// Show the Sniffer trace every delivery on the channel, whoever it is for.
    void SniffPromiscuously();

    /// Totals over the slots that have passed. Read them before Simulator::Destroy.
    AoiCounters GetCounters() const;
    /// Slots since the newest delivered sample was made, or since the join; 0 while away.
    uint64_t GetAgeSlots() const;
    // As asked for; in force from the next slot boundary.
    bool SamplesAtWill() const;
    AoiTrafficSettings GetTraffic() const;
    AoiLinkSettings GetLink() const;
    double GetWeight() const;
    /// Null if it has none.
    std::shared_ptr<const AoiPenalty> GetPenalty() const;

    /// Fix the random stream, before the node joins; returns the number of streams used.
    int64_t AssignStreams(int64_t stream);

    /// For attribute accessors: a setting is about to change.
    void NotifyChange();
    /// As AoiChannel::CatchUp.
    void CatchUp() const;
    /// For trace accessors: a sink came or went.
    void NotifyWatchers();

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

    // The rest is for the channel, in the order of a join and of a packet.

    enum class Fate
    {
        DELIVERED,
        REPEATED,
        COLLIDED,
        CORRUPTED,
        UNHEARD
    };

    /// At a slot boundary: put in force what was asked for since the last, and give it to `apply`.
    void AdoptChanges(const std::function<void(const AoiNodeRequest&)>& apply);
    uint64_t GetRandomKey() const;
    void NotifyPresence(bool present);
    /// Keep an event for the next arrival, if that is traced.
    void ScheduleArrival();
    void NotifyFrame(const AoiFrame& frame) const;
    /// Without its ages, if the device cannot know them.
    AoiFrame ShowFrame(AoiFrame frame) const;

    bool HasQueuedPacket() const
    {
        return !m_queue.IsEmpty();
    }

    /// Of the next queued packet.
    uint64_t GetPacketSampleSlot() const
    {
        return m_queue.GetNext().sampleSlot;
    }

    bool WasGivenPackets() const
    {
        return m_wasGivenPackets;
    }

    /// The next queued packet, or else a sample for the sink.
    AoiTransmission GetTransmission(int64_t generatedNs, const AoiNetDevice* sink) const;
    double AskForSignal();
    void BackOff();
    bool HasBackedOff() const;
    void NotifyAttempt(const AoiTransmission& transmission, Fate fate, bool acknowledged = false);
    /// Call it in this node's context.
    void Receive(const AoiTransmission& transmission);

    bool WatchesAttempts() const;
    /// Whether it traces or logs any packet, or has been given one.
    bool WatchesPackets() const;
    bool NeedsClock() const;

    bool WatchesFrames() const
    {
        return !m_frameTrace.IsEmpty();
    }

    bool ReceivesPromiscuously() const
    {
        return !m_promiscuousReceive.IsNull();
    }

    uint32_t GetNodeId() const
    {
        return m_nodeId;
    }

    /// Its number on the channel.
    uint32_t GetIndex() const
    {
        return m_index;
    }

    /// Start fetching what a delivery reads.
    void Prefetch() const
    {
        AoiPrefetch(&m_nodeId, 160);
    }

    /// Retired: it does nothing, and nothing needs it.
    void RunLateSlots() const;

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    void SetQueueOrder(AoiQueueOrder order);
    AoiQueueOrder GetQueueOrder() const;
    bool HasSource() const;
    /// For a packet from Send.
    uint64_t FindSampleSlot(const AoiTransmission& transmission);
    /// Warns if it does not.
    bool KnowsItsAge() const;
    void CheckSettings() const;
    /// A sample has arrived that nothing on the node takes.
    void WarnIfRelay();
    void TraceArrival(uint64_t slot);
    bool IsSink() const;
    AoiChannel& RequireChannel() const;
    void Sniff(const AoiTransmission& transmission) const;

    // What each delivery reads comes first, to share cache lines.
    uint32_t m_nodeId{0};
    uint32_t m_index{0};
    uint32_t m_sampleSizeInForce{0};
    Mac48Address m_address;
    bool m_logsAttempts{false};
    Address m_genericAddress{m_address}; ///< converting is slow, and each delivery needs two
    AoiPacketQueue m_queue;
    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_txOkTrace;
    TracedCallback<Ptr<const Packet>> m_snifferTrace;
    TracedCallback<const AoiFrame&> m_frameTrace;

    Ptr<Node> m_node;
    Ptr<AoiChannel> m_channel;
    Ptr<AoiPolicy> m_policy;
    Ptr<AoiPolicy> m_policyInForce;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_promiscuousReceive;
    AoiQueueOrder m_queueOrder{AOI_QUEUE_NEWEST};
    AoiRandomKey m_randomKey;
    uint32_t m_ifIndex{0};
    uint32_t m_sampleSize{0};
    uint32_t m_queueSize{0};
    AoiTraffic m_traffic{AOI_TRAFFIC_AT_WILL};
    double m_rate{0};
    double m_weight{1};
    double m_loss{0};
    double m_burstSlots{0};
    double m_ackLoss{0};
    AoiPenaltyKind m_penaltyKind{AOI_PENALTY_NONE};
    double m_penaltyParameter{0};
    mutable std::shared_ptr<const AoiPenalty>
        m_penalty; ///< a script's function, or made from those two
    EventId m_arrivalEvent;
    uint64_t m_tracedArrival{0};
    uint16_t m_mtu{0};
    bool m_sampleAtWill{true};
    bool m_started{false};
    bool m_wanted{true};
    bool m_restart{false};
    bool m_changeRequested{false};
    bool m_hasJoined{false};
    bool m_sniffsAll{false};
    bool m_wasGivenPackets{false};
    bool m_hasSamples{false};  ///< for the sink: its own, or in a packet
    bool m_hasStandIns{false}; ///< packets that its policy takes for samples, for want of those
    bool m_splitsSamples{false};
    bool m_expectsSamples{false};
    bool m_wasSignalRead{false};
    bool m_hasDroppedSamples{false};

    TracedCallback<Ptr<const Packet>> m_txCollidedTrace;
    TracedCallback<Ptr<const Packet>> m_txLostTrace;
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
