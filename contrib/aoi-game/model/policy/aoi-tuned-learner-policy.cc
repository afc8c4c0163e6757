// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-tuned-learner-policy.h"

#include "ns3/aoi-automatic.h"
#include "ns3/aoi-tuning.h"
#include "ns3/double.h"

#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiTunedLearnerPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiTunedLearnerPolicy);
AOI_NAME_POLICY(AoiTunedLearnerPolicy, "tuned-learner")
    .NeedsNoClock()
    .Follows(AoiClosedForm::TUNED)
    .TakesProbabilityAs("InitialP")
    .SettlesWithin(4000, 400)
    .ListedAt(30);

TypeId
AoiTunedLearnerPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiTunedLearnerPolicy")
                            .SetParent<AoiPolicy>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiTunedLearnerPolicy>()
                            .AddAttribute("InitialP",
                                          "The probability at each join; -1 to draw it uniformly.",
                                          DoubleValue(AOI_AUTOMATIC),
                                          MakeDoubleAccessor(&AoiTunedLearnerPolicy::m_initialP),
                                          MakeAoiAutomaticChecker(0, 1));
    return tid;
}

uint32_t
AoiTunedLearnerPolicy::GetNeeds() const
{
    return AOI_NEEDS_NODE_COUNT | AOI_NEEDS_OWN_FRAMES;
}

void
AoiTunedLearnerPolicy::OnJoin(uint64_t /* slot */)
{
    m_frames = 0;
    m_p = AoiIfGiven(m_initialP).value_or(DrawUniform());
}

void
AoiTunedLearnerPolicy::OnFrameEnd(const AoiFrame& frame)
{
    if (!frame.whole)
    {
        return;
    }
    if (std::exchange(m_tunedFor, GetNodeCount()) != GetNodeCount())
    {
        m_rule.emplace(AoiFindTunedPlayer(m_tunedFor));
    }
    m_p = m_rule->Apply(m_p,
                        1 / static_cast<double>(++m_frames),
                        static_cast<double>(frame.attempts) / static_cast<double>(frame.slots),
                        frame.frameAge);
}

AoiPlan
AoiTunedLearnerPolicy::Plan(uint64_t /* slot */)
{
    return AoiPlan::WithProbability(m_p);
}
} // namespace ns3
