// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_STRATEGY_H
#define AOI_STRATEGY_H

#include "ns3/aoi-policy.h"

namespace ns3
{
class AoiNodeEngine;
class AoiStation;

/// @ingroup aoi-engine
/// What a node has been told of the network. It is filled in only as far as its needs go.
struct AoiKnowledge
{
    uint32_t needs{AOI_NEEDS_NOTHING};
    uint32_t nodeCount{0};
    uint32_t rank{0};
    uint32_t node{0}; ///< its place in the engine
    bool granted{false};
    AoiVectorUnit vectorUnit{AOI_VECTOR_BEST};
    // A node's own settings are no secret from it.
    double weight{1};
    double reliability{1}; ///< the share of slots in which its link is on
    std::optional<double> arrivalRate{};
    const AoiPenalty* penalty{nullptr};
    double persistence{1};
    AoiNodeEngine* engine{nullptr};
    uint32_t number{0}; ///< its number in the network, by which feedback names a winner
    double ackLoss{0};
    double unspoilt{1}; ///< the share of exchanges that the medium itself lets pass
    double burstSlots{0};
};

/// @ingroup aoi-engine
/// A policy as the engine sees it, or none. It logs each call, and passes it to the policy's hook.
class AoiStrategy
{
  public:
    AoiStrategy() = default;

    /// @param policy must outlive its stay in the engine
    /// @param nodeId names the node in log messages
    AoiStrategy(AoiPolicy& policy, uint32_t nodeId);

    const AoiPolicy* GetPolicy() const
    {
        return m_policy;
    }

    /// What a policy has been told; null before it joins.
    static const AoiKnowledge* FindKnowledge(const AoiPolicy& policy)
    {
        return policy.m_knowledge;
    }

    /// The policy is now this station's, or with null nobody's.
    void SetStation(AoiStation* station) const;

    /// Drop the policy's pointers into the engine, which is about to be destroyed.
    void ForgetEngine() const;

    /// Whether the hooks must be called at the simulated time of their slots.
    bool NeedsClock() const;

    /// Take the settings that now hold, and return the needs under them. The knowledge is kept up
    /// to date for as long as the engine lasts.
    uint32_t AskForNeeds(const AoiKnowledge& knowledge) const;
    void TellOfJoin(uint64_t slot, uint64_t randomKey) const;
    void TellOfChange() const;
    void TellOfLeave() const;
    void TellOfFrame(const AoiFrame& frame) const;
    void TellOfOwnOutcome(uint64_t slot, bool delivered) const;
    void TellOfBackOff(uint64_t slot) const;
    void TellOfReply(uint64_t slot, const AoiReply& reply) const;
    double AskForSignal(uint64_t slot) const;
    void TellOfSlot(uint64_t slot, AoiSlotOutcome outcome) const;
    double AskForBid(uint64_t age) const;
    std::optional<double> AskForBidFactor() const;

    /// Get a valid plan from this slot on. While a change waits for AskForNeeds, the plan's last
    /// slot is 0, and it is to be ignored.
    AoiPlan AskForPlan(uint64_t slot) const;

    /// Bring the policy's Probability trace up to date with its listener.
    void ShowProbability() const;

  private:
    /// The plan, cut short or replaced where ExtraProbability has the node send anyway.
    AoiPlan AddExtraAttempt(AoiPlan plan, uint64_t slot) const;

    AoiPolicy* m_policy{nullptr};
};

} // namespace ns3

#endif // AOI_STRATEGY_H
