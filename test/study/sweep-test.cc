// SPDX-License-Identifier: GPL-2.0-only

#include "support/program-test.h"

#include <boost/algorithm/string/replace.hpp>
#include <csignal>
#include <fmt/format.h>

namespace aoi_test
{
namespace
{
using Sweep = ProgramTest;
using testing::ElementsAre;

const std::string GRID =
    "sweep --mac=learner,aloha --nodes=2:4 --frames=20 --runs=4 --report=false";

std::vector<std::string>
Column(const std::vector<Row>& rows, const std::string& name)
{
    std::vector<std::string> column;
    std::transform(rows.begin(), rows.end(), std::back_inserter(column), [&](const Row& row) {
        return row.at(name);
    });
    return column;
}

TEST_F(Sweep, RunsEqualSingleRunsAndIntervalsAreStudents)
{
    RunJson(GRID + " --RngRun=5");
    const std::vector<Row> runs = ReadCsv("results/runs.csv");
    ASSERT_EQ(runs.size(), 24);
    EXPECT_EQ(runs[23].at("run"), "8");
    EXPECT_EQ(Number(runs[23], "mean_age_slots"),
              RunJson(std::string("--mac=aloha --nodes=4 --frames=20 --RngRun=8 --out=one") +
                      BARE)["mean_age_slots"]);
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < 4; ++i)
    {
        sum += Number(runs[i], "throughput");
        squares += std::pow(Number(runs[i], "throughput"), 2);
    }
    const double halfWidth = 3.182446305 * std::sqrt((squares - sum * sum / 4) / 3 / 4);
    const Row point = ReadCsv("results/sweep.csv")[0];
    EXPECT_NEAR(Number(point, "throughput_low"), sum / 4 - halfWidth, 1e-9);
    EXPECT_NEAR(Number(point, "throughput_high"), sum / 4 + halfWidth, 1e-9);
}

TEST_F(Sweep, RangesCoverDecimalsDurationsAndAttributes)
{
    RunJson("sweep --mac=aloha --frames=1 --runs=1 --ns3::AoiAlohaPolicy::P=0.1:0.3:0.1,0.9 "
            "--slot=1ms:2ms");
    const std::vector<Row> points = ReadCsv("results/sweep.csv");
    EXPECT_THAT(Column(points, "ns3::AoiAlohaPolicy::P"),
                ElementsAre("0.1", "0.1", "0.2", "0.2", "0.3", "0.3", "0.9", "0.9"));
    EXPECT_NEAR(Number(points[5], "mean_p_final"), 0.3, 1e-15);
    EXPECT_EQ(points[5].at("slot"), "2ms");
    EXPECT_EQ(points[5].at("throughput_low"), "");
    EXPECT_THAT(Read("results/throughput.svg"), HasSubstr(">slot 2ms<"));
}

TEST_F(Sweep, BadValuesStopItBeforeAnyRun)
{
    for (const char* flag : {"--nodes=5:2",
                             "--nodes=1:9:0",
                             "--p=0.1:0.9",
                             "--nodes=2:2:10",
                             "--scenario=-",
                             "--nodes=1:2:0.5",
                             "--nodes=1:1e9",
                             "--nodes=3,,4",
                             "--nodes=3,3",
                             "--mac=aloha,none",
                             "--shard=2/2",
                             "--shard=1",
                             "--jobs=0",
                             "--RngRun=1:3"})
    {
        const std::string text = flag;
        ExpectRefusal("sweep " + text, text.substr(0, text.find('=')));
    }
    EXPECT_FALSE(Has("results"));
}

TEST_F(Sweep, SurvivesSigkillAndRedoesNothing)
{
    const std::string sweep = "sweep --nodes=2:6 --frames=60 --runs=8 --report=false";
    RunJson(sweep + " --jobs=1 --out=whole");
    const std::string listFinished = "find results/runs -name summary.json -not -path '*stage*' "
                                     "-printf '%p %i %T@\\n' 2>/dev/null | sort";
    for (const int finished : {0, 3, 9, 17})
    {
        const pid_t process = Start("exec \"$AOI\" " + sweep + " --jobs=3");
        ExpectSuccess(
            fmt::format("until (($({} | wc -l) >= {})); do :; done", listFinished, finished));
        kill(process, SIGKILL);
        Finish(process);
        ExpectSuccess(listFinished + " >>seen");
    }
    EXPECT_LE(RunJson(sweep + " --jobs=2")["runs_started"], 40 - 17);
    EXPECT_EQ(Shell("sort -u seen | comm -23 - <(" + listFinished + ")").out, "");
    EXPECT_EQ(Read("results/sweep.csv"), Read("whole/sweep.csv"));
    EXPECT_EQ(Read("results/runs.csv"), Read("whole/runs.csv"));
    EXPECT_EQ(RunJson(sweep)["runs_started"], 0);
}

TEST_F(Sweep, AFailedRunIsReportedAndTheRestAreKept)
{
    RunJson(GRID);
    const std::string whole = Read("results/sweep.csv");
    const std::vector<Row> runs = ReadCsv("results/runs.csv");
    const std::string blocked = "results/" + runs[1].at("folder");
    ExpectSuccess(fmt::format("rm -r {0} && touch {0} && truncate -s 100 results/{1}/summary.json",
                              blocked,
                              runs[9].at("folder")));
    const Outcome outcome = Run(GRID);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("run 2 of {\"mac\":\"learner\",\"nodes\":2} failed"));
    EXPECT_THAT(Column(ReadCsv("results/sweep.csv"), "runs"),
                ElementsAre("3", "4", "4", "4", "4", "4"));
    EXPECT_EQ(ReadCsv("results/runs.csv")[1].at("status"), "failed");
    ExpectSuccess("rm " + blocked);
    EXPECT_EQ(RunJson(GRID)["runs_started"], 1);
    EXPECT_EQ(Read("results/sweep.csv"), whole);
}

