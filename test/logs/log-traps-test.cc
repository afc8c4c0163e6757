// SPDX-License-Identifier: GPL-2.0-only

// Logs that are easy to misread. Each has a sample every 2 s, with a delay of 40 ms: a mean age
// of 1.04 s.

#include "support/analyze-test.h"

#include <fmt/format.h>
#include <regex>

namespace aoi_test
{
namespace
{

class LogTraps : public AnalyzeTest
{
  protected:
    /// In the row's format, {0} is the sample's second, and {1} its number.
    static std::string Spell(const std::string& header, const std::string& row)
    {
        std::string log = header;
        for (int number = 0; number < 12; ++number)
        {
            log += fmt::format(fmt::runtime(row), 10 + 2 * number, number) + '\n';
        }
        return log;
    }

    void ExpectRight(const std::string& log,
                     const std::string& flags,
                     const std::string& warning = "") const
    {
        const Json result = Of(log, flags);
        EXPECT_NEAR(result["mean_age_s"], 1.04, 1e-9) << log << flags;
        EXPECT_EQ(result["warnings"].size(), warning.empty() ? 0 : 1) << flags << Warnings(result);
        EXPECT_THAT(Warnings(result), HasSubstr(warning));
    }

    void ExpectOneDoubt(const std::string& log,
                        const std::string& flags,
                        const std::string& warning) const
    {
        const Json result = Of(log, flags);
        EXPECT_EQ(result["warnings"].size(), 1) << flags << Warnings(result);
        EXPECT_THAT(Warnings(result), HasSubstr(warning));
    }
};

TEST_F(LogTraps, TheOutputShowsWhatWasUnderstood)
{
    const std::string log = Spell("src,gen_ms,rx_ms\n", "=a,17000000{0}000,17000000{0}040");
    Write("log", log);
    const std::string out = Run("analyze log --samples").out;
    EXPECT_THAT(out, HasSubstr("2023-11-14 22:13:30  2023-11-14 22:13:30.04  40 ms"));
    EXPECT_THAT(out,
                HasSubstr("lasts 22 s. A typical source has a delay of 40 ms and a gap of 2 s"));
    const std::string report = Read("results/report.html");
    EXPECT_LT(report.find("delays.gp"), report.find("mean age over sources"));
    EXPECT_THAT(
        Read("results/samples.csv"),
        testing::StartsWith("source,generated_s,received_s\n'=a,1700000010,1700000010.04\n"));
    const Json again = RunJson("analyze results/samples.csv --out=again");
    EXPECT_EQ(again["nodes"], Of(log)["nodes"]);
    const Outcome both = Shell("\"$AOI\" analyze log --sheet=x 2>&1 | grep -c 'no effect'");
    EXPECT_EQ(both.out, "1\n");
}

TEST_F(LogTraps, NothingIsDoubtedWithoutCause)
{
    ExpectRight(Spell("", "Tx {0} 7\nRx {0}.04 7 40"),
                "--header=false --where=1=Rx --source=3 --received=2 --delay=4 --unit=s,ms");
    ExpectRight(Spell("src,receiver,type,gen_s,rx_s\n", "a,x,heat,{0},{0}.04\nb,y,wind,{0},{0}.04"),
                "");
    ExpectRight(
        Spell("src,receiver,gen_s,rx_s\n", "a,x,{0},{0}.04\na,y,{0},{0}.04\na,z,{0},{0}.04"),
        "",
        "no newer than");
    ExpectRight(Spell("%time,stamp\n", "{0}040,{0}000"),
                "--generated=stamp --received=%time --unit=ms");
    ExpectRight(Spell("queue,,delay,\n", "0,1,{0},0.04"),
                "--source=none --received=3 --delay=4 --unit=s");
    ExpectRight(Spell("seq\ttx_s\trx_s\n", "{1};{0};{0}.04") + "All done\n",
                "",
                "left out 1 line of text");
}

TEST_F(LogTraps, DatesAreReadWhereTheFileLeavesNoDoubt)
{
    for (const std::string date : {"14/03/2026 10:00:{0}",
                                   "14.03.2026 10:00:{0},5",
                                   "3/14/2026 1:00:{0} PM",
                                   "14 Mar 2026 10:00:{0}.25",
                                   "Mar 14, 2026 10:00:{0}"})
    {
        ExpectRight(Spell("rx;delay_ms\n", date + ";40"), "");
    }
    ExpectRight(Spell("day,clock,delay_ms\n", "14.03.2026,10:00:{0},40"), "--received=day+clock");
    ExpectRight(Spell("rx,delay_ms\n", "2026-03-14|10-00-{0}.500+0100,40"),
                "--dateFormat='%Y-%m-%d|%H-%M-%S.%f%z'");
    // Only the last row tells the order.
    EXPECT_EQ(Of("rx,delay_s\n3/12/2026 0:00:00,1\n3/13/2026 0:00:00,1\n")["length_s"], 86400);
    EXPECT_EQ(Of("rx,delay_s\n12/3/2026 0:00:00,1\n13/3/2026 0:00:00,1\n")["length_s"], 86400);
    EXPECT_EQ(Of("rx,delay_s\n3/14/2026 11:00:00 AM,1\n3/14/2026 1:00:00 PM,1\n")["length_s"],
              7200);
    ExpectFault("rx,delay_s\n13/3/2026 0:00:00,1\n3/14/2026 0:00:00,1\n", "line 3");
    ExpectFault("rx,delay_s\n31/2/2026 0:00:00,1\n", "give --dateFormat");
    ExpectFault("rx,delay_s\n14/3/2026 0:00:00,1\n",
                "does not fit --dateFormat",
                "--dateFormat=%Y");
}

TEST_F(LogTraps, TimesOfDayGetTheirDate)
{
    const std::string header = "src,date,time,delay_ms\n";
    const std::string days = header + "a,2026-03-14,09:00:00,100\na,2026-03-15,10:00:00,100\n";
    EXPECT_NEAR(Of(days)["mean_age_s"], 45000.1, 1e-6);
    // As a workbook gives them.
    EXPECT_EQ(Of(header +
                 "a,2026-03-14T00:00:00,60.0s,100\na,2026-03-15T00:00:00,90.0s,100\n")["length_s"],
              86430);
    const std::string night = header + "a,3/14/2026,11:59:58 PM,40\na,3/15/2026,12:00:00 AM,40\n";
    ExpectRight(night, "");
    ExpectRight(night, "--received=date+time");
    ExpectRight(Spell(header, "a,2026-03-14,10:00:{0},40"), "");
}

TEST_F(LogTraps, OneDateServesBothTimesAcrossMidnight)
{
    // The date may be that of either end.
    for (const std::string day : {"14", "15"})
    {
        const std::string log = "src,date,tx_time,rx_time\na,2026-03-14,23:59:57.98,23:59:58.02\n"
                                "a,2026-03-" +
                                day +
                                ",23:59:59.98,00:00:00.02\n"
                                "a,2026-03-15,00:00:01.98,00:00:02.02\n";
        const std::string flags = "--generated=date+tx_time --received=date+rx_time";
        ExpectRight(log, "");
        ExpectRight(log, flags);
    }
}

TEST_F(LogTraps, ADateFormatIgnoresNothingInSilence)
{
    const std::string zoned = Spell("rx,delay_ms\n", "Mar 29 01:40:{0} CET 2026,40");
    ExpectFault(zoned, "in place of %Z", "--dateFormat='%b %d %T %Z %Y'");
    ExpectRight(zoned, "--dateFormat='%b %d %T CET %Y'");
    ExpectRight("rx,delay_ms\nMar 29 01:59:58 +0100 2026,40\nMar 29 03:00:00 +0200 2026,40\n",
                "--dateFormat='%b %d %T %z %Y'");
    const std::string noon = "rx,delay_ms\n12:59:58 PM,40\n01:00:00 PM,40\n";
    ExpectFault(noon, "write the hour as %I", "--dateFormat='%H:%M:%S %p'");
    ExpectRight(noon, "--dateFormat='%I:%M:%S %p'");
    const std::string compact = Spell("rx,delay_ms\n", "202603141259{0},40");
    ExpectFault(compact, "give --dateFormat=%Y%m%d%H%M%S");
    ExpectFault(compact, "give --dateFormat=%Y%m%d%H%M%S", "--unit=s");
    ExpectRight(compact, "--dateFormat=%Y%m%d%H%M%S");
}

TEST_F(LogTraps, ASumHasTwoColumnsWhoseNamesMayBeUnits)
{
    const std::string log = Spell("sec,nsec,rx_sec,part\n", "{0},960000000,{0},1000");
    const std::string flags = "--source=none --generated=sec+nsec --received=rx_sec+";
    ExpectFault(log, "takes its unit from its name", flags + "part");
    ExpectFault(log, "a sum takes only two columns", flags + "part+more");
    ExpectRight(Spell("sec,nsec,rx_sec,ms\n", "{0},250000000,{0},290"), flags + "ms --unit=s");
}

TEST_F(LogTraps, AWarningNamesItsCauseOnce)
{
    const std::string away = "rx_s,delay_ms\n0,1\n1,1\n2,1\n1003,1\n1004,1\n1005,1\n";
    ExpectOneDoubt(away, "", "one silence of about 1001 s");
    EXPECT_THAT(Warnings(Of(away, "--delay=0")), HasSubstr("one silence of about 1001 s"));
    ExpectOneDoubt(Spell("rx_s,delay_ms\n", "60,1{0}"), "", "no newer than");
}

TEST_F(LogTraps, AReceptionIsJoinedToASendBeforeIt)
{
    const Json late =
        Of(Spell("time_s,dir,src,size\n", "{0},tx,a,80") + "11.5,rx,a,80\n13.5,rx,a,80\n",
           "--where=dir=rx --sentWhere=dir=tx --key=size");
    EXPECT_EQ(late["mean_delay_s"], 1.5);
    const std::string motes = Spell(
        "",
        "{0}000 ID:9 Send {1}\n{0}040 Recv 09 {1}\n{0}000 ID:10 Send {1}\n{0}040 Recv 0a {1}");
    const std::string sends =
        R"(--unit=ms --sentPattern='(?<generated>\d+) ID:(?<source>\d+) Send (?<key>\d+)' )";
    ExpectOneDoubt(motes,
                   sends + R"(--pattern='(?<received>\d+) Recv 0(?<source>\d) (?<key>\d+)')",
                   "'10' delivers nothing");
    ExpectRight(motes,
                sends + R"(--pattern='(?<received>\d+) Recv (?<source_hex>\w+) (?<key>\d+)')");
    const std::string columns = "time(s)\tcellId\trnti\tlcid\tpacketSize";
    Write("tx", Spell(columns + "\n", "{0}\t1\t1\t3\t{1}\n{0}.02\t1\t2\t3\t{1}"));
    const std::string lena =
        Spell(columns + "\tdelay(s)\n", "{0}.04\t1\t1\t3\t{1}\t0.04\n{0}.06\t1\t2\t3\t{1}\t0.04");
    ExpectRight(lena, "--sent=tx --key=packetSize");
    Write("NrDlRlcRxStats.txt", lena);
    EXPECT_THAT(Warnings(RunJson("analyze NrDlRlcRxStats.txt")), HasSubstr("PDCP"));
}

TEST_F(LogTraps, AWorkbooksFormatNeverChangesItsValues)
{
    Write("make.py", R"py(import openpyxl
book = openpyxl.Workbook()
for name, form, start, day in [("unit", '0.000 "s"', 0, 1), ("escaped", r"[Red]0.0\ \m\s", 0, 1), ("elapsed", "[h]:mm:ss.000", 0, 86400),
                               ("one", "hh:mm:ss.000", 3590, 86400), ("date", "h:mm", 45000 * 86400, 86400),
                               ("bare", "0.00 s", 0, 1), ("whole", "#,##0 ms", 0, 1), ("general", "General s", 0, 1),
                               ("seconds", "[s].00;@", 0, 86400), ("minutes", "hh:mm:00", 0, 86400)]:
    sheet = book.create_sheet(name)
    sheet.append(["gen_s", "rx_s"])
    for second in range(start, start + 30, 2):
        sheet.append([second / day, (second + 0.0404) / day])
        for cell in sheet[sheet.max_row]:
            cell.number_format = form
book.save("book.xlsx"))py");
    ExpectSuccess("/usr/bin/python3 make.py");
    for (const std::string sheet : {"unit",
                                    "escaped",
                                    "elapsed",
                                    "one",
                                    "date",
                                    "bare",
                                    "whole",
                                    "general",
                                    "seconds",
                                    "minutes"})
    {
        EXPECT_NEAR(RunJson("analyze book.xlsx --report=false --sheet=" + sheet)["mean_age_s"],
                    1.0404,
                    2e-6)
            << sheet;
    }
}

TEST_F(LogTraps, AnyCaptureGivesALowerBoundOrItsCause)
{
    Write("dump", Spell("", "10:00:{0}\n0 01 02 03 04"));
    for (const std::string layers : {"-u 1,2", "-T 1,2", "-i 50"})
    {
        ExpectSuccess("text2pcap -q -t %H:%M:%S " + layers + " dump plain.pcap");
        ExpectRefusal("analyze plain.pcap", "--delay=0 gives lower bounds");
        EXPECT_EQ(RunJson("analyze plain.pcap --delay=0 --report=false")["mean_age_s"], 1)
            << layers;
    }
    Write("dump",
          "0 88 03 0 0 1 1 1 1 1 1 2 2 2 2 2 2 3 3 3 3 3 3 0 0 4 4 4 4 4 4 0 1 0 9 0 0 0 0 aa aa 3 "
          "0 0 0 8 0 45\n");
    ExpectSuccess(
        R"(sed -i 's/ \(\w\)\b/ 0\1/g' dump && text2pcap -q -l 105 dump mesh.pcap && mergecap -w mixed.pcapng plain.pcap mesh.pcap)");
    ExpectRefusal("analyze mesh.pcap", "802.11s");
    ExpectRefusal("analyze mixed.pcapng", "mixes link types");
}

TEST_F(LogTraps, PairsMayPassTheLimitOfSources)
{
    ExpectSuccess(
        "awk 'BEGIN {print \"src,car,gen_s,rx_s\"; for (t = 0; t < 4; t += 2) for (i = 0; i < "
        "100100; ++i) print int(i / 400) \",\" i % 400 \",\" t \",\" t + 0.04}' >v2x");
    EXPECT_THAT(Run("analyze v2x --receiver=car --report=false").out,
                testing::AllOf(HasSubstr("100100 sources"), HasSubstr("1.04 s")));
}

TEST_F(LogTraps, AMistakenLetterInADateFormatIsRefused)
{
    const std::string log = Spell("rx,delay_ms\n", "2025-06-07 12:05:{0},40");
    for (const auto& [format, cause] : {std::pair("%F %I:%M:%S", "needs AM or PM"),
                                        {"%F %l:%M:%S", "needs AM or PM"},
                                        {"%Y-%M-%d %H:%m:%S", "minute (%M) before the hour"},
                                        {"%F %H:%S:%M", "second (%S) before the minute"},
                                        {"%Y-%m-%d %H:%m:%S", "month (%m) twice"},
                                        {"%Y-%M-%d %T", "minute (%M) twice"},
                                        {"%F %T.%s", "seconds since 1970"},
                                        {"%Y-%m %T", "hour (%H) without the day"},
                                        {"%G-%V-%u %T", "ISO weeks"}})
    {
        ExpectFault(log, cause, fmt::format("--dateFormat='{}'", format));
    }
}

TEST_F(LogTraps, ADayThatIsReadAsTheMonthOrYearShows)
{
    const std::string night = "rx,delay_ms\n05/06/25 23:59:59Z,40\n05/07/25 00:00:01Z,40\n";
    ExpectRight(night, "--dateFormat='%m/%d/%y %T'");
    ExpectOneDoubt(night, "--dateFormat='%d/%m/%y %T'", "but never the day");
    ExpectOneDoubt(night, "--dateFormat='%m/%y/%d %T'", "but never the day");
    ExpectFault("rx,delay_ms\n2025-06-12 23:59:59,40\n2025-06-13 00:00:01,40\n",
                "unlike the dates above it",
                "--dateFormat='%Y-%d-%m %T'");
}

TEST_F(LogTraps, DaysOfTheYearAndWeeksCount)
{
    ExpectRight("rx,delay_ms\n031:23:59:59Z,40\n032:00:00:01Z,40\n", "--dateFormat=%j:%T");
    ExpectRight("rx,delay_ms\n2025 031 23:59:59Z,40\n2025 032 00:00:01Z,40\n",
                "--dateFormat='%Y %j %T'");
    ExpectRight("rx,delay_ms\n2025 09 Sun 23:59:59,40\n2025 10 Mon 00:00:01,40\n",
                "--dateFormat='%Y %W %a %T'");
}

TEST_F(LogTraps, SecondsSince1970AreTheSameInEveryZone)
{
    // New York's clocks went back at 1762063200.
    for (const auto& [format, suffix] :
         {std::pair("%s", ""), {"%s", ".5"}, {"%s.%f", ".5"}, {"%s %z", " +0100"}})
    {
        Write("log", fmt::format("rx,delay_ms\n1762063199{0},40\n1762063201{0},40\n", suffix));
        const Json result =
            Json::parse(Shell(fmt::format("TZ=EST5EDT,M3.2.0,M11.1.0 \"$AOI\" analyze log --json "
                                          "--report=false --dateFormat='{}'",
                                          format))
                            .out);
        EXPECT_NEAR(result["mean_age_s"], 1.04, 1e-9) << format;
        EXPECT_EQ(result["start_s"], suffix[0] == '.' ? 1762063199.5 : 1762063199) << format;
        EXPECT_EQ(Warnings(result), "");
    }
}

TEST_F(LogTraps, ALateSampleIsNoSilence)
{
    std::string log = "gen_ms,rx_ms\n1000,9000\n";
    for (int made = 9000; made < 19'000; made += 10)
    {
        log += fmt::format("{},{}\n", made, made + 10);
    }
    const Json result = Of(log);
    EXPECT_NEAR(result["mean_age_s"], (8.005 + 999 * 0.015) / 1000, 1e-9);
    EXPECT_EQ(Warnings(result), "");
}

TEST_F(LogTraps, AClockOffsetCorrectsEveryWayOfGivingTheDelay)
{
    const std::string ahead = Spell("gen_s,rx_s\n", "{0},1{0}.04");
    ExpectRight(ahead, "--clockOffset=100");
    EXPECT_EQ(Of(ahead, "--clockOffset=+100s")["start_s"], 10.04);
    const std::string behind = Spell("gen_s,rx_s\n", "{0}.5,{0}.04");
    ExpectRight(behind, "--clockOffset=-500ms");
    ExpectFault(behind, "--clockOffset=-0.46s gives 1 s");
    ExpectRight(Spell("gen_s,delay_ms\n", "{0},-10"), "--clockOffset=-50ms");
    ExpectRight(Spell("rx_s,delay_ms\n", "{0},90"), "--clockOffset=50ms");
    // A key that repeats is matched on the corrected clock.
    Write("sent", Spell("seq,gen_s\n", "7,{0}"));
    ExpectRight(Spell("seq,rx_s\n", "7,1{0}.04"),
                "--sent=sent --source=none --clockOffset=100s",
                "same --key");
    ExpectFault(ahead, "--clockOffset has no use", "--delay=0 --clockOffset=1s");
    ExpectFault(ahead, "is not a duration", "--clockOffset=CET");
    ExpectFault("gen_s,rx_s\n4e9,4e9\n", "--clockOffset leads more than", "--clockOffset=-4e9");
}

TEST_F(LogTraps, AClockOffsetRelatesDatesWithAndWithoutAZone)
{
    const std::string log = Spell("gen,rx\n", "2025-06-07T09:00:{0}+01:00,2025-06-07 03:00:{0}.04");
    ExpectFault(log, "say with --clockOffset");
    ExpectRight(log, "--clockOffset=-5h");
    ExpectRight(log, "--timeZone=America/Chicago");
    ExpectFault(log + "2025-06-07T08:01Z,2025-06-07T03:01Z\n",
                "in one column",
                "--clockOffset=-5h");
}

TEST_F(LogTraps, OffsetClocksWrapAndPassMidnightAtDifferentTimes)
{
    const std::string wrapping = "gen_ms,rx_ms\n8000,5040\n0,7040\n2000,9040\n4000,1040\n";
    ExpectRight(wrapping, "--wrap=10000 --clockOffset=-3s");
    ExpectRight(wrapping, "--wrap=10000 --clockOffset=7s");
    const std::string flags = "--generated=date+tx --received=date+rx --clockOffset=";
    for (const std::string day : {"07", "08"})
    {
        ExpectRight("date,tx,rx\n2025-06-07,21:59:59,23:59:59.04\n2025-06-" + day +
                        ",22:00:01,00:00:01.04\n",
                    flags + "2h");
        ExpectRight("date,tx,rx\n2025-06-07,23:59:59,21:59:59.04\n2025-06-" + day +
                        ",00:00:01,22:00:01.04\n",
                    flags + "-2h");
    }
}

TEST_F(LogTraps, ZeroBytesFromACrashCostOnlyTheirLine)
{
    const std::string table = Spell("gen_s,rx_s\n", "{0},{0}.04");
    const std::string cut = table + "34,3";
    for (const size_t count : {1, 100, 200'000})
    {
        const std::string zeros(count, '\0');
        ExpectRight(table + zeros, "", "line 14: left out 1 line with zero bytes");
        ExpectRight(cut + zeros, "", "line 14: left out 1 line with zero bytes");
        ExpectRight(Spell("", R"({{"gen_s": {0}, "rx_s": {0}.04}})") + "{\"gen" + zeros,
                    "",
                    "zero bytes");
    }
    ExpectRight(cut + std::string(512, '\0') + "4,9\r\n34,34.04\r\n",
                "",
                "line 14: left out 1 line");
    ExpectFault(table + '\0' + "34,34.04\n", "line 14: there is a zero byte");
    ExpectFault(std::string(512, '\0'), "not a text file");
}

TEST_F(LogTraps, ATableMayLieAnywhereInItsSheet)
{
    const std::string rows = Spell("", "{0},{0}.04,,,");
    const std::string side = "34,34.04,,mean,5\n36,36.04,check,,\n,,,most,9\n";
    ExpectRight("gen_s,rx_s,,,\n" + rows + side, "");
    ExpectRight(",,,count,14\ngen_s,rx_s,,,\n" + rows + side, "");
    std::string top;
    for (int row = 0; row < 500; ++row)
    {
        top += ",,,,\n";
    }
    const std::string numbered = "--header=false --source=none --generated=1 --received=2 --unit=s";
    ExpectRight(top + "gen_s,rx_s,,,\n" + top + rows, "");
    ExpectRight(top + rows, numbered);
    ExpectRight(",8,,,\n" + rows, numbered, "left out 1 row");
    // A decimal comma shifts the cells of its row.
    ExpectFault("gen_s,rx_s,\n1,2,\n3,4,5,\n", "'5' lies beyond");
    ExpectFault("gen_s,rx_s,\n1,2\n3,4,5\n", "'5' lies beyond");
}

TEST_F(LogTraps, AFormulaWithoutAValueIsRefusedWhereItIsUsed)
{
    Write("make.py", R"py(import openpyxl
book = openpyxl.Workbook()
for row in [["source", "gen_s", "rx_s", "sum_s", "name"], ["a", 0, 1, 1, "a"], ["a", 2, 3, "=B3+1", "=A3"]]:
    book.active.append(row)
book.active["G3"] = "a note"
book.save("book.xlsx"))py");
    ExpectSuccess("/usr/bin/python3 make.py");
    EXPECT_EQ(RunJson("analyze book.xlsx --report=false")["mean_age_s"], 2);
    for (const std::string flag : {"--received=sum_s", "--source=name", "--where=name=a"})
    {
        ExpectRefusal("analyze book.xlsx " + flag, "): the formula has no stored value");
    }
}

TEST_F(LogTraps, OpenpyxlMayBeTheUsersOwnButNeverAStrayFile)
{
    Write("make.py", R"py(import openpyxl, os, site
book = openpyxl.Workbook()
for row in [["gen_s", "rx_s"], [0, 1], [2, 3]]:
    book.active.append(row)
book.save("book.xlsx")
os.makedirs(site.getusersitepackages())
open(site.getusersitepackages() + "/openpyxl.py", "w").write("print('\\fown\\ngen_s,rx_s\\n0,1\\n4,5'); raise SystemExit")
for name in ["csv", "openpyxl", "sitecustomize"]:
    open(name + ".py", "w").write("open('stray', 'w')"))py");
    const std::string asUser = "env -u PYTHONNOUSERSITE PYTHONUSERBASE=\"$PWD\"/own ";
    ExpectSuccess(asUser + "/usr/bin/python3 make.py");
    const std::string analyze = "\"$AOI\" analyze book.xlsx --report=false --json";
    EXPECT_EQ(Json::parse(Shell("PYTHONPATH=:. " + analyze).out)["mean_age_s"], 2);
    EXPECT_EQ(Json::parse(Shell(asUser + analyze).out)["mean_age_s"], 3);
    EXPECT_FALSE(Has("stray"));
}
} // namespace
} // namespace aoi_test
