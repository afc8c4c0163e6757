// SPDX-License-Identifier: GPL-2.0-only

// Logs with two readings, and logs with lost sends.

#include "readers/routing.h"
#include "support/analyze-test.h"

#include "ns3/aoi-record.h"

#include <fmt/format.h>
#include <random>
#include <regex>

namespace aoi_test
{
namespace
{

/// Unless a test says otherwise, a log has a sample every 2 s with a delay of 40 ms: an age of 1.04
/// s.
class LogReadings : public AnalyzeTest
{
  protected:
    /// In the row's format, {0} is the sample's second, and {1} its number.
    static std::string Spell(const std::string& header, const std::string& row, int rows = 12)
    {
        std::string log = header;
        for (int number = 0; number < rows; ++number)
        {
            log += fmt::format(fmt::runtime(row), 10 + 2 * number, number) + '\n';
        }
        return log;
    }

    /// The log is refused. Each reading that the message offers must give the age that it states,
    /// and one must give the right one.
    void ExpectChoice(const std::string& log,
                      const std::string& flags,
                      const std::string& cause,
                      double right = 1.04) const
    {
        SCOPED_TRACE(log.substr(0, 100) + flags);
        Write("log", log);
        const Outcome refusal = Run("analyze log --report=false " + flags);
        EXPECT_EQ(refusal.status, 2);
        EXPECT_THAT(refusal.err, HasSubstr(cause));
        const std::regex choice(R"([:;] (--\w+=[^;]*?) gives (\S+) s)");
        bool hasRight = false;
        for (auto each = std::sregex_iterator(refusal.err.begin(), refusal.err.end(), choice);
             each != std::sregex_iterator();
             ++each)
        {
            // An advised flag takes the place of the user's.
            std::string kept;
            for (const std::string& flag : aoi::Split(flags, ' '))
            {
                kept += each->str(1).find(flag.substr(0, flag.find('='))) == std::string::npos
                            ? flag + " "
                            : "";
            }
            const double age = Of(log, kept + each->str(1))["mean_age_s"];
            EXPECT_NEAR(age, std::stod(each->str(2)), 1e-5 * age) << each->str(1);
            hasRight = hasRight || std::abs(age - right) < 1e-9;
        }
        EXPECT_TRUE(hasRight) << refusal.err;
    }
};

TEST_F(LogReadings, APlainReadingIsTakenWithNoFlagAndNoWarning)
{
    const std::string numbered = Spell("seq,gen_s,rx_s\n", "{1},{0},{0}.04");
    const std::string night = "src,sent,received\na,23:59:57,23:59:57.04\na,23:59:59,23:59:59."
                              "04\na,00:00:01,00:00:01.04\na,00:00:03,00:00:03.04\n";
    for (const std::string& log :
         {numbered + "Total,252,252.48\n",
          numbered + "Guztira,252,252.48\n",
          numbered + ",252,252.48\n",
          numbered + "Sum:,252,252.48\nMean,21,21.04\n",
          Spell("src,gen_s,rx_s\n", "Max,{0},{0}.04"),
          night,
          Spell("gen_sec,gen_nsec,rx_sec,rx_nsec\n", "{0},500000000,{0},540000000"),
          Spell("src,event,gen_s,time_s\n", "a,tx,{0},{0}\na,rx,{0},{0}.04"),
          Spell("Send Time,Latency (ms),Bytes,RSSI\n", "2026-03-04T10:00:{0}Z,40,6{1},-7{1}"),
          Spell("seq,sent_s,MeasuredDelay_s,QueueDelay_s\n", "{1},{0},0.04,0.01"),
          Spell("rx,delay_ms\n", "03/04/2026 10:00:{0},40"),
          std::string("rx,delay_ms\n04.03.2026 23:59:59,40\n05.03.2026 00:00:01,40\n"),
          std::string("sent,delay_ms\n46085.5,40\n46085.5000231481,40\n46085.5000462963,40\n"),
          Spell("time_s,delay_ms\n", "{0},40"),
          Spell("src,gen_s,rx_s\n", "hall 1,{0},{0}.04\n# a,1,2") +
              "hall1,34,34.04\nhall\u00A01,36,36.04\n",
          std::string(R"({"src": "K\u00f6ln", "gen_s": 0, "rx_s": 0.04})"
                      "\n"
                      R"({"src": "Ko\u0308ln", "gen_s": 2, "rx_s": 2.04})")})
    {
        const Json result = Of(log);
        EXPECT_NEAR(result["mean_age_s"], 1.04, 1e-9) << log;
        EXPECT_EQ(result["sources"], 1) << log;
        EXPECT_EQ(Warnings(result), "") << log;
    }
    EXPECT_THAT(Of(night)["notes"].dump(), HasSubstr("so it is read with --wrap=24h"));
    EXPECT_NEAR(Of("rx,delay_ms\nFeb 28 23:59:59,40\nFeb 29 00:00:01,40\n",
                   "--dateFormat='%b %d %T'")["mean_age_s"],
                1.04,
                1e-9);
}

TEST_F(LogReadings, EachFlagThatARefusalAdvisesGivesItsAge)
{
    const std::string header = "src,gen_s,rx_s\n";
    const std::string plain = Spell(header, "a,{0},{0}.04");
    ExpectChoice(Spell("src,gen_s,rx_s\n", "#2,{0},{0}.04") + "b,0,0.04\nb,2,2.04\nb,6,6.04\n",
                 "",
                 "rows or comments",
                 (1.04 + 0.04 + 5.0 / 3) / 2);
    ExpectChoice(Spell(header, "a,{0},{0}.04\nA,1{0},1{0}.04", 45) +
                     "a,100,100.04\nA,102,102.04\na,104,104.04\nA,106,106.04\na,108,108.04\n",
                 "",
                 "letter case");
    ExpectChoice("src,event,gen_s,rx_s\na,ok,0,0.04\na,OK,2,2.04\na,ok,4,4.04\n",
                 "--where=event=ok",
                 "letter case");
    ExpectChoice(Spell("src,dst,gen_s,rx_s\n", "a,x,{0},{0}.04\na,y,{0}.5,{0}.54"),
                 "",
                 "several values");
    ExpectChoice(Spell("src,type,gen_s,rx_s\n", "a,data,{0},{0}.04\na,hello,{0}.5,{0}.54"),
                 "",
                 "several values");
    ExpectChoice(Spell("src,way,gen_s,rx_s\n", "a,out,{0}.5,{0}.54\na,in,{0},{0}.04"),
                 "",
                 "both 'out' and 'in'");
    ExpectChoice(Spell("pump,gen_s,rx_s\n", "p,{0},{0}.04\nq,{0}.5,{0}.54"),
                 "",
                 "could tell sources apart");
    ExpectChoice(Spell("node,src_addr,gen_s,rx_s\n", "0,p,{0},{0}.04\n0,q,{0}.5,{0}.54"),
                 "",
                 "could be the source");
    ExpectChoice(Spell("name,gen_s,rx_s\n", "p{1},{0},{0}.04"), "", "only one sample");
    ExpectChoice("time_s,delay_s\n0,0.1\n1,0.9\n2,0.9\n", "", "sending or of reception", 1);
    ExpectChoice(Spell("timestamp,latency\n", "17000000{0},40"), "--unit=s", "borrow their unit");
    ExpectChoice(Spell("timestamp,latency\n", "17000000{0},40"), "--unit=ms", "s since 1970");
    ExpectChoice(Spell("rx_s,d_s\n", "{0},0.04"), "--generated=d_s", "as if they were delays");
    ExpectChoice("gen_ms,rx_ms\n61000,61040\n63000,63040\n65000,65040\n1464,1504\n3464,3504\n",
                 "",
                 "jumps back");
    ExpectChoice(plain + "c,1,900001\nc,2,900002\nc,3,900003\n",
                 "--where=src!=a",
                 "not to be on one clock",
                 900000.5);
    ExpectChoice(Spell("src,rx_s,delay_ms\n", "a,{0},40\nodd,{0},4294967291"),
                 "",
                 "not to be on one clock");
    ExpectChoice(plain + "a,21.5,21\n", "", "arrive before they are made");
    ExpectChoice(plain + "c,-900000,12\nc,-899998,14\ne,-900000,12\ne,-899998,14\n",
                 "",
                 "not to be on one clock");
    ExpectChoice(Spell("sent,received\n", "2026-01-05 10:00:{0},2026-01-05 15:30:{0}.04"),
                 "",
                 "not to be on one clock");
    ExpectChoice(Spell("sent,received\n", "10:00:{0},09:00:{0}.04"), "", "two time zones");
    ExpectChoice(
        "sent,received\n59:56.0,59:56.04\n59:58.0,59:58.04\n00:00.0,00:00.04\n00:02.0,00:02.04\n",
        "",
        "jumps back");
    ExpectChoice("rx,delay_ms\n03/04/2026 23:59:59,40\n03/05/2026 00:00:01,40\n",
                 "",
                 "the day or the month");
    ExpectChoice("rx,delay_ms\n2026-03-29 01:59:59,40\n2026-03-29 03:00:01,40\n",
                 "",
                 "summer time");
    ExpectChoice(
        "rx,delay_ms\n2026-11-01 01:59:57,40\n2026-11-01 01:59:59,40\n2026-11-01 01:00:01,40\n",
        "",
        "summer time");
    ExpectChoice(
        R"({"a": [{"gen_s": 0, "rx_s": 0.04}, {"gen_s": 1, "rx_s": 1.04}], "b": [{"gen_s": 7, "rx_s": 7.04}, {"gen_s": 10, "rx_s": 10.04}]})",
        "--source=none",
        "under 'a' and under 'b'",
        0.54);
}

TEST_F(LogReadings, DatesThatNoSummerTimeCanExplainNeedNoZone)
{
    std::string log = "rx,delay_s\n";
    for (const char* day : {"2026-03-29", "2026-10-25"})
    {
        for (int minute = 0; minute < 300; minute += 10)
        {
            log += fmt::format("{} {:02}:{:02}:00,1\n", day, minute / 60, minute % 60);
        }
        EXPECT_EQ(Of(std::exchange(log, "rx,delay_s\n"))["mean_age_s"], 301) << day;
    }
    ExpectFault("rx,delay_s\n2026-03-29 02:30:00,1\n", "skipped", "--timeZone=Europe/Berlin");
    ExpectFault("rx,delay_s\n2026-03-29 02:30:00,1\n",
                "'Europe/Atlantis' is not known",
                "--timeZone=Europe/Atlantis");
}

TEST_F(LogReadings, OfAWorkbookTheSheetsThatHoldLogsCount)
{
    Write("make.py", R"py(import openpyxl
book = openpyxl.Workbook()
book.active.append(["Exported on 2021-11-28"])
for name, period in [("east", 1), ("west", 3)]:
    sheet = book.create_sheet(name)
    for row in [["src", "gen_s", "rx_s"], [name, 0, 0.04], [name, period, period + 0.04]]:
        sheet.append(row)
    book.save(name + ".xlsx"))py");
    ExpectSuccess("/usr/bin/python3 make.py");
    EXPECT_NEAR(Of(Read("east.xlsx"))["mean_age_s"], 0.54, 1e-9);
    ExpectChoice(Read("west.xlsx"), "", "could each hold a log");
}

/// In seconds, summed a millisecond at a time. `arrivals` says when each instant's sample was made.
double
SumMeanAge(const std::map<int64_t, int64_t>& arrivals, int64_t start, int64_t end)
{
    double area = 0;
    for (int64_t now = start, newest = 0; now < end; ++now)
    {
        newest = std::max(newest, arrivals.count(now) != 0 ? arrivals.at(now) : 0);
        area += static_cast<double>(now - newest) + 0.5;
    }
    return area / static_cast<double>(end - start) / 1e3;
}

/// One random log of three sources with lost sends, in three forms.
struct LossyLog
{
    explicit LossyLog(std::mt19937& random)
    {
        for (int source = 0; source < 3; ++source)
        {
            const uint32_t from = source == 0 ? 0 : random() % 40;
            const uint32_t to = source == 0 ? 30 : random() % 40;
            std::map<int64_t, int64_t> arrivals;
            int64_t start = INT64_MAX;
            int64_t end = 0;
            for (uint32_t number = 0; number < 30; ++number)
            {
                const int64_t made = 100 * number + random() % 20;
                const bool arrives = number >= from && number < to && random() % 4 != 0;
                const int64_t time = made + (arrives ? 1 + random() % 50 : 0);
                const std::string received = arrives ? std::to_string(time) : "";
                table += fmt::format("{},{},{}\n", source, made, received);
                broadcasts +=
                    fmt::format("{},{},{},{}\n", source, arrives ? "x" : "", made, received);
                sends += fmt::format("{},{},{}\n", source, number, made);
                receptions += arrives ? fmt::format("{},{},{}\n", source, number, time) : "";
                arrivals[time] =
                    arrives || number == 0 ? made : 0; // the age starts with the first send
                start = std::min(start, time);
                end = std::max(end, time);
            }
            expected.push_back({static_cast<double>(start) / 1e3,
                                static_cast<double>(end) / 1e3,
                                SumMeanAge(arrivals, start, end)});
        }
    }

