// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/point-views.h"

#include "report/run-report.h"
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

bool
HasSlots(const std::vector<PointResult>& points)
{
    return std::any_of(points.begin(), points.end(), [](const PointResult& point) {
        return point.Has("mean_age_slots");
    });
}

/// From a rate for each slot to one for each second.
double
CountSlotsInASecond(const PointResult& point)
{
    return 1 / GetLabelNumber(point.config["slot"]);
}

/// The unit after the numbers of a label, if all have the same one; such as Mbps.
std::optional<std::string>
FindUnit(const std::vector<PointResult>& points, const std::string& label)
{
    std::set<std::string> units;
    for (const PointResult& point : points)
    {
        const std::string text = GetText(point.labels.value(label, Json()));
        const size_t end = text.find_last_of("0123456789") + 1;
        if (!ParseReal(text.substr(0, end)))
        {
            return std::nullopt;
        }
        units.insert(text.substr(end));
    }
    return units.size() == 1 ? std::optional(*units.begin()) : std::nullopt;
}

using Measure = std::function<Point(const PointResult&, double x)>;

Plot
PlotMeasure(const std::vector<PointResult>& points,
            const std::string& metric,
            const std::string& axis,
            const Measure& measure)
{
    const auto getX = [&](const PointResult& point) {
        return point.labels.value(axis, point.config["mac"]);
    };
    const bool isPlain = std::none_of(points.begin(), points.end(), [&](const PointResult& point) {
        return std::isnan(GetLabelNumber(getX(point)));
    });
    const std::optional<std::string> unit =
        isPlain ? std::optional<std::string>(getX(points[0]).is_string() ? "s" : "")
                : FindUnit(points, axis);
    const bool numeric = unit.has_value();
    Plot plot{metric,
              NameFlag(axis) + (unit.value_or("").empty() ? "" : " (" + *unit + ")"),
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
        double x = isPlain ? GetLabelNumber(getX(point))
                           : std::strtod(GetText(getX(point)).c_str(), nullptr);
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
PlotMetric(const std::vector<PointResult>& points,
           const std::string& metric,
           const std::string& axis)
{
    const bool againstLoad = axis == "offered_load" && !points[0].labels.contains(axis);
    const std::string label = axis.empty() || againstLoad ? ChooseAxis(points) : axis;
    const bool hasSlots = HasSlots(points);
    const bool isRate = EndsWith(ns3::AoiFindResult(metric).unit, " slot");
    const auto place = [&](const PointResult& point, double x) {
        return againstLoad ? point.Get(axis).mean * (hasSlots ? 1 : CountSlotsInASecond(point)) : x;
    };
    Plot plot = PlotMeasure(points, metric, label, [&](const PointResult& point, double x) {
        Point drawn = point.Plot(place(point, x), metric);
        for (double* value : {&drawn.y, &drawn.low, &drawn.high})
        {
            *value *= isRate && !hasSlots ? CountSlotsInASecond(point) : 1;
        }
        return drawn;
    });
    plot.xLabel = againstLoad ? ns3::AoiFindResult(axis).axisLabel : plot.xLabel;
    if (!hasSlots)
    {
        plot.xLabel = againstLoad ? SaySeconds(plot.xLabel) : plot.xLabel;
        plot.yLabel = SaySeconds(plot.yLabel);
        return plot;
    }
    const Plot theory = PlotMeasure(points, metric, label, [&](const PointResult& point, double x) {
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
    const Plot poisson =
        PlotMeasure(points, metric, label, [&](const PointResult& point, double x) {
            const bool isDrawn = metric == "mean_age_s" && !point.IsCensored();
            return Point{x,
                         isDrawn ? point.ConvertAge(point.Get("poisson_age_slots").mean)
                                 : NO_VALUE};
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

std::string
DescribeSeriesCut(const Plot& plot)
{
    return plot.series.size() >= MOST_SERIES
               ? fmt::format(", for at most {} combinations", MOST_SERIES)
               : "";
}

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
            if ((flag != "mac" || point.IsOfScript()) && neighbour != nullptr &&
                neighbour->HasSameResults(point))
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

    struct Column
    {
        std::string heading;
        std::function<std::string(const PointResult&)> format;
    };

    const auto measured = [&](const std::string& words, const char* metric) {
        const ns3::AoiResult& result = ns3::AoiFindResult(metric);
        const std::string in = result.IsInSeconds() ? unit.name : result.unit;
        return Column{
            words + (in.empty() || result.range == ns3::AoiResult::PER_SLOT ? "" : " (" + in + ")"),
            [&result, unit](const PointResult& point) {
                return point.Get(result.name)
                    .Format(point.GetMark(result.name), result.IsInSeconds() ? unit.perSecond : 1);
            }};
    };
    const auto expected = [](const char* heading, const char* metric) {
        return Column{heading, [metric](const PointResult& point) {
                          return FormatShort(point.Get(metric).mean);
                      }};
    };
    std::vector<Column> columns{{"runs", [](const PointResult& point) {
                                     return std::to_string(point.GetFinished().size());
                                 }}};
    if (HasSlots(points))
    {
        columns.insert(columns.end(),
                       {measured("age", "mean_age_slots"),
                        measured("age", "mean_age_s"),
                        measured("throughput", "throughput"),
                        measured("final p", "mean_p_final"),
                        expected("theory (slots)", "theory_age_slots")});
    }
    else
    {
        columns.insert(columns.end(),
                       {measured("age", "mean_age_s"), measured("99th percentile", "p99_age_s")});
        if (!points[0].IsOfScript())
        {
            columns.push_back(
                {"deliveries a second", [](const PointResult& point) {
                     return point.Get("throughput").Format(Mark::NONE, CountSlotsInASecond(point));
                 }});
        }
    }
    if (points[0].Has("poisson_age_slots"))
    {
        columns.push_back(expected("Poisson mean (slots)", "poisson_age_slots"));
    }
    for (const ns3::AoiResult* extra : ListExtras(points))
    {
        columns.push_back(measured(extra->featuredAs, extra->name));
    }
    for (const Column& column : columns)
    {
        table.header.push_back(column.heading);
    }
    for (const PointResult* point : shown)
    {
        std::vector<std::string>& row = table.rows.emplace_back();
        std::transform(point->labels.begin(),
                       point->labels.end(),
                       std::back_inserter(row),
                       GetText);
        for (const Column& column : columns)
        {
            row.push_back(column.format(*point));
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
        Plot plot = PlotMeasure(
            groups,
            metric,
            ChooseAxis(groups),
            [metric](const PointResult& group, double x) { return group.Plot(x, metric); });
        plot.name += "-by-group";
        report.AddPlot(plot,
                       fmt::format("The column {} of groups.csv, for at most {} combinations.",
                                   metric,
                                   MOST_SERIES));
    }
    report.AddTable(TabulatePoints(groups, 300, "groups.csv"));
}
} // namespace aoi
