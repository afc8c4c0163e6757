// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_BEST_RESPONDER_POLICY_H
#define AOI_BEST_RESPONDER_POLICY_H

#include "ns3/aoi-policy.h"

namespace ns3
{
/// @ingroup aoi-policies
/// The learner of AoiRealGame. From its own frames it estimates the chance that a transmission gets
/// through, and sends with the probability that then gives it the least mean age plus cost.
class AoiBestResponderPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;
    /// The closed form that this policy follows, with its parameters.
    AoiClosedForm DescribeForm() const;

  protected:
    void OnJoin(uint64_t slot) override;
    void OnFrameEnd(const AoiFrame& frame) override;
    AoiPlan Plan(uint64_t slot) override;

  private:
    double m_memory{0};
    double m_attempts{0};
    double m_successChance{1};
};
} // namespace ns3

#endif // AOI_BEST_RESPONDER_POLICY_H
