// SPDX-License-Identifier: GPL-2.0-only

// The part of AoiRadioNetwork that moves time on: a change and a slot, each from top to bottom.

#include "aoi-radio-network.h"

#include "ns3/abort.h"
#include "ns3/aoi-warning.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{
namespace
{
void
RefuseIfLate(bool isLate)
{
    NS_ABORT_MSG_IF(
        isLate,
        "AoiRadioNetwork: a frame reached the monitor too late for its slot. Its GuardTime must be "
        "three times the flight from the farthest node, 10 us for each km");
}
} // namespace

void
AoiRadioNetwork::AdoptChanges(const std::vector<uint32_t>& changed)
{
    NS_ABORT_MSG_IF(GetSlot() < NanoSeconds(m_timing.GetLength()),
                    "AoiRadioNetwork: a Slot of "
                        << GetSlot().As(Time::US)
                        << " is too short; its frames and the gaps between them take "
                        << NanoSeconds(m_timing.GetLength()).As(Time::US));
    const uint64_t passed = CountPassed();
    bool areMembersNew = false;
    for (const uint32_t number : changed)
    {
        AoiRadioNode& node = *m_nodes[number];
        node.GetDevice().AdoptChanges([&](const AoiNodeRequest& request) {
            areMembersNew = areMembersNew || request.restart;
            node.Change(request, passed, GetFrameSlots());
        });
        node.WatchFrames(passed);
        areMembersNew = areMembersNew || node.Contends() != m_contenders.Contains(number) ||
                        node.Needs(AOI_NEEDS_SCHEDULER) != m_bidders.Contains(number);
        m_contenders.Assign(number, node.Contends());
        m_bidders.Assign(number, node.Needs(AOI_NEEDS_SCHEDULER));
        AoiTransceiver& transceiver = node.GetDevice().GetTransceiver();
        if (m_sharesAir)
        {
            transceiver.StayOnChannel();
        }
        if (&node.GetDevice() == m_sink)
        {
            node.GetDevice().GetMeter()->SetState(AoiRadioMeter::LISTENING);
            node.IsPresent() ? transceiver.Listen() : transceiver.Sleep();
        }
    }
    std::vector<uint32_t> concerned = changed;
    if (areMembersNew)
    {
        uint32_t rank = 0;
        m_contenders.ForEach([&](uint32_t number) {
            m_nodes[number]->TellPlace(rank++, GetNodeCount(), passed);
            concerned.push_back(number);
        });
    }
    for (const uint32_t number : concerned)
    {
        m_nodes[number]->FinishChanges();
    }
    if (areMembersNew)
    {
        const std::optional<uint32_t> grant = Grant(passed + 1);
        m_bidders.ForEach([&](uint32_t number) { m_nodes[number]->TellGrant(grant == number); });
    }
    for (const uint32_t number : concerned)
    {
        Book(number);
    }
}

void
AoiRadioNetwork::UpdateWatchers(uint32_t node)
{
    // One that is in the middle of a slot starts with the next.
    if (!m_nodes[node]->IsAwake())
    {
        m_nodes[node]->WatchFrames(CountPassed());
        Book(node);
    }
}

void
AoiRadioNetwork::NotifyWatchers()
{
    if (m_state == State::IDLE)
    {
        LookAhead();
    }
}

void
AoiRadioNetwork::Book(uint32_t node)
{
    m_calendar.Book(node, m_nodes[node]->FindNextSlot(), CountPassed());
}

std::optional<uint32_t>
AoiRadioNetwork::Grant(uint64_t slot)
{
    std::optional<uint32_t> best;
    double highest = 0;
    m_bidders.ForEach([&](uint32_t node) {
        if (const double bid = m_nodes[node]->GetBid();
            m_reach.GetNextChance(node) <= slot && (!best || bid > highest))
        {
            best = node;
            highest = bid;
        }
    });
    return m_granted = best;
}

void
AoiRadioNetwork::LookAhead()
{
    const int64_t now = Simulator::Now().GetTimeStep();
    // A slot that ends at this instant is CatchUp's to finish.
    if (!m_slot.hasBegun && !m_clock.HasEnded(m_slot.number, now))
    {
        m_slot.number = m_rule ? CountPassed() + 1 : m_calendar.FindNextSlot(CountPassed());
    }
    if (m_clock.CanReach(m_slot.number))
    {
        const Time delay =
            GetDelayTo(m_slot.hasBegun ? GetSlot().GetNanoSeconds() : AoiRadioSlot::TURNAROUND);
        m_clock.RingAt(now + delay.GetTimeStep(), now, GetMonitorRadio().GetNodeId());
    }
}

Time
AoiRadioNetwork::GetDelayTo(int64_t offset) const
{
    return std::max(NanoSeconds(m_clock.GetStartNs(m_slot.number) + offset) - Simulator::Now(),
                    Time());
}

void
AoiRadioNetwork::Ring(int64_t /* now */)
{
    CatchUp();
    // Not at the boundary itself, so that all changes of that instant come first.
    if (!m_slot.hasBegun && m_clock.CanReach(m_slot.number) &&
        GetDelayTo(AoiRadioSlot::TURNAROUND).IsZero())
    {
        BeginSlot();
    }
    LookAhead();
}

void
AoiRadioNetwork::CatchUp()
{
    if (m_state == State::IDLE && m_clock.HasEnded(m_slot.number, Simulator::Now().GetTimeStep()))
    {
        m_state = State::BUSY;
        EndSlot();
        m_state = State::IDLE;
        LookAhead();
    }
}

