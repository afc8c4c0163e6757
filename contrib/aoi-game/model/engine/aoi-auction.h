// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_AUCTION_H
#define AOI_AUCTION_H

#include "ns3/aoi-plan.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3
{

/**
 * @ingroup aoi-engine
 * Keeps bids in order as time passes, at a cost that grows with the logarithm of their number.
 *
 * It is a kinetic tournament: each match in a tree knows its winner, and the first slot in which
 * that could change. Ties go to the lower node.
 */
class AoiAuction
{
  public:
    /// A bid of factor x gain, where the gain is fixed or grows by one in each slot.
    struct Bid
    {
        double GetValue(uint64_t slot) const
        {
            return factor *
                   static_cast<double>(static_cast<int64_t>((grows ? slot : made) - delivered));
        }

        double factor{0};
        uint64_t made{0}; ///< the slot of the sample that waits; 0 for no bid
        uint64_t delivered{0};
        bool grows{false};
        uint64_t expiry{AOI_NEVER}; ///< the slot for which it is to be asked again
    };

    /// @param ask gives a node's bid for the coming slot
    explicit AoiAuction(std::function<Bid(uint32_t node)> ask)
        : m_ask(std::move(ask))
    {
    }

    /// The node's bid has changed, or may have.
    void Invalidate(uint32_t node);
    /// The highest bidder for a slot, and its bid. Ask for slots in rising order.
    std::optional<std::pair<uint32_t, double>> FindWinner(uint64_t slot);

  private:
    static constexpr uint32_t NOBODY = ~uint32_t{0};

    struct Match
    {
        uint64_t expiry{0};
        uint32_t winner{NOBODY};
    };

    /// A match with its winner's bid in one slot, and that bid's growth a slot.
    struct Standing
    {
        Match match;
        double value;
        double slope;
    };

    Standing GetStanding(size_t match, uint64_t slot) const;
    static Standing Play(const Standing& one, const Standing& other, uint64_t slot);
    /// Play a match again, and the matches below it, where their results have expired.
    void Replay(size_t match, uint64_t slot);

    std::function<Bid(uint32_t)> m_ask;
    std::vector<Bid> m_bids;      ///< by node; the size is a power of two
    std::vector<Match> m_matches; ///< the root at 1, and the leaves in the second half
    std::vector<uint32_t> m_changed;
};

} // namespace ns3

#endif // AOI_AUCTION_H
