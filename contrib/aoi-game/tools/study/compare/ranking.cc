// SPDX-License-Identifier: GPL-2.0-only

#include "compare/ranking.h"

#include "settings/macs.h"
#include "text/text.h"

#include "ns3/aoi-needs.h"

#include <fmt/format.h>
#include <set>

namespace aoi
{
namespace
{
double
GetRankedAge(const PointResult* point)
{
    return point->Get(ChooseAim({point}).name).mean;
}

/// As far as the table's digits show.
bool
AreTied(const PointResult* a, const PointResult* b)
{
    return std::abs(GetRankedAge(a) - GetRankedAge(b)) <= 1e-4 * GetRankedAge(b);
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

/// Whether the noise of the runs could explain the lead. A single run shows no noise.
bool
IsCloseCall(const PointResult* rival, const PointResult* best)
{
    return rival->GetFinished().size() > 1 &&
           !IsClearlyWorse(*rival, *best, ChooseAim({best}).name);
}

} // namespace

std::string
GetMac(const PointResult* point)
{
    return point->config["mac"];
}

Mark
GetRankMark(const PointResult* point)
{
    return point->GetMark(ChooseAim({point}).name);
}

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

Table
TabulateRanking(const Points& ranked, const std::string& subject)
{
    const ns3::AoiResult& aim = ChooseAim(ranked);
    const AgeUnit unit = ChooseAgeUnit(ranked);
    const std::string inUnit = fmt::format(" ({})", unit.name);
    Table table{
        {"rank",
         "mac",
         aim.IsInSeconds() ? (aim.featuredAs != nullptr ? aim.featuredAs : aim.label) + inUnit
                           : aim.label,
         "age (packets)",
         "peak" + inUnit,
         "99%" + inUnit,
         "throughput",
         "fairness",
         "cost",
         "needs"},
        {},
        fmt::format("Ranked by {} {}. {}", aim.label, subject, DescribeMeasuredFrames(ranked))};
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
        // A rank is no surer than its age.
        const double rank = firstOfTie == ranked.end()
                                ? NO_VALUE
                                : static_cast<double>(firstOfTie - ranked.begin() + 1);
        table.rows.push_back({FormatAge(rank, GetRankMark(point)),
                              GetMac(point),
                              point->Get(aim.name).Format(GetRankMark(point),
                                                          aim.IsInSeconds() ? unit.perSecond : 1),
                              FormatAge(GetAgeInPackets(point), point->GetMark()),
                              FormatAge(mean("mean_peak_age_s") * unit.perSecond, point->GetMark()),
                              FormatAge(mean("p99_age_s") * unit.perSecond, point->GetMark()),
                              share("throughput"),
                              point->IsCensored() ? CENSORED : share("age_fairness"),
                              FormatShort(mean("mean_cost")),
                              point->GetOwnNeeds()});
    }
    if (ranked[0]->Has("mean_power_w"))
    {
        // All packets take the same time here, so the power has their column.
        table.header[3] = "power (mW)";
        for (size_t row = 0; row < ranked.size(); ++row)
        {
            table.rows[row][3] = FormatShort(1e3 * ranked[row]->Get("mean_power_w").mean);
        }
    }
    else
    {
        table.note += " Age in packets is the age over the time that one packet of that MAC takes. "
                      "For a slotted MAC, that is its age in slots plus 1.5.";
    }
    ExplainMarks(table);
    if (std::any_of(ranked.begin(), ranked.end(), [](const PointResult* point) {
            return point->IsCensored("mean_penalty");
        }))
    {
        table.note += " A penalty with >= is a lower bound; its true mean may be infinite.";
    }
    return table;
}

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
    for (const auto& [need, heading] : NEEDS)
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
    std::set<std::string> closeCalls;
    for (const auto& [most, among] :
         {std::pair{SCHEDULE, ""},
          {THE_CHANNEL, "of those that work without N, "},
          {OWN_OUTCOMES, "if a node must act on its own outcomes alone, "}})
    {
        const PointResult* best = nullptr;
        std::vector<std::string> names;
        for (const PointResult* point : ranked)
        {
            if (GetNeed(point) > most || GetRankMark(point) == Mark::CENSORED)
            {
                continue;
            }
            if (best == nullptr || AreTied(point, best))
            {
                best = point;
                names.push_back(GetMac(point));
            }
            else if (IsCloseCall(point, best))
            {
                closeCalls.insert(names.front() + " from " + GetMac(point));
            }
        }
        if (best != nullptr)
        {
            winners.push_back(among + Join(names, " and "));
        }
    }
    if (winners.empty())
    {
        return "No MAC's age could be measured.";
    }
    std::vector<std::string> unsettled;
    for (const PointResult* point : ranked)
    {
        if (GetRankMark(point) == Mark::UNSETTLED)
        {
            unsettled.push_back(GetMac(point));
        }
    }
    return fmt::format("The lowest {}: {}.", ChooseAim(ranked).label, Join(winners, "; ")) +
           (unsettled.empty() ? ""
                              : fmt::format(" Longer runs may change that, as {} had not settled.",
                                            Join(unsettled, ", "))) +
           (closeCalls.empty()
                ? ""
                : fmt::format(" These runs cannot tell {}; more --runs may.",
                              Join({closeCalls.begin(), closeCalls.end()}, ", or ")));
}

} // namespace aoi
