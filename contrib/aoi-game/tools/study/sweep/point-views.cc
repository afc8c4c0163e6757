// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/point-views.h"

#include "sweep/grid.h"
#include "text/text.h"

#include <fmt/format.h>
#include <set>

namespace aoi
{
namespace
{
/// The swept flag for the x axis: a numeric one if there is any, with the most values.
std::string
ChooseAxis(const std::vector<PointResult>& points)
{
    std::string axis;
    std::pair<bool, size_t> best{false, 0};
    for (const auto& label : points[0].labels.items())
    {
        std::set<std::string> values;
        bool numeric = true;
        for (const PointResult& point : points)
        {
            values.insert(ns3::AoiDump(point.labels[label.key()]));
            numeric = numeric && !std::isnan(GetLabelNumber(point.labels[label.key()]));
        }
        if (std::pair(numeric, values.size()) > best)
        {
            best = {numeric, values.size()};
            axis = label.key();
        }
    }
    return axis;
}

using Measure = std::function<Point(const PointResult&, double x)>;

Plot
PlotMeasure(const std::vector<PointResult>& points,
            const std::string& metric,
            const Measure& measure)
{
    const std::string axis = ChooseAxis(points);
    const auto getX = [&](const PointResult& point) {
        return point.labels.value(axis, point.config["mac"]);
    };
    const bool numeric = std::none_of(points.begin(), points.end(), [&](const PointResult& point) {
        return std::isnan(GetLabelNumber(getX(point)));
    });
    Plot plot{metric,
              NameFlag(axis) + (numeric && getX(points[0]).is_string() ? " (s)" : ""),
              ns3::AoiFindResult(metric).axisLabel};
    for (const PointResult& point : points)
    {
        std::string name = NameSeries(point.labels, axis);
        name = name.empty() && numeric ? GetText(point.config["mac"]) : name;
        const size_t index =
            std::find_if(plot.series.begin(),
                         plot.series.end(),
                         [&](const Series& series) { return series.label == name; }) -
            plot.series.begin();
        if (index == MOST_SERIES)
        {
            continue;
        }
        if (index == plot.series.size())
        {
            plot.series.push_back({name,
                                   numeric ? Series::MEASURED_LINE : Series::MEASURED,
                                   static_cast<int>(index)});
        }
        double x = GetLabelNumber(getX(point));
        if (!numeric)
        {
            const size_t category =
                std::find(plot.categories.begin(), plot.categories.end(), GetText(getX(point))) -
                plot.categories.begin();
            plot.categories.resize(std::max(plot.categories.size(), category + 1),
                                   GetText(getX(point)));
            x = static_cast<double>(category);
        }
        plot.series[index].points.push_back(measure(point, x));
    }
    for (Series& series : plot.series)
    {
        std::sort(series.points.begin(), series.points.end(), [](const Point& a, const Point& b) {
            return a.x < b.x;
        });
    }
    plot.logX = SpansDecades(plot, &Point::x);
    plot.logY = SpansDecades(plot, &Point::y);
    return plot;
}

bool
HasLine(const Plot& plot, const Series& series)
{
    return plot.categories.empty() &&
           std::any_of(series.points.begin(), series.points.end(), [](const Point& point) {
               return std::isfinite(point.y);
           });
}
} // namespace

std::vector<const ns3::AoiResult*>
ListExtras(const std::vector<PointResult>& points)
{
    std::vector<const PointResult*> all;
    all.reserve(points.size());
    for (const PointResult& point : points)
    {
        all.push_back(&point);
    }
    return ListFeatured(all);
}

std::string
NameFlag(const std::string& flag)
{
    return flag.substr(flag.rfind(':') + 1);
}

std::string
NameSeries(const Json& labels, const std::string& axis)
{
    std::vector<std::string> parts;
    for (const auto& label : labels.items())
    {
        if (label.key() != axis)
        {
            parts.push_back((label.key() == "mac" ? "" : NameFlag(label.key()) + " ") +
                            GetText(label.value()));
        }
    }
    return Join(parts, ", ");
}

Plot
PlotMetric(const std::vector<PointResult>& points, const std::string& metric, bool againstLoad)
{
    const auto place = [&](const PointResult& point, double x) {
        return againstLoad ? point.Get("offered_load").mean : x;
    };
    Plot plot = PlotMeasure(points, metric, [&](const PointResult& point, double x) {
        return point.Plot(place(point, x), metric);
    });
    const Plot theory = PlotMeasure(points, metric, [&](const PointResult& point, double x) {
        // A censored run is far below theory, which would only stretch the axis.
        return Point{place(point, x),
                     point.IsCensored(metric) ? NO_VALUE : point.GetTheory(metric)};
    });

    for (const Series& series : theory.series)
    {
        if (HasLine(plot, series))
        {
            plot.series.push_back(
                {"", Series::THEORY, Series::BLACK, series.points, series.label, THEORY_FAMILY});
        }
    }
    const Plot poisson = PlotMeasure(points, metric, [&](const PointResult& point, double x) {
        const bool isDrawn = metric == "mean_age_s" && !point.IsCensored();
        return Point{x, isDrawn ? point.ConvertAge(point.Get("poisson_age_slots").mean) : NO_VALUE};
    });
    for (const Series& series : poisson.series)
    {
        if (HasLine(plot, series))
        {
            plot.series.push_back({series.label + ", Poisson mean",
                                   Series::THEORY,
                                   series.colour,
                                   series.points,
                                   series.label});
        }
    }
    return plot;
}

Table
TabulatePoints(const std::vector<PointResult>& points, size_t mostRows, const std::string& file)
{
    Table table;
    for (const auto& label : points[0].labels.items())
    {
        table.header.push_back(NameFlag(label.key()));
    }
    std::vector<const PointResult*> shown;
    for (size_t i = 0; i < std::min(points.size(), mostRows); ++i)
    {
        shown.push_back(&points[i]);
    }
    const AgeUnit unit = ChooseAgeUnit(shown);
    const std::string age = fmt::format("age ({})", unit.name);
    table.header.insert(table.header.end(),
                        {"runs", "age (slots)", age, "throughput", "final p", "theory (slots)"});
    const bool isPoisson = points[0].Has("poisson_age_slots");
    table.header.resize(table.header.size() + (isPoisson ? 1 : 0), "Poisson mean (slots)");
    const auto extras = ListExtras(points);
    for (const ns3::AoiResult* extra : extras)
    {
        const std::string in = extra->IsInSeconds() ? unit.name : extra->unit;
        table.header.push_back(extra->featuredAs + (in.empty() ? "" : " (" + in + ")"));
    }
    for (size_t i = 0; i < std::min(points.size(), mostRows); ++i)
    {
        const PointResult& point = points[i];
        std::vector<std::string>& row = table.rows.emplace_back();
        std::transform(point.labels.begin(), point.labels.end(), std::back_inserter(row), GetText);
        row.insert(row.end(),
                   {std::to_string(point.GetFinished().size()),
                    point.Get("mean_age_slots").Format(point.GetMark()),
                    point.Get("mean_age_s").Format(point.GetMark(), unit.perSecond),
                    point.Get("throughput").Format(),
                    point.Get("mean_p_final").Format(),
                    FormatShort(point.Get("theory_age_slots").mean)});
        row.resize(row.size() + (isPoisson ? 1 : 0),
                   FormatShort(point.Get("poisson_age_slots").mean));
        for (const ns3::AoiResult* extra : extras)
        {
            row.push_back(
                point.Get(extra->name)
                    .Format(point.GetMark(extra->name), extra->IsInSeconds() ? unit.perSecond : 1));
        }
    }
    ExplainMarks(table);
    table.note = Trim(table.note + ' ' + DescribeCut(mostRows, points.size(), file));
    return table;
}

void
AddGroups(Page& report, const std::vector<PointResult>& groups)
{
    if (groups.empty())
    {
        return;
    }
    report.AddHeading("The scenario's groups");
    for (const char* metric : {"mean_age_s", "mean_cost"})
    {
        Plot plot = PlotMeasure(groups, metric, [metric](const PointResult& group, double x) {
            return group.Plot(x, metric);
        });
        plot.name += "-by-group";
        report.AddPlot(plot,
                       fmt::format("The column {} of groups.csv, for at most {} combinations.",
                                   metric,
                                   MOST_SERIES));
    }
    report.AddTable(TabulatePoints(groups, 300, "groups.csv"));
}
} // namespace aoi
