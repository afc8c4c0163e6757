// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-period-finder.h"

#include "ns3/aoi-math.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// From this much calm on, replies come sooner and each calm round doubles the largest step down.
constexpr uint32_t HURRIED = 3;
constexpr uint32_t FULL_SPEED = 6;

} // namespace

AoiPeriodFinder::AoiPeriodFinder(double period, int64_t now)
    : m_period(period),
      m_heardPeriod(period),
      m_longestUnheard(std::max(period, 100e6)),
      m_changedAt(now),
      m_heardAt(now),
      m_calm(FULL_SPEED)
{
}

uint32_t
AoiPeriodFinder::GetSamplesPerReply() const
{
    constexpr uint32_t IN_SILENCE = 2;
    constexpr uint32_t IN_A_HURRY = 4;
    constexpr uint32_t AT_REST = 16;
    return m_period > m_heardPeriod ? IN_SILENCE : m_calm >= HURRIED ? IN_A_HURRY : AT_REST;
}

void
AoiPeriodFinder::NoteSample(int64_t now)
{
    constexpr uint32_t MISSED_REPLIES = 4;
    constexpr double MOST_BACKOFF = 8;
    if (++m_unanswered > MISSED_REPLIES * GetSamplesPerReply() &&
        static_cast<double>(now - m_heardAt) > MISSED_REPLIES * m_roundTrip)
    {
        m_unanswered = 0;
        m_period = std::min(2 * m_period, std::max(m_longestUnheard, MOST_BACKOFF * m_heardPeriod));
    }
}

double
AoiPeriodFinder::UpdateLeastDelay(const AoiDelayReport& report)
{
    constexpr size_t ROUNDS_KEPT = 13; // since a path may change
    const float quickest = *std::min_element(report.delays.begin(), report.delays.end());
    // Waits differ from sample to sample, so a delay that several share is the path's own.
    if (std::count(report.delays.begin(), report.delays.end(), quickest) > 2)
    {
        m_leastDelays.clear();
    }
    m_leastDelays.push_back(quickest);
    if (m_leastDelays.size() > ROUNDS_KEPT)
    {
        m_leastDelays.pop_front();
    }
    return *std::min_element(m_leastDelays.begin(), m_leastDelays.end());
}

double
AoiPeriodFinder::Steer(const AoiDelayReport& report, double leastDelay)
{
    constexpr double PATIENCE = 0.1; // periods
    constexpr double TARGET = 0.41;
    constexpr double CALM = 0.65;
    constexpr double CROWDED = 0.3;
    const auto count = static_cast<double>(report.delays.size());
    double promptness = 0;
    for (const double delay : report.delays)
    {
        promptness += AoiExp((leastDelay - delay) / (PATIENCE * m_heardPeriod)) / count;
    }

    // For exponential waits, the odds give the logarithm of the right period over this one.
    const double distance =
        AoiLog((1.001 - promptness) / (promptness + 0.001) * TARGET / (1 - TARGET));
    // A quiet wire shows no wait until it is full, so steps down start small.
    const uint32_t hurry = promptness > CALM && m_calm >= HURRIED ? 2U << (m_calm - HURRIED) : 1;
    const double step =
        std::clamp(0.04 * distance * (1 + 1.5 * std::abs(distance)), -0.03 * hurry, 0.1);
    if (promptness > CALM)
    {
        m_calm = std::min(m_calm + 1, FULL_SPEED);
    }
    else if (promptness < TARGET)
    {
        m_calm = promptness > CROWDED ? std::max(m_calm, 1U) - 1 : 0;
    }

    // Below this share of the round trip, a period would gain under 2% of the age.
    double shortest = std::max(20e3, 0.02 * (m_roundTrip - (report.delays.back() - leastDelay)));
    // Where most samples are dropped, more of them would be too.
    if (2 * count * m_period < static_cast<double>(report.lastMade - report.firstMade))
    {
        shortest = m_heardPeriod;
    }
    const double period = m_heardPeriod * AoiExp(step);
    m_calm = period < shortest ? 0 : m_calm;
    return std::max(period, std::min(shortest, m_heardPeriod));
}

double
AoiPeriodFinder::NoteReport(const AoiDelayReport& report, int64_t now)
{
    m_unanswered = 0;
    m_heardAt = now;
    m_roundTrip = static_cast<double>(now - report.lastMade);
    // The first samples may have waited for an address or a route.
    if (m_leastDelays.empty())
    {
        UpdateLeastDelay(report);
        m_period = m_heardPeriod;
        return 0;
    }
    // One step a round trip, unless a queue grows: old samples were made before the last step.
    const int64_t made =
        m_hasPaused ? report.firstMade : report.firstMade / 2 + report.lastMade / 2;
    const bool isOld = m_period == m_heardPeriod && made < m_changedAt;
    const double least = isOld ? *std::min_element(m_leastDelays.begin(), m_leastDelays.end())
                               : UpdateLeastDelay(report);
    const auto later = report.delays.begin() + static_cast<int>(report.delays.size() / 2);
    // By what share the later half of the samples came faster than they were delivered. Other
    // traffic's bursts look like a slight overload, which Steer can handle.
    constexpr double MOST_OVERLOAD = 10;
    const double gap = std::max(static_cast<double>(report.lastMade - report.firstMade) /
                                    static_cast<double>(report.delays.size() - 1),
                                m_heardPeriod / 2);
    const double overload = std::min((report.delays.back() - later[-1]) /
                                         (gap * static_cast<double>(report.delays.end() - later)),
                                     MOST_OVERLOAD);
    const bool isGrowing =
        overload > 0.5 && *std::min_element(later, report.delays.end()) - least > 3 * m_heardPeriod;
    if (isOld && (m_hasPaused || !isGrowing))
    {
        return 0;
    }

    // Without a queue, any silence was an outage or lost replies, and is forgotten.
    double pause = m_leastDelays.back() - least;
    if (isGrowing)
    {
        constexpr double HEADROOM = 1.1;
        m_period = m_heardPeriod * (1 + overload) * HEADROOM;
        // What has been sent since, at the old pace, waits longer still.
        pause = report.delays.back() - least + overload * m_roundTrip;
        m_calm = 0;
    }
    else
    {
        m_period = Steer(report, least);
    }
    m_heardPeriod = m_period;
    m_changedAt = now;
    m_hasPaused = pause > m_period;
    return pause;
}

} // namespace ns3
