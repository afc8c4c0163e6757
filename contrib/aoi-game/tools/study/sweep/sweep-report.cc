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
        Plot plot = PlotMetric(points, metric, "offered_load");
        plot.name += "-by-load";
        plot.logX = plot.logY = false;
        plot.fromZero = true;
        report.AddPlot(plot,
                       fmt::format("The column {} of sweep.csv, against offered_load.", metric));
    }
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
            report->AddPlot(plot,
                            fmt::format("The column {} of sweep.csv{}.{}",
                                        metric,
                                        DescribeSeriesCut(plot),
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
        report->AddTable(
            TabulateSettings(points[0].config.GetBase(), points[0].Has("mean_age_slots")));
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
