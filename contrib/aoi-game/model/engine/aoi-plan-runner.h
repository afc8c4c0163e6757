// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PLAN_RUNNER_H
#define AOI_PLAN_RUNNER_H

#include "aoi-calendar.h"
#include "aoi-dense-plans.h"
#include "aoi-node-set.h"
#include "aoi-shared-plans.h"

#include "ns3/aoi-math.h"
#include "ns3/aoi-plan.h"

#include <vector>

namespace ns3
{
/**
 * @ingroup aoi-engine
 * Turns plans into senders, skipping the slots in which nothing needs doing. No simulator.
 *
 * Dense plans run as bit masks, shared ones in pools, and the rest by geometric skips in a
 * calendar. Which way a plan goes depends on the plan alone, never on who is watching, and so do
 * its random bits.
 */
class AoiPlanRunner
{
  public:
    /// What happened in a slot.
    struct Slot
    {
        unsigned senders; ///< 0, 1, or 2 for two or more
        uint32_t loneSender;
    };

    void Configure(uint64_t frameSlots, AoiVectorUnit unit);
    uint32_t AddNode();
    /// Seed a node's coins from its next plan on.
    void SetKey(uint32_t node, uint64_t key);

    /// The key from which a plan that is not dense draws a number at each boundary.
    uint64_t GetSparseKey(uint32_t node) const
    {
        return m_nodes[node].sparseKey;
    }

    /// From this on, a steady plan is dense.
    double GetLeastDenseProbability() const
    {
        return m_leastDenseProbability;
    }

    /// The number of slots that are over.
    uint64_t GetPassed() const
    {
        return m_passed;
    }

    /**
     * Follow a plan from the next slot on.
     * @param steady whether the plan outlasts the node's attempts; if not, each one is reported
     */
    void SetPlan(uint32_t node, const AoiPlan& plan, bool steady);
    /// Follow a plan with a pool's probability from the next slot on. While any node does, every
    /// slot must be run.
    void SetSharedPlan(uint32_t node, const AoiPlan& plan, uint32_t pool);

    /// Whether a node sends in every slot from the next on, beside its plan. Only one node does at
    /// a time, and while it does every slot must be run.
    void SetGranted(uint32_t node, bool granted)
    {
        m_granted = granted ? node : m_granted == node ? AOI_NOBODY : m_granted;
    }

    AoiSharedPlans& GetPools()
    {
        return m_pools;
    }

    /// The next slot that must be run; it may turn out empty. Call it after any SetPlan or Run.
    uint64_t FindNextSlot(bool everyCollision);

    /// A node that may be the lone sender of the slot that FindNextSlot gave; only a hint.
    uint32_t GuessSender(uint64_t slot) const
    {
        return m_dense.IsEmpty() ? m_calendar.GuessNode(slot) : m_dense.GetLoneSender(slot);
    }

    /// Start fetching the plans of the nodes booked for a near slot, and visit those nodes.
    template <typename Visit>
    void PrefetchBooked(uint64_t slot, Visit visit) const
    {
        m_calendar.ForEachBooked(slot, [&](uint32_t node) {
            AoiPrefetch(&m_nodes[node], sizeof(NodeState));
            visit(node);
        });
    }

    /// Let time pass to a slot before the one that FindNextSlot gave.
    void SkipTo(uint64_t slot)
    {
        m_passed = slot;
    }

    /// Let time pass to the end of a slot no later than the one that FindNextSlot gave.
    Slot Run(uint64_t slot);

    /// The senders of the slot just run. Some whose plans are steady may be missing.
    const std::vector<uint32_t>& GetReportedSenders() const
    {
        return m_reportedSenders;
    }

    /// The nodes whose plans ended with the slot just run. Each needs a new plan.
    const std::vector<uint32_t>& GetExpired() const
    {
        return m_expired;
    }

    bool HasExpired(uint32_t node) const
    {
        return m_nodes[node].plan.last <= m_passed;
    }

    /// All senders of the slot just run, in order. Call it before any SetPlan.
    const std::vector<uint32_t>& ListSenders();

    /// A sender of the slot just run did not send after all, and this many are left.
    void Withdraw(uint32_t node, size_t sendersLeft)
    {
        // These may wrap round, as each is only ever added to the dense plans' count.
        --m_nodes[node].attempts;
        m_addedCounts.collided -= sendersLeft == 1 ? 1 : 0;
        m_addedCounts.busy -= sendersLeft == 0 ? 1 : 0;
    }

    uint64_t GetAttempts(uint32_t node)
    {
        return m_nodes[node].attempts + m_dense.GetAttempts(node, m_passed);
    }

    AoiSlotCounts CountSlots();

  private:
    struct NodeState
    {
        AoiPlan plan;
        uint64_t denseKey{0};
        uint64_t sparseKey{0};
        double skipScale{0};  ///< 1 / ln(1 - p)
        uint64_t attempts{0}; ///< its transmissions, except those that m_dense counts
        bool dense{false};
        bool sendsWhenBooked{false};
        uint32_t pool{AoiSharedPlans::NONE};
    };

    bool IsDense(const AoiPlan& plan) const;
    uint64_t DrawNextAttempt(const NodeState& state) const;
    void BookNext(uint32_t node);
    /// Put the node in its pool, or book the slot after which it goes there.
    void BookShared(uint32_t node);

    uint64_t m_passed{0};
    uint32_t m_granted{AOI_NOBODY};
    double m_leastDenseProbability{1};
    AoiSlotCounts m_addedCounts; ///< what the calendar adds to the counts of the dense plans
    std::vector<NodeState> m_nodes;
    AoiCalendar m_calendar;
    std::vector<uint32_t> m_booked;
    std::vector<uint32_t> m_reportedSenders;
    std::vector<uint32_t> m_expired;
    std::vector<uint32_t> m_senders;
    AoiDensePlans m_dense;
    AoiSharedPlans m_pools;
};
} // namespace ns3

#endif // AOI_PLAN_RUNNER_H
