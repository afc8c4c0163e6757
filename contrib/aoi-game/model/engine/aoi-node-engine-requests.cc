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

AoiOffer
AoiNodeEngine::AskForBid(uint32_t node)
{
    const AoiNodeState& state = m_roster[node];
    const uint64_t ready = state.samplesAtWill || state.packet ? 0
                           : state.samples                     ? state.samples->FindReadySlot()
                                                               : AOI_NEVER;
    if (ready > GetPassed() + 1)
    {
        return {std::nullopt, ready};
    }
    return {state.strategy.AskForBid(GetPassed() - state.acknowledged.GetNewest()), ready};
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
    uint64_t delivered = state.acknowledged.GetNewest();
    uint64_t made =
        state.samplesAtWill ? AOI_NEVER : 0; // a sample made at will gains more in each slot
    uint64_t expiry = AOI_NEVER;
    if (state.packet)
    {
        // A packet without a sample lowers no age, so by age it would win every slot. It bids the
        // time since the node was last served.
        delivered = *state.packet == 0 ? std::max(delivered, state.acknowledgedSlot) : delivered;
        made = *state.packet == 0 ? AOI_NEVER : *state.packet;
    }
    else if (state.samples)
    {
        made = state.samples->Peek(slot);
        expiry = state.samples->GetNextArrival();
    }
    if (made == AOI_NEVER)
    {
        return {node, 1, *state.bidFactor, -static_cast<int64_t>(delivered)};
    }
    return made == 0 ? AoiAuction::Bid{AOI_NOBODY, 0, 1, -1, expiry}
                     : AoiAuction::Bid{node,
                                       0,
                                       *state.bidFactor,
                                       static_cast<int64_t>(made - std::min(made, delivered)),
                                       expiry};
}
} // namespace ns3
