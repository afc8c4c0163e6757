// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TURN_TAKER_POLICY_H
#define AOI_TURN_TAKER_POLICY_H

#include "ns3/aoi-policy.h"

namespace ns3
{

class AoiTurnCycle;

/**
 * @ingroup aoi-policies
 * Nodes take turns in a cycle of N + 2 slots, knowing neither N nor each other: only each slot's
 * outcome.
 *
 * Newcomers are told apart by tree splitting (Capetanakis), and keep the order that this gives
 * them, as in distributed queueing. doc/beyond-the-paper.md has the rule.
 */
class AoiTurnTakerPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;

  protected:
    void OnJoin(uint64_t slot) override;
    void OnLeave() override;
    void OnOwnOutcome(uint64_t slot, bool delivered) override;
    void OnBackOff(uint64_t slot) override;
    AoiPlan Plan(uint64_t slot) override;
    double DescribeProbability(const AoiPlan& plan) const override;
    virtual AoiTurnCycle& ShareCycle();

  private:
    friend class AoiTurnCycle; // the rule is the same for all, so one object follows it

    enum class Standing : uint8_t
    {
        LISTENING, ///< it waits to hear the end of a cycle
        COUNTING,  ///< it counts the turns of a whole cycle
        PLACELESS, ///< it sends in turns that have no owner
        PLACED,
        RESTING ///< it is silent until the cycle ends
    };

    AoiTurnCycle* m_cycle{nullptr};
    uint64_t m_firstSlot{0}; ///< the first slot since its last join; 0 while away
    uint64_t m_calledSlot{0};
    Standing m_standing{Standing::LISTENING};
};

} // namespace ns3

#endif // AOI_TURN_TAKER_POLICY_H
