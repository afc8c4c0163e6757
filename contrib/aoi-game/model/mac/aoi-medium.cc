// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-medium.h"

#include "ns3/aoi-carrier.h"
#include "ns3/aoi-own-object.h"
#include "ns3/channel-list.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(AoiMedium);

namespace
{
void
FinishSlotsAndStop()
{
    for (auto each = ChannelList::Begin(); each != ChannelList::End(); ++each)
    {
        if (const auto medium = DynamicCast<AoiMedium>(*each))
        {
            AoiCarrier::Of(*medium).CatchUp();
        }
    }
    Simulator::Stop(Time()); // behind the receptions that CatchUp has posted
}
} // namespace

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

AoiMedium::AoiMedium() = default;
AoiMedium::~AoiMedium() = default;

void
AoiMedium::DoDispose()
{
    m_carrier->Dispose();
    Channel::DoDispose();
}

void
AoiMedium::SetSlot(Time slot)
{
    m_carrier->RequireNew("Slot");
    m_carrier->SetClock(slot, GetFrameSlots());
}

void
AoiMedium::SetFrameSlots(uint64_t slots)
{
    m_carrier->RequireNew("FrameSlots");
    m_carrier->SetClock(m_carrier->GetClock().GetSlot(), slots);
}

void
AoiMedium::SetRule(Ptr<AoiMonitorRule> rule)
{
    m_carrier->SetRule(rule);
}

Ptr<AoiMonitorRule>
AoiMedium::GetRule() const
{
    return m_carrier->GetRule();
}

void
AoiMedium::SetSink(Ptr<AoiNetDevice> sink)
{
    m_carrier->SetSink(AoiStation::Of(*sink));
}

Ptr<AoiNetDevice>
AoiMedium::GetSink() const
{
    return m_carrier->GetSink() != nullptr ? &m_carrier->GetSink()->GetDevice() : nullptr;
}

Time
AoiMedium::GetSlot() const
{
    return m_carrier->GetSettledClock().GetSlot();
}

uint64_t
AoiMedium::GetFrameSlots() const
{
    return m_carrier->GetClock().GetFrameSlots();
}

Time
AoiMedium::GetFrameStart(uint64_t frame) const
{
    return m_carrier->GetSettledClock().GetFrameStart(frame);
}

uint64_t
AoiMedium::GetPassedSlots() const
{
    return m_carrier->CountPassed();
}

AoiSlotCounts
AoiMedium::CountSlots() const
{
    return m_carrier->CountSlots();
}

uint32_t
AoiMedium::GetNodeCount() const
{
    return m_carrier->GetNodeCount();
}

std::size_t
AoiMedium::GetNDevices() const
{
    return m_carrier->GetSwitchboard().GetSize();
}

Ptr<NetDevice>
AoiMedium::GetDevice(std::size_t i) const
{
    NS_ABORT_MSG_IF(i >= GetNDevices(), "The channel has no device " << i);
    return &m_carrier->GetSwitchboard()[i].GetDevice();
}

void
AoiMedium::StopAfter(Time delay) // NOLINT(readability-convert-member-functions-to-static)
{
    Simulator::ScheduleWithContext(Simulator::NO_CONTEXT, delay, &FinishSlotsAndStop);
}

} // namespace ns3
