// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-plan-runner.h"

#include "aoi-random.h"

#include "ns3/aoi-math.h"

#include <algorithm>

namespace ns3
{
namespace
{
// A block's mask costs about as much as this many attempts in the calendar.
constexpr double ATTEMPTS_PER_MASK = 0.9;
// Every change of a dense plan tosses the whole block again, so short ones are not worth it.
constexpr uint64_t SHORTEST_DENSE_PLAN = 256;
// No clock reaches this slot, and the sum of two such numbers does not overflow.
constexpr uint64_t HORIZON = uint64_t{1} << 63;
} // namespace

void
AoiPlanRunner::Configure(uint64_t frameSlots, AoiVectorUnit unit)
{
    m_dense.Configure(frameSlots, unit);
    m_leastDenseProbability =
        ATTEMPTS_PER_MASK / static_cast<double>(std::min<uint64_t>(frameSlots, AOI_BLOCK_SLOTS));
}

uint32_t
AoiPlanRunner::AddNode()
{
    m_nodes.emplace_back();
    m_calendar.AddNode(m_passed);
    return m_nodes.size() - 1;
}

void
AoiPlanRunner::SetKey(uint32_t node, uint64_t key)
{
    m_nodes[node].denseKey = AoiRandomBits(key, 0);
    m_nodes[node].sparseKey = AoiRandomBits(key, 1);
}

bool
AoiPlanRunner::IsDense(const AoiPlan& plan) const
{
    return plan.probability >= m_leastDenseProbability && plan.period == 1 &&
           plan.first <= m_passed + 1 && plan.last - m_passed >= SHORTEST_DENSE_PLAN;
}

void
AoiPlanRunner::SetPlan(uint32_t node, const AoiPlan& plan, bool steady)
{
    NodeState& state = m_nodes[node];
    const bool dense = steady && IsDense(plan);
    if (state.pool != AoiSharedPlans::NONE)
    {
        state.pool = AoiSharedPlans::NONE;
        state.plan.probability = -1; // unlike that of any plan
        m_pools.Place(node, AoiSharedPlans::NONE);
    }
    const bool sameSlots = plan.HasSameSlots(state.plan);
    const bool sameProbability = plan.probability == state.plan.probability;
    const bool wasDense = std::exchange(state.dense, dense);
    if (sameSlots && sameProbability && dense == wasDense)
    {
        return;
    }
    state.plan = plan;
    if (dense)
    {
        m_dense.Set(node, state.denseKey, plan.probability, m_passed);
        if (wasDense && sameSlots)
        {
            return;
        }
    }
    else
    {
        if (wasDense)
        {
            state.attempts += m_dense.Remove(node, m_passed);
        }
        if ((wasDense || !sameProbability) && plan.probability > 0 && plan.probability < 1)
        {
            state.skipScale = 1 / AoiLog1p(-plan.probability);
        }
    }
    BookNext(node);
}

void
AoiPlanRunner::SetSharedPlan(uint32_t node, const AoiPlan& plan, uint32_t pool)
{
    NodeState& state = m_nodes[node];
    if (std::exchange(state.dense, false))
    {
        state.attempts += m_dense.Remove(node, m_passed);
    }
    state.plan = plan;
    state.pool = pool;
    state.sendsWhenBooked = false;
    BookShared(node);
}

void
AoiPlanRunner::BookShared(uint32_t node)
{
    const NodeState& state = m_nodes[node];
    const bool hasBegun = state.plan.first <= m_passed + 1;
    m_pools.Place(node, hasBegun ? state.pool : AoiSharedPlans::NONE);
    m_calendar.Book(node,
                    hasBegun ? state.plan.last : std::min(state.plan.first - 1, state.plan.last),
                    m_passed);
}

uint64_t
AoiPlanRunner::DrawNextAttempt(const NodeState& state) const
{
    const AoiPlan& plan = state.plan;
    uint64_t slot = std::max(plan.first, m_passed + 1);
    if (plan.probability <= 0 || slot >= HORIZON)
    {
        return AOI_NEVER;
    }
    if (plan.period > 1)
    {
        const uint64_t phase = slot % plan.period;
        const uint64_t wait =
            plan.phase >= phase ? plan.phase - phase : plan.period - (phase - plan.phase);
        slot += std::min(wait, HORIZON);
    }
    if (plan.probability >= 1)
    {
        return slot;
    }
    // Drawn by boundary, so that planning twice at one boundary changes nothing.
    const double skipped = AoiLog(AoiRandomUniform(state.sparseKey, m_passed)) * state.skipScale;
    if (slot >= HORIZON ||
        !(skipped * static_cast<double>(plan.period) < static_cast<double>(HORIZON)))
    {
        return AOI_NEVER;
    }
    return slot + static_cast<int64_t>(skipped) * plan.period;
}

void
AoiPlanRunner::BookNext(uint32_t node)
{
    NodeState& state = m_nodes[node];
    const uint64_t attempt = state.dense ? AOI_NEVER : DrawNextAttempt(state);
    state.sendsWhenBooked = attempt <= state.plan.last;
    m_calendar.Book(node, std::min(attempt, state.plan.last), m_passed);
}

uint64_t
AoiPlanRunner::FindNextSlot(bool everyCollision)
{
    uint64_t next = m_calendar.IsEmpty() ? AOI_NEVER : m_calendar.FindNextSlot(m_passed);
    if (!m_dense.IsEmpty())
    {
        m_dense.Prepare(m_passed);
        next = std::min(next, m_dense.FindNextSlot(m_passed, everyCollision));
    }
    return next;
}

AoiPlanRunner::Slot
AoiPlanRunner::Run(uint64_t slot)
{
    m_passed = slot;
    m_reportedSenders.clear();
    m_expired.clear();
    Slot result{0, 0};
    if (!m_dense.IsEmpty())
    {
        result = {m_dense.CountSenders(slot), m_dense.GetLoneSender(slot)};
    }
    if (m_calendar.IsEmpty() && m_pools.IsEmpty() && m_granted == AOI_NOBODY)
    {
        return result;
    }
    const unsigned denseSenders = result.senders;
    if (!m_pools.IsEmpty())
    {
        m_pools.AppendSenders(slot, m_reportedSenders);
    }
    if (m_granted != AOI_NOBODY)
    {
        m_reportedSenders.push_back(m_granted);
    }
    for (const uint32_t node : m_reportedSenders)
    {
        ++m_nodes[node].attempts;
        result = {std::min(result.senders + 1, 2U), node};
    }
    m_booked.clear();
    if (!m_calendar.IsEmpty())
    {
        m_calendar.Take(slot, m_booked);
    }
    for (const uint32_t node : m_booked)
    {
        NodeState& state = m_nodes[node];
        if (state.sendsWhenBooked)
        {
            ++state.attempts;
            m_reportedSenders.push_back(node);
            result = {std::min(result.senders + 1, 2U), node};
        }
        if (slot == state.plan.last)
        {
            m_expired.push_back(node);
        }
        else
        {
            state.pool == AoiSharedPlans::NONE ? BookNext(node) : BookShared(node);
        }
    }
    m_addedCounts.busy += result.senders > 0 && denseSenders == 0 ? 1 : 0;
    m_addedCounts.collided += result.senders > 1 && denseSenders < 2 ? 1 : 0;
    return result;
}

AoiSlotCounts
AoiPlanRunner::CountSlots()
{
    const AoiSlotCounts& dense = m_dense.CountSlots(m_passed);
    return {dense.busy + m_addedCounts.busy, dense.collided + m_addedCounts.collided};
}

const std::vector<uint32_t>&
AoiPlanRunner::ListSenders()
{
    m_senders = m_reportedSenders;
    m_dense.AppendSenders(m_passed, m_senders);
    if (!std::is_sorted(m_senders.begin(), m_senders.end()))
    {
        std::sort(m_senders.begin(), m_senders.end());
    }
    return m_senders;
}
} // namespace ns3
