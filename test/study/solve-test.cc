// SPDX-License-Identifier: GPL-2.0-only

#include "support/program-test.h"
#include "support/reference.h"

#include <fmt/format.h>

namespace aoi_test
{
namespace
{
using Solve = ProgramTest;

TEST_F(Solve, AgreesWithTheReference)
{
    for (const Reference& reference : REFERENCES)
    {
        const std::string flags =
            fmt::format("solve --nodes={} --pMin={}", reference.nodes, reference.pMin);
        SCOPED_TRACE(flags);
        const Json solution = RunJson(flags);
        const Json& node = solution["nodes"].back();
        EXPECT_NEAR(solution["price_of_anarchy"], reference.priceOfAnarchy, 1e-8);
        for (const auto& [key, value] : {std::pair{"alpha", reference.alpha},
                                         {"rho2", reference.rho2},
                                         {"p_equilibrium", reference.p},
                                         {"mean_age_slots", reference.age},
                                         {"round_robin_p", reference.roundRobinP},
                                         {"round_robin_age_slots", reference.roundRobinAge}})
        {
            EXPECT_NEAR(node[key], value, 1e-8 * std::max(1.0, value)) << key;
        }
    }
}

TEST_F(Solve, TenThousandUnequalNodesNeitherOverflowNorFail)
{
    std::string file = "p_min,cost,rho1\n";
    for (int i = 0; i < 10'000; ++i)
    {
        file += fmt::format("{},{},{}\n", 0.01 + 4e-5 * i, 1 + i % 7, 0.2 + 1e-4 * i);
    }
    Write("s.csv", file);
    const Json solution = RunJson("solve --scenario=s.csv");
    EXPECT_NEAR(solution["price_of_anarchy"], 1, 1e-12);
    int held = 0;
    for (int i = 0; i < 10'000; ++i)
    {
        const Json& node = solution["nodes"][i];
        const double p = node["p_equilibrium"];
        const double pull = std::exp(-node["alpha"].get<double>() * p) - p;
        held += pull < -1e-12 ? 1 : 0;
        EXPECT_NEAR(pull < -1e-12 ? p - (0.01 + 4e-5 * i) : pull, 0, 1e-12);
        EXPECT_GT(node["log10_mean_age_slots"].get<double>(), 308);
        EXPECT_TRUE(node["mean_age_slots"].is_null());
    }
    EXPECT_GT(held, 0);
}

TEST_F(Solve, SaysWhenUniquenessIsNotGuaranteed)
{
    const Outcome outcome = Run("solve --nodes=20 --rho2=0.01 --json");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("uniqueness is not guaranteed"));
    EXPECT_NEAR(Json::parse(outcome.out)["contraction"],
                19 * std::pow(0.95, 18) / std::exp(0.01) / (1 + std::log(10)),
                1e-12);
}

TEST_F(Solve, CountsEachNodeOnceAndLeavesARunsResultsAlone)
{
    Write("s.csv", "name,join_frame,leave_frame,mac,p\na,1,5,,\nb,9,,,\na,7,,,\nc,,,aloha,0.5\n");
    const Json run = RunJson(std::string("--scenario=s.csv --frames=10") + BARE);
    const Json nodes = RunJson("solve --scenario=s.csv")["nodes"];
    ASSERT_EQ(nodes.size(), 3);
    EXPECT_NEAR(nodes[1]["p_equilibrium"], run["nodes"][1]["p_equilibrium"], 1e-14);
    EXPECT_TRUE(Has("results/summary.json") && Has("results/solve/solution.csv"));
    ExpectRefusal("solve --mac=aloha", "at least one learner");
}

TEST_F(Solve, TheBestAlphaGivesTheBestAlohasAge)
{
    const Json best = RunJson("solve --nodes=10");
    EXPECT_NEAR(best["best_age_slots"], 10 / std::pow(0.9, 9) - 1, 1e-9);
    const Json there = RunJson("solve --nodes=10 --pMin=" + best["best_p_min"].dump())["nodes"][0];
    EXPECT_NEAR(there["alpha"], best["best_alpha"], 1e-9);
    EXPECT_NEAR(there["mean_age_slots"], best["best_age_slots"], 1e-9);
    const Json crowd = RunJson("solve --nodes=1000 --mac=tuned-learner");
    EXPECT_NEAR(crowd["best_alpha"], 1000 * std::log(1000), 1e-6);
    EXPECT_NEAR(crowd["nodes"][0]["p_equilibrium"], 0.001, 1e-12);
    EXPECT_TRUE(crowd["best_p_min"].is_null());
}

TEST_F(Solve, TheBestAlphaAllowsForEachNodesLink)
{
    // Two nodes do best at p = 1/2, where each is alone in a quarter of the slots.
    Write("equal.csv", "count,loss\n2,0.9\n");
    EXPECT_NEAR(RunJson("solve --scenario=equal.csv")["best_age_slots"], 39, 1e-9);
    EXPECT_NEAR(RunJson("solve --nodes=2 --ackLoss=0.9")["best_age_slots"], 3, 1e-9);

    Write("unequal.csv", "count,loss,ack_loss\n1,0.9,0\n2,0,0.1\n");
    const auto getAge = [&](double pMin) {
        const Json nodes =
            RunJson("solve --scenario=unequal.csv --pMin=" + Json(pMin).dump())["nodes"];
        return (nodes[0]["mean_age_slots"].get<double>() +
                2 * nodes[1]["mean_age_slots"].get<double>()) /
               3;
    };
    const Json best = RunJson("solve --scenario=unequal.csv");
    EXPECT_NEAR(getAge(best["best_p_min"]), best["best_age_slots"], 1e-9);
    for (const double factor : {0.1, 0.99, 1.01, 3.0})
    {
        EXPECT_GT(getAge(factor * best["best_p_min"].get<double>()), best["best_age_slots"])
            << factor;
    }
}
} // namespace
} // namespace aoi_test
