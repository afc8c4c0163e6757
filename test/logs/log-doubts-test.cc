// SPDX-License-Identifier: GPL-2.0-only

#include "support/analyze-test.h"

namespace aoi_test
{
namespace
{
using LogDoubts = AnalyzeTest;

const std::string HEADER = "source,gen_ms,rx_ms\n";

TEST_F(LogDoubts, WhatIsUnusualIsSaidInTableJsonAndReport)
{
    const std::vector<std::array<std::string, 3>> cases{
        {HEADER + "a,90,100\na,80,110\na,70,120\na,75,130\n",
         "",
         "are no newer than one that has already arrived"},
        {HEADER + "a,1,9\na,2,10\na,3,11\n", "", "are longer than the log"},
        {HEADER + "a,1,1\na,2,2\na,3,3\n", "", "are all zero"},
        {HEADER + "a,1,2\nb,1,\nb,5,\n", "", "delivers nothing"},
        {HEADER + "a,1,2\n", "--sheet=x", "--sheet has no effect"},
        {"0,1,2\na,1,2\n",
         "--source=0 --generated=1 --received=2 --unit=s",
         "if it is a row, give --header=false"},
        {"rx_ms,device\n1,a\n3,a\n", "--delay=0", "every age is a lower bound"}};
    for (const auto& [log, flags, warning] : cases)
    {
        Write("log", log);
        EXPECT_THAT(Run("analyze log " + flags).out, HasSubstr(warning)) << log;
        EXPECT_THAT(Read("results/summary.json"), HasSubstr(warning)) << log;
        EXPECT_THAT(Read("results/report.html"), HasSubstr(warning)) << log;
    }
    const Json bound = Json::parse(Read("results/summary.json"));
    EXPECT_EQ(bound["mean_age_s"], 0.001);
    EXPECT_EQ(bound["nodes"][0]["lower_bound"], true);
}

TEST_F(LogDoubts, ARefusalSaysWhatTheFileSeemsToBe)
{
    for (const char* flags : {"",
                              "--source=1 --generated=2 --received=3",
                              "--source=a --generated=10 --received=20 --unit=s"})
    {
        ExpectFault("a,10,20\na,30,40\n",
                    "line 1: this looks like a row, so the file has no header. For a table, give "
                    "--header=false",
                    flags);
    }
    ExpectFault("5 ID:1 App: Recv from 2 seqn 1\n9 ID:1 App: Recv from 2 seqn 2\n",
                "for lines of text, give --pattern");
    ExpectFault("% start\tend\tue\tdelay\n0\t1\t1\t0.004\t\n",
                "means over intervals, from which no age follows");
    ExpectFault("% start\tend\tue\tdelay\n0\t1\t1\t0.004\t\n",
                "found 'start', 'end', 'ue', 'delay'");
    ExpectFault("rx_ms,device\n1,a\n", "a log of receptions, with no generation time");
    ExpectFault("<?xml version=\"1.0\" ?>\n<FlowMonitor>", "is XML");
    ExpectFault("version 3\nscalar Net.a sent 5\n", "holds no vectors");
    ExpectFault("version 3\nvector 1 Net.a hops:vector ETV\n",
                "choose one of 'hops' with --where=name=NAME");
    ExpectFault("source,gen,rx\na,1700000000000,1700000000001\n",
                "a time since 1970, for which give --unit=ms");
    ExpectFault(HEADER + "a,1,2\n", "no row of log is left; 'source' has 'a'", "--where=source=b");
    ExpectFault("text\n", "--pattern: missing closing parenthesis", "--pattern='(?<source>a'");
    ExpectFault("text\n", "no line of log matches", "--pattern='(?<generated>1) (?<received>2)'");
    ExpectFault(HEADER, "--key is for a join", "--key=seq");
}

TEST_F(LogDoubts, RowsOfSendsAreFoundByTheirWordsInAnyColumn)
{
    const std::string log = "time_s,what,src\n0,boot,a\n1,TX,a\n2,Rx,a\n3,TX,a\n4,Rx,a\n";
    for (const std::string flags : {"", "--where=what!=boot", "--where=what=Rx"})
    {
        EXPECT_EQ(Of(log, "--delay=0 " + flags)["mean_age_s"], 1) << flags;
    }
    EXPECT_EQ(Warnings(Of(HEADER + "tx,1,2\nrx,1,2\n")), "") << "nodes may have such names";
    EXPECT_EQ(Of(R"({"src": "a", "x": 1, "x": 2, "gen_s": 1, "rx_s": 2})")["receptions"], 1);
}

TEST_F(LogDoubts, OneSourceNeedsNoFlagIfNothingElseIsThere)
{
    EXPECT_EQ(Of("gen_s,rx_s\n0,1\n2,3\n")["mean_age_s"], 2);
    EXPECT_EQ(Of("gen_s,rx_s,cell\n0,1,A\n2,3,B\n", "--source=none")["mean_age_s"], 2);
    EXPECT_EQ(
        Of(R"({"ids": {"device_id": "d"}, "a": {"place": {"source": "GPS"}}, "tx_s": 1, "rx_s": 2})")
            ["nodes"][0]["name"],
        "d");
    EXPECT_THAT(Run("analyze log").out,
                HasSubstr("source = ids.device_id; generated = tx_s in s; received = rx_s in s"));
}

TEST_F(LogDoubts, ACodePageCanBeNamedAndAScenarioMayHaveRemarks)
{
    EXPECT_EQ(Of(HEADER + "\xE4\xEE\xEC,1,2\n", "--encoding=windows-1251")["nodes"][0]["name"],
              "дом");
    ExpectFault(HEADER, "the encoding 'klingon' is not known", "--encoding=klingon");
    Write("s.csv", "name,Remarks\n\x93\x8C,\"near the door, 2 m\"\n");
    EXPECT_EQ(RunJson("--scenario=s.csv --encoding=CP932 --frames=1" +
                      std::string(BARE))["nodes"][0]["name"],
              "東");
}

TEST_F(LogDoubts, ASourceThatWasAwayIsPointedOut)
{
    Write("away.csv", "name,join_frame,leave_frame\na,,\nb,1,4\nb,8,\n");
    ExpectSuccess("\"$AOI\" --scenario=away.csv --mac=aloha --frames=10 --trace=deliveries "
                  "--report=false --out=run");
    EXPECT_THAT(Run("analyze run/deliveries.csv --report=false").out,
                HasSubstr("of 'b' comes from one silence of about 4.0"));
    EXPECT_THAT(Run("analyze run/deliveries.csv --report=false --where=source=a").out,
                Not(HasSubstr("silence")));
}

TEST_F(LogDoubts, ARefusalBlamesNoFlagThatIsNotTheCause)
{
    ExpectFault("rx,delay_s\n10:00:00,about 0.5\n", "is neither a number", "--dateFormat=%T");
    const std::string vectors = "version 3\nvector 4 Net.a endToEndDelay:vector TV\nvector 5 Net.a "
                                "queueingDelay:vector TV\n";
    ExpectFault(vectors, "the vector 'endToEndDelay' has no values");
    ExpectFault(vectors + "5 1 0.5\n5 3 0.5\n", "the vector 'endToEndDelay' has no values");
    EXPECT_EQ(RunJson("analyze log --report=false --where=name=queueingDelay")["mean_age_s"], 1.5);
    ExpectFault("Time Node AppId Type DelayS\n1 a 0 FullDelay 0.1\n",
                "the default --where=Type=LastDelay of the ndnSIM");
}
} // namespace
} // namespace aoi_test
