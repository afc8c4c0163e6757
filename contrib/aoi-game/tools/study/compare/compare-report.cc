// SPDX-License-Identifier: GPL-2.0-only

#include "compare/compare.h"
#include "compare/ranking.h"
#include "report/tail.h"
#include "sweep/groups.h"
#include "sweep/point-views.h"
#include "sweep/studies.h"
#include "text/text.h"

#include "ns3/aoi-age-results.h"

#include <fmt/format.h>

namespace aoi
{
namespace
{
double
GetNodes(const PointResult* point)
{
    return point->config["nodes"];
}

Plot
MakePlot(const std::string& name, const std::string& xLabel, const std::string& metric)
{
    const ns3::AoiResult& result = ns3::AoiFindResult(metric);
    Plot plot{name, xLabel, result.axisLabel};
    plot.height = 520;
    plot.logY = result.IsInSeconds();
    return plot;
}

/// A row for each MAC, with its value.
Plot
PlotRows(const Points& ranked, const std::string& metric)
{
    Plot plot{metric, ns3::AoiFindResult(metric).axisLabel, ""};
    for (const PointResult* mac : ranked)
    {
        Point point = mac->Plot(static_cast<double>(plot.rows.size()), metric);
        std::swap(point.x, point.y);
        plot.series.push_back({"", Series::MEASURED, GetColour(GetMac(mac)), {point}, GetMac(mac)});
        plot.rows.push_back(GetMac(mac));
        plot.rowValues.push_back(FormatAge(point.x, point.mark));
    }
    plot.logX = SpansDecades(plot, &Point::x);
    plot.fromZero = true;
    plot.height = 130 + 22 * static_cast<int>(ranked.size());
    return plot;
}

/// Against size if `sizes` holds any, else in rows.
Plot
PlotMetric(const Points& sizes, const Points& ranked, const std::string& metric)
{
    if (sizes.empty())
    {
        return PlotRows(ranked, metric);
    }
    Plot plot = MakePlot(metric, "nodes", metric);
    plot.logX = true;
    for (const PointResult* mac : ranked)
    {
        Series series{GetMac(mac), Series::MEASURED_LINE, GetColour(GetMac(mac))};
        for (const PointResult* point : sizes)
        {
            if (GetMac(point) == GetMac(mac))
            {
                series.points.push_back(point->Plot(GetNodes(point), metric));
            }
        }
        plot.series.push_back(series);
    }
    return plot;
}

/// Where the MACs' lines are too many for one plot, each need gets its own.
void
AddLines(Page& report, const Points& ranked, const Plot& plot, const std::string& caption)
{
    if (ranked.size() <= COLOURS || !plot.rows.empty())
    {
        return report.AddPlot(plot, caption);
    }
    report.KeepPlot(plot);
    report.AddText(caption + (plot.yRange ? "" : " Each plot has its own scale."));
    for (const auto& [need, heading] : NEEDS)
    {
        Plot part = plot;
        part.name += fmt::format("-{}", need + 1);
        part.title = heading;
        part.height = 320;
        const auto isElsewhere = [&, need = need](const Series& series) {
            return std::any_of(ranked.begin(), ranked.end(), [&](const PointResult* mac) {
                return GetMac(mac) == series.label && GetNeed(mac) != need;
            });
        };
        part.series.erase(std::remove_if(part.series.begin(), part.series.end(), isElsewhere),
                          part.series.end());
        if (!part.series.empty() && part.series[0].style != Series::THEORY)
        {
            report.AddPlot(part, "");
        }
    }
}

/// In seconds: the mean age that no slotted MAC can beat on this network. NaN if it is not known.
double
FindBound(const Points& sizes, double nodes)
{
    double bound = NO_VALUE;
    bool hasSlots = false;
    for (const PointResult* point : sizes)
    {
        hasSlots = hasSlots || FindMac("--mac", GetMac(point)).IsSlotted();
        bound = GetNodes(point) == nodes
                    ? std::fmin(bound, point->ConvertAge(point->Get("bound_age_slots").mean))
                    : bound;
    }
    // Only slotted runs give a bound. Without arrivals or losses it is TDMA's age.
    return hasSlots || !sizes[0]->config["rate"].is_null() ? bound
                                                           : sizes[0]->ConvertAge((nodes - 1) / 2);
}

void
AddAgeOverBound(Page& report, const Points& sizes, const Points& ranked)
{
    Plot plot = PlotMetric(sizes, ranked, "mean_age_s");
    plot.name = "age-over-bound";
    plot.yLabel = "mean age over the bound";
    plot.series.push_back({"bound", Series::THEORY, Series::BLACK});
    for (const Point& point : plot.series[0].points)
    {
        plot.series.back().points.push_back({point.x, FindBound(sizes, point.x)});
    }
    Range ratios;
    for (Series& series : plot.series)
    {
        for (Point& point : series.points)
        {
            const double bound = FindBound(sizes, point.x);
            for (double* value : {&point.y, &point.low, &point.high})
            {
                *value /= bound;
            }
            ratios.Add(point.y);
        }
    }
    if (std::isnan(ratios.least))
    {
        return;
    }
    // The paper's learner would stretch the scale by decades.
    plot.yRange = Range{0.9 * ratios.least, 10};
    const bool hasWifi = std::any_of(ranked.begin(), ranked.end(), [](const PointResult* mac) {
        return GetMac(mac) == "wifi";
    });
    report.AddHeading("Age over the bound");
    AddLines(
        report,
        ranked,
        plot,
        fmt::format("Each age as a multiple of the theoretical minimum for this network's "
                    "losses and arrivals, up to ten times. No slotted MAC can go below 1 in "
                    "the long run. {}The legend is in the order of the ranking.",
                    hasWifi ? "Wi-Fi can, because its packets are shorter than a slot. " : ""));
}

void
AddAgeAgainstSize(Page& report, const Points& sizes, const Points& ranked)
{
    const Plot plot = PlotMetric(sizes, ranked, "mean_age_s");
    const AgeUnit unit = ChooseAgeUnit(sizes);
    Table table{{fmt::format("mean age ({})", unit.name)}, {}};
    for (const Point& point : plot.series[0].points)
    {
        table.header.push_back(Count(std::llround(point.x), "node"));
    }
    for (const Series& series : plot.series)
    {
        std::vector<std::string>& row = table.rows.emplace_back(1, series.label);
        for (const Point& point : series.points)
        {
            row.push_back(FormatAge(point.y * unit.perSecond, point.mark));
        }
    }
    ExplainMarks(table);
    report.AddTable(table);
    AddLines(report, ranked, plot, "The legend is in the order of the ranking.");
}

/// The mean age against what it takes.
Plot
PlotPrice(const Points& ranked, const std::string& name, const std::string& metric)
{
    Plot plot = MakePlot(name, ns3::AoiFindResult(metric).axisLabel, "mean_age_s");
    plot.logX = true;
    for (const PointResult* point : ranked)
    {
        plot.series.push_back({GetMac(point),
                               Series::MEASURED,
                               GetColour(GetMac(point)),
                               {point->Plot(point->Get(metric).mean, "mean_age_s")}});
    }
    return plot;
}

Plot
PlotCourse(const Points& points)
{
    Plot plot = MakePlot("age-over-time", "frame", "mean_age_s");
    for (const PointResult* point : Rank(points))
    {
        plot.series.push_back({GetMac(point),
                               Series::LINE,
                               GetColour(GetMac(point)),
                               AverageCourses(point->ReadFrames("mean_age_s"))});
        for (Point& frame : plot.series.back().points)
        {
            frame.low = frame.high = NO_VALUE;
        }
    }
    return plot;
}

Plot
PlotSampling(const Points& points)
{
    Plot plot = MakePlot("sampling-period", "sampling period (s)", "mean_age_s");
    plot.logX = true;
    for (const PointResult* point : points)
    {
        const bool longQueue = point->config["queuePackets"] != 1;
        const std::string label =
            fmt::format("{}, queue {}", GetMac(point), ns3::AoiDump(point->config["queuePackets"]));
        if (plot.series.empty() || plot.series.back().label != label)
        {
            plot.series.push_back({label,
                                   Series::MEASURED_LINE,
                                   GetColour(GetMac(point)) % COLOURS + (longQueue ? 0 : COLOURS),
                                   {},
                                   "",
                                   GetMac(point)});
        }
        plot.series.back().points.push_back(
            point->Plot(GetLabelNumber(point->config["samplePeriod"]), "mean_age_s"));
    }
    return plot;
}

std::string
NameSize(const Points& sizes)
{
    return sizes.empty() ? "over the scenario"
                         : "at " + Count(sizes.back()->config["nodes"], "node");
}

/// Each MAC's mean over its runs, in tail.csv too. It is empty if some run has none.
std::vector<Tail>
PoolTails(const Points& ranked, ResultFolder& folder)
{
    std::vector<Tail> tails;
    std::vector<Json> rows;
    for (const PointResult* point : ranked)
    {
        std::vector<Tail> runs;
        for (const PointResult::Run* run : point->GetFinished())
        {
            runs.push_back(ReadTail(run->folder / ns3::AOI_TAIL_FILE));
        }
        for (const auto& [age, share] : tails.emplace_back(AverageTails(runs)))
        {
            rows.push_back({{"mac", GetMac(point)},
                            {"nodes", point->config["nodes"]},
                            {"age_s", age},
                            {"share_above", share}});
        }
    }
    if (!rows.empty())
    {
        ns3::AoiWriteCsv(folder.Create(ns3::AOI_TAIL_FILE), ns3::AoiListRows(rows));
    }
    return tails;
}

void
AddTails(Page& report, const Points& sizes, const Points& ranked, const std::vector<Tail>& tails)
{
    std::vector<Series> lines;
    std::vector<std::string> missing;
    for (size_t i = 0; i < ranked.size(); ++i)
    {
        lines.push_back(
            {GetMac(ranked[i]), Series::LINE, GetColour(GetMac(ranked[i])), ThinTail(tails[i])});
        missing.resize(missing.size() + (tails[i].empty() ? 1 : 0), GetMac(ranked[i]));
    }
    report.AddHeading("The tail of age");
    if (!missing.empty())
    {
        report.AddNotice("The stored runs of " + Join(missing, ", ") +
                         " have no tail.csv; give a new --out to draw their tails.");
    }
    AddLines(
        report,
        ranked,
        PlotTails("tail", lines),
        fmt::format("{} These are all nodes and runs {}. A censored MAC's true tail is longer.",
                    TAIL_CAPTION,
                    NameSize(sizes)));
}

/// Of a scenario with several groups, in the order of the ranking.
std::vector<PointResult>
ListGroups(const Points& ranked)
{
    std::vector<PointResult> macs;
    for (const PointResult* point : ranked)
    {
        macs.emplace_back(*point).labels = {{"mac", GetMac(point)}};
    }
    const std::vector<PointResult> groups = SplitIntoGroups(macs);
    return groups.size() > macs.size() ? groups : std::vector<PointResult>();
}

void
WriteReport(Page& report,
            const std::vector<PointResult>& results,
            const Points& sizes,
            const Points& ranked,
            const Table& ranking,
            const Findings& choices,
            const std::vector<Tail>& tails)
{
    report.AddText("Nodes send samples over a shared channel. A node's age is how "
                   "old its receiver's newest sample from it is, so lower is fresher. The MACs are "
                   "not told the same things: see what each needs.");
    report.AddHeading("Ranking");
    report.AddText(NameWinners(ranked));
    const ns3::AoiResult& aim = ChooseAim(ranked);
    Plot picture = PlotRows(ranked, aim.name);
    picture.name = "ranking";
    picture.title = "Ranking " + NameSize(sizes);
    report.AddPlot(picture, "The freshest MAC is at the top.");
    report.AddTable(GroupByNeeds(ranking, ranked));
    report.AddText("Throughput is in deliveries a slot, and cost in transmissions a node and slot, "
                   "times their price. Fairness is Jain's index of the nodes' mean ages: 1 is "
                   "equal. Peak age is the mean age just before a fresh sample arrives; age is "
                   "below the 99% figure for that share of the time.");
    for (const Table& table : choices.tables)
    {
        report.AddHeading("Tuned settings");
        for (const std::string& warning : choices.warnings)
        {
            report.AddNotice("Warning: " + warning + ".");
        }
        report.AddTable(table);
    }
    AddGroups(report, ListGroups(ranked));
    if (!sizes.empty())
    {
        AddAgeOverBound(report, sizes, ranked);
    }
    // Rows show one size better than a column of points does. Many MACs keep a plot for each need.
    const bool inRows = sizes.size() == ranked.size() && ranked.size() <= COLOURS;
    const Points lines = inRows ? Points{} : sizes;
    const auto addMetric = [&](const std::string& metric, const std::string& caption) {
        AddLines(report, ranked, PlotMetric(lines, ranked, metric), caption);
    };
    for (const ns3::AoiResult* result : ListFeatured(ranked))
    {
        // The weighted age stands beside the mean age.
        if (result->range != ns3::AoiResult::WEIGHTED_AGE)
        {
            Plot plot = PlotMetric(lines, ranked, result->name);
            plot.logY = !lines.empty() && SpansDecades(plot, &Point::y);
            std::string heading = result->axisLabel;
            heading[0] = static_cast<char>(std::toupper(heading[0]));
            report.AddHeading(heading);
            AddLines(report,
                     ranked,
                     plot,
                     fmt::format("The column {} of sweep.csv.", result->name));
        }
    }
    report.AddHeading("Mean age");
    if (IsWeighted(ranked))
    {
        addMetric("weighted_mean_age_s",
                  "As in the ranking. All other plots leave the weights out.");
    }
    if (lines.empty())
    {
        addMetric("mean_age_s", "Each MAC " + NameSize(sizes) + ".");
    }
    else
    {
        AddAgeAgainstSize(report, sizes, ranked);
    }
    report.AddHeading("The worst moments");
    addMetric("mean_peak_age_s",
              "Averaged over samples, so a node that captures the channel pulls it down.");
    addMetric("p99_age_s", "Over all nodes and time.");
    AddTails(report, sizes, ranked, tails);
    report.AddHeading("Throughput and fairness");
    addMetric("throughput", "Samples that reached the monitor.");
    addMetric("age_fairness",
              "There is no index where ages are censored: nodes that all starve are equal too.");
    report.AddHeading("Age against cost");
    report.AddPlot(PlotPrice(ranked, "age-and-cost", "mean_cost"),
                   "The runs of the ranking. The lower left is fresh and cheap.");
    if (ranked[0]->Has("mean_power_w"))
    {
        report.AddHeading("Age against power");
        report.AddPlot(PlotPrice(ranked, "age-and-power", "mean_power_w"),
                       "The runs of the ranking. A node that hears every slot must listen for each "
                       "of the monitor's answers; the others sleep unless they send.");
    }
    // A large scenario's runs keep no frames.
    if (!sizes.empty() || std::all_of(ranked.begin(), ranked.end(), [](const PointResult* point) {
            return point->config["trace"] == "frames";
        }))
    {
        report.AddHeading(sizes.empty() ? "Age over time" : "Age through joins and leaves");
        AddLines(
            report,
            ranked,
            PlotCourse(sizes.empty() ? ranked : SelectStudy(results, "join-leave")),
            std::string("The mean over the nodes present and over runs.") +
                (sizes.empty()
                     ? ""
                     : " Three nodes start from scratch; seven more are there in frames 7 to 12."));
    }
    if (const Points sampling = SelectStudy(results, "sampling"); !sampling.empty())
    {
        report.AddHeading("How often to sample");
        report.AddText(
            "ns-3's own MACs carry samples that a source makes on its own clock. Made too seldom, "
            "they age at the monitor; made too often, they collide or age in the queue. Elsewhere "
            "in this report each MAC samples near its best period, unless one was given.");
        report.AddPlot(PlotSampling(sampling), "Four nodes.");
    }
}
} // namespace

int
GetColour(const std::string& mac)
{
    const std::vector<Mac> macs = ListMacs();
    const auto place =
        static_cast<int>(std::find_if(macs.begin(),
                                      macs.end(),
                                      [&](const Mac& known) { return known.name == mac; }) -
                         macs.begin());
    // The second round of colours is turned, which keeps apart the MACs whose lines run together.
    const int round = place / COLOURS;
    return round * COLOURS + (place + 2 * round) % COLOURS;
}

Findings
PresentComparison(const std::vector<PointResult>& results,
                  const Findings& choices,
                  Page* report,
                  ResultFolder& folder)
{
    Points sizes = SelectStudy(results, "size");
    std::stable_sort(sizes.begin(), sizes.end(), [](const PointResult* a, const PointResult* b) {
        return GetNodes(a) < GetNodes(b);
    });
    Points finalists = SelectStudy(results, "scenario");
    std::copy_if(
        sizes.begin(),
        sizes.end(),
        std::back_inserter(finalists),
        [&](const PointResult* point) { return GetNodes(point) == GetNodes(sizes.back()); });
    const Points ranked = Rank(finalists);
    Table ranking = TabulateRanking(ranked, NameSize(sizes));
    const std::vector<Tail> tails = PoolTails(ranked, folder);
    if (report != nullptr)
    {
        WriteReport(*report, results, sizes, ranked, ranking, choices, tails);
    }
    ranking.note += '\n' + NameWinners(ranked);
    Json order = Json::array();
    std::transform(ranked.begin(), ranked.end(), std::back_inserter(order), GetMac);
    Json marked{{"censored", Json::array()}, {"unsettled", Json::array()}};
    for (const PointResult* point : ranked)
    {
        if (const Mark mark = GetRankMark(point); mark != Mark::NONE)
        {
            marked[NameMark(mark)].push_back(GetMac(point));
        }
    }
    Findings findings = choices;
    findings.tables.push_back(ranking);
    findings.json["ranking"] = order;
    findings.json.update(marked);
    return findings;
}
} // namespace aoi
