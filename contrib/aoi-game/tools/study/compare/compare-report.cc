// SPDX-License-Identifier: GPL-2.0-only

#include "compare/compare.h"
#include "settings/macs.h"
#include "sweep/studies.h"
#include "text/text.h"

#include <fmt/format.h>

namespace aoi
{
namespace
{
using Points = std::vector<const PointResult*>;

std::string
GetMac(const PointResult* point)
{
    return point->config["mac"];
}

double
GetNodes(const PointResult* point)
{
    return point->config["nodes"];
}

bool
IsWeighted(const Points& points)
{
    return std::any_of(points.begin(), points.end(), std::mem_fn(&PointResult::IsWeighted));
}

/// The result that ranks the MACs.
const ns3::AoiResult&
ChooseAim(const Points& points)
{
    const auto hasPenalty = [](const PointResult* point) { return point->Has("mean_penalty"); };
    return ns3::AoiFindResult(std::any_of(points.begin(), points.end(), hasPenalty) ? "mean_penalty"
                              : IsWeighted(points) ? "weighted_mean_age_s"
                                                   : "mean_age_s");
}

double
GetRankedAge(const PointResult* point)
{
    return point->Get(ChooseAim({point}).name).mean;
}

bool
IsRankCensored(const PointResult* point)
{
    return point->IsCensored(ChooseAim({point}).name);
}

/// As far as the table's digits show.
bool
AreTied(const PointResult* a, const PointResult* b)
{
    return std::abs(GetRankedAge(a) - GetRankedAge(b)) <= 1e-4 * GetRankedAge(b);
}

/// Freshest first.
Points
Rank(Points points)
{
    const auto key = [](const PointResult* point) {
        const double age = GetRankedAge(point);
        return std::tuple(std::isnan(age), std::isnan(age) ? 0 : age);
    };
    std::stable_sort(points.begin(), points.end(), [&](const PointResult* a, const PointResult* b) {
        return key(a) < key(b);
    });
    return points;
}

/// The mean age over the time that one packet of the point's MAC takes.
double
GetAgeInPackets(const PointResult* point)
{
    const bool isSlotted = FindMac("--mac", GetMac(point)).IsSlotted();
    return point->Get(IsWeighted({point}) ? "weighted_mean_age_s" : "mean_age_s").mean /
           (isSlotted ? GetLabelNumber(point->config["slot"])
                      : Estimate(point->GetValues("packet_time_s")).mean);
}

Table
TabulateRanking(const Points& ranked, const std::string& subject)
{
    const ns3::AoiResult& aim = ChooseAim(ranked);
    const AgeUnit unit = ChooseAgeUnit(ranked);
    const std::string inUnit = fmt::format(" ({})", unit.name);
    Table table{{"rank",
                 "mac",
                 aim.IsInSeconds()
                     ? (aim.featuredAs != nullptr ? aim.featuredAs : aim.label) + inUnit
                     : aim.label,
                 "age (packets)",
                 "peak" + inUnit,
                 "99%" + inUnit,
                 "throughput",
                 "fairness",
                 "cost",
                 "needs"},
                {},
                fmt::format("Ranked by {} {}. Age in packets is the age over the time that one "
                            "packet of that MAC takes.",
                            aim.label,
                            subject)};
    for (const PointResult* point : ranked)
    {
        const auto mean = [&](const char* metric) { return point->Get(metric).mean; };
        const auto share = [&](const char* metric) {
            return std::isnan(mean(metric)) ? "-" : fmt::format("{:.3f}", mean(metric));
        };
        const auto firstOfTie =
            std::find_if(ranked.begin(), ranked.end(), [&](const PointResult* other) {
                return AreTied(other, point);
            });
        // A censored age is only a bound, and so is its rank.
        const double rank = firstOfTie == ranked.end()
                                ? NO_VALUE
                                : static_cast<double>(firstOfTie - ranked.begin() + 1);
        table.rows.push_back(
            {FormatAge(rank, IsRankCensored(point)),
             GetMac(point),
             point->Get(aim.name).Format(IsRankCensored(point),
                                         aim.IsInSeconds() ? unit.perSecond : 1),
             FormatAge(GetAgeInPackets(point), point->IsCensored()),
             FormatAge(mean("mean_peak_age_s") * unit.perSecond, point->IsCensored()),
             FormatAge(mean("p99_age_s") * unit.perSecond, point->IsCensored()),
             share("throughput"),
             point->IsCensored() ? CENSORED : share("age_fairness"),
             FormatShort(mean("mean_cost")),
             point->GetOwnNeeds()});
    }
    if (ranked[0]->Has("mean_power_w"))
    {
        table.header.insert(table.header.end() - 1, "power (mW)");
        for (size_t row = 0; row < ranked.size(); ++row)
        {
            table.rows[row].insert(table.rows[row].end() - 1,
                                   FormatShort(1e3 * ranked[row]->Get("mean_power_w").mean));
        }
    }
    if (std::any_of(ranked.begin(), ranked.end(), [](const PointResult* point) {
            return point->IsCensored();
        }))
    {
        table.note += " " + DescribeCensoring();
    }
    if (std::any_of(ranked.begin(), ranked.end(), [](const PointResult* point) {
            return point->IsCensored("mean_penalty");
        }))
    {
        table.note += " A penalty with >= is a lower bound; its true mean may be infinite.";
    }
    return table;
}

/// How much a MAC must be told, from least to most.
enum Need
{
    OWN_OUTCOMES,
    THE_CHANNEL,
    NODE_COUNT,
    SCHEDULE
};

Need
GetNeed(const PointResult* point)
{
    using namespace ns3;
    const uint32_t needs = AoiReadNeeds(point->GetOwnNeeds());
    const auto hasAny = [needs](uint32_t these) { return (needs & these) != 0; };
    return hasAny(AOI_NEEDS_SCHEDULE | AOI_NEEDS_SCHEDULER | AOI_NEEDS_REPLY) ? SCHEDULE
           : hasAny(AOI_NEEDS_NODE_COUNT | AOI_NEEDS_N_FOR_PERIOD)            ? NODE_COUNT
           : hasAny(AOI_NEEDS_EVERY_SLOT | AOI_NEEDS_CARRIER_SENSE)           ? THE_CHANNEL
                                                                              : OWN_OUTCOMES;
}

Table
GroupByNeeds(const Table& ranking, const Points& ranked)
{
    Table grouped{ranking.header, {}, ranking.note};
    for (const auto& [need, heading] :
         {std::pair{OWN_OUTCOMES, "Needs no N, and hears at most its own outcomes"},
          {THE_CHANNEL, "Needs no N, but hears the whole channel"},
          {NODE_COUNT, "Needs N, the number of nodes"},
          {SCHEDULE, "Needs a schedule, a scheduler or a monitor that runs a rule"}})
    {
        const size_t first = grouped.rows.size();
        for (size_t rank = 0; rank < ranking.rows.size(); ++rank)
        {
            if (GetNeed(ranked[rank]) == need)
            {
                grouped.headings[first] = heading;
                grouped.rows.push_back(ranking.rows[rank]);
            }
        }
    }
    return grouped;
}

std::string
NameWinners(const Points& ranked)
{
    std::vector<std::string> winners;
    for (const auto& [most, among] :
         {std::pair{SCHEDULE, "of all"},
          {THE_CHANNEL, "of those that work without N"},
          {OWN_OUTCOMES, "if a node must act on its own outcomes alone"}})
    {
        const PointResult* best = nullptr;
        std::vector<std::string> names;
        for (const PointResult* point : ranked)
        {
            if (GetNeed(point) <= most && !IsRankCensored(point) &&
                AreTied(point, best != nullptr ? best : point))
            {
                best = point;
                names.push_back(GetMac(point));
            }
        }
        if (best != nullptr)
        {
            winners.push_back(fmt::format("{}, {}", among, Join(names, " and ")));
        }
    }
    return winners.empty()
               ? "No MAC's age could be measured."
               : fmt::format("The lowest {}: {}.", ChooseAim(ranked).label, Join(winners, "; "));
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

/// Against size if `sizes` holds any, else against the ranked MACs.
Plot
PlotMetric(const Points& sizes, const Points& ranked, const std::string& metric)
{
    Plot plot = MakePlot(metric, sizes.empty() ? "" : "nodes", metric);
    plot.logX = !sizes.empty();
    for (const PointResult* mac : ranked)
    {
        Series series{sizes.empty() ? "" : GetMac(mac),
                      Series::MEASURED_LINE,
                      GetColour(GetMac(mac)),
                      {},
                      GetMac(mac)};
        for (const PointResult* point : sizes)
        {
            if (GetMac(point) == GetMac(mac))
            {
                series.points.push_back(point->Plot(GetNodes(point), metric));
            }
        }
        if (sizes.empty())
        {
            series.points.push_back(mac->Plot(static_cast<double>(plot.categories.size()), metric));
            plot.categories.push_back(GetMac(mac));
        }
        plot.series.push_back(series);
    }
    return plot;
}

/// TDMA's mean age in seconds, which no slotted MAC can beat on the collision channel.
double
GetBound(double nodes, const Points& ranked)
{
    return ranked[0]->ConvertAge((nodes - 1) / 2);
}

void
AddAgeOverBound(Page& report, const Points& sizes, const Points& ranked)
{
    Plot plot = PlotMetric(sizes, ranked, "mean_age_s");
    plot.name = "age-over-bound";
    plot.yLabel = "mean age over the TDMA bound";
    plot.logY = true;
    plot.series.push_back({"TDMA bound", Series::THEORY, Series::BLACK});
    for (const Point& point : plot.series[0].points)
    {
        plot.series.back().points.push_back({point.x, GetBound(point.x, ranked)});
    }
    Range ratios;
    for (Series& series : plot.series)
    {
        for (Point& point : series.points)
        {
            for (double* value : {&point.y, &point.low, &point.high})
            {
                *value /= GetBound(point.x, ranked);
            }
            ratios.Add(point.y);
        }
    }
    // The paper's learner would stretch the scale by decades.
    plot.yRange = Range{0.9 * ratios.least, 10};
    report.AddPlot(
        plot,
        "Each age as a multiple of TDMA's, up to ten times. No slotted MAC can go below 1. "
        "Wi-Fi can, because its packets are shorter than a slot. The legend is in the order of the "
        "ranking.");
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
            row.push_back(FormatAge(point.y * unit.perSecond, point.censored));
        }
    }
    report.AddTable(table);
    report.AddPlot(plot, "The legend is in the order of the ranking.");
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
            fmt::format("{}, queue {}", GetMac(point), Dump(point->config["queuePackets"]));
        if (plot.series.empty() || plot.series.back().label != label)
        {
            plot.series.push_back({label,
                                   Series::MEASURED_LINE,
                                   GetColour(GetMac(point)) % COLOURS + (longQueue ? 0 : COLOURS),
                                   {},
                                   GetMac(point)});
        }
        plot.series.back().points.push_back(
            point->Plot(GetLabelNumber(point->config["samplePeriod"]), "mean_age_s"));
    }
    return plot;
}

