// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-tdma-policy.h"

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiTdmaPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiTdmaPolicy);
AOI_NAME_POLICY(AoiTdmaPolicy, "tdma")
    .NeedsNoClock()
    .Follows(AoiClosedForm::TDMA)
    .SettlesWithin(200)
    .ListedAt(50);

TypeId
AoiTdmaPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiTdmaPolicy")
                            .SetParent<AoiPolicy>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiTdmaPolicy>();
    return tid;
}

uint32_t
AoiTdmaPolicy::GetNeeds() const
{
    return AOI_NEEDS_SCHEDULE;
}

AoiPlan
AoiTdmaPolicy::Plan(uint64_t /* slot */)
{
    return InOwnTurns(AoiPlan::WithProbability(1));
}
} // namespace ns3
