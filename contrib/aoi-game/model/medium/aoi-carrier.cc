// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-carrier.h"

#include "aoi-datagram.h"

#include "ns3/aoi-intake.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("AoiMedium");

AoiCarrier::AoiCarrier(AoiMedium& medium)
    : m_alarm(Create<AoiAlarm>([this](int64_t now) { Ring(now); })),
      m_medium(medium)
{
}

void
AoiCarrier::Dispose()
{
    m_state = State::DISPOSED;
    NoteDisposal();
    m_alarm->Cancel();
    m_sink = nullptr;
    m_switchboard = {};
    m_rule = nullptr;
    if (m_monitor)
    {
        AoiIntake::Of(*std::exchange(m_monitor, nullptr)).SetCarrier(nullptr);
    }
}

void
AoiCarrier::RequireNew(const char* attribute) const
{
    NS_ABORT_MSG_IF(m_state != State::NEW,
                    m_medium.GetInstanceTypeId().GetName()
                        << ": " << attribute << " is fixed once a node has joined");
}

void
AoiCarrier::RequireWhole() const
{
    NS_ABORT_MSG_IF(m_hasLostAPart,
                    "An " << m_medium.GetInstanceTypeId().GetName()
                          << ", one of its devices or its monitor was disposed of while the "
                             "simulation runs; call the device's Leave instead");
}

void
AoiCarrier::SetClock(Time slot, uint64_t frameSlots)
{
    NS_LOG_FUNCTION(this << slot << frameSlots);
    m_clock = {slot, frameSlots};
}

const AoiSlotClock&
AoiCarrier::GetSettledClock()
{
    if (m_state == State::NEW)
    {
        SettleSlot();
    }
    return m_clock;
}

void
AoiCarrier::SetRule(Ptr<AoiMonitorRule> rule)
{
    NS_LOG_FUNCTION(this << rule);
    RequireNew("Rule");
    NS_ABORT_MSG_IF(rule && rule != m_rule && std::exchange(rule->m_isTaken, true),
                    "This " << rule->GetInstanceTypeId().GetName()
                            << " has served another network; create a rule for each");
    m_rule = rule;
}

void
AoiCarrier::Attach(AoiStation& station)
{
    NS_LOG_FUNCTION(this << &station);
    NS_ABORT_MSG_IF(m_state == State::DISPOSED,
                    "This channel ended with Simulator::Destroy; each simulation needs a new "
                    "AoiHelper or AoiRadioHelper");
    m_switchboard.Add(station);
    AddStation(station);
}

void
AoiCarrier::SetSink(AoiStation& sink)
{
    NS_LOG_FUNCTION(this << &sink);
    NS_ABORT_MSG_IF(m_sink != nullptr,
                    m_medium.GetInstanceTypeId().GetName()
                        << " has a sink already. A second network needs a new helper, as copies of "
                           "one share its channel");
    NS_ABORT_MSG_IF(sink.GetDevice().GetChannel() != &m_medium,
                    "The sink must be attached to this " << m_medium.GetInstanceTypeId().GetName());
    sink.NotifyChange();
    m_sink = &sink;
}

void
AoiCarrier::SetMonitor(Ptr<AoiMonitor> monitor)
{
    NS_LOG_FUNCTION(this << monitor);
    m_monitor = monitor;
    AoiIntake::Of(*monitor).SetCarrier(this);
    // Nodes that are here already are measured from now on.
    for (uint32_t node = 0; GetNodeCount() > 0 && node < m_switchboard.GetSize(); ++node)
    {
        if (IsPresent(node))
        {
            AoiIntake::Of(*monitor).BeginStay(m_switchboard[node].GetDevice().GetNodeId());
        }
    }
}

void
AoiCarrier::AddEavesdropper(AoiStation& station)
{
    NS_LOG_FUNCTION(this << &station);
    m_switchboard.AddEavesdropper(station);
    NotifyWatchers();
}

bool
AoiCarrier::PassesTheSinkBy(Mac48Address address) const
{
    const AoiStation* addressee = m_switchboard.Find(address);
    return m_sink != nullptr && addressee != nullptr && addressee != m_sink;
}

