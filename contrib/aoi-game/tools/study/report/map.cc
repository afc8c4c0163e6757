// SPDX-License-Identifier: GPL-2.0-only

#include "report/map.h"

#include "report/run-files.h"
#include "settings/node-spec.h"
#include "text/text.h"

#include "ns3/aoi-population.h"

#include <algorithm>
#include <fmt/format.h>

namespace aoi
{
namespace
{
constexpr size_t MOST_NODES_ON_MAP = 5000;
constexpr size_t STEPS_OF_SPREAD = 150;

/// The share of the nodes whose age is at most x.
std::vector<Point>
Accumulate(std::vector<double> ages)
{
    std::sort(ages.begin(), ages.end());
    std::vector<Point> points;
    const size_t steps = std::min(ages.size(), STEPS_OF_SPREAD);
    for (size_t step = 1; step <= steps; ++step)
    {
        const size_t count = step * ages.size() / steps;
        const double before = points.empty() ? 0 : points.back().y;
        points.push_back({ages[count - 1],
                          steps == ages.size()
                              ? before
                              : static_cast<double>(count) / static_cast<double>(ages.size())});
        if (steps == ages.size())
        {
            points.push_back(
                {ages[count - 1], static_cast<double>(count) / static_cast<double>(steps)});
        }
    }
    return points;
}

/// A series for each fifth of the nodes, from the freshest on. Equal ages stay together.
/// @param spots with the age as `low`
std::vector<Series>
Shade(std::vector<Point> spots)
{
    std::stable_sort(spots.begin(), spots.end(), [](const Point& a, const Point& b) {
        return a.low < b.low;
    });
    std::vector<Series> shades;
    std::string least;
    std::string last;
    for (size_t rank = 0; rank < spots.size(); ++rank)
    {
        const std::string age = fmt::format("{:.3g}", spots[rank].low);
        const auto shade = static_cast<int>(rank * SHADES / spots.size());
        if (shades.empty() || (shade > shades.back().colour && age != last))
        {
            shades.push_back({"", Series::SPOTS, shade});
            least = age;
        }
        last = age;
        shades.back().label = (least == age ? age : fmt::format("{} to {}", least, age)) + " s";
        shades.back().points.push_back({spots[rank].x, spots[rank].y});
    }
    return shades;
}
} // namespace

void
AddMap(Page& report, const std::filesystem::path& nodes, const Json& config)
{
    if (!std::filesystem::exists(nodes) || std::filesystem::is_empty(nodes))
    {
        return;
    }
    RunCsv table(nodes);
    std::vector<Point> spots;
    std::vector<double> ages;
    std::vector<double> theory;
    bool isCensored = false;
    bool isUnsettled = false;
    const double slot = ToSeconds(ReadDuration("slot", GetText(config.at("slot")), 1));
    while (table.Has("x") && table.Next())
    {
        const double age = table.Get("mean_age_s");
        if (std::isnan(age) || table.GetName("x").empty())
        {
            continue;
        }
        ages.push_back(age);
        isCensored = isCensored || table.GetName("age_censored") == "true";
        isUnsettled = isUnsettled || (table.Has("settled") && table.GetName("settled") == "false");
        if (const double slots =
                table.Has("theory_age_slots") ? table.Get("theory_age_slots") : NO_VALUE;
            !std::isnan(slots))
        {
            theory.push_back((slots + ns3::AOI_SLOTS_TO_CONTINUOUS_AGE) * slot);
        }
        if (spots.size() < MOST_NODES_ON_MAP)
        {
            spots.push_back({table.Get("x", {-HUGE_VAL, HUGE_VAL}),
                             table.Get("y", {-HUGE_VAL, HUGE_VAL}),
                             age});
        }
    }
    if (ages.empty())
    {
        return;
    }

    Plot map{"map", "x (m)", "y (m)", Shade(spots)};
    map.isMap = true;
    map.height = 560;
    const bool hasOwnReceivers = table.Has("monitor_x");
    // A script's monitor may be anywhere.
    if (!hasOwnReceivers && config.contains("mac"))
    {
        map.series.push_back({"receiver", Series::SPOTS, Series::BLACK});
        for (const Json& spot : config.value(MONITOR_POSITIONS, Json::parse("[[0, 0]]")))
        {
            map.series.back().points.push_back({spot.at(0), spot.at(1)});
        }
    }
    // A square, so that a line of nodes does not flatten the map.
    Range xs;
    Range ys;
    for (const Series& series : map.series)
    {
        for (const Point& point : series.points)
        {
            xs.Add(point.x);
            ys.Add(point.y);
        }
    }
    const double half = std::max({xs.most - xs.least, ys.most - ys.least, 1.0}) / 2;
    map.xRange = Range{(xs.least + xs.most) / 2 - half, (xs.least + xs.most) / 2 + half};
    map.yRange = Range{(ys.least + ys.most) / 2 - half, (ys.least + ys.most) / 2 + half};

    const std::string bound =
        isCensored    ? " Some of the highest ages are censored, and so are only lower bounds."
        : isUnsettled ? " The ages have not settled."
                      : "";
    report.AddHeading("The nodes in space");
    report.AddPlot(
        map,
        fmt::format(
            "Each dot is a node where it last stood; the darker, the higher its mean age.{}{}{}",
            hasOwnReceivers ? " Each has a receiver of its own, which is not drawn." : "",
            ages.size() > spots.size() ? fmt::format(" These are the first {} nodes.", spots.size())
                                       : "",
            bound));
    Plot spread{"age-spread",
                "a node's mean age (s)",
                "share of nodes at or below it",
                {{"measured", Series::LINE, 0, Accumulate(ages)}}};
    if (theory.size() == ages.size())
    {
        spread.series.push_back(
            {"theory at these positions", Series::THEORY, Series::BLACK, Accumulate(theory)});
    }
    spread.logX = SpansDecades(spread, &Point::x);
    spread.fromZero = true;
    report.AddPlot(spread, "The spread of ages over the nodes." + bound);
}
} // namespace aoi
