// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-ledger.h"

#include <algorithm>
#include <limits>

namespace ns3
{
void
AoiLedger::Join(uint64_t passed)
{
    m_present = true;
    m_frame.Join(passed);
    m_firstOpen = passed + 1;
}

void
AoiLedger::Leave(uint64_t passed)
{
    m_present = false;
    AddAges(passed, m_closed);
}

void
AoiLedger::AddAges(uint64_t slot, AoiCounters& counters) const
{
    const uint64_t run = slot + 1 - m_firstOpen;
    counters.slots += run;
    counters.ageSum += AoiSumRun<AoiWideSum>(m_firstOpen - GetNewest(), run);
    if (m_penalty || m_firstUncovered)
    {
        AddAims(slot, counters);
    }
}

void
AoiLedger::AddAims(uint64_t slot, AoiCounters& counters) const
{
    const uint64_t run = slot + 1 - m_firstOpen;
    if (m_penalty)
    {
        counters.penaltySlots += run;
        counters.penaltySum.Add(m_weight * m_penalty->Sum(m_firstOpen - GetNewest() + 1, run));
    }
    counters.arrivalSlots += m_firstUncovered ? run : 0;
    if (const uint64_t first = std::max(m_firstOpen, m_firstUncovered.value_or(AOI_NEVER));
        first <= slot)
    {
        counters.wrongSlots += slot + 1 - first;
        counters.aoiiSum += AoiSumRun<AoiWideSum>(first - *m_firstUncovered + 1, slot + 1 - first);
    }
}

void
AoiLedger::SetAims(std::shared_ptr<const AoiPenalty> penalty,
                   std::optional<uint64_t> firstUncovered,
                   uint64_t passed)
{
    // With a penalty always, as the weight may be about to change.
    if (penalty || m_penalty || firstUncovered != m_firstUncovered)
    {
        AddAges(passed, m_closed);
        m_firstOpen = passed + 1;
    }
    m_frame.SetPenalty(penalty, passed);
    m_penalty = std::move(penalty);
    m_firstUncovered = firstUncovered;
}

void
AoiLedger::NoteDelivery(uint64_t slot, uint64_t made)
{
    AddAges(slot - 1, m_closed);
    ++m_closed.deliveries;
    m_frame.NoteDelivery(slot, made);
    m_firstOpen = slot;
}

void
AoiLedger::SetWeight(double weight, uint64_t passed)
{
    if (weight != m_weight)
    {
        const AoiCounters now = GetCounters(passed, 0);
        m_closed.weightedSlots = now.weightedSlots;
        m_closed.weightedAgeSum = now.weightedAgeSum;
        m_slotsAtWeight = now.slots;
        m_ageSumAtWeight = now.ageSum;
        m_weight = weight;
    }
}

void
AoiLedger::SetCost(double cost, uint64_t attempts)
{
    if (cost != m_frame.GetCost())
    {
        m_closed.cost += m_frame.GetRecentCost(attempts);
        m_frame.SetCost(cost, attempts);
    }
}

AoiCounters
AoiLedger::GetCounters(uint64_t passed, uint64_t attempts) const
{
    AoiCounters counters = m_closed;
    if (m_present)
    {
        AddAges(passed, counters);
    }
    counters.weightedSlots += m_weight * static_cast<double>(counters.slots - m_slotsAtWeight);
    counters.weightedAgeSum += m_weight * static_cast<double>(counters.ageSum - m_ageSumAtWeight);
    counters.attempts = attempts;
    counters.collided =
        attempts - counters.deliveries - counters.lost - counters.repeated - counters.discarded;
    counters.cost += m_frame.GetRecentCost(attempts);
    return counters;
}

void
AoiLedger::OpenFrame(uint64_t passed, uint64_t attempts)
{
    m_frame.OpenFrame(passed, attempts);
}

void
AoiLedger::CloseFrame(uint64_t passed, uint64_t attempts, AoiFrame& frame)
{
    m_frame.CloseFrame(passed, attempts, frame);
}
} // namespace ns3
