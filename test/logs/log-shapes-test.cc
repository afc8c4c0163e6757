// SPDX-License-Identifier: GPL-2.0-only

#include "support/analyze-test.h"

#include <fmt/format.h>
#include <random>

namespace aoi_test
{
namespace
{
struct Event
{
    int source;
    int number;
    int64_t generated; ///< in milliseconds
    int64_t received;
};

using Spelling = std::function<std::string(const Event&)>;

std::string
TimeOfDay(int64_t ms)
{
    return fmt::format("{:02}:{:02}:{:02}.{:03}",
                       ms / 3'600'000 % 24,
                       ms / 60'000 % 60,
                       ms / 1000 % 60,
                       ms % 1000);
}

/// Writes one random history in many shapes, and holds each against ages counted a millisecond at a
/// time.
class LogShapes : public AnalyzeTest, public testing::WithParamInterface<unsigned>
{
  protected:
    LogShapes()
    {
        std::mt19937 random(GetParam());
        int64_t now = 86'390'000; // shortly before midnight
        for (int number = 0; number < 400; ++number)
        {
            now += 5 * (1 + random() % 20);
            const Event event{1 + number % 2,
                              number / 2,
                              now - 5 * static_cast<int64_t>(random() % 40),
                              now};
            m_sent.push_back(event);
            // Lost sends near either end would widen the interval in a join.
            if (number < 50 || number >= 350 || random() % 10 != 0)
            {
                m_received.push_back(event);
            }
        }
    }

    double CountMeanAge(int source) const
    {
        std::vector<Event> own;
        std::copy_if(m_received.begin(),
                     m_received.end(),
                     std::back_inserter(own),
                     [&](const Event& event) { return event.source == source; });
        double sum = 0;
        int64_t newest = 0;
        auto next = own.begin();
        for (int64_t now = own.front().received; now < own.back().received; ++now)
        {
            newest = next->received == now ? std::max(newest, (next++)->generated) : newest;
            sum += static_cast<double>(now - newest) + 0.5;
        }
        return sum / 1000 / static_cast<double>(own.back().received - own.front().received);
    }

    static std::string Spell(const std::vector<Event>& events, const Spelling& spell)
    {
        std::string text;
        for (const Event& event : events)
        {
            text += spell(event);
        }
        return text;
    }

    /// A line for each event, where {0} is the source, {1} the number, {2} and {3} the times, and
    /// {4} the delay.
    static std::string Spell(const std::vector<Event>& events, const std::string& format)
    {
        return Spell(events, [&](const Event& e) {
            return fmt::format(fmt::runtime(format),
                               e.source,
                               e.number,
                               e.generated,
                               e.received,
                               e.received - e.generated) +
                   "\n";
        });
    }

    Json ExpectAges(const std::string& log,
                    const std::string& flags = "",
                    const std::string& warning = "") const
    {
        SCOPED_TRACE(log.substr(0, 200) + flags);
        Json result = Of(log, flags);
        EXPECT_EQ(result["nodes"].size(), 2);
        EXPECT_NEAR(result["nodes"][0]["mean_age_s"], CountMeanAge(1), 1e-12);
        EXPECT_NEAR(result["nodes"][1]["mean_age_s"], CountMeanAge(2), 1e-12);
        EXPECT_EQ(result["warnings"].size(), warning.empty() ? 0 : 1) << Warnings(result);
        EXPECT_THAT(Warnings(result), HasSubstr(warning));
        return result;
    }

