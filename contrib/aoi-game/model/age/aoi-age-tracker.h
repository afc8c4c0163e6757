// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_AGE_TRACKER_H
#define AOI_AGE_TRACKER_H

#include "aoi-age-statistics.h"

#include <cstdint>
#include <limits>

namespace ns3
{
/// @ingroup aoi-age
/// What a tracker measures. Times are in nanoseconds.
struct AoiAgeWindow
{
    /// Time up to and including this instant is warm-up.
    int64_t start{std::numeric_limits<int64_t>::min()};
    /// The age above which time is counted apart.
    int64_t threshold{std::numeric_limits<int64_t>::max()};
};

/**
 * @ingroup aoi-age
 * The age of one source, by exact areas. It needs no simulator.
 *
 * Times are in nanoseconds and must not go back from call to call.
 */
class AoiAgeTracker
{
  public:
    /// What a received sample turned out to be.
    enum class Verdict
    {
        FRESH,    ///< the newest so far, so the age now counts from it
        STALE,    ///< made before the newest sample, or before the join
        REPEATED, ///< made at the same time as the newest sample
        AWAY      ///< the source has left, so the sample is not counted
    };

    /// Create a tracker of a source that has not joined yet.
    /// @param binsPerOctave the resolution of quantiles, as in AoiAgeStatistics
    explicit AoiAgeTracker(uint32_t binsPerOctave);

    /// Start the age at 0, unless the source is present. A source that never joins is measured from
    /// its first reception.
    void Join(int64_t now);
    /// Measure the age up to now, then count neither age nor samples until the next Join.
    void Leave(int64_t now, const AoiAgeWindow& window);
    /// Take a sample.
    /// @param generated when it was made, in nanoseconds; no later than `now`
    /// @param now when it arrived, in nanoseconds
    /// @param window what to measure; pass the same one in every call
    /// @return whether the sample was fresh, or why not
    Verdict Receive(int64_t generated, int64_t now, const AoiAgeWindow& window);

    /// Whether the source has joined or been heard, and has not left since.
    bool IsPresent() const
    {
        return m_state == State::PRESENT;
    }

    /// Get the age of a source that is present, in nanoseconds.
    int64_t GetAge(int64_t now) const
    {
        return now - m_newest;
    }

    /// Get the age in nanoseconds, leaving out any sample that arrived at the instant `now`.
    int64_t GetAgeOnReaching(int64_t now) const
    {
        return now - (now == m_measuredTo ? m_formerNewest : m_newest);
    }

    /// Get the statistics up to now, the wait since the last sample included.
    AoiAgeStatistics GetStatistics(int64_t now, const AoiAgeWindow& window) const;
    /// Whether the last sample was delayed so much more than the mean one that the source's queue
    /// must be unstable.
    bool HasGrowingDelay() const;

  private:
    enum class State : uint8_t
    {
        UNSEEN,
        PRESENT,
        AWAY
    };

    void MeasureTo(int64_t now, const AoiAgeWindow& window, AoiAgeStatistics& statistics) const;

    int64_t m_newest{0};       ///< generation time of the newest sample, or the time of the join
    int64_t m_formerNewest{0}; ///< m_newest as it was before the instant m_measuredTo
    int64_t m_measuredTo{0};
    int64_t m_lastReception{0};
    State m_state{State::UNSEEN};
    bool m_hasSample{false};    ///< a fresh sample has arrived since the join
    bool m_hasReception{false}; ///< any sample has arrived since the join
    AoiAgeStatistics m_statistics;
};
} // namespace ns3

#endif // AOI_AGE_TRACKER_H
