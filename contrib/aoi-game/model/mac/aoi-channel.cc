// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-channel.h"

#include "aoi-net-device.h"
#include "aoi-own-object.h"

#include "ns3/abort.h"
#include "ns3/aoi-compat.h"
#include "ns3/aoi-hooks.h"
#include "ns3/assert.h"
#include "ns3/boolean.h"
#include "ns3/channel-list.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiChannel");
NS_OBJECT_ENSURE_REGISTERED(AoiChannel);

TypeId
AoiChannel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiChannel")
            .SetParent<Channel>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiChannel>()
            .AddAttribute("Slot",
                          "The duration of a slot. Fixed once the first node has joined.",
                          TimeValue(MilliSeconds(1)),
                          MakeTimeAccessor(&AoiChannel::SetSlot, &AoiChannel::GetSlot),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute(
                "FrameSlots",
                "Slots in a frame. Fixed once the first node has joined.",
                UintegerValue(1000),
                MakeUintegerAccessor(&AoiChannel::SetFrameSlots, &AoiChannel::GetFrameSlots),
                MakeUintegerChecker<uint64_t>(1, MAX_FRAME_SLOTS))
            .AddAttribute(
                "ErrorModel",
                "Decides whether a packet that is alone in its slot is lost.",
                PointerValue(),
                MakeAoiLiveAccessor<AoiChannel>(MakeAoiOwnObjectAccessor(
                    MakePointerAccessor(&AoiChannel::SetErrorModel, &AoiChannel::GetErrorModel))),
                MakeAoiOwnObjectChecker<ErrorModel>())
            .AddAttribute(
                "Reception",
                "Decides which of a slot's senders get through; without one, only a lone sender "
                "does.",
                PointerValue(),
                MakeAoiLiveAccessor<AoiChannel>(
                    MakeAoiOwnObjectAccessor(MakePointerAccessor(&AoiChannel::SetReceptionModel,
                                                                 &AoiChannel::GetReceptionModel))),
                MakeAoiOwnObjectChecker<AoiReceptionModel>())
            .AddAttribute(
                "VectorUnit",
                "The widest instructions to use. Results do not depend on it.",
                EnumValue(AOI_VECTOR_BEST),
                MakeAoiLiveAccessor<AoiChannel>(MakeAoiEnumAccessor(&AoiChannel::m_vectorUnit)),
                MakeEnumChecker(AOI_VECTOR_BEST,
                                "Best",
                                AOI_VECTOR_PORTABLE,
                                "Portable",
                                AOI_VECTOR_AVX2,
                                "Avx2",
                                AOI_VECTOR_AVX512,
                                "Avx512"))
            .AddAttribute(
                "Packets",
                "all: each delivery is a packet. watched: a packet is built only while a trace, "
                "device or application could see it, which is faster and gives the same results. A "
                "socket or protocol handler of your own on the sink may then get nothing.",
                EnumValue(AOI_PACKETS_ALL),
                MakeAoiLiveAccessor<AoiChannel>(
                    MakeAoiEnumAccessor(&AoiChannel::SetPackets, &AoiChannel::GetPackets)),
                MakeEnumChecker(AOI_PACKETS_ALL, "all", AOI_PACKETS_WATCHED, "watched"))
            .AddAttribute(
                "FixedModels",
                "A promise that makes watched faster with an error or reception model: neither "
                "reads the clock or serves another channel, and no node moves by itself.",
                BooleanValue(false),
                MakeAoiLiveAccessor<AoiChannel>(
                    MakeBooleanAccessor(&AoiChannel::SetFixedModels, &AoiChannel::GetFixedModels)),
                MakeBooleanChecker())
            .AddTraceSource("Collision",
                            "A slot with two or more senders ended.",
                            MakeAoiWatchedAccessor(&AoiChannel::m_collisionTrace),
                            "ns3::AoiChannel::CollisionCallback")
            .AddTraceSource("Join",
                            "A node other than the sink joined.",
                            MakeTraceSourceAccessor(&AoiChannel::m_joinTrace),
                            "ns3::AoiChannel::PresenceCallback")
            .AddTraceSource("Leave",
                            "A node other than the sink left.",
                            MakeTraceSourceAccessor(&AoiChannel::m_leaveTrace),
                            "ns3::AoiChannel::PresenceCallback")
            .AddTraceSource(
                "Change",
                "A device has joined, left, or had its queue or settings changed. It fires for "
                "each such device, once all changes at that slot boundary are in force.",
                MakeTraceSourceAccessor(&AoiChannel::m_changeTrace),
                "ns3::AoiChannel::PresenceCallback");
    return tid;
}

