// SPDX-License-Identifier: GPL-2.0-only

#include "support/analyze-test.h"

#include <boost/endian/conversion.hpp>
#include <fmt/format.h>

namespace aoi_test
{
namespace
{
/// Holds ns-3's own traces of a run against what the server's socket got in it.
class Ns3Traces : public AnalyzeTest
{
  protected:
    void Make(const std::string& flags, const std::string& environment = "")
    {
        m_flags = flags;
        ExpectSuccess(environment + " \"$BUILD\"/test/trace-maker " + flags);
        m_truth = RunJson("analyze truth.csv --report=false")["nodes"];
        ASSERT_EQ(m_truth.size(), 2);
        ASSERT_GT(m_truth[1]["receptions"], 50);
    }

    /// If each time moves by at most `rounding`, the mean delay moves by twice that, and the age
    /// little more.
    Json ExpectTruth(const std::string& file, double rounding) const
    {
        SCOPED_TRACE(m_flags + ": " + file);
        Json result = RunJson("analyze --report=false " + file);
        EXPECT_EQ(result["nodes"].size(), 2);
        EXPECT_EQ(result["skewed"], 0);
        for (size_t i = 0; i < 2; ++i)
        {
            EXPECT_EQ(result["nodes"][i]["name"], m_truth[i]["name"]);
            EXPECT_EQ(result["nodes"][i]["receptions"], m_truth[i]["receptions"]);
            EXPECT_NEAR(result["nodes"][i]["mean_age_s"], m_truth[i]["mean_age_s"], 2 * rounding);
        }
        return result;
    }

    /// The age is right, and nothing casts doubt on it.
    void ExpectPlainTruth(const std::string& file, double rounding) const
    {
        const Json result = ExpectTruth(file, rounding);
        EXPECT_EQ(Warnings(result), "") << m_flags << ": " << file;
        EXPECT_EQ(result["lower_bound"], false) << m_flags << ": " << file;
    }

    void ExpectPlainTruthEverywhere(const std::string& traceFlags = "") const
    {
        ExpectPlainTruth("server.pcap", MICROSECOND);
        ExpectPlainTruth("ip.pcap", MICROSECOND);
        ExpectPlainTruth("all.tr" + traceFlags, SIX_DIGITS);
        ExpectPlainTruth("ip.tr" + traceFlags, SIX_DIGITS);
    }

    std::string WarningsOf(const std::string& file) const
    {
        return Warnings(RunJson("analyze --report=false " + file));
    }

    /// Copy a capture of Ethernet, with another link type and header for each frame.
    void Rewrap(uint32_t linkType,
                const std::function<std::string(const std::string& frame)>& change) const
    {
        const std::string old = Read("server.pcap");
        const auto store = [](std::string& text, size_t offset, size_t value) {
            boost::endian::store_little_u32(reinterpret_cast<uint8_t*>(&text[offset]), value);
        };
        std::string made = old.substr(0, 24);
        store(made, 20, linkType);
        for (size_t at = 24, length = 0; at < old.size(); at += 16 + length)
        {
            length = boost::endian::load_little_u32(reinterpret_cast<const uint8_t*>(&old[at + 8]));
            const std::string frame = change(old.substr(at + 16, length));
            std::string record = old.substr(at, 16);
            store(record, 8, frame.size());
            store(record, 12, frame.size());
            made += record + frame;
        }
        Write("changed.pcap", made);
    }

    static constexpr double MICROSECOND = 1e-6;
    static constexpr double SIX_DIGITS = 5e-6; ///< below 10 s

