// SPDX-License-Identifier: GPL-2.0-only

#include "support/program-test.h"

#include <cmath>
#include <fmt/format.h>
#include <iterator>
#include <set>

namespace aoi_test
{
namespace
{
class Examples : public ProgramTest
{
  protected:
    /// Run an example and give the number that follows each label in its output.
    std::vector<double> RunFor(const std::string& example,
                               const std::vector<std::string>& labels) const
    {
        const Outcome outcome = Shell("\"$BUILD\"/examples/" + example);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        std::vector<double> numbers;
        for (const std::string& label : labels)
        {
            const size_t found = outcome.out.find(label);
            EXPECT_NE(found, std::string::npos) << label << " is not in\n" << outcome.out;
            numbers.push_back(std::stod(outcome.out.substr(found + label.size())));
        }
        return numbers;
    }
};

TEST_F(Examples, StaticLearnersSettle)
{
    const std::vector<double> values = RunFor("aoi-static", {"node 2: p", "equilibrium"});
    EXPECT_NEAR(values[0], 0.36609, 0.005);
    EXPECT_NEAR(values[1], 0.36609, 1e-5);
}

TEST_F(Examples, JoinLeaveIsTheProgramsRun)
{
    const double age = RunFor("aoi-join-leave --pcap", {"mean age"})[0];
    EXPECT_NEAR(age, RunJson(std::string(JOIN_LEAVE) + BARE)["mean_age_s"], 1e-6);
    EXPECT_EQ(Shell("tshark -n -c 3 -r aoi-join-leave-10-0.pcap -T fields -e eth.type").out,
              "0x88b5\n0x88b5\n0x88b5\n");
}

TEST_F(Examples, OnARadioTheNodeThatWalksAwayIsTheStalest)
{
    const std::vector<double> ages = RunFor("aoi-radio", {"node 0: mean age", "node 4: mean age"});
    EXPECT_GT(ages[1], 2 * ages[0]);
}

TEST_F(Examples, GatewaysBeatTheCollisionChannel)
{
    EXPECT_LT(RunFor("aoi-gateways", {"mean age"})[0], 1e-3 / (0.1 * std::pow(0.9, 19)));
}

TEST_F(Examples, WifiAgeIsHalfThePeriodAndAShortDelay)
{
    EXPECT_THAT(RunFor("aoi-wifi-udp", {"mean age"})[0],
                testing::AllOf(testing::Gt(0.025), testing::Lt(0.027)));
}

TEST_F(Examples, FarVehiclesAreStalerAndTheReportShowsIt)
{
    RunFor("aoi-vehicles --vehicles=8", {});
    const std::vector<Row> bins = ReadCsv("results-vehicles/distance.csv");
    ASSERT_EQ(bins.size(), 40);
    // Half the period, and a short delay.
    EXPECT_NEAR(Number(bins[1], "mean_age_s"), 0.05, 0.005);
    EXPECT_GT(Number(bins.back(), "mean_age_s"), 0.1);
    ExpectSuccess("\"$AOI\" report results-vehicles");
    for (const char* plot : {"stalest", "sawtooth-4", "distance-age", "distance-received"})
    {
        EXPECT_TRUE(Has(std::string("results-vehicles/") + plot + ".svg")) << plot;
    }
    ExpectSuccess("sed -i '2s/udp,[0-9]*/udp,many/' results-vehicles/flows.csv");
    ExpectRefusal("report results-vehicles", "flows.csv");
}

TEST_F(Examples, QueuesMatchTheTextbook)
{
    const std::string constant = " '--service=ns3::ConstantRandomVariable[Constant=1]'";
    for (const auto& [flags, age] : std::vector<std::pair<std::string, double>>{
             {"", 3.5},
             {constant, 3.1487},
             {" --arrivals=Periodic", 2.2550},
             {" --discipline=preempt", 3},
             {" --discipline=preempt" + constant, 3.2974},
             {" --discipline=block", 3.3333},
             {" --discipline=preempt --rates=1+2+0.5", 5.5}})
    {
        const std::vector<double> ages = RunFor("aoi-queues" + flags, {"mean age", "in theory"});
        EXPECT_NEAR(ages[0], age, 0.025 * age) << flags;
        EXPECT_NEAR(ages[1], age, 1e-4) << flags;
    }
}

TEST_F(Examples, ARelayPassesOnAlohasAgeUnlessItsQueueGrows)
{
    // ALOHA's age, a sample's mean phase, and the fast wire's 0.04 ms.
    EXPECT_NEAR(RunFor("aoi-relay --rate=10Mbps", {"mean age"})[0],
                1e-3 * (1 / (0.1 * std::pow(0.9, 9)) + 1),
                1.5e-3);
    EXPECT_LT(RunFor("aoi-relay --fresh", {"mean age"})[0],
              0.1 * RunFor("aoi-relay", {"mean age"})[0]);
}

TEST_F(Examples, AFreshQueueForgivesAnOverload)
{
    const auto measure = [this](const std::string& flags) {
        return RunFor("aoi-stale --duration=8s " + flags, {"mean age"})[0];
    };
    EXPECT_LT(measure("--queue=fresh --period=5.2ms"), 1.5 * measure("--period=11ms"));
    const std::string wifi = "--link=wifi --sources=6 --period=4ms";
    EXPECT_LT(measure(wifi + " --queue=fresh"), 0.1 * measure(wifi));
}

TEST_F(Examples, AdaptiveSourcesComeCloseToTheBestFixedPeriod)
{
    for (const auto& [path, best] : std::vector<std::pair<std::string, std::string>>{
             {"--sources=1 --delay=1ms", "1.1ms"},
             {"--sources=1 --delay=50ms", "1.2ms"},
             {"--sources=10", "11ms"},
             {"--sources=1 --delay=1ms --cross=0.6", "6ms"},
             {"--sources=1 --delay=1ms --laterRate=200kbps", "5.4ms"},
             {"--link=wifi --sources=6", "9ms"},
             {"--link=wifi --sources=20", "28ms"}})
    {
        // The manual's figures are means of runs. Single runs on crowded Wi-Fi vary by a tenth.
        double sum = 0;
        for (const int run : {1, 2, 3})
        {
            sum += RunFor(fmt::format("aoi-stale --arrivals=Adaptive --RngRun={} {}", run, path),
                          {"mean age"})[0];
        }
        EXPECT_LT(sum / 3,
                  1.3 * RunFor(fmt::format("aoi-stale {} --period={} --duration=16s", path, best),
                               {"mean age"})[0])
            << path;
    }
}

TEST_F(Examples, AdaptiveSourcesOnOneWireGetLikeAges)
{
    const std::string out = Shell("\"$BUILD\"/examples/aoi-stale --arrivals=Adaptive").out;
    std::istringstream numbers(out.substr(out.find(':') + 1));
    const std::set<double> ages(std::istream_iterator<double>(numbers), {});
    ASSERT_EQ(ages.size(), 10U);
    EXPECT_LT(*ages.rbegin(), 1.15 * *ages.begin());
}

TEST_F(Examples, TheCustomPolicyBeatsAloha)
{
    const std::vector<double> ages =
        RunFor("aoi-custom-policy", {"RestingPolicy: mean age", "AoiAlohaPolicy: mean age"});
    EXPECT_LT(ages[0], 0.8 * ages[1]);
}

TEST_F(Examples, TheNodeThatWalksAwayGrowsOld)
{
    const std::vector<double> ages = RunFor("aoi-near-far", {"mean age:", "standing,"});
    // The walker's chance by the closed form, averaged along its way. Friis at 1 m is the reference
    // loss.
    const auto getChance = [](double metres) {
        const double own = 1e4 / (metres * metres);
        const double harm = std::pow(10, 0.3) * 1e4 / 25;
        return 0.8 * std::exp(-std::pow(10, 0.3) / own) * (1 - 0.8 * harm / (own + harm));
    };
    double slots = 0.5;
    for (int step = 0; step < 2000; ++step)
    {
        slots += 1 / getChance(1.005 + step / 100.0) / 2000;
    }
    EXPECT_NEAR(1000 * ages[1], slots, 5 * std::sqrt(2 / std::pow(getChance(21), 3) / 20'000));
    EXPECT_LT(ages[0], ages[1]);
}
} // namespace
} // namespace aoi_test
