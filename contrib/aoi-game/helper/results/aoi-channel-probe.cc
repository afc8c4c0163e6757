// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-channel-probe.h"

#include "ns3/abort.h"
#include "ns3/aoi-capture-model.h"
#include "ns3/aoi-carrier.h"
#include "ns3/aoi-needs.h"
#include "ns3/node-list.h"

#include <algorithm>

namespace ns3
{
AoiChannelProbe::AoiChannelProbe(Ptr<AoiMedium> channel)
    : m_channel(channel),
      m_population(channel)
{
    channel->TraceConnectWithoutContext("Join", m_lifeline.Bind(&AoiChannelProbe::NoteJoin, this));
    channel->TraceConnectWithoutContext("Leave",
                                        m_lifeline.Bind(&AoiChannelProbe::NoteLeave, this));
    channel->TraceConnectWithoutContext("Change",
                                        m_lifeline.Bind(&AoiChannelProbe::NoteChange, this));
}

bool
AoiChannelProbe::IsSlotted() const
{
    return true;
}

bool
AoiChannelProbe::CountsAttempts() const
{
    return true;
}

const AoiSlotClock&
AoiChannelProbe::GetClock() const
{
    return AoiCarrier::Of(*m_channel).GetSettledClock();
}

void
AoiChannelProbe::ScheduleAfter(uint64_t slot, const Callback<void>& call)
{
    AoiCarrier::Of(*m_channel).ScheduleAfter(slot, call);
}

void
AoiChannelProbe::TraceFrames(FrameSink sink)
{
    m_frameSinks.push_back(std::move(sink));
}

void
AoiChannelProbe::PeekAtFrames(const FrameSink& sink)
{
    for (size_t i = 0; i < m_channel->GetNDevices(); ++i)
    {
        const auto device = DynamicCast<AoiNetDevice>(m_channel->GetDevice(i));
        if (const std::optional<AoiFrame> frame = AoiCarrier::Of(*m_channel).PeekAtFrame(i))
        {
            sink(device->GetNodeId(),
                 AoiStation::Of(*device).ShowFrame(*frame),
                 m_population.GetExpectation(*device));
        }
    }
}

void
AoiChannelProbe::CatchUp()
{
    AoiCarrier::Of(*m_channel).CatchUp();
}

AoiChannelProbe::Stay&
AoiChannelProbe::GetStay(const AoiNetDevice& device)
{
    m_stays.resize(m_channel->GetNDevices());
    return m_stays[device.GetIndex()];
}

void
AoiChannelProbe::NoteJoin(Ptr<AoiNetDevice> device)
{
    const bool isFirst = !std::exchange(GetStay(*device).policy, device->GetPolicy());
    if (isFirst && !m_frameSinks.empty())
    {
        device->TraceConnectWithoutContext(
            "Frame",
            m_lifeline.Guard<const AoiFrame&>(
                [this, sender = PeekPointer(device)](const AoiFrame& frame) {
                    for (const FrameSink& sink : m_frameSinks)
                    {
                        sink(sender->GetNodeId(), frame, m_population.GetExpectation(*sender));
                    }
                }));
    }
}

void
AoiChannelProbe::NoteLeave(Ptr<AoiNetDevice> device)
{
    GetStay(*device).expectation = m_population.GetExpectation(*device);
}

void
AoiChannelProbe::NoteChange(Ptr<AoiNetDevice> device)
{
    if (device != m_channel->GetSink())
    {
        m_population.Update(*device);
        NotifyWeight(device->GetNodeId(), device->GetWeight());
    }
}

std::vector<uint32_t>
AoiChannelProbe::ListNodes() const
{
    std::vector<uint32_t> nodes;
    for (size_t i = 0; i < m_channel->GetNDevices(); ++i)
    {
        if (m_channel->GetDevice(i) != m_channel->GetSink())
        {
            nodes.push_back(m_channel->GetDevice(i)->GetNode()->GetId());
        }
    }
    std::sort(nodes.begin(), nodes.end());
    NS_ABORT_MSG_IF(
        std::adjacent_find(nodes.begin(), nodes.end()) != nodes.end(),
        "Result files have a row for each node, but one has two devices on the AoiChannel");
    return nodes;
}

AoiNetDevice&
AoiChannelProbe::FindDevice(uint32_t node) const
{
    const Ptr<Node> owner = NodeList::GetNode(node);
    uint32_t index = 0;
    while (owner->GetDevice(index)->GetChannel() != m_channel ||
           owner->GetDevice(index) == m_channel->GetSink() ||
           !DynamicCast<AoiNetDevice>(owner->GetDevice(index)))
    {
        ++index;
    }
    return *DynamicCast<AoiNetDevice>(owner->GetDevice(index));
}

AoiCounters
AoiChannelProbe::GetCounters(uint32_t node) const
{
    return FindDevice(node).GetCounters();
}

AoiNodeFacts
AoiChannelProbe::Describe(uint32_t node)
{
    const AoiNetDevice& device = FindDevice(node);
    const Stay& stay = GetStay(device);
    const AoiPolicy& policy = stay.policy ? *stay.policy : *device.GetPolicy();
    const AoiExpectation expectation =
        device.IsLinkUp() ? m_population.GetExpectation(device) : stay.expectation;
    const uint32_t needs = policy.GetNeeds();
    const bool isSkipped = (needs & AOI_NEEDS_SCHEDULER) != 0 && !device.SamplesAtWill();
    return {AoiFindPolicyName(policy.GetInstanceTypeId()).name,
            AoiDescribeNeeds(isSkipped ? needs | AOI_NEEDS_QUEUE_STATES : needs),
            stay.policy ? policy.GetProbability() : AOI_NO_VALUE,
            expectation.p,
            device.GetWeight(),
            expectation.ageSlots,
            ExpectPenalty(device, expectation),
            device.GetPenalty()};
}

double
AoiChannelProbe::ExpectPenalty(const AoiNetDevice& device, const AoiExpectation& expectation)
{
    const auto penalty = device.GetPenalty();
    if (!penalty || penalty->GetKind() == AOI_PENALTY_FUNCTION)
    {
        return AOI_NO_VALUE;
    }
    if (std::isnan(expectation.chance))
    {
        // Whatever the policy, a wait goes on while the link stays off, or no sample comes.
        const AoiLinkSettings link = device.GetLink();
        const AoiTrafficSettings traffic = device.GetTraffic();
        const double ending = std::min({link.burstSlots > 0 ? 1 / link.burstSlots : 1 - link.loss,
                                        traffic.kind == AOI_TRAFFIC_BERNOULLI ? traffic.rate : 1,
                                        m_population.GetUnspoiltShare()});
        return penalty->GetKind() == AOI_PENALTY_EXP && penalty->GetParameter() * (1 - ending) >= 1
                   ? HUGE_VAL
                   : AOI_NO_VALUE;
    }
    const auto [mean, isNew] = m_meanPenalties.try_emplace(
        {penalty->GetKind(), penalty->GetParameter(), expectation.chance, expectation.period});
    mean->second = isNew ? penalty->GetMean(expectation.chance, expectation.period) : mean->second;
    return device.GetWeight() * mean->second;
}

AoiSlotCounts
AoiChannelProbe::CountSlots()
{
    return m_channel->CountSlots();
}

bool
AoiChannelProbe::HasRule() const
{
    return static_cast<bool>(m_channel->GetRule());
}

Ptr<MobilityModel>
AoiChannelProbe::FindOwnReceiver(uint32_t node) const
{
    const auto ideal = DynamicCast<AoiChannel>(m_channel);
    const auto capture = ideal ? DynamicCast<AoiCaptureModel>(ideal->GetReceptionModel()) : nullptr;
    return capture ? capture->GetReceiver(node) : nullptr;
}

AoiPopulation*
AoiChannelProbe::GetPopulation()
{
    return &m_population;
}
} // namespace ns3
