// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/best-points.h"

#include "settings/tunable.h"
#include "sweep/point-views.h"
#include "sweep/selection.h"
#include "text/text.h"

#include <fmt/format.h>

namespace aoi
{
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
} // namespace aoi
