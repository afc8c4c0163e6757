// SPDX-License-Identifier: GPL-2.0-only

// Every MAC at its best: tuning, a sweep's best point, the warm-up and the bound.

#include "support/program-test.h"

#include <fmt/format.h>

namespace aoi_test
{
namespace
{
using Tuning = ProgramTest;

TEST_F(Tuning, EachSizeGetsItsBestValueAndFreshRuns)
{
    const std::string command =
        "compare --mac=aloha,tdma --nodes=2,5,20 --p=0.05,0.2,0.5,0.9 --runs=3 --report=false";
    const Json result = RunJson(command);
    std::vector<std::string> chosen;
    for (const Row& row : ReadCsv("results/best.csv"))
    {
        chosen.push_back(fmt::format("{} {} {}", row.at("mac"), row.at("nodes"), row.at("p")));
    }
    EXPECT_THAT(chosen,
                testing::ElementsAre("aloha 2 0.5",
                                     "aloha 5 0.2",
                                     "aloha 20 0.05",
                                     "tdma 2 ",
                                     "tdma 5 ",
                                     "tdma 20 "));
    EXPECT_THAT(result["warnings"],
                testing::ElementsAre(testing::Truly([](const std::string& warning) {
                    return warning.find("aloha at 20 nodes is 0.05 and lies at the edge") !=
                           std::string::npos;
                })));
    for (const Row& run : ReadCsv("results/runs.csv"))
    {
        if (run.at("study") != "join-leave")
        {
            EXPECT_EQ(Number(run, "run") <= 2, run.at("study") == "tuning");
        }
    }
    EXPECT_EQ(result["best"][1]["mean_age_s"],
              RunJson("sweep --mac=aloha --nodes=5 --p=0.2 "
                      "--RngRun=3 --runs=3 --report=false --out=plain")["points"][0]["mean_age_s"]);
    EXPECT_EQ(RunJson(command)["runs_started"], 0);
    EXPECT_THAT(Run(command).out, Not(HasSubstr("without N"))) << "its tuning has told aloha N";
    for (const char* shard : {"0/2", "1/2"})
    {
        RunJson(command + " --out=shards --shard=" + shard);
    }
    EXPECT_EQ(Read("shards/best.csv"), Read("results/best.csv"));
}

TEST_F(Tuning, AnAttributeReachesOnlyItsOwnMacAndThePenaltyRanks)
{
    const std::string command =
        "compare --mac=aloha,threshold-aloha --nodes=4 --ns3::AoiAlohaPolicy::P=0.05,0.25,0.7 "
        "--ageThreshold=1,6,40 --runs=2 --report=false";
    const Json best = RunJson(command)["best"];
    EXPECT_EQ(best[0]["ns3::AoiAlohaPolicy::P"], 0.25);
    EXPECT_TRUE(best[0]["ageThreshold"].is_null());
    EXPECT_TRUE(best[1]["ns3::AoiAlohaPolicy::P"].is_null());
    EXPECT_EQ(best[1]["ageThreshold"], 6);
    EXPECT_TRUE(
        RunJson(command + " --penalty=power --penaltyParameter=2 --out=other")["best"][0].contains(
            "mean_penalty"));
}

TEST_F(Tuning, ListsThatCannotBeTunedAreRefused)
{
    ExpectRefusal("compare --mac=aloha --loss=0.1,0.2", "only a MAC's own settings");
    ExpectRefusal("compare --mac=tdma --p=0.1,0.2", "none of these MACs takes it");
    ExpectRefusal("compare --mac=aloha --p=0.1,2", "--p");
    Write("s.csv", "count,mac\n3,\n1,aloha\n");
    ExpectRefusal("compare --scenario=s.csv --mac=aloha --p=0.1,0.2", "a value of their own");
}

TEST_F(Tuning, ASweepNamesTheBestPointOfEachNetwork)
{
    const Json best = RunJson("sweep --mac=aloha,tdma,max-weight --nodes=4,8 --frames=4 "
                              "--warmupFrames=1 --runs=3 --report=false")["best"];
    ASSERT_EQ(best.size(), 2);
    EXPECT_EQ(best[1]["point"], Json({{"mac", "tdma"}, {"nodes", 8}}));
    EXPECT_EQ(best[1]["ties"], Json::array({{{"mac", "max-weight"}, {"nodes", 8}}}));
}

TEST_F(Tuning, ASweepShowsEachMacAtItsBestAndWhereThatIsAtAnEdge)
{
    // ALOHA's best p is 1/N, and TDMA takes none.
    const Outcome outcome =
        Run("sweep --mac=aloha,tdma --nodes=2,4 --p=0.05,0.25,0.5 --frames=20 --runs=2");
    const std::string table = outcome.out.substr(outcome.out.find("at the edge"));
    EXPECT_THAT(table,
                testing::ContainsRegex(
                    "\naloha +2 +0.5 [^\n]* p\naloha +4 +0.25 [^p]*\ntdma[^p]*\ntdma[^p]*\n"));
    EXPECT_THAT(Read("results/best.gp"), HasSubstr("set xlabel \"nodes\""));
}

TEST_F(Tuning, ACensoredPointAboveTheBestIsNoTie)
{
    const Json best =
        RunJson("sweep --mac=aloha --p=0.1,0.55 --frames=2 --runs=1 --report=false")["best"];
    EXPECT_EQ(best[0]["ties"], Json::array());
}

TEST_F(Tuning, AGivenLengthKeepsTheWarmUp)
{
    const std::string command = "compare --mac=slot-keeper --nodes=50 --runs=2 --report=false";
    EXPECT_EQ(RunJson(command + " --frames=600")["points"],
              RunJson(command + " --out=default")["points"]);
    EXPECT_THAT(Run(command + " --frames=600").out, HasSubstr("measured frames are 301 to 600"));
    EXPECT_THAT(Run(command + " --frames=20 --warmupFrames=0 --out=old").out,
                HasSubstr("frames are 1 to 20"));
    EXPECT_THAT(Run(command + " --frames=20 --out=old").out, HasSubstr("frames are 1 to 20"));
    ExpectRefusal(command + " --frames=20 --warmupFrames=10 --out=old", "warmupFrames = 0");
    EXPECT_THAT(
        Run("deviate --mac=tdma --nodes=3 --cost=2 --frames=4 --runs=2 --report=false --out=cheat")
            .out,
        HasSubstr("Of 3 nodes, 1 deviates. A transmission costs 2 slots of age. A frame has 1000 "
                  "slots, and the measured frames are 3 to 4."));
}

TEST_F(Tuning, AgeIsDividedByTheNetworksOwnBound)
{
    const Json point =
        RunJson("compare --mac=max-weight --nodes=10 --loss=0.2 --runs=2")["points"][0];
    const std::string script = Read("results/age-over-bound.gp");
    EXPECT_NEAR(std::stod(script.substr(script.find("END\n10 ") + 7)),
                point["mean_age_s"].get<double>() / 1e-3 /
                    (point["bound_age_slots"].get<double>() + 1.5),
                1e-8);
    EXPECT_GT(point["bound_age_slots"], 4.5);
}
} // namespace
} // namespace aoi_test
