// SPDX-License-Identifier: GPL-2.0-only

// AoiFreshQueueDisc and the adaptive AoiSource. The examples' tests hold their figures.

#include "support/simulation-test.h"

#include "ns3/aoi-game-module.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/neighbor-cache-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/udp-header.h"
#include "ns3/wifi-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <deque>
#include <gmock/gmock.h>
#include <random>

namespace aoi_test
{
namespace
{

using Fresh = SimulationTest;
using Adaptive = SimulationTest;

constexpr int OTHERS = -1;

/// A UDP datagram to the flow's port, or for OTHERS a packet of TCP or of OLSR.
Ptr<QueueDiscItem>
MakeItem(int flow, bool isRouting)
{
    const auto packet = Create<Packet>(20);
    UdpHeader udp;
    udp.SetSourcePort(flow == OTHERS ? 698 : 5000);
    udp.SetDestinationPort(flow == OTHERS ? 698 : 9 + flow);
    packet->AddHeader(udp);
    Ipv4Header ip;
    ip.SetProtocol(flow != OTHERS || isRouting ? 17 : 6);
    ip.SetPayloadSize(packet->GetSize());
    return Create<Ipv4QueueDiscItem>(packet, Address(), 0x0800, ip);
}

/// A source and a monitor on a wire of 1 Mbit/s and 1 ms, on which a sample takes 1.04 ms.
struct Wire
{
    explicit Wire(const char* arrivals, Time period, uint32_t size = 100, bool isIpv6 = false)
    {
        PointToPointHelper helper;
        helper.SetDeviceAttribute("DataRate", StringValue("1Mbps"));
        helper.SetChannelAttribute("Delay", StringValue("1ms"));
        devices = helper.Install(nodes);
        InternetStackHelper().Install(nodes);
        const Address address =
            isIpv6
                ? Address(
                      Inet6SocketAddress(Ipv6AddressHelper().Assign(devices).GetAddress(1, 1), 9))
                : Address(InetSocketAddress(
                      Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices).GetAddress(1),
                      9));
        AoiAppHelper helpers(nodes.Get(1), "ns3::UdpSocketFactory", address);
        helpers.SetSourceAttribute("Arrivals", StringValue(arrivals));
        helpers.SetSourceAttribute("Period", TimeValue(period));
        helpers.SetSourceAttribute("SampleSize", UintegerValue(size));
        source = DynamicCast<AoiSource>(helpers.InstallSources(nodes.Get(0)).Get(0));
        monitor = helpers.GetMonitor();
    }

    /// Lose this share of what the node receives.
    void Lose(uint32_t node, double share) const
    {
        devices.Get(node)->SetAttribute("ReceiveErrorModel",
                                        PointerValue(CreateObjectWithAttributes<RateErrorModel>(
                                            "ErrorRate",
                                            DoubleValue(share),
                                            "ErrorUnit",
                                            StringValue("ERROR_UNIT_PACKET"))));
    }

    double MeasureAge(double from, double until) const
    {
        monitor->SetAttribute("Warmup", TimeValue(Seconds(from)));
        Simulator::Stop(Seconds(until));
        Simulator::Run();
        return monitor->GetStatistics().GetMeanAge();
    }

    /// Half the shortest period, the sending and the way.
    static constexpr double LEAST_AGE = 0.52e-3 + 1.04e-3 + 1e-3;