void
AoiCarrier::RequestChange(uint32_t node)
{
    if (m_state == State::NEW)
    {
        SettleSlot();
        m_state = State::IDLE;
        m_clock.Start();
    }
    m_changed.push_back(node);
    ScheduleChanges();
}

void
AoiCarrier::NotifyChange()
{
    if (m_state == State::IDLE || m_state == State::BUSY)
    {
        CatchUp();
        ScheduleChanges();
    }
}

void
AoiCarrier::ScheduleAfter(uint64_t slot, const Callback<void>& call)
{
    Simulator::Schedule(
        TimeStep(m_clock.GetEnd(slot)) - Simulator::Now(),
        +[](Callback<void> due) { due(); },
        call);
}

void
AoiCarrier::ScheduleChanges()
{
    if (!std::exchange(m_areChangesScheduled, true))
    {
        ScheduleAfter(m_clock.CountBegun(Simulator::Now().GetTimeStep()),
                      MakeCallback(&AoiCarrier::ReachBoundary, this));
    }
}

void
AoiCarrier::ReachBoundary()
{
    CatchUp();
    // Going to the back of this instant's events puts the slot's receptions first and gathers all
    // changes into one batch, whichever order the events had.
    Simulator::ScheduleNow(&AoiCarrier::ApplyChanges, this);
}

void
AoiCarrier::ApplyChanges()
{
    RequireWhole();
    m_areChangesScheduled = false;
    m_state = State::BUSY;
    const std::vector<uint32_t> changed = std::exchange(m_changed, {});
    AdoptChanges(changed);
    for (const uint32_t node : changed)
    {
        m_switchboard[node].ScheduleArrival();
        m_medium.m_changeTrace(&m_switchboard[node].GetDevice());
    }
    m_state = State::IDLE;
    NotifyWatchers();
}

void
AoiCarrier::TracePresence(uint32_t node, bool present)
{
    AoiStation& station = m_switchboard[node];
    if (&station != m_sink)
    {
        if (const uint32_t id = station.GetDevice().GetNodeId(); m_monitor)
        {
            present ? AoiIntake::Of(*m_monitor).BeginStay(id)
                    : AoiIntake::Of(*m_monitor).EndStay(id);
        }
        (present ? m_medium.m_joinTrace : m_medium.m_leaveTrace)(&station.GetDevice());
    }
    station.TracePresence(present);
}

void
AoiCarrier::Hand(AoiStation& station, const AoiTransmission& transmission)
{
    // The alarm rings in the sink's context, which saves an event on nearly every delivery.
    Simulator::GetContext() == station.GetDevice().GetNodeId() ? station.Receive(transmission)
                                                               : Post(station, transmission);
}

void
AoiCarrier::Post(AoiStation& station, const AoiTransmission& transmission)
{
    // Simulator::Stop at the end of a slot comes before that slot's events, which may now never
    // run.
    if (&station == m_sink && m_monitor && Simulator::IsFinished() &&
        (transmission.to.IsGroup() || Address(transmission.to) == station.GetDevice().GetAddress()))
    {
        AoiIntake::Of(*m_monitor).ReceiveEarly(transmission.packet, transmission.protocol);
    }
    Simulator::ScheduleWithContext(station.GetDevice().GetNodeId(),
                                   Time(),
                                   &AoiStation::Receive,
                                   &station,
                                   transmission);
}

void
AoiCarrier::ShowToMonitor(const AoiTransmission& transmission)
{
    if (!m_monitor || transmission.protocol == 0)
    {
        return;
    }
    const AoiDatagram datagram = AoiDatagram::Read(transmission);
    auto& [sample, whole] = m_arriving[transmission.from];
    if (datagram.sample)
    {
        sample = datagram.sample;
        whole = datagram.whole;
    }
    if (sample && datagram.isLast && datagram.whole == whole)
    {
        AoiIntake::Of(*m_monitor).Overhear(*std::exchange(sample, std::nullopt));
    }
}

} // namespace ns3
