// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-age-tracker.h"

#include <algorithm>
#include <cmath>

namespace ns3
{
AoiAgeTracker::AoiAgeTracker(uint32_t binsPerOctave)
    : m_statistics(binsPerOctave)
{
}

void
AoiAgeTracker::Join(int64_t now)
{
    if (IsPresent())
    {
        return;
    }
    m_state = State::PRESENT;
    m_newest = now;
    m_formerNewest = now;
    m_measuredTo = now;
    m_hasSample = false;
    m_hasReception = false;
}

void
AoiAgeTracker::Leave(int64_t now, const AoiAgeWindow& window)
{
    if (IsPresent())
    {
        MeasureTo(now, window, m_statistics);
    }
    m_state = State::AWAY;
}

AoiAgeTracker::Verdict
AoiAgeTracker::Receive(int64_t generated, int64_t now, const AoiAgeWindow& window)
{
    if (m_state == State::AWAY)
    {
        return Verdict::AWAY;
    }
    if (m_state == State::UNSEEN)
    {
        Join(now);
        m_newest = generated;
        m_formerNewest = generated;
    }

    Verdict verdict = Verdict::FRESH;
    if (generated < m_newest)
    {
        verdict = Verdict::STALE;
    }
    else if (generated == m_newest && m_hasSample)
    {
        verdict = Verdict::REPEATED;
    }

    if (now > window.start)
    {
        ++m_statistics.m_receptions;
        m_statistics.m_stale += verdict == Verdict::STALE ? 1 : 0;
        m_statistics.m_repeated += verdict == Verdict::REPEATED ? 1 : 0;
        m_statistics.m_delaySum += now - generated;
        if (m_hasReception)
        {
            ++m_statistics.m_gaps;
            m_statistics.m_gapSum += now - m_lastReception;
        }
        // Samples that arrive at one instant end one ramp, and so make one peak.
        if (verdict == Verdict::FRESH && now > m_measuredTo)
        {
            ++m_statistics.m_peaks;
            m_statistics.m_peakSum += GetAge(now);
            MeasureTo(now, window, m_statistics);
        }
    }
    m_hasReception = true;
    m_lastReception = now;
    if (verdict == Verdict::FRESH)
    {
        m_formerNewest = now > m_measuredTo ? m_newest : m_formerNewest;
        m_measuredTo = now;
        m_newest = generated;
        m_hasSample = true;
    }
    return verdict;
}

void
AoiAgeTracker::MeasureTo(int64_t now,
                         const AoiAgeWindow& window,
                         AoiAgeStatistics& statistics) const
{
    const int64_t from = std::max(m_measuredTo, window.start);
    if (now > from)
    {
        statistics.AddRamp(GetAge(from), GetAge(now), window.threshold);
    }
}

AoiAgeStatistics
AoiAgeTracker::GetStatistics(int64_t now, const AoiAgeWindow& window) const
{
    AoiAgeStatistics statistics = m_statistics;
    if (IsPresent())
    {
        MeasureTo(now, window, statistics);
    }
    statistics.m_histogram.Settle();
    const uint64_t fresh = statistics.m_receptions - statistics.m_stale - statistics.m_repeated;
    statistics.m_longestTime = static_cast<float>(statistics.GetMeasuredTime());
    if (fresh < AOI_CENSORED_BELOW)
    {
        statistics.Censor();
    }
    return statistics;
}

bool
AoiAgeTracker::HasGrowingDelay() const
{
    const double last = static_cast<double>(m_lastReception - m_newest) / 1e9;
    const double growth = last - m_statistics.GetMeanDelay();
    // Over n samples, a queue at the edge of stability grows by about the root of n.
    const double samples =
        std::max(10.0, 1.5 * std::sqrt(static_cast<double>(m_statistics.GetReceptions())));
    return growth > samples * m_statistics.GetMeanGap() && growth > last / 10;
}
} // namespace ns3
