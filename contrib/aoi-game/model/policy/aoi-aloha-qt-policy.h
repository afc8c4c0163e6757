// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ALOHA_QT_POLICY_H
#define AOI_ALOHA_QT_POLICY_H

#include "ns3/aoi-policy.h"

#include <array>
#include <vector>

namespace ns3
{
/**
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

  private:
    using Lots = std::array<uint16_t, 4>;

    bool IsFollowed(size_t schedule) const;
    /// Among all schedules, in random parts.
    void ShareOut(double weight);
    /// Also caps the weights at 1.
    void ChooseSchedules();

    uint32_t m_depth{0};
    std::vector<double> m_weights; ///< schedule (k, j) is at 2^k + j; place 0 is unused
    std::vector<Lots> m_lots;      ///< each schedule's part in the latest sharing
    size_t m_heaviest{0};
    double m_totalWeight{0};
    double m_share{0}; ///< of the slots, over the followed schedules; overlaps count twice
    uint64_t m_lastAttempt{0};
};
} // namespace ns3

#endif // AOI_ALOHA_QT_POLICY_H
