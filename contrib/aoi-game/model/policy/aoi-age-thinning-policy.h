// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_AGE_THINNING_POLICY_H
#define AOI_AGE_THINNING_POLICY_H

#include "ns3/aoi-policy.h"

namespace ns3
{
/// @ingroup aoi-policies
/// Stationary age-based thinning (Chen, Gatsis, Hassani and Saeedi Bidokhti, arXiv 1912.01473):
/// only nodes of age eN or more contend, each with one over a running estimate of their number.
class AoiAgeThinningPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;

  protected:
    void OnJoin(uint64_t slot) override;
    void OnChange() override;
    void OnLeave() override;
    void OnOwnOutcome(uint64_t slot, bool delivered) override;
    void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) override;
    AoiPlan Plan(uint64_t slot) override;
    double DescribeProbability(const AoiPlan& plan) const override;

  private:
    /// The estimate of the contenders.
    struct Estimate : AoiListener
    {
        Estimate();
        void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) override;

        double contenders;
        double nodes{1};
        double rate{1}; ///< a node's samples per slot
    };

    void ShareEstimate();

    uint64_t m_lastDelivery{0};
    /// The node's own estimate, used from its join until it equals the shared one.
    Estimate m_own;
    Estimate* m_shared{nullptr};
    bool m_usesShared{false};
};
} // namespace ns3

#endif // AOI_AGE_THINNING_POLICY_H
