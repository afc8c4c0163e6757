// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-medium.h"

#include "aoi-net-device.h"

#include "ns3/abort.h"
#include "ns3/aoi-datagram.h"
#include "ns3/aoi-monitor.h"
#include "ns3/aoi-own-object.h"
#include "ns3/assert.h"
#include "ns3/channel-list.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiMedium");
NS_OBJECT_ENSURE_REGISTERED(AoiMedium);

TypeId
AoiMedium::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiMedium")
            .SetParent<Channel>()
            .SetGroupName("AoiGame")
            .AddAttribute("Rule",
                          "The monitor's rule, which decides whether a delivery counts. Fixed once "
                          "the first node has joined.",
                          PointerValue(),
                          MakeAoiOwnObjectAccessor(
                              MakePointerAccessor(&AoiMedium::SetRule, &AoiMedium::GetRule)),
                          MakeAoiOwnObjectChecker<AoiMonitorRule>())
            .AddTraceSource("Join",
                            "A node other than the sink joined.",
                            MakeTraceSourceAccessor(&AoiMedium::m_joinTrace),
                            "ns3::AoiMedium::PresenceCallback")
            .AddTraceSource("Leave",
                            "A node other than the sink left.",
                            MakeTraceSourceAccessor(&AoiMedium::m_leaveTrace),
                            "ns3::AoiMedium::PresenceCallback")
            .AddTraceSource(
                "Change",
                "A device has joined, left, or had its queue or settings changed. It fires for "
                "each such device, once all changes at that slot boundary are in force.",
                MakeTraceSourceAccessor(&AoiMedium::m_changeTrace),
                "ns3::AoiMedium::PresenceCallback");
    return tid;
}

AoiMedium::AoiMedium()
    : m_clock([this](int64_t now) { Ring(now); })
{
}

AoiMedium::~AoiMedium() = default;

void
AoiMedium::DoDispose()
{
    m_state = State::DISPOSED;
    m_clock.Stop();
    m_sink = nullptr;
    m_switchboard.Clear();
    m_rule = nullptr;
    if (m_monitor)
    {
        std::exchange(m_monitor, nullptr)->SetStopCallback({});
    }
    Channel::DoDispose();
}

void
AoiMedium::RequireNew(const char* attribute) const
{
    NS_ABORT_MSG_IF(m_state != State::NEW,
                    GetInstanceTypeId().GetName()
                        << ": " << attribute << " is fixed once a node has joined");
}

void
AoiMedium::SetSlot(Time slot)
{
    NS_LOG_FUNCTION(this << slot);
    RequireNew("Slot");
    m_clock.SetSlot(slot);
}

void
AoiMedium::SetRule(Ptr<AoiMonitorRule> rule)
{
    NS_LOG_FUNCTION(this << rule);
    RequireNew("Rule");
    if (rule && rule != m_rule)
    {
        rule->Take();
    }
    m_rule = rule;
}

Ptr<AoiMonitorRule>
AoiMedium::GetRule() const
{
    return m_rule;
}

void
AoiMedium::SetFrameSlots(uint64_t slots)
{
    NS_LOG_FUNCTION(this << slots);
    RequireNew("FrameSlots");
    m_clock.SetFrameSlots(slots);
}

void
AoiMedium::Direct(const AoiNetDevice& /* device */, AoiTransmission& /* transmission */)
{
}

void
AoiMedium::SettleSlot()
{
}

const AoiSlotClock&
AoiMedium::GetSettledClock() const
{
    if (m_state == State::NEW)
    {
        const_cast<AoiMedium*>(this)
            ->SettleSlot(); // NOLINT(cppcoreguidelines-pro-type-const-cast):
                            // it only fills in a default
    }
    return m_clock;
}

void
AoiMedium::SetMonitor(Ptr<AoiMonitor> monitor)
{
    NS_LOG_FUNCTION(this << monitor);
    NS_ABORT_MSG_IF(m_monitor || m_sink == nullptr || monitor->GetDevice() != m_sink,
                    "An " << GetInstanceTypeId().GetName().substr(5)
                          << " takes one monitor, which listens to its sink");
    m_monitor = monitor;
    monitor->SetStopCallback(MakeCallback(&AoiMedium::CatchUp, this));
}

void
AoiMedium::ShowToMonitor(const AoiTransmission& transmission)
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
        m_monitor->Overhear(*std::exchange(sample, std::nullopt));
    }
}

void
AoiMedium::PostReception(AoiNetDevice& device, const AoiTransmission& transmission)
{
    // Simulator::Stop at the end of a slot comes before that slot's events, which may now never
    // run.
    if (&device == m_sink && m_monitor && Simulator::IsFinished())
    {
        m_monitor->ReceiveEarly(transmission.packet, transmission.protocol);
    }
    Simulator::ScheduleWithContext(device.GetNodeId(),
                                   Time(),
                                   &AoiNetDevice::Receive,
                                   &device,
                                   transmission);
}

