// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-guarded-cycle.h"

#include <algorithm>
#include <utility>

namespace ns3
{
namespace
{
/// No honest node's streak gets this long.
constexpr size_t CHEATS_STREAK = 256;
/// What such a streak counts as.
constexpr unsigned OFFENCES_OF_A_STREAK = 8;
/// A pause grows no longer, so that the network recovers soon after a cheat has gone.
constexpr uint64_t LONGEST_PAUSE = 8192;
} // namespace

AoiGuardedCycle::Record&
AoiGuardedCycle::GetRecord(uint32_t number)
{
    m_records.resize(std::max<size_t>(m_records.size(), number + 1));
    return m_records[number];
}

void
AoiGuardedCycle::Enrol(AoiTurnTakerPolicy* node, uint32_t number)
{
    GetRecord(number).seat = MakeSeat(node);
}

void
AoiGuardedCycle::OnWinner(uint32_t number)
{
    m_winner = number;
}

void
AoiGuardedCycle::CallBeat()
{
    CallHelpers(true);
}

void
AoiGuardedCycle::OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome)
{
    const std::optional<uint32_t> winner = std::exchange(m_winner, std::nullopt);
    const std::optional<uint32_t> guard = std::exchange(m_onGuard, std::nullopt);
    const bool isIdle = outcome == AoiSlotOutcome::IDLE;
    bool offends = false;
    if (winner)
    {
        m_streak.resize(std::exchange(m_streakOwner, *winner) == *winner
                            ? std::min(m_streak.size(), CHEATS_STREAK - 1)
                            : 0);
        m_streak.push_front(slot);
        const Record& record = GetRecord(*winner);
        offends = m_streak.size() == CHEATS_STREAK ||
                  (guard ? winner != guard
                         : (m_pauseEnd != 0 ? record.offendedIn : record.deliveredIn) == m_cycle);
    }
    if (!offends && (m_pauseEnd == 0 || (isIdle && m_hasIdled)))
    {
        return HearInCycle(slot, outcome, winner);
    }

    // The cycle does not hear this slot, and plays it again after the pause.
    m_winners.clear();
    m_losers.clear();
    m_hasIdled = isIdle;
    m_idleSlots = isIdle ? 1 : 0;
    if (guard && !isIdle && !offends)
    {
        m_guards.push_back(
            *guard); // one that was silent is dropped, lest the offender get its slots
    }
    if (offends)
    {
        Punish(slot, *winner);
    }
    CallForPause(slot + 1);
}

void
AoiGuardedCycle::OnMissedSlot(uint64_t slot)
{
    // A node that has lost count of the cycle would see offences where there are none, and commit
    // some.
    const std::vector<Record> records = std::move(m_records);
    *this = {};
    for (uint32_t number = 0; number < records.size(); ++number)
    {
        if (const std::optional<Seat>& seat = records[number].seat; seat && seat->IsTaken())
        {
            GetRecord(number).seat = Readmit(*seat, slot + 1);
        }
    }
}

void
AoiGuardedCycle::HearInCycle(uint64_t slot, AoiSlotOutcome outcome, std::optional<uint32_t> winner)
{
    if (std::exchange(m_pauseEnd, 0) != 0)
    {
        Dismiss(); // two idle slots end the cycle even in a pause
    }
    if (outcome == AoiSlotOutcome::IDLE && (m_isEmpty || m_hasIdled))
    {
        ForgetCycle();
        m_streak.clear();
    }

    if (winner)
    {
        GetRecord(*winner).deliveredIn = m_cycle;
        m_guards.push_back(*winner);
    }
    if (winner && m_isBeat)
    {
        // That was its delivery of this cycle, so its turn is void.
        for (Seats* seats : {&m_places, &m_deferred})
        {
            for (Seat& seat : *seats)
            {
                const auto isIt = [&](const Seat& other) { return other.node == seat.node; };
                seat.firstSlot = std::any_of(m_winners.begin(), m_winners.end(), isIt)
                                     ? AOI_NEVER
                                     : seat.firstSlot;
            }
        }
        PlaceWinners();
    }
    AoiTurnCycle::OnSlotEnd(slot, outcome);
    probability = m_isBeat ? 1 : probability; // nodes without a place fill a beat too
    // A newcomer cannot know that the cycle before it had no delivery, so nobody acts on that.
    m_isEmpty = m_isEmpty && m_idleSlots != 2;
}

void
AoiGuardedCycle::ForgetCycle()
{
    ++m_cycle;
    m_guards.clear();
    m_offences = 0;
}

void
AoiGuardedCycle::Restart(uint64_t slot)
{
    for (const Seat& seat : m_waiting)
    {
        if (seat.firstSlot <= m_streak.back())
        {
            SetStanding(seat, Standing::COUNTING);
        }
    }
    m_deferred.insert(m_deferred.end(), m_nextPlaces.begin(), m_nextPlaces.end());
    m_nextPlaces.clear();
    m_deliveries = 0;
    EndCycle(slot);
    BeginTurn();
    m_isEmpty = m_isBeat = false;
    m_pauseEnd = 0;
    ForgetCycle();
    m_offences = OFFENCES_OF_A_STREAK - 1;
}

void
AoiGuardedCycle::Punish(uint64_t slot, uint32_t offender)
{
    if (m_streak.size() == CHEATS_STREAK)
    {
        Restart(slot);
    }
    if (m_pauseEnd == 0)
    {
        m_pausedProbability = probability;
    }
    Record& record = GetRecord(offender);
    record.deliveredIn = record.offendedIn = m_cycle;
    m_guards.erase(std::remove(m_guards.begin(), m_guards.end(), offender), m_guards.end());
    // It doubles, or a cheat could offend again and again to keep the waiting nodes out.
    const uint64_t round = std::max<uint64_t>(m_guards.size(), 2);
    m_offences = std::min(m_offences + 1, 20U);
    m_pauseEnd = slot + std::min(round << (m_offences + 1), std::max(4 * round, LONGEST_PAUSE));
}

void
AoiGuardedCycle::CallForPause(uint64_t slot)
{
    if (slot > m_pauseEnd)
    {
        m_pauseEnd = 0;
        probability = m_pausedProbability;
        for (const Seat& seat : m_called)
        {
            Call(seat, slot);
        }
        return;
    }
    probability = 0;
    const auto callIfItKnows = [&](uint32_t number) {
        const std::optional<Seat>& seat = m_records[number].seat;
        // It must leave room in its streak for its turn in the cycle.
        if (seat && GetStanding(*seat) != Standing::LISTENING &&
            (number != m_streakOwner || m_streak.size() + 2 < CHEATS_STREAK))
        {
            Call(*seat, slot);
        }
    };
    if (m_guards.size() >= 2)
    {
        m_onGuard = m_guards.front();
        m_guards.pop_front();
        return callIfItKnows(*m_onGuard);
    }
    for (uint32_t number = 0; number < m_records.size(); ++number)
    {
        if (m_records[number].offendedIn != m_cycle)
        {
            callIfItKnows(number);
        }
    }
}
} // namespace ns3
