// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_THRESHOLD_ALOHA_POLICY_H
#define AOI_THRESHOLD_ALOHA_POLICY_H

#include "ns3/aoi-policy.h"

namespace ns3
{
/**
 * @ingroup aoi-policies
 * Threshold ALOHA (Yavascan and Uysal, arXiv 2007.09197): silent until its age reaches a
 * threshold, then ALOHA.
 *
 * The published optimum, Load 4.69, has a second steady state in which most nodes contend and few
 * get through. The default load has none.
 */
class AoiThresholdAlohaPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;

  protected:
    void OnJoin(uint64_t slot) override;
    void OnOwnOutcome(uint64_t slot, bool delivered) override;
    AoiPlan Plan(uint64_t slot) override;

  private:
    double GetThreshold() const;
    double GetChance();
    /// How far a mini-slot helps: 0 without one, and 1 at the published persistence.
    double GetProbingHelp() const;

    double m_threshold{0};
    double m_thresholdPerNode{0};
    double m_load{0};
    double m_p{0};
    bool m_randomStart{true};
    uint64_t m_restStart{0};
    /// The share of the threshold for which the node rests; below 1 only after a random start.
    double m_restShare{1};
    double m_logNodes{0};
    uint32_t m_nodesAtLog{0};
};
} // namespace ns3

#endif // AOI_THRESHOLD_ALOHA_POLICY_H
