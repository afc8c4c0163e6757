// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-backoff-aloha-policy.h"

#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiBackoffAlohaPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiBackoffAlohaPolicy);
AOI_NAME_POLICY(AoiBackoffAlohaPolicy, "backoff-aloha").NeedsNoClock().ListedAt(90);

TypeId
AoiBackoffAlohaPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiBackoffAlohaPolicy")
            .SetParent<AoiPolicy>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiBackoffAlohaPolicy>()
            .AddAttribute("MinWindow",
                          "The window after a delivery, in slots.",
                          UintegerValue(2),
                          Live(MakeUintegerAccessor(&AoiBackoffAlohaPolicy::m_minWindow)),
                          MakeUintegerChecker<uint32_t>(1, 1 << 30))
            .AddAttribute("MaxWindow",
                          "The window stops doubling here.",
                          UintegerValue(1024),
                          Live(MakeUintegerAccessor(&AoiBackoffAlohaPolicy::m_maxWindow)),
                          MakeUintegerChecker<uint32_t>(1, 1 << 30));
    return tid;
}

uint32_t
AoiBackoffAlohaPolicy::GetNeeds() const
{
    return AOI_NEEDS_OWN_OUTCOME;
}

void
AoiBackoffAlohaPolicy::OnJoin(uint64_t slot)
{
    OnOwnOutcome(slot - 1, true);
}

void
AoiBackoffAlohaPolicy::OnOwnOutcome(uint64_t slot, bool delivered)
{
    m_window = std::min<uint64_t>(delivered ? m_minWindow : 2 * m_window, m_maxWindow);
    m_nextAttempt = slot + 1 + DrawBelow(m_window);
}

AoiPlan
AoiBackoffAlohaPolicy::Plan(uint64_t slot)
{
    if (m_nextAttempt < slot && IsQueueEmpty())
    {
        return AoiPlan::Silent();
    }
    // Each turn that came with nothing to send began a new backoff. After this many windows the
    // first has been forgotten, to within rounding, and k slots are left with a chance in
    // proportion to the window less k.
    constexpr uint64_t WINDOWS_REMEMBERED = 64;
    if (m_nextAttempt + WINDOWS_REMEMBERED * m_window < slot)
    {
        const uint64_t one = DrawBelow(m_window + 1);
        const uint64_t other = DrawBelow(m_window);
        m_nextAttempt = slot + std::min(one, other); // the lower of two unequal numbers
    }
    while (m_nextAttempt < slot)
    {
        m_nextAttempt += 1 + DrawBelow(m_window);
    }
    return AoiPlan::Once(m_nextAttempt);
}

double
AoiBackoffAlohaPolicy::DescribeProbability(const AoiPlan& /* plan */) const
{
    return 2 / static_cast<double>(m_window + 1);
}
} // namespace ns3
