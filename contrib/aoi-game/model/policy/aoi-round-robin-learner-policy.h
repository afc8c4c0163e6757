// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ROUND_ROBIN_LEARNER_POLICY_H
#define AOI_ROUND_ROBIN_LEARNER_POLICY_H

#include "aoi-learner-policy.h"

namespace ns3
{
/// @ingroup aoi-policies
/// The paper's baseline: the learner, confined to every N-th slot.
class AoiRoundRobinLearnerPolicy : public AoiLearnerPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;
    /// The closed form that this policy follows, with its parameters.
    AoiClosedForm DescribeForm() const;

  protected:
    AoiPlan Plan(uint64_t slot) override;
};
} // namespace ns3

#endif // AOI_ROUND_ROBIN_LEARNER_POLICY_H
