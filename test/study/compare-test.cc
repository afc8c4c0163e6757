// SPDX-License-Identifier: GPL-2.0-only

#include "support/program-test.h"

#include <fmt/format.h>
#include <set>
#include <sstream>

namespace aoi_test
{
namespace
{
using Compare = ProgramTest;
using testing::ElementsAre;

TEST_F(Compare, ALoneNodeOnAStockMacIsAsOldAsItsAirtimeAndPeriodSay)
{
    // Wi-Fi waits 50 us; 802.15.4 backs off 3.5 x 320 us on average, senses and turns round.
    for (const auto& [mac, delay, spread] : {std::tuple{"wifi", 658e-6, 0.0},
                                             {"lr-wpan", 1056e-6 + 1120e-6 + 320e-6, 733e-6},
                                             {"pure-aloha", 1e-3, 0.0}})
    {
        const Json run =
            RunJson(std::string("--nodes=1 --frames=11 --warmupFrames=1 --samplePeriod=10ms "
                                "--ns3::AoiSource::Jitter=0 --mac=") +
                    mac + BARE);
        EXPECT_NEAR(run["mean_age_s"], 0.005 + delay, 1e-8 + 5 * spread / std::sqrt(1000)) << mac;
        EXPECT_NEAR(run["attempts"], 1000, 1) << mac;
        EXPECT_NEAR(run["deliveries"], 1000, 1) << mac;
        EXPECT_TRUE(run["mean_age_slots"].is_null());
    }
}

TEST_F(Compare, PureAlohaLosesEveryOverlap)
{
    const Json run = RunJson(std::string("--mac=pure-aloha --nodes=20 --frames=40 "
                                         "--samplePeriod=40ms --ns3::AoiSource::Arrivals=Poisson") +
                             BARE);
    // Each other node alternates between a mean of 40 ms idle and 1 ms sending.
    const double clear = std::pow(40.0 / 41 * std::exp(-1.0 / 40), 19);
    const double attempts = run["attempts"];
    // Frames are lost in pairs, which at most doubles the variance.
    EXPECT_NEAR(run["deliveries"].get<double>() / attempts,
                clear,
                5 * std::sqrt(2 * clear * (1 - clear) / attempts));
}

TEST_F(Compare, RetriesShowInTheAttemptsOfThePhy)
{
    for (const std::string mac : {"wifi", "lr-wpan"})
    {
        const std::string common = "--nodes=10 --frames=2 --samplePeriod=20ms "
                                   "--ns3::AoiSource::Arrivals=Poisson --queuePackets=50 --mac=" +
                                   mac + BARE;
        const Json once = RunJson(common);
        const Json retrying = RunJson(common + " --retries=5");
        EXPECT_GT(once["attempts"], once["deliveries"]) << mac;
        EXPECT_GT(retrying["attempts"], once["attempts"]) << mac;
    }
}

TEST_F(Compare, StockMacsFollowJoinsAndLeaves)
{
    Write("s.csv", "name,join_frame,leave_frame\na,,\nb,2,3\nb,4,\n");
    for (const std::string mac : {"wifi", "lr-wpan", "pure-aloha"})
    {
        const Json run = RunJson("--scenario=s.csv --frames=4 --mac=" + mac);
        std::vector<std::string> present;
        double ageSum = 0;
        for (const Row& row : ReadCsv("results/frames.csv"))
        {
            present.push_back(row.at("node") + row.at("frame"));
            ageSum += Number(row, "mean_age_s");
            EXPECT_GT(Number(row, "deliveries"), 0);
        }
        EXPECT_THAT(present, ElementsAre("a1", "a2", "b2", "a3", "a4", "b4")) << mac;
        EXPECT_NEAR(run["mean_age_s"], ageSum / 6, 1e-12) << mac;
    }
    Write("s.csv", "mac\nwifi\nlearner\n");
    ExpectRefusal("--scenario=s.csv", "learner cannot share a channel with wifi");
    ExpectRefusal("--mac=wifi --loss=0.1", "--loss");
}

TEST_F(Compare, AGreedyNodeIsFreshestInTheMixedScenario)
{
    const Json nodes =
        RunJson(std::string("--scenario=\"$SOURCE\"/examples/scenarios/mixed.csv") + BARE)["nodes"];
    EXPECT_NEAR(nodes[0]["p_final"], nodes[0]["p_equilibrium"], 0.005);
    EXPECT_LT(nodes[6]["mean_age_slots"], nodes[0]["mean_age_slots"]);
    EXPECT_LT(nodes[0]["mean_age_slots"], nodes[3]["mean_age_slots"]);
}

TEST_F(Compare, RanksBySizeAndShowsTheUShape)
{
    const Json result =
        RunJson("compare --mac=learner,aloha,tdma,pure-aloha --nodes=40,4 --runs=2");
    EXPECT_THAT(result["ranking"], ElementsAre("tdma", "aloha", "pure-aloha", "learner"));
    std::vector<double> ages;
    for (const Json& point : result["points"])
    {
        if (point["study"] == "sampling" &&
            point["setting"].get<std::string>().find("queuePackets=1 ") == 0)
        {
            ages.push_back(point["mean_age_s"]);
        }
    }
    ASSERT_EQ(ages.size(), 7);
    EXPECT_LT(1.3 * ages[4], std::min(ages.front(), ages.back()));
    for (const char* text : {"mean age over the bound",
                             "a schedule",
                             "censored",
                             "sampling period (s)",
                             "99th percentile of age (s)"})
    {
        EXPECT_THAT(Read("results/report.html"), HasSubstr(text));
    }
    EXPECT_THAT(Read("results/report.html"), Not(HasSubstr("could not draw")));
}

TEST_F(Compare, ShowsEachAgeInItsMacsOwnPacketTimes)
{
    // 802.11b at 1 Mb/s: 192 us and 52 bytes. 802.15.4: 33 bytes of 32 us.
    for (const auto& [mac, seconds] :
         {std::pair{"wifi", 608e-6}, {"lr-wpan", 1056e-6}, {"pure-aloha", 1e-3}})
    {
        EXPECT_NEAR(RunJson(fmt::format("--mac={} --frames=1{}", mac, BARE))["packet_time_s"],
                    seconds,
                    1e-9);
    }
    ExpectSuccess("rm -r results");
    const Outcome outcome =
        Run("compare --mac=tdma,wifi --nodes=4 --slot=2ms --runs=1 --frames=4 --warmupFrames=1");
    EXPECT_THAT(outcome.out, testing::ContainsRegex("tdma +6 +3 "));
    double age = 0;
    double packets = 0;
    std::istringstream(outcome.out.substr(outcome.out.find("wifi") + 4)) >> age >> packets;
    EXPECT_NEAR(age / packets, 0.608, 1e-3); // each has four digits
    const std::string page = Read("results/report.html");
    EXPECT_LT(page.find("ranking.gp"), page.find("age-over-bound.gp"));
    EXPECT_LT(page.find("age-over-bound.gp"), page.find("mean_age_s.gp"));
}

TEST_F(Compare, ABriefVisitorDoesNotUpsetTheRanking)
{
    Write("s.csv", "count,join_frame,leave_frame\n40,,\n1,50,51\n");
    const Outcome outcome = Run("compare --scenario=s.csv --frames=60 --runs=1 "
                                "--mac=backoff-aloha,threshold-aloha,tdma --report=false");
    EXPECT_THAT(outcome.out, testing::ContainsRegex("\n +2 +threshold-aloha +[0-9]"));
}

TEST_F(Compare, TriesEachMacInAScenariosOpenRows)
{
    Write("s.csv", "name,count,mac,p,join_frame\ntried,3,,,\ngreedy,1,aloha,0.3,3\n");
    const Outcome outcome = Run("compare --scenario=s.csv --frames=5 --runs=2 --json");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(Json::parse(outcome.out)["ranking"],
                testing::AllOf(testing::Contains("aloha-qt"), Not(testing::Contains("wifi"))));
    EXPECT_THAT(Read("results/report.html"), Not(HasSubstr("could not draw")));
    ExpectRefusal("compare --scenario=\"$SOURCE\"/examples/scenarios/mixed.csv",
                  "nothing to compare");
}

TEST_F(Compare, AMacIsGroupedByItsOwnNeedsAndNotItsNeighbours)
{
    Write("s.csv", "count,mac\n4,\n1,tdma\n");
    const Outcome outcome =
        Run("compare --scenario=s.csv --mac=slot-keeper,aloha --frames=10 --runs=2");
    EXPECT_THAT(outcome.out, HasSubstr("on its own outcomes alone, slot-keeper"));
    EXPECT_THAT(Read("results/report.html"), HasSubstr("Needs N"));
    EXPECT_THAT(Read("results/report.html"), Not(HasSubstr("a schedule")));
}

TEST_F(Compare, TheReportOfAScenarioHasEachGroupsAge)
{
    Write("s.csv", "name,count,loss\nnear,2,\nfar,2,1\n");
    ExpectSuccess(
        "\"$AOI\" compare --scenario=s.csv --mac=aloha,tdma --frames=2 --warmupFrames=1 --runs=1");
    // TDMA's four nodes have 1.5 slots of age, which is 3 ms.
    EXPECT_THAT(Read("results/mean_age_s-by-group.gp"), HasSubstr("\n0 0.003 "));
    EXPECT_THAT(Read("results/report.html"), HasSubstr(">far<"));
}

TEST_F(Compare, EqualAgesShareARank)
{
    const Outcome outcome = Run("compare --nodes=1 --mac=aloha,tdma,learner --frames=4 --runs=1");
    EXPECT_THAT(outcome.out, testing::ContainsRegex("1 +aloha.*\n +1 +tdma.*\n[ ~]+3 +learner"));
    EXPECT_THAT(outcome.out, HasSubstr("The lowest mean age: aloha and tdma;"));
    EXPECT_THAT(Read("results/throughput.gp"), Not(HasSubstr("nodes"))) << "one size is in rows";
    EXPECT_THAT(Read("results/report.html"), Not(HasSubstr("Wi-Fi")));
    EXPECT_THAT(Read("results/report.html"), Not(HasSubstr("Student")));
}

TEST_F(Compare, ALeadWithinTheNoiseIsCalledSo)
{
    const std::string command = "compare --nodes=3 --mac=aloha,tdma --frames=4 --runs=";
    ASSERT_EQ(Run(command + "2").status, 0);
    // TDMA has 2.5 ms in both runs. With two runs, the interval is 6.35 times their difference.
    const auto compareWithAlohaAt = [&](double first, double second) {
        for (const auto& row : ReadCsv("results/runs.csv"))
        {
            if (row.at("mac") == "aloha")
            {
                const std::string path = "results/" + row.at("folder") + "/summary.json";
                auto summary = nlohmann::ordered_json::parse(Read(path));
                summary["mean_age_s"] = summary["weighted_mean_age_s"] =
                    row.at("run") == "1" ? first : second;
                Write(path, summary.dump());
            }
        }
        return Run(command + "2").out;
    };
    EXPECT_THAT(compareWithAlohaAt(3e-3, 3.1e-3), HasSubstr("cannot tell tdma from aloha;"));
    EXPECT_THAT(Read("results/report.html"), HasSubstr("cannot tell tdma from aloha;"));
    const auto isClear =
        AllOf(HasSubstr("The lowest mean age: tdma"), Not(HasSubstr("cannot tell")));
    EXPECT_THAT(compareWithAlohaAt(3.1e-3, 3.2e-3), isClear);
    EXPECT_THAT(Run(command + "1 --out=once").out, isClear);
}

TEST_F(Compare, ASampleThatArrivesTwiceIsOneDelivery)
{
    const Json run = RunJson("--mac=lr-wpan --retries=7 --frames=10 --warmupFrames=0 "
                             "--overlaps=phy --trace=deliveries --report=false");
    std::set<std::string> samples;
    for (const Row& row : ReadCsv("results/deliveries.csv"))
    {
        EXPECT_TRUE(samples.insert(row.at("source") + ' ' + row.at("generated_s")).second);
    }
    EXPECT_EQ(run["deliveries"], samples.size());
}

TEST_F(Compare, WifiSendsNoAcknowledgementUnlessItMayRetry)
{
    const auto countDeliveries = [&](const std::string& retries) -> double {
        return RunJson("--mac=wifi --nodes=1 --frames=2 --warmupFrames=0 --samplePeriod=100us "
                       "--queuePackets=5 --retries=" +
                       retries + BARE)["deliveries"];
    };
    // A frame, a gap, and a backoff that is uniform over 32 slots of 20 us: 310 +- 185 us.
    for (const auto& [retries, cycle] : {std::pair{"0", 968.0}, {"1", 968.0 + 314}})
    {
        const double expected = 2e6 / cycle;
        EXPECT_NEAR(countDeliveries(retries), expected, 5 * std::sqrt(expected) * 185 / cycle);
    }
}

TEST_F(Compare, OnlyIts802154PhyLetsAFrameSurviveAnOverlap)
{
    // Two nodes lose frames only in pairs, so no frame that overlaps may arrive.
    const std::string common =
        std::string("--nodes=2 --frames=20 --samplePeriod=1ms --mac=lr-wpan") + BARE;
    const auto getLoss = [](const Json& node) {
        return node["attempts"].get<double>() - node["deliveries"].get<double>();
    };
    for (const char* mac : {"lr-wpan", "wifi"})
    {
        const Json nodes = RunJson(common + " --frames=5 --mac=" + mac)["nodes"];
        EXPECT_GT(getLoss(nodes[0]), 20) << mac;
        EXPECT_NEAR(getLoss(nodes[0]), getLoss(nodes[1]), 1) << mac; // one may be on the air
    }
    const Json destroyed = RunJson(common);
    const Json left = RunJson(common + " --overlaps=phy");
    EXPECT_LT(getLoss(left), 0.75 * getLoss(destroyed)); // about half
}

TEST_F(Compare, NoFairnessIsShownForCensoredAges)
{
    const Outcome outcome = Run("compare --mac=learner,slotted-aloha --nodes=50 --runs=1");
    EXPECT_THAT(outcome.out, testing::ContainsRegex("learner[^\n]* censored "));
    EXPECT_THAT(outcome.out, testing::ContainsRegex(" aloha[^\n]* 0\\.99"));
    EXPECT_THAT(Read("results/age_fairness.svg"), HasSubstr("censored"));
    EXPECT_THAT(Run(std::string("--nodes=50") + BARE).out,
                testing::ContainsRegex("fairness of ages +censored"));
}
} // namespace
} // namespace aoi_test
