// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_AGE_COURSE_H
#define AOI_AGE_COURSE_H

#include "ns3/aoi-math.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3
{
/**
 * @ingroup aoi-age
 * The sources' total age over the measured time, in 32 to 64 equal stretches. It tells whether age
 * has settled.
 *
 * Times are in nanoseconds. `start` is the end of the warm-up, and `newest` is when a source's
 * newest sample was made.
 */
class AoiAgeCourse
{
  public:
    /// A source joins (`sign` is 1) or leaves (-1).
    void ChangeSources(int sign, int64_t newest, int64_t now, int64_t start);

    /// A source's age has fallen by `drop`.
    void NoteDrop(int64_t drop, int64_t now, int64_t start)
    {
        if (now >= m_edge)
        {
            Advance(now, start);
        }
        m_newestSum += drop;
        m_area -= static_cast<double>(drop) * static_cast<double>(m_edge - now);
    }

    /// False if age at either end of the measured time differs from the rest, by more than its
    /// noise, and by enough to move the mean. Nothing if sources joined or left in that time, or if
    /// it is empty.
    std::optional<bool> HasSettled(int64_t now, int64_t start) const;

  private:
    /// Close the stretches that are over.
    void Advance(int64_t now, int64_t start);

    int64_t m_edge{0}; ///< the end of the open stretch
    double m_area{0};  ///< under the open stretch, if no more samples come
    AoiWideSum m_newestSum{0};
    int64_t m_sources{0};
    int64_t m_width{0}; ///< 0 before the first stretch
    int64_t m_lastChange{0};
    bool m_hasChanged{false};
    std::vector<double> m_areas;
};
} // namespace ns3

#endif // AOI_AGE_COURSE_H
