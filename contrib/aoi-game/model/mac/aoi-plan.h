// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PLAN_H
#define AOI_PLAN_H

#include <cstdint>
#include <limits>

namespace ns3
{
/// A slot number that never comes. Slots are numbered from 1.
constexpr uint64_t AOI_NEVER = std::numeric_limits<uint64_t>::max();

/**
 * @ingroup aoi-policies
 * What a node will do until it is next asked: send with `probability` in each slot from `first`
 * to `last` whose number leaves `phase` when divided by `period`.
 */
struct AoiPlan
{
    double probability{0};    ///< of sending in each slot that the plan allows
    uint64_t period{1};       ///< see Every
    uint64_t phase{0};        ///< see Every
    uint64_t first{0};        ///< see From
    uint64_t last{AOI_NEVER}; ///< see Until
    uint64_t leastGain{0};    ///< see WhenGaining
    bool isShared{false};     ///< see WithSharedProbability
    bool isGranted{false};    ///< see WhenGranted

    /// Do not send.
    static AoiPlan Silent()
    {
        return {};
    }

    /// Send in each slot with probability p, from 0 to 1.
    static AoiPlan WithProbability(double p)
    {
        return {p};
    }

    /// Send with the probability that the node's AoiListener has set for each slot. Such a plan
    /// needs AoiPolicy::ShareListener, and cannot be restricted with Every.
    static AoiPlan WithSharedProbability()
    {
        return {1, 1, 0, 0, AOI_NEVER, 0, true};
    }

    /// Send in the slots that the scheduler grants. Needs AOI_NEEDS_SCHEDULER. It is faster than
    /// reading IsGranted, as the policy is not asked again at each grant.
    static AoiPlan WhenGranted()
    {
        return {1, 1, 0, 0, AOI_NEVER, 0, false, true};
    }

    /// Send in this slot only. The policy is then asked for a new plan.
    static AoiPlan Once(uint64_t slot)
    {
        return {1, 1, 0, slot, slot};
    }

    /// Restrict the plan to the slots whose number mod `slots` equals `atPhase`.
    /// @param slots the period; at least 1
    /// @param atPhase below the period
    AoiPlan Every(uint64_t slots, uint64_t atPhase) const
    {
        return {probability, slots, atPhase, first, last, leastGain, isShared, isGranted};
    }

    /// Restrict the plan to this slot and later ones.
    AoiPlan From(uint64_t slot) const
    {
        return {probability, period, phase, slot, last, leastGain, isShared, isGranted};
    }

    /// End the plan with this slot, which is included. The policy is then asked for a new plan.
    AoiPlan Until(uint64_t slot) const
    {
        return {probability, period, phase, first, slot, leastGain, isShared, isGranted};
    }

    /// Wait until the node has made a sample this many slots newer than the last that it knows to
    /// be delivered. With samples made at will, that is an age threshold. Needs
    /// AOI_NEEDS_SAMPLE_AGE.
    AoiPlan WhenGaining(uint64_t slots) const
    {
        return {probability, period, phase, first, last, slots, isShared, isGranted};
    }

    /// Whether both plans have the same period, phase, first slot and last slot.
    bool HasSameSlots(const AoiPlan& other) const
    {
        return period == other.period && phase == other.phase && first == other.first &&
               last == other.last;
    }
};
} // namespace ns3

#endif // AOI_PLAN_H
