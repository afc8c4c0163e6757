// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MAX_WEIGHT_POLICY_H
#define AOI_MAX_WEIGHT_POLICY_H

#include "ns3/aoi-policy.h"

namespace ns3
{
/// @ingroup aoi-policies
/// A central scheduler serves the node whose delivery gains the most weighted age, by the rule of
/// Kadota and Modiano.
class AoiMaxWeightPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;
    /// The closed form that this policy follows, with its parameters.
    AoiClosedForm DescribeForm() const;

  protected:
    double Bid(uint64_t age) const override;
    std::optional<double> BidPerSlotGained() const override;
    AoiPlan Plan(uint64_t slot) override;

  private:
    double GetFactor() const;

    double m_weight{0};
};
} // namespace ns3

#endif // AOI_MAX_WEIGHT_POLICY_H
