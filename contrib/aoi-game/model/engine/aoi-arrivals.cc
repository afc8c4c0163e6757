// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-arrivals.h"

#include "aoi-random.h"

#include "ns3/aoi-math.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3
{

AoiArrivals::AoiArrivals(AoiTraffic traffic, double rate, uint64_t key)
    : m_key(key)
{
    if (traffic == AOI_TRAFFIC_PERIODIC)
    {
        // A rate typed as 0.3333333333 means every third slot.
        const double whole = std::round(1 / rate);
        m_period = std::abs(whole * rate - 1) < 1e-9 ? whole : 1 / rate;
        m_phase = std::floor(AoiRandomUniform(key, 0) * m_period);
        return;
    }
    m_skipScale = 1 / AoiLog1p(-rate);
    // A block holds an arrival or two, each a geometric skip from the one before.
    m_blockBits = AoiHighestBit(static_cast<uint64_t>(1.5 / rate));
}

inline uint64_t
AoiArrivals::DrawSkip(uint64_t blockKey, uint64_t draw) const
{
    return 1 + static_cast<int64_t>(AoiLog(AoiRandomUniform(blockKey, draw)) * m_skipScale);
}

std::pair<uint64_t, uint64_t>
AoiArrivals::SearchBlock(uint64_t block, uint64_t slot) const
{
    const uint64_t key = AoiRandomBits(m_key, block);
    const uint64_t end = (block + 1) << m_blockBits;
    uint64_t last = 0;
    for (uint64_t next = block << m_blockBits, draw = 0; next < end; last = next)
    {
        next += DrawSkip(key, draw++);
        if (next > std::min(slot, end))
        {
            return {last, next <= end ? next : 0};
        }
    }
    return {last, 0};
}

uint64_t
AoiArrivals::GetPeriodic(uint64_t number) const
{
    return 1 + static_cast<uint64_t>(m_phase + static_cast<double>(number) * m_period);
}

uint64_t
AoiArrivals::CountPeriodic(uint64_t slot) const
{
    auto number =
        static_cast<uint64_t>(std::max(0.0, (static_cast<double>(slot) - m_phase) / m_period - 1));
    while (GetPeriodic(number) <= slot)
    {
        ++number;
    }
    return number;
}

uint64_t
AoiArrivals::FindNext(uint64_t slot) const
{
    uint64_t next = m_period > 0 ? GetPeriodic(CountPeriodic(slot)) : 0;
    for (uint64_t block = slot >> m_blockBits; next == 0; ++block)
    {
        next = SearchBlock(block, slot).second;
    }
    return next;
}

uint64_t
AoiArrivals::Count(uint64_t after, uint64_t last) const
{
    if (last <= after || m_skipScale == 0)
    {
        return last <= after  ? 0
               : m_period > 0 ? CountPeriodic(last) - CountPeriodic(after)
                              : last - after;
    }

    struct Walk
    {
        uint64_t key;
        uint64_t slot;
        uint64_t end;
    };

    // Many blocks are walked side by side, so that no branch depends on a draw.
    std::array<Walk, 128> walks; // NOLINT(cppcoreguidelines-pro-type-member-init)
    uint64_t count = 0;
    for (uint64_t block = after >> m_blockBits; block << m_blockBits < last;)
    {
        size_t open = 0;
        for (; open < walks.size() && block << m_blockBits < last; ++block)
        {
            walks[open++] = {AoiRandomBits(m_key, block),
                             block << m_blockBits,
                             std::min((block + 1) << m_blockBits, last)};
        }
        for (uint64_t draw = 0; open > 0; ++draw)
        {
            for (size_t i = 0; i < open; ++i)
            {
                walks[i].slot += DrawSkip(walks[i].key, draw);
            }
            for (size_t i = 0, walked = std::exchange(open, 0); i < walked; ++i)
            {
                const Walk walk = walks[open] = walks[i];
                count += static_cast<uint64_t>(walk.slot > after) &
                         static_cast<uint64_t>(walk.slot <= walk.end);
                open += static_cast<size_t>(walk.slot < walk.end);
            }
        }
    }
    return count;
}

uint64_t
AoiArrivals::FindLast(uint64_t slot) const
{
    uint64_t last = m_period > 0 ? GetPeriodic(CountPeriodic(slot) - 1) : 0;
    for (uint64_t block = (slot - 1) >> m_blockBits; last == 0; --block)
    {
        last = SearchBlock(block, slot).first;
    }
    return last;
}

} // namespace ns3
