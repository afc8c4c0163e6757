// SPDX-License-Identifier: GPL-2.0-only

// The study of age against the floor p_min.

#include "paper/evidence.h"

#include "ns3/aoi-game-theory.h"
#include "ns3/aoi-tuning.h"

#include <cmath>
#include <fmt/format.h>

namespace aoi
{
namespace
{
using namespace ns3;

constexpr std::array FLOOR_SIZES{5, 10, 20, 50};

double
GetAge(double p, int nodes)
{
    return AoiMeanAge(p * std::pow(1 - p, nodes - 1));
}
} // namespace

void
AddFloorPoints(const Flags& flags, std::vector<SweepPoint>& points)
{
    for (const int nodes : FLOOR_SIZES)
    {
        for (const char* pMin : {"0.05", "1e-2", "1e-4", "1e-10", "1e-25", "1e-50", "1e-100"})
        {
            points.push_back(MakeStudyPoint(flags,
                                            "floor",
                                            {{"nodes", std::to_string(nodes)}, {"pMin", pMin}},
                                            {{"frames", "400"}, {"warmupFrames", "200"}}));
        }
    }
}

void
StudyFloor(const std::vector<PointResult>& results, Evidence& evidence)
{
    Plot plot{"floor",
              "the floor: p_min is 10 to the minus this",
              "mean age (slots)",
              {},
              true,
              true};
    plot.yRange = Range{5, 1e5};
    Table table{{"nodes",
                 "best p_min",
                 "best floor tried",
                 "age there (slots)",
                 "best ALOHA's age (slots)"},
                {}};
    for (const int nodes : FLOOR_SIZES)
    {
        const int colour = static_cast<int>(table.rows.size());
        Series measured{fmt::format("{} nodes", nodes), Series::MEASURED, colour};
        const PointResult* best = nullptr;
        for (const PointResult* point : SelectStudy(results, "floor"))
        {
            if (point->config["nodes"] == nodes)
            {
                measured.points.push_back(
                    point->Plot(-std::log10(point->config["pMin"].get<double>()),
                                "mean_age_slots"));
                best =
                    best == nullptr || measured.points.back().y < best->Get("mean_age_slots").mean
                        ? point
                        : best;
            }
        }
        Series theory{"", Series::THEORY, colour, {}, measured.label, THEORY_FAMILY};
        for (int step = 4; step <= 100; ++step)
        {
            const double digits = std::pow(10, step / 50.0);
            theory.points.push_back(
                {digits,
                 GetAge(AoiSolveEqualPlayers(AoiPlayer::Make(std::pow(10, -digits)), nodes),
                        nodes)});
        }
        plot.series.insert(plot.series.end(), {measured, theory});
        table.rows.push_back({std::to_string(nodes),
                              fmt::format("{:.0e}", AoiFindBestPlayer(nodes).pMin),
                              ns3::AoiDump(best->config["pMin"]),
                              best->Get("mean_age_slots").Format(best->GetMark()),
                              FormatShort(GetAge(1.0 / nodes, nodes))});
    }
    evidence.sections.push_back(
        {"The learner's best case (not in the paper)",
         "The floor sets alpha, and alpha the level at which p saturates. A floor chosen for N "
         "gives the best ALOHA's age, within the paper's lemma. The learner has then been told N "
         "through its floor.",
         plot,
         "Markers are measured, and dashed lines are the equilibrium.",
         table});
}
} // namespace aoi
