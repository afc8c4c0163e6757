// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COIN_KERNEL_H
#define AOI_COIN_KERNEL_H

#include "ns3/aoi-math.h"

#include <array>
#include <cstddef>
#include <cstdint>

namespace ns3
{

/// The unit that runs when this one is asked for: itself if the CPU has it, else the next best.
AoiVectorUnit AoiResolveVectorUnit(AoiVectorUnit wanted);

constexpr unsigned AOI_BLOCK_WORDS = 16;
constexpr unsigned AOI_BLOCK_SLOTS = 64 * AOI_BLOCK_WORDS;

/// @ingroup aoi-engine
/// A bit for each slot of a block.
struct alignas(64) AoiSlotMask
{
    std::array<uint64_t, AOI_BLOCK_WORDS> words{};

    bool Test(unsigned slot) const
    {
        return ((words[slot / 64] >> (slot % 64)) & 1) != 0;
    }
};

/// @ingroup aoi-engine
/// One node's coin and what it showed in a block.
struct AoiCoin
{
    uint64_t key{0};
    uint64_t bias{0}; ///< p in binary, its last digit repeating, so that all ones is exactly 1
    uint32_t heads{0};
};

/// @ingroup aoi-engine
struct AoiBlockPlanes
{
    AoiSlotMask once;  ///< at least one node sends
    AoiSlotMask twice; ///< at least two nodes send
};

/**
 * Toss each coin for the first `slots` slots of a block, filling its mask and its heads.
 *
 * A slot reads random bits until the first 1. If that is the k-th, which has chance 2^-k, the
 * node sends when p's k-th binary digit is 1. The chance is exactly p, and about a dozen random
 * words settle 64 slots. The planes are not returned, as GCC 12 can misalign the space for them.
 */
void AoiTossCoins(AoiVectorUnit unit,
                  uint64_t block,
                  unsigned slots,
                  AoiCoin* coins,
                  AoiSlotMask* masks,
                  size_t count,
                  AoiBlockPlanes& planes);
} // namespace ns3

#endif // AOI_COIN_KERNEL_H
