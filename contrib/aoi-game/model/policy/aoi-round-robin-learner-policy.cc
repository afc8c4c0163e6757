// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-round-robin-learner-policy.h"

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiRoundRobinLearnerPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiRoundRobinLearnerPolicy);
AOI_NAME_POLICY(AoiRoundRobinLearnerPolicy, "round-robin-learner")
    .NeedsNoClock()
    .Follows(&AoiRoundRobinLearnerPolicy::DescribeForm)
    .TakesProbabilityAs("InitialP")
    .SettlesWithin(4000, 200)
    .ListedAt(20);

TypeId
AoiRoundRobinLearnerPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiRoundRobinLearnerPolicy")
                            .SetParent<AoiLearnerPolicy>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiRoundRobinLearnerPolicy>();
    return tid;
}

AoiClosedForm
AoiRoundRobinLearnerPolicy::DescribeForm() const
{
    return {AoiClosedForm::ROUND_ROBIN, GetPlayer()};
}

uint32_t
AoiRoundRobinLearnerPolicy::GetNeeds() const
{
    return AoiLearnerPolicy::GetNeeds() | AOI_NEEDS_SCHEDULE;
}

AoiPlan
AoiRoundRobinLearnerPolicy::Plan(uint64_t slot)
{
    return InOwnTurns(AoiLearnerPolicy::Plan(slot));
}
} // namespace ns3
