// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-channel.h"

#include "aoi-net-device.h"

#include "ns3/abort.h"
#include "ns3/aoi-compat.h"
#include "ns3/aoi-hooks.h"
#include "ns3/aoi-own-object.h"
#include "ns3/assert.h"
#include "ns3/boolean.h"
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
            .SetParent<AoiMedium>()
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
                "A promise that makes watched faster with a rule, an error model or a reception "
                "model: none "
                "reads the clock or serves another channel, and no node moves by itself.",
                BooleanValue(false),
                MakeAoiLiveAccessor<AoiChannel>(
                    MakeBooleanAccessor(&AoiChannel::SetFixedModels, &AoiChannel::GetFixedModels)),
                MakeBooleanChecker())
            .AddTraceSource("Collision",
                            "A slot with two or more senders ended.",
                            MakeAoiWatchedAccessor(&AoiChannel::m_collisionTrace),
                            "ns3::AoiChannel::CollisionCallback");
    return tid;
}

AoiChannel::AoiChannel()
    : m_way([this] { RunLateSlots(); })
{
    NS_LOG_FUNCTION(this);
}

AoiChannel::~AoiChannel() = default;

void
AoiChannel::DoDispose()
{
    NS_LOG_FUNCTION(this);

    m_way.Dispose();

    m_models.asked = {};
    m_models.Adopt();
    AoiMedium::DoDispose();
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
AoiChannel::SetMonitor(Ptr<AoiMonitor> monitor)
{
    AoiMedium::SetMonitor(monitor);
    m_way.SetMonitor(monitor);
    monitor->SetWatchCallback(MakeCallback(&AoiChannel::NotifyWatchers, this));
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
AoiChannel::CountPassed() const
{
    return m_engine.GetPassed();
}

bool
AoiChannel::HasSeparateReceivers() const
{
    return GetReceptionModel() && GetReceptionModel()->HasSeparateReceivers();
}

void
AoiChannel::RefuseListeners() const
{
    for (uint32_t node = 0; node < GetNDevices(); ++node)
    {
        const std::string fault = AoiFindUnmetNeed(m_engine.GetRoster()[node].knowledge.needs,
                                                   true,
                                                   AOI_SETTING_SEPARATE_RECEIVERS);
        NS_ABORT_MSG_UNLESS(fault.empty(),
                            GetSlotted(node).GetPolicy()->GetInstanceTypeId().GetName()
                                << ' ' << fault);
    }
}

double
AoiChannel::GetPersistence() const
{
    return GetReceptionModel() ? GetReceptionModel()->GetPersistence() : 1;
}

double
AoiChannel::GetUnspoiltShare() const
{
    const auto errors = DynamicCast<RateErrorModel>(GetErrorModel());
    return errors && errors->IsEnabled() && errors->GetUnit() == RateErrorModel::ERROR_UNIT_PACKET
               ? 1 - errors->GetRate()
               : 1;
}

void
AoiChannel::AssignOwnStreams(int64_t stream)
{
    if (const auto rate = DynamicCast<RateErrorModel>(GetErrorModel()))
    {
        rate->AssignStreams(stream);
    }
    if (const auto burst = DynamicCast<BurstErrorModel>(GetErrorModel()))
    {
        burst->AssignStreams(stream);
    }
    if (GetReceptionModel())
    {
        GetReceptionModel()->AssignStream(stream + 1);
    }
}

int64_t
AoiChannel::AssignOtherStreams(int64_t stream)
{
    return GetReceptionModel() ? GetReceptionModel()->AssignOtherStreams(stream) : 0;
}

void
AoiChannel::AddNode([[maybe_unused]] AoiNetDevice& device)
{
    m_truth.AddNode();
    [[maybe_unused]] const uint32_t node = m_engine.AddNode(GetNDevices() - 1);
    NS_ASSERT_MSG(&GetSlotted(node) == &device,
                  "The engine and the switchboard must number devices alike");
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
    m_way.hasRule = static_cast<bool>(m_rule);
    m_way.Choose(m_models,
                 GetSlot(),
                 m_sink == nullptr || !IsPresent(m_sink->GetIndex()) ||
                     m_switchboard.HasEavesdroppers() || !m_collisionTrace.IsEmpty());
    NS_LOG_LOGIC("builds packets: " << m_way.BuildsPackets()
                                    << ", runs slots late: " << m_way.RunsLate());
}
} // namespace ns3
