// SPDX-License-Identifier: GPL-2.0-only

// The part of AoiNodeEngine that serves policies: their samples, their listeners and their bids.

#include "aoi-node-engine.h"
#include "aoi-random.h"

#include <utility>

namespace ns3
{

uint64_t
AoiNodeEngine::FindNextSample(uint32_t node)
{
    const AoiNodeState& state = m_roster[node];
    const uint64_t slot = GetSlotAtHand();
    const uint64_t inPacket = state.packet.value_or(0);
    return inPacket != 0         ? std::min(inPacket, slot)
           : state.samplesAtWill ? slot
           : state.samples       ? state.samples->Peek(slot)
                                 : 0;
}

uint64_t
AoiNodeEngine::GetNewestDelivered(uint32_t node) const
{
    return m_roster[node].acknowledged.GetNewest();
}

std::optional<AoiWaitingSample>
AoiNodeEngine::LookAtSample(uint32_t node)
{
    AoiNodeState& state = m_roster[node];
    state.lookedAtSample = true;
    const uint64_t slot = GetSlotAtHand();
    const uint64_t made = FindNextSample(node);
    if (made == 0)
    {
        // A policy that waits for a sample must still send the packets that hold none.
        return state.packet ? std::optional(AoiWaitingSample{0, slot - GetNewestDelivered(node)})
                            : std::nullopt;
    }
    return AoiWaitingSample{slot - made, made - std::min(made, state.acknowledged.GetNewest())};
}

uint64_t
AoiNodeEngine::LookAtAoii(uint32_t node)
{
    AoiNodeState& state = m_roster[node];
    state.lookedAtSample = true;
    const uint64_t end = GetSlotAtHand() + 1;
    return end -
           std::min(end, state.FindArrivalAfter(state.acknowledged.GetNewest()).value_or(end));
}

double
AoiNodeEngine::AskForSignal(uint32_t node)
{
    AoiNodeState& state = m_roster[node];
    if (std::exchange(state.signalSlot, GetPassed()) != GetPassed())
    {
        m_asksForSignal = true;
        state.signal = state.Needs(AOI_NEEDS_SIGNAL) ? state.strategy.AskForSignal(GetPassed()) : 1;
        m_asksForSignal = false;
    }
    return state.signal;
}

std::optional<uint32_t>
AoiNodeEngine::GetWinner() const
{
    return m_feedback.outcome == AoiSlotOutcome::DELIVERY ? std::optional(m_feedback.winner)
                                                          : std::nullopt;
}

AoiListener&
AoiNodeEngine::ShareListener(uint32_t node,
                             std::type_index type,
                             double key,
                             std::unique_ptr<AoiListener> (*make)())
{
    AoiNodeState& state = m_roster[node];
    const auto [number, isNew] = m_listeners.Hold(type, key, make);
    if (state.listener != number)
    {
        m_runner.SetPlan(node, AoiPlan::Silent(), false); // out of the former pool
        Wake(node);
    }
    if (isNew)
    {
        m_runner.GetPools().Open(number, AoiRandomBits(AoiRandomBits(state.key, 4), GetPassed()));
    }
    m_winnerListeners.Assign(number,
                             state.Needs(AOI_NEEDS_WINNER) &&
                                 (isNew || m_winnerListeners.Contains(number)));
    DropListener(node);
    state.listener = number;
    return m_listeners[number];
}

void
AoiNodeEngine::DropListener(uint32_t node)
{
    if (const uint32_t former = std::exchange(m_roster[node].listener, AoiSharedPlans::NONE);
        former != AoiSharedPlans::NONE)
    {
        m_listeners.Release(former);
    }
}

void
AoiNodeEngine::HandOver(uint32_t node, bool handsOver, bool isShown)
{
    AoiNodeState& state = m_roster[node];
    state.hasHandedOver = handsOver;
    m_roster.slotListeners.Assign(node, state.Needs(AOI_NEEDS_EVERY_SLOT) && !handsOver);
    m_roster.shown.Assign(node, handsOver && isShown);
}

void
AoiNodeEngine::Wake(uint32_t node)
{
    m_woken.push_back(node);
}

std::optional<double>
AoiNodeEngine::AskForBid(uint32_t node)
{
    const AoiNodeState& state = m_roster[node];
    // Even with nothing to send, since a bid may draw random numbers.
    const double bid = state.strategy.AskForBid(GetPassed() - state.acknowledged.GetNewest());
    const bool canSend = state.samplesAtWill || state.packet ||
                         (state.samples && state.samples->FindReadySlot() <= GetPassed() + 1);
    return canSend ? std::optional(bid) : std::nullopt;
}

AoiAuction::Bid
AoiNodeEngine::MakeBid(uint32_t node)
{
    if (node >= m_roster.GetSize() || !m_roster[node].bidFactor)
    {
        return {};
    }
    AoiNodeState& state = m_roster[node];
    const uint64_t slot = GetPassed() + 1;
    AoiAuction::Bid bid{*state.bidFactor, 0, state.acknowledged.GetNewest()};
    if (state.packet)
    {
        // A packet without a sample lowers no age, so by age it would win every slot. It bids the
        // time since the node was last served.
        const uint64_t made = *state.packet;
        bid.grows = made == 0 || made == AOI_NEVER;
        bid.made = bid.grows ? slot : made;
        bid.delivered = made == 0 ? std::max(bid.delivered, state.acknowledgedSlot)
                                  : std::min(bid.delivered, bid.made);
    }
    else if (state.samplesAtWill)
    {
        bid.made = slot;
        bid.grows = true;
    }
    else if (state.samples)
    {
        bid.made = state.samples->Peek(slot);
        bid.delivered = std::min(bid.delivered, bid.made);
        bid.expiry = state.samples->GetNextArrival();
    }
    return bid;
}
} // namespace ns3