void
AoiRadioNetwork::BeginSlot()
{
    m_slot.hasBegun = true;
    RefuseIfLate(GetMonitorRadio().TakeFrame().has_value());
    WakeNodes();
    if (m_slot.downlink)
    {
        return BeginDownlink(*m_slot.downlink);
    }
    for (const uint32_t number : m_awake)
    {
        if (AoiRadioNode& node = *m_nodes[number]; node.IsSending())
        {
            // LrWpanPhy keeps the first signal that reaches it, so equal starts would favour the
            // lowest node.
            const Time start = NanoSeconds(static_cast<int64_t>(
                node.DrawStart() * static_cast<double>(m_timing.GetStartSpread())));
            Simulator::ScheduleWithContext(node.GetDevice().GetNodeId(),
                                           start,
                                           &AoiRadioNode::SendData,
                                           &node);
        }
    }
    const bool senses = m_slot.isHeardByAll || m_rule;
    if (senses)
    {
        Simulator::Schedule(GetDelayTo(m_timing.GetLatestArrival()),
                            &AoiTransceiver::Sense,
                            &GetMonitorRadio().GetTransceiver());
    }
    if (m_slot.senders > 0 || senses)
    {
        Simulator::Schedule(GetDelayTo(m_timing.GetDataEnd()), &AoiRadioNetwork::EndData, this);
    }
}

void
AoiRadioNetwork::WakeNodes()
{
    const size_t first = m_awake.size();
    m_calendar.Take(m_slot.number, m_awake);
    std::sort(m_awake.begin() + static_cast<ptrdiff_t>(first), m_awake.end());
    for (size_t i = first; i < m_awake.size(); ++i)
    {
        AoiRadioNode& node = *m_nodes[m_awake[i]];
        const AoiTransmission* sent = node.BeginSlot(m_slot.number, *this);
        m_slot.isHeardByAll = m_slot.isHeardByAll || node.Needs(AOI_NEEDS_HEARING_ALL);
        if (sent == nullptr)
        {
            continue;
        }
        const uint32_t bytes = sent->packet->GetSize();
        NS_ABORT_MSG_IF(bytes > m_timing.payloadBytes,
                        "AoiRadioNetwork: a sample of "
                            << bytes << " bytes needs a PayloadBytes of as many");
        ++m_slot.senders;
        if (&node.GetDevice() == m_sink)
        {
            m_slot.downlink = *sent;
        }
    }
}

void
AoiRadioNetwork::EndData()
{
    AoiRadioNetDevice& monitor = GetMonitorRadio();
    RefuseIfLate(monitor.GetTransceiver().IsReceiving() && !m_sharesAir);
    AoiRadioFrame answer = JudgeSlot();
    if (m_rule)
    {
        m_rule->OnSlotEnd(m_slot.number, answer.outcome);
    }
    answer.grant = Grant(m_slot.number + 1);
    for (const uint32_t number : m_awake)
    {
        if (m_nodes[number]->Listens())
        {
            m_nodes[number]->GetDevice().GetTransceiver().Listen();
        }
    }
    if (monitor.IsLinkUp() && (answer.outcome == AoiSlotOutcome::DELIVERY || m_slot.isHeardByAll))
    {
        monitor.GetTransceiver().StopListening();
        Simulator::Schedule(NanoSeconds(AoiRadioSlot::TURNAROUND),
                            &AoiRadioNetDevice::SendFrame,
                            &monitor,
                            answer,
                            nullptr);
    }
}

AoiRadioFrame
AoiRadioNetwork::JudgeSlot()
{
    AoiRadioNetDevice& monitor = GetMonitorRadio();
    const std::optional<AoiRadioFrame> data = monitor.TakeFrame();
    if (m_granted && m_slot.senders <= 1)
    {
        m_reach.NoteGrant(*m_granted, data.has_value(), m_slot.number, m_bidders.GetSize());
    }
    if (data && !(m_destroysOverlaps && m_slot.senders > 1) && m_nodes[data->device]->Arrive())
    {
        m_slot.losesAnswer = m_nodes[data->device]->LosesAnswer();
        AoiRadioFrame answer{true, AoiSlotOutcome::DELIVERY, data->device, data->sequence};
        answer.isDiscarded = m_rule && !m_rule->Answer(m_slot.number, data->device, answer.reply);
        m_nodes[data->device]->NoteArrival(!answer.isDiscarded);
        return answer;
    }
    return {true,
            data || monitor.GetTransceiver().HasSensedSignal() ? AoiSlotOutcome::COLLISION
                                                               : AoiSlotOutcome::IDLE};
}

void
AoiRadioNetwork::EndSlot()
{
    NS_LOG_STATIC_TEMPLATE_DEFINE("AoiRadioNetwork");
    WakeNodes(); // those whose frames have only now been traced
    NS_LOG_INFO("slot " << m_slot.number << " had " << m_slot.senders << " senders, and "
                        << m_awake.size() << " nodes awake");
    const Slot slot = std::exchange(m_slot, {});
    m_slotCounts.busy += slot.senders > 0 ? 1 : 0;
    m_slotCounts.collided += slot.senders > 1 ? 1 : 0;
    if (slot.downlink)
    {
        EndDownlink(slot);
    }
    for (const uint32_t number : m_awake)
    {
        if (slot.downlink && number == m_sink->GetIndex())
        {
            continue;
        }
        m_nodes[number]->Sleep(m_timing, slot.losesAnswer);
        if (const std::optional<AoiTransmission> packet =
                m_nodes[number]->FinishSending(slot.senders == 1))
        {
            Simulator::GetContext() == m_sink->GetNodeId() ? m_sink->Receive(*packet)
                                                           : PostReception(*m_sink, *packet);
        }
    }
    for (const uint32_t number : m_awake)
    {
        m_nodes[number]->EndSlot(!slot.losesAnswer && !slot.downlink);
        m_nodes[number]->WatchFrames(slot.number);
        Book(number);
    }
    m_awake.clear();
}
} // namespace ns3