    std::string table = "src,gen_ms,rx_ms\n";
    std::string sends = "src,seq,gen_ms\n";
    std::string receptions = "src,seq,rx_ms\n";
    std::string broadcasts = "src,receiver,gen_ms,rx_ms\n";
    std::vector<std::array<double, 3>> expected; // each source's start, end and mean age
};

TEST_F(LogReadings, LostSendsWidenASourcesIntervalInEveryForm)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 12; ++trial)
    {
        const auto [table, sends, receptions, broadcasts, expected] = LossyLog(random);
        Write("sends", sends);
        for (const Json& result :
             {Of(table), Of(receptions, "--sent=sends"), Of(broadcasts, "--receiver=receiver")})
        {
            ASSERT_EQ(result["nodes"].size(), 3);
            for (const Json& node : result["nodes"])
            {
                const auto [start, end, age] = expected[std::stoi(node["name"].get<std::string>())];
                EXPECT_NEAR(node["start_s"], start, 1e-12);
                EXPECT_NEAR(node["end_s"], end, 1e-12);
                EXPECT_NEAR(node["mean_age_s"], age, 1e-12) << trial << node;
                EXPECT_TRUE(node["receptions"] != 0 ||
                            (node["age_censored"] == true && result["lower_bound"] == true));
            }
        }
    }
}

