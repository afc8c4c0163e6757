// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-coordinator.h"

#include "ns3/aoi-feedback.h"

#include <algorithm>

namespace ns3
{

bool
AoiCoordinator::Enrol(uint32_t node, bool contends, uint32_t needs, bool isAuctioned)
{
    const bool changesCount = contends != m_contenders.Contains(node);
    const bool bids = (needs & AOI_NEEDS_SCHEDULER) != 0;
    m_contenders.Assign(node, contends);
    m_ranked.Assign(node, (needs & AOI_NEEDS_SCHEDULE) != 0);
    m_bidders.Assign(node, bids);
    m_asked.Assign(node, bids && !isAuctioned);
    Wake(node);
    return changesCount;
}

void
AoiCoordinator::Wake(uint32_t node)
{
    if (m_asked.Contains(node) && !m_isAwake.Contains(node))
    {
        m_isAwake.Assign(node, true);
        m_awake.push_back(node);
    }
}

void
AoiCoordinator::Sleep(uint32_t node, uint64_t until)
{
    m_isAwake.Assign(node, false);
    if (until != AOI_NEVER)
    {
        m_asleep.emplace(until, node);
    }
}

void
AoiCoordinator::NoteUseOfGrant(uint64_t slot, bool isDecoded)
{
    constexpr uint32_t MOST_MISSES = 8;
    if (m_granted == AOI_NOBODY || (m_granted >= m_reach.size() && isDecoded))
    {
        return;
    }
    m_reach.resize(std::max<size_t>(m_reach.size(), m_granted + 1));
    Reach& reach = m_reach[m_granted];
    const uint32_t misses = isDecoded ? 0 : std::min(reach.misses + 1, MOST_MISSES);
    reach = {misses, misses == MOST_MISSES ? slot + m_bidders.GetSize() : 0};
}

} // namespace ns3
