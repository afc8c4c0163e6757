// SPDX-License-Identifier: GPL-2.0-only

#include "support/program-test.h"

#include <cmath>
#include <fmt/format.h>
#include <numeric>

namespace aoi_test
{
namespace
{
class Networks : public ProgramTest
{
  protected:
    struct Measured
    {
        double mean;
        double standardError;
        Row point;
    };

    /// Over 40 runs, so that five standard errors by their own spread fail once in 80,000.
    Measured Measure(const std::string& flags, const std::string& metric = "mean_age_slots") const
    {
        constexpr double RUNS = 40;
        ExpectSuccess("rm -rf results; \"$AOI\" sweep --runs=40 --frames=21 --warmupFrames=1 "
                      "--report=false " +
                      flags);
        const Row point = ReadCsv("results/sweep.csv").at(0);
        const double mean = Number(point, metric);
        double squares = 0;
        for (const Row& run : ReadCsv("results/runs.csv"))
        {
            squares += std::pow(Number(run, metric) - mean, 2);
        }
        return {mean, std::sqrt(squares / (RUNS - 1) / RUNS), point};
    }

    /// @param modelError what the closed form itself may be off by, as a share
    void ExpectTheory(const std::string& flags, double age, double modelError = 0) const
    {
        SCOPED_TRACE(flags);
        const Measured measured = Measure(flags);
        EXPECT_NEAR(Number(measured.point, "theory_age_slots"), age, 2e-4 * age);
        EXPECT_NEAR(measured.mean, age, 5 * measured.standardError + modelError * age);
    }

