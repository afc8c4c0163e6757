// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-turn-cycle.h"

#include <algorithm>
#include <utility>

namespace ns3
{

namespace
{
/// A split this deep is not of nodes that follow the rule.
constexpr uint64_t MOST_DEPTH = 32;
/// So many splits with an empty first half, and no delivery, point to a link that is off.
constexpr unsigned MOST_VAIN_SPLITS = 3;
/// Beyond these, the rest of the cycle is given up.
constexpr unsigned MOST_IDLE_TURNS = 8;
constexpr uint64_t HELPING_TURNS = 8;
/// So many in a row end any cycle, and an empty one after it.
constexpr uint64_t IDLE_SLOTS_OF_NO_CYCLE = 4;
} // namespace

void
AoiTurnCycle::Admit(AoiTurnTakerPolicy* node)
{
    // Under a jam no cycle ends, and nodes that have left would pile up.
    if (m_waiting.size() == m_waiting.capacity())
    {
        m_waiting.erase(std::remove_if(m_waiting.begin(),
                                       m_waiting.end(),
                                       [](const Seat& seat) { return !seat.IsTaken(); }),
                        m_waiting.end());
    }
    m_waiting.push_back(MakeSeat(node));
}

AoiTurnCycle::Seat
AoiTurnCycle::Readmit(const Seat& seat, uint64_t slot)
{
    SetStanding(seat, Standing::LISTENING);
    seat.node->m_firstSlot = slot;
    seat.node->m_calledSlot = 0;
    Admit(PeekPointer(seat.node));
    return m_waiting.back();
}

void
AoiTurnCycle::NoteSender(AoiTurnTakerPolicy* node, bool delivered)
{
    (delivered ? m_winners : m_losers).push_back(MakeSeat(node));
}

AoiTurnCycle::Seat
AoiTurnCycle::MakeSeat(AoiTurnTakerPolicy* node)
{
    return {node, node->m_firstSlot, 0};
}

AoiTurnCycle::Standing
AoiTurnCycle::GetStanding(const Seat& seat)
{
    return seat.node->m_standing;
}

void
AoiTurnCycle::Call(const Seat& seat, uint64_t slot)
{
    if (seat.IsTaken())
    {
        seat.node->m_calledSlot = slot;
        seat.node->Wake();
    }
}

void
AoiTurnCycle::SetStanding(const Seat& seat, Standing standing)
{
    if (seat.IsTaken())
    {
        seat.node->m_standing = standing;
        seat.node->Wake();
    }
}

void
AoiTurnCycle::OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome)
{
    const bool isIdle = outcome == AoiSlotOutcome::IDLE;
    const bool wasBeat = std::exchange(m_isBeat, false);
    m_idleSlots = isIdle ? m_idleSlots + 1 : 0;
    // Who was called and had nothing to send has lost its place.
    for (const Seat& seat : m_called)
    {
        if (!wasBeat && seat.node->m_calledSlot == slot)
        {
            SetStanding(seat, Standing::PLACELESS);
        }
    }
    // So has a sender whose signal faded, since the others have heard an idle turn.
    for (const Seat& seat : m_losers)
    {
        if (isIdle && !wasBeat)
        {
            SetStanding(seat, Standing::PLACELESS);
        }
    }
    m_called.clear();
    probability = 0;
    if (isIdle && (m_isEmpty || m_hasIdled))
    {
        EndCycle(slot);
        BeginTurn();
    }
    else if (wasBeat || m_isJammed)
    {
        m_hasIdled = isIdle;
        BeginTurn();
    }
    else
    {
        m_isEmpty = false;
        m_hasIdled = isIdle;
        isIdle                                ? HearIdle()
        : outcome == AoiSlotOutcome::DELIVERY ? HearDelivery()
                                              : HearCollision();
    }
    m_winners.clear();
    m_losers.clear();
    for (const Seat& seat : m_called)
    {
        Call(seat, slot + 1);
    }
}

void
AoiTurnCycle::HearIdle()
{
    m_hasCollided = false;
    if (std::exchange(m_hasJustSplit, false))
    {
        // All went to the later half, so that will not be idle, and needs no beat before it.
        ++m_vainSplits;
        BeginTurn();
        return;
    }
    m_isBeat = true;
    if (m_depth > 0 || (m_turn < m_turns && ++m_idleTurns <= MOST_IDLE_TURNS))
    {
        CallBeat();
    }
}

void
AoiTurnCycle::CallBeat()
{
    m_called = m_keepers;
    // Where samples must arrive, the last deliverer has seldom one, so those next in turn help.
    CallHelpers(false);
}