TEST_F(LogReadings, AnOffsetThatAllSourcesShareIsRefusedToo)
{
    const std::string header = "src,gen_s,rx_s\n";
    const std::string uptimes = "a,{0},17000000{0}.04\nb,{0},17000000{0}.04";
    const std::string dates = "a,17000000{0},17000000{0}.04\nb,17000000{0},17000000{0}.04";
    for (const std::string& log :
         {Spell(header, uptimes), Spell(header + "a,0,1700000008\nb,0,1700000008\n", dates)})
    {
        Write("log", log);
        ExpectRefusal("analyze log", "not to be on one clock");
    }
    // A simulation's clock has no zone.
    EXPECT_NEAR(Of(Spell("gen_s,delay_s\n", "{0},3600", 1000))["mean_age_s"], 3601, 1e-6);
}

TEST_F(LogReadings, ABoundIsMarkedInEveryOutput)
{
    Write("log", Spell("src,gen_s,rx_s\n", "a,{0},{0}.04\nb,{0},"));
    const std::string out = Run("analyze log").out;
    EXPECT_THAT(out, testing::AllOf(HasSubstr("at least 6.02 s"), HasSubstr(">= 11")));
    EXPECT_THAT(Read("results/report.html"),
                testing::AllOf(HasSubstr("at least 6.02 s"), HasSubstr("&gt;= 11")));
    const std::vector<Row> rows = ReadCsv("results/nodes.csv");
    EXPECT_EQ(rows.at(0).at("age_censored") + rows.at(1).at("age_censored"), "falsetrue");

    Write("log", "src,gen_s,rx_s\nb,0,0.5\nb,1,1.5\nb,2,\nb,30,\n");
    ExpectSuccess("$AOI analyze log");
    EXPECT_THAT(Read("results/sawtooth.gp"), HasSubstr("\n29.5 29 "));
}

