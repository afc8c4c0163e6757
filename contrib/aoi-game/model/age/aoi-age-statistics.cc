// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-age-statistics.h"

#include <algorithm>
#include <limits>

namespace ns3
{
namespace
{
constexpr double NS_PER_SECOND = 1e9;

template <typename Sum>
double
Ratio(Sum sum, AoiWideSum count)
{
    return count == 0 ? std::numeric_limits<double>::quiet_NaN()
                      : static_cast<double>(sum) / static_cast<double>(count);
}
} // namespace

AoiAgeStatistics::AoiAgeStatistics(uint32_t binsPerOctave)
    : m_histogram(binsPerOctave)
{
}

void
AoiAgeStatistics::AddRamp(int64_t from, int64_t to, int64_t threshold)
{
    m_twiceArea += static_cast<AoiWideSum>(to) * to - static_cast<AoiWideSum>(from) * from;
    m_time += to - from;
    m_timeAbove += std::max(to, threshold) - std::max(from, threshold);
    m_maxAge = std::max(m_maxAge, to);
    m_histogram.AddRamp(from, to);
}

void
AoiAgeStatistics::Merge(const AoiAgeStatistics& other)
{
    m_twiceMergedArea += other.m_twiceMergedArea + static_cast<double>(other.m_twiceArea);
    m_time += other.m_time;
    m_timeAbove += other.m_timeAbove;
    m_peakSum += other.m_peakSum;
    m_delaySum += other.m_delaySum;
    m_gapSum += other.m_gapSum;
    m_peaks += other.m_peaks;
    m_gaps += other.m_gaps;
    m_receptions += other.m_receptions;
    m_stale += other.m_stale;
    m_repeated += other.m_repeated;
    m_maxAge = std::max(m_maxAge, other.m_maxAge);
    m_longestTime = std::max(m_longestTime, other.m_longestTime);
    m_longestCensoredTime = std::max(m_longestCensoredTime, other.m_longestCensoredTime);
    m_twiceCensoredArea += other.m_twiceCensoredArea;
    m_histogram.Merge(other.m_histogram);
}

double
AoiAgeStatistics::GetMeasuredTime() const
{
    return static_cast<double>(m_time) / NS_PER_SECOND;
}

double
AoiAgeStatistics::GetMeanAge() const
{
    return Ratio(static_cast<double>(m_twiceArea) + m_twiceMergedArea, m_time) /
           (2 * NS_PER_SECOND);
}

double
AoiAgeStatistics::GetMeanPeakAge() const
{
    return Ratio(m_peakSum, m_peaks) / NS_PER_SECOND;
}

double
AoiAgeStatistics::GetMaxAge() const
{
    return Ratio(m_maxAge, m_time == 0 ? 0 : 1) / NS_PER_SECOND;
}

double
AoiAgeStatistics::GetQuantile(double share) const
{
    return std::min(m_histogram.GetQuantile(share) / NS_PER_SECOND, GetMaxAge());
}

std::vector<AoiTailPoint>
AoiAgeStatistics::GetTail() const
{
    std::vector<AoiTailPoint> tail;
    for (const auto& [age, share] : m_histogram.GetTail())
    {
        // An age that starts at 0 has a thousand bins that say nothing.
        tail.resize(share < 1 - 1e-4 ? tail.size() : 0);
        tail.push_back({std::min(age / NS_PER_SECOND, GetMaxAge()), share});
    }
    return tail;
}

double
AoiAgeStatistics::GetShareAboveThreshold() const
{
    return Ratio(m_timeAbove, m_time);
}

double
AoiAgeStatistics::GetMeanDelay() const
{
    return Ratio(m_delaySum, m_receptions) / NS_PER_SECOND;
}

double
AoiAgeStatistics::GetMeanGap() const
{
    return Ratio(m_gapSum, m_gaps) / NS_PER_SECOND;
}

uint64_t
AoiAgeStatistics::GetReceptions() const
{
    return m_receptions;
}

uint64_t
AoiAgeStatistics::GetStale() const
{
    return m_stale;
}

uint64_t
AoiAgeStatistics::GetRepeated() const
{
    return m_repeated;
}

void
AoiAgeStatistics::Censor()
{
    m_longestCensoredTime = m_longestTime;
    m_twiceCensoredArea = static_cast<double>(m_twiceArea);
}

bool
AoiAgeStatistics::IsCensored() const
{
    return m_longestCensoredTime > 0 &&
           (2 * m_longestCensoredTime >= m_longestTime ||
            2 * m_twiceCensoredArea >= static_cast<double>(m_twiceArea) + m_twiceMergedArea);
}
} // namespace ns3
