// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-transmission.h"

#include "ns3/aoi-sample-header.h"

#include <algorithm>

namespace ns3
{
bool
AoiTransmission::IsPartOfAWhole() const
{
    constexpr uint16_t IPV4 = 0x0800;
    constexpr uint16_t IPV6 = 0x86DD;
    constexpr uint8_t TCP = 6;
    constexpr uint8_t IPV6_FRAGMENT = 44;
    constexpr uint8_t MORE_FRAGMENTS = 0x20;
    std::array<uint8_t, 10> header{};
    packet->CopyData(header.data(), header.size());
    return (protocol == IPV4 && ((header[6] & MORE_FRAGMENTS) != 0 || header[9] == TCP)) ||
           (protocol == IPV6 && (header[6] == IPV6_FRAGMENT || header[6] == TCP));
}

std::optional<int64_t>
AoiTransmission::FindSample(uint32_t source) const
{
    // The mark and the source are eight bytes, which no header has by chance.
    std::array<uint8_t, 160> start{};
    const uint32_t size = packet->CopyData(start.data(), start.size());
    for (uint32_t offset = 0; offset + AoiSample::SIZE <= size; ++offset)
    {
        AoiSample::Bytes bytes;
        std::copy_n(&start[offset], bytes.size(), bytes.begin());
        if (const std::optional<AoiSample> sample = AoiSample::FromBytes(bytes);
            sample && sample->source == source)
        {
            return sample->generatedNs;
        }
    }
    return std::nullopt;
}
} // namespace ns3
