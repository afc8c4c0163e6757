// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_WEIGHTED_AGE_H
#define AOI_WEIGHTED_AGE_H

#include "ns3/aoi-age-statistics.h"

namespace ns3
{
/// @ingroup aoi-results
/// One node's age in seconds, with each stretch of time counted by the weight that it then had.
class AoiWeightedAge
{
  public:
    /// Integrals over the measured time.
    struct Sums
    {
        double time{0}; ///< the integral of the weight
        double area{0}; ///< the integral of the weight times the age
    };

    explicit AoiWeightedAge(double weight)
        : m_weight(weight)
    {
    }

    double GetWeight() const
    {
        return m_weight;
    }

    /// Whether some measured time had another weight.
    bool HasChanged() const
    {
        return m_atChange.time > 0;
    }

    /// @param soFar the node's statistics up to this change
    void SetWeight(double weight, const AoiAgeStatistics& soFar)
    {
        m_closed = GetSums(soFar);
        const double time = soFar.GetMeasuredTime();
        m_atChange = {time, time > 0 ? time * soFar.GetMeanAge() : 0};
        m_weight = weight;
    }

    /// @param soFar the node's statistics up to now
    Sums GetSums(const AoiAgeStatistics& soFar) const
    {
        const double time = soFar.GetMeasuredTime();
        if (time <= m_atChange.time)
        {
            return m_closed;
        }
        return {m_closed.time + m_weight * (time - m_atChange.time),
                m_closed.area +
                    (m_weight * time * soFar.GetMeanAge() - m_weight * m_atChange.area)};
    }

  private:
    double m_weight;
    Sums m_closed;   ///< the sums up to the last change of weight
    Sums m_atChange; ///< the sums up to that change, had the weight always been 1
};
} // namespace ns3

#endif // AOI_WEIGHTED_AGE_H
