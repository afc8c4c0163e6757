// SPDX-License-Identifier: GPL-2.0-only

#include "support/program-test.h"

#include <csignal>
#include <fmt/format.h>
#include <set>

namespace aoi_test
{
namespace
{
using RunCommand = ProgramTest;

TEST_F(RunCommand, EveryUpdateFollowsFromTheDeliveries)
{
    constexpr int SLOTS = 250;

    struct Learner
    {
        double cost;
        double pMin;
        double rho1;
        double rho2;
    };

    const std::map<std::string, Learner> learners{{"a", {1, 0.05, 2, 0.9}},
                                                  {"b", {2.5, 0.1, 0.5, 0.4}},
                                                  {"c", {1, 0.3, 9, 2}}};
    Write("s.csv",
          "name,join_frame,leave_frame,cost,p_min,rho1,rho2\na,,,1,0.05,2,0.9\nb,5,20,2.5,0.1,0.5,"
          "0.4\nc,,,1,0.3,9,2\nb,25,,2.5,0.1,0.5,0.4\n");
    const std::map<std::string, std::function<double(int)>> rates{
        {"inverse", [](int t) { return 1.0 / t; }},
        {"power --ratePower=0.7", [](int t) { return std::pow(t, -0.7); }},
        {"constant --rateConstant=0.2", [](int) { return 0.2; }},
        {"restart --restartFrames=6", [](int t) { return 1.0 / ((t - 1) % 6 + 1); }}};
    for (const auto& [flags, rate] : rates)
    {
        RunJson(fmt::format("--scenario=s.csv --frames=40 --frameSlots={} --loss=0.1 "
                            "--trace=frames,deliveries --report=false --learningRate={}",
                            SLOTS,
                            flags));
        std::set<std::pair<std::string, long>> delivered;
        for (const Row& row : ReadCsv("results/deliveries.csv"))
        {
            delivered.emplace(row.at("source"), std::lround(1000 * Number(row, "received_s")));
        }
        std::map<std::pair<std::string, int>, std::pair<double, int>>
            next; // p and t, by node and frame
        int checked = 0;
        for (const Row& row : ReadCsv("results/frames.csv"))
        {
            const std::string& name = row.at("node");
            const int frame = std::stoi(row.at("frame"));
            const double p = Number(row, "p");
            int t = 1;
            if (const auto found = next.find({name, frame}); found != next.end())
            {
                EXPECT_NEAR(p, found->second.first, 1e-9)
                    << name << " in frame " << frame << ", " << flags;
                t = found->second.second;
                ++checked;
            }
            double ageSum = 0;
            for (int slot = 1, age = 0; slot <= SLOTS; ++slot)
            {
                age = delivered.count({name, (frame - 1) * SLOTS + slot}) != 0 ? 0 : age + 1;
                ageSum += age;
            }
            const Learner& node = learners.at(name);
            const double cost = node.cost * Number(row, "attempts") / SLOTS;
            EXPECT_NEAR(Number(row, "frame_age_slots"), ageSum / SLOTS, 1e-9);
            EXPECT_NEAR(Number(row, "frame_cost"), cost, 1e-9);
            next[{name, frame + 1}] = {
                std::max(node.pMin,
                         p + rate(t) * (std::exp(-node.rho1 * cost) -
                                        std::exp(-node.rho2) / (1 + ageSum / SLOTS) - p)),
                t + 1};
        }
        EXPECT_EQ(checked, 39 + 39 + 14 + 15);
    }
}

TEST_F(RunCommand, JoinAndLeaveMoveTheLearnersAndTheEquilibrium)
{
    const Json summary = RunJson(std::string("run --report=false") + JOIN_LEAVE);
    std::map<int, double> p;
    std::map<int, int> present;
    for (const Row& row : ReadCsv("results/frames.csv"))
    {
        const int frame = std::stoi(row.at("frame"));
        ++present[frame];
        p[frame] += row.at("node")[0] == 'r' ? Number(row, "p") / 3 : 0;
        EXPECT_NEAR(Number(row, "p_equilibrium"),
                    frame >= 20 && frame < 80 ? 0.3980720682 : 0.3660866556,
                    1e-9);
    }
    EXPECT_THAT((std::array{present[19], present[20], present[79], present[80]}),
                testing::ElementsAre(3, 10, 10, 3));
    // At rate 1/t a gap shrinks as t^-k, with k of 1.9 or more: by 0.07 from frame 20 to 80, and
    // by 0.18 from 80 to 200. Noise adds 0.008/sqrt(t) a standard error.
    const auto noise = [](double frame) { return 5 * 0.008 / std::sqrt(frame); };
    EXPECT_NEAR(p[19], 0.366, noise(19));
    EXPECT_NEAR(p[79], 0.398 - 0.07 * 0.032, noise(79));
    EXPECT_NEAR(p[200], 0.366 + 0.18 * 0.032, noise(200));
    EXPECT_NEAR(summary["nodes"][0]["p_equilibrium"], 0.3660866556, 1e-9);
    EXPECT_NEAR(summary["nodes"][9]["p_equilibrium"], 0.3980720682, 1e-9);
}

TEST_F(RunCommand, TheSummaryAddsUpFromTheFramesAfterTheWarmup)
{
    const Json summary =
        RunJson(std::string("--warmupFrames=50 --loss=0.1 --cost=2 --report=false") + JOIN_LEAVE);
    EXPECT_EQ(summary, Json::parse(Read("results/summary.json")));
    std::map<std::string, double> sums;
    double rows = 0;
    for (const Row& row : ReadCsv("results/frames.csv"))
    {
        if (Number(row, "frame") > 50)
        {
            ++rows;
            for (const char* column :
                 {"attempts", "deliveries", "frame_cost", "mean_age_slots", "mean_age_s"})
            {
                sums[column] += Number(row, column);
            }
        }
    }
    EXPECT_EQ(summary["format"], 1);
    EXPECT_EQ(summary["slots"], 150'000);
    EXPECT_EQ(summary["attempts"], sums["attempts"]);
    EXPECT_EQ(summary["attempts"],
              summary["deliveries"].get<int>() + summary["collided"].get<int>() +
                  summary["lost"].get<int>());
    EXPECT_DOUBLE_EQ(summary["throughput"], sums["deliveries"] / 150'000);
    EXPECT_NEAR(summary["mean_cost"], sums["frame_cost"] / rows, 1e-9);
    EXPECT_NEAR(summary["mean_age_slots"], sums["mean_age_slots"] / rows, 1e-9);
    EXPECT_NEAR(summary["mean_age_s"], sums["mean_age_s"] / rows, 1e-9);
    double sum = 0;
    double squares = 0;
    for (const Row& row : ReadCsv("results/nodes.csv"))
    {
        sum += Number(row, "mean_age_slots");
        squares += std::pow(Number(row, "mean_age_slots"), 2);
    }
    EXPECT_NEAR(summary["age_fairness"], sum * sum / (10 * squares), 1e-12);
}

TEST_F(RunCommand, TheEquilibriumAllowsForLossAndAlohaNodes)
{
    Write("s.csv", "name,count,mac,p\nl,2,,\nfixed,1,aloha,0.2\nshare,1,aloha,\n");
    const Json nodes =
        RunJson(std::string("--scenario=s.csv --loss=0.3 --frames=400") + BARE)["nodes"];
    const double p = nodes[0]["p_equilibrium"];
    EXPECT_NEAR(std::exp(-2.302585093 * p),
                p * (1 + (1 - p) * 0.8 * 0.75 * 0.7 * std::exp(-0.8267840201)),
                1e-9);
    EXPECT_NEAR(nodes[0]["p_final"], p, 0.005);
    EXPECT_EQ(nodes[3]["p_final"], 0.25);
    EXPECT_TRUE(nodes[3]["p_equilibrium"].is_null());
}

TEST_F(RunCommand, SixtyLearnersAreCensoredEverywhere)
{
    EXPECT_THAT(Run("--nodes=60").out, HasSubstr("(censored)"));
    EXPECT_EQ(Json::parse(Read("results/summary.json"))["age_censored"], true);
    EXPECT_EQ(ReadCsv("results/nodes.csv")[0].at("age_censored"), "true");
    EXPECT_THAT(Read("results/report.html"), HasSubstr("The mean age is censored"));
    EXPECT_THAT(Run("--nodes=3").out, Not(HasSubstr("censored")));
}

TEST_F(RunCommand, TheSameRunGivesTheSameBytesAndAnotherGivesOthers)
{
    for (const char* flags : {"--out=a --RngRun=7", "--out=b --RngRun=7.0", "--out=c --RngRun=8"})
    {
        RunJson(
            std::string("--nodes=4 --frames=5 --loss=0.1 --trace=frames,deliveries,pcap,ascii ") +
            flags);
    }
    ExpectSuccess("diff -r a b");
    EXPECT_NE(Read("a/deliveries.csv"), Read("c/deliveries.csv"));
}

TEST_F(RunCommand, TracesAndTheCpuDoNotChangeResults)
{
    Write("s.csv", "count,mac,join_frame,p\n3,learner,,\n2,aloha,4,0.0004\n2,aloha,7,\n");
    const std::string common =
        "--scenario=s.csv --frames=30 --loss=0.1 --learningRate=power --json ";
    const Json plain = RunJson(common + BARE)["nodes"];
    EXPECT_EQ(RunJson(common + "--trace=frames,deliveries,pcap,ascii")["nodes"], plain);
    const Outcome oldCpu = Shell("GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-FMA,-AVX512F \"$AOI\" "
                                 "--ns3::AoiChannel::VectorUnit=Portable " +
                                 common + BARE);
    EXPECT_EQ(Json::parse(oldCpu.out)["nodes"], plain);
}

TEST_F(RunCommand, TsharkOpensThePcap)
{
    const Json summary =
        RunJson("--nodes=2 --frames=1 --slot=1500ns --trace=pcap,deliveries,ascii --report=false");
    const Outcome tshark = Shell("tshark -n -r results/deliveries.pcap -Y 'eth.type == 0x88b5 && "
                                 "!_ws.malformed' -T fields -e frame.time_epoch");
    std::string times;
    for (const Row& row : ReadCsv("results/deliveries.csv"))
    {
        times += fmt::format("{:.9f}\n", Number(row, "received_s"));
    }
    EXPECT_NE(times, "");
    EXPECT_EQ(tshark.out, times) << tshark.err;
    EXPECT_EQ(Shell("grep -c '^t ' results/packets.tr").out, summary["attempts"].dump() + "\n");
    EXPECT_EQ(Shell("grep -c '^c ' results/packets.tr").out, summary["collided"].dump() + "\n");
}

TEST_F(RunCommand, FlagsAndAttributesAgree)
{
    const Json byFlag =
        RunJson(std::string("--frames=1e1 --nodes=3.0 --pMin=0.1 --frameSlots=100") + BARE);
    EXPECT_EQ(RunJson(std::string("--frames=10 --nodes=3 --ns3::AoiLearnerPolicy::PMin=0.1 "
                                  "--ns3::AoiChannel::FrameSlots=1e2") +
                      BARE),
              byFlag);
    EXPECT_EQ(RunJson(std::string("--mac=aloha --frames=1 --ns3::AoiAlohaPolicy::P=0.25") +
                      BARE)["nodes"][0]["p_final"],
              0.25);
}

TEST_F(RunCommand, ParametersOutsideTheLemmaRun)
{
    for (const char* flags :
         {"--rho2=0.1", "--rho1=5", "--pMin=0.6 --rho1=1", "--learningRate=constant"})
    {
        EXPECT_EQ(RunJson(std::string("--frames=2 ") + flags + BARE)["warnings"], Json::array())
            << flags;
    }
}

TEST_F(RunCommand, ANewRunLeavesNoFileOfTheOldOneButTheUsersOwn)
{
    RunJson("--frames=2 --trace=deliveries");
    Write("results/notes.txt", "mine");
    RunJson(std::string("--frames=2") + BARE);
    EXPECT_EQ(Shell("ls results").out, "nodes.csv\nnotes.txt\nsummary.json\n");
}

TEST_F(RunCommand, AnInterruptKeepsAShorterRunMarkedAsPartial)
{
    const pid_t process = Start("exec \"$AOI\" --nodes=3 --frames=1e9 --json");
    ExpectSuccess("until test -s results/.aoi-game-stage-*/frames.csv; do sleep 0.02; done");
    RunJson("solve"); // the folder is taken, though nothing is committed to it yet
    kill(process, SIGINT);
    const Outcome outcome = Finish(process);
    EXPECT_EQ(outcome.status, 1);
    const Json partial = Json::parse(outcome.out);
    EXPECT_EQ(partial["partial"], true);
    EXPECT_TRUE(Has("results/solve/solution.json"));
    EXPECT_THAT(Read("results/report.html"), HasSubstr("partial"));
    EXPECT_EQ(ReadCsv("results/frames.csv").size(),
              3 * (partial["slots_run"].get<int64_t>() / 1000));
    EXPECT_EQ(partial["nodes"][0]["slots"], partial["slots"]);
    EXPECT_EQ(partial["config"]["warmupFrames"], 1000);
}

TEST_F(RunCommand, ALongRunShowsTheTimeLeftOnATerminal)
{
    const Outcome outcome =
        Shell("script -qefc \"'$AOI' --frames=1e9 --trace=none --report=false\" screen & "
              "until grep -qs ' left' screen; do sleep 0.1; done; kill $!; wait; cat screen");
    EXPECT_THAT(outcome.out, testing::ContainsRegex("run \\[ *\\] 0%, [0-9.]+ (min|h) left"));
}

TEST_F(RunCommand, AnyAttributeOfAPolicyOrDeviceIsAColumn)
{
    Write("s.csv",
          "name;mac;join_frame;leave_frame;NS3::AoiAlohaPolicy::P;ns3::AoiNetDevice::SampleAtWill\n"
          "a;aloha;;;0,25;\nb;aloha;1;2;0,5;false\nb;aloha;2;;0,125;\nc;tdma;;;0,5;false\n");
    const Json run = RunJson("--scenario=s.csv --frames=2 --report=false");
    EXPECT_EQ(run["nodes"][0]["p_final"], 0.25);
    EXPECT_EQ(run["nodes"][1]["p_final"], 0.125);
    const std::vector<Row> frames = ReadCsv("results/frames.csv");
    EXPECT_EQ(frames.at(1).at("attempts"), "0");
    EXPECT_NE(frames.at(4).at("attempts"), "0"); // its second row does not inherit from the first
    EXPECT_THAT(run["warnings"].dump(),
                HasSubstr("line 5, column 5 (NS3::AoiAlohaPolicy::P): this has no effect on tdma"));

    Write("s.csv", "mac,ns3::AoiSlotKeeperPolicy::MissLimit\nslot-keeper,1\nslot-keeper,2\n");
    RunJson("sweep --scenario=s.csv --frames=2 --runs=1 --out=sweep");
    Write("s.csv", "mac,ns3::AoiSlotKeeperPolicy::MissLimit\nslot-keeper,1\nslot-keeper,3\n");
    ExpectRefusal("sweep --scenario=s.csv --frames=2 --runs=1 --out=sweep", "scenario_digest");
    for (const auto& [content, cause] :
         {std::pair{"ns3::AoiSlotKeeperPolicy::MissLimit\n0\n", "line 2, column 1"},
          {"name,ns3::AoiSlotKeeperPolicy::MisLimit\na,1\n",
           "nearest is ns3::AoiSlotKeeperPolicy::MissLimit"},
          {"p_min,ns3::AoiLearnerPolicy::PMin\n0.1,0.1\n", "give one"},
          {"name,ns3::AoiChannel::Slot\na,1ms\n", "unknown column"}})
    {
        Write("s.csv", content);
        ExpectRefusal("--scenario=s.csv", cause);
    }
}

TEST_F(RunCommand, NsLogShowsAPolicyAtWorkAndChangesNothing)
{
    Write("s.csv", "mac\nlearner\nslot-keeper\n");
    const std::string run =
        std::string(" \"$AOI\" --scenario=s.csv --frames=2 --frameSlots=50") + BARE;
    const Outcome keeper = Shell("NS_LOG=AoiSlotKeeperPolicy" + run);
    for (const char* text :
         {"node 1 joins at slot 1", "node 1 plans at slot 1", "node 1 sent in slot"})
    {
        EXPECT_THAT(keeper.err, HasSubstr(text));
    }
    EXPECT_THAT(keeper.err, Not(HasSubstr("node 0")));
    const Outcome all = Shell("NS_LOG=AoiPolicy:AoiNetDevice:AoiChannel:AoiMonitor" + run);
    EXPECT_THAT(all.err, HasSubstr("node 0 updates after frame 2"));
    EXPECT_THAT(all.err, HasSubstr("node 0 sent 16 bytes: collided"));
    EXPECT_EQ(all.out, Shell(run).out);
}
} // namespace
} // namespace aoi_test
