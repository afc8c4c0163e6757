// SPDX-License-Identifier: GPL-2.0-only

// The page and the table of a plain sweep.

#include "sweep/best-points.h"
#include "sweep/groups.h"
#include "sweep/point-views.h"
#include "sweep/sweep.h"
#include "text/text.h"

#include <fmt/format.h>

namespace aoi
{
namespace
{
/// The textbook's curve, if the sweep varies the load much.
void
AddLoadPlots(Page& report, const std::vector<PointResult>& points)
{
    Range loads;
    for (const PointResult& point : points)
    {
        loads.Add(point.Get("offered_load").mean);
    }
    if (!(loads.most > 1.5 * loads.least) || !PlotMetric(points, "throughput").categories.empty())
    {
        return;
    }
    for (const char* metric : {"throughput", "idle_share", "collision_share"})
    {
        Plot plot = PlotMetric(points, metric, true);
        plot.name += "-by-load";
        plot.xLabel = ns3::AoiFindResult("offered_load").axisLabel;
        plot.logX = plot.logY = false;
        plot.fromZero = true;
        report.AddPlot(plot,
                       fmt::format("The column {} of sweep.csv, against offered_load.", metric));
    }
}

/// A warning for each swept setting that gave equal rows under different labels.
std::vector<std::string>
FindIdleSettings(const std::vector<PointResult>& points)
{
    std::vector<std::string> warnings;
    for (const auto& label : points[0].labels.items())
    {
        const std::string& flag = label.key();
        std::map<std::string, const PointResult*> previous; // by the other labels
        for (const PointResult& point : points)
        {
            const std::string others = NameSeries(point.labels, flag);
            const PointResult* neighbour = std::exchange(previous[others], &point);
            // Two MACs may well be equally good.
            if (flag != "mac" && neighbour != nullptr && neighbour->HasSameResults(point))
            {
                warnings.push_back(fmt::format(
                    "--{} had no effect from {} to {}{}: every run gave the same results",
                    flag,
                    GetText(neighbour->labels[flag]),
                    GetText(point.labels[flag]),
                    others.empty() ? "" : " with " + others));
                break;
            }
        }
    }
    return warnings;
}

Findings
Present(const std::vector<PointResult>& points, Page* report, ResultFolder& /* folder */)
{
    Findings findings{{TabulatePoints(points, 40)}, Json::object(), FindIdleSettings(points)};
    if (report != nullptr)
    {
        report->AddText(
            "A node's age is how old the monitor's newest sample from it is, so lower is fresher.");
    }
    AddBest(points, findings, report);
    if (report != nullptr)
    {
        std::vector<const char*> metrics;
        for (const ns3::AoiResult* extra : ListExtras(points))
        {
            metrics.push_back(extra->name);
        }
        metrics.insert(metrics.end(),
                       {"mean_age_s", "throughput", "mean_p_final", "age_fairness", "mean_cost"});
        for (const char* metric : metrics)
        {
            const Plot plot = PlotMetric(points, metric);
            report->AddPlot(
                plot,
                fmt::format("The column {} of sweep.csv{}.{}",
                            metric,
                            plot.series.size() >= MOST_SERIES
                                ? fmt::format(", for at most {} combinations", MOST_SERIES)
                                : "",
                            points[0].Has("poisson_age_slots") &&
                                    !std::isnan(points[0].GetTheory(metric))
                                ? " Theory is for the runs' own positions."
                                : ""));
        }
        AddLoadPlots(*report, points);
        AddGroups(*report, SplitIntoGroups(points));
        report->AddHeading("Points");
        report->AddTable(TabulatePoints(points, 300));
        report->AddHeading("Settings of the first point");
        report->AddTable(TabulateSettings(points[0].config));
    }
    return findings;
}
} // namespace

Study
MakeGridStudy(const Flags& flags)
{
    return {"sweep", "Age of information: a sweep", ExpandGrid(flags), Present};
}
} // namespace aoi
