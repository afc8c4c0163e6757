// SPDX-License-Identifier: GPL-2.0-only

// The part of AoiRadioCarrier that moves time on: a change and a slot, each from top to bottom.

#include "aoi-radio-carrier.h"

#include "ns3/aoi-needs.h"
#include "ns3/simulator.h"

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
AoiRadioCarrier::AdoptChanges(const std::vector<uint32_t>& changed)
{
    NS_ABORT_MSG_IF(m_clock.GetSlot() < NanoSeconds(m_timing.GetLength()),
                    "AoiRadioNetwork: a Slot of "
                        << m_clock.GetSlot().As(Time::US)
                        << " is too short; its frames and the gaps between them take "
                        << NanoSeconds(m_timing.GetLength()).As(Time::US));
    const uint64_t passed = CountEnded();
    bool areMembersNew = false;
    for (const uint32_t number : changed)
    {
        AoiRadioNode& node = *m_nodes[number];
        node.GetStation().AdoptChanges([&](const AoiNodeRequest& request) {
            areMembersNew = areMembersNew || request.restart;
            node.Adopt(request, passed, m_clock.GetFrameSlots());
        });
        node.WatchFrames(passed);
        areMembersNew |=
            node.Needs(AOI_NEEDS_SCHEDULER) != m_coordinator.GetBidders().Contains(number);
        areMembersNew |=
            m_coordinator.Enrol(number, node.Contends(), node.GetState().knowledge.needs, false);
        AoiTransceiver& transceiver = node.GetTransceiver();
        if (m_sharesAir)
        {
            transceiver.StayOnChannel();
        }
        if (&node.GetStation() == m_sink)
        {
            node.GetDevice().GetMeter()->SetState(AoiRadioMeter::LISTENING);
            node.IsPresent() ? transceiver.Listen() : transceiver.Sleep();
        }
    }
    std::vector<uint32_t> concerned = changed;
    if (areMembersNew)
    {
        m_coordinator.Rank([&](uint32_t number, uint32_t rank) {
            m_nodes[number]->TellPlace(rank, GetNodeCount(), passed);
            concerned.push_back(number);
        });
    }
    for (const uint32_t number : concerned)
    {
        m_nodes[number]->GetEngine().FinishChanges();
    }
    if (areMembersNew)
    {
        const std::optional<uint32_t> grant = Grant(passed + 1);
        m_coordinator.GetBidders().ForEach(
            [&](uint32_t number) { m_nodes[number]->GetEngine().TellGrant(0, grant == number); });
    }
    for (const uint32_t number : concerned)
    {
        Book(number);
    }
}

void
AoiRadioCarrier::UpdateWatchers(uint32_t node)
{
    // One that is in the middle of a slot starts with the next.
    if (!m_nodes[node]->IsAwake())
    {
        m_nodes[node]->WatchFrames(CountEnded());
        Book(node);
    }
}

void
AoiRadioCarrier::NotifyWatchers()
{
    if (m_state == State::IDLE)
    {
        LookAhead();
    }
}

void
AoiRadioCarrier::Book(uint32_t node)
{
    m_calendar.Book(node, m_nodes[node]->FindNextSlot(), CountEnded());
}

std::optional<uint32_t>
AoiRadioCarrier::Grant(uint64_t slot)
{
    const uint32_t winner = m_coordinator.Grant(
        slot,
        [this, slot](uint32_t node) { return AoiOffer{m_nodes[node]->GetBid(), slot + 1}; },
        [](uint32_t) { return AoiAuction::Bid(); });
    return winner == AOI_NOBODY ? std::nullopt : std::optional(winner);
}

