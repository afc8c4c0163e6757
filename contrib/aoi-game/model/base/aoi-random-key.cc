// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-random-key.h"

#include "ns3/aoi-random.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"

namespace ns3
{

uint64_t
AoiTakeStream()
{
    return RngSeedManager::GetNextStreamIndex();
}

uint64_t
AoiFixStream(int64_t stream)
{
    // RandomVariableStream keeps the upper half of the streams for those fixed by hand.
    return (uint64_t{1} << 63) + stream;
}

uint64_t
AoiDrawKey(uint64_t stream)
{
    return AoiDrawKey(RngSeedManager::GetSeed(), stream, RngSeedManager::GetRun());
}

uint64_t
AoiDrawKey(uint32_t seed, uint64_t stream, uint64_t run)
{
    RngStream numbers(seed, stream, run);
    uint64_t key = 0;
    for (int draw = 0; draw < 3; ++draw)
    { // of 32 bits each
        key = AoiRandomBits(key, static_cast<uint64_t>(numbers.RandU01() * 0x1p53));
    }
    return key;
}

} // namespace ns3
