// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CARRIER_H
#define AOI_CARRIER_H

#include "aoi-alarm.h"
#include "aoi-station.h"
#include "aoi-switchboard.h"

#include "ns3/aoi-medium.h"
#include "ns3/aoi-monitor.h"
#include "ns3/aoi-sample-header.h"
#include "ns3/aoi-slot-clock.h"

namespace ns3
{

/**
 * @ingroup aoi-engine
 * How an AoiMedium works: its clock, its stations, its sink, and the batches in which changes take
 * effect. A subclass adds only how a slot is carried.
 *
 * Nodes go by their devices' numbers on the medium.
 */
class AoiCarrier
{
  public:
    static AoiCarrier& Of(const AoiMedium& medium)
    {
        return *medium.m_carrier;
    }

    explicit AoiCarrier(AoiMedium& medium);
    virtual ~AoiCarrier() = default;
    AoiCarrier(const AoiCarrier&) = delete;
    AoiCarrier& operator=(const AoiCarrier&) = delete;

    /// @name Setting up
    /// @{

    /// Abort if a node has joined, as this attribute is fixed from then on.
    void RequireNew(const char* attribute) const;
    void SetClock(Time slot, uint64_t frameSlots);
    virtual void SetRule(Ptr<AoiMonitorRule> rule);
    void Attach(AoiStation& station);
    void SetSink(AoiStation& sink);

    /// Name the one monitor that listens to the sink, and tell it of joins and leaves.
    void SetMonitor(Ptr<AoiMonitor> monitor);

    /// Hand this station every delivered packet, whatever its destination.
    void AddEavesdropper(AoiStation& station);

    /// Fix the two random streams, from this one on, that come before those of the devices.
    virtual void AssignOwnStreams(int64_t /* stream */)
    {
    }

    /// Fix all the other random streams, from this one on. Returns how many there are.
    virtual int64_t AssignOtherStreams(int64_t stream) = 0;
    virtual void Dispose();

    /// A device or the monitor has been disposed of, so no further slot can be run.
    void NoteDisposal()
    {
        m_hasLostAPart = true;
    }

    /// @}

    const AoiSlotClock& GetClock() const
    {
        return m_clock;
    }

    /// The clock, once any default for the slot's length has been worked out.
    const AoiSlotClock& GetSettledClock();

    AoiSwitchboard& GetSwitchboard()
    {
        return m_switchboard;
    }

    AoiStation* GetSink() const
    {
        return m_sink;
    }

    const Ptr<AoiMonitorRule>& GetRule() const
    {
        return m_rule;
    }

    /// Whether the medium has a sink, and the address is that of another of its devices.
    bool PassesTheSinkBy(Mac48Address address) const;

    /// @name Changes
    /// @{

    /// Have the station adopt its changes at the next slot boundary.
    void RequestChange(uint32_t node);

    /// A setting of the medium is about to change.
    void NotifyChange();

    /// A callback was connected to one of the device's traces, or disconnected.
    virtual void UpdateWatchers(uint32_t node) = 0;

    /// What is traced may have changed.
    virtual void NotifyWatchers() = 0;

    /// Finish the slots that are over by now, even one that ends at this very instant and whose
    /// event is still to come. Changes and the getters of counts do so themselves.
    virtual void CatchUp() = 0;

    /// Call a function at the end of a slot that lies ahead, or ends now.
    void ScheduleAfter(uint64_t slot, const Callback<void>& call);
    /// @}

    /// @name What stations ask
    /// @{

    /// Which need of the station's policy the medium cannot meet; see AoiFindUnmetNeed.
    virtual std::string FindUnmetNeed(const AoiStation& station) const = 0;

    /// What AoiPolicy::GetPersistence is to give.
    virtual double GetPersistence() const
    {
        return 1;
    }

    /// The share of packets that the medium is known to let pass.
    virtual double GetUnspoiltShare() const
    {
        return 1;
    }

    /// Look at a packet that a station is about to queue, and perhaps give it a better address.
    virtual void Direct(const AoiStation& /* station */, AoiTransmission& /* transmission */)
    {
    }

    /// The sink has received a packet of another protocol than the samples'. If it completes a
    /// sample of one of the nodes, such as one sent by UDP, the monitor takes that.
    void ShowToMonitor(const AoiTransmission& transmission);

    /// The first slot after `slot` in which one of the node's samples arrives, or AOI_NEVER.
    virtual uint64_t FindArrival(uint32_t node, uint64_t slot) const = 0;
    /// @}

    /// @name Results, over the slots that have ended
    /// @{
    virtual bool IsPresent(uint32_t node) const = 0;
    virtual uint32_t GetNodeCount() const = 0;
    virtual uint64_t CountPassed() = 0;
    virtual AoiSlotCounts CountSlots() = 0;
    virtual AoiCounters GetCounters(uint32_t node) = 0;
    virtual uint64_t GetAgeSlots(uint32_t node) = 0;

    /// The node's record of the unfinished frame; nothing if no slot of it has ended, or if neither
    /// a trace nor the policy wants frames.
    virtual std::optional<AoiFrame> PeekAtFrame(uint32_t node) = 0;
    /// @}

  protected:
    enum class State
    {
        NEW,  ///< no node has joined
        IDLE, ///< between slots and changes
        BUSY, ///< within a slot or a change, which a trace's sink must not start again
        DISPOSED
    };

    /// Make room for a station that has just been attached.
    virtual void AddStation(AoiStation& station) = 0;

    /// At a slot boundary: have these stations adopt their changes, and put those in force.
    virtual void AdoptChanges(const std::vector<uint32_t>& changed) = 0;

    /// The alarm rings, perhaps early.
    virtual void Ring(int64_t now) = 0;

    /// No node has joined yet, and the slot's length is about to be read or used.
    virtual void SettleSlot()
    {
    }

    /// Abort after NoteDisposal.
    void RequireWhole() const;
    /// Have a station receive a packet in its node's context: now if that is the present one, and
    /// else in an event at this instant.
    void Hand(AoiStation& station, const AoiTransmission& transmission);

    /// The same, always in an event.
    void Post(AoiStation& station, const AoiTransmission& transmission);

    /// Fire the traces of a join or a leave.
    void TracePresence(uint32_t node, bool present);

    AoiSlotClock m_clock;
    Ptr<AoiAlarm> m_alarm;
    AoiSwitchboard m_switchboard;
    AoiStation* m_sink{nullptr};
    State m_state{State::NEW};
    Ptr<AoiMonitorRule> m_rule;
    Ptr<AoiMonitor> m_monitor;

  private:
    // The steps of a change, in order.
    void ScheduleChanges();
    void ReachBoundary();
    void ApplyChanges();

    AoiMedium& m_medium;
    /// By sender: the sample whose fragments are arriving, and their AoiDatagram::whole.
    std::map<Address, std::pair<std::optional<AoiSample>, std::optional<uint64_t>>> m_arriving;
    std::vector<uint32_t> m_changed; ///< the nodes that change at the next boundary
    bool m_areChangesScheduled{false};
    bool m_hasLostAPart{false};
};

} // namespace ns3

#endif // AOI_CARRIER_H
