// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SCHEDULE_WEIGHTS_H
#define AOI_SCHEDULE_WEIGHTS_H

#include "ns3/aoi-math.h"

#include <boost/align/aligned_allocator.hpp>
#include <vector>

namespace ns3
{

/**
 * @ingroup aoi-engine
 * ALOHA-QT's weights, one for each schedule "slot mod 2^k = j", which has the number 2^k + j.
 *
 * No float is added across lanes, so every vector unit gives the same bits.
 */
class AoiScheduleWeights
{
  public:
    /// @param key of the random bits
    void Reset(unsigned depth, uint64_t key, AoiVectorUnit unit);
    /**
     * Multiply each weight that covers the slot by exp(rate x a uniform draw), or clear it. Then
     * share out among all what was lost.
     * @param rate at most 0.5 in size
     */
    void Learn(uint64_t slot, float rate, bool clears);

    /// Whether a followed schedule covers the slot. The nearly full schedules are followed, or else
    /// the heaviest one.
    bool Covers(uint64_t slot) const;
    /// The share of all slots that the followed schedules cover.
    double GetShare() const;
    /// The sum of the followed schedules' shares of the slots, so that overlaps count twice. Unlike
    /// GetShare, it costs nothing.
    double GetLoad() const;

  private:
    static constexpr uint32_t GROUP = 32;

    /// Scale or clear the weights that cover the slot. Returns the weight that was lost.
    double ScaleCovering(uint64_t slot, float rate, bool clears);
    /// Draw each schedule's random lot, by which lost weight is shared out. Returns the sum of the
    /// lots.
    uint32_t DrawLots();
    /// Add to each weight in proportion to its lot, cap it at 1, and note which are nearly full.
    void ShareOut(float perLot);
    uint32_t FindHeaviest() const;
    bool IsFollowed(size_t schedule) const;
    void Step(uint64_t slot, float rate, bool clears);
    void StepAvx2(uint64_t slot, float rate, bool clears);
    void StepAvx512(uint64_t slot, float rate, bool clears);

    std::vector<float, boost::alignment::aligned_allocator<float, 64>>
        m_weights;             ///< place 0 is unused
    uint32_t m_used{0};        ///< slots of a window, in the nearly full schedules
    mutable double m_share{0}; ///< of the followed schedules; negative once they have changed
    uint32_t m_heaviest{1};    ///< known only while none is nearly full
    unsigned m_depth{0};
    double m_total{0};
    uint64_t m_key{0};
    uint64_t m_draws{0};
    AoiVectorUnit m_unit{AOI_VECTOR_PORTABLE};
};

} // namespace ns3

#endif // AOI_SCHEDULE_WEIGHTS_H
