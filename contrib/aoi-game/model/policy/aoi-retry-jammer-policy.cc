// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-retry-jammer-policy.h"

#include "aoi-ticket-rule.h"

#include "ns3/aoi-math.h"
#include "ns3/aoi-policy-names.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiRetryJammerPolicy);
AOI_NAME_POLICY(AoiRetryJammerPolicy, "ns3::AoiRetryJammerPolicy").NeedsNoClock();

TypeId
AoiRetryJammerPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiRetryJammerPolicy")
            .SetParent<AoiTicketsPolicy>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiRetryJammerPolicy>()
            .AddAttribute("Period",
                          "It jams one slot in this many for each newcomer; 1 jams them all.",
                          UintegerValue(AoiTicketRule::DOOR_PERIOD),
                          MakeUintegerAccessor(&AoiRetryJammerPolicy::m_period),
                          MakeUintegerChecker<uint64_t>(1, 1024))
            .AddAttribute(
                "Patience",
                "How long it waits for a retry, as a multiple of a newcomer's likely window.",
                DoubleValue(1.5),
                MakeDoubleAccessor(&AoiRetryJammerPolicy::m_patience),
                MakeDoubleChecker<double>(0, 1e6));
    return tid;
}

void
AoiRetryJammerPolicy::OnJoin(uint64_t slot)
{
    AoiTicketsPolicy::OnJoin(slot);
    m_firstSlot = slot;
    m_expected.assign(m_period, {});
    m_watchedUntil.assign(m_period, 0);
}

void
AoiRetryJammerPolicy::OnReply(uint64_t slot, const AoiReply& reply)
{
    AoiTicketsPolicy::OnReply(slot, reply);
    m_answeredSlot = slot;
}

void
AoiRetryJammerPolicy::OnOwnOutcome(uint64_t slot, bool delivered)
{
    AoiTicketsPolicy::OnOwnOutcome(slot, delivered);
    if (slot == m_answeredSlot)
    {
        return;
    }
    // The window after n failures is n^2 / 16 slots, so they take about n^3 / 96.
    const double window = AoiPow(96 * static_cast<double>(slot + 1 - m_firstSlot), 2.0 / 3) / 16;
    const uint64_t last =
        slot + static_cast<uint64_t>(m_patience * (window + 2 * AoiTicketRule::DOOR_PERIOD));
    std::multiset<uint64_t>& here = m_expected[slot % m_expected.size()];
    if (!here.empty())
    {
        here.erase(here.begin());
    }
    const size_t next = (slot + 1) % m_expected.size();
    m_expected[next].insert(last);
    m_watchedUntil[next] = last;
}

AoiPlan
AoiRetryJammerPolicy::Plan(uint64_t slot)
{
    const size_t phase = slot % m_expected.size();
    m_expected[phase].erase(m_expected[phase].begin(), m_expected[phase].lower_bound(slot));
    const AoiPlan own = AoiTicketsPolicy::Plan(slot);
    // Without turns it sends at once, where an honest node backs off.
    const bool isOwnSlot = own.last == AOI_NEVER || own.first <= slot;
    return isOwnSlot || !m_expected[phase].empty() || slot <= m_watchedUntil[phase]
               ? AoiPlan::Once(slot)
               : AoiPlan::Silent().Until(slot);
}
} // namespace ns3