bool
AoiMedium::HasSeparateReceivers() const
{
    return false;
}

double
AoiMedium::GetPersistence() const
{
    return 1;
}

double
AoiMedium::GetUnspoiltShare() const
{
    return 1;
}

void
AoiMedium::SetSink(Ptr<AoiNetDevice> sink)
{
    NS_LOG_FUNCTION(this << sink);
    NS_ABORT_MSG_IF(m_sink != nullptr,
                    GetInstanceTypeId().GetName()
                        << " has a sink already. A second network needs a new helper, as "
                           "copies of one share its channel");
    NS_ABORT_MSG_IF(sink->GetChannel() != this,
                    "The sink must be attached to this " << GetInstanceTypeId().GetName());
    sink->NotifyChange();
    m_sink = PeekPointer(sink);
}

Ptr<AoiNetDevice>
AoiMedium::GetSink() const
{
    return m_sink;
}

Time
AoiMedium::GetSlot() const
{
    return GetSettledClock().GetSlot();
}

uint64_t
AoiMedium::GetFrameSlots() const
{
    return m_clock.GetFrameSlots();
}

Time
AoiMedium::GetFrameStart(uint64_t frame) const
{
    return GetSettledClock().GetFrameStart(frame);
}

uint64_t
AoiMedium::GetPassedSlots()
{
    CatchUp();
    return CountPassed();
}

std::size_t
AoiMedium::GetNDevices() const
{
    return m_switchboard.GetDevices().size();
}

Ptr<NetDevice>
AoiMedium::GetDevice(std::size_t i) const
{
    return m_switchboard.GetDevices().at(i);
}

uint32_t
AoiMedium::Attach(Ptr<AoiNetDevice> device)
{
    NS_LOG_FUNCTION(this << device);
    NS_ABORT_MSG_IF(m_state == State::DISPOSED,
                    "This channel ended with Simulator::Destroy; each simulation needs a new "
                    "AoiHelper or AoiRadioHelper");
    m_switchboard.Add(device);
    AddNode(*device);
    return GetNDevices() - 1;
}

void
AoiMedium::Readdress(AoiNetDevice* device, Mac48Address address)
{
    NS_LOG_FUNCTION(this << device << address);
    m_switchboard.Readdress(device, address);
}

void
AoiMedium::AddEavesdropper(AoiNetDevice* device)
{
    NS_LOG_FUNCTION(this << device);
    m_switchboard.AddEavesdropper(device);
    NotifyWatchers();
}

bool
AoiMedium::PassesTheSinkBy(Mac48Address address) const
{
    const AoiNetDevice* addressee = m_switchboard.Find(address);
    return m_sink != nullptr && addressee != nullptr && addressee != m_sink;
}

void
AoiMedium::RequestChange(uint32_t node)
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
AoiMedium::NotifyChange()
{
    if (m_state == State::IDLE || m_state == State::BUSY)
    {
        CatchUp();
        ScheduleChanges();
    }
}

void
AoiMedium::ScheduleChanges()
{
    if (!std::exchange(m_changesScheduled, true))
    {
        Simulator::Schedule(m_clock.GetTimeToBoundary(), &AoiMedium::ReachBoundary, this);
    }
}

void
AoiMedium::ReachBoundary()
{
    CatchUp();
    // Going to the back of this instant's events puts the slot's receptions first and gathers all
    // changes into one batch, whichever order the events had.
    Simulator::ScheduleNow(&AoiMedium::ApplyChanges, this);
}

void
AoiMedium::ApplyChanges()
{
    NS_ASSERT_MSG(m_clock.GetTimeToBoundary().IsZero(), "Nodes change only between slots");
    m_changesScheduled = false;
    m_state = State::BUSY;
    const std::vector<uint32_t> changed = std::exchange(m_changed, {});
    AdoptChanges(changed);
    for (const uint32_t node : changed)
    {
        GetSlotted(node).ScheduleArrival();
        m_changeTrace(&GetSlotted(node));
    }
    m_state = State::IDLE;
    NotifyWatchers();
}

void
AoiMedium::StopAfter(Time delay)
{
    NS_LOG_FUNCTION(this << delay);
    Simulator::ScheduleWithContext(Simulator::NO_CONTEXT,
                                   delay,
                                   MakeEvent(&AoiMedium::StopNow, this));
}

void
AoiMedium::StopNow()
{
    NS_LOG_FUNCTION(this);
    for (auto each = ChannelList::Begin(); each != ChannelList::End(); ++each)
    {
        if (const auto channel = DynamicCast<AoiMedium>(*each))
        {
            channel->CatchUp();
        }
    }
    Simulator::Stop(Time()); // behind the receptions that CatchUp has posted
}

void
AoiMedium::TracePresence(uint32_t node, bool present)
{
    AoiNetDevice& device = GetSlotted(node);
    if (&device != m_sink)
    {
        (present ? m_joinTrace : m_leaveTrace)(&device);
    }
    device.NotifyPresence(present);
}
} // namespace ns3