TEST_F(Sweep, AFolderMayGrowButNotChange)
{
    RunJson(GRID);
    ExpectSuccess("cp -r results before");
    ExpectRefusal(boost::replace_first_copy(GRID, "--frames=20", "--frames=21"),
                  "other settings (frames = 20)");
    ExpectRefusal(GRID + " --RngSeed=2", "seed = 1");
    ExpectRefusal(boost::replace_first_copy(GRID, "--runs=4", "--runs=2"), "holds runs 1 to 4");
    EXPECT_THAT(Shell("NS_ATTRIBUTE_DEFAULT=ns3::AoiAlohaPolicy::P=0.9 \"$AOI\" " + GRID).err,
                HasSubstr("other settings (environment"));
    EXPECT_THAT(Run(GRID + " --runs=2").err, HasSubstr("--runs is given twice"));
    ExpectSuccess("diff -r results before");
    EXPECT_EQ(RunJson(GRID + " --nodes=2:5 --runs=5 --frames=2e1")["runs_started"], 40 - 24);
}

TEST_F(Sweep, AnEditedScenarioCountsAsOtherSettings)
{
    Write("s.csv", "count,p_min\n3,0.1\n");
    const std::string sweep = "sweep --scenario=s.csv --frames=2 --runs=2";
    RunJson(sweep);
    Write("s.csv", "COUNT;P_MIN\r\n3;0,1\r\n");
    EXPECT_EQ(RunJson(sweep)["runs_started"], 0);
    Write("s.csv", "count,p_min\n3,0.2\n");
    ExpectRefusal(sweep, "scenario_digest");
}

