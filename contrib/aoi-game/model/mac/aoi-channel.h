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
 * With Packets set to watched, it builds no packets while nothing could see them; see AoiShortWay.
 */
class AoiChannel : public Channel, private AoiNodeEngine::Host
{
  public:
    /// The largest value of the attribute FrameSlots.
    static constexpr uint64_t MAX_FRAME_SLOTS = 1'000'000'000;

    static TypeId GetTypeId();
    AoiChannel();
    ~AoiChannel() override;

    /// The signature of the Collision trace: the slot's number, and how many nodes sent in it.
    using CollisionCallback = void (*)(uint64_t slot, uint32_t senders);
    /// The signature of the Join, Leave and Change traces.
    using PresenceCallback = void (*)(Ptr<AoiNetDevice> device);

    /// Make an attached device the channel's one sink. The other devices send their own samples to
    /// the sink, or broadcast them if there is none. It makes no samples, and is not counted as a
    /// node.
    void SetSink(Ptr<AoiNetDevice> sink);
    /// Get the device to which samples go, or null.
    Ptr<AoiNetDevice> GetSink() const;

    /// Name the one monitor that listens to the sink. With Packets set to watched, the channel may
    /// then hand it samples without building packets.
    void SetMonitor(Ptr<AoiMonitor> monitor);

    /// Get the duration of a slot.
    Time GetSlot() const;
    /// Get the number of slots in a frame.
    uint64_t GetFrameSlots() const;
    /// Get the simulated time at which a frame starts. Frames are numbered from 1.
    Time GetFrameStart(uint64_t frame) const;
    /// Get the model that loses packets which would have got through, or null.
    Ptr<ErrorModel> GetErrorModel() const;
    /// Get the model that decides which senders get through; null if only a lone sender does.
    Ptr<AoiReceptionModel> GetReceptionModel() const;

    /// Get a count that grows when the error model or the reception model is replaced, or the error
    /// model is seen to have another rate.
    uint64_t CountModelChanges() const;
    /// Count the nodes that are present, the sink left out.
    uint32_t GetNodeCount() const;
    /// Count the slots that have ended, one that ends at this instant included.
    uint64_t GetPassedSlots();
    /// Count the ended slots that had a sender, and those that had several.
    AoiSlotCounts CountSlots();

    /// Stop the simulator after this delay. Unlike Simulator::Stop, it first delivers the packets
    /// of a slot that ends at that instant.
    void StopAfter(Time delay);

    /// Finish the slots that are over by now, even one that ends at this very instant and whose
    /// event is still to come. Changes and the getters of counts do so themselves.
    void CatchUp();
    /// For attribute accessors: a setting is about to change.
    void NotifyChange();
    /// For trace accessors: a callback was connected to a trace, or disconnected.
    void NotifyWatchers();

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

    // The rest is for devices, which go by the number that Attach gives them.

    /// Add a device. Scripts call AoiNetDevice::Attach, which calls this.
    /// @return the device's number on the channel, from 0, which the calls below take as `node`
    uint32_t Attach(Ptr<AoiNetDevice> device);
    /// Have the device adopt its changes at the next slot boundary.
    void RequestChange(uint32_t node);
    /// A callback was connected to one of the device's traces, or disconnected.
    void UpdateWatchers(uint32_t node);
    /// File a device under a new address. Call it before the device takes that address.
    void Readdress(AoiNetDevice* device, Mac48Address address);
    /// Hand this device every delivered packet, whatever its destination.
    void AddEavesdropper(AoiNetDevice* device);
    /// Whether the channel has a sink, and the address is that of another of its devices.
    bool PassesTheSinkBy(Mac48Address address) const;
    /// Whether the device has joined, and has not left since.
    bool IsPresent(uint32_t node) const;
    /// Get the number that a sender's policy attaches to this slot's transmission, or else 1.
    double AskForSignal(uint32_t node);
    /// Withdraw a sender's transmission in the slot that is being decoded.
    void BackOff(uint32_t node);
    /// Whether the device's transmission in the current slot was withdrawn.
    bool HasBackedOff(uint32_t node) const;
    /// Get the device's totals over the slots that have ended.
    AoiCounters GetCounters(uint32_t node);
    /// Get the device's age in slots; 0 while it is absent.
    uint64_t GetAgeSlots(uint32_t node);
    /// Get the device's record of the unfinished frame; nothing if no slot of it has ended, or if
    /// neither a trace nor the policy wants frames.
    std::optional<AoiFrame> PeekAtFrame(uint32_t node);
    /// Find the first slot after `slot` in which one of the node's samples arrives, or AOI_NEVER.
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

    // The steps of a join, in order.
    void ScheduleChanges();
    void ReachBoundary();
    void ApplyChanges();
    void Change(uint32_t node, const AoiNodeRequest& request);
    uint64_t GetRandomKey(uint32_t node) const final;
    void NotifyPresence(uint32_t node, bool present) final;

    // The steps of a packet's transmission, in order.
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
    /// Hand a sender's own sample straight to the monitor without a packet, or lose it.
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
        /// Filled in only if a reception model or a trace needs the senders one by one.
        std::vector<AoiSender> senders;
        size_t sendersLeft{0}; ///< how many senders have not backed off
        AoiFeedback feedback;
    } m_slot;

    TracedCallback<uint64_t, uint32_t> m_collisionTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_joinTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_leaveTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_changeTrace;
};
} // namespace ns3

#endif // AOI_CHANNEL_H
