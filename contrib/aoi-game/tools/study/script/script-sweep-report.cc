// SPDX-License-Identifier: GPL-2.0-only

// The page and the tables of a script's sweep.

#include "report/flow-report.h"
#include "script/script-study.h"
#include "sweep/best-points.h"
#include "sweep/point-views.h"
#include "text/text.h"

#include <fmt/format.h>

namespace aoi
{

namespace
{

/// One stretch of distance, with a bin for each run.
using Stretch = std::vector<ns3::AoiDistanceBin>;

/// In order of distance. A run with wider bins than the others decides the width.
std::vector<Stretch>
ReadStretches(const PointResult& point)
{
    std::vector<std::vector<ns3::AoiDistanceBin>> runs;
    double width = 0;
    for (const PointResult::Run* run : point.GetFinished())
    {
        const std::filesystem::path file = run->folder / "distance.csv";
        runs.push_back(std::filesystem::exists(file) ? ReadDistances(file) : Stretch());
        width = std::max(width, runs.back().empty() ? 0 : runs.back()[0].to - runs.back()[0].from);
        if (point.isOneRunRepeated)
        {
            break;
        }
    }
    std::map<double, Stretch> stretches;
    for (size_t run = 0; run < runs.size(); ++run)
    {
        for (const ns3::AoiDistanceBin& bin : runs[run])
        {
            const double from = width * std::floor((bin.from + bin.to) / 2 / width);
            stretches.try_emplace(from, runs.size(), ns3::AoiDistanceBin{from, from + width})
                .first->second[run]
                .Add(bin);
        }
    }
    std::vector<Stretch> ordered;
    ordered.reserve(stretches.size());
    for (const auto& stretch : stretches)
    {
        ordered.push_back(stretch.second);
    }
    return ordered;
}

/// The mean over the time of all runs. Runs spend unequal times there, so the interval is that of a
/// ratio.
std::pair<ns3::AoiDistanceBin, Estimate>
PoolRuns(const Stretch& stretch)
{
    ns3::AoiDistanceBin all{stretch[0].from, stretch[0].to};
    size_t visits = 0;
    for (const ns3::AoiDistanceBin& bin : stretch)
    {
        all.Add(bin);
        visits += bin.time > 0 ? 1 : 0;
    }
    const double mean = all.GetMeanAge();
    std::vector<double> values;
    for (const ns3::AoiDistanceBin& bin : stretch)
    {
        values.push_back(mean + (bin.area - mean * bin.time) * static_cast<double>(stretch.size()) /
                                    all.time);
    }
    return {all, Estimate(visits > 1 ? values : std::vector{mean})};
}

void
AddDistances(const std::vector<PointResult>& points, Page* report, ResultFolder& folder)
{
    std::vector<Json> rows;
    Plot plot{"distance-age", "distance (m)", "mean age (s)"};
    for (const PointResult& point : points)
    {
        Series series{NameSeries(point.labels, ""),
                      Series::MEASURED_LINE,
                      static_cast<int>(plot.series.size())};
        for (const Stretch& stretch : ReadStretches(point))
        {
            const auto [bin, age] = PoolRuns(stretch);
            rows.push_back(Label(point,
                                 {{"from_m", bin.from},
                                  {"to_m", bin.to},
                                  {"mean_age_s", age.mean},
                                  {"mean_age_s_low", age.low},
                                  {"mean_age_s_high", age.high},
                                  {"age_censored", bin.IsCensored()},
                                  {"share_received", bin.GetShareReceived()},
                                  {"measured_s", bin.time}}));
            series.points.push_back(age.At((bin.from + bin.to) / 2, CensoredIf(bin.IsCensored())));
        }
        if (!series.points.empty() && plot.series.size() < MOST_SERIES)
        {
            plot.series.push_back(series);
        }
    }
    if (rows.empty())
    {
        return;
    }
    ns3::AoiWriteCsv(folder.Create("distance.csv"), ns3::AoiListRows(rows));
    if (report != nullptr)
    {
        plot.logY = SpansDecades(plot, &Point::y);
        plot.fromZero = true;
        report->AddHeading("Age against distance");
        report->AddPlot(
            plot,
            fmt::format(
                "The mean age over all pairs of nodes and all runs, while they are that far "
                "apart{}. A hollow triangle marks a lower bound. distance.csv has the figures.",
                points.size() > MOST_SERIES ? fmt::format(", for the first {} points", MOST_SERIES)
                                            : ""));
    }
}

} // namespace

Findings
PresentScriptSweep(const std::vector<PointResult>& points, Page* report, ResultFolder& folder)
{
    Findings findings{{TabulatePoints(points, 40)}, Json::object(), FindIdleSettings(points)};
    if (report != nullptr)
    {
        report->AddText(fmt::format("These are the results of {}. Age is how old a receiver's "
                                    "newest update from a sender is, so lower is fresher.",
                                    GetText(points[0].config["script_name"])));
    }
    AddBest(points, findings, report);
    if (report != nullptr)
    {
        for (const char* metric : {"mean_age_s", "p99_age_s"})
        {
            for (const auto& label : points[0].labels.items())
            {
                Plot plot = PlotMetric(points, metric, label.key());
                plot.name += fmt::format(
                    "-{}",
                    std::distance(points[0].labels.begin(), points[0].labels.find(label.key())) +
                        1);
                report->AddPlot(plot,
                                fmt::format("The column {} of sweep.csv, against {}{}.",
                                            metric,
                                            NameFlag(label.key()),
                                            DescribeSeriesCut(plot)));
            }
        }
    }
    AddDistances(points, report, folder);
    if (report != nullptr)
    {
        report->AddHeading("Points");
        report->AddTable(TabulatePoints(points, 300));
    }
    return findings;
}

} // namespace aoi
