// SPDX-License-Identifier: GPL-2.0-only

// run --script and sweep --script.

#include "support/program-test.h"

#include <boost/math/distributions/students_t.hpp>
#include <fmt/format.h>

namespace aoi_test
{

namespace
{

class Script : public ProgramTest
{
  protected:
    /// The script, as the build has made it.
    static constexpr const char* BUILT = " --script=\"$BUILD\"/test/plain-script ";

    void SetUp() override
    {
        ProgramTest::SetUp();
        setenv("XDG_CACHE_HOME", (GetPath() / "a cache").c_str(), 1);
    }

    Json Answer(const std::string& arguments)
    {
        const Outcome outcome = Run(arguments);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        return Json::parse(outcome.out);
    }

    static double FindOwnAge(const std::string& output)
    {
        return std::stod(output.substr(output.find("own age ") + 8));
    }

    /// The words of a page, without its pictures' code.
    std::string ReadWords(const std::string& page)
    {
        return Shell("sed 's/<[^>]*>//g' " + page).out;
    }
};

TEST_F(Script, SourceIsBuiltOnceAndMeasuredUnchanged)
{
    ExpectSuccess("cp \"$SOURCE\"/test/support/plain-script.cc 'my $(script).cc' && echo '#include "
                  "\"more.h\"' > more.cc && touch more.h");
    const std::string script = " --script='my $(script).cc,more.cc' ";
    const Outcome first = Run("run" + script + "-- --period=40ms '--flows=a,b;$(c)'");
    EXPECT_THAT(first.err, HasSubstr("compiling"));
    EXPECT_THAT(first.out, HasSubstr("text [a,b;$(c)]"));
    const Json summary = Json::parse(Read("results/summary.json"));
    EXPECT_NEAR(summary["mean_age_s"], FindOwnAge(first.out), 1e-9);
    EXPECT_THAT(ReadWords("results/report.html"), Not(HasSubstr("slot")));

    // The report's command gives the run again, from the cache.
    const Outcome again = Shell("aoi-game() { \"$AOI\" \"$@\"; }; eval \"$(sed -n \"s/&#39;/'/g; "
                                "s|</pre>||; s/^<pre>//p\" results/report.html)\"");
    EXPECT_EQ(again.out, first.out);
    EXPECT_THAT(again.err, Not(HasSubstr("compiling")));

    const std::string sweep = "sweep --json --report=false --runs=2 --out=study" + script;
    EXPECT_EQ(Answer(sweep)["runs_started"], 2);
    EXPECT_EQ(Answer(sweep)["runs_started"], 0);
    Write("more.h", "// edited\n");
    EXPECT_EQ(Answer(sweep)["runs_started"], 2);
    Write("more.h", "broken");
    EXPECT_EQ(Run(sweep).status, 2);
}

TEST_F(Script, ASweepGivesTheMeansOfTheScriptsOwnAges)
{
    const std::string sweep =
        std::string("sweep --json --runs=4 --ns3::PointToPointChannel::Delay=0ms,30ms") + BUILT;
    const std::string own = " -- --period=50ms:150ms:50ms";
    EXPECT_EQ(Answer(sweep + "--shard=0/2" + own)["runs_missing"], 12);
    const Json answer = Answer(sweep + own);
    EXPECT_EQ(answer["runs_started"], 12);
    EXPECT_EQ(answer["best"][0]["point"],
              Json({{"period", "50ms"}, {"ns3::PointToPointChannel::Delay", "0ms"}}));

    std::istringstream folders(Shell("grep -o 'runs/[^,]*' results/runs.csv").out);
    ASSERT_EQ(answer["points"].size(), 6U);
    for (const Json& point : answer["points"])
    {
        double sum = 0;
        double squares = 0;
        for (int run = 0; run < 4; ++run)
        {
            std::string folder;
            folders >> folder;
            const double age = FindOwnAge(Read("results/" + folder + "/output.txt"));
            sum += age;
            squares += age * age;
        }
        const double error = std::sqrt((squares - sum * sum / 4) / 3 / 4);
        EXPECT_NEAR(point["mean_age_s"], sum / 4, 1e-9);
        EXPECT_NEAR(point["mean_age_s_high"],
                    sum / 4 + quantile(boost::math::students_t(3), 0.975) * error,
                    1e-7);
        EXPECT_GT(error, 1e-5);
    }
    EXPECT_NEAR(answer["points"][1]["mean_delay_s"].get<double>() -
                    answer["points"][0]["mean_delay_s"].get<double>(),
                0.03,
                1e-9);
    EXPECT_THAT(Read("results/distance.csv"), HasSubstr("\n50ms,0ms,20,30,0.0"));
    EXPECT_THAT(ReadWords("results/report.html"),
                testing::AllOf(HasSubstr("period (s)"),
                               HasSubstr("Delay (s)"),
                               HasSubstr("distance (m)"),
                               Not(HasSubstr("slot"))));
}

TEST_F(Script, ABadRunFailsAloneWithItsLastOutput)
{
    const Outcome outcome = Run(std::string("sweep --json --runs=1 --report=false") + BUILT +
                                "-- --mode=crash,exit,twice,idle,undestroyed '--flows=a\\,b\\:c'");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(Json::parse(outcome.out)["runs_failed"], 4);
    EXPECT_GT(Json::parse(outcome.out)["points"][4]["mean_age_s"], 0.05);
    EXPECT_THAT(Read("results/runs.csv"),
                testing::AllOf(HasSubstr("Aborted: text [a,b:c]"),
                               HasSubstr("exit status 3: text [a,b:c]; own age"),
                               HasSubstr("gave 2 sets of results"),
                               HasSubstr("ran no simulation")));

    EXPECT_EQ(Run(std::string("run --out=one") + BUILT + "-- --mode=exit").status, 1);
    EXPECT_EQ(Shell("test -e one").status, 1);
    const Json twice =
        Answer(std::string("run --json --out=two") + BUILT + "-- --mode=twice")["simulations"];
    EXPECT_NEAR(twice[0]["mean_age_s"].get<double>() / twice[1]["mean_age_s"].get<double>(),
                1.8,
                0.3);
}

TEST_F(Script, RunsThatIgnoreRngRunGetNoInterval)
{
    const std::string sweep = std::string("sweep --json --runs=3 --report=false") + BUILT;
    const Json fixed = Answer(sweep + "--out=fixed -- --run=7 --flows=1,2");
    EXPECT_TRUE(fixed["points"][0]["mean_age_s_low"].is_null());
    EXPECT_THAT(fixed["warnings"].dump(), HasSubstr("ignores RngRun"));
    EXPECT_EQ(fixed["points"][1]["flows"], 2);
    EXPECT_EQ(fixed["points"][1]["result_flows"], 1);
    EXPECT_EQ(Answer(sweep + "--out=marked -- --run={run}")["points"],
              Answer(sweep + "--out=plain")["points"]);
}

TEST_F(Script, ANewInputFileRedoesTheRuns)
{
    const std::string sweep =
        std::string("sweep --json --runs=2 --report=false") + BUILT + "-- --input=metres";
    ExpectSuccess("echo 15 > metres && touch -d yesterday metres");
    Answer(sweep);
    EXPECT_EQ(Answer(sweep)["runs_started"], 0);
    ExpectSuccess("echo 75 > metres && touch -d yesterday metres");
    EXPECT_EQ(Answer(sweep)["runs_started"], 2);
    EXPECT_THAT(Read("results/distance.csv"), HasSubstr("\n70,80,"));
}

TEST_F(Script, ItsOwnHelpersAndMonitorsGiveTheResults)
{
    const std::string vehicles =
        " --json --report=false --script=\"$BUILD\"/examples/aoi-vehicles ";
    const Json summary = Answer("run" + vehicles + "-- --vehicles=4");
    EXPECT_EQ(summary["config"]["range"], 400);
    EXPECT_EQ(Read("results/flows.csv"), Read("results-vehicles/flows.csv"));
    ExpectSuccess("rm -r results-vehicles");
    EXPECT_EQ(Answer("sweep --runs=1 --out=study" + vehicles +
                     "-- --vehicles=4")["points"][0]["mean_age_s"],
              summary["mean_age_s"]);
    EXPECT_EQ(Shell("test -e results-vehicles").status, 1);

    // This one has a monitor, and no helper.
    EXPECT_EQ(Answer("run --json --out=static --script=\"$BUILD\"/examples/aoi-static")["slots"],
              200'000);
}

TEST_F(Script, MistakesAreNamed)
{
    const std::string built = BUILT;
    for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
             {"run --script=absent.cc", "no readable file"},
             {"run --nodes=3" + built, "go after --"},
             {"run -- --period=1s", "there is no --script"},
             {"run --script=/bin/true", "give its source instead"},
             {"run --ns3::AoiFlowMonitor::Warmup=soon" + built, "Warmup"},
             {"sweep" + built + "-- --period=1:400 --flows=1:400", "limit of 100000 points"},
             {"sweep" + built + "-- --flows=00:00:01", "Write \\, or \\:"}})
    {
        const Outcome outcome = Run(arguments);
        EXPECT_EQ(outcome.status, 2) << arguments;
        EXPECT_THAT(outcome.err, HasSubstr(cause));
    }
    EXPECT_THAT(Run("run --ns3::PointToPointChannel::Dely=1s" + built).err, HasSubstr("Dely"));
}

TEST_F(Script, ReportsOfANetworkWithoutSlotsDoNotSpeakOfThem)
{
    const Outcome outcome =
        Shell("\"$AOI\" run --mac=wifi --nodes=2 --frames=1 --out=run && \"$AOI\" sweep --mac=wifi "
              "--nodes=2,4 --frames=1 --runs=2 --out=sweep && "
              "\"$AOI\" run --script=\"$BUILD\"/examples/aoi-wifi-udp --out=own");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.out, HasSubstr("100 deliveries a second"));
    EXPECT_THAT(outcome.out + ReadWords("run/report.html sweep/report.html own/report.html"),
                Not(HasSubstr("slot")));
}

