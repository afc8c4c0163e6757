// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ALOHA_QT_POLICY_H
#define AOI_ALOHA_QT_POLICY_H

#include "aoi-schedule-weights.h"

#include "ns3/aoi-policy.h"

namespace ns3
{
/**
 * @ingroup aoi-policies
 * ALOHA-QT (de Alfaro, Zhang and Garcia-Luna-Aceves): learns a weight for each schedule
 * "slot mod 2^k = j", and follows the heaviest and any that are nearly full.
 *
 * Schedules that cover a slot gain if it was idle or the node's own delivery, and lose otherwise.
 * Lost weight is shared out again among all of them.
 */
class AoiAlohaQtPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;

  protected:
    void OnJoin(uint64_t slot) override;
    void OnOwnOutcome(uint64_t slot, bool delivered) override;
    void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) override;
    AoiPlan Plan(uint64_t slot) override;
    double DescribeProbability(const AoiPlan& plan) const override;

    /// The rate r by which the weights that cover the slot are multiplied by exp(r x a uniform
    /// draw).
    virtual double GetRate(AoiSlotOutcome outcome, bool delivered) const;
    /// Whether it would, now and then, give up a slot that it sends in.
    virtual bool MayRelinquish() const;

    uint32_t GetDepth() const
    {
        return m_depth;
    }

    const AoiScheduleWeights& GetWeights() const
    {
        return m_weights;
    }

  private:
    uint32_t m_depth{0};
    AoiScheduleWeights m_weights;
    uint64_t m_lastAttempt{0};
    bool m_wasDelivered{false};
};
} // namespace ns3

#endif // AOI_ALOHA_QT_POLICY_H
