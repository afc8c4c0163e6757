// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-radio-network.h"

#include "ns3/abort.h"
#include "ns3/aoi-math.h"
#include "ns3/aoi-monitor.h"
#include "ns3/aoi-own-object.h"
#include "ns3/aoi-sample-header.h"
#include "ns3/aoi-warning.h"
#include "ns3/boolean.h"
#include "ns3/channel-list.h"
#include "ns3/log.h"
#include "ns3/lr-wpan-error-model.h"
#include "ns3/mobility-model.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/single-model-spectrum-channel.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiRadioNetwork");
NS_OBJECT_ENSURE_REGISTERED(AoiRadioNetwork);

TypeId
AoiRadioNetwork::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiRadioNetwork")
            .SetParent<AoiMedium>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiRadioNetwork>()
            .AddAttribute("Slot",
                          "The duration of a slot; 0 for the shortest that fits. Fixed once the "
                          "first node has joined.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&AoiRadioNetwork::SetGivenSlot,
                                           static_cast<Time (AoiRadioNetwork::*)() const>(
                                               &AoiRadioNetwork::GetSlot)),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("FrameSlots",
                          "Slots in a frame. Fixed once the first node has joined.",
                          UintegerValue(1000),
                          MakeUintegerAccessor(&AoiRadioNetwork::SetFrameSlots,
                                               &AoiRadioNetwork::GetFrameSlots),
                          MakeUintegerChecker<uint64_t>(1, MAX_FRAME_SLOTS))
            .AddAttribute("PayloadBytes",
                          "The largest sample or packet that a slot holds; 0 to fit the nodes' "
                          "samples and IP stacks. Fixed once the first node has joined.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&AoiRadioNetwork::SetPayloadBytes,
                                               &AoiRadioNetwork::GetPayloadBytes),
                          MakeUintegerChecker<uint32_t>(0, AoiRadioSlot::MOST_PAYLOAD))
            .AddAttribute(
                "GuardTime",
                "Senders start at random within a third of this, and a frame may be in flight for "
                "another third. Fixed once the first node has joined.",
                TimeValue(NanoSeconds(AoiRadioSlot::DEFAULT_GUARD)),
                MakeTimeAccessor(&AoiRadioNetwork::SetGuardTime, &AoiRadioNetwork::GetGuardTime),
                MakeTimeChecker(MicroSeconds(3), NanoSeconds(AoiRadioSlot::MOST_GUARD)))
            .AddAttribute("DestroyOverlaps",
                          "Lose all data frames of a slot with several senders, whatever the PHY "
                          "makes of them.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&AoiRadioNetwork::m_destroysOverlaps),
                          MakeBooleanChecker())
            .AddAttribute("SpectrumChannel",
                          "The channel that the frames cross, with its loss and delay models. "
                          "Fixed once a device is attached.",
                          PointerValue(),
                          MakeAoiOwnObjectAccessor(
                              MakePointerAccessor(&AoiRadioNetwork::SetSpectrumChannel,
                                                  &AoiRadioNetwork::PeekAtSpectrumChannel)),
                          MakeAoiOwnObjectChecker<SpectrumChannel>());
    return tid;
}

AoiRadioNetwork::AoiRadioNetwork()
{
    NS_LOG_FUNCTION(this);
}

AoiRadioNetwork::~AoiRadioNetwork() = default;

void
AoiRadioNetwork::DoDispose()
{
    NS_LOG_FUNCTION(this);
    if (m_spectrum)
    {
        m_spectrum->TraceDisconnectWithoutContext("TxSigParams",
                                                  MakeCallback(&AoiRadioNetwork::NoteSignal, this));
    }
    m_spectrum = nullptr;
    AoiMedium::DoDispose();
}

void
AoiRadioNetwork::FitSlot()
{
    SetSlot(m_givenSlot.IsZero() ? NanoSeconds(m_timing.GetLength()) : m_givenSlot);
}

void
AoiRadioNetwork::SetGivenSlot(Time slot)
{
    m_givenSlot = slot;
    FitSlot();
}

