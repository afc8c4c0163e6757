// SPDX-License-Identifier: GPL-2.0-only

// --radio, in each command.

#include "support/program-test.h"

#include <cmath>
#include <fmt/format.h>

namespace aoi_test
{
namespace
{
using RadioRuns = ProgramTest;

TEST_F(RadioRuns, AlohaHasTheAgeThatThePhysErrorModelGives)
{
    const Json point = RunJson(
        "sweep --radio=lr-wpan --mac=aloha --distance=10 --frames=5 --runs=8 --report=false")
        ["points"][0];
    // The first of k equal signals is kept, at an SINR of 1 / (k - 1), for its 32 bytes.
    double throughput = 0;
    double chance = std::pow(0.9, 10);
    for (int senders = 1; senders <= 10; ++senders)
    {
        chance *= (11.0 - senders) / senders / 9;
        double errors = 0; // of a bit, by annex E of the standard
        double choices = -16;
        for (int k = 2; k <= 16 && senders > 1; ++k)
        {
            choices *= -(17.0 - k) / k;
            errors += choices * std::exp(20.0 / (senders - 1) * (1.0 / k - 1)) / 30;
        }
        throughput += chance * std::pow(1 - errors, 256);
    }
    EXPECT_NEAR(point["throughput"],
                throughput,
                5 * std::sqrt(throughput * (1 - throughput) / 40'000));
}

TEST_F(RadioRuns, ARunHasPositionsPowerAWindowAndAPcap)
{
    Write("site.csv", "name,x,y,join_frame,rate\nnear,-3,4,,\nlate,0,-20,2,0.1\n");
    const Json run = RunJson(
        "--radio=lr-wpan --mac=turn-taker --scenario=site.csv --frames=3 --trace=pcap,frames");
    EXPECT_EQ(run["config"]["slot"], "0.002448s");
    EXPECT_EQ(run["config"]["overlaps"], "phy");
    EXPECT_EQ(run["warnings"], Json::array());
    const std::vector<Row> nodes = ReadCsv("results/nodes.csv");
    EXPECT_EQ(Number(nodes[0], "x"), -3);
    EXPECT_EQ(Number(nodes[1], "y"), -20);
    for (const Row& node : nodes)
    {
        EXPECT_NEAR(Number(node, "sending_share"),
                    Number(node, "attempts") / Number(node, "slots") * 1024 / 2448,
                    1e-9);
        EXPECT_NEAR(Number(node, "mean_power_w"),
                    3 * (0.0174 * Number(node, "sending_share") +
                         0.0188 * Number(node, "listening_share") +
                         20e-6 * Number(node, "asleep_share")),
                    1e-12);
    }
    EXPECT_EQ(ReadCsv("results/window.csv").size(), 400);
    EXPECT_EQ(RunJson("analyze results/deliveries.pcap --out=analysis")["receptions"],
              run["deliveries"]);
}

TEST_F(RadioRuns, TheReportsCommandKeepsAChoiceThatIsTheIdealChannelsDefault)
{
    RunJson("--radio=lr-wpan --overlaps=destroy --frames=1");
    EXPECT_THAT(Read("results/report.html"), HasSubstr("--overlaps=destroy"));
}

TEST_F(RadioRuns, TheStockMacStandsAtTheSamePlacesAndHasHiddenTerminals)
{
    const auto getShare = [this](const std::string& places) {
        Write("two.csv", "x,y\n" + places);
        const Json run = RunJson("--radio=lr-wpan --mac=lr-wpan --overlaps=destroy "
                                 "--scenario=two.csv --samplePeriod=6ms --frames=5" +
                                 std::string(BARE));
        EXPECT_GT(run["mean_power_w"], 0);
        return run["deliveries"].get<double>() / run["attempts"].get<double>();
    };
    EXPECT_LT(getShare("80,0\n-80,0\n"), 0.8 * getShare("80,0\n80,1\n"));
}

TEST_F(RadioRuns, CompareLeavesOutWhatCannotRunAndPlotsPower)
{
    const Outcome outcome = Run(
        "compare --radio=lr-wpan --rate=0.1 --nodes=2 --frames=1 --frameSlots=100 --runs=1 --json");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("max-weight is left out"));
    const std::vector<std::string> ranking = Json::parse(outcome.out)["ranking"];
    EXPECT_THAT(ranking, testing::IsSupersetOf({"lr-wpan", "turn-taker"}));
    EXPECT_THAT(ranking, Not(testing::Contains("wifi")));
    EXPECT_TRUE(Has("results/age-and-power.svg"));
}

TEST_F(RadioRuns, ANodeOutOfReachGetsNoMoreThanItsShareOfTheGrants)
{
    Write("site.csv", "count,distance\n4,1\n1,1000\n");
    for (const char* network : {"--radio=lr-wpan", "--reception=capture --snrDb=60"})
    {
        for (const char* mac : {"max-weight", "whittle"})
        {
            const Json run = RunJson(
                fmt::format("{} --mac={} --scenario=site.csv --frames=2{}", network, mac, BARE));
            EXPECT_NEAR(run["nodes"][0]["mean_age_slots"], 2, 0.1) << network << mac;
            EXPECT_LE(run["nodes"][4]["attempts"], 1000 / 5) << network << mac;
        }
    }
}

TEST_F(RadioRuns, ThresholdAlohaAllowsForTheNoiseAtTheEdgeOfRange)
{
    const std::string flags =
        std::string("--radio=lr-wpan --distance=110 --nodes=100 --frames=20") + BARE;
    EXPECT_LT(RunJson(flags + " --mac=threshold-aloha")["mean_age_slots"],
              RunJson(flags + " --mac=aloha")["mean_age_slots"]);
}

TEST_F(RadioRuns, DeviateAndLoadedPoliciesRun)
{
    EXPECT_GT(RunJson("deviate --radio=lr-wpan --mac=aloha --rate=0.9 --nodes=3 --frames=1 "
                      "--frameSlots=300 --runs=3 --report=false")["macs"][0]["gain_low"],
              0);
    const std::string flags =
        "--load=\"$BUILD\"/test/resting-policy.so --mac=resting --frames=2 --slot=3ms --out=one" +
        std::string(BARE);
    EXPECT_EQ(RunJson(flags + " --radio=lr-wpan --overlaps=destroy")["mean_age_s"],
              RunJson(flags)["mean_age_s"]);
}

TEST_F(RadioRuns, WhatItCannotDoIsRefusedByName)
{
    ExpectRefusal("--radio=lr-wpan --slot=1ms", "2448us");
    ExpectRefusal("--radio=lr-wpan --slot=2ms --sampleBytes=17", "2480us");
    ExpectRefusal("--radio=lr-wpan --distance=9000 --pathLossExponent=1", "needs 91us");
    ExpectRefusal("--radio=lr-wpan --sampleBytes=118", "at most 117");
    ExpectRefusal("--radio=lr-wpan --mac=whittle --rate=0.1",
                  "whittle needs a scheduler that sees which nodes hold a sample");
    ExpectRefusal("--radio=lr-wpan --mac=wifi", "wifi has a PHY of its own");
    ExpectRefusal("--radio=lr-wpan --reception=capture", "--reception");
    ExpectRefusal("--radio=lr-wpan --x=3", "both x and y");
    ExpectRefusal("paper --radio=lr-wpan", "--radio");
    Write("some.csv", "name,x,y\na,1,2\nb,,\n");
    ExpectRefusal("--radio=lr-wpan --scenario=some.csv", "for all nodes or for none");
    EXPECT_THAT(Run("--guardTime=60us --frames=1").err, HasSubstr("--guardTime has no effect"));
}
} // namespace
} // namespace aoi_test
