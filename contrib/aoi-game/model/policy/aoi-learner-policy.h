// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LEARNER_POLICY_H
#define AOI_LEARNER_POLICY_H

#include "ns3/aoi-player.h"
#include "ns3/aoi-policy.h"

namespace ns3
{
constexpr const char* AOI_LEARNER_WAITS =
    "the paper's learner assumes samples made at will: with arrivals its cost no longer follows "
    "its p, and its equilibrium does not hold";

/// @ingroup aoi-policies
/// The learner of "Game of Ages": after each whole frame it moves p by its own cost and age.
class AoiLearnerPolicy : public AoiPolicy
{
  public:
    enum LearningRate
    {
        INVERSE,
        POWER,
        CONSTANT,
        RESTART
    };

    static TypeId GetTypeId();

    uint32_t GetNeeds() const override;
    /// The closed form that this policy follows, with its parameters.
    AoiClosedForm DescribeForm() const;
    /// The learner's parameters in the game, with the defaults of the paper's lemma filled in.
    AoiPlayer GetPlayer() const;

  protected:
    void OnJoin(uint64_t slot) override;
    void OnChange() override;
    void OnFrameEnd(const AoiFrame& frame) override;
    AoiPlan Plan(uint64_t slot) override;

  private:
    double GetLearningRate() const;

    double m_pMin{0};
    double m_rho1{0};
    double m_rho2{0};
    double m_initialP{0};
    LearningRate m_learningRate{INVERSE};
    double m_ratePower{0};
    double m_rateConstant{0};
    uint64_t m_restartFrames{0};

    std::optional<AoiUpdateRule> m_rule;
    uint64_t m_frames{0};
    double m_p{0};
};
} // namespace ns3

#endif // AOI_LEARNER_POLICY_H