AoiChannel::AoiChannel()
    : m_clock([this](int64_t now) { Wake(now, now); }),
      m_way([this] { RunLateSlots(); })
{
    NS_LOG_FUNCTION(this);
}

AoiChannel::~AoiChannel() = default;

void
AoiChannel::DoDispose()
{
    NS_LOG_FUNCTION(this);
    m_state = State::DISPOSED;
    m_way.Dispose();
    m_clock.Stop();
    m_sink = nullptr;
    m_switchboard.Clear();
    m_models.asked = {};
    m_models.Adopt();
    Channel::DoDispose();
}

void
AoiChannel::SetSlot(Time slot)
{
    NS_LOG_FUNCTION(this << slot);
    NS_ABORT_MSG_IF(m_state != State::NEW, "AoiChannel: Slot is fixed once a node has joined");
    m_clock.SetSlot(slot);
}

void
AoiChannel::SetFrameSlots(uint64_t slots)
{
    NS_LOG_FUNCTION(this << slots);
    NS_ABORT_MSG_IF(m_state != State::NEW,
                    "AoiChannel: FrameSlots is fixed once a node has joined");
    m_clock.SetFrameSlots(slots);
}

void
AoiChannel::SetErrorModel(Ptr<ErrorModel> model)
{
    NS_LOG_FUNCTION(this << model);
    m_models.asked.errors = model;
}

void
AoiChannel::SetReceptionModel(Ptr<AoiReceptionModel> model)
{
    NS_LOG_FUNCTION(this << model);
    m_models.asked.reception = model;
}

void
AoiChannel::SetPackets(AoiPackets packets)
{
    NS_LOG_FUNCTION(this << packets);
    m_way.packets = packets;
}

AoiPackets
AoiChannel::GetPackets() const
{
    return m_way.packets;
}

void
AoiChannel::SetFixedModels(bool areFixed)
{
    NS_LOG_FUNCTION(this << areFixed);
    m_way.hasFixedModels = areFixed;
}

bool
AoiChannel::GetFixedModels() const
{
    return m_way.hasFixedModels;
}

void
AoiChannel::SetSink(Ptr<AoiNetDevice> sink)
{
    NS_LOG_FUNCTION(this << sink);
    NS_ABORT_MSG_IF(m_sink != nullptr,
                    "AoiChannel has a sink already. A second network needs a new AoiHelper, as "
                    "copies of one share its channel");
    NS_ABORT_MSG_IF(sink->GetChannel() != this, "The sink must be attached to this AoiChannel");
    sink->NotifyChange();
    m_sink = PeekPointer(sink);
}

Ptr<AoiNetDevice>
AoiChannel::GetSink() const
{
    return m_sink;
}

void
AoiChannel::SetMonitor(Ptr<AoiMonitor> monitor)
{
    NS_LOG_FUNCTION(this << monitor);
    NS_ABORT_MSG_IF(m_way.GetMonitor() || m_sink == nullptr || monitor->GetDevice() != m_sink,
                    "An AoiChannel takes one monitor, which listens to its sink");
    m_way.SetMonitor(monitor);
    monitor->SetWatchCallback(MakeCallback(&AoiChannel::NotifyWatchers, this));
}

Time
AoiChannel::GetSlot() const
{
    return m_clock.GetSlot();
}

uint64_t
AoiChannel::GetFrameSlots() const
{
    return m_clock.GetFrameSlots();
}

Time
AoiChannel::GetFrameStart(uint64_t frame) const
{
    return m_clock.GetFrameStart(frame);
}

Ptr<ErrorModel>
AoiChannel::GetErrorModel() const
{
    return m_models.asked.errors;
}

Ptr<AoiReceptionModel>
AoiChannel::GetReceptionModel() const
{
    return m_models.asked.reception;
}

uint64_t
AoiChannel::CountModelChanges() const
{
    return m_models.CountChanges();
}

uint32_t
AoiChannel::GetNodeCount() const
{
    return m_coordinator.GetNodeCount();
}

uint64_t
AoiChannel::GetPassedSlots()
{
    CatchUp();
    return m_engine.GetPassed();
}

