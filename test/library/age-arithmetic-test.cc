// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/aoi-age-tracker.h"

#include <cmath>
#include <gmock/gmock.h>
#include <numeric>
#include <random>

namespace
{
using namespace ns3;
using Verdict = AoiAgeTracker::Verdict;

constexpr int64_t SECOND = 1'000'000'000;

TEST(AgeArithmetic, StaleAndRepeatedSamplesChangeNothing)
{
    AoiAgeTracker tracker(16);
    EXPECT_EQ(tracker.Receive(0, 1 * SECOND, {}), Verdict::FRESH);
    EXPECT_EQ(tracker.Receive(3 * SECOND, 5 * SECOND, {}), Verdict::FRESH);
    EXPECT_EQ(tracker.Receive(2 * SECOND, 6 * SECOND, {}), Verdict::STALE);
    EXPECT_EQ(tracker.Receive(3 * SECOND, 6 * SECOND, {}), Verdict::REPEATED);
    // Age climbs from 1 to 5, then from 2 to 4.
    const AoiAgeStatistics age = tracker.GetStatistics(7 * SECOND, {});
    EXPECT_DOUBLE_EQ(age.GetMeanAge(), (12.0 + 6.0) / 6);
    EXPECT_DOUBLE_EQ(age.GetMeanPeakAge(), 5);
    EXPECT_DOUBLE_EQ(age.GetMeanDelay(), (1.0 + 2 + 4 + 3) / 4);
    EXPECT_DOUBLE_EQ(age.GetMeanGap(), 5.0 / 3);
    EXPECT_DOUBLE_EQ(age.GetQuantile(0.5), 3);
}

TEST(AgeArithmetic, ASilentSourceIsOldAndCensored)
{
    AoiAgeTracker tracker(16);
    tracker.Join(2 * SECOND);
    const AoiAgeStatistics age = tracker.GetStatistics(12 * SECOND, {});
    EXPECT_DOUBLE_EQ(age.GetMeanAge(), 5);
    EXPECT_TRUE(std::isnan(age.GetMeanPeakAge()));
    EXPECT_TRUE(age.IsCensored());
}

TEST(AgeArithmetic, TheTenthFreshSampleEndsCensoring)
{
    AoiAgeTracker tracker(16);
    tracker.Join(0);
    for (int64_t i = 1; i <= 10; ++i)
    {
        EXPECT_TRUE(tracker.GetStatistics(i * SECOND, {}).IsCensored());
        tracker.Receive(i * SECOND - 1, i * SECOND, {});
    }
    EXPECT_FALSE(tracker.GetStatistics(11 * SECOND, {}).IsCensored());
}

TEST(AgeArithmetic, ACenturyOfManySourcesDoesNotOverflow)
{
    AoiAgeTracker tracker(16);
    tracker.Join(0);
    AoiAgeStatistics pooled(16);
    for (int i = 0; i < 1000; ++i)
    {
        pooled.Merge(tracker.GetStatistics(4'000'000'000 * SECOND, {}));
    }
    EXPECT_NEAR(pooled.GetMeanAge(), 2e9, 1e-3);
    EXPECT_NEAR(pooled.GetQuantile(0.9), 3.6e9, 1e-3);
}

TEST(AgeArithmetic, MatchesATickByTickModel)
{
    for (unsigned seed = 0; seed < 200; ++seed)
    {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        const auto below = [&](int64_t limit) { return static_cast<int64_t>(random() % limit); };
        const AoiAgeWindow window{below(500), below(100)};
        const uint32_t bins = 1U << below(7);
        const int64_t meanGap = 2 + below(200);
        const int64_t end = 2000 + below(2000);
        AoiAgeTracker tracker(bins);
        tracker.Join(0);
        bool present = true;
        int64_t age = 0;
        std::vector<double> ages; // in the middle of each measured tick
        for (int64_t now = 0; now < end; ++now, ++age)
        {
            if (below(meanGap) == 0)
            {
                const int64_t delay = below(60);
                tracker.Receive(now - delay, now, window);
                age = std::min(age, delay);
            }
            if (below(present ? 700 : 100) == 0)
            {
                present ? tracker.Leave(now, window) : tracker.Join(now);
                present = !present;
                age = 0;
            }
            if (present && now >= window.start)
            {
                ages.push_back(static_cast<double>(age) + 0.5);
            }
        }
        const AoiAgeStatistics measured = tracker.GetStatistics(end, window);
        const auto ticks = static_cast<double>(ages.size());
        std::sort(ages.begin(), ages.end());
        EXPECT_NEAR(measured.GetMeasuredTime() * SECOND, ticks, 1e-9);
        EXPECT_NEAR(measured.GetMeanAge() * SECOND,
                    std::accumulate(ages.begin(), ages.end(), 0.0) / ticks,
                    1e-9);
        EXPECT_NEAR(measured.GetMaxAge() * SECOND, ages.back() + 0.5, 1e-9);
        EXPECT_DOUBLE_EQ(
            measured.GetShareAboveThreshold(),
            static_cast<double>(ages.end() -
                                std::upper_bound(ages.begin(), ages.end(), window.threshold)) /
                ticks);
        for (const double share : {0.1, 0.5, 0.9, 0.99})
        {
            // The documented bound, and a tick for the model's own grain.
            const double exact = ages[static_cast<size_t>(share * ticks)];
            EXPECT_NEAR(measured.GetQuantile(share) * SECOND, exact, exact / bins + 1);
        }
    }
}
} // namespace
