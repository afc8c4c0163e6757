// SPDX-License-Identifier: GPL-2.0-only

// The page and the table of a plain sweep.

#include "settings/tunable.h"
#include "sweep/groups.h"
#include "sweep/selection.h"
#include "sweep/sweep.h"
#include "text/text.h"

#include <fmt/format.h>
#include <set>

namespace aoi
{
namespace
{
constexpr size_t MOST_SERIES = 18;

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
            values.insert(Dump(point.labels[label.key()]));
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

/// With a dashed line for each series, where theory has one.
Plot
PlotMetric(const std::vector<PointResult>& points,
           const std::string& metric,
           bool againstLoad = false)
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
        if (plot.categories.empty() &&
            std::any_of(series.points.begin(), series.points.end(), [](const Point& point) {
                return std::isfinite(point.y);
            }))
        {
            plot.series.push_back(
                {"", Series::THEORY, Series::BLACK, series.points, series.label, THEORY_FAMILY});
        }
    }
    return plot;
}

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

Table
Tabulate(const std::vector<PointResult>& points,
         size_t mostRows,
         const std::string& file = "sweep.csv")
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
                    point.Get("mean_age_slots").Format(point.IsCensored()),
                    point.Get("mean_age_s").Format(point.IsCensored(), unit.perSecond),
                    point.Get("throughput").Format(),
                    point.Get("mean_p_final").Format(),
                    FormatShort(point.Get("theory_age_slots").mean)});
        row.resize(row.size() + (isPoisson ? 1 : 0),
                   FormatShort(point.Get("poisson_age_slots").mean));
        for (const ns3::AoiResult* extra : extras)
        {
            row.push_back(point.Get(extra->name)
                              .Format(point.IsCensored(extra->name),
                                      extra->IsInSeconds() ? unit.perSecond : 1));
        }
        table.note = point.IsCensored() ? DescribeCensoring() : table.note;
    }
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
    report.AddTable(Tabulate(groups, 300, "groups.csv"));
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

/// The best point, and those that cannot be told from it. If the MAC or its settings vary as well
/// as the network, each network has its own.
void
AddBest(const std::vector<PointResult>& points, Findings& findings)
{
    constexpr size_t MOST_NAMED = 8;
    constexpr size_t MOST_ROWS = 40;
    std::vector<Points> networks;
    std::map<std::string, size_t> places;
    Points all;
    for (const PointResult& point : points)
    {
        Json network = Json::object();
        for (const auto& label : point.labels.items())
        {
            network[label.key()] =
                label.key() == "mac" || IsTunable(label.key()) ? Json() : label.value();
        }
        const size_t place = places.try_emplace(Dump(network), places.size()).first->second;
        networks.resize(places.size());
        networks[place].push_back(&point);
        all.push_back(&point);
    }
    const ns3::AoiResult& aim = ChooseAim(all);
    Table table{{"best point", aim.axisLabel, "cannot be told from it"}, {}};
    Json& listed = findings.json["best"] = Json::array();
    for (const Points& rivals :
         networks.size() < points.size() ? networks : std::vector<Points>{all})
    {
        const PointResult* best = FindBest(rivals);
        if (best == nullptr)
        {
            continue;
        }
        Json ties = Json::array();
        std::vector<std::string> names;
        for (const PointResult* rival : rivals)
        {
            if (rival != best && !IsClearlyWorse(*rival, *best, aim.name))
            {
                ties.push_back(rival->labels);
                names.push_back(NameSeries(rival->labels, ""));
            }
        }
        listed.push_back({{"point", best->labels}, {"by", aim.name}, {"ties", ties}});
        names.resize(std::min(names.size(), MOST_NAMED));
        table.rows.push_back(
            {NameSeries(best->labels, ""),
             best->Get(aim.name).Format(best->IsCensored(aim.name)),
             (names.empty() ? "no other" : Join(names, "; ")) +
                 (ties.size() > MOST_NAMED ? fmt::format("; {} more", ties.size() - MOST_NAMED)
                                           : "")});
    }
    table.note = Trim("Two points are told apart if the 95% interval of their difference, run by "
                      "run, excludes 0. That takes two runs or more. Luck flatters the best of "
                      "many; compare measures its winners again. " +
                      DescribeCut(MOST_ROWS, table.rows.size(), "--json"));
    table.rows.resize(std::min(table.rows.size(), MOST_ROWS));
    if (points.size() > 1 && !table.rows.empty())
    {
        findings.tables.push_back(table);
    }
}

Findings
Present(const std::vector<PointResult>& points, Page* report, ResultFolder& /* folder */)
{
    Findings findings{{Tabulate(points, 40)}, Json::object(), FindIdleSettings(points)};
    AddBest(points, findings);
    if (report != nullptr)
    {
        report->AddText(
            "A node's age is how old the monitor's newest sample from it is, so lower is fresher.");
        if (findings.tables.size() > 1)
        {
            report->AddTable(findings.tables[1]);
        }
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
                fmt::format("The column {} of sweep.csv{}.",
                            metric,
                            plot.series.size() >= MOST_SERIES
                                ? fmt::format(", for at most {} combinations", MOST_SERIES)
                                : ""));
        }
        AddLoadPlots(*report, points);
        AddGroups(*report, SplitIntoGroups(points));
        report->AddHeading("Points");
        report->AddTable(Tabulate(points, 300));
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
