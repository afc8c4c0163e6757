// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-aloha-policy.h"

#include "ns3/aoi-automatic.h"
#include "ns3/double.h"

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiAlohaPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiAlohaPolicy);
AOI_NAME_POLICY(AoiAlohaPolicy, "aloha")
    .NeedsNoClock()
    .Follows(&AoiAlohaPolicy::DescribeForm)
    .AlsoCalled("slotted-aloha")
    .TakesProbabilityAs("P")
    .ListedAt(40);

TypeId
AoiAlohaPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiAlohaPolicy")
                            .SetParent<AoiPolicy>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiAlohaPolicy>()
                            .AddAttribute("P",
                                          "The chance of sending in each slot; -1 for 1/N.",
                                          DoubleValue(AOI_AUTOMATIC),
                                          Live(MakeDoubleAccessor(&AoiAlohaPolicy::m_p)),
                                          MakeAoiAutomaticChecker(0, 1));
    return tid;
}

AoiClosedForm
AoiAlohaPolicy::DescribeForm() const
{
    return AoiIfGiven(m_p) ? AoiClosedForm{AoiClosedForm::FIXED_P, {}, m_p}
                           : AoiClosedForm{AoiClosedForm::ONE_OVER_N};
}

uint32_t
AoiAlohaPolicy::GetNeeds() const
{
    return AoiIfGiven(m_p) ? AOI_NEEDS_NOTHING : AOI_NEEDS_NODE_COUNT;
}

AoiPlan
AoiAlohaPolicy::Plan(uint64_t /* slot */)
{
    return AoiPlan::WithProbability(AoiIfGiven(m_p) ? m_p : 1.0 / GetNodeCount());
}
} // namespace ns3