void
AoiTurnCycle::CallHelpers(bool withSamplesAtWillToo)
{
    const auto help = [&](const Seat& seat) {
        if (seat.IsTaken() && (withSamplesAtWillToo || seat.node->GetArrivalRate()))
        {
            m_called.push_back(seat);
        }
    };
    for (auto seat = m_deferred.rbegin();
         seat != m_deferred.rend() && m_depth - seat->number < HELPING_TURNS;
         ++seat)
    {
        help(*seat);
    }
    for (size_t next = m_nextPlace;
         next < m_places.size() && m_depth + m_places[next].number - m_turn < HELPING_TURNS;
         ++next)
    {
        help(m_places[next]);
    }
}

void
AoiTurnCycle::PlaceWinners()
{
    for (Seat& seat : m_winners)
    {
        seat.number = m_deliveries;
        seat.node->m_standing = Standing::PLACED;
        m_nextPlaces.push_back(seat);
    }
    ++m_deliveries;
}

void
AoiTurnCycle::HearDelivery()
{
    PlaceWinners();
    for (const Seat& seat : m_losers)
    {
        SetStanding(seat, Standing::PLACELESS);
    }
    m_keepers.swap(m_winners);
    m_idleTurns = m_vainSplits = 0;
    m_hasCollided = m_hasJustSplit = false;
    BeginTurn();
}

void
AoiTurnCycle::HearCollision()
{
    if (m_vainSplits >= MOST_VAIN_SPLITS)
    {
        for (const Seat& seat : m_losers)
        {
            SetStanding(seat, Standing::RESTING);
            m_waiting.push_back(seat);
        }
        m_vainSplits = 0;
        m_hasCollided = m_hasJustSplit = false;
        return BeginTurn();
    }
    // The first may have been a loss, so all just try again.
    m_hasJustSplit = std::exchange(m_hasCollided, true) || m_depth > 0;
    m_depth += m_hasJustSplit ? 1 : 0;
    for (Seat& seat : m_losers)
    {
        seat.node->m_standing = Standing::PLACED;
        seat.number = m_depth;
        (m_hasJustSplit && seat.node->DrawUniform() < 0.5 ? m_deferred : m_called).push_back(seat);
    }
    if (m_depth > MOST_DEPTH)
    {
        m_isJammed = true;
        Dismiss();
    }
}

void
AoiTurnCycle::BeginTurn()
{
    if (m_depth > 0)
    {
        for (; !m_deferred.empty() && m_deferred.back().number == m_depth; m_deferred.pop_back())
        {
            m_called.push_back(m_deferred.back());
        }
        --m_depth;
    }
    else if (m_turn < m_turns)
    {
        for (; m_nextPlace < m_places.size() && m_places[m_nextPlace].number == m_turn;
             ++m_nextPlace)
        {
            m_called.push_back(m_places[m_nextPlace]);
        }
        ++m_turn;
        // In a large network the next ones are out of the cache.
        constexpr size_t AHEAD = 3;
        if (m_nextPlace + AHEAD < m_places.size())
        {
            AoiPrefetch(PeekPointer(m_places[m_nextPlace + AHEAD].node),
                        sizeof(AoiTurnTakerPolicy));
        }
    }
    else
    {
        probability = m_isJammed ? 0 : 1;
    }
}

void
AoiTurnCycle::Dismiss()
{
    m_deferred.insert(m_deferred.end(), m_called.begin(), m_called.end());
    m_deferred.insert(m_deferred.end(),
                      m_places.begin() + static_cast<ptrdiff_t>(m_nextPlace),
                      m_places.end());
    for (const Seat& seat : m_deferred)
    {
        SetStanding(seat, Standing::RESTING);
    }
    m_waiting.insert(m_waiting.end(), m_deferred.begin(), m_deferred.end());
    m_deferred.clear();
    m_called.clear();
    m_places.clear();
    m_nextPlace = m_depth = m_turn = m_turns = 0;
}

void
AoiTurnCycle::EndCycle(uint64_t slot)
{
    Dismiss();
    m_places.swap(m_nextPlaces);
    m_turns = std::exchange(m_deliveries, 0);
    m_isEmpty = m_turns == 0;
    m_hasIdled = m_hasCollided = m_hasJustSplit = m_isJammed = false;
    m_idleTurns = m_vainSplits = 0;
    const auto isReady = [&](const Seat& seat) {
        const uint64_t heard = slot + 1 - seat.firstSlot;
        if (seat.IsTaken() && seat.node->m_standing == Standing::LISTENING &&
            std::min(heard, m_idleSlots) < IDLE_SLOTS_OF_NO_CYCLE)
        {
            // Only after a busy slot do two idle ones surely end a cycle.
            seat.node->m_standing =
                m_idleSlots == 2 && heard > 2 ? Standing::COUNTING : Standing::LISTENING;
            return false;
        }
        SetStanding(seat, Standing::PLACELESS);
        return true;
    };
    m_waiting.erase(std::remove_if(m_waiting.begin(), m_waiting.end(), isReady), m_waiting.end());
}

} // namespace ns3
