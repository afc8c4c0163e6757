// SPDX-License-Identifier: GPL-2.0-only

// Placements, pairs and gateways, in each command.

#include "support/program-test.h"

#include <cmath>
#include <fmt/format.h>

namespace aoi_test
{
namespace
{
using SpaceRuns = ProgramTest;

const std::string PAIRS = " --reception=capture --placement=pairs --density=0.01 --distance=5 "
                          "--captureDb=0 --snrDb=300 --pathLossExponent=4";

TEST_F(SpaceRuns, ThePoissonMeanAllowsForFlatLossNearAReceiverAndCountsThoseWhoArePresent)
{
    const std::string dense =
        " --mac=aloha --p=0.5 --reception=capture --placement=pairs --density=0.5 "
        "--pathLossExponent=4 --captureDb=0 --snrDb=300 --frames=3 --frameSlots=20 "
        "--warmupFrames=2 --runs=12 --report=false";
    const Json point = RunJson("sweep --nodes=1000" + dense)["points"][0];
    const double error =
        (point["theory_age_slots_high"].get<double>() - point["theory_age_slots"].get<double>()) /
        2.2;
    EXPECT_NEAR(point["theory_age_slots"], point["poisson_age_slots"], 5 * error);
    Write("s.csv", "count,join_frame,leave_frame\n100,,2\n100,2,\n");
    EXPECT_NEAR(
        RunJson("sweep --scenario=s.csv --out=shifts" + dense)["points"][0]["poisson_age_slots"],
        point["poisson_age_slots"],
        1e-6);
}

TEST_F(SpaceRuns, PairsHaveTheirExactFormAndOverPlacementsThePoissonMean)
{
    const Json point = RunJson("sweep --mac=aloha --p=0.2 --nodes=400 --frames=2 --warmupFrames=1 "
                               "--runs=12 --report=false" +
                               PAIRS)["points"][0];
    EXPECT_NEAR(point["poisson_age_slots"], 5.588, 5e-4);
    // A 95% interval of twelve runs is 2.2 standard errors.
    const double error =
        (point["theory_age_slots_high"].get<double>() - point["theory_age_slots"].get<double>()) /
        2.2;
    EXPECT_GT(error, 0) << "each run has its own placement";
    EXPECT_NEAR(point["theory_age_slots"], point["poisson_age_slots"], 5 * error);
    for (const Row& run : ReadCsv("results/runs.csv"))
    {
        EXPECT_NEAR(Number(run, "throughput"),
                    Number(run, "theory_throughput"),
                    5 * std::sqrt(Number(run, "theory_throughput") / 1000));
    }
}

TEST_F(SpaceRuns, ASweepDrawsThePoissonMean)
{
    const Json points =
        RunJson("sweep --mac=aloha --p=0.1,0.2 --nodes=20 --frames=1 --runs=1" + PAIRS)["points"];
    const double age = (points[1]["poisson_age_slots"].get<double>() + 1.5) / 1000;
    EXPECT_THAT(Read("results/mean_age_s.gp"), HasSubstr(fmt::format("\n0.2 {:.10g} ", age)));
}

TEST_F(SpaceRuns, APlacementFollowsTheRunNumberAndNotTheMac)
{
    for (const std::string& network :
         {PAIRS,
          std::string(" --reception=capture --placement=disc --distance=3"),
          std::string(" --radio=lr-wpan --placement=disc --distance=3")})
    {
        const auto place = [&](const std::string& flags) {
            const Json nodes = RunJson(
                fmt::format("--frames=1 --frameSlots=100{}{}{}", network, flags, BARE))["nodes"];
            return Json{nodes[3]["x"], nodes[9]["y"], nodes[0].value("monitor_x", 0.0)};
        };
        EXPECT_EQ(place(" --mac=tdma"), place(" --mac=learner --loss=0.1"));
        EXPECT_NE(place(" --mac=tdma"), place(" --mac=tdma --RngRun=2"));
    }
}

TEST_F(SpaceRuns, ADiscIsFilledEvenly)
{
    const Json nodes = RunJson(
        "--reception=capture --placement=disc --distance=10 --nodes=2000 --mac=tdma --frames=1" +
        std::string(BARE))["nodes"];
    int inner = 0;
    for (const Json& node : nodes)
    {
        const double distance = std::hypot(node["x"].get<double>(), node["y"].get<double>());
        ASSERT_LT(distance, 10);
        inner += distance < 5 ? 1 : 0;
    }
    EXPECT_NEAR(inner, 500, 5 * std::sqrt(2000 * 0.25 * 0.75));
}

TEST_F(SpaceRuns, OfTwoGatewaysEitherWillDo)
{
    Write("gateways.csv", "Name;X;Y\nA;-2,0;1\nB;2,0;1\n");
    const std::string flags = " --nodes=1 --x=0 --y=1 --mac=aloha --p=1 --reception=capture "
                              "--captureDb=10 --monitors=gateways.csv --frames=2";
    const double lost = 1 - std::exp(-10 / (100 / 8.0));
    EXPECT_NEAR(RunJson(flags)["theory_throughput"], 1 - lost * lost, 1e-9);
    const std::string page = Read("results/report.html");
    EXPECT_THAT(page, testing::AllOf(HasSubstr("map.gp"), HasSubstr("age-spread.gp")));

    // The folder of a sweep belongs to what the file says, and not to its name.
    RunJson("sweep --runs=1 --report=false --out=sweep" + flags);
    Write("gateways.csv", "x,y\n-2,0\n3,0\n");
    ExpectRefusal("sweep --runs=1 --report=false --out=sweep" + flags, "monitor_positions");
    ExpectSuccess("rm gateways.csv && \"$AOI\" report results");
    EXPECT_EQ(Read("results/report.html"), page);
}

TEST_F(SpaceRuns, ANodeThatComesBackElsewhereHasItsNewReceiver)
{
    Write("pairs.csv",
          "name,x,y,monitor_x,monitor_y,join_frame,leave_frame\na,0,0,900,0,1,2\nb,500,0,500,1,,"
          "\na,0,0,1,0,2,\n");
    const Json node =
        RunJson("--scenario=pairs.csv --mac=aloha --p=1 --reception=capture --snrDb=60 --frames=2" +
                std::string(BARE))["nodes"][0];
    EXPECT_NEAR(node["deliveries"], 1000, 10);
    EXPECT_EQ(node["monitor_x"], 1);
}

TEST_F(SpaceRuns, ParametersFromNAndListenersAreRefusedOrLeftOut)
{
    const auto warn = [this](const std::string& flags) {
        return RunJson("--frames=1 " + flags + PAIRS + BARE)["warnings"].dump();
    };
    for (const char* flags :
         {"--mac=aloha", "--mac=threshold-aloha --p=0.3", "--mac=threshold-aloha --ageThreshold=5"})
    {
        ExpectRefusal(flags + PAIRS, "rivals");
    }
    for (const char* flags : {"--mac=aloha --p=0.3",
                              "--mac=aloha --ns3::AoiAlohaPolicy::P=0.3",
                              "--mac=threshold-aloha --p=0.3 --ageThreshold=5",
                              "--mac=learner",
                              "--mac=tdma"})
    {
        EXPECT_THAT(warn(flags), Not(HasSubstr("rivals"))) << flags;
    }
    ExpectRefusal("--mac=turn-taker" + PAIRS, "turn-taker needs every slot's outcome");
    const Outcome compared = Run("compare --nodes=4 --frames=1 --runs=1 --report=false" + PAIRS);
    EXPECT_EQ(compared.status, 0) << compared.err;
    EXPECT_THAT(compared.err, HasSubstr("aloha-qt is left out"));
    EXPECT_THAT(compared.err, HasSubstr(" aloha is left out"));
    EXPECT_THAT(
        RunJson("compare --nodes=4 --p=0.2,0.5 --frames=1 --runs=1 --report=false --out=tuned" +
                PAIRS)["ranking"],
        testing::Contains("aloha"));
    EXPECT_GT(RunJson("deviate --mac=learner --frames=2 --runs=3 --report=false" +
                      PAIRS)["macs"][0]["gain"],
              0);
}

TEST_F(SpaceRuns, BadPositionsGetAClearError)
{
    const auto refuse =
        [this](const std::string& table, const std::string& flags, const std::string& cause) {
            Write("t.csv", table);
            ExpectRefusal("--reception=capture " + flags, cause);
        };
    refuse("x,y\n1,nan\n", "--scenario=t.csv", "t.csv, line 2");
    refuse("x,y\n1,inf\n", "--monitors=t.csv", "t.csv, line 2");
    refuse("x,y\n1,\n", "--monitors=t.csv", "t.csv, line 2");
    refuse("x,z\n1,2\n", "--monitors=t.csv", "needs the columns x and y");
    refuse("x,y\n", "--monitors=t.csv", "no rows");
    refuse("x,y,monitor_x\n1,2,3\n", "--scenario=t.csv", "both monitor_x and monitor_y");
    refuse("x,y,monitor_x,monitor_y\n1,2,3,4\n5,6,,\n",
           "--scenario=t.csv",
           "for all nodes or for none");
    refuse("monitor_x,monitor_y\n3,4\n", "--scenario=t.csv", "needs x and y too");
    refuse("x,y\n1,2\n", "--scenario=t.csv --placement=disc", "give one");
    refuse("x,y\n1,2\n", "--monitors=t.csv --placement=pairs --density=1", "give one");
    refuse("", "--placement=pairs", "--density");
    refuse("", "--placement=pairs --density=1 --distance=2", "does not fit");
    ExpectRefusal("--radio=lr-wpan --placement=pairs --density=0.01", "one receiver");
    EXPECT_THAT(Run("--placement=disc --frames=1").err, HasSubstr("--placement has no effect"));
}
} // namespace
} // namespace aoi_test