    std::vector<Event> m_sent;
    std::vector<Event> m_received;
};

INSTANTIATE_TEST_SUITE_P(Seeds, LogShapes, testing::Values(1, 2, 3));

TEST_P(LogShapes, Tables)
{
    for (const char* header : {"source_node,created_at,received_at",
                               "src_addr,pub_time,sub_time",
                               "deviceId,txTime,rxTime",
                               "tx_id,sender_time,receiver_time"})
    {
        ExpectAges(header + ("\n" + Spell(m_received, "{0},{2},{3}")), "--unit=ms");
    }
    const Json delays =
        ExpectAges("% time(ms)\tue\tsize\tdelay(us)\n" + Spell(m_received, "{3}\t{0}\t9\t{4}000\t"),
                   "--source=ue --received='time(ms)'");
    EXPECT_EQ(delays["columns"],
              Json({{"source", "ue"}, {"received", "time(ms)"}, {"delay", "delay(us)"}}));
    ExpectAges("node,sent,latency\n" + Spell(m_received, "{0},{2},{4}e3"), "--unit=ms,us");
    ExpectAges("a,b,gen_ms,rx_ms\n" + Spell(m_received, "x,{0},{2},{3}"), "--source=a,b");
    ExpectAges(Spell(m_received, "{3} {0} {2}"),
               "--header=false --source=2 --generated=3 --received=1 --unit=ms");
    ExpectAges("src,type,gen_ms,rx_ms\n" + Spell(m_received, "{0},data,{2},{3}\n{0},hello,{3},{3}"),
               "--where=type=data,src!=7");
    ExpectAges("src,gen_ms,rx_ms\n" + Spell(m_received, "{0},{2},{3}") + "1,NA,5\n",
               "",
               "left out 1 row without a generation time");
    const Json pairs = ExpectAges("sender,car,tx_ms,rx_ms\n" + Spell(m_received, "a,{0},{2},{3}"),
                                  "--receiver=car");
    EXPECT_EQ(pairs["nodes"][1]["name"], "a at 2");
    ExpectAges("Time\tNode\tAppId\tSeqNo\tType\tDelayS\tDelayUS\n" +
               Spell(m_received,
                     "{3}e-3\t{0}\t0\t{1}\tLastDelay\t{4}e-3\t{4}000\n{3}e-3\t{0}\t0\t{1}"
                     "\tFullDelay\t9\t9000000"));
    ExpectAges("time(s)\tcellId\trnti\tlcid\tpacketSize\tdelay(s)\n" +
               Spell(m_received, "{3}e-3\t{0}\t1\t4\t100\t{4}e-3"));
}

TEST_P(LogShapes, SlotsAndClocksThatWrap)
{
    const auto table = [&](int64_t unit, int64_t generatedWrap, int64_t receivedWrap) {
        return "src,gen,rx\n" + Spell(m_received, [=](const Event& e) {
                   return fmt::format("{},{},{}\n",
                                      e.source,
                                      e.generated / unit % generatedWrap,
                                      e.received / unit % receivedWrap);
               });
    };
    ExpectAges(table(5, INT64_MAX, INT64_MAX), "--unit=5ms");
    ExpectAges(table(5, 256, 256), "--unit=200Hz --wrap=256");
    ExpectAges(table(1, 4096, INT64_MAX), "--unit=ms --wrap=4096");
    ExpectAges(table(1, INT64_MAX, 4096), "--unit=ms --wrap=4096");
    ExpectFault(table(1, 4096, INT64_MAX), "--wrap=4096 gives", "--unit=ms");
    ExpectFault(table(1, 4096, 4096), "--wrap=4096 gives", "--unit=ms");
    ExpectFault(table(1, 4096, 4096), "both times go beyond it", "--unit=ms --wrap=1024");
    const std::string mgen = Spell(m_received, [](const Event& e) {
        return fmt::format("{} RECV proto>UDP flow>{} seq>{} src>10.0.0.1/5001 dst>10.0.0.2/5000 "
                           "sent>{} size>64\n",
                           TimeOfDay(e.received),
                           e.source,
                           e.number,
                           TimeOfDay(e.generated));
    });
    ExpectAges("23:00:00.0 START\n" + mgen, "--wrap=24h");
    ExpectAges(mgen);
}

TEST_P(LogShapes, Json)
{
    const std::string object =
        R"({{"ids": {{"device_id": "{0}"}}, "via": [{{"at": {2}}}, {{"at": NaN}}], "rx_ms": {3}}})";
    const std::string flags = "--generated=via.0.at --unit=ms";
    ExpectAges("{\"joined\": true}\n" + Spell(m_received, object),
               flags,
               "line 1: left out 1 row without a source");
    std::string array = "[" + Spell(m_received, object + ",");
    array.replace(array.size() - 2, 1, "]");
    ExpectAges(array, flags);
    ExpectAges("{\"run\": 7, \"log\": {\"packets\": " + array + "}}", flags);
    ExpectAges("{\"nodes\": [{\"x\": 1}], \"packets\": " + array + "}", flags);
    // One line, far above the limit of other lines.
    std::replace(array.begin(), array.end(), '\n', ' ');
    std::string padding;
    for (int i = 0; i < 400'000; ++i)
    {
        padding += "é€";
    }
    ExpectAges("{\"note\": \"" + padding + "\", \"packets\": " + array + "}",
               flags + " --rows=packets");
    ExpectFault(array.substr(0, 5000), "the JSON is broken", flags);
}

TEST_P(LogShapes, LinesOfText)
{
    ExpectAges(
        "Booting\n" + Spell(m_received, "[{3}] got #{1} from {0}, made at {2}\nidle"),
        R"(--unit=ms --pattern='\[(?<received>\d+)\].* from (?P<source>\d), made at (?<generated>\d+)')");
    ExpectAges(
        Spell(m_received,
              "+1s 2 UdpServer:HandleRead(): TraceDelay: RX 9 bytes from 10.0.0.{0} Sequence "
              "Number: {1} Uid: 7 TXtime: +{2}e+06ns RXtime: +8.64e+13ns Delay: +{4}e+06ns"));
    ExpectAges(
        "version 3\nvector 1 \"Net.a b\" endToEndDelay:vector ETV\nattr unit ms\nvector 2 Net.c "
        "endToEndDelay:vector ETV\nattr unit ms\nvector 3 Net.c queueLength:vector TV\n3 1 5\n" +
        Spell(m_received, "{0}\t7\t{3}e-3\t{4}"));
}

TEST_P(LogShapes, SendsAndReceptionsAreJoined)
{
    Write("sends", "time_sent\tsrc\tseqn\n" + Spell(m_sent, "{2}\t{0}\t{1}"));
    const std::string receptions = "time_recv,src,seqn\n" + Spell(m_received, "{3},{0},{1}");
    const Json result = ExpectAges(receptions + "5,1,999\n",
                                   "--sent=sends --key=seqn --unit=ms",
                                   "left out 1 reception without a send");
    EXPECT_EQ(result["lost"], m_sent.size() - m_received.size());
    EXPECT_EQ(result["unmatched"], 1);
    ExpectAges(
        Spell(m_sent, "{2} ID:{0} out {1}") + Spell(m_received, "{3} ID:9 in {0} {1}"),
        R"(--unit=ms --pattern='(?<received>\d+).* in (?<source>\d) (?<key>\d+)' --sentPattern='(?<generated>\d+) ID:(?<source>\d) out (?<key>\d+)')");
    ExpectAges("time_ms,event,node,uid\n" + Spell(m_sent, "{2},tx,{0},{0}-{1}") +
                   Spell(m_received, "{3},rx,9,{0}-{1}"),
               "--where=event=rx --sentWhere=event=tx --key=uid --source=none --sentSource=node");

    const auto withShortCounter = [](const Event& e, int64_t time) {
        return fmt::format("{},{},{}\n", time, e.source, e.number % 64);
    };
    Write("sends", "tx_ms,src,seq\n" + Spell(m_sent, [&](const Event& e) {
                       return withShortCounter(e, e.generated);
                   }));
    ExpectAges(
        "rx_ms,src,seq\n" +
            Spell(m_received, [&](const Event& e) { return withShortCounter(e, e.received); }),
        "--sent=sends",
        "the latest before the reception was taken");
    Write("sends", "tx_ms,src,seqn\n" + Spell(m_sent, "{2}0,{0},{1}"));
    ExpectFault(receptions, "arrive before they are made", "--sent=sends --unit=ms");
    Write("sends", "tx_ms,src,seqn\n" + Spell(m_sent, "{2},0{0},{1}"));
    ExpectFault(receptions,
                "no reception has the source and key of a send",
                "--sent=sends --unit=ms");
}

TEST_P(LogShapes, Workbooks)
{
    // Times of day and rounded formats, which the converter would cut to whole seconds.
    Write("rows", Spell(m_received, "{0} {2} {3}"));
    Write("make.py", R"py(import openpyxl
book = openpyxl.Workbook()
book.create_sheet("Run 2").append(["nothing"])
book.active.append(["source", "sent (s)", "received"])
for source, sent, received in (map(int, line.split()) for line in open("rows")):
    book.active.append([source, sent / 1000, received / 86400000])
    book.active.cell(book.active.max_row, 2).number_format = "0.0"
    book.active.cell(book.active.max_row, 3).number_format = "h:mm:ss"
book.save("book.xlsx"))py");
    ExpectSuccess("/usr/bin/python3 make.py");
    ExpectAges(Read("book.xlsx"), "");
    ExpectAges(Read("book.xlsx"), "--sheet=Sheet");
    ExpectFault(Read("book.xlsx"), "it has 'Sheet', 'Run 2'", "--sheet=Run");
}
} // namespace
} // namespace aoi_test