void
AoiRadioNetwork::SetRule(Ptr<AoiMonitorRule> rule)
{
    AoiMedium::SetRule(rule);
    m_timing.replySize = rule ? rule->GetReplySize() : 0;
    FitSlot();
}

void
AoiRadioNetwork::SetPayloadBytes(uint32_t bytes)
{
    RequireNew("PayloadBytes");
    m_fitsPayload = bytes == 0;
    m_timing.payloadBytes = std::max(bytes, AoiSample::SIZE);
    FitSlot();
}

uint32_t
AoiRadioNetwork::GetPayloadBytes() const
{
    return m_timing.payloadBytes;
}

void
AoiRadioNetwork::SetGuardTime(Time guard)
{
    RequireNew("GuardTime");
    m_timing.guard = guard.GetNanoSeconds();
    FitSlot();
}

Time
AoiRadioNetwork::GetGuardTime() const
{
    return NanoSeconds(m_timing.guard);
}

void
AoiRadioNetwork::SetSpectrumChannel(Ptr<SpectrumChannel> channel)
{
    NS_LOG_FUNCTION(this << channel);
    NS_ABORT_MSG_UNLESS(
        m_nodes.empty(),
        "Give an AoiRadioNetwork its SpectrumChannel before any device is installed");
    NS_ABORT_MSG_IF(channel && std::find(ChannelList::Begin(), ChannelList::End(), channel) ==
                                   ChannelList::End(),
                    "This SpectrumChannel is from an earlier simulation, and has lost its loss "
                    "models; create a new one");
    m_spectrum = channel;
}

Ptr<SpectrumChannel>
AoiRadioNetwork::PeekAtSpectrumChannel() const
{
    return m_spectrum;
}

Ptr<SpectrumChannel>
AoiRadioNetwork::GetSpectrumChannel()
{
    if (!m_spectrum)
    {
        m_spectrum = CreateObject<SingleModelSpectrumChannel>();
        m_spectrum->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
        m_spectrum->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    }
    return m_spectrum;
}

void
AoiRadioNetwork::AddNode(AoiNetDevice& device)
{
    auto* radio = dynamic_cast<AoiRadioNetDevice*>(&device);
    NS_ABORT_MSG_IF(radio == nullptr, "An AoiRadioNetwork takes only AoiRadioNetDevices");
    NS_ABORT_MSG_IF(m_nodes.size() > AoiRadioSlot::MOST_DEVICES,
                    "An AoiRadioNetwork takes at most " << AoiRadioSlot::MOST_DEVICES << " nodes");
    if (m_nodes.empty())
    {
        GetSpectrumChannel()->TraceConnectWithoutContext(
            "TxSigParams",
            MakeCallback(&AoiRadioNetwork::NoteSignal, this));
    }
    radio->Tune(m_spectrum, GetId() + 1);

    const uint32_t node = m_nodes.size();
    m_nodes.push_back(std::make_unique<AoiRadioNode>(*radio, node, [this, node](bool present) {
        TracePresence(node, present);
    }));
    m_calendar.AddNode(std::min(CountPassed(), m_slot.number - 1));
}

void
AoiRadioNetwork::NoteSignal(Ptr<SpectrumSignalParameters> signal)
{
    const auto sender = DynamicCast<AoiRadioNetDevice>(signal->txPhy->GetDevice());
    const bool isOwn = sender && sender->GetChannel() == this;
    if (isOwn && sender != m_sink && m_nodes[sender->GetIndex()]->IsUnspoiltDue())
    {
        JudgeLink(*m_nodes[sender->GetIndex()], *signal);
    }
    if (m_sharesAir)
    {
        return;
    }
    // Its own frames never last into the time at which a radio wakes, but others may. The channel
    // fires this trace before it looks for receivers.
    m_sharesAir = !isOwn;
    for (size_t node = 0; m_sharesAir && node < m_nodes.size(); ++node)
    {
        m_nodes[node]->GetDevice().GetTransceiver().StayOnChannel();
    }
}

