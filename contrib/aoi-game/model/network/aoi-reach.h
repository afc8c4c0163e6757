// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_REACH_H
#define AOI_REACH_H

#include <algorithm>
#include <cstdint>
#include <vector>

namespace ns3
{
/**
 * @ingroup aoi-engine
 * Which nodes a scheduler finds out of reach. The bid of such a node grows for ever, and would take
 * every slot. So it gets no more than an equal share until it is heard again.
 */
class AoiReach
{
  public:
    /// A node has had a slot to itself.
    /// @param node its number
    /// @param isHeard whether the receiver decoded it
    /// @param slot that slot
    /// @param bidders how many nodes bid
    void NoteGrant(uint32_t node, bool isHeard, uint64_t slot, uint32_t bidders)
    {
        constexpr uint32_t MOST_MISSES = 8;
        if (node >= m_nodes.size() && isHeard)
        {
            return;
        }
        m_nodes.resize(std::max<size_t>(m_nodes.size(), node + 1));
        const uint32_t misses = isHeard ? 0 : std::min(m_nodes[node].misses + 1, MOST_MISSES);
        m_nodes[node] = {misses, misses == MOST_MISSES ? slot + bidders : 0};
    }

    /// The first slot that the node may be granted.
    uint64_t GetNextChance(uint32_t node) const
    {
        return node < m_nodes.size() ? m_nodes[node].nextChance : 0;
    }

  private:
    struct Record
    {
        uint32_t misses{0}; ///< in a row
        uint64_t nextChance{0};
    };

    std::vector<Record> m_nodes;
};
} // namespace ns3

#endif // AOI_REACH_H
