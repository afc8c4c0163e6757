// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_AGE_TABLE_H
#define AOI_AGE_TABLE_H

#include "aoi-age-course.h"
#include "aoi-age-tracker.h"

#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3
{
/**
 * @ingroup aoi-age
 * The ages of many sources at one receiver. AoiResults writes result files from one.
 *
 * It needs no simulator. Times are in nanoseconds, and must not go back from call to call.
 */
class AoiAgeTable
{
  public:
    /// Is told of a fresh sample: its source, when it arrived, and the age before and after.
    using Follower =
        std::function<void(uint32_t source, int64_t time, int64_t before, int64_t after)>;
    /// Is told when a source's age begins to count.
    using JoinFollower = std::function<void(uint32_t source, int64_t time)>;

    /// What a sample has done.
    struct Effect
    {
        AoiAgeTracker::Verdict verdict;
        std::optional<int64_t> ageBefore; ///< nothing if the source was not present
    };

    AoiAgeTable() = default;
    AoiAgeTable(const AoiAgeTable&) = delete;
    AoiAgeTable& operator=(const AoiAgeTable&) = delete;

    /// The resolution of quantiles. The first source fixes it, so that all can be pooled.
    void SetBinsPerOctave(uint32_t bins);
    void AddFollower(Follower follower);
    void AddJoinFollower(JoinFollower follower);

    /// Start a source's age at 0, unless it is present. Returns whether it did.
    bool Join(uint32_t source, int64_t now);
    /// Stop counting a source's age, and its samples, until it joins again.
    void Leave(uint32_t source, int64_t now);

    /**
     * Take a sample. A source that has never joined is measured from its first one.
     * @param source who made it
     * @param generated when it was made; no later than `now`
     * @param now when it arrived
     * @param observe is given the Effect, before the followers are told
     */
    template <typename Observer>
    void Receive(uint32_t source, int64_t generated, int64_t now, Observer observe)
    {
        AoiAgeTracker& tracker = GetTracker(source);
        AoiPrefetch(&tracker, sizeof tracker); // all its lines at once, among many sources
        const std::optional<int64_t> before =
            tracker.IsPresent() ? std::optional(tracker.GetAge(now)) : std::nullopt;
        const AoiAgeTracker::Verdict verdict = tracker.Receive(generated, now, window);
        if (!before && tracker.IsPresent())
        {
            m_course.ChangeSources(1, generated, now, window.start);
            TellOfJoin(source, now);
        }
        else if (verdict == AoiAgeTracker::Verdict::FRESH)
        {
            m_course.NoteDrop(before.value_or(0) - (now - generated), now, window.start);
        }
        observe(Effect{verdict, before});
        if (verdict == AoiAgeTracker::Verdict::FRESH)
        {
            for (const Follower& follower : m_followers)
            {
                follower(source, now, before.value_or(now - generated), now - generated);
            }
        }
    }

    /// Take a sample, unless the table is closed.
    void Receive(uint32_t source, int64_t generated, int64_t now);
    /// End the measurement. Whatever is asked for later is as it was at this time.
    void Close(int64_t now);

    bool IsClosed() const
    {
        return m_closedAt.has_value();
    }

    /// `now`, or the time of Close.
    int64_t GetClock(int64_t now) const
    {
        return m_closedAt.value_or(now);
    }

    /// The sources that have joined, left or been heard, in rising order.
    std::vector<uint32_t> GetSources() const;
    /// A source's tracker; null unless GetSources lists it.
    const AoiAgeTracker* Find(uint32_t source) const;
    /// A source's age, if it is present. A sample that arrives at `now` does not count yet.
    std::optional<int64_t> GetAge(uint32_t source, int64_t now) const;
    /// A source's statistics up to `now`; empty for an unknown one.
    AoiAgeStatistics GetStatistics(uint32_t source, int64_t now) const;
    /// All sources pooled, each weighed by its measured time.
    AoiAgeStatistics PoolStatistics(int64_t now) const;

    /// See AoiAgeCourse::HasSettled.
    std::optional<bool> HasSettled(int64_t now) const;

    AoiAgeWindow window; ///< set it before any time that it is to cover

  private:
    AoiAgeTracker& GetTracker(uint32_t source);
    void TellOfJoin(uint32_t source, int64_t now) const;

    std::vector<AoiAgeTracker*> m_shortcuts; ///< by source, for numbers near the count of sources
    std::vector<Follower> m_followers;
    AoiAgeCourse m_course;
    std::unordered_map<uint32_t, AoiAgeTracker> m_trackers;
    std::vector<JoinFollower> m_joinFollowers;
    std::optional<int64_t> m_closedAt;
    uint32_t m_binsPerOctave{16};
};
} // namespace ns3

#endif // AOI_AGE_TABLE_H
