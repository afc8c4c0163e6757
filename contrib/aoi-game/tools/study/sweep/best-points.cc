// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/best-points.h"

#include "settings/tunable.h"
#include "sweep/point-views.h"
#include "sweep/selection.h"
#include "text/text.h"

#include <fmt/format.h>

namespace aoi
{
namespace
{
constexpr size_t MOST_ROWS = 40;

/// Without the labels of a MAC's settings.
Json
DropSettings(const PointResult& point, bool keepsMac)
{
    Json kept = Json::object();
    for (const auto& label : point.labels.items())
    {
        if (point.IsOfScript() || (label.key() == "mac" ? keepsMac : !IsTunable(label.key())))
        {
            kept[label.key()] = label.value();
        }
    }
    return kept;
}

/// The points of each network, or of each MAC in each network.
std::vector<Points>
ListRivals(const Points& points, bool byMac)
{
    std::vector<Points> rivals;
    std::map<std::string, size_t> places;
    for (const PointResult* point : points)
    {
        const size_t place =
            places.try_emplace(ns3::AoiDump(DropSettings(*point, byMac)), places.size())
                .first->second;
        rivals.resize(places.size());
        rivals[place].push_back(point);
    }
    return rivals;
}

/// The settings that matter to it, and of which it has the lowest or the highest value.
std::vector<std::string>
ListEdges(const PointResult& best, const Points& rivals)
{
    std::vector<std::string> edges;
    for (const auto& label : best.labels.items())
    {
        TriedRange range(best, label.value());
        for (const PointResult* rival : rivals)
        {
            if (NameSeries(rival->labels, label.key()) == NameSeries(best.labels, label.key()))
            {
                range.Add(*rival, rival->labels[label.key()]);
            }
        }
        if (range.FindEdge() != nullptr)
        {
            edges.push_back(NameFlag(label.key()));
        }
    }
    return edges;
}

/// For a sweep that tries a MAC's settings with several MACs or networks.
void
AddEachMacAtItsBest(const Points& all, Findings& findings, Page* report)
{
    std::vector<PointResult> winners;
    std::vector<std::string> edges;
    for (const Points& rivals : ListRivals(all, true))
    {
        if (const PointResult* best = FindBest(rivals))
        {
            winners.push_back(*best);
            edges.push_back(Join(ListEdges(*best, rivals), ", "));
        }
    }
    if (winners.size() < 2 || ListRivals(all, true).size() == all.size())
    {
        return;
    }
    Table table = TabulatePoints(winners, MOST_ROWS);
    table.header.emplace_back("at the edge");
    for (size_t row = 0; row < table.rows.size(); ++row)
    {
        table.rows[row].push_back(edges[row]);
    }
    table.note = Trim("Each MAC's best point in each network. A setting at the edge of its range "
                      "may do better beyond it. " +
                      table.note);
    findings.tables.push_back(table);
    if (report != nullptr)
    {
        for (PointResult& winner : winners)
        {
            winner.labels = DropSettings(winner, true);
        }
        Plot plot = PlotMetric(winners, ChooseAim(all).name);
        plot.name = "best";
        report->AddPlot(plot, "Each MAC with the best of the settings that were tried.");
        report->AddTable(table);
    }
}
} // namespace

void
AddBest(const std::vector<PointResult>& points, Findings& findings, Page* report)
{
    constexpr size_t MOST_NAMED = 8;
    Points all;
    for (const PointResult& point : points)
    {
        all.push_back(&point);
    }
    const std::vector<Points> networks = ListRivals(all, false);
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
            // An interval says nothing of a lower bound.
            const bool isAbove = rival->IsCensored(aim.name) && !best->IsCensored(aim.name) &&
                                 rival->Get(aim.name).mean > best->Get(aim.name).mean;
            if (rival != best && !isAbove && !IsClearlyWorse(*rival, *best, aim.name))
            {
                ties.push_back(rival->labels);
                names.push_back(NameSeries(rival->labels, ""));
            }
        }
        listed.push_back({{"point", best->labels}, {"by", aim.name}, {"ties", ties}});
        names.resize(std::min(names.size(), MOST_NAMED));
        table.rows.push_back(
            {NameSeries(best->labels, ""),
             best->Get(aim.name).Format(best->GetMark(aim.name)),
             (names.empty() ? "no other" : Join(names, "; ")) +
                 (ties.size() > MOST_NAMED ? fmt::format("; {} more", ties.size() - MOST_NAMED)
                                           : "")});
    }
    table.note =
        Trim("Two points are told apart if the 95% interval of their difference, run by "
             "run, excludes 0. That takes two runs or more. Luck flatters the best of "
             "many" +
             std::string(points[0].IsOfScript() ? ". " : "; compare measures its winners again. ") +
             DescribeCut(MOST_ROWS, table.rows.size(), "--json"));
    table.rows.resize(std::min(table.rows.size(), MOST_ROWS));
    if (points.size() > 1 && !table.rows.empty())
    {
        findings.tables.push_back(table);
        if (report != nullptr)
        {
            report->AddTable(table);
        }
    }
    AddEachMacAtItsBest(all, findings, report);
}
} // namespace aoi