TEST_F(Sweep, RunsOfOtherCodeAreKeptWithAWarning)
{
    const std::string sweep = " sweep --frames=2 --runs=2 --json";
    ExpectSuccess("\"$AOI\"" + sweep);
    ExpectSuccess("mkdir moved && cp \"$AOI\" \"$BUILD\"/libaoi-game.so* moved");
    const std::string runMoved = "LD_LIBRARY_PATH=moved moved/aoi-game" + sweep;
    EXPECT_EQ(Shell(runMoved).err, "");
    for (const std::string file : {"aoi-game", "libaoi-game.so*"})
    {
        ExpectSuccess("echo | tee -a moved/" + file + " >/dev/null");
        const Outcome outcome = Shell(runMoved);
        EXPECT_EQ(Json::parse(outcome.out)["runs_started"], 0);
        EXPECT_THAT(outcome.err, HasSubstr("another build")) << file;
        EXPECT_THAT(Read("results/report.html"), HasSubstr("another build"));
        ExpectSuccess("cp \"$BUILD\"/" + file + " moved");
    }
}

TEST_F(Sweep, ShardsShareOneFolderAtOnce)
{
    RunJson(GRID + " --out=whole");
    const Json first = RunJson(GRID + " --shard=0/5");
    EXPECT_EQ(first["runs_started"], 5);
    EXPECT_EQ(first["complete"], false);
    EXPECT_FALSE(Has("results/sweep.csv"));
    ExpectSuccess("seq 1 4 | xargs -P 4 -I I \"$AOI\" " + GRID + " --shard=I/5");
    EXPECT_EQ(Read("results/sweep.csv"), Read("whole/sweep.csv"));
}

TEST_F(Sweep, PaperJudgesEachClaimFromItsRuns)
{
    const Json paper = RunJson("paper --runs=2");
    std::vector<std::string> failing;
    for (const Json& claim : paper["claims"])
    {
        // These two rest on means over ten runs; two are too noisy to hold them to a verdict.
        if (claim["holds"] == false && claim["claim"] != "It converges quickly" &&
            claim["claim"] != "It follows joins and leaves")
        {
            failing.push_back(claim["claim"]);
        }
    }
    EXPECT_EQ(paper["claims"].size(), 16);
    EXPECT_THAT(
        failing,
        ElementsAre("Round-robin's age is N/(2p)", "A node's utility falls as others send more"));
    EXPECT_EQ(Shell("grep -c '<svg' results/report.html").out, "10\n");
    EXPECT_THAT(Read("results/age.svg"), HasSubstr("censored"));
}

TEST_F(Sweep, TheLastShardWritesTheTablesEvenIfARunFailed)
{
    RunJson(GRID + " --out=whole");
    const std::string blocked = "results/" + ReadCsv("whole/runs.csv")[0].at("folder");
    ExpectSuccess(fmt::format("mkdir -p {0} && rmdir {0} && touch {0}", blocked));
    EXPECT_EQ(Run(GRID + " --shard=0/2").status, 1);
    EXPECT_FALSE(Has("results/sweep.csv"));
    EXPECT_THAT(Run(GRID + " --shard=1/2").err, HasSubstr("failed"));
    EXPECT_EQ(ReadCsv("results/sweep.csv").at(0).at("failed_runs"), "1");
    EXPECT_THAT(Read("results/runs.csv"), HasSubstr("cannot write to"));
    ExpectSuccess("rm " + blocked);
    RunJson(GRID + " --shard=0/2");
    EXPECT_EQ(Read("results/sweep.csv"), Read("whole/sweep.csv"));
}

TEST_F(Sweep, TheLastShardSeesPastCachedFailuresToLookUpAFile)
{
    RunJson(GRID + " --shard=0/2");
    ExpectSuccess("ASAN_OPTIONS=verify_asan_link_order=0 "
                  "LD_PRELOAD=\"$BUILD\"/test/libstale-lookups.so \"$AOI\" " +
                  GRID + " --shard=1/2");
    EXPECT_TRUE(Has("results/sweep.csv"));
}
} // namespace
} // namespace aoi_test
