// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ARRIVALS_H
#define AOI_ARRIVALS_H

#include "ns3/aoi-traffic.h"

#include <cstdint>
#include <utility>

namespace ns3
{

/// @ingroup aoi-engine
/// The slots in which samples arrive. It has no state, so any stretch can be read at a constant
/// cost, and reading changes nothing.
class AoiArrivals
{
  public:
    /// @param rate samples a slot, above 0 and at most 1
    AoiArrivals(AoiTraffic traffic, double rate, uint64_t key);

    /// The first arrival after a slot.
    uint64_t FindNext(uint64_t slot) const;
    /// The last arrival up to a slot, where there must be one.
    uint64_t FindLast(uint64_t slot) const;
    /// The arrivals after one slot and up to another. This takes time for each Bernoulli arrival.
    uint64_t Count(uint64_t after, uint64_t last) const;

  private:
    /// Within one block: the last arrival up to a slot and the first after it, or 0 for either.
    std::pair<uint64_t, uint64_t> SearchBlock(uint64_t block, uint64_t slot) const;
    /// The slots from one arrival of a block to the next, or for draw 0 from the block's start.
    uint64_t DrawSkip(uint64_t blockKey, uint64_t draw) const;
    uint64_t GetPeriodic(uint64_t number) const;
    /// The number of the first periodic arrival after a slot.
    uint64_t CountPeriodic(uint64_t slot) const;

    uint64_t m_key;
    double m_period{0};    ///< 0 unless periodic
    double m_phase{0};     ///< slots
    double m_skipScale{0}; ///< 1 / ln(1 - rate)
    unsigned m_blockBits{0};
};

} // namespace ns3

#endif // AOI_ARRIVALS_H
