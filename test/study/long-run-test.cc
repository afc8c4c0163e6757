// SPDX-License-Identifier: GPL-2.0-only

// With no flags for its length, a run gives the long run's age, or marks the one that it gives.

#include "support/program-test.h"

#include "ns3/aoi-age-table.h"

#include <fmt/format.h>
#include <random>

namespace aoi_test
{
namespace
{
class LongRun : public ProgramTest
{
  protected:
    /// Of a run that must have settled.
    double GetAge(const std::string& flags) const
    {
        const Json run = RunJson(flags + BARE);
        EXPECT_EQ(run["settled"], true) << flags;
        EXPECT_EQ(run["age_censored"], false) << flags;
        return run["mean_age_slots"];
    }

    static double GetAlohaAge(double nodes, double loss = 0)
    {
        return nodes / std::pow(1 - 1 / nodes, nodes - 1) / (1 - loss) - 1;
    }
};

TEST_F(LongRun, TheStartUpIsLeftOut)
{
    EXPECT_NEAR(GetAge("--mac=slot-keeper --nodes=1000"), 682, 0.03 * 682);
    EXPECT_NEAR(GetAge("--mac=slot-keeper --nodes=100"), 71, 0.05 * 71);
    EXPECT_NEAR(GetAge("--mac=tickets --nodes=1000"), 533, 1);
    EXPECT_EQ(RunJson(std::string("--mac=tdma --nodes=1000 --frames=12") + BARE)["mean_age_slots"],
              499.5);
}

TEST_F(LongRun, AllCommandsChooseOneLengthAndAGivenOneHolds)
{
    Write("steady.csv", "name,count\na,20\nb,80\n");
    const auto getLength = [&](const std::string& flags) {
        const Json config = RunJson(flags + " --mac=adaptive-aloha" + BARE)["config"];
        return std::pair<int, int>(config["frames"], config["warmupFrames"]);
    };
    EXPECT_EQ(getLength("--nodes=100"), std::pair(400, 200));
    EXPECT_EQ(getLength("--scenario=steady.csv"), std::pair(400, 200));
    EXPECT_EQ(getLength("--nodes=100 --warmupFrames=0"), std::pair(400, 0));
    EXPECT_EQ(getLength("--nodes=100 --warmupFrames=500"), std::pair(700, 500));
    EXPECT_EQ(getLength("--nodes=100 --frames=200"), std::pair(200, 100));
    EXPECT_EQ(getLength(JOIN_LEAVE), std::pair(200, 0));
    const double age = GetAge("--mac=adaptive-aloha --nodes=100");
    for (const char* command :
         {"sweep --nodes=100", "compare --nodes=100", "compare --scenario=steady.csv"})
    {
        ExpectSuccess("rm -rf study");
        EXPECT_EQ(RunJson(fmt::format("{} --mac=adaptive-aloha --runs=1 --report=false --out=study",
                                      command))["points"][0]["mean_age_slots"],
                  age)
            << command;
    }
}

TEST_F(LongRun, ADefaultRunKeepsFramesOnlyWhileTheyAreFew)
{
    RunJson("--mac=tdma --nodes=100 --report=false");
    EXPECT_TRUE(Has("results/frames.csv"));
    RunJson("--mac=aloha --nodes=600");
    EXPECT_FALSE(Has("results/frames.csv"));
    EXPECT_TRUE(Has("results/age.svg"));
}

TEST_F(LongRun, AnUnsettledAgeIsMarkedWhereverACensoredOneIs)
{
    const std::string flags = " --mac=slot-keeper --nodes=100 --frames=200 --warmupFrames=0";
    EXPECT_THAT(Run(flags).out, testing::ContainsRegex("mean age +~ [0-9.]+ s \\(unsettled\\)"));
    EXPECT_EQ(Json::parse(Read("results/summary.json"))["settled"], false);
    EXPECT_EQ(ReadCsv("results/nodes.csv")[0].at("settled"), "false");
    EXPECT_THAT(Read("results/report.html"), HasSubstr("has not settled"));

    EXPECT_THAT(Run("sweep --runs=2 --out=sweep" + flags).out,
                HasSubstr("~ marks an unsettled age"));
    EXPECT_EQ(ReadCsv("sweep/sweep.csv")[0].at("settled"), "false");
    EXPECT_EQ(ReadCsv("sweep/runs.csv")[0].at("settled"), "false");
    EXPECT_THAT(Read("sweep/mean_age_s.gp"), HasSubstr("from unsettled ages"));
    EXPECT_EQ(RunJson("compare --runs=2 --report=false --out=compare" + flags)["unsettled"],
              Json{"slot-keeper"});
    EXPECT_EQ(RunJson(std::string("--mac=tdma --nodes=1000 --frames=12 --warmupFrames=0") +
                      BARE)["settled"],
              false);
    EXPECT_TRUE(RunJson(std::string(JOIN_LEAVE) + BARE)["settled"].is_null());
}

TEST_F(LongRun, AMeanOfRunsIsUnsettledByHalfOfThemOrByOneThatMovesIt)
{
    const std::string sweep = "sweep --mac=aloha --nodes=5 --runs=5 --report=false --out=sweep";
    ExpectSuccess("$AOI " + sweep);
    const auto unsettle = [&](int run, double factor) {
        const std::string file =
            "sweep/" + ReadCsv("sweep/runs.csv")[run].at("folder") + "/summary.json";
        Json summary = Json::parse(Read(file));
        summary["settled"] = false;
        summary["mean_age_s"] = factor * summary["mean_age_s"].get<double>();
        Write(file, summary.dump());
        ExpectSuccess("$AOI " + sweep);
        return ReadCsv("sweep/sweep.csv")[0].at("settled");
    };
    EXPECT_EQ(unsettle(0, 1.25), "false");
    EXPECT_EQ(unsettle(0, 0.8), "true");
    EXPECT_EQ(unsettle(1, 1), "true");
    EXPECT_EQ(unsettle(2, 1), "false");
}

TEST_F(LongRun, TheCheckFindsAStartUpOfAnyShapeAndPassesSteadyAges)
{
    std::mt19937 random(1);
    int falseAlarms = 0;
    for (int trial = 0; trial < 400; ++trial)
    {
        // Poisson deliveries, whose mean gap is the mean age.
        const bool isSteady = trial % 4 != 0;
        const double end = 1e9 * (1 + random() % 50);
        const double slowFor = end * (2 + random() % 30) / 100;
        const bool fades = random() % 2 == 0;
        ns3::AoiAgeTable ages;
        ages.Join(0, 0);
        for (double now = 0; now < end;)
        {
            ages.Receive(0, std::llround(now), std::llround(now));
            const double slowness = isSteady        ? 0
                                    : fades         ? 6 * std::exp(-now / slowFor)
                                    : now < slowFor ? 6
                                                    : 0;
            now += std::exponential_distribution<>()(random) * (1 + slowness) * end / 5000;
        }
        const bool hasSettled = ages.HasSettled(std::llround(end)).value();
        EXPECT_TRUE(isSteady || !hasSettled) << "trial " << trial;
        falseAlarms += isSteady && !hasSettled ? 1 : 0;
    }
    EXPECT_LE(falseAlarms, 3) << "1% of the steady runs";
}

TEST_F(LongRun, AnUnstableQueueIsCensoredAndAStableOneIsNot)
{
    const auto isCensored = [&](const std::string& flags) {
        return RunJson(flags + " --queuePackets=1000000" + BARE)["age_censored"];
    };
    const std::string aloha = "--mac=aloha --p=0.01 --nodes=1 --queue=fifo";
    EXPECT_EQ(isCensored(aloha + " --rate=0.012 --frames=1000"), true);
    EXPECT_EQ(isCensored(aloha + " --rate=0.012"), true);
    EXPECT_EQ(isCensored(aloha + " --rate=0.008"), false);
    EXPECT_EQ(isCensored("--mac=wifi --nodes=4 --samplePeriod=2ms --frames=4"), true);
}

TEST_F(LongRun, DroppedSamplesAreCounted)
{
    // A sample is dropped if the next arrives before it is delivered.
    const Json run =
        RunJson(std::string("--mac=aloha --p=0.01 --nodes=1 --rate=0.009 --frames=4000") + BARE);
    const double made = run["dropped"].get<double>() + run["deliveries"].get<double>();
    EXPECT_NEAR(run["dropped"].get<double>() / made,
                0.009 * 0.99 / (0.01 + 0.009 * 0.99),
                5 * std::sqrt(0.5 / made));
    for (const char* mac : {"wifi", "lr-wpan", "pure-aloha"})
    {
        // Of 4,000 samples, only the first and the queue's last three are in doubt.
        const Json lone =
            RunJson(fmt::format("--mac={} --nodes=1 --samplePeriod=250us "
                                "--ns3::AoiSource::Jitter=0 --queuePackets=3 --frames=1{}",
                                mac,
                                BARE));
        EXPECT_NEAR(lone["dropped"].get<double>() + lone["deliveries"].get<double>(), 4000 - 2, 2)
            << mac;
    }
}

TEST_F(LongRun, WifiKeepsASampleHoweverLongItWaits)
{
    // A sample waits behind 999 others of its node, and eight nodes share about 1,400 frames a
    // second.
    EXPECT_GT(
        RunJson(
            std::string("--mac=wifi --nodes=8 --frames=8 --samplePeriod=2ms --queuePackets=1000") +
            BARE)["mean_age_s"],
        2);
}

TEST_F(LongRun, CensoredAgesHaveNoFairness)
{
    const Json run = RunJson(std::string("--nodes=20") + BARE);
    EXPECT_EQ(run["age_censored"], true);
    EXPECT_TRUE(run["age_fairness"].is_null());
    Write("s.csv", "name,count\na,15\nb,15\n");
    RunJson("sweep --scenario=s.csv --runs=2 --report=false --out=sweep");
    EXPECT_EQ(ReadCsv("sweep/groups.csv")[0].at("age_fairness"), "");
}

TEST_F(LongRun, NoDefaultThatFollowsNCollapses)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 24; ++trial)
    {
        const auto nodes = std::llround(2 * std::pow(200, random() % 100 / 100.0));
        const double loss = 0.1 * (random() % 6);
        const std::string network = fmt::format(
            " --nodes={} {}",
            nodes,
            std::array{fmt::format("--loss={}", loss),
                       fmt::format("--ackLoss={}", loss),
                       fmt::format("--loss={} --burstSlots={}", loss, 3 * nodes),
                       fmt::format("--loss={} --rate={}",
                                   loss,
                                   std::pow(2.0, -1.0 * (random() % 4)) / nodes)}[trial % 4]);
        const double aloha = RunJson("--mac=aloha" + network + BARE)["mean_age_slots"];
        EXPECT_LT(RunJson("--mac=threshold-aloha" + network + BARE)["mean_age_slots"], aloha)
            << network;
        EXPECT_LT(RunJson("--mac=tuned-learner" + network + BARE)["mean_age_slots"], 1.05 * aloha)
            << network;
    }
    EXPECT_LT(GetAge("--mac=threshold-aloha --nodes=100 --loss=0.3"), 246);
    EXPECT_NEAR(GetAge("--mac=tuned-learner --nodes=300"),
                GetAlohaAge(300),
                0.02 * GetAlohaAge(300));

    std::string churn = "join_frame,leave_frame\n";
    for (int stay = -9; stay < 200; ++stay)
    {
        churn += fmt::format("{},{}\n", std::max(1, stay + 1), stay + 11);
    }
    Write("churn.csv", churn);
    EXPECT_NEAR(
        RunJson(std::string("--mac=tuned-learner --scenario=churn.csv") + BARE)["mean_age_slots"],
        GetAlohaAge(10),
        0.05 * GetAlohaAge(10));
}

TEST_F(LongRun, ACommonLossIsEachNodesOwn)
{
    Write("lossy.csv", "count,loss\n5,0.3\n");
    for (const std::string mac : {"--mac=aloha", "--mac=threshold-aloha"})
    {
        EXPECT_EQ(GetAge(mac + " --nodes=5 --loss=0.3"), GetAge(mac + " --scenario=lossy.csv"));
    }
}
} // namespace
} // namespace aoi_test
