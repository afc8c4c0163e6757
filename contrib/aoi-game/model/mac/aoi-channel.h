// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CHANNEL_H
#define AOI_CHANNEL_H

#include "aoi-alarm.h"
#include "aoi-reception-model.h"
#include "aoi-switchboard.h"

#include "ns3/aoi-node-engine.h"
#include "ns3/aoi-monitor.h"
#include "ns3/channel.h"
#include "ns3/error-model.h"
#include "ns3/nstime.h"
#include "ns3/traced-callback.h"

namespace ns3
{
class AoiNetDevice;

/// Which deliveries become packets.
enum AoiPackets
{
    AOI_PACKETS_ALL,
    AOI_PACKETS_WATCHED ///< only while something could see one
};

/**
 * @ingroup aoi-mac
 * A slotted collision channel. Slot 1 starts at time 0.
 *
 * The channel wakes only at the end of slots in which something must be done. A change asked for
 * at any time takes effect at the next slot boundary, or at once if this instant is one.
 *
 * With Packets set to watched, it takes a short way while nothing could tell. Samples then go
 * straight to the monitor, and slots are run late, many at once, when somebody reads or changes
 * anything.
 */
class AoiChannel : public Channel, private AoiEngine::Host, private AoiMonitor::Feeder
{
  public:
    static constexpr uint64_t MAX_FRAME_SLOTS = 1'000'000'000;

    static TypeId GetTypeId();
    AoiChannel();
    ~AoiChannel() override;

    using CollisionCallback = void (*)(uint64_t slot, uint32_t senders);
    using PresenceCallback = void (*)(Ptr<AoiNetDevice> device);

    /// The device that samples made at will are sent to; without one they are broadcast. It makes
    /// no samples and is not counted among the nodes.
    void SetSink(Ptr<AoiNetDevice> sink);
    Ptr<AoiNetDevice> GetSink() const;

    /// The sink's monitor, which the short way needs.
    void SetMonitor(Ptr<AoiMonitor> monitor);

    Time GetSlot() const;
    uint64_t GetFrameSlots() const;
    /// When a frame starts; frames are numbered from 1.
    Time GetFrameStart(uint64_t frame) const;
    Ptr<ErrorModel> GetErrorModel() const;
    /// Null under the collision rule.
    Ptr<AoiReceptionModel> GetReceptionModel() const;

    /// Grows when either model is replaced, or the error model is seen to have another rate.
    uint64_t CountModelChanges() const;
    /// The nodes that are present, the sink left out.
    uint32_t GetNodeCount() const;
    uint64_t GetPassedSlots();
    /// Of those, how many had senders.
    AoiSlotCounts CountSlots();

    /// Stop the simulator after this delay, once a slot that ends at that instant is delivered.
    /// Simulator::Stop would get in first.
    void StopAfter(Time delay);

    /// Finish the slots that are over by now. Everything that reads the channel calls it.
    void CatchUp();
    /// The same for the slots that the short way has left until now. One that ends at this very
    /// instant stays to come.
    void RunLateSlots() final;
    /// For attribute accessors: a setting is about to change.
    void NotifyChange();
    /// For trace accessors: a sink came or went.
    void NotifyWatchers() final;

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

    // The rest is for devices, which go by the number that Attach gives them.

    uint32_t Attach(Ptr<AoiNetDevice> device);
    /// Have the device adopt its changes at the next slot boundary.
    void RequestChange(uint32_t node);
    /// A sink came to or left one of the device's traces.
    void UpdateWatchers(uint32_t node);
    /// Call it before the device takes its new address.
    void Readdress(AoiNetDevice* device, Mac48Address address);
    void AddEavesdropper(AoiNetDevice* device);
    /// Whether the channel has a sink, and the address is that of another of its devices.
    bool PassesTheSinkBy(Mac48Address address) const;
    bool IsPresent(uint32_t node) const;
    double AskForSignal(uint32_t node);
    void BackOff(uint32_t node);
    bool HasBackedOff(uint32_t node) const;
    AoiCounters GetCounters(uint32_t node);
    uint64_t GetAgeSlots(uint32_t node);
    /// What has passed of the node's frame, if anything has and its frames are traced.
    std::optional<AoiFrame> PeekAtFrame(uint32_t node);
    /// The first slot after this one in which one of the node's samples arrives, or AOI_NEVER.
    uint64_t FindArrival(uint32_t node, uint64_t slot) const;

