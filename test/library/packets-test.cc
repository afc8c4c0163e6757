// SPDX-License-Identifier: GPL-2.0-only

// Ordinary packets, and the applications that work through sockets.

#include "support/program.h"
#include "support/simulation-test.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/neighbor-cache-helper.h"

namespace aoi_test
{
namespace
{
using testing::ElementsAre;

class Packets : public SimulationTest
{
  protected:
    /// Nodes that send only what they are given, and a sink after them.
    void Build(uint32_t count, double p)
    {
        m_nodes.Create(count);
        m_helper.SetPolicy("ns3::AoiAlohaPolicy", "P", DoubleValue(p));
        m_helper.SetDeviceAttribute("SampleAtWill", BooleanValue(false));
        m_devices = m_helper.Install(m_nodes);
        m_sink = m_helper.InstallSink(CreateObject<Node>());
        m_helper.AssignStreams(m_devices, 0);
    }

    /// Packets are told apart by size.
    void SendAt(int64_t microseconds, uint32_t size, const Address& to)
    {
        At(MicroSeconds(microseconds),
           [this, size, to] { m_devices.Get(0)->Send(Create<Packet>(size), to, 1); });
    }

    static void Record(Ptr<NetDevice> device, const char* trace, std::vector<std::string>& log)
    {
        device->TraceConnectWithoutContext(
            trace,
            Sink<Ptr<const Packet>>([&log](Ptr<const Packet> packet) {
                log.push_back(
                    fmt::format("{}@{}", packet->GetSize(), Simulator::Now().GetMicroSeconds()));
            }));
    }

    /// The sink's capture must show `analyze` every sample that the monitor gets.
    void ExpectCapturedSamples(const Address& server)
    {
        AoiAppHelper apps(m_sink->GetNode(), "ns3::UdpSocketFactory", server);
        apps.SetSourceAttribute("Period", TimeValue(MilliSeconds(10)));
        // By then IPv6 has checked its addresses.
        apps.InstallSources(m_nodes).Start(Seconds(15));
        const Scratch scratch;
        m_helper.EnablePcap(scratch.GetPath() / "sink.pcap", m_sink, false, true);
        m_helper.RunFrames(20);
        const uint64_t received = apps.GetMonitor()->GetStatistics(0).GetReceptions();
        // Of 500 samples, two may be pushed out in the 12 ms that address resolution can take.
        EXPECT_GE(received, 498);
        // The file closes with the device.
        Simulator::Destroy();
        m_sink = nullptr;
        m_devices = {};
        m_nodes = {};
        ASSERT_EQ(scratch.Run("analyze sink.pcap --report=false").status, 0);
        EXPECT_EQ(scratch.ReadCsv("results/nodes.csv").at(0).at("receptions"),
                  std::to_string(received));
    }

