// SPDX-License-Identifier: GPL-2.0-only

#include "support/program-test.h"
#include "sweep/point-result.h"

#include <regex>

namespace aoi_test
{
namespace
{
using RunReport = ProgramTest;

TEST_F(RunReport, IsOneFileWithScriptsThatRedrawItsPlots)
{
    ExpectSuccess(std::string("\"$AOI\"") + JOIN_LEAVE);
    const std::string html = Read("results/report.html");
    for (const char* text : {"transmission probability",
                             "mean age (s)",
                             "nodes present",
                             ">equilibrium<",
                             ">visitor<",
                             "deliveries a slot"})
    {
        EXPECT_THAT(html, HasSubstr(text));
    }
    EXPECT_THAT(html, Not(testing::ContainsRegex("(src|href) *= *['\"][^#]")));
    ExpectSuccess("mkdir elsewhere && cd elsewhere && for name in equilibrium probability age "
                  "nodes; do test -s ../results/$name.svg && gnuplot ../results/$name.gp && test "
                  "-s $name.svg || exit 1; done");
}

TEST_F(RunReport, EndsWithACommandThatMakesItAgain)
{
    Write("it's a file.csv", "name,mac\na,aloha\nb,\n");
    Write("named.csv", "mac\ntdma\n");
    Write("rates.csv", "rate\n0.1\n0.2\n");
    Write("caf\xE9\n'.csv", "count\n2\n");
    Write("log.csv", "who,made,came\na,0,1\na,2,3\na,4,7\n");
    for (const std::string command :
         {("NS_GLOBAL_VALUE=RngRun=7 \"$AOI\" --scenario=\"it's a file.csv\" --frames=3 --slot=2ms "
           "--rate=0.2 --mac=slot-keeper --ns3::AoiOwnOutcomeLearner::MaxMeanCost=0.1"),
          ("NS_ATTRIBUTE_DEFAULT='ns3::AoiThresholdAlohaPolicy::RandomStart=false' \"$AOI\" "
           "--mac=threshold-aloha --frames=2 --RngSeed=4"),
          "\"$AOI\" --scenario=named.csv --frames=2",
          "\"$AOI\" --scenario=rates.csv --frames=2",
          "\"$AOI\" --scenario=rates.csv --frames=2 --traffic=at-will",
          "\"$AOI\" --rate=0.1 --frames=2 --traffic=at-will",
          "\"$AOI\" --scenario=\"$(echo caf*.csv)\" --frames=2",
          "\"$AOI\" sweep --nodes=2:3 --RngSeed=3,4 --frames=2 --runs=2 --jobs=1",
          "\"$AOI\" compare --mac=aloha,tdma --nodes=2 --frames=2 --runs=2 --RngRun=5",
          "\"$AOI\" analyze log.csv --source=who --generated=made --received=came --unit=s"})
    {
        ExpectSuccess("rm -rf first results && " + command + " --out=first");
        const std::string again =
            Shell("xmllint --html --xpath 'string(//pre)' first/report.html").out;
        EXPECT_THAT(again, HasSubstr("aoi-game "));
        ExpectSuccess("iconv -f UTF-8 -t UTF-8 first/report.html");
        ExpectSuccess("PATH=$(dirname \"$AOI\"):$PATH\n" + again);
        EXPECT_TRUE(Read("first/report.html") == Read("results/report.html")) << again;
        EXPECT_THAT(Read("first/report.html"), HasSubstr("Made with aoi-game " AOI_GAME_VERSION));
    }
}

TEST_F(RunReport, WritesPdfsOneColumnWide)
{
    Write("s.csv", "name\n<b>a]]>&#x_^{\n");
    EXPECT_EQ(Run("--scenario=s.csv --frames=3 --pdf").err, "");
    EXPECT_THAT(Shell("pdfinfo results/age.pdf").out, testing::ContainsRegex("Page size: +252 x"));
    EXPECT_THAT(Shell("pdftotext results/age.pdf -").out, HasSubstr("<b>a]]>&#x_^{"));
    ExpectSuccess("\"$AOI\" --frames=3 && test ! -e results/age.pdf && \"$AOI\" report --pdf && "
                  "test -s results/age.pdf");
    ExpectRefusal("--pdf --report=false", "--pdf");
    ExpectRefusal("sweep --pdf --report=false", "--pdf");
}

TEST_F(RunReport, TicksInAPdfStayApart)
{
    ExpectSuccess(
        "\"$AOI\" compare --mac=threshold-aloha,aloha,tdma --nodes=10 --frames=2 --runs=2 --pdf");
    for (const std::string plot : {"ranking", "tail", "age-and-cost"})
    {
        std::istringstream words(Shell("pdftotext -bbox results/" + plot + ".pdf -").out);
        const std::regex number(R"re(xMin="(\S+)" yMin="(\S+)" xMax="(\S+)".*>[0-9.]+<)re");
        std::map<std::string, std::map<double, double>> lines;
        std::smatch match;
        for (std::string word; std::getline(words, word);)
        {
            if (std::regex_search(word, match, number))
            {
                EXPECT_THAT(word, Not(testing::ContainsRegex(">[0-9]*\\.[0-9]*\\."))) << plot;
                lines[match[2]][std::stod(match[1])] = std::stod(match[3]);
            }
        }
        size_t most = 0;
        for (const auto& [height, spans] : lines)
        {
            most = std::max(most, spans.size());
            double end = 0;
            for (const auto& [left, right] : spans)
            {
                EXPECT_GT(left, std::exchange(end, right)) << plot;
            }
        }
        EXPECT_GE(most, 2) << plot;
    }
}

TEST(Intervals, StopAtWhatIsPossible)
{
    aoi::PointResult point{{}, {std::make_shared<aoi::Json>(), {{"slot", "0.002s"}}}, {}};
    for (const double age : {3.0, 3.0, 3.0, 3.0, 28.0})
    {
        point.runs.push_back({0,
                              "",
                              Json{{"mean_age_slots", age},
                                   {"mean_age_s", 0.002 * (age + 1.5)},
                                   {"bound_age_slots", 2},
                                   {"throughput", 1 - age / 100}},
                              ""});
    }
    // The mean is 8 and its standard error 5.
    EXPECT_EQ(point.Get("mean_age_slots").Format(), "8 (2 to 21.88)");
    EXPECT_DOUBLE_EQ(point.Get("mean_age_s").low, 0.007);
    EXPECT_TRUE(point.Plot(0, "mean_age_s").isCut);
    EXPECT_EQ(point.Get("throughput").high, 1);
    EXPECT_EQ(aoi::Estimate({9, 10, 11}).Format(), "10.0 ± 2.5");
    EXPECT_EQ(aoi::Estimate({0.029117, 0.02912, 0.029123}).Format(aoi::Mark::NONE, 1e3),
              "29.120 ± 0.007");
    EXPECT_EQ(aoi::Estimate({27, 27, 27.00001}).Format(), "27.000 ± 0.001");
    EXPECT_EQ(aoi::Estimate({4.5, 4.5}).Format(), "4.5 ± 0");
}

TEST_F(RunReport, StaysSmallForManyNodesAndFrames)
{
    RunJson("--nodes=1000 --frames=1300 --frameSlots=100 --trace=none");
    EXPECT_EQ(ReadCsv("results/window.csv").size(), 50 * 200);
    EXPECT_LT(Read("results/report.html").size() - Read("results/window.svg").size(), 300'000);
    EXPECT_THAT(Read("results/report.html"), HasSubstr("Each point pools 4 frames"));
}

TEST_F(RunReport, DrawsRunsWithNextToNoData)
{
    Write("late.csv", "join_frame\n50\n");
    for (const char* flags : {"--frames=1 --nodes=1",
                              "--mac=aloha --p=0",
                              "--mac=aloha --p=1 --nodes=1 --frames=3",
                              "--scenario=late.csv --frames=3",
                              "--loss=1 --slot=1ns"})
    {
        const Outcome outcome = Run(flags);
        EXPECT_EQ(outcome.status, 0) << flags;
        EXPECT_THAT(outcome.err,
                    testing::AnyOf(
                        "",
                        "aoi-game: warning: 'row 1' joins at frame 50, after the run's 3 frames\n"))
            << flags;
    }
}

TEST_F(RunReport, WithoutGnuplotTheDataIsStillWritten)
{
    const Outcome outcome = Shell("PATH=/nowhere \"$AOI\" --frames=5");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("gnuplot-nox"));
    EXPECT_TRUE(Has("results/frames.csv") && Has("results/age.gp") && Has("results/report.html"));
}

TEST_F(RunReport, NamesStayText)
{
    const std::vector<std::string> names{"<script>alert(1)</script>",
                                         "`touch hit`",
                                         "';system 'touch hit",
                                         "=1+1",
                                         "a&b \"q\" @x ^_{}\\",
                                         "two\nlines'"};
    Write("s.csv",
          "name\n<script>alert(1)</script>\n`touch hit`\n';system 'touch hit\n=1+1\n\"a&b "
          "\"\"q\"\" @x ^_{}\\\"\n\"two\nlines'\"\n");
    const Outcome outcome = Run("--scenario=s.csv --frames=3 --json");
    EXPECT_EQ(outcome.err, "");
    for (size_t i = 0; i < names.size(); ++i)
    {
        EXPECT_EQ(Json::parse(outcome.out)["nodes"][i]["name"], names[i]);
    }
    ExpectSuccess("cd results && gnuplot probability.gp && test ! -e hit");
    EXPECT_THAT(Read("results/report.html"), Not(HasSubstr("<script>alert")));
    EXPECT_THAT(Read("results/report.html"), HasSubstr(">`touch hit`</t"));
    EXPECT_THAT(Read("results/nodes.csv"), HasSubstr("\n'=1+1,"));
    EXPECT_THAT(Read("results/frames.csv"), HasSubstr(",'=1+1,"));
}

TEST_F(RunReport, AnyNameReachesAWellFormedPlotAsTyped)
{
    for (const std::string name : {"a''b", "a]]>b", "'", "&#xZ &amp;", "\\047\\", "]]]>>", "%s{x}"})
    {
        Write("s.csv", "name\n\"" + name + "\"\n");
        EXPECT_EQ(Run("--scenario=s.csv --frames=2").err, "") << name;
        EXPECT_THAT(Shell("xmllint --xpath 'string(/*)' results/age.svg").out,
                    HasSubstr("\t" + name + "\n"));
    }
}
} // namespace
} // namespace aoi_test
