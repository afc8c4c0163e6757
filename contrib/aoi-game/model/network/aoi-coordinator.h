// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COORDINATOR_H
#define AOI_COORDINATOR_H

#include "ns3/aoi-auction.h"
#include "ns3/aoi-node-set.h"

#include <utility>

namespace ns3
{

/// @ingroup aoi-engine
/// Works out what only a central party knows: N, the nodes' ranks, and whom the scheduler serves.
/// Nodes go by their numbers in the network.
class AoiCoordinator
{
  public:
    /// @param makeBid gives the bid of a node that takes part in the auction
    explicit AoiCoordinator(std::function<AoiAuction::Bid(uint32_t node)> makeBid = {});
    AoiCoordinator(const AoiCoordinator&) = delete;
    AoiCoordinator& operator=(const AoiCoordinator&) = delete;

    /// Note what a node has become. Returns whether that changes N.
    /// @param contends whether it is present, and not the sink
    /// @param isAuctioned whether its bids come from makeBid, and need not be asked for in each
    /// slot
    bool Enrol(uint32_t node, bool contends, uint32_t needs, bool isAuctioned);

    uint32_t GetNodeCount() const
    {
        return m_contenders.GetSize();
    }

    const AoiNodeSet& GetBidders() const
    {
        return m_bidders;
    }

    bool IsAnyRanked() const
    {
        return !m_ranked.IsEmpty();
    }

    /// Call a function with each contender and its rank.
    template <typename Tell>
    void Rank(Tell tell) const
    {
        uint32_t rank = 0;
        m_contenders.ForEach([&](uint32_t node) { tell(node, rank++); });
    }

    /// Note that makeBid may now give something else for a node.
    void NoteBid(uint32_t node)
    {
        m_auction.Invalidate(node);
    }

    /// Grant a slot to the highest bidder within reach, and of equal ones the lowest node.
    /// @param ask gives the bid, if any, of a node that is not in the auction
    template <typename Ask>
    std::optional<uint32_t> Grant(uint64_t slot, Ask ask)
    {
        m_slot = slot;
        std::optional<std::pair<uint32_t, double>> best = m_auction.FindWinner(slot);
        m_asked.ForEach([&](uint32_t node) {
            const std::optional<double> bid = ask(node);
            if (bid && GetNextChance(node) <= slot &&
                (!best || *bid > best->second || (*bid == best->second && node < best->first)))
            {
                best = {node, *bid};
            }
        });
        return m_granted = best ? std::optional(best->first) : std::nullopt;
    }

    /// The node that was last granted a slot.
    std::optional<uint32_t> GetGranted() const
    {
        return m_granted;
    }

    /// That node has had the slot to itself. The bid of a node out of reach grows for ever, and
    /// would take every slot. So after some misses it gets no more than an equal share, until it is
    /// decoded again.
    void NoteUseOfGrant(uint64_t slot, bool isDecoded);

  private:
    struct Reach
    {
        uint32_t misses{0}; ///< in a row
        uint64_t nextChance{0};
    };

    /// The first slot that the node may be granted.
    uint64_t GetNextChance(uint32_t node) const
    {
        return node < m_reach.size() ? m_reach[node].nextChance : 0;
    }

    AoiNodeSet m_contenders;
    AoiNodeSet m_ranked;
    AoiNodeSet m_bidders;
    AoiNodeSet m_asked; ///< the bidders that are not in the auction
    AoiAuction m_auction;
    std::vector<Reach> m_reach;
    uint64_t m_slot{0}; ///< the one that is being granted
    std::optional<uint32_t> m_granted;
};

} // namespace ns3

#endif // AOI_COORDINATOR_H
