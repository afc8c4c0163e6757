// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RANDOM_H
#define AOI_RANDOM_H

// Counter-based random bits: a draw is a function of a key and a position, so looking ahead
// consumes nothing. The function is SplitMix64's (Steele, Lea and Flood).

#include "ns3/aoi-math.h"

#include <cstdint>

namespace ns3
{
constexpr uint64_t AOI_RANDOM_STEP = 0x9E3779B97F4A7C15;

/// Scramble a word, or each word of a vector, in place.
template <typename Words>
[[gnu::always_inline]] inline void
AoiScramble(Words& x)
{
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
    x ^= x >> 31;
}

inline uint64_t
AoiRandomBits(uint64_t key, uint64_t position)
{
    uint64_t bits = key + position * AOI_RANDOM_STEP;
    AoiScramble(bits);
    return bits;
}

/// Uniform in (0, 1), both ends excluded.
inline double
AoiRandomUniform(uint64_t key, uint64_t position)
{
    // The bits become a number from 1 to 2, since few vector units can convert such an integer.
    return AoiBitCast<double>(AoiRandomBits(key, position) >> 12 | uint64_t{0x3FF} << 52) -
           (1 - 0x1p-53);
}
} // namespace ns3

#endif // AOI_RANDOM_H
