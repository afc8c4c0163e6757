// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-best-responder-policy.h"

#include "ns3/aoi-policy-names.h"
#include "ns3/aoi-real-game.h"
#include "ns3/aoi-warning.h"
#include "ns3/double.h"
#include "ns3/log.h"

#include <algorithm>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiBestResponderPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiBestResponderPolicy);
AOI_NAME_POLICY(AoiBestResponderPolicy, "best-responder")
    .NeedsNoClock()
    .Follows(&AoiBestResponderPolicy::DescribeForm)
    .SettlesWithin(4000, 200)
    .IgnoresCrowds()
    .ListedAt(140);

TypeId
AoiBestResponderPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiBestResponderPolicy")
            .SetParent<AoiPolicy>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiBestResponderPolicy>()
            .AddAttribute("Memory",
                          "The most attempts that its estimate averages. Fewer follow joins and "
                          "leaves sooner, with more noise.",
                          DoubleValue(4000),
                          Live(MakeDoubleAccessor(&AoiBestResponderPolicy::m_memory)),
                          MakeDoubleChecker<double>(1));
    return tid;
}

AoiClosedForm
AoiBestResponderPolicy::DescribeForm() const
{
    return {AoiClosedForm::BEST_RESPONDER, {}, GetCost()};
}

uint32_t
AoiBestResponderPolicy::GetNeeds() const
{
    return AOI_NEEDS_OWN_FRAMES;
}

void
AoiBestResponderPolicy::OnJoin(uint64_t /* slot */)
{
    if (GetArrivalRate())
    {
        AoiWarn("best-responder assumes samples made at will: with arrivals its probability is no "
                "best reply");
    }
    m_attempts = 0;
    m_successChance = 1;
}

void
AoiBestResponderPolicy::OnFrameEnd(const AoiFrame& frame)
{
    // Counted in attempts, so that neither the frame's length nor N biases it. At first it is
    // short, as the others are still moving.
    const auto attempts = static_cast<double>(frame.attempts);
    m_attempts += attempts;
    const double memory = std::max(attempts + 1, std::min(m_memory, 20 + m_attempts / 8));
    m_successChance +=
        (static_cast<double>(frame.deliveries) - m_successChance * attempts) / memory;
}

AoiPlan
AoiBestResponderPolicy::Plan(uint64_t /* slot */)
{
    return AoiPlan::WithProbability(AoiBestReply(GetCost(), m_successChance));
}
} // namespace ns3