    NodeContainer nodes{2};
    NetDeviceContainer devices;
    Ptr<AoiSource> source;
    Ptr<AoiMonitor> monitor;
};

TEST_F(Fresh, ServesAsAPlainModelDoes)
{
    for (uint32_t seed = 0; seed < 30; ++seed)
    {
        std::mt19937 random(seed);
        const auto disc = CreateObject<AoiFreshQueueDisc>();
        disc->Initialize();
        std::deque<int> turns;
        std::map<int, std::deque<Ptr<QueueDiscItem>>> waiting;
        for (int step = 0; step < 300; ++step)
        {
            if (random() % 10 < 3 + seed % 5)
            {
                const int flow = static_cast<int>(random() % (2 + seed % 7)) - 1;
                if (waiting[flow].empty())
                {
                    turns.push_back(flow);
                }
                waiting[flow].resize(flow == OTHERS ? waiting[flow].size() : 0);
                waiting[flow].push_back(MakeItem(flow, random() % 2 == 0));
                ASSERT_TRUE(disc->Enqueue(waiting[flow].back()));
                continue;
            }
            ASSERT_EQ(disc->Dequeue(), turns.empty() ? nullptr : waiting[turns[0]][0]) << seed;
            if (!turns.empty())
            {
                waiting[turns[0]].pop_front();
                turns.insert(turns.end(), waiting[turns[0]].empty() ? 0 : 1, turns[0]);
                turns.pop_front();
            }
        }
        size_t held = 0;
        for (const auto& [flow, packets] : waiting)
        {
            held += packets.size();
        }
        EXPECT_EQ(disc->GetNPackets(), held);
        EXPECT_EQ(disc->GetStats().nTotalReceivedPackets,
                  held + disc->GetStats().nTotalDequeuedPackets);
    }
}

TEST_F(Fresh, SendsNoFragmentInVain)
{
    for (const bool isIpv6 : {false, true})
    {
        // Three fragments take 33 ms.
        const Wire wire("Poisson", MilliSeconds(5), 4000, isIpv6);
        AoiFreshQueueHelper().Install(wire.devices);
        uint32_t fragments = 0;
        uint32_t samples = 0;
        wire.devices.Get(1)->TraceConnectWithoutContext(
            "MacRx",
            Sink<Ptr<const Packet>>(
                [&](Ptr<const Packet> packet) { fragments += packet->GetSize() > 500 ? 1 : 0; }));
        wire.monitor->TraceConnectWithoutContext(
            "Sample",
            Sink<uint32_t, Time>([&](uint32_t, Time) { ++samples; }));
        // Half a sending, the sending, two fragments in the device, the period and the way.
        EXPECT_LT(wire.MeasureAge(3, 10), 0.0165 + 0.033 + 0.025 + 0.005 + 0.001);
        EXPECT_EQ(samples, fragments / 3);
        EXPECT_GT(samples, 240);
        Simulator::Destroy();
    }
}

TEST_F(Fresh, TcpAndSamplesTakeTurns)
{
    const Wire wire("Periodic", MicroSeconds(200));
    AoiFreshQueueHelper().Install(wire.devices);
    const InetSocketAddress address("10.0.0.2", 80);
    BulkSendHelper("ns3::TcpSocketFactory", address).Install(wire.nodes.Get(0));
    const auto sink =
        PacketSinkHelper("ns3::TcpSocketFactory", address).Install(wire.nodes.Get(1)).Get(0);
    // A segment of 536 bytes takes 4.72 ms.
    constexpr double ROUND = 4.72e-3 + 1.04e-3;
    EXPECT_LT(wire.MeasureAge(1, 5), 2 * ROUND);
    EXPECT_NEAR(DynamicCast<PacketSink>(sink)->GetTotalRx(),
                5 / ROUND * 536,
                0.02 * 5 / ROUND * 536);
}

TEST_F(Fresh, StationsWithFourQueuesAssociateAndStayFresh)
{
    const auto measure = [](bool isFresh) {
        const NodeContainer nodes(4);
        MobilityHelper().Install(nodes);
        YansWifiPhyHelper phy;
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
        WifiHelper wifi;
        wifi.SetStandard(WIFI_STANDARD_80211n);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue("HtMcs0"));
        WifiMacHelper mac;
        NetDeviceContainer devices;
        for (uint32_t i = 0; i < nodes.GetN(); ++i)
        {
            mac.SetType(i == 0 ? "ns3::ApWifiMac" : "ns3::StaWifiMac",
                        "Ssid",
                        SsidValue(Ssid("fresh")));
            devices.Add(wifi.Install(phy, mac, nodes.Get(i)));
        }
        InternetStackHelper().Install(nodes);
        const auto addresses = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);
        if (isFresh)
        {
            AoiFreshQueueHelper().Install(devices);
        }
        AoiAppHelper aoi(nodes.Get(0),
                         "ns3::UdpSocketFactory",
                         InetSocketAddress(addresses.GetAddress(0), 9));
        aoi.SetSourceAttribute("Period", StringValue("2ms"));
        aoi.SetSourceAttribute("SampleSize", UintegerValue(1000));
        aoi.InstallSources({nodes.Get(1), nodes.Get(2), nodes.Get(3)}).Start(Seconds(1));
        aoi.GetMonitor()->SetAttribute("Warmup", StringValue("3s"));
        Simulator::Stop(Seconds(5));
        Simulator::Run();
        const double age = aoi.GetMonitor()->GetStatistics().GetMeanAge();
        Simulator::Destroy();
        return age;
    };
    EXPECT_LT(measure(true), 0.1 * measure(false));
}

TEST_F(Fresh, ASlottedDeviceSendsItsNewestDatagram)
{
    const NodeContainer nodes(2);
    AoiHelper slotted;
    slotted.SetPolicy("ns3::AoiAlohaPolicy", "P", DoubleValue(0.2));
    slotted.SetDeviceAttribute("QueueOrder", EnumValue(AOI_QUEUE_FIFO));
    slotted.SetDeviceAttribute("QueueSize", UintegerValue(100));
    NetDeviceContainer devices = slotted.Install(nodes.Get(0));
    devices.Add(slotted.InstallSink(nodes.Get(1)));
    InternetStackHelper().Install(nodes);
    Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);
    NeighborCacheHelper().PopulateNeighborCache();
    AoiFreshQueueHelper().Install(devices.Get(0));
    AoiAppHelper aoi(nodes.Get(1), "ns3::UdpSocketFactory", InetSocketAddress("10.0.0.2", 9));
    aoi.SetSourceAttribute("Period", StringValue("1ms"));
    aoi.InstallSources(nodes.Get(0));
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    // 1/p and half a slot, and the sample's phase of up to a slot.
    EXPECT_NEAR(aoi.GetMonitor()->GetStatistics().GetMeanAge() * 1000,
                6,
                0.5 + SIGMAS * AgeStandardError(0.2, 1e4));
}

