// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_AUCTION_H
#define AOI_AUCTION_H

#include "aoi-node-set.h"

#include "ns3/aoi-plan.h"

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

namespace ns3
{

/// @ingroup aoi-engine
/// The answer of a bidder that is not in the auction.
struct AoiOffer
{
    std::optional<double> bid; ///< nothing if it has nothing to send
    uint64_t nextSlot;         ///< then the first in which it may have, unless the node changes
};

/**
 * @ingroup aoi-engine
 * Keeps bids in order as time passes, at a cost that grows at most with the logarithm of their
 * number. Ties go to the lower node.
 *
 * Bids that grow at one rate never overtake each other, so those that come in order stand in a
 * *line*. The others meet in a kinetic tournament: each match in a tree knows its winner, and the
 * first slot in which that could change.
 */
class AoiAuction
{
  public:
    /// A bid of factor x gain, where the gain is fixed or grows by one in each slot.
    struct Bid
    {
        double GetValue(uint64_t slot) const
        {
            return factor * static_cast<double>(gain + growth * static_cast<int64_t>(slot));
        }

        uint32_t node{AOI_NOBODY}; ///< AOI_NOBODY for no bid
        int32_t growth{0};         ///< 0 or 1
        double factor{1};
        int64_t gain{-1};           ///< in slot 0
        uint64_t expiry{AOI_NEVER}; ///< the slot for which it is to be asked again
    };

    /// The node's bid has changed, or may have.
    void Invalidate(uint32_t node);

    /// The highest bid for a slot. Ask for slots in rising order.
    /// @param ask gives a node's bid for that slot
    template <typename Ask>
    const Bid& FindBest(uint64_t slot, Ask ask)
    {
        if (m_matches[1].expiry <= slot)
        {
            InvalidateExpired(1, slot);
        }
        for (const uint32_t node : m_changed)
        {
            Enter(node, ask(node), slot);
        }
        m_changed.clear();
        while (!m_line.empty() && m_nodes[m_line.front().node].place != m_served)
        {
            m_line.pop_front();
            ++m_served;
        }
        return m_line.empty() || Beats(m_matches[1], m_line.front(), slot) ? m_matches[1]
                                                                           : m_line.front();
    }

  private:
    struct Bidder
    {
        uint64_t place{AOI_NEVER}; ///< in the line, counting those who have left it
        bool isChanged{false};
    };

    static bool Beats(const Bid& one, const Bid& other, uint64_t slot)
    {
        const double lead = one.GetValue(slot) - other.GetValue(slot);
        return lead > 0 || (lead == 0 && one.node < other.node);
    }

    void Enter(uint32_t node, const Bid& bid, uint64_t slot);

    /// Put a bid in the tournament, and play the matches above it again.
    void Play(uint32_t node, Bid best, uint64_t slot);

    /// Below a match, invalidate each bid that has expired, and one bid of each match that has.
    void InvalidateExpired(size_t match, uint64_t slot);

    std::vector<Bidder> m_nodes{1}; ///< the size is a power of two
    std::vector<uint32_t> m_changed;
    std::deque<Bid>
        m_line;           ///< the highest first; it keeps outdated bids until they are at its front
    uint64_t m_served{0}; ///< how many have left the line
    /// The winning bids, with the expiry of their matches: the root at 1, and the leaves in the
    /// second half.
    std::vector<Bid> m_matches{2};
};
} // namespace ns3

#endif // AOI_AUCTION_H
