// SPDX-License-Identifier: GPL-2.0-only

// The studies against the number of nodes: probability, age and the prices of selfishness.

#include "paper/evidence.h"

#include "ns3/aoi-equilibrium.h"
#include "ns3/aoi-optimum.h"

#include <boost/math/statistics/bivariate_statistics.hpp>
#include <cmath>
#include <fmt/format.h>

namespace aoi
{
namespace
{
using namespace ns3;

constexpr std::array SIZES{1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 50};

/// Theory at one size.
struct Theory
{
    explicit Theory(uint32_t nodes)
        : players(nodes, GetDefaultPlayer())
    {
        const AoiProfile equilibrium = AoiSolveEquilibrium(players);
        p = equilibrium[0];
        age = AoiMeanAge(p * std::pow(1 - p, nodes - 1));
        roundRobinP = AoiRoundRobinFixedPoint(players[0], nodes);
        roundRobinAge = AoiRoundRobinAge(roundRobinP, nodes);
        bestWelfare = AoiWelfare(players, AoiSolveOptimum(players));
        priceOfAnarchy = bestWelfare / AoiWelfare(players, equilibrium);
        selfishness = age / AoiMeanAge(std::pow(1 - 1.0 / nodes, nodes - 1) / nodes);
    }

    AoiPlayers players;
    double p;
    double age;
    double roundRobinP;
    double roundRobinAge;
    double bestWelfare;
    double priceOfAnarchy;
    double selfishness;
};

Series
DrawTheory(const Series& measured, double Theory::* value)
{
    Series series{"", Series::THEORY, Series::BLACK, {}, measured.label, THEORY_FAMILY};
    for (int nodes = 1; nodes <= SIZES.back(); ++nodes)
    {
        series.points.push_back({static_cast<double>(nodes), Theory(nodes).*value});
    }
    return series;
}

Series
DrawMeasured(const std::vector<PointResult>& results,
             const std::string& mac,
             const std::string& metric,
             int colour)
{
    Series series{mac == "learner" ? mac : "round-robin", Series::MEASURED, colour};
    for (const PointResult* point : SelectStudy(results, "size", mac))
    {
        series.points.push_back(point->Plot(point->config["nodes"], metric));
    }
    return series;
}

const Point&
FindAt(const Series& series, double nodes)
{
    return *std::find_if(series.points.begin(), series.points.end(), [nodes](const Point& point) {
        return point.x == nodes;
    });
}

void
StudyProbability(const std::vector<PointResult>& results, Evidence& evidence)
{
    const Series learner = DrawMeasured(results, "learner", "mean_p_final", 0);
    const Series roundRobin = DrawMeasured(results, "round-robin-learner", "mean_p_final", 1);
    evidence.sections.push_back({"Probability against the number of nodes",
                                 "A round-robin learner follows the same rule, but may use only "
                                 "every N-th slot, so it never collides.",
                                 {"probability",
                                  "nodes",
                                  "final transmission probability",
                                  {learner,
                                   roundRobin,
                                   DrawTheory(learner, &Theory::p),
                                   DrawTheory(roundRobin, &Theory::roundRobinP)},
                                  true},
                                 "Markers are measured."});
    const double one = FindAt(learner, 1).y;
    const double ten = FindAt(learner, 10).y;
    const double fifty = FindAt(learner, 50).y;
    evidence.claims.push_back(
        {"Its probability rises with N, then saturates",
         fmt::format("it rises from 1 node to 10, and moves less than {} from 10 to 50",
                     P_TOLERANCE),
         fmt::format("{:.4f}, {:.4f}, {:.4f}", one, ten, fifty),
         ten > one + P_TOLERANCE && std::abs(fifty - ten) < P_TOLERANCE});
    const bool above =
        std::equal(learner.points.begin() + 1,
                   learner.points.end(),
                   roundRobin.points.begin() + 1,
                   [](const Point& a, const Point& b) { return b.y > a.y + P_TOLERANCE; });
    evidence.claims.push_back(
        {"Round-robin's probability rises much faster",
         "it is higher at every size from 2",
         fmt::format("{:.3f} against {:.3f} at 50 nodes", FindAt(roundRobin, 50).y, fifty),
         above});
}

void
StudyAge(const std::vector<PointResult>& results, Evidence& evidence)
{
    const Series learner = DrawMeasured(results, "learner", "mean_age_slots", 0);
    const Series roundRobin = DrawMeasured(results, "round-robin-learner", "mean_age_slots", 1);
    Plot plot{"age",
              "nodes",
              "mean age (slots)",
              {learner,
               roundRobin,
               DrawTheory(learner, &Theory::age),
               DrawTheory(roundRobin, &Theory::roundRobinAge)},
              false,
              true};
    evidence.sections.push_back({"Age against the number of nodes",
                                 "At the paper's floor of 0.05 the probability saturates, so each "
                                 "further node multiplies the age. A run in which "
                                 "nodes hardly ever deliver can show only a lower bound.",
                                 plot,
                                 "Markers are measured."});

    std::vector<double> sizes;
    std::vector<double> logAges;
    for (const Point& point : learner.points)
    {
        if (point.mark != Mark::CENSORED && point.x >= 5)
        {
            sizes.push_back(point.x);
            logAges.push_back(std::log(point.y));
        }
    }
    const double straightness = boost::math::statistics::correlation_coefficient(sizes, logAges);
    const double factor =
        std::exp((logAges.back() - logAges.front()) / (sizes.back() - sizes.front()));
    evidence.claims.push_back(
        {"The learner's age grows exponentially with N",
         "ln(age) is a rising straight line from 5 nodes, with a correlation above 0.999",
         fmt::format("x{:.3f} a node; correlation {:.5f}", factor, straightness),
         straightness > 0.999});

    const Point& ten = FindAt(roundRobin, 10);
    const Point& fifty = FindAt(roundRobin, 50);
    evidence.claims.push_back({"Round-robin's age tends to N/2",
                               "its excess over N/2 halves from 10 nodes to 50",
                               fmt::format("{:.2f} and {:.2f} times N/2", ten.y / 5, fifty.y / 25),
                               fifty.y / 25 - 1 < (ten.y / 5 - 1) / 2});
    const double papersAge =
        10 / (2 * FindAt(DrawMeasured(results, "round-robin-learner", "mean_p_final", 0), 10).y);
    evidence.claims.push_back({"Round-robin's age is N/(2p)",
                               "within 2% at 10 nodes",
                               fmt::format("{:.3f} against {:.3f}; the exact form gives {:.3f}",
                                           ten.y,
                                           papersAge,
                                           Theory(10).roundRobinAge),
                               std::abs(ten.y / papersAge - 1) < 0.02,
                               "That formula takes the gaps between deliveries for equal. They "
                               "vary, and long gaps weigh more in the mean age."});
}

void
StudyPrices(const std::vector<PointResult>& results, Evidence& evidence)
{
    Series anarchy{"price of anarchy", Series::MEASURED, 0};
    Series selfishness{"age over ALOHA's", Series::MEASURED, 1};
    Table table{{"nodes",
                 "price of anarchy",
                 "learner's age (slots)",
                 "best ALOHA's age (slots)",
                 "price of selfishness"},
                {},
                ExplainMark(Mark::CENSORED)};
    const std::vector<const PointResult*> alohas = SelectStudy(results, "size", "aloha");
    for (const PointResult* learner : SelectStudy(results, "size", "learner"))
    {
        const uint32_t nodes = learner->config["nodes"];
        const Theory theory(nodes);
        std::vector<double> prices;
        for (const AoiProfile& profile : ReadFinalProfiles(*learner))
        {
            prices.push_back(theory.bestWelfare / AoiWelfare(theory.players, profile));
        }
        const PointResult& aloha = *alohas[anarchy.points.size()];
        anarchy.points.push_back(Estimate(prices).At(nodes));
        std::vector<double> ratios = learner->GetValues("mean_age_slots");
        std::transform(ratios.begin(),
                       ratios.end(),
                       aloha.GetValues("mean_age_slots").begin(),
                       ratios.begin(),
                       std::divides<>());
        selfishness.points.push_back(Estimate(ratios).At(nodes, learner->GetMark()));
        table.rows.push_back({std::to_string(nodes),
                              fmt::format("{:.6f}", anarchy.points.back().y),
                              learner->Get("mean_age_slots").Format(learner->GetMark()),
                              aloha.Get("mean_age_slots").Format(),
                              Estimate(ratios).Format(learner->GetMark())});
    }
    evidence.sections.push_back(
        {"Price of anarchy",
         "The best possible sum of the nodes' virtual utilities, over the sum at the probabilities "
         "that they learned.",
         {"price-of-anarchy",
          "nodes",
          "price of anarchy",
          {anarchy, DrawTheory(anarchy, &Theory::priceOfAnarchy)},
          true},
         "Markers are measured."});
    evidence.sections.push_back(
        {"The price of selfishness in real age (not in the paper)",
         "The price of anarchy is near 1 only in the virtual utility. Against slotted ALOHA at its "
         "best probability, 1/N, the age of a learner with a fixed floor grows without bound.",
         {"selfishness",
          "nodes",
          "ratio",
          {selfishness,
           anarchy,
           DrawTheory(selfishness, &Theory::selfishness),
           DrawTheory(anarchy, &Theory::priceOfAnarchy)},
          false,
          true},
         "Markers are measured.",
         table});

    const Point peak = *std::max_element(anarchy.points.begin(),
                                         anarchy.points.end(),
                                         [](const Point& a, const Point& b) { return a.y < b.y; });
    const double last = anarchy.points.back().y;
    evidence.claims.push_back({"The price of anarchy is close to 1 at every size",
                               "below 1.01",
                               fmt::format("at most {:.5f}", peak.y),
                               peak.y < 1.01});
    evidence.claims.push_back({"It first rises, then returns to 1",
                               "its excess at 50 nodes is under a tenth of an inner peak's",
                               fmt::format("peak at {:.0f} nodes; {:.7f} at 50", peak.x, last),
                               peak.x > 1 && last - 1 < (peak.y - 1) / 10});

    const AoiProfile three = ReadFinalProfiles(*SelectStudy(results, "size", "learner")[2])[0];
    const auto utilityBeside = [&](double extra) {
        return AoiUtility(GetDefaultPlayer(),
                          three[0],
                          (1 - three[1] - extra) * (1 - three[2] - extra));
    };
    evidence.claims.push_back(
        {"A node's utility falls as others send more",
         "it falls when the two others of three add 0.1 to their learned p",
         fmt::format("from {:.4f} to {:.4f}", utilityBeside(0), utilityBeside(0.1)),
         utilityBeside(0.1) < utilityBeside(0),
         "When the others send more, the node's chance of getting through falls, and the paper's "
         "virtual utility rises as that chance falls."});
}
} // namespace

void
AddSizePoints(const Flags& flags, std::vector<SweepPoint>& points)
{
    for (const std::string mac : {"learner", "round-robin-learner", "aloha"})
    {
        for (const int nodes : SIZES)
        {
            // Crowded learners deliver seldom, which makes their frames both cheap and necessary.
            const int frames = mac != "learner" || nodes < 8 ? 600 : nodes < 15 ? 4000 : 40'000;
            points.push_back(MakeStudyPoint(flags,
                                            "size",
                                            {{"mac", mac}, {"nodes", std::to_string(nodes)}},
                                            {{"frames", std::to_string(frames)},
                                             {"warmupFrames", std::to_string(frames / 5)}}));
        }
    }
}

void
StudySize(const std::vector<PointResult>& results, Evidence& evidence)
{
    StudyProbability(results, evidence);
    StudyAge(results, evidence);
    StudyPrices(results, evidence);
}
} // namespace aoi
