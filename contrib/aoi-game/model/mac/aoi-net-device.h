// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NET_DEVICE_H
#define AOI_NET_DEVICE_H

#include "aoi-policy.h"

#include "ns3/aoi-ledger.h"
#include "ns3/aoi-node-engine.h"
#include "ns3/aoi-packet-queue.h"
#include "ns3/aoi-random-key.h"
#include "ns3/event-id.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/traced-callback.h"

namespace ns3
{
class AoiChannel;
class AoiMedium;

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
    void Attach(Ptr<AoiChannel> channel);
    /// The same for a medium of any kind.
    void AttachTo(Ptr<AoiMedium> medium);
    /// Set the policy, which no other device may have. A node that is present leaves at the next
    /// slot boundary, and joins again under the new policy.
    void SetPolicy(Ptr<AoiPolicy> policy);
    /// Get the policy that was last set, or null.
    Ptr<AoiPolicy> GetPolicy() const;

    /// Join at the next slot boundary. A device joins by itself at first, unless told to leave.
    void Join();
    /// Leave at the next slot boundary, dropping whatever is queued.
    void Leave();

    /// Announce that an AoiSource will send through this device. Its policy then does not take the
    /// delivery of a packet without a sample for that of a sample.
    void ExpectSamples();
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

    /// For attribute accessors: a setting is about to change.
    void NotifyChange();
    /// Have the channel finish the slots that are over by now; see AoiChannel::CatchUp.
    void CatchUp() const;
    /// For trace accessors: a callback was connected to a trace, or disconnected.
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

    /// What became of a transmission.
    enum class Fate
    {
        DELIVERED, ///< it got through for the first time
        REPEATED,  ///< it got through again, as its acknowledgement had been lost
        COLLIDED,  ///< other senders kept it from getting through
        CORRUPTED, ///< it did not collide, but was lost
        UNHEARD,   ///< no device that is present takes its address
        DISCARDED  ///< it got through, but the monitor's rule did not count it
    };

    /// At a slot boundary: put in force what was asked for since the last, and give it to `apply`.
    void AdoptChanges(const std::function<void(const AoiNodeRequest&)>& apply);
    /// Get the seed of all the node's random bits.
    uint64_t GetRandomKey() const;
    /// Fire the traces of a join or a leave.
    void NotifyPresence(bool present);
    /// Keep an event for the next arrival, if that is traced.
    void ScheduleArrival();
    /// Fire the Frame trace.
    void NotifyFrame(const AoiFrame& frame) const;
    /// Get a copy of a frame, whose mean ages are NaN if the device cannot know its age.
    AoiFrame ShowFrame(AoiFrame frame) const;

    /// Whether a packet from Send is ready to be transmitted.
    bool HasQueuedPacket() const
    {
        return !m_queue.IsEmpty();
    }

    /// Get the slot in which the next queued packet's sample was made: 0 if it holds none, and
    /// AOI_NEVER if it counts as made when it is sent.
    uint64_t GetPacketSampleSlot() const
    {
        return m_queue.GetNext().sampleSlot;
    }

    /// Whether Send has ever offered a packet to the queue.
    bool WasGivenPackets() const
    {
        return m_wasGivenPackets;
    }

    /// Get the next queued packet, or else make a sample.
    /// @param generatedNs the time stamp of such a sample, in nanoseconds
    /// @param sink its destination; null to broadcast it
    AoiTransmission GetTransmission(int64_t generatedNs, const AoiNetDevice* sink) const;
    /// Serves AoiSender::GetSignal.
    double AskForSignal();
    /// Serves AoiSender::BackOff.
    void BackOff();
    /// Serves AoiSender::HasBackedOff.
    bool HasBackedOff() const;
    /// Fire the traces of a transmission, and take its packet off the queue if that is done with.
    void NotifyAttempt(const AoiTransmission& transmission, Fate fate, bool acknowledged = false);
    /// Pass a delivered packet up to the node. Call it in that node's context.
    void Receive(const AoiTransmission& transmission);

    /// Whether a trace or log must see each transmission, those that collide included.
    bool WatchesAttempts() const;
    /// Whether the device traces or logs any packet, or has been given one.
    bool WatchesPackets() const;
    /// Whether the policy's hooks must be called at the simulated time of their slots.
    bool NeedsClock() const;

    /// Whether the Frame trace is connected.
    bool WatchesFrames() const
    {
        return !m_frameTrace.IsEmpty();
    }

    /// Whether the device has a promiscuous receive callback, as a bridge's port does.
    bool ReceivesPromiscuously() const
    {
        return !m_promiscuousReceive.IsNull();
    }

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

    /// Start loading into the processor's cache what a delivery reads.
    void Prefetch() const
    {
        AoiPrefetch(&m_nodeId, 160);
    }

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    void SetQueueOrder(AoiQueueOrder order);
    bool HasSource() const;
    /// Whether the device carries IP on a channel to which no monitor listens.
    bool IsOnlyForIp() const;
    /// Work out AoiTransmission::sampleSlot for a packet from Send.
    uint64_t FindSampleSlot(const AoiTransmission& transmission);
    /// Whether the device can tell when its node's samples were made. Warns if it cannot.
    bool KnowsItsAge() const;
    void CheckSettings() const;
    /// A sample has arrived that nothing on the node takes.
    void WarnIfRelay();
    void TraceArrival(uint64_t slot);
    bool IsSink() const;
    AoiMedium& RequireChannel() const;
    /// The medium, for the calls of a reception model, which only an AoiChannel has.
    AoiChannel& GetIdealChannel() const;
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
    Ptr<AoiMedium> m_channel;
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
    /// From SetPenalty, or made on demand from m_penaltyKind and m_penaltyParameter.
    mutable std::shared_ptr<const AoiPenalty> m_penalty;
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
    bool m_hasSamples{false};  ///< it makes samples, or was given one for the sink
    bool m_hasStandIns{false}; ///< its policy has had to take other packets for samples
    bool m_splitsSamples{false};
    bool m_expectsSamples{false};
    bool m_wasSignalRead{false};
    bool m_hasDroppedSamples{false};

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