TEST_F(LogReadings, TwoCapturesAreJoinedWithNoKey)
{
    // The sender's also has the replies, and packets for a third party.
    const auto capture = [&](const std::string& name,
                             const std::string& addresses,
                             const std::string& fraction,
                             int rows) {
        Write("dump", Spell("", "10:00:{0}." + fraction + "\n0 00 00 00 {1:02x}", rows));
        ExpectSuccess(fmt::format("text2pcap -q -F pcap -t %H:%M:%S.%f -u 7,7 -4 {} dump {}",
                                  addresses,
                                  name));
    };
    capture("sent", "10.0.0.1,10.0.0.2", "00", 12);
    capture("got", "10.0.0.1,10.0.0.2", "04", 12);
    capture("replied", "10.0.0.2,10.0.0.1", "50", 12);
    capture("heard", "10.0.0.2,10.0.0.1", "70", 12);
    capture("other", "10.0.0.1,10.0.0.3", "20", 20);
    ExpectSuccess("mergecap -F pcap -w sender.pcap sent heard other && mergecap -F pcap -w "
                  "receiver.pcap got replied");
    const Json result = RunJson("analyze receiver.pcap --sent=sender.pcap --report=false");
    EXPECT_NEAR(result["mean_age_s"], 1.04, 1e-9);
    EXPECT_EQ(result["sources"], 1);
    EXPECT_NEAR(RunJson("analyze sender.pcap --sent=receiver.pcap --report=false")["mean_age_s"],
                1.2,
                1e-9);
}