void
AoiRadioCarrier::LookAhead()
{
    const int64_t now = Simulator::Now().GetTimeStep();
    // A slot that ends at this instant is CatchUp's to finish.
    if (!m_slot.hasBegun && !m_clock.HasEnded(m_slot.number, now))
    {
        m_slot.number = m_rule ? CountEnded() + 1 : m_calendar.FindNextSlot(CountEnded());
    }
    if (m_clock.CanReach(m_slot.number))
    {
        const Time delay = GetDelayTo(m_slot.hasBegun ? m_clock.GetSlot().GetNanoSeconds()
                                                      : AoiRadioSlot::TURNAROUND);
        m_alarm->RingBy(now + delay.GetTimeStep(), now, GetMonitorNode().GetDevice().GetNodeId());
    }
}

Time
AoiRadioCarrier::GetDelayTo(int64_t offset) const
{
    return std::max(NanoSeconds(m_clock.GetEndNs(m_slot.number - 1) + offset) - Simulator::Now(),
                    Time());
}

void
AoiRadioCarrier::Ring(int64_t /* now */)
{
    RequireWhole();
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
AoiRadioCarrier::CatchUp()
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
AoiRadioCarrier::BeginSlot()
{
    m_slot.hasBegun = true;
    RefuseIfLate(GetMonitorNode().GetTransceiver().TakeFrame().has_value());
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
                            &GetMonitorNode().GetTransceiver());
    }
    if (m_slot.senders > 0 || senses)
    {
        Simulator::Schedule(GetDelayTo(m_timing.GetDataEnd()), &AoiRadioCarrier::EndData, this);
    }
}

void
AoiRadioCarrier::WakeNodes()
{
    const size_t first = m_awake.size();
    m_calendar.Take(m_slot.number, m_awake);
    std::sort(m_awake.begin() + static_cast<ptrdiff_t>(first), m_awake.end());
    for (size_t i = first; i < m_awake.size(); ++i)
    {
        AoiRadioNode& node = *m_nodes[m_awake[i]];
        const AoiTransmission* sent = node.BeginSlot(m_slot.number);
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
        if (&node.GetStation() == m_sink)
        {
            m_slot.downlink = *sent;
        }
    }
}

void
AoiRadioCarrier::EndData()
{
    AoiTransceiver& monitor = GetMonitorNode().GetTransceiver();
    RefuseIfLate(monitor.IsReceiving() && !m_sharesAir);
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
            m_nodes[number]->GetTransceiver().Listen();
        }
    }
    if (GetMonitorNode().IsPresent() &&
        (answer.outcome == AoiSlotOutcome::DELIVERY || m_slot.isHeardByAll))
    {
        monitor.StopListening();
        Simulator::Schedule(NanoSeconds(AoiRadioSlot::TURNAROUND),
                            &AoiTransceiver::Send,
                            &monitor,
                            answer,
                            nullptr,
                            true);
    }
}

AoiRadioFrame
AoiRadioCarrier::JudgeSlot()
{
    AoiTransceiver& monitor = GetMonitorNode().GetTransceiver();
    const std::optional<AoiRadioFrame> data = monitor.TakeFrame();
    if (m_slot.senders <= 1)
    {
        m_coordinator.NoteUseOfGrant(m_slot.number, data.has_value());
    }
    if (data && !(m_network.m_destroysOverlaps && m_slot.senders > 1) &&
        m_nodes[data->device]->IsSending())
    {
        AoiRadioNode& sender = *m_nodes[data->device];
        AoiAttempt attempt{};
        attempt.rule = PeekPointer(m_rule);
        if (const AoiFate fate = sender.Decide(attempt); fate != AoiFate::CORRUPTED)
        {
            m_slot.losesAnswer = sender.LosesAnswer(0);
            return {true,
                    AoiSlotOutcome::DELIVERY,
                    data->device,
                    data->sequence,
                    std::nullopt,
                    fate == AoiFate::DISCARDED,
                    sender.GetReply()};
        }
    }
    return {true,
            data || monitor.HasSensedSignal() ? AoiSlotOutcome::COLLISION : AoiSlotOutcome::IDLE};
}

void
AoiRadioCarrier::EndSlot()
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
            Hand(*m_sink, *packet);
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
