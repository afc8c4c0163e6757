// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ALOHA_POLICY_H
#define AOI_ALOHA_POLICY_H

#include "ns3/aoi-policy.h"

namespace ns3
{
/// @ingroup aoi-policies
/// Slotted ALOHA: a fixed probability, by default 1/N.
class AoiAlohaPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;
    /// The closed form that this policy follows, with its parameters.
    AoiClosedForm DescribeForm() const;

  protected:
    AoiPlan Plan(uint64_t slot) override;

  private:
    double m_p{0};
};
} // namespace ns3

#endif // AOI_ALOHA_POLICY_H