TEST_F(Fresh, IsRefusedWhereItWouldStayEmpty)
{
    const NodeContainer nodes(2);
    PointToPointHelper wire;
    wire.DisableFlowControl();
    const NetDeviceContainer devices = wire.Install(nodes);
    EXPECT_DEATH(AoiFreshQueueHelper().Install(devices), "Internet stack");
    InternetStackHelper().Install(nodes);
    EXPECT_DEATH(AoiFreshQueueHelper().Install(devices), "no flow control");
}

TEST_F(Adaptive, IsChosenBeforeTheStart)
{
    const Wire wire("Periodic", MilliSeconds(100));
    At(Seconds(1), [&] { wire.source->SetAttribute("Arrivals", StringValue("Adaptive")); });
    EXPECT_DEATH(wire.MeasureAge(0, 2), "cannot change");
}

TEST_F(Adaptive, ComesDownFromAnyPeriodAndUpFromAFlood)
{
    for (const double period : {20e-6, 1e-3, 0.5})
    {
        const Wire wire("Adaptive", Seconds(period), 100, period == 1e-3);
        EXPECT_LT(wire.MeasureAge(15, 20), (period == 1e-3 ? 1.3 : 1.15) * Wire::LEAST_AGE)
            << period;
        EXPECT_NEAR(wire.source->GetPeriod().GetSeconds(), 1.2e-3, 0.4e-3);
        Simulator::Destroy();
    }
}

TEST_F(Adaptive, RecoversFromAnOutageOfEitherDirection)
{
    for (const uint32_t deaf : {0, 1})
    {
        const Wire wire("Adaptive", MilliSeconds(100));
        At(Seconds(3), [&] { wire.Lose(deaf, 1); });
        At(Seconds(13), [&] {
            EXPECT_EQ(wire.source->GetPeriod(), MilliSeconds(100));
            wire.Lose(deaf, 0);
        });
        EXPECT_LT(wire.MeasureAge(13.5, 15), 1.15 * Wire::LEAST_AGE);
        Simulator::Destroy();
    }
}

TEST_F(Adaptive, NeedsOnlyHalfOfItsReplies)
{
    const Wire wire("Adaptive", MilliSeconds(100));
    wire.Lose(0, 0.5);
    EXPECT_LT(wire.MeasureAge(10, 15), 1.3 * Wire::LEAST_AGE);
}

TEST_F(Adaptive, SaysSoIfItIsNeverAnswered)
{
    testing::internal::CaptureStderr();
    const Wire wire("Adaptive", MilliSeconds(100));
    wire.Lose(0, 1);
    wire.MeasureAge(1, 5);
    Simulator::Destroy();
    EXPECT_THAT(testing::internal::GetCapturedStderr(), testing::HasSubstr("got no reply"));
}

TEST_F(Adaptive, RepliesAreInNoFlowAndTakeLittle)
{
    const Wire wire("Adaptive", MilliSeconds(2));
    AoiFlowHelper flows;
    flows.InstallAll();
    std::array<double, 2> received{};
    for (const uint32_t node : {0, 1})
    {
        wire.devices.Get(node)->TraceConnectWithoutContext(
            "MacRx",
            Sink<Ptr<const Packet>>([&received, node](Ptr<const Packet>) { ++received[node]; }));
    }
    const double age = wire.MeasureAge(0, 5);
    ASSERT_EQ(flows.GetMonitor()->GetFlows().size(), 1U);
    EXPECT_NEAR(flows.GetMonitor()->GetStatistics().GetMeanAge(), age, 1e-5);
    EXPECT_THAT(received[0] / received[1], testing::AllOf(testing::Gt(0.062), testing::Lt(0.1)));
}

TEST_F(Adaptive, WorksWithoutIp)
{
    const NodeContainer nodes(2);
    MobilityHelper().Install(nodes);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ArfWifiManager");
    AoiAppHelper aoi(wifi.Install(phy, mac, nodes).Get(1));
    aoi.SetSourceAttribute("Arrivals", StringValue("Adaptive"));
    aoi.InstallSources(nodes.Get(0));
    aoi.GetMonitor()->SetAttribute("Warmup", StringValue("4s"));
    Simulator::Stop(Seconds(5));
    Simulator::Run();
    EXPECT_LT(aoi.GetMonitor()->GetStatistics().GetMeanAge(), 0.003);
}

} // namespace
} // namespace aoi_test
