// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-monitor-tally.h"

#include "ns3/loopback-net-device.h"
#include "ns3/node-list.h"

namespace ns3
{
AoiMonitorTally::AoiMonitorTally(Ptr<AoiMonitor> monitor, Time slot, uint64_t frameSlots)
    : m_clock(slot, frameSlots)
{
    NS_ABORT_MSG_IF(!slot.IsStrictlyPositive() || frameSlots == 0,
                    "An AoiMonitorProbe needs a slot and a frame that are longer than 0");
    monitor->TraceConnectWithoutContext("Join", m_lifeline.Bind(&AoiMonitorTally::NoteJoin, this));
    monitor->TraceConnectWithoutContext("Leave",
                                        m_lifeline.Bind(&AoiMonitorTally::NoteLeave, this));
    // A sample whose acknowledgement was lost arrives twice, but is fresh only once.
    monitor->TraceConnectWithoutContext("Age",
                                        m_lifeline.Bind(&AoiMonitorTally::NoteFreshSample, this));
}

void
AoiMonitorTally::NameMac(const std::string& mac, const std::string& needs)
{
    m_facts = {mac, needs};
}

void
AoiMonitorTally::SetCost(uint32_t node, double cost)
{
    CatchUp();
    m_countsAttempts = true;
    m_nodes[node].cost = cost;
}

void
AoiMonitorTally::SetWeight(uint32_t node, double weight)
{
    m_nodes[node].weight = weight;
    NotifyWeight(node, weight);
}

void
AoiMonitorTally::CountAttempt(uint32_t node)
{
    CatchUp();
    NodeState& state = m_nodes[node];
    state.open.attempts += state.present ? 1 : 0;
}

void
AoiMonitorTally::CountDrops(uint32_t node, int samples)
{
    m_countsDrops = true;
    m_nodes[node].closed.dropped += samples;
}

bool
AoiMonitorTally::CountsDrops() const
{
    return m_countsDrops;
}

void
AoiMonitorTally::SetMeter(uint32_t node, Ptr<AoiRadioMeter> meter)
{
    m_nodes[node].meter = meter;
    meter->SetPresent(m_nodes[node].present);
}

bool
AoiMonitorTally::IsSlotted() const
{
    return false;
}

bool
AoiMonitorTally::CountsAttempts() const
{
    return m_countsAttempts;
}

const AoiSlotClock&
AoiMonitorTally::GetClock() const
{
    return m_clock;
}

void
AoiMonitorTally::ScheduleAfter(uint64_t slot, const Callback<void>& call)
{
    Simulator::Schedule(
        TimeStep(m_clock.GetEnd(slot)) - Simulator::Now(),
        +[](Callback<void> due) { due(); },
        call);
}

Time
AoiMonitorTally::GetFrameDuration() const
{
    return TimeStep(m_clock.GetEnd(m_clock.GetFrameSlots()));
}

void
AoiMonitorTally::TraceFrames(FrameSink sink)
{
    m_frameSinks.push_back(std::move(sink));
}

void
AoiMonitorTally::NoteJoin(uint32_t node)
{
    CatchUp();
    NodeState& state = m_nodes[node];
    state.present = true;
    state.since = Simulator::Now();
    if (state.meter)
    {
        state.meter->SetPresent(true);
    }
    NotifyWeight(node, state.weight);
}

void
AoiMonitorTally::NoteLeave(uint32_t node)
{
    CatchUp();
    CloseFrame(node, m_nodes[node], Simulator::Now());
    m_nodes[node].present = false;
    if (m_nodes[node].meter)
    {
        m_nodes[node].meter->SetPresent(false);
    }
}

void
AoiMonitorTally::NoteFreshSample(uint32_t node, Time /* before */, Time /* after */)
{
    CatchUp();
    ++m_nodes[node].open.deliveries;
}

void
AoiMonitorTally::CatchUp()
{
    while (Simulator::Now() - m_closedTo >= GetFrameDuration())
    {
        m_closedTo += GetFrameDuration();
        for (auto& [node, state] : m_nodes)
        {
            CloseFrame(node, state, m_closedTo);
        }
    }
}

void
AoiMonitorTally::PeekAtFrames(const FrameSink& sink)
{
    for (const auto& [node, state] : m_nodes)
    {
        if (state.present && state.since < Simulator::Now())
        {
            sink(node, DescribeFrame(state, Simulator::Now()), {});
        }
    }
}

AoiFrame
AoiMonitorTally::DescribeFrame(const NodeState& state, Time end) const
{
    AoiCounters counts = state.open;
    counts.cost = state.cost * static_cast<double>(counts.attempts);
    counts.slots = m_clock.CountEnded((end - state.since).GetTimeStep());
    const uint64_t number = (end.GetTimeStep() - 1) / GetFrameDuration().GetTimeStep() + 1;
    return {number,
            counts.slots,
            end - state.since == GetFrameDuration(),
            AOI_NO_VALUE,
            counts.attempts,
            counts.deliveries,
            m_countsAttempts ? counts.GetMeanCost() : AOI_NO_VALUE,
            AOI_NO_VALUE,
            AOI_NO_VALUE};
}

void
AoiMonitorTally::CloseFrame(uint32_t node, NodeState& state, Time end)
{
    if (!state.present || state.since == end)
    {
        return;
    }
    const AoiFrame frame = DescribeFrame(state, end);
    state.timePresent += end - std::exchange(state.since, end);
    state.open.cost = state.cost * static_cast<double>(state.open.attempts);
    state.closed += std::exchange(state.open, {});
    for (const FrameSink& sink : m_frameSinks)
    {
        sink(node, frame, {});
    }
}

std::vector<uint32_t>
AoiMonitorTally::ListNodes() const
{
    std::vector<uint32_t> nodes;
    nodes.reserve(m_nodes.size());
    for (const auto& entry : m_nodes)
    {
        nodes.push_back(entry.first);
    }
    return nodes;
}

AoiCounters
AoiMonitorTally::GetCounters(uint32_t node) const
{
    const NodeState& state = m_nodes.at(node);
    AoiCounters counters = state.closed;
    counters += state.open;
    counters.cost += state.cost * static_cast<double>(state.open.attempts);
    const Time present =
        state.timePresent + (state.present ? Simulator::Now() - state.since : Time());
    counters.slots = m_clock.CountEnded(present.GetTimeStep());
    counters.radio = state.meter ? state.meter->Read() : AoiRadioUse();
    return counters;
}

AoiNodeFacts
AoiMonitorTally::Describe(uint32_t node)
{
    AoiNodeFacts facts = m_facts;
    facts.weight = m_nodes.count(node) != 0 ? m_nodes[node].weight : 1;
    for (uint32_t i = 0; facts.mac.empty() && node < NodeList::GetNNodes() &&
                         i < NodeList::GetNode(node)->GetNDevices();
         ++i)
    {
        const Ptr<NetDevice> device = NodeList::GetNode(node)->GetDevice(i);
        facts.mac =
            DynamicCast<LoopbackNetDevice>(device) ? "" : device->GetInstanceTypeId().GetName();
    }
    return facts;
}
} // namespace ns3
