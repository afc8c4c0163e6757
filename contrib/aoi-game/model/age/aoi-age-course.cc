// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-age-course.h"

#include <algorithm>
#include <boost/math/statistics/univariate_statistics.hpp>
#include <cmath>

namespace ns3
{
namespace
{
constexpr size_t MOST_STRETCHES = 64;

/// Whether the first stretches stand apart from the others, and move the mean by more than this
/// share.
bool
HasTransient(const std::vector<double>& areas, double share)
{
    // Neighbouring stretches are correlated and skewed, so the usual 2 or 3 would mark sound runs.
    constexpr double STANDARD_ERRORS = 6;
    const auto all = static_cast<double>(areas.size());
    for (size_t count = 1; 2 * count <= areas.size(); count += std::max<size_t>(count / 2, 1))
    {
        const auto split = areas.begin() + static_cast<ptrdiff_t>(count);
        const auto [rest, variance] =
            boost::math::statistics::mean_and_sample_variance(split, areas.end());
        const double excess = boost::math::statistics::mean(areas.begin(), split) - rest;
        const auto first = static_cast<double>(count);
        // A burst in mid-run is part of the long run. A transient reaches the end.
        const bool reachesTheEnd =
            (excess > 0 ? areas[0] - rest : rest - areas[0]) > std::abs(excess) / 2;
        if (reachesTheEnd && std::abs(excess) * first / all > share * rest &&
            std::abs(excess) >
                STANDARD_ERRORS * std::sqrt(variance * (1 / first + 1 / (all - first))))
        {
            return true;
        }
    }
    return false;
}
} // namespace

void
AoiAgeCourse::ChangeSources(int sign, int64_t newest, int64_t now, int64_t start)
{
    m_hasChanged = m_hasChanged || (m_sources > 0 && now > std::max(start, m_lastChange));
    m_sources += sign;
    m_newestSum += AoiWideSum{sign} * newest;
    m_edge = m_lastChange = now;
    m_width = 0;
    m_areas.clear();
}

void
AoiAgeCourse::Advance(int64_t now, int64_t start)
{
    if (m_width == 0)
    {
        m_edge = m_hasChanged ? INT64_MAX : std::max(start, m_lastChange);
    }
    while (now >= m_edge)
    {
        if (m_width > 0)
        {
            m_areas.push_back(m_area);
        }
        m_width = std::max<int64_t>(m_width, 1);
        if (m_areas.size() == MOST_STRETCHES)
        {
            for (size_t i = 0; i < MOST_STRETCHES / 2; ++i)
            {
                m_areas[i] = m_areas[2 * i] + m_areas[2 * i + 1];
            }
            m_areas.resize(MOST_STRETCHES / 2);
            m_width *= 2;
        }
        const auto width = static_cast<double>(m_width);
        const auto ageSum = static_cast<double>(AoiWideSum{m_sources} * m_edge - m_newestSum);
        m_area = width * (ageSum + static_cast<double>(m_sources) * width / 2);
        m_edge += m_width;
    }
}

std::optional<bool>
AoiAgeCourse::HasSettled(int64_t now, int64_t start) const
{
    constexpr double MOST_SHIFT_BY_START = 0.02;
    constexpr double MOST_SHIFT_BY_END = 0.05;
    AoiAgeCourse course = *this;
    course.Advance(now, start);
    const std::vector<double>& areas = course.m_areas;
    if (m_sources == 0 || areas.size() < MOST_STRETCHES / 2)
    {
        return std::nullopt;
    }
    return !HasTransient(areas, MOST_SHIFT_BY_START) &&
           !HasTransient({areas.rbegin(), areas.rend()}, MOST_SHIFT_BY_END);
}
} // namespace ns3
