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
    void ExpectTruth(const std::string& file, double rounding) const
    {
        SCOPED_TRACE(m_flags + ": " + file);
        const Json result = RunJson("analyze --report=false " + file);
        ASSERT_EQ(result["nodes"].size(), 2);
        EXPECT_EQ(result["skewed"], 0);
        for (size_t i = 0; i < 2; ++i)
        {
            EXPECT_EQ(result["nodes"][i]["name"], m_truth[i]["name"]);
            EXPECT_EQ(result["nodes"][i]["receptions"], m_truth[i]["receptions"]);
            EXPECT_NEAR(result["nodes"][i]["mean_age_s"], m_truth[i]["mean_age_s"], 2 * rounding);
        }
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
        ExpectTruth("server.pcap", 5.484e-3 / 2);
        ExpectTruth("all.tr", 5.484e-3 / 2);
    }
}

TEST_F(Ns3Traces, PacketsWithNoTimeAreFollowedInATraceAndRefusedInACapture)
{
    Make("--app=plain");
    ExpectTruth("all.tr", SIX_DIGITS);
    ExpectRefusal("analyze server.pcap", "none completes a sample with a time in it");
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