    AoiHelper m_helper;
    NodeContainer m_nodes;
    NetDeviceContainer m_devices;
    Ptr<AoiNetDevice> m_sink;
};

TEST_F(Packets, TheFreshestGoesFirstAndTheOldestIsDropped)
{
    Build(1, 1);
    m_devices.Get(0)->SetAttribute("QueueSize", UintegerValue(2));
    m_devices.Get(0)->SetAttribute("QueueOrder", StringValue("newest"));
    std::vector<std::string> received;
    std::vector<std::string> dropped;
    Record(m_sink, "MacRx", received);
    Record(m_devices.Get(0), "MacTxDrop", dropped);
    SendAt(1000, 10, m_sink->GetAddress()); // on a boundary, so it takes the slot that starts there
    for (const uint32_t size : {11, 12, 13})
    {
        SendAt(1500, size, m_sink->GetAddress());
    }
    SendAt(1600, 1501, m_sink->GetAddress());
    m_helper.RunFrames(1);
    EXPECT_THAT(received, ElementsAre("10@2000", "13@3000", "12@4000"));
    EXPECT_THAT(dropped, ElementsAre("1501@1600", "11@2000"));
}

TEST_F(Packets, PacketsFromOrForAnAbsentNodeAreDropped)
{
    Build(2, 1);
    std::vector<std::string> dropped;
    Record(m_devices.Get(0), "MacTxDrop", dropped);
    AoiHelper::LeaveAt(m_devices.Get(1), Seconds(0));
    SendAt(0, 10, m_devices.Get(1)->GetAddress());
    SendAt(4500, 11, m_sink->GetAddress());
    AoiHelper::LeaveAt(m_devices.Get(0), MilliSeconds(5));
    SendAt(7000, 12, m_sink->GetAddress());
    m_helper.RunFrames(1);
    EXPECT_EQ(DynamicCast<AoiNetDevice>(m_devices.Get(0))->GetCounters().lost, 1);
    EXPECT_THAT(dropped, ElementsAre("10@1000", "11@5000", "12@7000"));
}

TEST_F(Packets, ASourceComesAndGoesWithItsDevice)
{
    Build(1, 1);
    const AoiAppHelper apps(m_sink);
    apps.InstallSources(m_nodes);
    AoiHelper::Visit(m_devices, Seconds(1), Seconds(3));
    m_helper.RunFrames(5);
    EXPECT_DOUBLE_EQ(apps.GetMonitor()->GetStatistics().GetMeasuredTime(), 2);
}

TEST_F(Packets, ArpEntriesFromBeforeTheRunAreKept)
{
    Build(1, 1);
    InternetStackHelper().Install(NodeContainer(m_nodes, m_sink->GetNode()));
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0")
                                .Assign({NetDeviceContainer(m_sink), m_devices});
    NeighborCacheHelper().PopulateNeighborCache();
    const AoiAppHelper apps(m_sink->GetNode(),
                            "ns3::UdpSocketFactory",
                            InetSocketAddress(interfaces.GetAddress(0), 9));
    apps.InstallSources(m_nodes);
    m_helper.RunFrames(1);
    EXPECT_GT(apps.GetMonitor()->GetStatistics().GetReceptions(), 0);
    EXPECT_EQ(m_sink->GetCounters().attempts, 0);
}

TEST_F(Packets, BroadcastsReachAllOthersAndUnicastsOnlyTheCurious)
{
    Build(3, 1);
    std::array<std::vector<std::string>, 3> received;
    for (uint32_t i = 0; i < 3; ++i)
    {
        Record(m_devices.Get(i), "MacRx", received[i]);
    }
    const Scratch scratch;
    m_helper.EnablePcap(scratch.GetPath() / "all.pcap", m_devices.Get(2), true, true);
    SendAt(0, 10, Mac48Address::GetBroadcast());
    SendAt(2000, 11, m_devices.Get(1)->GetAddress());
    std::vector<std::string> sniffed;
    Record(m_devices.Get(2), "Sniffer", sniffed);
    m_helper.RunFrames(1);
    EXPECT_THAT(
        received,
        ElementsAre(ElementsAre(), ElementsAre("10@1000", "11@3000"), ElementsAre("10@1000")));
    EXPECT_THAT(sniffed, ElementsAre("24@1000", "25@3000"));
}

TEST_F(Packets, PacketSocketsCarryPeriodicSamples)
{
    Build(1, 1);
    AoiAppHelper apps(m_sink);
    apps.SetSourceAttribute("Period", TimeValue(MilliSeconds(10)));
    const ApplicationContainer sources = apps.InstallSources(m_nodes);
    sources.Get(0)->SetStopTime(Seconds(2));
    apps.GetMonitor()->SetAttribute("Warmup", TimeValue(Seconds(1)));
    const std::string path = "/NodeList/0/ApplicationList/0/$ns3::AoiSource/";
    std::vector<Time> made;
    std::vector<Time> presence;
    Config::ConnectWithoutContext(path + "Tx", Sink<Ptr<const Packet>>([&](Ptr<const Packet>) {
                                      made.push_back(Simulator::Now());
                                  }));
    for (const char* trace : {"Join", "Leave"})
    {
        Config::ConnectWithoutContext(path + trace, Sink<uint32_t>([&](uint32_t) {
                                          presence.push_back(Simulator::Now());
                                      }));
    }
    m_helper.RunFrames(3);
    ASSERT_EQ(made.size(), 200);
    EXPECT_THAT(presence, ElementsAre(Seconds(0), Seconds(2)));
    // A sample waits for the next boundary and flies for a slot; then it ages for a period.
    const double delay = 0.002 - static_cast<double>(made[0].GetNanoSeconds() % 1'000'000) * 1e-9;
    EXPECT_NEAR(apps.GetMonitor()->GetStatistics(0).GetMeanAge(), delay + 0.005, 1e-12);
}

TEST_F(Packets, UdpWorksWithArpAndCollisions)
{
    constexpr double SAMPLES = 1000;
    Build(4, 0.3);
    InternetStackHelper().Install(NodeContainer(m_nodes, m_sink->GetNode()));
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0")
                                .Assign({NetDeviceContainer(m_sink), m_devices});
    AoiAppHelper apps(m_sink->GetNode(),
                      "ns3::UdpSocketFactory",
                      InetSocketAddress(interfaces.GetAddress(0), 9));
    apps.SetSourceAttribute("Arrivals", StringValue("Poisson"));
    AoiAppHelper::AssignStreams(apps.InstallSources(m_nodes), 100);
    m_helper.RunFrames(100);
    for (uint32_t node = 0; node < 4; ++node)
    {
        // A sample is pushed out if the next comes within its wait of 4 ms or so: one in 25.
        const AoiAgeStatistics age = apps.GetMonitor()->GetStatistics(node);
        EXPECT_NEAR(static_cast<double>(age.GetReceptions()),
                    0.96 * SAMPLES,
                    SIGMAS * std::sqrt(SAMPLES));
        EXPECT_NEAR(age.GetMeanAge(),
                    0.1 + age.GetMeanDelay(),
                    SIGMAS * 0.1 * std::sqrt(2 / SAMPLES));
        EXPECT_GT(DynamicCast<AoiNetDevice>(m_devices.Get(node))->GetCounters().collided, 0);
    }
}

TEST_F(Packets, SamplesOverIpv4AreCaptured)
{
    Build(1, 1);
    InternetStackHelper().Install(NodeContainer(m_nodes, m_sink->GetNode()));
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0")
                                .Assign({NetDeviceContainer(m_sink), m_devices});
    ExpectCapturedSamples(InetSocketAddress(interfaces.GetAddress(0), 9));
}

TEST_F(Packets, SamplesOverIpv6AreCaptured)
{
    Build(1, 1);
    InternetStackHelper().Install(NodeContainer(m_nodes, m_sink->GetNode()));
    const auto interfaces = Ipv6AddressHelper().Assign({NetDeviceContainer(m_sink), m_devices});
    ExpectCapturedSamples(Inet6SocketAddress(interfaces.GetAddress(0, 1), 9));
}

TEST_F(Packets, TheMonitorCountsWhatIsNoSample)
{
    Build(1, 1);
    const AoiAppHelper apps(m_sink);
    SendAt(0, 40, m_sink->GetAddress());
    m_helper.RunFrames(1);
    EXPECT_EQ(apps.GetMonitor()->GetIgnoredPackets(), 1);
    EXPECT_THAT(apps.GetMonitor()->GetSources(), ElementsAre());
}

TEST_F(Packets, ADeviceIsFoundAtItsNewAddressAndNotItsOld)
{
    const SlottedNet net(2, "ns3::AoiTdmaPolicy");
    const Address former = net[1]->GetAddress();
    const Mac48Address present("02:00:00:00:12:34");
    net[1]->SetAddress(present);
    std::vector<uint32_t> sizes;
    net[1]->TraceConnectWithoutContext("MacRx",
                                       Sink<Ptr<const Packet>>([&](Ptr<const Packet> packet) {
                                           sizes.push_back(packet->GetSize());
                                       }));
    At(MilliSeconds(10), [&] { net[0]->Send(Create<Packet>(30), former, 0x0800); });
    At(MilliSeconds(20), [&] { net[0]->Send(Create<Packet>(40), present, 0x0800); });
    net.helper.RunFrames(1);
    EXPECT_THAT(sizes, testing::ElementsAre(40));
}
} // namespace
} // namespace aoi_test