class BriefRuns : public ProgramTest
{
};

TEST_F(BriefRuns, ThoseThatShareAProcessEqualRunsOfTheirOwn)
{
    ExpectSuccess(
        "\"$AOI\" sweep --jobs=1 --runs=2 --mac=whittle,tickets,pure-aloha,aloha-qtf,backoff-aloha "
        "--rate=0.02 --ns3::AoiMonitor::BinsPerOctave=2,16" +
        std::string(" --frames=3 --warmupFrames=1 --report=false"));
    std::istringstream rows(
        Shell("tail -n +2 results/runs.csv | sed -E "
              "'s/^([^,]*),([^,]*),[^,]*,([^,]*),.*(runs\\/[^,]*).*/\\1 \\2 \\3 \\4/'")
            .out);
    int count = 0;
    for (std::string mac, bins, run, folder; rows >> mac >> bins >> run >> folder; ++count)
    {
        ExpectSuccess(fmt::format(
            "\"$AOI\" run --mac={} --rate=0.02 --ns3::AoiMonitor::BinsPerOctave={} --RngRun={} "
            "--frames=3 --warmupFrames=1 --report=false --trace=none --out=one",
            mac,
            bins,
            run));
        EXPECT_EQ(Read("one/nodes.csv"), Read("results/" + folder + "/nodes.csv")) << mac;
    }
    EXPECT_EQ(count, 20);
}

TEST_F(BriefRuns, ThoseThatAPowerCutHasEmptiedAreDoneAgain)
{
    const std::string sweep = "sweep --frames=2 --runs=3 --report=false --json";
    const Json before = Json::parse(Run(sweep).out);
    ExpectSuccess("cd results/runs/* && truncate -s 0 1/nodes.csv 2/* 2/.aoi-game");
    const Json after = Json::parse(Run(sweep).out);
    EXPECT_EQ(after["runs_started"], 2);
    EXPECT_EQ(after["points"], before["points"]);
}

TEST_F(BriefRuns, TuningKeepsToTheLimitOfPoints)
{
    const Outcome outcome = Run("compare --mac=aloha --nodes=2:30 --p=0.0001:0.5:0.0001");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("passes the limit of 100000 points"));
}

} // namespace

} // namespace aoi_test