AoiSlotCounts
AoiChannel::CountSlots()
{
    CatchUp();
    return m_engine.CountSlots();
}

uint64_t
AoiChannel::FindArrival(uint32_t node, uint64_t slot) const
{
    const uint64_t arrival = m_engine.FindArrival(node, slot);
    return m_clock.CanReach(arrival) ? arrival : AOI_NEVER;
}

std::size_t
AoiChannel::GetNDevices() const
{
    return m_switchboard.GetDevices().size();
}

Ptr<NetDevice>
AoiChannel::GetDevice(std::size_t i) const
{
    return m_switchboard.GetDevices().at(i);
}

uint32_t
AoiChannel::Attach(Ptr<AoiNetDevice> device)
{
    NS_LOG_FUNCTION(this << device);
    NS_ABORT_MSG_IF(
        m_state == State::DISPOSED,
        "This AoiChannel ended with Simulator::Destroy; each simulation needs a new AoiHelper");
    m_switchboard.Add(device);
    m_truth.AddNode();
    const uint32_t node = m_engine.AddNode(GetNDevices() - 1);
    NS_ASSERT_MSG(&GetSlotted(node) == PeekPointer(device),
                  "The engine and the switchboard must number devices alike");
    return node;
}

void
AoiChannel::Readdress(AoiNetDevice* device, Mac48Address address)
{
    NS_LOG_FUNCTION(this << device << address);
    m_switchboard.Readdress(device, address);
}

void
AoiChannel::AddEavesdropper(AoiNetDevice* device)
{
    NS_LOG_FUNCTION(this << device);
    m_switchboard.AddEavesdropper(device);
    NotifyWatchers();
}

bool
AoiChannel::PassesTheSinkBy(Mac48Address address) const
{
    const AoiNetDevice* addressee = m_switchboard.Find(address);
    return m_sink != nullptr && addressee != nullptr && addressee != m_sink;
}

bool
AoiChannel::IsPresent(uint32_t node) const
{
    return m_engine.IsPresent(node);
}

double
AoiChannel::AskForSignal(uint32_t node)
{
    return m_engine.AskForSignal(node);
}

void
AoiChannel::BackOff(uint32_t node)
{
    if (!HasBackedOff(node))
    {
        m_engine.TellBackOff(node, --m_slot.sendersLeft);
    }
}

bool
AoiChannel::HasBackedOff(uint32_t node) const
{
    return m_engine.HasBackedOff(node);
}

AoiCounters
AoiChannel::GetCounters(uint32_t node)
{
    CatchUp();
    return m_truth.GetCounters(node);
}

std::optional<AoiFrame>
AoiChannel::PeekAtFrame(uint32_t node)
{
    CatchUp();
    return m_truth.PeekAtFrame(node);
}

uint64_t
AoiChannel::GetAgeSlots(uint32_t node)
{
    CatchUp();
    return m_truth.GetAge(node);
}

void
AoiChannel::StopAfter(Time delay)
{
    NS_LOG_FUNCTION(this << delay);
    Simulator::ScheduleWithContext(Simulator::NO_CONTEXT,
                                   delay,
                                   MakeEvent(&AoiChannel::StopNow, this));
}

void
AoiChannel::StopNow()
{
    NS_LOG_FUNCTION(this);
    for (auto each = ChannelList::Begin(); each != ChannelList::End(); ++each)
    {
        if (const auto channel = DynamicCast<AoiChannel>(*each))
        {
            channel->CatchUp();
        }
    }
    Simulator::Stop(Time()); // behind the receptions that CatchUp has posted
}

void
AoiChannel::UpdateWatchers(uint32_t node)
{
    m_way.watchers.Update(GetSlotted(node));
    m_engine.WatchFrames(node, GetSlotted(node).WatchesFrames());
}

void
AoiChannel::NotifyWatchers()
{
    ChooseWay();
    if (m_state == State::IDLE)
    {
        LookAhead(Simulator::Now().GetTimeStep());
    }
}

void
AoiChannel::ChooseWay()
{
    m_way.Choose(m_models,
                 GetSlot(),
                 m_sink == nullptr || !IsPresent(m_sink->GetIndex()) ||
                     m_switchboard.HasEavesdroppers() || !m_collisionTrace.IsEmpty());
    NS_LOG_LOGIC("builds packets: " << m_way.BuildsPackets()
                                    << ", runs slots late: " << m_way.RunsLate());
}
} // namespace ns3