void
WriteReport(Page& report,
            const std::vector<PointResult>& results,
            const Points& sizes,
            const Points& ranked,
            const Table& ranking)
{
    report.AddText("Nodes send samples to one monitor over a shared channel. A node's age is how "
                   "old the monitor's newest sample from it is, so lower is fresher. The MACs are "
                   "not told the same things: see what each needs.");
    report.AddHeading("Ranking");
    report.AddText(NameWinners(ranked));
    const ns3::AoiResult& aim = ChooseAim(ranked);
    Plot picture = PlotMetric({}, ranked, aim.name);
    picture.name = "ranking";
    picture.height = 420;
    picture.logY = SpansDecades(picture, &Point::y);
    picture.fromZero = !picture.logY;
    report.AddPlot(picture, "The freshest MAC is on the left. The table below has the figures.");
    if (!sizes.empty() && ranked[0]->config["reception"] == "collision")
    {
        AddAgeOverBound(report, sizes, ranked);
    }
    report.AddTable(GroupByNeeds(ranking, ranked));
    report.AddText("Throughput is in deliveries a slot, and cost in transmissions a node and slot, "
                   "times their price. Fairness is Jain's index of the nodes' mean ages: 1 is "
                   "equal. Peak age is the mean age just before a fresh sample arrives; age is "
                   "below the 99% figure for that share of the time.");
    for (const ns3::AoiResult* result : ListFeatured(ranked))
    {
        // The weighted age stands beside the mean age.
        if (result->range != ns3::AoiResult::WEIGHTED_AGE)
        {
            Plot plot = PlotMetric(sizes, ranked, result->name);
            plot.logY = SpansDecades(plot, &Point::y);
            std::string heading = result->axisLabel;
            heading[0] = static_cast<char>(std::toupper(heading[0]));
            report.AddHeading(heading);
            report.AddPlot(plot, fmt::format("The column {} of sweep.csv.", result->name));
        }
    }
    report.AddHeading("Mean age");
    if (IsWeighted(ranked))
    {
        report.AddPlot(PlotMetric(sizes, ranked, "weighted_mean_age_s"),
                       "As in the ranking. All other plots leave the weights out.");
    }
    if (sizes.empty())
    {
        report.AddPlot(PlotMetric(sizes, ranked, "mean_age_s"), "Over the whole scenario.");
    }
    else
    {
        AddAgeAgainstSize(report, sizes, ranked);
    }
    report.AddHeading("The worst moments");
    report.AddPlot(PlotMetric(sizes, ranked, "mean_peak_age_s"),
                   "Averaged over samples, so a node that captures the channel pulls it down.");
    report.AddPlot(PlotMetric(sizes, ranked, "p99_age_s"), "Over all nodes and time.");
    report.AddHeading("Throughput and fairness");
    report.AddPlot(PlotMetric(sizes, ranked, "throughput"), "Samples that reached the monitor.");
    report.AddPlot(
        PlotMetric(sizes, ranked, "age_fairness"),
        "Where ages are censored, the index says nothing: nodes that all starve are equal too.");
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
    report.AddHeading("Age through joins and leaves");
    report.AddPlot(
        PlotCourse(sizes.empty() ? ranked : SelectStudy(results, "join-leave")),
        std::string("The mean over the nodes present and over runs.") +
            (sizes.empty()
                 ? ""
                 : " Three nodes start from scratch; seven more are there in frames 7 to 12."));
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
PresentComparison(const std::vector<PointResult>& results, Page* report, ResultFolder& /* folder */)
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
    Table ranking = TabulateRanking(
        ranked,
        sizes.empty() ? "over the scenario" : "at " + Count(sizes.back()->config["nodes"], "node"));
    if (report != nullptr)
    {
        WriteReport(*report, results, sizes, ranked, ranking);
    }
    ranking.note += '\n' + NameWinners(ranked);
    Json order = Json::array();
    std::transform(ranked.begin(), ranked.end(), std::back_inserter(order), GetMac);
    Json censored = Json::array();
    for (const PointResult* point : ranked)
    {
        if (IsRankCensored(point))
        {
            censored.push_back(GetMac(point));
        }
    }
    return {{ranking}, {{"ranking", order}, {"censored", censored}}};
}
} // namespace aoi
