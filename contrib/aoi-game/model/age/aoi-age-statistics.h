// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_AGE_STATISTICS_H
#define AOI_AGE_STATISTICS_H

#include "aoi-age-histogram.h"

#include "ns3/aoi-math.h"

#include <cstdint>

namespace ns3
{
/// With fewer fresh samples than this in the measured window, an age is only a lower bound.
constexpr uint64_t AOI_CENSORED_BELOW = 10;

/**
 * @ingroup aoi-age
 * What was measured of one source's age, or of several pooled by time.
 *
 * Times are in seconds. A getter gives NaN where there is nothing to average. A sample is fresh if
 * it is neither stale nor repeated.
 */
class AoiAgeStatistics
{
  public:
    /// Create empty statistics.
    /// @param binsPerOctave the resolution of quantiles, rounded down to a power of two; their
    /// relative error is below its inverse
    explicit AoiAgeStatistics(uint32_t binsPerOctave);

    /// Add other statistics of the same resolution. Each is weighted by its measured time.
    void Merge(const AoiAgeStatistics& other);

    /// Get the seconds for which age was measured, summed over the sources.
    double GetMeasuredTime() const;
    /// Get the time average of the age, in seconds.
    double GetMeanAge() const;
    /// Get the mean of the ages just before fresh samples arrived, in seconds.
    double GetMeanPeakAge() const;
    /// Get the highest age, in seconds.
    double GetMaxAge() const;
    /// Get the age, in seconds, that was not exceeded for a share of the time.
    /// @param share from 0 to 1
    double GetQuantile(double share) const;
    /// Get the share of the time, from 0 to 1, in which the age was above the threshold: the
    /// attribute Threshold of an AoiMonitor, or AoiAgeWindow::threshold.
    double GetShareAboveThreshold() const;
    /// Get the share of the time above each of many ages, which are in seconds and rise. The shares
    /// are exact. They start within 0.0001 of 1, and end with 0 at the highest age.
    std::vector<AoiTailPoint> GetTail() const;
    /// Get the mean seconds from making a sample to receiving it, stale and repeated ones included.
    double GetMeanDelay() const;
    /// Get the mean seconds from one reception to the next of the same source.
    double GetMeanGap() const;

    /// Count the samples received, stale and repeated ones included.
    uint64_t GetReceptions() const;
    /// Count the samples that were made before the newest one received, or before the source
    /// joined.
    uint64_t GetStale() const;
    /// Count the samples that had the same generation time as the newest one received.
    uint64_t GetRepeated() const;
    /// Whether the age is only a lower bound, as a source had fewer than AOI_CENSORED_BELOW fresh
    /// samples. In merged statistics, such sources are ignored if each was measured for less than
    /// half as long as the longest, and together they make up less than half of the mean age.
    bool IsCensored() const;
    /// Have one source's statistics count as censored.
    void Censor();

  private:
    friend class AoiAgeTracker;

    /// Age climbed between two values, in nanoseconds.
    void AddRamp(int64_t from, int64_t to, int64_t threshold);

    AoiWideSum m_twiceArea{0};
    double m_twiceMergedArea{0}; ///< apart, as many sources together could overflow the exact sum
    AoiWideSum m_time{0};
    AoiWideSum m_timeAbove{0};
    AoiWideSum m_peakSum{0};
    AoiWideSum m_delaySum{0};
    AoiWideSum m_gapSum{0};
    uint64_t m_peaks{0};
    uint64_t m_gaps{0};
    uint64_t m_receptions{0};
    uint64_t m_stale{0};
    uint64_t m_repeated{0};
    int64_t m_maxAge{0};
    // For IsCensored: the longest measured seconds of any one source, and of any censored one.
    float m_longestTime{0};
    float m_longestCensoredTime{0};
    double m_twiceCensoredArea{0};
    AoiAgeHistogram m_histogram;
};
} // namespace ns3

#endif // AOI_AGE_STATISTICS_H
