// SPDX-License-Identifier: GPL-2.0-only

// The paper's game beside the game in real age plus cost.

#include "paper/evidence.h"

#include "ns3/aoi-game-theory.h"
#include "ns3/aoi-real-game.h"
#include "ns3/aoi-tuning.h"

#include <fmt/format.h>

namespace aoi
{
using namespace ns3;

namespace
{
constexpr int NODES = 10;
} // namespace

void
AddRealGamePoints(const Flags& flags, std::vector<SweepPoint>& points)
{
    for (const char* mac : {"learner", "best-responder"})
    {
        for (const char* cost : {"200", "260", "400", "1000", "3000"})
        {
            points.push_back(MakeStudyPoint(flags,
                                            "real-game",
                                            {{"mac", mac}, {"cost", cost}},
                                            {{"frames", "400"}, {"warmupFrames", "200"}}));
        }
    }
}

void
StudyRealGame(const std::vector<PointResult>& results, Evidence& evidence)
{
    Plot plot{"both-games",
              "cost of a transmission (slots of age)",
              "mean age (slots) plus mean cost",
              {},
              true,
              true};
    for (const char* mac : {"learner", "best-responder"})
    {
        Series measured{mac, Series::MEASURED, static_cast<int>(plot.series.size())};
        for (const PointResult* point : SelectStudy(results, "real-game", mac))
        {
            std::vector<double> payments = point->GetValues("mean_age_slots");
            std::transform(payments.begin(),
                           payments.end(),
                           point->GetValues("mean_cost").begin(),
                           payments.begin(),
                           std::plus<>());
            measured.points.push_back(
                Estimate(payments).At(point->config["cost"], point->GetMark()));
        }
        plot.series.push_back(measured);
    }
    Series papers{"the paper's equilibrium", Series::THEORY, 0};
    Series real{"the real equilibrium", Series::THEORY, 1};
    Series best{"the best equal p", Series::THEORY, Series::BLACK};
    const double p = AoiSolveEqualPlayers(GetDefaultPlayer(), NODES);
    const double leastCost = AoiRealGame({{NODES, 1}}).GetLeastCostFactor();
    for (int step = 0; step <= 60; ++step)
    {
        const double cost = leastCost * (1 + 1e-9 + step * step / 200.0);
        const AoiRealGame game({{NODES, cost}});
        papers.points.push_back({cost, AoiMeanAge(p * std::pow(1 - p, NODES - 1)) + cost * p});
        real.points.push_back({cost, game.GetAgePlusCost(0)});
        best.points.push_back({cost, game.GetAgePlusCost(0) / game.GetPriceOfStability()});
    }
    plot.series.insert(plot.series.end(), {papers, real, best});
    evidence.sections.push_back(
        {"The paper's game and the real one (not in the paper)",
         fmt::format("A selfish node really pays its age plus its cost. The paper's learner climbs "
                     "a virtual utility, "
                     "and sends as often at any cost. Among {} nodes the real game has an "
                     "equilibrium from a cost of "
                     "{:.1f}; below that all nodes send, and none delivers.",
                     NODES,
                     leastCost),
         plot,
         "Markers are measured, and dashed lines are theory."});
}
} // namespace aoi
