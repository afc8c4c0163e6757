// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LINK_JUDGE_H
#define AOI_LINK_JUDGE_H

#include "aoi-cell-grid.h"
#include "aoi-space.h"

#include <array>

namespace ns3
{
/**
 * @ingroup aoi-engine
 * Decides whether a sender gets through to a receiver of its own, without drawing any fade.
 *
 * Under Rayleigh fading the chance is exp(-t/g) over the product of 1 + t g'/g for the other
 * senders, where t is the threshold and g and g' are mean SNRs. Given a uniform number, bounds on
 * that product nearly always settle the matter, and then the full product would not have changed
 * it.
 */
class AoiLinkJudge
{
  public:
    /// @param space must outlive this object
    explicit AoiLinkJudge(const AoiSpace& space);

    /// A sender that has a receiver of its own.
    struct Case
    {
        uint32_t node;
        double uniform;  ///< drawn uniformly from 0 to 1
        bool* isDecoded; ///< gets the verdict
    };

    /// @param senders all senders of the slot
    void Decide(const std::vector<uint32_t>& senders, const std::vector<Case>& cases);

  private:
    static constexpr size_t BATCH = 8;
    static constexpr size_t BATCHES = 12;
    // Where a table of all pairs fits in the cache, reading a row beats all but the first batches.
    static constexpr size_t MOST_TABLED_NODES = 2048;
    static constexpr size_t BATCHES_BEFORE_TABLE = 8;
    static constexpr double ROUNDING = 1e-3;

    /// Some of the strongest interferers at a node's receiver.
    struct Batch
    {
        std::array<double, BATCH> ratios{}; ///< t g'/g
        std::array<uint32_t, BATCH> nodes{};
        double restBound{1}; ///< on the product over all weaker ones, as if each had sent
    };

    struct Link
    {
        double scale{0}; ///< t/g
        double noiseChance{0};
    };

    /// A case that the bounds have yet to settle.
    struct Doubt
    {
        uint32_t node;
        double limit; ///< it is decoded if the whole product stays below this
        double product;
        bool* isDecoded;
    };

    void RankInterferers(uint32_t node);
    /// The product over the slot's senders, to within ROUNDING.
    double EstimateProduct(uint32_t node);
    /// The product over the slot's senders, in ever wider squares until it is sure to lie on one
    /// side of the limit.
    bool IsProductBelow(uint32_t node, double limit);

    const AoiSpace& m_space;
    AoiCellGrid m_grid;
    std::vector<Link> m_links;
    std::vector<std::vector<Batch>> m_batches; ///< by rank, and then by node
    std::vector<std::vector<float>>
        m_factors;               ///< 1 + t g'/g, by node and interferer; filled as needed
    std::vector<double> m_sends; ///< by node: 1 if it sends, and else 0
    const std::vector<uint32_t>* m_senders{nullptr};
    std::vector<Doubt> m_doubts;
    bool m_areSendersFiled{false};
    uint32_t m_closeCalls{0}; ///< in this slot, which the batches have not settled
};
} // namespace ns3

#endif // AOI_LINK_JUDGE_H
