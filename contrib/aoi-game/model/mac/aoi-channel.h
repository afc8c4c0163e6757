// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CHANNEL_H
#define AOI_CHANNEL_H

#include "aoi-channel-models.h"
#include "aoi-short-way.h"
#include "aoi-slot-clock.h"
#include "aoi-switchboard.h"

#include "ns3/aoi-coordinator.h"
#include "ns3/aoi-truth.h"
#include "ns3/channel.h"
#include "ns3/error-model.h"
#include "ns3/nstime.h"
#include "ns3/traced-callback.h"

namespace ns3
{
class AoiNetDevice;

/**
 * @ingroup aoi-mac
 * A slotted collision channel. Slot 1 starts at time 0.
 *
 * The channel wakes only at the end of slots in which something must be done. A change asked for
 * at any time takes effect at the next slot boundary, or at once if this instant is one.
 *
 * With Packets set to watched, it takes a short way while nothing could tell; see AoiShortWay.
 */
class AoiChannel : public Channel, private AoiNodeEngine::Host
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

    /// Finish the slots that are over by now, even one that ends at this very instant and whose
    /// event is still to come. Changes and the getters of counts do so themselves.
    void CatchUp();
    /// For attribute accessors: a setting is about to change.
    void NotifyChange();
    /// For trace accessors: a sink came or went.
    void NotifyWatchers();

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
    /// Run the slots that ended before this instant, if the short way has put them off. The channel
    /// does so itself before every event.
    void RunLateSlots();

  protected:
    void DoDispose() override;

  private:
    enum class State
    {
        NEW,  ///< no node has joined
        IDLE, ///< between slots and changes
        BUSY, ///< within a slot or a change, which a trace's sink must not start again
        DISPOSED
    };

    // For attributes.
    void SetSlot(Time slot);
    void SetFrameSlots(uint64_t slots);
    void SetErrorModel(Ptr<ErrorModel> model);
    void SetReceptionModel(Ptr<AoiReceptionModel> model);
    void SetPackets(AoiPackets packets);
    AoiPackets GetPackets() const;
    void SetFixedModels(bool areFixed);
    bool GetFixedModels() const;

    AoiNetDevice& GetSlotted(uint32_t node) const;

    // A join, in order.
    void ScheduleChanges();
    void ReachBoundary();
    void ApplyChanges();
    void Change(uint32_t node, const AoiNodeRequest& request);
    uint64_t GetRandomKey(uint32_t node) const final;
    void NotifyPresence(uint32_t node, bool present) final;

    // A packet, in order.
    bool HasPacket(uint32_t node) const final;
    uint64_t GetPacketSampleSlot(uint32_t node) const final;
    void NotifyBid(uint32_t node) final;
    /// Find the next slot to run, and set the alarm for its end.
    void LookAhead(int64_t now);
    /// Run the slots that have ended by the time `end`.
    void Wake(int64_t end, int64_t now);
    void RunSlot(bool buildsPackets);
    void ListSenders();
    /// Ask the reception model which senders get through, and carry their packets. Returns how many
    /// did send.
    size_t Decode(bool buildsPackets);
    /// Take a sender's packet to its receiver, or lose it.
    /// @param decoded false for a lone sender that the reception model did not get
    void Carry(uint32_t node, bool decoded);
    /// The same on the short way, where the sample needs no packet.
    void CarrySample(uint32_t node, bool decoded);
    /// Whether a packet that was decoded gets past the sender's link and the error model.
    bool Survives(uint32_t node, const Ptr<Packet>& packet);
    /// Book a delivery, and answer it. Returns whether the answer reaches the sender.
    bool Acknowledge(uint32_t node, const AoiCargo& cargo, bool isRepeat);
    void TraceCollision();
    void NotifyFrame(uint32_t node, const AoiFrame& frame) final;
    void NotifyFrameStart(uint32_t node) final;

    void ChooseWay();
    bool WatchesCollisions() const;
    void StopNow();

    AoiSlotClock m_clock;
    AoiChannelModels m_models;
    AoiShortWay m_way;
    AoiSwitchboard m_switchboard;
    AoiNetDevice* m_sink{nullptr};
    AoiVectorUnit m_vectorUnit{AOI_VECTOR_BEST};

    AoiNodeEngine m_engine{*this};
    AoiCoordinator m_coordinator{m_engine};
    AoiLinks m_links;
    AoiTruth m_truth{m_engine};

    State m_state{State::NEW};
    std::vector<uint32_t> m_changed; ///< the nodes that change at the next boundary
    bool m_changesScheduled{false};

    /// The slot that is to be run next, or is running.
    struct
    {
        uint64_t number{AOI_NEVER};
        std::vector<AoiSender> senders; ///< only where they are needed one by one
        size_t sendersLeft{0};          ///< of those, the ones that have not backed off
        AoiFeedback feedback;
    } m_slot;

    TracedCallback<uint64_t, uint32_t> m_collisionTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_joinTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_leaveTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_changeTrace;
};
} // namespace ns3

#endif // AOI_CHANNEL_H