    std::string m_flags;
    Json m_truth;
};

TEST_F(Ns3Traces, CapturesAndAsciiTracesGiveTheServersAges)
{
    for (const char* flags : {"--link=p2p --app=aoi",
                              "--link=p2p --app=aoi --bytes=4000 --periodUs=30000",
                              "--link=p2p --app=client",
                              "--link=p2p --app=onoff",
                              "--link=llc --app=client",
                              "--link=csma --app=aoi --ip=6 --bytes=3000 --periodUs=50000",
                              "--link=csma --app=onoff --ip=6 --bytes=2000 --periodUs=50000",
                              "--link=wifi --app=aoi",
                              "--link=wifi --app=client --ip=6"})
    {
        Make(flags);
        ExpectTruth("server.pcap", MICROSECOND);
        ExpectTruth("ip.pcap", MICROSECOND);
        ExpectTruth("all.tr", SIX_DIGITS);
        ExpectTruth("ip.tr", SIX_DIGITS);
    }
    for (const char* flags : {"--link=csma --ip=0", "--link=wifi --ip=0"})
    {
        Make(flags);
        ExpectTruth("server.pcap", MICROSECOND);
        ExpectTruth("all.tr", SIX_DIGITS);
    }
}

TEST_F(Ns3Traces, LrWpanSixLowpanAndTcp)
{
    for (const char* flags : {"--link=lr-wpan --ip=0 --bytes=20",
                              "--link=lr-wpan --ip=6 --app=client --bytes=20",
                              "--link=lr-wpan --ip=6 --bytes=300 --periodUs=100000",
                              "--link=lr-wpan --ip=6 --app=client --bytes=1400 --periodUs=400000",
                              "--app=tcp --bytes=2000",
                              "--app=tcp --bytes=30"})
    {
        Make(flags);
        ExpectTruth("server.pcap", MICROSECOND);
    }
    EXPECT_THAT(Warnings(RunJson("analyze all.tr --report=false")),
                HasSubstr("each TCP segment counts as a sample"));
}

TEST_F(Ns3Traces, AggregatesAreTakenApart)
{
    for (const char* link : {"wifi-n", "radiotap"})
    {
        // The radio's traces stamp all of an A-MPDU with its end, which is at most 5.484 ms later.
        Make(fmt::format("--link={} --app=client --periodUs=300", link));
        ExpectTruth("ip.pcap", MICROSECOND);
        for (const char* file : {"server.pcap", "all.tr"})
        {
            EXPECT_THAT(Warnings(ExpectTruth(file, 5.484e-3 / 2)), HasSubstr("A-MPDU"));
        }
    }
}

TEST_F(Ns3Traces, PacketsWithNoTimeAreFollowedInATraceAndRefusedInACapture)
{
    Make("--app=plain");
    ExpectTruth("all.tr", SIX_DIGITS);
    ExpectRefusal("analyze server.pcap", "none completes a sample with a time in it");
}

TEST_F(Ns3Traces, OverloadIsMeasuredOrMarkedAsALowerBound)
{
    const std::string overload = "--link=wifi --bytes=1000 --periodUs=1500 --periods=200";
    Make(overload + " --app=onoff");
    ExpectPlainTruthEverywhere();
    Make(overload + " --app=plain");
    ExpectPlainTruth("ip.tr", SIX_DIGITS);
    const Json bound = RunJson("analyze all.tr --report=false");
    EXPECT_LT(bound["nodes"][0]["mean_age_s"], m_truth[0]["mean_age_s"]);
    EXPECT_EQ(bound["lower_bound"], true);
    EXPECT_THAT(Warnings(bound), HasSubstr("misses its wait in the sender's queues"));
}

TEST_F(Ns3Traces, ANodesOwnBroadcastsAreNoReceptions)
{
    for (const char* link :
         {"csma", "wifi", "wifi --ip=6", "wifi-n", "radiotap", "bss", "lr-wpan --ip=6 --bytes=20"})
    {
        Make(fmt::format("--broadcast --app=client --link={}", link));
        ExpectPlainTruth("server.pcap", MICROSECOND);
        ExpectPlainTruth("ip.pcap", MICROSECOND);
        ExpectPlainTruth("ip.tr --where=receiver=2", SIX_DIGITS);
        if (std::string_view(link).substr(0, 2) != "lr")
        {
            ExpectPlainTruth("all.tr --where=receiver=2", SIX_DIGITS);
        }
    }
}

TEST_F(Ns3Traces, ACaptureOfNoKnownNodeIsDoubted)
{
    Make("--broadcast --app=client --link=wifi --bytes=1000 --periodUs=1000 --periods=200");
    EXPECT_THAT(WarningsOf("server.pcap"), HasSubstr("nothing shows which node"));
    Make("--broadcast --app=client --link=wifi");
    ExpectSuccess("tshark -r server.pcap -Y ip.src!=10.0.0.3 -F pcap -w silent.pcap && "
                  "mergecap -F pcap -w merged.pcap server.pcap sender.pcap");
    EXPECT_THAT(Warnings(ExpectTruth("silent.pcap", MICROSECOND)),
                HasSubstr("nothing shows which node"));
    EXPECT_THAT(WarningsOf("merged.pcap"), HasSubstr("several nodes were merged"));
}

TEST_F(Ns3Traces, ASendersCaptureIsRefused)
{
    // On the slow wires, every sample waits in the sender's queue.
    for (const char* link : {"p2p",
                             "csma --app=client --rate=60kbps",
                             "csma --app=client --rate=60kbps --ip=6",
                             "llc --app=client --rate=60kbps",
                             "csma",
                             "wifi",
                             "radiotap",
                             "wifi --ip=0",
                             "lr-wpan --ip=6 --bytes=300 --periodUs=100000"})
    {
        Make(fmt::format("--link={}", link));
        ExpectRefusal("analyze sender.pcap", "only sends, forwards or overhears");
    }
    EXPECT_THAT(WarningsOf("sender-ip.pcap"), HasSubstr("as in a sender's capture"));
}

TEST_F(Ns3Traces, AdHocRoutesEndAtTheDestinationAndNotAtRelays)
{
    for (const char* flags :
         {"--link=aodv", "--link=olsr --app=client", "--link=dsr", "--link=dsr --app=client"})
    {
        Make(flags);
        ExpectPlainTruthEverywhere();
        ExpectRefusal("analyze sender.pcap", "only sends, forwards or overhears");
        ExpectRefusal("analyze sender-ip.pcap", "only sends, forwards or overhears");
    }
    Make("--link=aodv --app=plain");
    ExpectPlainTruth("ip.tr", SIX_DIGITS);
    Make("--link=dsr --app=plain");
    ExpectRefusal("analyze ip.tr", "DSR gives a datagram a new IP header");
}

TEST_F(Ns3Traces, AStationOverhearsWhatGoesToItsAccessPoint)
{
    Make("--link=bss --app=client");
    ExpectPlainTruthEverywhere();
    Make("--link=bss-n --app=client");
    ExpectTruth("server.pcap", MICROSECOND);
    // Older releases of ns-3 print these frames without addresses.
    if (WarningsOf("all.tr").find("printed without addresses") == std::string::npos)
    {
        ExpectTruth("all.tr", SIX_DIGITS);
    }
}

TEST_F(Ns3Traces, TheEndOfATunnelIsNoDestination)
{
    // The tunnel cuts the larger samples' fragments again.
    for (const char* flags :
         {"--link=lte", "--link=lte --app=client --bytes=3000 --periodUs=40000"})
    {
        Make(flags);
        ExpectPlainTruthEverywhere();
        ExpectRefusal("analyze sender.pcap", "in a tunnel");
    }
    Make("--link=lte --app=plain");
    ExpectPlainTruth("ip.tr", SIX_DIGITS);
    EXPECT_EQ(RunJson("analyze all.tr --report=false")["lower_bound"], true);
    Make("--link=lte-down --app=client");
    ExpectPlainTruth("ip.pcap", MICROSECOND);
    ExpectPlainTruth("ip.tr", SIX_DIGITS);
    ExpectRefusal("analyze server.pcap", "in a tunnel");
    ExpectRefusal("analyze all.tr", "follows into a tunnel but not to their destination");
}

TEST_F(Ns3Traces, AnyTunnelIsKnownByThePacketInIt)
{
    Make("--link=csma --app=client");
    using namespace std::string_literals;
    // IP in IP, and GRE.
    for (const auto& tunnel : {std::pair('\x04', ""s), {'\x2F', "\0\0\x08\0"s}})
    {
        Rewrap(1, [&tunnel](const std::string& frame) {
            if (frame.substr(12, 2) != "\x08\0"s)
            {
                return frame;
            }
            std::string outer = frame.substr(0, 34);
            outer[17] = static_cast<char>(outer[17] + 20 + tunnel.second.size());
            outer[23] = tunnel.first;
            return outer + tunnel.second + frame.substr(14);
        });
        ExpectRefusal("analyze changed.pcap", "in a tunnel");
    }
}

TEST_F(Ns3Traces, SixLowpanIsReadAtIpAndDoubtedInTheRadiosTrace)
{
    Make("--link=lr-wpan --ip=6 --bytes=300 --periodUs=100000");
    ExpectPlainTruth("ip.pcap", MICROSECOND);
    ExpectPlainTruth("ip.tr", SIX_DIGITS);
    EXPECT_THAT(WarningsOf("all.tr"), HasSubstr("6LoWPAN's headers are not read"));
}

TEST_F(Ns3Traces, AnEchoIsNoReception)
{
    // Two samples made at 1 s and 2 s. Each is sent back as it comes, a quarter of a second later.
    std::string dump;
    for (const auto& [time, header] :
         {std::pair("1.25", "00 00 00 00 00 3b 9a ca 00"), {"2.25", "01 00 00 00 00 77 35 94 00"}})
    {
        for (const char* way :
             {"0a 00 00 01 0a 00 00 02 c0 01 00 07", "0a 00 00 02 0a 00 00 01 00 07 c0 01"})
        {
            dump += fmt::format(
                "{}\n0 45 00 00 28 00 00 00 00 40 11 00 00 {} 00 14 00 00 00 00 00 {}\n",
                time,
                way,
                header);
        }
    }
    Write("dump", dump);
    ExpectSuccess("TZ=UTC text2pcap -q -t %s.%f -l 101 dump echo.pcap");
    const Json result = RunJson("analyze echo.pcap --report=false");
    ASSERT_EQ(result["nodes"].size(), 1);
    EXPECT_EQ(result["nodes"][0]["name"], "10.0.0.1");
    EXPECT_EQ(result["mean_age_s"], 0.75);
}

TEST_F(Ns3Traces, VlanAndLinuxCookedHeaders)
{
    Make("--link=csma --app=client");
    using namespace std::string_literals;
    const std::map<uint32_t, std::function<std::string(const std::string&)>> changes{
        {1,
         [](const std::string& frame) {
             return frame.substr(0, 12) + "\x88\xA8\0\x01\x81\0\0\x07"s + frame.substr(12);
         }},
        {113,
         [](const std::string& frame) {
             return "\0\0\0\x01\0\x06"s + frame.substr(6, 8) + frame.substr(12);
         }},
        {276, [](const std::string& frame) {
             return frame.substr(12, 2) + "\0\0\0\0\0\x01\0\x01\0\x06"s + frame.substr(6, 8) +
                    frame.substr(14);
         }}};
    for (const auto& [linkType, change] : changes)
    {
        Rewrap(linkType, change);
        ExpectTruth("changed.pcap", MICROSECOND);
        // Wireshark vouches for the headers, and writes them as pcapng.
        ExpectSuccess("tshark -r changed.pcap -Y udp.dstport==9 -w changed.pcapng");
        ExpectTruth("changed.pcapng", MICROSECOND);
    }
    Rewrap(187, [](const std::string& frame) { return frame; });
    ExpectRefusal("analyze changed.pcap", "the link type is 187 (Bluetooth");
}

TEST_F(Ns3Traces, RoundingToMicrosecondsIsNoSkew)
{
    ExpectSuccess(
        "\"$AOI\" --mac=tdma --nodes=2 --frames=1 --slot=300ns --trace=pcap --report=false");
    Write("server.pcap", Read("results/deliveries.pcap"));
    ExpectSuccess("tshark -r server.pcap -F pcap -w coarse.pcap");
    const Json result = RunJson("analyze coarse.pcap --report=false");
    EXPECT_EQ(result["skewed"], 0);
    EXPECT_EQ(result["receptions"], 1000);
}
} // namespace
} // namespace aoi_test
