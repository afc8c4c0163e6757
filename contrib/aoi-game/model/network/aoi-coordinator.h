// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COORDINATOR_H
#define AOI_COORDINATOR_H

#include "ns3/aoi-auction.h"
#include "ns3/aoi-node-set.h"

#include <functional>
#include <optional>
#include <queue>
#include <utility>

namespace ns3
{

/// @ingroup aoi-engine
/// Works out what only a central party knows: N, the nodes' ranks, and whom the scheduler serves.
/// Nodes go by their numbers in the network.
class AoiCoordinator
{
  public:
    /// Note what a node has become. Returns whether that changes N.
    /// @param contends whether it is present, and not the sink
    /// @param isAuctioned whether its bids are AoiAuction::Bids, and need not be asked for in each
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

    /// Note that the bid of a node in the auction may have changed.
    void NoteBid(uint32_t node)
    {
        m_auction.Invalidate(node);
    }

    /// Grant a slot to the highest bidder within reach, and of equal ones the lowest node.
    /// @param ask gives the AoiOffer of a node that is not in the auction
    /// @param makeBid gives that of a node that is
    template <typename Ask, typename MakeBid>
    uint32_t Grant(uint64_t slot, Ask ask, MakeBid makeBid)
    {
        const AoiAuction::Bid& best = m_auction.FindBest(slot, [&](uint32_t node) {
            const uint64_t chance = GetNextChance(node);
            return chance > slot ? AoiAuction::Bid{AOI_NOBODY, 0, 1, -1, chance} : makeBid(node);
        });
        m_granted = best.node;
        double highest = best.GetValue(slot);
        for (; !m_asleep.empty() && m_asleep.top().first <= slot; m_asleep.pop())
        {
            Wake(m_asleep.top().second);
        }
        size_t stillAwake = 0;
        for (const uint32_t node : m_awake)
        {
            const auto [bid, nextSlot] =
                m_asked.Contains(node) ? ask(node) : AoiOffer{std::nullopt, AOI_NEVER};
            if (!bid && nextSlot > slot + 1)
            {
                Sleep(node, nextSlot);
                continue;
            }
            m_awake[stillAwake++] = node;
            if (bid && GetNextChance(node) <= slot &&
                (m_granted == AOI_NOBODY || *bid > highest ||
                 (*bid == highest && node < m_granted)))
            {
                m_granted = node;
                highest = *bid;
            }
        }
        m_awake.resize(stillAwake);
        return m_granted;
    }

    /// The node that was last granted a slot, or AOI_NOBODY.
    uint32_t GetGranted() const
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

    using Alarm = std::pair<uint64_t, uint32_t>; ///< a slot and a node

    void Wake(uint32_t node);
    void Sleep(uint32_t node, uint64_t until);

    /// The first slot that the node may be granted.
    uint64_t GetNextChance(uint32_t node) const
    {
        return node < m_reach.size() ? m_reach[node].nextChance : 0;
    }

    AoiNodeSet m_contenders;
    AoiNodeSet m_ranked;
    AoiNodeSet m_bidders;
    AoiNodeSet m_asked; ///< the bidders that are not in the auction
    // Of those, one with nothing to send sleeps, and is not asked.
    std::vector<uint32_t> m_awake;
    AoiNodeSet m_isAwake;
    std::priority_queue<Alarm, std::vector<Alarm>, std::greater<>> m_asleep;
    AoiAuction m_auction;
    std::vector<Reach> m_reach;
    uint32_t m_granted{AOI_NOBODY};
};

} // namespace ns3

#endif // AOI_COORDINATOR_H
