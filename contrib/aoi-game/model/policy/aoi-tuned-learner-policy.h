// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TUNED_LEARNER_POLICY_H
#define AOI_TUNED_LEARNER_POLICY_H

#include "ns3/aoi-player.h"
#include "ns3/aoi-policy.h"

namespace ns3
{
/// @ingroup aoi-policies
/// The paper's learner at its best: the same rule at the rate 1/t, with the parameters whose
/// equilibrium has the lowest real age for the N present. As it knows N, it starts at that
/// equilibrium, and it pools frames that are too short for N.
class AoiTunedLearnerPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;

  protected:
    void OnJoin(uint64_t slot) override;
    void OnFrameEnd(const AoiFrame& frame) override;
    AoiPlan Plan(uint64_t slot) override;

  private:
    /// Take the parameters for the N present.
    void Tune();

    double m_initialP{0};
    uint32_t m_tunedFor{0};
    std::optional<AoiUpdateRule> m_rule;
    double m_leastSlots{0}; ///< between updates
    AoiFrame m_pooled{};    ///< the frames since the last update
    double m_updates{0};
    double m_p{0};
};
} // namespace ns3

#endif // AOI_TUNED_LEARNER_POLICY_H
