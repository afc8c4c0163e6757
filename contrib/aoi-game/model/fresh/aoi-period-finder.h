// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PERIOD_FINDER_H
#define AOI_PERIOD_FINDER_H

#include "aoi-delay-report.h"

#include <deque>

namespace ns3
{

/**
 * @ingroup aoi-engine
 * The rule of an adaptive source. Times are in nanoseconds.
 *
 * A sample's *wait* is its delay beyond the least of late, and its *promptness* falls from 1 to 0
 * as the wait grows past a tenth of the period. The rule steers the mean promptness to a target.
 * Unlike the mean wait, that is not ruled by other traffic's bursts, which slowing down would not
 * cure. Sources that share a queue see the same waits, and so come to the same period.
 */
class AoiPeriodFinder
{
  public:
    AoiPeriodFinder(double period, int64_t now);

    double GetPeriod() const
    {
        return m_period;
    }

    /// How many samples the monitor is to gather for each reply.
    uint32_t GetSamplesPerReply() const;

    void NoteSample(int64_t now);

    /// @return for how long to put off the next sample, so that a queue drains
    double NoteReport(const AoiDelayReport& report, int64_t now);

  private:
    /// Learn from a report, and give the delay of a sample that does not wait.
    double UpdateLeastDelay(const AoiDelayReport& report);
    /// The next period, if no queue is building up.
    double Steer(const AoiDelayReport& report, double leastDelay);

    double m_period;
    double m_heardPeriod;    ///< as the last reply left it
    double m_longestUnheard; ///< up to which silence lengthens the period
    int64_t m_changedAt;
    int64_t m_heardAt;
    double m_roundTrip{0};
    uint32_t m_unanswered{0};         ///< samples
    uint32_t m_calm;                  ///< grows with each round in which samples hardly wait
    bool m_hasPaused{false};          ///< at the last change, for longer than a period
    std::deque<double> m_leastDelays; ///< of the last rounds
};

} // namespace ns3

#endif // AOI_PERIOD_FINDER_H
