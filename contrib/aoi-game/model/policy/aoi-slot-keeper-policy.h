// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SLOT_KEEPER_POLICY_H
#define AOI_SLOT_KEEPER_POLICY_H

#include "aoi-own-outcome-learner.h"

#include <optional>

namespace ns3
{
/**
 * @ingroup aoi-policies
 * Learns a period 2^k and a phase from its own outcomes alone.
 *
 * It searches at random until a slot works, then keeps that phase until it misses several times in
 * a row. Searches, and rare probes of other slots, sample the chance of an idle slot. The node
 * steers that chance to a target that is higher for a short period, so the greedy yield first.
 */
class AoiSlotKeeperPolicy : public AoiOwnOutcomeLearner
{
  public:
    static TypeId GetTypeId();

  protected:
    void OnJoin(uint64_t slot) override;
    void OnChange() override;
    void OnOwnOutcome(uint64_t slot, bool delivered) override;
    AoiPlan Plan(uint64_t slot) override;
    double DescribeProbability(const AoiPlan& plan) const override;

  private:
    void SetLevel(double level);
    uint64_t ChooseNextAttempt(uint64_t slot);
    /// The first slot in which the node can afford this many more attempts.
    uint64_t GetAffordableSlot(uint64_t attempts) const;

    double m_idlePerLevel{0};
    double m_probeChance{0};
    double m_earlyProbes{0};
    double m_searchWindow{0};
    uint32_t m_missLimit{0};

    double m_level{0}; ///< log2 of the period that it would like
    unsigned m_k{0};
    std::optional<uint64_t> m_keptSlot; ///< any slot of the phase that it keeps
    uint32_t m_misses{0};
    uint64_t m_attempts{0};
    uint64_t m_firstSlot{0};
    uint64_t m_nextAttempt{0};
    double m_budget{0}; ///< the budget under which m_nextAttempt was chosen
};
} // namespace ns3

#endif // AOI_SLOT_KEEPER_POLICY_H
