// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-radio-carrier.h"

#include "ns3/aoi-needs.h"
#include "ns3/lr-wpan-error-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("AoiRadioNetwork");

AoiRadioCarrier::AoiRadioCarrier(AoiRadioNetwork& network)
    : AoiCarrier(network),
      m_network(network)
{
}

void
AoiRadioCarrier::Dispose()
{
    NS_LOG_FUNCTION(this);
    if (m_network.m_spectrum)
    {
        m_network.m_spectrum->TraceDisconnectWithoutContext(
            "TxSigParams",
            MakeCallback(&AoiRadioCarrier::NoteSignal, this));
    }
    m_network.m_spectrum = nullptr;
    m_endTime = m_state == State::NEW ? 0 : Simulator::Now().GetTimeStep();
    AoiCarrier::Dispose();
}

void
AoiRadioCarrier::FitSlot()
{
    m_timing.guard = m_network.m_guardTime.GetNanoSeconds();
    m_timing.replySize = m_rule ? m_rule->GetReplySize() : 0;
    SetClock(m_network.m_givenSlot.IsZero() ? NanoSeconds(m_timing.GetLength())
                                            : m_network.m_givenSlot,
             m_clock.GetFrameSlots());
}

void
AoiRadioCarrier::SetRule(Ptr<AoiMonitorRule> rule)
{
    AoiCarrier::SetRule(rule);
    FitSlot();
}

void
AoiRadioCarrier::SetPayloadBytes(uint32_t bytes)
{
    RequireNew("PayloadBytes");
    m_fitsPayload = bytes == 0;
    m_timing.payloadBytes = std::max(bytes, AoiSample::SIZE);
    FitSlot();
}

void
AoiRadioCarrier::AddStation(AoiStation& station)
{
    auto* radio = dynamic_cast<AoiRadioNetDevice*>(&station.GetDevice());
    NS_ABORT_MSG_IF(radio == nullptr, "An AoiRadioNetwork takes only AoiRadioNetDevices");
    NS_ABORT_MSG_IF(m_nodes.size() > AoiRadioSlot::MOST_DEVICES,
                    "An AoiRadioNetwork takes at most " << AoiRadioSlot::MOST_DEVICES << " nodes");
    if (m_nodes.empty())
    {
        m_network.GetSpectrumChannel()->TraceConnectWithoutContext(
            "TxSigParams",
            MakeCallback(&AoiRadioCarrier::NoteSignal, this));
    }
    const uint32_t node = m_nodes.size();
    m_nodes.push_back(std::make_unique<AoiRadioNode>(*radio, [this, node](bool present) {
        TracePresence(node, present);
    }));
    radio->GetPhy()->SetDevice(radio);
    m_nodes.back()->GetTransceiver().Tune(m_network.m_spectrum, m_network.GetId() + 1);
    m_calendar.AddNode(std::min(CountEnded(), m_slot.number - 1));
}

AoiRadioNode&
AoiRadioCarrier::GetMonitorNode() const
{
    NS_ABORT_MSG_IF(
        m_sink == nullptr,
        "An AoiRadioNetwork needs a sink to answer its nodes; call InstallMonitor or InstallSink");
    return *m_nodes[m_sink->GetIndex()];
}

std::string
AoiRadioCarrier::FindUnmetNeed(const AoiStation& station) const
{
    const AoiNodeState& state = m_nodes[station.GetIndex()]->GetState();
    return AoiFindUnmetNeed(state.knowledge.needs,
                            state.samplesAtWill && !station.WasGivenPackets(),
                            AOI_SETTING_RADIO);
}

void
AoiRadioCarrier::NoteSignal(Ptr<SpectrumSignalParameters> signal)
{
    const auto sender = DynamicCast<AoiRadioNetDevice>(signal->txPhy->GetDevice());
    const bool isOwn = sender && sender->GetChannel() == &m_network;
    if (isOwn && &AoiStation::Of(*sender) != m_sink && m_nodes[sender->GetIndex()]->IsUnspoiltDue())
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
        m_nodes[node]->GetTransceiver().StayOnChannel();
    }
}

void
AoiRadioCarrier::JudgeLink(AoiRadioNode& node, const SpectrumSignalParameters& signal) const
{
    const auto loss = DynamicCast<LogDistancePropagationLossModel>(
        m_network.m_spectrum->GetPropagationLossModel());
    const Ptr<lrwpan::AoiPhy> phy = GetMonitorNode().GetDevice().GetPhy();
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

int64_t
AoiRadioCarrier::AssignOtherStreams(int64_t stream)
{
    int64_t used = 0;
    for (const std::unique_ptr<AoiRadioNode>& node : m_nodes)
    {
        used += node->GetDevice().GetPhy()->AssignStreams(stream + used);
    }
    const Ptr<PropagationLossModel> loss =
        m_network.GetSpectrumChannel()->GetPropagationLossModel();
    return used + (loss ? loss->AssignStreams(stream + used) : 0);
}

uint64_t
AoiRadioCarrier::CountEnded() const
{
    // Asking for the time after Simulator::Destroy would start a new simulator.
    return m_clock.CountEnded(m_state == State::DISPOSED ? m_endTime
                                                         : Simulator::Now().GetTimeStep());
}

AoiSlotCounts
AoiRadioCarrier::CountSlots()
{
    CatchUp();
    return m_slotCounts;
}

bool
AoiRadioCarrier::IsPresent(uint32_t node) const
{
    return m_nodes[node]->IsPresent();
}

AoiRadioNode::Standing
AoiRadioCarrier::GetStanding(uint32_t node)
{
    return m_nodes[node]->GetStanding(CountPassed());
}

AoiCounters
AoiRadioCarrier::GetCounters(uint32_t node)
{
    AoiCounters counters = GetStanding(node).counters;
    counters.radio = m_nodes[node]->GetDevice().GetMeter()->Read();
    return counters;
}

uint64_t
AoiRadioCarrier::GetAgeSlots(uint32_t node)
{
    return GetStanding(node).age;
}

std::optional<AoiFrame>
AoiRadioCarrier::PeekAtFrame(uint32_t node)
{
    return GetStanding(node).frame;
}

uint32_t
AoiRadioCarrier::GetNodeCount() const
{
    return m_coordinator.GetNodeCount();
}

uint64_t
AoiRadioCarrier::CountPassed()
{
    CatchUp();
    return CountEnded();
}

uint64_t
AoiRadioCarrier::FindArrival(uint32_t node, uint64_t slot) const
{
    return m_nodes[node]->GetEngine().FindArrival(0, slot);
}

} // namespace ns3
