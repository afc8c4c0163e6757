// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-tickets-policy.h"

#include "aoi-ticket-rule.h"

#include <algorithm>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiTicketsPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiTicketsPolicy);
AOI_NAME_POLICY(AoiTicketsPolicy, "tickets")
    .RunsUnder("ns3::AoiTicketRule")
    .NeedsNoClock()
    .SettlesWithin(400)
    .ListedAt(170);

TypeId
AoiTicketsPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiTicketsPolicy")
                            .SetParent<AoiPolicy>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiTicketsPolicy>();
    return tid;
}

uint32_t
AoiTicketsPolicy::GetNeeds() const
{
    return AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_REPLY;
}

void
AoiTicketsPolicy::OnJoin(uint64_t slot)
{
    m_turns.clear();
    m_failures = 0;
    m_hasUsedLastTurn = false;
    m_retry = slot;
}

void
AoiTicketsPolicy::OnReply(uint64_t slot, const AoiReply& reply)
{
    m_replySlot = slot;
    m_hasUsedLastTurn = false;
    m_failures = 0;
    m_turns.clear();
    for (const uint16_t gap : reply)
    {
        slot += gap;
        if (gap != AoiTicketRule::CONTINUED)
        {
            m_spacing = slot - (m_turns.empty() ? m_replySlot : m_turns.back());
            m_turns.push_back(slot);
        }
    }
}

void
AoiTicketsPolicy::OnOwnOutcome(uint64_t slot, bool /* delivered */)
{
    constexpr uint64_t DOORS = AoiTicketRule::DOOR_PERIOD;
    if (slot == m_replySlot || (!m_turns.empty() && slot < m_turns.back()))
    {
        return;
    }
    ++m_failures;
    m_hasUsedLastTurn = m_hasUsedLastTurn || (!m_turns.empty() && slot == m_turns.back());
    if (m_turns.empty())
    {
        // Any slot of the window will do. A cheat that could foresee the phase would need to jam
        // only that.
        const uint64_t window =
            m_failures < DOORS ? 0
                               : (m_failures * m_failures + DOORS * DOORS - 1) / (DOORS * DOORS);
        m_retry = slot + 1 + DrawBelow(DOORS * window + 1);
    }
    else
    {
        const uint64_t doors = m_spacing + m_failures;
        const uint64_t window = uint64_t{1} << std::min<uint64_t>(m_failures, 40);
        m_retry = slot + 1 +
                  (m_hasUsedLastTurn ? DOORS * DrawBelow(std::min(window, doors))
                                     : DrawBelow(std::min(window, DOORS * doors)));
    }
}

AoiPlan
AoiTicketsPolicy::Plan(uint64_t slot)
{
    if (const auto turn = std::lower_bound(m_turns.begin(), m_turns.end(), slot);
        turn != m_turns.end())
    {
        return AoiPlan::Once(*turn);
    }
    const AoiPlan retry = AoiPlan::WithProbability(1).From(m_retry);
    return m_hasUsedLastTurn ? retry.Every(AoiTicketRule::DOOR_PERIOD, 0) : retry;
}
} // namespace ns3