void
AoiRadioNetwork::JudgeLink(AoiRadioNode& node, const SpectrumSignalParameters& signal) const
{
    const auto loss =
        DynamicCast<LogDistancePropagationLossModel>(m_spectrum->GetPropagationLossModel());
    const Ptr<lrwpan::AoiPhy> phy = GetMonitorRadio().GetPhy();
    if (!loss || loss->GetNext() || !phy->GetErrorModel())
    {
        return;
    }
    const auto getPower = [&](Ptr<const SpectrumValue> density) {
        return lrwpan::AoiSpectrum::TotalAvgPower(density, phy->GetCurrentChannelNum());
    };
    const double gain = AoiPow(
        10,
        loss->CalcRxPower(0, node.GetDevice().GetPhy()->GetMobility(), phy->GetMobility()) / 10);
    const double snr = gain * getPower(signal.psd) / getPower(phy->GetNoisePowerSpectralDensity());
    constexpr int64_t NS_PER_BIT = 4000;
    const int64_t airtime =
        signal.duration.GetNanoSeconds() + AoiRadioSlot::GetAirtime(AoiRadioSlot::ANSWER_BYTES);
    // Rounding hides the last bits of the C library, which depend on the CPU.
    node.NoteUnspoilt(
        std::round(100 * phy->GetErrorModel()->GetChunkSuccessRate(snr, airtime / NS_PER_BIT)) /
        100);
}

AoiRadioNetDevice&
AoiRadioNetwork::GetMonitorRadio() const
{
    NS_ABORT_MSG_IF(
        m_sink == nullptr,
        "An AoiRadioNetwork needs a sink to answer its nodes; call InstallMonitor or InstallSink");
    return m_nodes[m_sink->GetIndex()]->GetDevice();
}

void
AoiRadioNetwork::AssignOwnStreams(int64_t /* stream */)
{
    // Left unused, so that the devices draw what they would on an AoiChannel.
}

int64_t
AoiRadioNetwork::AssignOtherStreams(int64_t stream)
{
    int64_t used = 0;
    for (const std::unique_ptr<AoiRadioNode>& node : m_nodes)
    {
        used += node->GetDevice().GetPhy()->AssignStreams(stream + used);
    }
    const Ptr<PropagationLossModel> loss = GetSpectrumChannel()->GetPropagationLossModel();
    return used + (loss ? loss->AssignStreams(stream + used) : 0);
}

uint32_t
AoiRadioNetwork::GetNodeCount() const
{
    return m_contenders.GetSize();
}

uint64_t
AoiRadioNetwork::CountPassed() const
{
    return m_clock.CountPassed(Simulator::Now().GetTimeStep());
}

AoiSlotCounts
AoiRadioNetwork::CountSlots()
{
    CatchUp();
    return m_slotCounts;
}

bool
AoiRadioNetwork::IsPresent(uint32_t node) const
{
    return m_nodes[node]->IsPresent();
}

AoiRadioNode::Standing
AoiRadioNetwork::GetStanding(uint32_t node)
{
    return m_nodes[node]->GetStanding(GetPassedSlots());
}

AoiCounters
AoiRadioNetwork::GetCounters(uint32_t node)
{
    AoiCounters counters = GetStanding(node).counters;
    counters.radio = m_nodes[node]->GetDevice().GetMeter()->Read();
    return counters;
}

uint64_t
AoiRadioNetwork::GetAgeSlots(uint32_t node)
{
    return GetStanding(node).age;
}

std::optional<AoiFrame>
AoiRadioNetwork::PeekAtFrame(uint32_t node)
{
    return GetStanding(node).frame;
}

uint64_t
AoiRadioNetwork::FindArrival(uint32_t node, uint64_t slot) const
{
    const uint64_t arrival = m_nodes[node]->FindArrival(slot);
    return m_clock.CanReach(arrival) ? arrival : AOI_NEVER;
}
} // namespace ns3
