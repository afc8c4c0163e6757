// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-auction.h"

#include "ns3/aoi-math.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace ns3
{
void
AoiAuction::Invalidate(uint32_t node)
{
    if (const size_t former = m_nodes.size(); node >= former)
    {
        m_nodes.resize(size_t{2} << AoiHighestBit(node));
        m_matches.assign(2 * m_nodes.size(), {});
        for (uint32_t other = 0; other < former; ++other)
        {
            Invalidate(other);
        }
    }
    if (!std::exchange(m_nodes[node].isChanged, true))
    {
        m_changed.push_back(node);
    }
}

[[gnu::noinline]] void
AoiAuction::InvalidateExpired(size_t match, uint64_t slot)
{
    if (match >= m_nodes.size())
    {
        return Invalidate(match - m_nodes.size());
    }
    // If neither side has expired, either will do to have this match played.
    const bool isLeftDue = m_matches[2 * match].expiry <= slot;
    if (isLeftDue)
    {
        InvalidateExpired(2 * match, slot);
    }
    if (!isLeftDue || m_matches[2 * match + 1].expiry <= slot)
    {
        InvalidateExpired(2 * match + 1, slot);
    }
}

void
AoiAuction::Enter(uint32_t node, const Bid& bid, uint64_t slot)
{
    const bool joinsLine = bid.growth == 1 && m_line.size() < 2 * m_nodes.size() &&
                           (m_line.empty() || (bid.factor == m_line.back().factor &&
                                               std::tie(bid.gain, m_line.back().node) <
                                                   std::tie(m_line.back().gain, node)));
    m_nodes[node] = {joinsLine ? m_served + m_line.size() : AOI_NEVER, false};
    if (!joinsLine)
    {
        return Play(node, bid, slot);
    }
    m_line.push_back(bid);
    if (const Bid& leaf = m_matches[m_nodes.size() + node];
        leaf.node != AOI_NOBODY || leaf.expiry != AOI_NEVER || m_matches[1].expiry <= slot)
    {
        Play(node, {}, slot);
    }
}

[[gnu::noinline]] void
AoiAuction::Play(uint32_t node, Bid best, uint64_t slot)
{
    size_t match = m_nodes.size() + node;
    // The winner is carried up, so that no match waits for the one below to be stored.
    for (m_matches[match] = best; match > 1; m_matches[match /= 2] = best)
    {
        const Bid& rival = m_matches[match ^ 1];
        const bool loses = Beats(rival, best, slot);
        uint64_t expiry = std::min(best.expiry, rival.expiry);
        if (const double gaining = best.factor * best.growth - rival.factor * rival.growth;
            gaining != 0 && (gaining > 0) == loses)
        {
            const double slots = std::abs((best.GetValue(slot) - rival.GetValue(slot)) / gaining);
            expiry = std::min(expiry, slot + static_cast<uint64_t>(std::clamp(slots, 1.0, 0x1p60)));
        }
        best = loses ? rival : best;
        best.expiry = expiry;
    }
}
} // namespace ns3
