// SPDX-License-Identifier: GPL-2.0-only

// Plain loops, which the compiler turns into each unit's vectors.

#include "aoi-schedule-weights.h"

#include "ns3/aoi-coin-kernel.h"
#include "ns3/aoi-math.h"
#include "ns3/aoi-random.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3
{
namespace
{
// The authors' constants.
constexpr float FIRST_WEIGHT = 0.25F;
constexpr double FIRST_NOISE = 0.1;
constexpr double DISCOUNT_PER_LEVEL = 1.2;
constexpr float NEARLY_FULL = 0.95F;

constexpr unsigned MOST_LEVELS = 32;

/// A multiple of every period.
constexpr int32_t WINDOW = 1 << 16;

// All nodes use these, so they stay in the cache.
using Numbers = std::vector<int32_t, boost::alignment::aligned_allocator<int32_t, 64>>;
Numbers g_lots;  ///< each schedule's part in a sharing
Numbers g_slots; ///< how many it covers in a window

/// The mixer is MurmurHash3's, keyed at both rounds.
[[gnu::always_inline]] inline uint32_t
Draw(uint64_t key, uint32_t position)
{
    uint32_t bits = position * 0x9E3779B9U + static_cast<uint32_t>(key);
    bits = (bits ^ (bits >> 16)) * 0x85EBCA6BU + static_cast<uint32_t>(key >> 32);
    bits = (bits ^ (bits >> 13)) * 0xC2B2AE35U;
    return bits ^ (bits >> 16);
}

/// For |x| <= 0.5, to the last bit or two of a float.
[[gnu::always_inline]] inline float
Exp(float x)
{
    const float x2 = x * x;
    const float high = (1.0F / 24 + x * (1.0F / 120)) + x2 * (1.0F / 720 + x * (1.0F / 5040));
    return 1 + (x + x2 * ((1.0F / 2 + x * (1.0F / 6)) + x2 * high));
}

/// Positive floats are in the order of their bits, which compilers compare without a branch.
[[gnu::always_inline]] inline int32_t
ToBits(float weight)
{
    return AoiBitCast<int32_t>(weight);
}

[[gnu::always_inline]] inline float
Cap(float weight)
{
    return AoiBitCast<float>(std::min(ToBits(weight), ToBits(1)));
}
} // namespace

void
AoiScheduleWeights::Reset(unsigned depth, uint64_t key, AoiVectorUnit unit)
{
    m_depth = depth;
    m_key = key;
    m_draws = 0;
    m_heaviest = 1;
    m_share = -1;
    m_unit = AoiResolveVectorUnit(unit);
    m_weights.assign(std::max<size_t>(size_t{2} << depth, GROUP), 0);
    g_lots.resize(std::max(g_lots.size(), m_weights.size()));
    while (g_slots.size() < g_lots.size())
    {
        g_slots.push_back(g_slots.empty() ? 0 : WINDOW >> AoiHighestBit(g_slots.size()));
    }
    double weight = FIRST_WEIGHT;
    for (unsigned level = 0; level <= depth; ++level, weight /= DISCOUNT_PER_LEVEL)
    {
        for (size_t schedule = size_t{1} << level; schedule < size_t{2} << level; ++schedule)
        {
            m_weights[schedule] =
                static_cast<float>(weight * (1 - FIRST_NOISE * AoiRandomUniform(key, m_draws++)));
        }
    }
    m_total = std::accumulate(m_weights.begin(), m_weights.end(), 0.0);
    Learn(0, 0, false);
}

[[gnu::always_inline]] inline double
AoiScheduleWeights::ScaleCovering(uint64_t slot, float rate, bool clears)
{
    const uint64_t key = AoiRandomBits(m_key, m_draws++);
    std::array<float, MOST_LEVELS> factors;
    for (uint32_t level = 0; level < (m_depth / 16 + 1) * 16; ++level) // in whole vectors
    {
        factors[level] =
            Exp(rate * 0x1p-24F * static_cast<float>(static_cast<int32_t>(Draw(key, level) >> 8)));
    }
    float lost = 0;
    for (size_t level = 0, period = 1; level <= m_depth; ++level, period *= 2)
    {
        float& weight = m_weights[period + (slot & (period - 1))];
        const float scaled = clears ? 0 : Cap(weight * factors[level]);
        m_share = (weight > NEARLY_FULL) == (scaled > NEARLY_FULL) ? m_share : -1;
        lost += std::exchange(weight, scaled) - scaled;
    }
    return lost;
}

[[gnu::always_inline]] inline uint32_t
AoiScheduleWeights::DrawLots()
{
    // A draw for each schedule would be most of a slot's cost, so one word gives two.
    const uint64_t key = AoiRandomBits(m_key, m_draws++);
    const auto half = static_cast<uint32_t>(m_weights.size() / GROUP * (GROUP / 2));
    int32_t* __restrict lots = g_lots.data();
    uint32_t sum = 0;
    for (size_t i = 0; i < half; ++i)
    {
        const uint32_t bits = Draw(key, i);
        lots[i] = static_cast<int32_t>(bits & 0x7FFF);
        lots[i + half] = static_cast<int32_t>(bits >> 17);
        sum += (bits & 0x7FFF) + (bits >> 17);
    }
    sum -= std::exchange(lots[0], 0);
    for (size_t unused = size_t{2} << m_depth; unused < m_weights.size(); ++unused)
    {
        sum -= std::exchange(lots[unused], 0);
    }
    return std::max(sum, 1U);
}

[[gnu::always_inline]] inline void
AoiScheduleWeights::ShareOut(float perLot)
{
    const int32_t* __restrict lots = g_lots.data();
    const int32_t* __restrict slots = g_slots.data();
    float* __restrict weights = m_weights.data();
    const size_t count = m_weights.size() / GROUP * GROUP;
    int32_t excess = 0; // in units of the last bit of 1, which makes the sum exact
    uint32_t used = 0;
    for (size_t i = 0; i < count; ++i)
    {
        const float raised = weights[i] + perLot * static_cast<float>(lots[i]);
        weights[i] = Cap(raised);
        excess += static_cast<int32_t>((raised - weights[i]) * 0x1p23F);
        used += slots[i] & -static_cast<int32_t>(ToBits(raised) > ToBits(NEARLY_FULL));
    }
    m_total -= excess * 0x1p-23;
    // Sharing only adds schedules.
    m_share = used == m_used ? m_share : -1;
    m_used = used;
}

[[gnu::always_inline]] inline uint32_t
AoiScheduleWeights::FindHeaviest() const
{
    const float* weights = m_weights.data();
    const auto count = static_cast<uint32_t>(m_weights.size() / GROUP * GROUP);
    int32_t most = 0;
    for (uint32_t i = 0; i < count; ++i)
    {
        most = std::max(most, ToBits(weights[i]));
    }
    uint32_t first = ToBits(weights[m_heaviest]) == most ? m_heaviest : 0;
    while (ToBits(weights[first]) != most)
    {
        ++first;
    }
    return first;
}

[[gnu::always_inline]] inline void
AoiScheduleWeights::Step(uint64_t slot, float rate, bool clears)
{
    const double lost = ScaleCovering(slot, rate, clears);
    const bool shares =
        lost > 0 && m_total - lost < FIRST_WEIGHT * static_cast<double>((size_t{2} << m_depth) - 1);
    m_total -= shares ? 0 : lost;
    ShareOut(shares ? static_cast<float>(lost) / static_cast<float>(DrawLots()) : 0);
    if (m_used == 0)
    {
        m_heaviest = FindHeaviest();
    }
}

bool
AoiScheduleWeights::Covers(uint64_t slot) const
{
    bool covers = false;
    for (size_t period = 1; period <= size_t{1} << m_depth; period *= 2)
    {
        covers |= IsFollowed(period + (slot & (period - 1)));
    }
    return covers;
}

bool
AoiScheduleWeights::IsFollowed(size_t schedule) const
{
    return m_used == 0 ? schedule == m_heaviest : m_weights[schedule] > NEARLY_FULL;
}

double
AoiScheduleWeights::GetLoad() const
{
    return static_cast<double>(m_used == 0 ? g_slots[m_heaviest] : m_used) / WINDOW;
}

double
AoiScheduleWeights::GetShare() const
{
    if (m_used == 0)
    {
        return GetLoad();
    }
    if (m_share >= 0)
    {
        return m_share;
    }
    // A schedule's slots are those of two with twice its period.
    int32_t* __restrict covered = g_lots.data();
    const float* __restrict weights = m_weights.data();
    covered[1] = weights[1] > NEARLY_FULL ? 1 : 0;
    const size_t longest = size_t{1} << m_depth;
    for (size_t period = 1; period < longest; period *= 2)
    {
        for (const size_t start : {2 * period, 3 * period})
        {
            for (size_t phase = 0; phase < period; ++phase)
            {
                covered[start + phase] = covered[period + phase] |
                                         static_cast<int32_t>(weights[start + phase] > NEARLY_FULL);
            }
        }
    }
    return m_share = std::accumulate(covered + longest, covered + 2 * longest, 0) /
                     static_cast<double>(longest);
}

#ifdef __x86_64__
[[gnu::target("avx2")]] void
AoiScheduleWeights::StepAvx2(uint64_t slot, float rate, bool clears)
{
    Step(slot, rate, clears);
}

[[gnu::target("avx512f,avx512dq")]] void
AoiScheduleWeights::StepAvx512(uint64_t slot, float rate, bool clears)
{
    Step(slot, rate, clears);
}
#endif

void
AoiScheduleWeights::Learn(uint64_t slot, float rate, bool clears)
{
#ifdef __x86_64__
    if (m_unit != AOI_VECTOR_PORTABLE)
    {
        return m_unit == AOI_VECTOR_AVX512 ? StepAvx512(slot, rate, clears)
                                           : StepAvx2(slot, rate, clears);
    }
#endif
    Step(slot, rate, clears);
}
} // namespace ns3