    static double Age(double chance)
    {
        return (1 - chance) / chance;
    }
};

TEST_F(Networks, AlohaMeetsEachClosedForm)
{
    ExpectTheory("--mac=aloha --rate=0.05 --p=0.1", 33.01, 0.005);
    ExpectTheory("--mac=aloha --nodes=1 --rate=0.3 --p=0.4", 1 / 0.3 + 1 / 0.4 - 2);
    Write("s.csv", "p,loss\n0.2,0.5\n0.3,0\n");
    ExpectTheory("--mac=aloha --scenario=s.csv", (Age(0.2 * 0.5 * 0.7) + Age(0.3 * 0.8)) / 2);
    ExpectTheory("--mac=aloha --nodes=1 --p=1 --loss=0.2 --burstSlots=10", 2);
    ExpectTheory("--mac=aloha --nodes=2 --loss=0.5 --burstSlots=1", 3 / 0.5 + 0.5);
    ExpectTheory("--mac=aloha --p=0.2 --reception=capture --captureDb=3.0103 --snrDb=10",
                 Age(0.04517));
    ExpectTheory("--mac=aloha --p=0.2 --reception=multi",
                 Age(0.2 * (std::pow(0.8, 9) + 9 * 0.2 * std::pow(0.8, 8))));
}

TEST_F(Networks, NearAndFarNodesAndSchedulesMeetTheirs)
{
    // At 2 m the signal is an eighth, and 10 log10(2) dB is a threshold of 2.
    Write("s.csv", "distance\n1\n2\n");
    ExpectTheory("--mac=aloha --scenario=s.csv --reception=capture --captureDb=3.0103",
                 (Age(0.5 * std::exp(-0.02) * (1 - 0.5 * 0.2)) +
                  Age(0.5 * std::exp(-0.16) * (1 - 0.5 * 16 / 17))) /
                     2);
    ExpectTheory("--mac=tdma --loss=0.3", (10 * 1.3 / 0.7 - 1) / 2);
    ExpectTheory("--mac=max-weight --loss=0.3", 5.5 / 0.7 - 1);
}

TEST_F(Networks, MaxWeightFollowsThePublishedRule)
{
    Write("lossy.csv", "weight,loss\n4,0.75\n4,0.5\n1,0.25\n1,0\n");
    const Measured lossy =
        Measure("--mac=max-weight --scenario=lossy.csv", "weighted_mean_age_slots");
    EXPECT_NEAR(Number(lossy.point, "bound_age_slots"), 3.535, 0.0005);
    EXPECT_NEAR(lossy.mean, 4.39, 5 * lossy.standardError + 0.005);
    Write("s.csv", "weight\n16\n4\n1\n1\n1\n");
    const Json published = RunJson("--mac=max-weight --scenario=s.csv" + std::string(BARE));
    EXPECT_NEAR(published["bound_age_slots"], 1.261, 0.0005);
    EXPECT_NEAR(published["weighted_mean_age_slots"], 1.295, 0.0005);
    // The policy's own attribute is a factor on the bid, so this bids weight times age.
    Write("s.csv", "weight,ns3::AoiMaxWeightPolicy::Weight\n16,4\n4,2\n1,\n1,\n1,\n");
    EXPECT_NEAR(
        RunJson("--mac=max-weight --scenario=s.csv" + std::string(BARE))["weighted_mean_age_slots"],
        1.698,
        0.0005);
}

TEST_F(Networks, LearnersSettleWhereTheGameWithUnequalLinksSays)
{
    Write("s.csv", "loss,ack_loss\n0.6,0\n0,0\n0,0.6\n");
    const Json solved = RunJson("solve --scenario=s.csv")["nodes"];
    const Json run = RunJson("--scenario=s.csv --frameSlots=100000 --frames=40 --warmupFrames=20" +
                             std::string(BARE))["nodes"];
    for (size_t node = 0; node < 3; ++node)
    {
        // The best response, as the model page gives it.
        const double p = solved[node]["p_equilibrium"];
        const double q = (node == 1 ? 1 : 0.4) *
                         (1 - solved[(node + 1) % 3]["p_equilibrium"].get<double>()) *
                         (1 - solved[(node + 2) % 3]["p_equilibrium"].get<double>());
        EXPECT_NEAR(std::exp(-2.302585093 * p), p * (1 + q * std::exp(-0.8267840201)), 1e-8);
        EXPECT_NEAR(run[node]["p_equilibrium"], p, 1e-12);
        // The start fades as 1/t^2, and a frame's target has a deviation below 1/sqrt(m).
        EXPECT_NEAR(run[node]["p_final"], p, 1.0 / 1600 + 5 / std::sqrt(4e6));
        EXPECT_NEAR(run[node]["theory_age_slots"], solved[node]["mean_age_slots"], 1e-9);
    }
    EXPECT_NEAR(solved[2]["mean_age_slots"].get<double>() + 1,
                0.4 * (solved[0]["mean_age_slots"].get<double>() + 1),
                1e-9);
}

TEST_F(Networks, WhereTheoryIsSilentNothingIsShown)
{
    for (const char* flags :
         {"--rate=0.1",
          "--reception=capture",
          "--loss=0.1 --burstSlots=5",
          "--mac=aloha --rate=0.1 --queue=fifo",
          "--mac=aloha --rate=0.1 --ackLoss=0.1",
          "--mac=aloha --rate=0.1 --reception=multi",
          "--mac=aloha --traffic=periodic --rate=0.1",
          "--mac=aloha --nodes=100 --p=0.2 --rate=0.001",
          "--mac=aloha --nodes=2 --p=0.99 --rate=0.3",
          "--mac=aloha --nodes=5 --p=0.9 --rate=0.006",
          "--mac=aloha --nodes=10 --p=0.35 --rate=0.035",
          "--mac=tdma --rate=0.1",
          "--mac=slot-keeper",
          "--mac=aloha --reception=capture --ns3::AoiCaptureModel::RayleighFading=false"})
    {
        const Json run = RunJson(flags + std::string(" --frames=2"));
        EXPECT_TRUE(run["theory_age_slots"].is_null() && run["mean_p_equilibrium"].is_null())
            << flags;
        EXPECT_THAT(Read("results/report.html"), Not(HasSubstr(">theory<"))) << flags;
    }
    for (const std::string flags : {"--reception=multi", "--loss=0.1 --burstSlots=5", JOIN_LEAVE})
    {
        EXPECT_TRUE(RunJson("--mac=aloha " + flags + BARE)["bound_age_slots"].is_null()) << flags;
    }
    EXPECT_THAT(Run("--rate=0.1 --frames=1").err, HasSubstr("assumes samples made at will"));
}

TEST_F(Networks, FramesTooShortForTheLearnersTheoryHaveNone)
{
    const auto getTheory = [&](const std::string& flags) {
        return RunJson(flags + " --frames=3" + BARE)["theory_age_slots"];
    };
    EXPECT_TRUE(getTheory("--frameSlots=10").is_null());
    EXPECT_TRUE(getTheory("--pMin=1e-100 --frameSlots=400").is_null());
    EXPECT_NEAR(getTheory("--frameSlots=100"), 241.2, 0.1);
    EXPECT_NEAR(getTheory("--mac=aloha --frameSlots=10"), 24.81, 0.01);
}

TEST_F(Networks, ANodeThatLeftInTheWarmUpHasNoTheory)
{
    Write("s.csv", "leave_frame,weight\n3,1\n,2\n,2\n");
    const Json nodes = RunJson(
        std::string("--scenario=s.csv --mac=aloha --frames=6 --warmupFrames=5") + BARE)["nodes"];
    EXPECT_TRUE(nodes[0]["theory_age_slots"].is_null());
    EXPECT_NEAR(nodes[1]["theory_age_slots"], 3, 1e-12);
}

TEST_F(Networks, OneSweepDrawsTheThroughputCurve)
{
    ExpectSuccess("\"$AOI\" sweep --mac=aloha --nodes=50 --p=0.005,0.02,0.06 --runs=2 --frames=50");
    for (const Row& point : ReadCsv("results/sweep.csv"))
    {
        const double p = Number(point, "p");
        const double idle = std::pow(1 - p, 50);
        const double shareError = 5 * 0.5 / std::sqrt(1e5);
        EXPECT_NEAR(Number(point, "offered_load"), 50 * p, 5 * std::sqrt(50 * p / 1e5));
        EXPECT_NEAR(Number(point, "idle_share"), idle, shareError);
        EXPECT_NEAR(Number(point, "theory_throughput"), 50 * p * idle / (1 - p), 1e-12);
        EXPECT_NEAR(Number(point, "idle_share") + Number(point, "collision_share") +
                        Number(point, "throughput"),
                    1,
                    1e-12);
    }
    EXPECT_THAT(Read("results/throughput-by-load.svg"), HasSubstr("theory"));
}

TEST_F(Networks, SweepsAndComparisonsShowTheWeightedAgeWhereWeightsDiffer)
{
    Write("s.csv", "weight\n1\n9\n");
    for (const std::string command : {"sweep", "compare"})
    {
        const Outcome outcome =
            Run(command + " --scenario=s.csv --mac=max-weight --frames=2 --runs=2");
        EXPECT_THAT(outcome.out, HasSubstr("weighted age (ms)"));
        EXPECT_THAT(Read("results/report.html"), HasSubstr("weighted mean age (s)"));
        ExpectSuccess("rm -r results");
    }
}

TEST_F(Networks, ANodeThatComesBackWithAnotherWeightCountsByEachInItsTime)
{
    // Silent for 40 slots, its age averages 20. Then it sends in all 40: one ramp from 0 to 1, and
    // 39 from 1 to 2.
    Write("s.csv", "name,join_frame,leave_frame,weight,p\nback,1,2,2,0\nback,2,,50,1\n");
    const double expected = (2 * 20 + 50 * (0.5 + 39 * 1.5) / 40) / 52 / 1000;
    const std::string flags = " --scenario=s.csv --mac=aloha --frames=2 --frameSlots=40";
    EXPECT_NEAR(RunJson(flags + BARE)["weighted_mean_age_s"], expected, 1e-15);
    RunJson("sweep --runs=1 --report=false --out=sweep" + flags);
    const Row group = ReadCsv("sweep/groups.csv").at(0);
    EXPECT_NEAR(Number(group, "weighted_mean_age_s"), expected, 1e-15);
    EXPECT_NEAR(Number(group, "weighted_mean_age_slots"), 2 * 20.5 / 52, 1e-12);

    // On any MAC, it counts as two nodes would. Its stays are its frames.
    Write("s.csv", "name,join_frame,leave_frame,weight,rate\nback,1,2,2,0.002\nback,2,,50,0.2\n");
    const Json stock = RunJson("--scenario=s.csv --mac=wifi --frames=2 --report=false");
    const std::vector<Row> frames = ReadCsv("results/frames.csv");
    EXPECT_NEAR(stock["weighted_mean_age_s"],
                (2 * Number(frames[0], "mean_age_s") + 50 * Number(frames[1], "mean_age_s")) / 52,
                1e-12);
}

TEST_F(Networks, StockMacsTakeArrivalsAndWeights)
{
    Write("s.csv", "rate,traffic,weight\n0.01,,3\n0.02,periodic,1\n");
    const Json run = RunJson("--mac=wifi --scenario=s.csv --frames=100" + std::string(BARE));
    const double poisson = run["nodes"][0]["mean_age_s"];
    const double periodic = run["nodes"][1]["mean_age_s"];
    // The mean age of a Poisson stream has a variance of 2/n gaps squared. A frame takes under 2
    // ms.
    EXPECT_NEAR(poisson, 0.1, 5 * 0.1 * std::sqrt(2.0 / 1000) + 0.002);
    EXPECT_NEAR(periodic, 0.025, 0.002);
    EXPECT_NEAR(run["weighted_mean_age_s"], (3 * poisson + periodic) / 4, 1e-12);
}

TEST_F(Networks, BadCombinationsNameTheirCause)
{
    ExpectRefusal("--loss=0.9 --burstSlots=2", "too short for a loss of 0.9");
    ExpectRefusal("--mac=wifi --reception=capture",
                  "--reception: wifi has its own model of reception");
    ExpectRefusal("--mac=wifi --ackLoss=0.1", "for the slotted MACs only");
    ExpectRefusal("--rate=1.5", "--rate: '1.5' is not a number from 1e-12 to 1");
    ExpectRefusal("--traffic=periodic", "periodic traffic needs a rate");
    ExpectRefusal("--mac=wifi --rate=0.1 --samplePeriod=1s", "sets the same thing");
    Write("s.csv", "loss,burst_slots\n0.1,2\n0.8,3\n");
    ExpectRefusal("--scenario=s.csv",
                  "s.csv, line 3, column 2 (burst_slots): bursts of 3 slots are too short");
    for (const std::string flag : {"--captureDb=6",
                                   "--distance=2",
                                   "--decodable=3",
                                   "--burstSlots=5",
                                   "--queue=fifo",
                                   "--queuePackets=4"})
    {
        EXPECT_THAT(Run("--frames=1 " + flag + BARE).err,
                    HasSubstr(flag.substr(0, flag.find('=')) + " has no effect"));
    }
    EXPECT_THAT(Run("--frames=1 --traffic=at-will --rate=0.1" + std::string(BARE)).err,
                HasSubstr("--rate has no effect"));
    EXPECT_EQ(Run("--mac=aloha --frames=1 --loss=0.8 --burstSlots=4" + std::string(BARE)).err, "");
}
} // namespace
} // namespace aoi_test
