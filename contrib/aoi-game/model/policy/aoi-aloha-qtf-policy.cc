// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-aloha-qtf-policy.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("AoiAlohaQtfPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiAlohaQtfPolicy);
AOI_NAME_POLICY(AoiAlohaQtfPolicy, "aloha-qtf")
    .NeedsNoClock()
    .SettlesWithin(1000)
    .TakesPerNode(200)
    .ListedAt(105);

namespace
{
constexpr int64_t IDLE = -1;
constexpr int64_t COLLISION = -2;
} // namespace

TypeId
AoiAlohaQtfPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiAlohaQtfPolicy")
                            .SetParent<AoiAlohaQtPolicy>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiAlohaQtfPolicy>();
    return tid;
}

uint32_t
AoiAlohaQtfPolicy::GetNeeds() const
{
    return AoiAlohaQtPolicy::GetNeeds() | AOI_NEEDS_WINNER;
}

void
AoiAlohaQtfPolicy::OnJoin(uint64_t slot)
{
    AoiAlohaQtPolicy::OnJoin(slot);
    m_heard.assign(size_t{1} << GetDepth(), IDLE);
    m_wins.clear();
    m_participants = 0;
}

void
AoiAlohaQtfPolicy::Count(int64_t heard, int change)
{
    const bool counts =
        heard == COLLISION || (heard != IDLE && (m_wins[heard] += change) == (change > 0 ? 1 : 0));
    m_participants += counts ? change : 0;
    if (counts && change < 0)
    {
        m_wins.erase(heard);
    }
}

void
AoiAlohaQtfPolicy::OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome)
{
    m_greed = GetWeights().GetShare() * static_cast<double>(std::max<int64_t>(m_participants, 1));
    const std::optional<uint32_t> winner = GetWinner();
    const int64_t heard = winner ? *winner : outcome == AoiSlotOutcome::IDLE ? IDLE : COLLISION;
    if (const int64_t forgotten = std::exchange(m_heard[slot & (m_heard.size() - 1)], heard);
        forgotten != heard)
    {
        Count(heard, 1);
        Count(forgotten, -1);
    }
    AoiAlohaQtPolicy::OnSlotEnd(slot, outcome);
}

double
AoiAlohaQtfPolicy::GetRate(AoiSlotOutcome outcome, bool delivered) const
{
    if (outcome == AoiSlotOutcome::IDLE || delivered)
    {
        return (delivered ? 0.2 : 0.5) * std::max(0.0, 1 - m_greed * m_greed);
    }
    return -0.5 * std::sqrt(std::min(1.0, m_greed));
}

bool
AoiAlohaQtfPolicy::MayRelinquish() const
{
    return m_greed > 1;
}

} // namespace ns3
