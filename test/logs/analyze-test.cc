// SPDX-License-Identifier: GPL-2.0-only

#include "support/analyze-test.h"

#include <fmt/format.h>
#include <random>

namespace aoi_test
{
namespace
{
// x: age climbs 1 to 4 and 2 to 5, around a stale and a repeated sample. y: 0.5 to 2.5.
const std::string LOG = "source,generated_s,received_s\nx,0,1\ny,1.5,2\nx,2,4\nx,1,5\nx,2,6\ny,3."
                        "25,4\nx,6.5,7\nz,1,2\n";

using Analyze = AnalyzeTest;

TEST_F(Analyze, GivesExactAreasAndCounts)
{
    const Json result = Of(LOG, "--threshold=3");
    const Json& x = result["nodes"][0];
    for (const auto& [key, value] : std::map<std::string, double>{{"mean_age_s", 3},
                                                                  {"mean_peak_age_s", 4.5},
                                                                  {"p50_age_s", 3},
                                                                  {"p90_age_s", 4.4},
                                                                  {"max_age_s", 5},
                                                                  {"share_above_threshold", 0.5},
                                                                  {"mean_delay_s", 2.3},
                                                                  {"mean_gap_s", 1.5},
                                                                  {"receptions", 5},
                                                                  {"stale", 1},
                                                                  {"repeated", 1}})
    {
        EXPECT_DOUBLE_EQ(x[key], value) << key;
    }
    EXPECT_TRUE(result["nodes"][2]["mean_age_s"].is_null());
    EXPECT_DOUBLE_EQ(result["mean_age_s"], (3 + 1.5) / 2);
    EXPECT_DOUBLE_EQ(result["time_weighted_mean_age_s"], (18.0 + 3) / 8);
}

TEST_F(Analyze, TheOrderOfRowsDoesNotMatter)
{
    std::mt19937 random(1);
    std::vector<std::string> rows;
    for (int time = 100; time < 2100; ++time)
    {
        rows.push_back(fmt::format("s,{},{}\n", time - random() % 9, time));
    }
    const auto analyze = [&] {
        Json result =
            Of(std::accumulate(rows.begin(), rows.end(), std::string("src,gen_ms,rx_ms\n")));
        result.erase("first_samples");
        return result;
    };
    const Json sorted = analyze();
    std::shuffle(rows.begin(), rows.end(), random);
    EXPECT_EQ(analyze(), sorted);
    EXPECT_EQ(Json::parse(Shell("cat log | \"$AOI\" analyze - --json").out)["nodes"],
              sorted["nodes"]);
}

TEST_F(Analyze, SkewedAndLostSamplesAreCountedWithTheirLines)
{
    EXPECT_EQ(Of("{\"src\":1,\"gen_s\":1}\n{\"src\":1,\"gen_s\":2,\"rx_s\":3}\n{\"src\":1,\"gen_"
                 "s\":2,\"rx_s\":\"NaT\"}")["lost"],
              2);
    const Json result = Of(LOG + "x,9,8\n\nx,5,NA\n", "--clockOffset=0");
    EXPECT_EQ(result["nodes"][0]["mean_age_s"], 3);
    EXPECT_EQ(result["skewed"], 1);
    EXPECT_EQ(result["lost"], 1);
    EXPECT_THAT(Warnings(result),
                HasSubstr("log, line 10: left out 1 sample with a negative delay"));
}

TEST_F(Analyze, EpochTimesLoseNothingInAnyForm)
{
    for (const char* log :
         {"source,generated_ns,received_ns\na,1700000000000000001,1700000000000000002\na,"
          "1700000000000000004,1700000000000000006\n",
          "source,generated_s,received_ms\na,1700000000.000000001,1700000000000.000002\na,1."
          "700000000000000004e9,1700000000000.000006\n",
          "{\"source\":\"a\",\"generated_s\":1700000000.000000001,\"received_ns\":"
          "1700000000000000002}\n{\"received_ns\":1700000000000000006,\"x\":[{}],\"generated_s\":"
          "1700000000.000000004,\"source\":\"a\"}",
          "source,generated,received\na,2023-11-14T22:13:20.000000001Z,2023-11-15 "
          "03:43:20.000000002+05:30\na,20231114T171320.000000004-0500,1700000000000000006ns\n"})
    {
        EXPECT_DOUBLE_EQ(Of(log)["mean_age_s"], 3e-9) << log;
    }
}

TEST_F(Analyze, AnUnknownUnitIsAskedFor)
{
    const std::string log = "node;Sent Time;RX\na;10;20\na;30;40\n";
    ExpectFault(log, "line 2, column 2 (Sent Time): '10' has no known unit; give it with --unit");
    EXPECT_DOUBLE_EQ(Of(log, "--unit=us")["mean_age_s"], 20e-6);
    ExpectFault("source,generated,received_ms\na,10,20\n", "--unit");
}

TEST_F(Analyze, FilesAsPeopleSaveThemGiveTheSameResult)
{
    const Json clean = Of(LOG)["nodes"];
    Write("clean", LOG);
    for (const char* change : {"printf '\\xef\\xbb\\xbf'; cat",
                               "sed 's/$/\\r/'",
                               "tr '\\n' '\\r'",
                               "head -c -1",
                               "echo '```csv'; cat; echo '```'",
                               "gzip",
                               "head -n 4 clean | gzip; tail -n +5 | gzip",
                               "sed '1s/_s//g; 1a ,[s],seconds'",
                               "tr , ';'",
                               "sed '1s/.*/source node,sent time (s),rx time (s)/' | tr , '\\t'",
                               "tr ,. ';,'",
                               "tr ,. '\\t,'",
                               "sed 's/,/   /g; s/^/ /'",
                               "sed 's/,/\\t\\t/g'",
                               "sed 's/,/ , /g'",
                               "sed 's/[^,]*/\"&\"/g; s/\\./,/g'",
                               "sed 's/$/,,/'",
                               "sed '1s/.*/ SOURCE ,Generated (s),Received [S]/'",
                               "sed '1s/^/# /; s/,/ /g'",
                               "echo 'Source log, received 3 May'; echo; cat",
                               "echo sep=,; sed '3s/^/# a note, with, commas\\n,,\\n\\n/'",
                               "sed '4s/^/source,generated_s,received_s\\n/'"})
    {
        ExpectSuccess(fmt::format("({}) <clean >changed", change));
        EXPECT_EQ(RunJson("analyze changed --report=false")["nodes"], clean) << change;
    }
}

TEST_F(Analyze, OtherTextNeedsItsEncodingAndNothingBesideGzipIsDropped)
{
    const Json clean = Of(LOG + "K\u00F6ln,1,2\n")["nodes"];
    for (const auto& [encoding, line] :
         {std::pair("UTF-16", 1), {"UTF-16BE", 1}, {"UTF-32", 1}, {"Windows-1252", 10}})
    {
        ExpectSuccess(fmt::format("iconv -f UTF-8 -t {} log | gzip >other", encoding));
        ExpectRefusal("analyze other", fmt::format("other, line {}: ", line));
        ExpectRefusal("analyze other", "name its encoding with --encoding");
        EXPECT_EQ(
            RunJson(fmt::format("analyze other --report=false --encoding={}", encoding))["nodes"],
            clean);
    }
    ExpectSuccess("(head -n 4 log | gzip; tail -n +5 log) >first && (head -n 4 log; tail -n +5 log "
                  "| gzip) >last");
    ExpectRefusal("analyze first", "followed by other data");
    ExpectRefusal("analyze last", "line 5: there is a zero byte");
}

TEST_F(Analyze, NamesStayAsTyped)
{
    const Json nodes = Of("source,generated_s,received_s\n007,0,1\n7,0,1\n\"#1\",0,1\n\" "
                          "a,\"\"b\",0,1\nKöln €,0,1\nNA,0,1\n")["nodes"];
    std::vector<std::string> names;
    for (const Json& node : nodes)
    {
        names.push_back(node["name"]);
    }
    EXPECT_THAT(names, testing::ElementsAre("007", "7", "#1", " a,\"b", "Köln €", "NA"));
}

TEST_F(Analyze, DecimalMarksAndThousandsAreToldApartOrAskedFor)
{
    const std::string header = "source;generated_ms;received_ms\n";
    const Json european = Of(header + "a;1,250;1,500\na;2,000;2,500\n");
    EXPECT_DOUBLE_EQ(european["mean_age_s"], 0.75e-3);
    EXPECT_THAT(european["notes"][0].get<std::string>(),
                HasSubstr("'1,250' was read as the decimal mark"));
    for (const auto& [rows, delay] : std::map<std::string, double>{{"a;900,5;1.500\n", 0.5995},
                                                                   {"a;1,500;2,000.5\n", 0.5005},
                                                                   {"a;999.000;1.000.000\n", 1},
                                                                   {"a;1 500,5;2'000\n", 0.4995}})
    {
        EXPECT_DOUBLE_EQ(Of(header + rows)["mean_delay_s"], delay) << rows;
    }
    ExpectFault(header + "a;900;1,500\n",
                "line 2, column 3 (received_ms): '1,500' could have a decimal mark or a thousands "
                "separator");
    EXPECT_DOUBLE_EQ(Of(header + "a;900;1,500\n", "--decimal=point")["mean_delay_s"], 0.6);
    EXPECT_DOUBLE_EQ(Of(header + "a;100;700\na;900;1.500\n", "--decimal=comma")["mean_delay_s"],
                     0.6);
    ExpectFault(header + "a;1.250;1.500\n", "'1.250' could");
    ExpectFault(header + "a;0.5;0,7\na;1;1,500\n", "'1,500' could");
    ExpectFault("source\tgenerated_ms\treceived_ms\na\t900\t1.500\n", "'1.500' could");
    EXPECT_EQ(Of("source\tgenerated_s\treceived_s\na\t1.000\t1.500\n")["mean_delay_s"], 0.5);
}

TEST_F(Analyze, AFaultHasItsFileLineColumnAndCause)
{
    const std::string header = "source,generated_s,received_s\n";
    ExpectFault("a;b;c\n1;2;3\n", "found 'a', 'b', 'c'");
    ExpectFault(LOG, "no column is called 'id', as --source says", "--source=id");
    ExpectFault("source,gen_s,rx_s,recv_s\n", "could be any of 'rx_s', 'recv_s'");
    ExpectFault(header + "a,1,2\na,soon,3\n",
                "log, line 3, column 2 (generated_s): 'soon' is neither a number");
    ExpectFault(header + "a,1,inf\n", "column 3 (received_s): 'inf'");
    ExpectFault(header + "a,1\n", "line 2, column 3 (received_s): the row ends after 2");
    ExpectFault(header + "a,1,5,2,5\n", "line 2, column 4: '2' lies beyond");
    ExpectFault(header + "\"a,1,2\nb,1,2\n",
                "line 2, column 1 (source): the quote that opens this cell is not closed");
    ExpectFault(header + ",1,2\n", "the source has no name");
    ExpectFault(header + "a,1700000000000,1700000000001\n", "is the unit right?");
    ExpectFault(header + "a,2023-02-29T00:00Z,1\n", "not a valid ISO 8601 time");
    ExpectFault(header + "a,2023-02-01T00:00,2023-02-01T00:01Z\n",
                "name their zone with --timeZone");
    ExpectFault("a,1,2\n" + header + "a,2,3\n", "line 1: this looks like a row");
    ExpectFault(header, "holds no samples");
    ExpectFault("{\"source\":1,\"generated_s\":1,\n", "line 1: the JSON is broken");
    Write("whole", LOG);
    ExpectSuccess("gzip <whole | head -c -9 >log");
    ExpectRefusal("analyze log", "damaged or cut short");
    ExpectRefusal("analyze \"$AOI\"", "not a text file");
}

TEST_F(Analyze, LimitsAreStated)
{
    ExpectFault(LOG + std::string(1'100'000, 'x'),
                "line 10: the line is longer than the limit of 1048576 bytes");
    ExpectSuccess("(echo source,generated_s,received_s; seq -f %g,1,2 100001) >many");
    ExpectRefusal("analyze many", "line 100002: the log passes the limit of 100000 sources");
}

TEST_F(Analyze, ReadsOurOwnTracesWithoutTouchingThem)
{
    Write("s.csv", "name\n=sum\n'=b\n# c\n\"#d\"\n");
    const Json run = RunJson(
        "--scenario=s.csv --mac=aloha --frames=20 --warmupFrames=0 --trace=deliveries,pcap");
    ExpectSuccess("cp -r results before && gzip -k before/deliveries.pcap && head -c 1000 "
                  "before/deliveries.pcap >cut.pcap");
    Json table = RunJson("analyze results/deliveries.csv");
    Json capture = RunJson("analyze before/deliveries.pcap.gz");
    ExpectSuccess("cmp before/report.html results/report.html && cmp before/summary.json "
                  "results/summary.json");
    ASSERT_EQ(table["nodes"].size(), 3);
    for (size_t i = 0; i < 3; ++i)
    {
        const Json& simulated =
            run["nodes"][std::stoi(capture["nodes"][i]["name"].get<std::string>())];
        EXPECT_EQ(table["nodes"][i]["name"], simulated["name"]);
        EXPECT_EQ(table["nodes"][i]["receptions"], simulated["deliveries"]);
        EXPECT_EQ(table["nodes"][i]["mean_age_s"], capture["nodes"][i]["mean_age_s"]);
        // The windows differ by the two ends, where age stays below its maximum.
        const double ends = 1 - table["nodes"][i]["measured_s"].get<double>() / 20;
        EXPECT_NEAR(table["nodes"][i]["mean_age_s"],
                    simulated["mean_age_s"],
                    ends * simulated["max_age_s"].get<double>());
    }
    EXPECT_EQ(Shell("grep -c '<svg' results/analyze/report.html").out, "3\n");
    ExpectRefusal("analyze cut.pcap --out=cut", "cut.pcap, packet 22");
}

TEST_F(Analyze, BrokenJsonAndQuotesAreLocated)
{
    const std::string row = R"({"source":"a","gen_s":1,"rx_s":2})";
    ExpectFault(row + "\n" + R"({"source":"a","gen_s":3,"gen_s":4,"rx_s":5})", "this key twice");
    ExpectFault(R"({"log":[)" + row + "]}", "no array of objects under 'data'", "--rows=data");
    ExpectFault("source,gen_s,rx_s\na,1,2\n\"a\"b,3,4\n",
                "line 3, column 1 (source): text follows the closing quote");
}
} // namespace
} // namespace aoi_test
