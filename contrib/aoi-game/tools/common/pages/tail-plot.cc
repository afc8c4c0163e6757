// SPDX-License-Identifier: GPL-2.0-only

#include "pages/tail-plot.h"

namespace aoi
{
std::vector<Point>
ThinTail(const Tail& tail)
{
    std::vector<Point> points;
    for (const auto& [age, share] : tail)
    {
        const bool isNew = points.empty() || share < 0.9 * points.back().y ||
                           (age > 1.25 * points.back().x && share < 0.99);
        if (isNew && share >= 1e-6)
        {
            points.push_back({age, share});
        }
    }
    return points;
}

Plot
PlotTails(const std::string& name, std::vector<Series> tails)
{
    Plot plot{name, "age (s)", "share of time above this age", std::move(tails)};
    plot.logY = true;
    // On a linear axis a geometric tail is straight, but short tails vanish beside long ones.
    Range ends;
    for (const Series& series : plot.series)
    {
        ends.Add(series.points.empty() ? NO_VALUE : series.points.back().x);
    }
    plot.logX = ends.most > 20 * ends.least;
    return plot;
}
} // namespace aoi