  protected:
    void DoDispose() override;

  private:
    void SetSlot(Time slot);
    void SetFrameSlots(uint64_t slots);
    AoiNetDevice& GetSlotted(uint32_t node) const;

    // A join, in order.
    void ScheduleChanges();
    void ReachBoundary();
    void ApplyChanges();
    uint64_t GetRandomKey(uint32_t node) const final;
    void NotifyPresence(uint32_t node, bool present) final;

    // A packet, in order.
    bool HasPacket(uint32_t node) const final;
    uint64_t GetPacketSampleSlot(uint32_t node) const final;
    /// Find the next slot to run, and set the alarm for its end.
    void LookAhead(int64_t now);

    /// Run the slots that have ended by the first time.
    void Wake(int64_t end, int64_t now);
    void RunSlot(bool buildsPackets);
    void ListSenders();
    /// Ask the reception model which senders get through, and carry their packets. Returns how many
    /// did send.
    size_t Decode(bool buildsPackets);
    /// @param decoded false for a lone sender that the reception model did not get
    void Carry(uint32_t node, bool decoded, bool buildsPacket);
    /// ns-3's error models have no trace of their settings.
    void LookAtErrorRate();
    void TraceCollision();
    void NotifyFrame(uint32_t node, const AoiFrame& frame) final;

    // The short way.
    void NotifyTraced(uint32_t node) final;
    /// Decide whether to build packets, and whether to run slots on time.
    void ChooseWay();

    bool IsDue(int64_t now) const;
    bool WatchesCollisions() const;
    int64_t GetStartNs(uint64_t slot) const;
    void StopNow();

    Time m_slot;
    uint64_t m_frameSlots{0};
    AoiVectorUnit m_vectorUnit{AOI_VECTOR_BEST};
    Ptr<ErrorModel> m_errorModel;
    Ptr<ErrorModel> m_errorModelInForce;
    Ptr<RateErrorModel> m_rateModel; ///< that one, if it is of this type
    double m_errorRate{0};
    uint64_t m_modelChanges{0};
    Ptr<AoiReceptionModel> m_reception;
    Ptr<AoiReceptionModel> m_receptionInForce;

    AoiSwitchboard m_switchboard;
    AoiNetDevice* m_sink{nullptr};
    AoiEngine m_engine;
    AoiNodeSet m_attemptWatchers;
    AoiNodeSet m_packetWatchers;
    AoiNodeSet m_frameWatchers;
    AoiNodeSet m_clockUsers;
    AoiPackets m_packets{AOI_PACKETS_ALL};
    bool m_hasFixedModels{false};
    Ptr<AoiMonitor> m_monitor;
    Ptr<Packet> m_unseenPacket; ///< for an error model that does not look at it
    bool m_buildsPackets{true};
    bool m_runsLate{false};
    int64_t m_slotNs{0};
    std::vector<AoiSender> m_senders; ///< of the slot, where they are needed one by one
    size_t m_sendersLeft{0};          ///< as some of those back off

    enum class State
    {
        NEW,
        IDLE,
        BUSY,
        DISPOSED
    };
    State m_state{State::NEW};
    Ptr<AoiAlarm> m_alarm;
    uint64_t m_lastSlot{0}; ///< that ends before ns-3's clock does
    uint64_t m_dueSlot{AOI_NEVER};
    std::vector<uint32_t> m_changed;
    bool m_changesScheduled{false};

    TracedCallback<uint64_t, uint32_t> m_collisionTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_joinTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_leaveTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_changeTrace;
};
} // namespace ns3

#endif // AOI_CHANNEL_H
