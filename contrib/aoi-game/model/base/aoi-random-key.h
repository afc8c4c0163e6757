// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RANDOM_KEY_H
#define AOI_RANDOM_KEY_H

// Keys for counter-based random bits come from ns-3's random streams.

#include <cstdint>

namespace ns3
{

/// Take the next of the streams that ns-3 hands out by itself.
uint64_t AoiTakeStream();

/// The stream that a number given to AssignStreams stands for.
uint64_t AoiFixStream(int64_t stream);

/// Draw a key from a stream, under ns-3's current seed and run number.
uint64_t AoiDrawKey(uint64_t stream);
/// The same, under another seed and run than ns-3's present ones.
uint64_t AoiDrawKey(uint32_t seed, uint64_t stream, uint64_t run);

} // namespace ns3

#endif // AOI_RANDOM_KEY_H
