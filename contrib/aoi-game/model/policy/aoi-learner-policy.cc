// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-learner-policy.h"

#include "ns3/abort.h"
#include "ns3/aoi-automatic.h"
#include "ns3/aoi-compat.h"
#include "ns3/aoi-warning.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiLearnerPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiLearnerPolicy);
AOI_NAME_POLICY(AoiLearnerPolicy, "learner")
    .NeedsNoClock()
    .Follows(&AoiLearnerPolicy::DescribeForm)
    .TakesProbabilityAs("InitialP")
    .SettlesWithin(4000, 200)
    .IgnoresCrowds()
    .ListedAt(10);

TypeId
AoiLearnerPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiLearnerPolicy")
            .SetParent<AoiPolicy>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiLearnerPolicy>()
            .AddAttribute("PMin",
                          "The least probability. Rho1 has a default only below 0.5.",
                          DoubleValue(0.05),
                          Live(MakeDoubleAccessor(&AoiLearnerPolicy::m_pMin)),
                          MakeDoubleChecker<double>(1e-100, 1 - 1e-12))
            .AddAttribute("Rho1",
                          "The weight of cost; -1 for the paper's choice, -ln(2 PMin) / Cost.",
                          DoubleValue(AOI_AUTOMATIC),
                          Live(MakeDoubleAccessor(&AoiLearnerPolicy::m_rho1)),
                          MakeAoiAutomaticChecker(1e-100, 1e100))
            .AddAttribute("Rho2",
                          "Age is weighted by exp(-Rho2). -1 picks the smallest value for which "
                          "the paper proves a unique equilibrium.",
                          DoubleValue(AOI_AUTOMATIC),
                          Live(MakeDoubleAccessor(&AoiLearnerPolicy::m_rho2)),
                          MakeAoiAutomaticChecker(0, 1e100))
            .AddAttribute("InitialP",
                          "The probability at each join; -1 to draw it uniformly.",
                          DoubleValue(AOI_AUTOMATIC),
                          MakeDoubleAccessor(&AoiLearnerPolicy::m_initialP),
                          MakeAoiAutomaticChecker(0, 1))
            .AddAttribute("LearningRate",
                          "In the node's frame t: 1/t, t^-RatePower, RateConstant, or 1/t "
                          "restarted every RestartFrames.",
                          EnumValue(INVERSE),
                          Live(MakeAoiEnumAccessor(&AoiLearnerPolicy::m_learningRate)),
                          MakeEnumChecker(INVERSE,
                                          "inverse",
                                          POWER,
                                          "power",
                                          CONSTANT,
                                          "constant",
                                          RESTART,
                                          "restart"))
            .AddAttribute("RatePower",
                          "The exponent of the power rate. Convergence is proved above 0.5.",
                          DoubleValue(0.6),
                          Live(MakeDoubleAccessor(&AoiLearnerPolicy::m_ratePower)),
                          MakeDoubleChecker<double>(0, 10))
            .AddAttribute("RateConstant",
                          "The constant rate.",
                          DoubleValue(0.05),
                          Live(MakeDoubleAccessor(&AoiLearnerPolicy::m_rateConstant)),
                          MakeDoubleChecker<double>(1e-100, 1))
            .AddAttribute("RestartFrames",
                          "The restart rate begins again at 1 after this many frames.",
                          UintegerValue(100),
                          Live(MakeUintegerAccessor(&AoiLearnerPolicy::m_restartFrames)),
                          MakeUintegerChecker<uint64_t>(1));
    return tid;
}

AoiClosedForm
AoiLearnerPolicy::DescribeForm() const
{
    return {AoiClosedForm::LEARNER, GetPlayer()};
}

uint32_t
AoiLearnerPolicy::GetNeeds() const
{
    return AOI_NEEDS_OWN_FRAMES;
}

AoiPlayer
AoiLearnerPolicy::GetPlayer() const
{
    NS_ABORT_MSG_IF(m_pMin >= 0.5 && !AoiIfGiven(m_rho1),
                    "AoiLearnerPolicy: PMin must be below 0.5 unless Rho1 is given");
    return AoiPlayer::Make(m_pMin, GetCost(), AoiIfGiven(m_rho1), AoiIfGiven(m_rho2));
}

void
AoiLearnerPolicy::OnJoin(uint64_t /* slot */)
{
    if (GetArrivalRate())
    {
        AoiWarn(AOI_LEARNER_WAITS);
    }
    m_frames = 0;
    m_p = AoiIfGiven(m_initialP).value_or(DrawUniform());
    m_rule.emplace(GetPlayer());
}

void
AoiLearnerPolicy::OnChange()
{
    m_rule.emplace(GetPlayer());
    // The paper lets only the first frame's p lie below the floor.
    if (m_frames > 0)
    {
        m_p = std::max(m_p, m_pMin);
    }
}

void
AoiLearnerPolicy::OnFrameEnd(const AoiFrame& frame)
{
    if (frame.whole)
    {
        ++m_frames;
        const double attemptRate =
            static_cast<double>(frame.attempts) / static_cast<double>(frame.slots);
        m_p = m_rule->Apply(m_p, GetLearningRate(), attemptRate, frame.frameAge);
    }
}

double
AoiLearnerPolicy::GetLearningRate() const
{
    switch (m_learningRate)
    {
    case POWER:
        return AoiPow(static_cast<double>(m_frames), -m_ratePower);
    case CONSTANT:
        return m_rateConstant;
    case RESTART:
        return 1 / static_cast<double>((m_frames - 1) % m_restartFrames + 1);
    case INVERSE:
        break;
    }
    return 1 / static_cast<double>(m_frames);
}

AoiPlan
AoiLearnerPolicy::Plan(uint64_t /* slot */)
{
    return AoiPlan::WithProbability(m_p);
}
} // namespace ns3