TEST_F(LogReadings, ARadiotapFrameWithoutASignalMayHaveBeenHeard)
{
    std::string dump;
    for (int number = 0; number < 12; ++number)
    {
        // Radiotap, 802.11, LLC, and one of our samples.
        const int64_t made = (10 + 2 * number) * 1'000'000'000LL;
        const std::string bytes =
            fmt::format("{}08000000020000000009020000000001020000000009"
                        "0000aaaa0300000088b5416f493100000001{:016x}",
                        number % 3 == 0 ? "0000090020000000c0" : "0000080000000000",
                        made);
        dump += fmt::format("{}.04\n0 {}\n",
                            10 + 2 * number,
                            std::regex_replace(bytes, std::regex(".."), "$& "));
    }
    Write("dump", dump);
    ExpectSuccess("TZ=UTC text2pcap -q -t %s.%f -l 127 dump radio.pcap");
    const Json result = RunJson("analyze radio.pcap --report=false");
    EXPECT_EQ(result["receptions"], 12);
    EXPECT_NEAR(result["mean_age_s"], 1.04, 1e-9);
}

TEST_F(LogReadings, AnAddressThatEndsIn255MayBeAHosts)
{
    for (const auto& [address, sender, isGroup] : {std::tuple("10.3.0.255", "10.1.0.1", false),
                                                   {"10.3.0.255", "10.3.0.1", true},
                                                   {"10.3.3.255", "10.3.1.7", true},
                                                   {"10.3.2.255", "10.3.1.7", false},
                                                   {"10.255.255.255", "10.3.1.7", true},
                                                   {"255.255.255.255", "10.3.1.7", true},
                                                   {"225.1.2.3", "10.3.1.7", true},
                                                   {"10.3.0.25", "10.3.0.1", false}})
    {
        EXPECT_EQ(aoi::IsGroup(address, sender), isGroup) << address << " from " << sender;
    }
}

TEST_F(LogReadings, JsonLinesGiveTheSameWhateverTheirShapes)
{
    std::mt19937 random(1);
    std::string table = "src,gen_s,rx_s\n";
    std::string lines;
    for (int second = 0; second < 400; ++second)
    {
        const bool arrives = random() % 5 != 0;
        const std::string source = std::array{"a", "b, \"c\"", "-1"}[random() % 3];
        table += fmt::format("{},{},{}\n",
                             ns3::AoiCsvText(source),
                             second,
                             arrives ? fmt::format("{}.25", second) : "");
        const std::string received =
            arrives ? fmt::format("{}25e-2", second == 0 ? "" : std::to_string(second))
                    : std::array{"null", "NaN"}[random() % 2];
        const std::string extra = std::array{"",
                                             R"(, "x": [1, -2e-3, {"y": "]"},])",
                                             R"(, "x": -Infinity)",
                                             R"(, "x": {}, "z": true)",
                                             ",\n"}[random() % 5];
        lines += fmt::format(fmt::runtime(random() % 2 == 0
                                              ? R"({{"src": {0}, "gen_s": {1}, "rx_s": {2}{3}}}{4})"
                                              : R"({{"rx_s":{2},"gen_s":{1},"src":{0}{3}}}{4})"),
                             Json(source).dump(),
                             second,
                             received,
                             extra,
                             std::array{"\n", "\n", ",\n", " "}[random() % 4]);
    }
    EXPECT_EQ(Of(lines)["nodes"], Of(table)["nodes"]);
}

} // namespace
} // namespace aoi_test
