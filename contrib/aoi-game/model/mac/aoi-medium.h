// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MEDIUM_H
#define AOI_MEDIUM_H

#include "aoi-monitor-rule.h"

#include "ns3/aoi-dense-plans.h"
#include "ns3/aoi-ledger.h"
#include "ns3/aoi-sample-header.h"
#include "ns3/aoi-slot-clock.h"
#include "ns3/aoi-switchboard.h"
#include "ns3/channel.h"
#include "ns3/nstime.h"
#include "ns3/traced-callback.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3
{
class AoiMonitor;
class AoiNetDevice;

/**
 * @ingroup aoi-mac
 * What carries the slots of AoiNetDevices: an AoiChannel, or an AoiRadioNetwork. Slot 1 starts at
 * time 0.
 *
 * A change asked for at any time takes effect at the next slot boundary, or at once if this instant
 * is one.
 */
class AoiMedium : public Channel
{
  public:
    static TypeId GetTypeId();
    AoiMedium();
    ~AoiMedium() override;

    /// The largest value of the attribute FrameSlots.
    static constexpr uint64_t MAX_FRAME_SLOTS = 1'000'000'000;

    /// The signature of the Join, Leave and Change traces.
    using PresenceCallback = void (*)(Ptr<AoiNetDevice> device);

    /// Make an attached device the channel's one sink. The other devices send their own samples to
    /// the sink, or broadcast them if there is none. It makes no samples, and is not counted as a
    /// node.
    void SetSink(Ptr<AoiNetDevice> sink);
    /// Get the device to which samples go, or null.
    Ptr<AoiNetDevice> GetSink() const;
    /// Name the one monitor that listens to the sink.
    virtual void SetMonitor(Ptr<AoiMonitor> monitor);

    /// Get the monitor's rule, the attribute Rule; null if there is none.
    Ptr<AoiMonitorRule> GetRule() const;

    /// Get the duration of a slot.
    Time GetSlot() const;
    /// Get the number of slots in a frame.
    uint64_t GetFrameSlots() const;
    /// Get the simulated time at which a frame starts. Frames are numbered from 1.
    Time GetFrameStart(uint64_t frame) const;
    /// Count the slots that have ended, one that ends at this instant included.
    uint64_t GetPassedSlots();
    /// Stop the simulator after this delay. Unlike Simulator::Stop, it first delivers the packets
    /// of a slot that ends at that instant.
    void StopAfter(Time delay);
    /// Count the nodes that are present, the sink left out.
    virtual uint32_t GetNodeCount() const = 0;
    /// Count the ended slots that had a sender, and those that had several.
    virtual AoiSlotCounts CountSlots() = 0;
    /// Finish the slots that are over by now, even one that ends at this very instant and whose
    /// event is still to come. Changes and the getters of counts do so themselves.
    virtual void CatchUp() = 0;

    /// Fix the two random streams, from this one on, that come before those of the devices.
    virtual void AssignOwnStreams(int64_t stream) = 0;
    /// Fix all the other random streams, which come after those of the devices.
    /// @param stream the first stream number to use
    /// @return the number of streams used
    virtual int64_t AssignOtherStreams(int64_t stream) = 0;

    /// For attribute accessors: a setting is about to change.
    void NotifyChange();
    /// For trace accessors: a callback was connected to a trace, or disconnected.
    virtual void NotifyWatchers() = 0;

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

    // The rest is for devices, which go by the number that Attach gives them.

    /// Add a device. Scripts call AoiNetDevice::Attach, which calls this.
    /// @return the device's number on the channel, from 0, which the calls below take as `node`
    uint32_t Attach(Ptr<AoiNetDevice> device);
    /// Have the device adopt its changes at the next slot boundary.
    void RequestChange(uint32_t node);
    /// A callback was connected to one of the device's traces, or disconnected.
    virtual void UpdateWatchers(uint32_t node) = 0;
    /// File a device under a new address. Call it before the device takes that address.
    void Readdress(AoiNetDevice* device, Mac48Address address);
    /// Hand this device every delivered packet, whatever its destination.
    void AddEavesdropper(AoiNetDevice* device);
    /// Whether the channel has a sink, and the address is that of another of its devices.
    bool PassesTheSinkBy(Mac48Address address) const;
    /// The sink has received a packet of another protocol than the samples'. If it completes a
    /// sample of one of the nodes, such as one sent by UDP, the monitor takes that.
    void ShowToMonitor(const AoiTransmission& transmission);
    /// Look at a packet that a device is about to queue, and perhaps give it a better address.
    virtual void Direct(const AoiNetDevice& device, AoiTransmission& transmission);
    /// See AoiReceptionModel::HasSeparateReceivers; by default false.
    virtual bool HasSeparateReceivers() const;
    /// Get what AoiPolicy::GetPersistence is to give; by default 1.
    virtual double GetPersistence() const;
    /// Get the share of packets that the channel's error model is known to let pass; by default 1.
    virtual double GetUnspoiltShare() const;
    /// Whether the device has joined, and has not left since.
    virtual bool IsPresent(uint32_t node) const = 0;
    /// Get the device's totals over the slots that have ended.
    virtual AoiCounters GetCounters(uint32_t node) = 0;
    /// Get the device's age in slots; 0 while it is absent.
    virtual uint64_t GetAgeSlots(uint32_t node) = 0;
    /// Get the device's record of the unfinished frame; nothing if no slot of it has ended, or if
    /// neither a trace nor the policy wants frames.
    virtual std::optional<AoiFrame> PeekAtFrame(uint32_t node) = 0;
    /// Find the first slot after `slot` in which one of the node's samples arrives, or AOI_NEVER.
    virtual uint64_t FindArrival(uint32_t node, uint64_t slot) const = 0;

  protected:
    enum class State
    {
        NEW,  ///< no node has joined
        IDLE, ///< between slots and changes
        BUSY, ///< within a slot or a change, which a trace's sink must not start again
        DISPOSED
    };

    void DoDispose() override;
    /// Make room for a device that has just been attached.
    virtual void AddNode(AoiNetDevice& device) = 0;
    /// At a slot boundary: have these devices adopt their changes, and put those in force.
    virtual void AdoptChanges(const std::vector<uint32_t>& changed) = 0;
    /// The clock's alarm rings, perhaps early.
    virtual void Ring(int64_t now) = 0;
    /// The slots that are over, after CatchUp.
    virtual uint64_t CountPassed() const = 0;

    virtual void SetRule(Ptr<AoiMonitorRule> rule);
    /// No node has joined yet, and the slot's length is about to be read or used.
    virtual void SettleSlot();
    /// Have a device receive a packet, in an event of its own at this instant.
    void PostReception(AoiNetDevice& device, const AoiTransmission& transmission);
    /// Abort if a node has joined, as this attribute is fixed from then on.
    void RequireNew(const char* attribute) const;
    void SetSlot(Time slot);
    void SetFrameSlots(uint64_t slots);

    AoiNetDevice& GetSlotted(uint32_t node) const
    {
        return *m_switchboard.GetDevices()[node];
    }

    /// Fire the traces of a join or a leave.
    void TracePresence(uint32_t node, bool present);

    AoiSlotClock m_clock;
    AoiSwitchboard m_switchboard;
    AoiNetDevice* m_sink{nullptr};
    State m_state{State::NEW};
    Ptr<AoiMonitorRule> m_rule;

  private:
    const AoiSlotClock& GetSettledClock() const;

    // The steps of a change, in order.
    void ScheduleChanges();
    void ReachBoundary();
    void ApplyChanges();

    void StopNow();

    Ptr<AoiMonitor> m_monitor;
    /// By sender: the sample whose fragments are arriving, and their AoiDatagram::whole.
    std::map<Address, std::pair<std::optional<AoiSample>, std::optional<uint64_t>>> m_arriving;
    std::vector<uint32_t> m_changed; ///< the nodes that change at the next boundary
    bool m_changesScheduled{false};
    TracedCallback<Ptr<AoiNetDevice>> m_joinTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_leaveTrace;
    TracedCallback<Ptr<AoiNetDevice>> m_changeTrace;
};
} // namespace ns3

#endif // AOI_MEDIUM_H
