// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MATH_H
#define AOI_MATH_H

#include <boost/config.hpp>
#include <cstdint>
#include <cstring>

namespace ns3
{
/// C++20's std::bit_cast.
template <typename To, typename From>
inline To
AoiBitCast(From from)
{
    static_assert(sizeof(To) == sizeof(From));
    To to;
    std::memcpy(&to, &from, sizeof to);
    return to;
}

/// Holds sums of squared times: exactly on 64-bit machines, in floating point elsewhere.
#ifdef BOOST_HAS_INT128
using AoiWideSum = boost::int128_type;
#else
using AoiWideSum = long double;
#endif

// The C library picks its exp and log by CPU, and their last bits differ. These use only
// +, -, * and /, so that a seed gives the same bits everywhere. They are good to 3 ulp.
double AoiExp(double x);
/// The natural logarithm of a finite x >= 0.
double AoiLog(double x);
/// ln(1 + x), accurate near 0.
double AoiLog1p(double x);
/// A power of a base above 0. The error grows with abs(exponent * ln(base)).
double AoiPow(double base, double exponent);

/// Jain's index of `count` values: 1 if all are equal, and 1 / `count` if one has everything.
inline double
AoiJainIndex(double sum, double sumOfSquares, double count)
{
    return count > 0 && sumOfSquares == 0 ? 1 : sum * sum / (count * sumOfSquares);
}

/// The instructions that make random draws. All give the same bits.
enum AoiVectorUnit
{
    AOI_VECTOR_BEST,
    AOI_VECTOR_PORTABLE,
    AOI_VECTOR_AVX2,
    AOI_VECTOR_AVX512
};

/// Ask the processor to bring these bytes into its cache.
inline void
AoiPrefetch(const void* start, unsigned bytes)
{
    for (unsigned offset = 0; offset < bytes + 48; offset += 64)
    {
        __builtin_prefetch(static_cast<const char*>(start) + offset);
    }
    asm volatile(""); // or GCC drops the call of a function that does nothing else
}

/// The position of the lowest set bit of a word other than 0.
inline unsigned
AoiLowestBit(uint64_t word)
{
    return __builtin_ctzll(word);
}

/// The position of the highest set bit of a word other than 0.
inline unsigned
AoiHighestBit(uint64_t word)
{
    return 63 - __builtin_clzll(word);
}
} // namespace ns3

#endif // AOI_MATH_H
