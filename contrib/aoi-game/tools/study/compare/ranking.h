// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RANKING_H
#define AOI_RANKING_H

#include "sweep/selection.h"
#include "tables/table.h"

#include <array>

namespace aoi
{
/// How much a MAC must be told, from least to most.
enum Need
{
    OWN_OUTCOMES,
    THE_CHANNEL,
    NODE_COUNT,
    SCHEDULE
};

constexpr std::array<std::pair<Need, const char*>, 4> NEEDS{
    {{OWN_OUTCOMES, "Needs no N, and hears at most its own outcomes"},
     {THE_CHANNEL, "Needs no N, but hears the whole channel"},
     {NODE_COUNT, "Needs N, the number of nodes"},
     {SCHEDULE, "Needs a schedule, a scheduler or a monitor that runs a rule"}}};

std::string GetMac(const PointResult* point);
Need GetNeed(const PointResult* point);
/// That of the measure that ranks.
Mark GetRankMark(const PointResult* point);
/// Freshest first.
Points Rank(Points points);
/// @param subject such as "at 50 nodes"
Table TabulateRanking(const Points& ranked, const std::string& subject);
Table GroupByNeeds(const Table& ranking, const Points& ranked);
std::string NameWinners(const Points& ranked);
} // namespace aoi

#endif // AOI_RANKING_H
