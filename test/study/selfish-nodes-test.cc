// SPDX-License-Identifier: GPL-2.0-only

// The game in real age plus cost: solve, best-responder and deviate.

#include "support/program-test.h"
#include "support/simulation-test.h"

#include "ns3/aoi-tuning.h"

#include <boost/math/tools/minima.hpp>

namespace aoi_test
{
namespace
{
class SelfishNodes : public ProgramTest
{
  protected:
    /// The first on fresh runs whose description starts so.
    Row FindFresh(const std::string& deviation) const
    {
        for (const Row& row : ReadCsv("results/deviations.csv"))
        {
            if (row.at("stage") == "fresh" && row.at("deviation").find(deviation) == 0)
            {
                return row;
            }
        }
        throw std::runtime_error("no fresh runs of " + deviation);
    }
};

/// Among ten nodes of which the others send with this probability.
double
Pay(double p, double others, double cost)
{
    return AoiMeanAge(p * std::pow(1 - others, 9)) + cost * p;
}

TEST_F(SelfishNodes, SolveGivesTheRealGameOfEqualNodes)
{
    for (const auto& [cost, p, payment, price] : {std::tuple{200, 0.137800, 54.1199, 1.350},
                                                  {400, 0.068964, 54.1709, 1.070},
                                                  {1000, 0.037570, 74.1395, 1.018}})
    {
        const Json game = RunJson(fmt::format("solve --cost={}", cost));
        EXPECT_NEAR(game["nodes"][9]["real_p_equilibrium"], p, 5e-7);
        EXPECT_NEAR(game["nodes"][9]["real_age_plus_cost"], payment, 5e-5);
        EXPECT_NEAR(game["real_price_of_stability"], price, 5e-4);
        EXPECT_NEAR(game["least_cost"], std::pow(11, 11) / (4 * std::pow(9, 9)), 1e-9);
        EXPECT_NEAR(game["aloha_cost"], 258.117, 5e-4);
    }
    const Json collapse = RunJson("solve --cost=184");
    EXPECT_TRUE(collapse["real_price_of_stability"].is_null());
    EXPECT_TRUE(collapse["nodes"][0]["real_p_equilibrium"].is_null());
    EXPECT_THAT(Run("solve --cost=0").out, HasSubstr("only the collapse is left"));
    EXPECT_DOUBLE_EQ(RunJson("solve --nodes=1 --cost=16")["nodes"][0]["real_p_equilibrium"], 0.25);
}

TEST_F(SelfishNodes, UnequalNodesEachPlayTheirBestReplyAndBestRespondersFindIt)
{
    Write("s.csv", "cost,loss\n90,0\n400,0.3\n3000,0.1\n");
    const Json game = RunJson("solve --scenario=s.csv");
    const Json run = RunJson(
        std::string("--scenario=s.csv --mac=best-responder --frames=4000 --warmupFrames=1000") +
        BARE);
    const std::array costs{90.0, 400.0, 3000.0};
    const std::array links{1.0, 0.7, 0.9};
    const auto pay = [&](const std::array<double, 3>& p, size_t i) {
        return AoiMeanAge(p[i] * links[i] * (1 - p[(i + 1) % 3]) * (1 - p[(i + 2) % 3])) +
               costs[i] * p[i];
    };
    std::array<double, 3> p{};
    std::transform(game["nodes"].begin(), game["nodes"].end(), p.begin(), [](const Json& node) {
        return node["real_p_equilibrium"];
    });
    for (size_t i = 0; i < 3; ++i)
    {
        EXPECT_NEAR(costs[i] * p[i] * p[i] * links[i] * (1 - p[(i + 1) % 3]) * (1 - p[(i + 2) % 3]),
                    1,
                    1e-12);
        EXPECT_NEAR(game["nodes"][i]["real_age_plus_cost"], pay(p, i), 1e-9);
        EXPECT_NEAR(run["nodes"][i]["p_equilibrium"], p[i], 1e-12);
        EXPECT_NEAR(run["nodes"][i]["mean_cost"], costs[i] * p[i], 0.03 * costs[i] * p[i]);
    }
    // The optimum, one node at a time. The sum is flat there, so 26 bits of p give it to rounding.
    std::array<double, 3> best = p;
    double least = HUGE_VAL;
    for (size_t step = 0; step < 300; ++step)
    {
        const auto total = [&](double own) {
            std::array<double, 3> tried = best;
            tried[step % 3] = own;
            return pay(tried, 0) + pay(tried, 1) + pay(tried, 2);
        };
        std::tie(best[step % 3], least) =
            boost::math::tools::brent_find_minima(total, 1e-3, 0.9, 26);
    }
    EXPECT_NEAR(game["real_price_of_stability"], (pay(p, 0) + pay(p, 1) + pay(p, 2)) / least, 1e-9);

    for (const double margin : {0.999, 1.001})
    {
        const double factor = margin * game["least_cost_factor"].get<double>();
        Write("s.csv",
              fmt::format("cost,loss\n{},0\n{},0.3\n{},0.1\n",
                          90 * factor,
                          400 * factor,
                          3000 * factor));
        EXPECT_EQ(RunJson("solve --scenario=s.csv")["real_price_of_stability"].is_null(),
                  margin < 1);
    }
}

TEST_F(SelfishNodes, BestRespondersFollowJoinsAndLeaves)
{
    Write("s.csv", "count,join_frame,leave_frame\n3,,\n7,501,1001\n");
    for (const int cost : {200, 400, 1000})
    {
        RunJson(fmt::format(
            "--scenario=s.csv --mac=best-responder --cost={} --frames=1500 --report=false",
            cost));
        std::array<double, 3> ratios{};
        for (const Row& row : ReadCsv("results/frames.csv"))
        {
            const auto frame = static_cast<size_t>(Number(row, "frame")) - 1;
            ratios[frame / 500] += frame % 500 >= 400
                                       ? Number(row, "p") / Number(row, "p_equilibrium") /
                                             (frame / 500 == 1 ? 1000 : 300)
                                       : 0;
        }
        EXPECT_THAT(ratios, testing::Each(testing::DoubleNear(1, 0.03))) << cost;
    }
    EXPECT_THAT(Run(std::string("--mac=best-responder --frames=1") + BARE).err,
                HasSubstr("no equilibrium but the collapse"));
}

TEST_F(SelfishNodes, DeviateMeetsTheExactGains)
{
    const Json macs = RunJson("deviate --mac=learner,aloha,tdma --report=false")["macs"];
    const double learned = AoiSolveEqualPlayers(AoiPlayer::Make(0.05), 10);
    for (const auto& [mac, p, slots] : {std::tuple{macs[0], learned, 4e6}, {macs[1], 0.1, 8e5}})
    {
        const double q = std::pow(1 - p, 9);
        EXPECT_NEAR(mac["obeying"], Pay(p, p, 1), SIGMAS * AgeStandardError(p * q, slots));
        EXPECT_NEAR(mac["deviating"], Pay(1, p, 1), SIGMAS * AgeStandardError(q, slots));
        EXPECT_DOUBLE_EQ(mac["gain"],
                         1 - mac["deviating"].get<double>() / mac["obeying"].get<double>());
        EXPECT_LT(mac["gain_low"], mac["gain"]);
    }
    // An age threshold beats ALOHA with no more attempts, so no cost deters it.
    EXPECT_TRUE(macs[1]["deterring_cost"].is_null());
    EXPECT_EQ(macs[1]["best_deviation"], "always send");
    EXPECT_EQ(macs[1]["others_censored"], true);
    EXPECT_NEAR(macs[2]["obeying"], 4.6, 1e-9);
    EXPECT_LE(macs[2]["gain"], 1e-12);
    EXPECT_EQ(macs[2]["deterring_cost"], 0);
}

TEST_F(SelfishNodes, TheDeterringCostIsWhereTheLastDeviationBreaksEven)
{
    const Json mac = RunJson("deviate --mac=threshold-aloha --nodes=4 --report=false")["macs"][0];
    const Row obeying = FindFresh("obey");
    double most = 0;
    for (const Row& row : ReadCsv("results/deviations.csv"))
    {
        const double more = Number(row, "attempt_rate") - Number(obeying, "attempt_rate");
        if (row.at("stage") == "fresh" && more > 0)
        {
            most = std::max(most,
                            (Number(obeying, "mean_age_slots") - Number(row, "mean_age_slots")) /
                                more);
        }
    }
    EXPECT_NEAR(mac["deterring_cost"], most, 1e-9);
    EXPECT_LT(mac["deterring_cost_low"], most);
    EXPECT_GT(mac["deterring_cost_high"], most);
}

TEST_F(SelfishNodes, DeviateFindsTheBestFixedProbabilityAtAHighCost)
{
    RunJson("deviate --mac=aloha --cost=100 --frames=400 --report=false");
    const Row fixed = FindFresh("send with");
    const double p = Number(fixed, "attempt_rate");
    const double q = std::pow(0.9, 9);
    EXPECT_NEAR(Number(FindFresh("obey"), "age_plus_cost"),
                34.81,
                SIGMAS * AgeStandardError(0.1 * q, 4e6));
    EXPECT_NEAR(Number(fixed, "age_plus_cost"),
                Pay(p, 0.1, 100),
                SIGMAS * AgeStandardError(p * q, 4e6));
    // The search compares two runs of each, so it may miss the best by their noise.
    EXPECT_NEAR(Pay(p, 0.1, 100), 31.13, SIGMAS * AgeStandardError(p * q, 8e5));
}

TEST_F(SelfishNodes, GuardsLeaveNoGainWhereTurnTakersLoseTheChannel)
{
    for (const char* flags : {"--nodes=2 --cost=0", "--nodes=3 --loss=0.1"})
    {
        ExpectSuccess("rm -rf results");
        const Json macs = RunJson(std::string("deviate --mac=guarded-turns,turn-taker --frames=8 "
                                              "--warmupFrames=2 --runs=4 --report=false ") +
                                  flags)["macs"];
        EXPECT_LE(macs[0]["gain"], 0.02) << flags;
        EXPECT_GT(macs[1]["gain_low"], 0.5) << flags;
    }
}

TEST_F(SelfishNodes, DeviateFindsCheatsThatSkipBidOrListen)
{
    // TDMA with every second turn skipped: an age of (2 N - 1) / 2, at half the cost.
    const Json skip = RunJson("deviate --mac=tdma --cost=150 --report=false")["macs"][0];
    EXPECT_NEAR(skip["gain"], 1 - (9.5 + 150.0 / 20) / (4.5 + 150.0 / 10), 1e-3);
    EXPECT_NEAR(skip["deterring_cost_limit"], (9.5 - 4.5) * 20, 0.1);
    // The highest bid wins every slot, and so pays just the cost.
    const Json bid = RunJson("deviate --mac=whittle --report=false --out=bid")["macs"][0];
    EXPECT_NEAR(bid["deviating"], 1, 1e-3);
    const Json cue =
        RunJson("deviate --mac=guarded-turns --rate=0.05 --report=false --out=cue")["macs"][0];
    EXPECT_GT(cue["gain_high"], 0.15 - 0.005) << "a hand-written cheat gains 15%";
    EXPECT_GT(cue["gain_low"], 0);
}

TEST_F(SelfishNodes, TwoCheatsBeatTheGuardsButNotTheMonitor)
{
    const Json macs = RunJson(
        "deviate --mac=guarded-turns,tickets --deviators=2 --runs=3 --report=false")["macs"];
    EXPECT_GT(macs[0]["gain_low"], 0.75);
    EXPECT_LT(macs[1]["gain"], 0.02);
    EXPECT_LT(
        RunJson("deviate --mac=tickets --nodes=3 --report=false --out=few")["macs"][0]["gain"],
        0.02);
    ExpectRefusal("deviate --nodes=3 --deviators=3", "leaves no node to obey");
    ExpectRefusal("deviate --deviators=2 --deviator=node-10", "name 2 different nodes");
}

TEST_F(SelfishNodes, AWinnerThatWasLuckyInTheSearchHidesNoGain)
{
    // A pair that waits for age 3 alternates in the search's runs, and collides for ever in some
    // fresh ones. Taking turns every 3 slots gives age 1, and obeying gives 4.5 at a rate of 1/10.
    const std::string pair = "deviate --mac=guarded-turns --nodes=8 --deviator=node-1,node-2 "
                             "--frames=4 --report=false --cost=";
    const Json dear = RunJson(pair + "12")["macs"][0];
    EXPECT_EQ(dear["best_deviation"], "take turns every 3 slots");
    EXPECT_NEAR(dear["gain"], 1 - (1 + 12.0 / 3) / (4.5 + 12.0 / 10), 1e-3);
    EXPECT_NEAR(RunJson(pair + "1 --out=cheap")["macs"][0]["deterring_cost"],
                3.5 / (1.0 / 3 - 0.1),
                0.02);
}

TEST_F(SelfishNodes, DeviateTakesAScenarioAndAUsersPolicyOnShards)
{
    Write("s.csv", "name,count,mac,rate,join_frame\n<b>,1,,,\nnoisy,1,aloha,0.1,\nlate,2,,,2\n");
    const std::string deviate =
        "deviate --scenario=s.csv --mac=resting,best-responder --cost=90 --frames=6 --runs=2 "
        "--load=\"$BUILD\"/test/resting-policy.so";
    ExpectRefusal(deviate, "name the scenario's node");
    ExpectRefusal(deviate + " --deviator=late", "the nearest is late-1");
    ExpectRefusal("deviate --mac=wifi", "for the slotted MACs");
    const std::string ofOne = deviate + " '--deviator=<b>'";
    EXPECT_EQ(RunJson(ofOne + " --shard=0/2")["complete"], false);
    const Json sharded = RunJson(ofOne + " --shard=1/2");
    EXPECT_EQ(sharded["macs"], RunJson(ofOne + " --out=whole --report=false")["macs"]);
    EXPECT_TRUE(sharded["macs"][1]["deterring_cost"].is_null());
    EXPECT_THAT(Read("results/deviations.csv"), HasSubstr("best-responder,run resting,search"));
    EXPECT_THAT(Read("results/report.html"),
                testing::AllOf(HasSubstr("no proof"),
                               HasSubstr("responds to cost"),
                               Not(HasSubstr("<b>"))));
    EXPECT_EQ(RunJson(ofOne + " --report=false")["runs_started"], 0);
    ExpectRefusal(deviate + " --deviator=noisy", "other settings");
}

TEST_F(SelfishNodes, ANodeThatIsNeverMeasuredGetsNoVerdict)
{
    Write("s.csv", "name,join_frame,leave_frame\nearly,1,4\nlate,7,\nsteady,,\n");
    for (const std::string name : {"early", "late"})
    {
        ExpectRefusal(
            "deviate --mac=tdma --scenario=s.csv --frames=6 --warmupFrames=3 --deviator=" + name,
            "away in all the measured frames, 4 to 6");
    }
}

TEST_F(SelfishNodes, TooFewRunsAreNoSignThatNothingGains)
{
    EXPECT_THAT(
        Run("deviate --mac=threshold-aloha --nodes=5 --runs=2 --frames=4 --report=false").out,
        testing::Not(HasSubstr("none found")));
    EXPECT_THAT(
        Run("deviate --mac=tdma --nodes=3 --runs=2 --frames=4 --report=false --out=tdma").out,
        HasSubstr("none found"));
}

TEST_F(SelfishNodes, ASweepGivesEachGroupsResults)
{
    Write("s.csv", "name,count,mac,p\ngreedy,1,aloha,0.5\nmeek,3,,\n");
    RunJson("sweep --scenario=s.csv --mac=aloha --p=0.1,0.2 --frames=100 --runs=2");
    const std::vector<Row> groups = ReadCsv("results/groups.csv");
    const std::vector<Row> points = ReadCsv("results/sweep.csv");
    ASSERT_EQ(groups.size(), 4);
    EXPECT_EQ(groups[0].size(), points[0].size() + 1);
    EXPECT_EQ(groups[2].at("group"), "greedy");
    EXPECT_NEAR(Number(groups[2], "mean_age_slots"),
                AoiMeanAge(0.256),
                SIGMAS * AgeStandardError(0.256, 2e5));
    EXPECT_NEAR(Number(groups[2], "throughput") + Number(groups[3], "throughput"),
                Number(points[1], "throughput"),
                1e-12);
    EXPECT_NEAR(Number(groups[2], "mean_age_s") + 3 * Number(groups[3], "mean_age_s"),
                4 * Number(points[1], "mean_age_s"),
                1e-12);
    EXPECT_TRUE(Has("results/mean_age_s-by-group.svg"));
}

TEST_F(SelfishNodes, ExtraAttemptsComeOnTopOfThePolicysOwn)
{
    const Json run = RunJson(std::string("--mac=tdma --nodes=4 --frames=100 --warmupFrames=0 "
                                         "--ns3::AoiPolicy::ExtraProbability=0.2") +
                             BARE);
    EXPECT_NEAR(run["nodes"][0]["attempts"],
                25'000 + 0.2 * 75'000,
                SIGMAS * std::sqrt(75'000 * 0.2 * 0.8));
    EXPECT_TRUE(run["theory_age_slots"].is_null());
}
} // namespace
} // namespace aoi_test
