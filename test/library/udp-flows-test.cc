// SPDX-License-Identifier: GPL-2.0-only

// Which UDP packets make which flows, and what is said of the rest.

#include "support/flow-test.h"

#include "ns3/aoi-fields-tag.h"
#include "ns3/aoi-flow-stamp.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-raw-socket-factory.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/names.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/udp-client-server-helper.h"

namespace aoi_test
{
namespace
{
using testing::ElementsAre;
using UdpFlows = FlowTest;

TEST_F(UdpFlows, AnAgeStartsWithTheFirstSendAndEndsWithTheLastArrival)
{
    Build(2);
    Open(1);
    Send(Open(0), To("10.0.0.2"), 1, 3, 40'000);
    devices.Get(0)->SetMtu(1500); // so that each is sent in fragments
    age.SetMonitorAttribute("Threshold", TimeValue(MilliSeconds(100)));
    std::vector<double> peaks;
    age.InstallAll()->TraceConnectWithoutContext(
        "Age",
        Sink<const AoiFlowKey&, Time, Time>(
            [&](const AoiFlowKey&, const Time& before, const Time& after) {
                EXPECT_EQ(after, MilliSeconds(10));
                peaks.push_back(before.GetSeconds());
            }));
    Simulator::Stop(Seconds(60));
    Simulator::Run();
    Simulator::Destroy();
    EXPECT_EQ(WriteAndWarn(), "[]");
    EXPECT_THAT(List(age), ElementsAre("0>1:9 21/21"));
    EXPECT_EQ(peaks.size(), 21);
    const Json summary = Json::parse(Read("out/summary.json"));
    EXPECT_NEAR(summary["mean_age_s"], (0.01 * 0.005 + 2 * 0.06) / 2.01, 1e-12);
    EXPECT_NEAR(summary["share_above_threshold"], 0.2 / 2.01, 1e-12);
    EXPECT_NEAR(Number(ReadCsv("out/flows.csv").at(0), "measured_s"), 2.01, 1e-12);
    EXPECT_FALSE(Has("out/distance.csv"));
}

TEST_F(UdpFlows, Ipv6FragmentsMakeOnePacket)
{
    Build(2);
    devices.Get(0)->SetMtu(1500);
    const Ipv6InterfaceContainer addresses =
        Ipv6AddressHelper(Ipv6Address("2001:db8::"), Ipv6Prefix(64)).Assign(devices);
    Socket::CreateSocket(nodes.Get(1), UdpSocketFactory::GetTypeId())
        ->Bind(Inet6SocketAddress(PORT));
    Send(Socket::CreateSocket(nodes.Get(0), UdpSocketFactory::GetTypeId()),
         Inet6SocketAddress(addresses.GetAddress(1, 1), PORT),
         3,
         5,
         4000);
    age.InstallAll();
    Simulator::Stop(Seconds(6));
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 21/21"));
}

TEST_F(UdpFlows, TheWarmupIsLeftOut)
{
    Build(2);
    Open(1);
    Send(Open(0), To("10.0.0.2"), 1, 4);
    age.InstallAll()->SetAttribute("Warmup", TimeValue(MilliSeconds(2010)));
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 20/20"));
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeanAge(), 0.06, 1e-12);
    age.SetMonitorAttribute("Warmup", TimeValue(Seconds(3)));
    EXPECT_DEATH(age.GetMonitor()->GetStatistics(), "changed after the first packet");
}

TEST_F(UdpFlows, AnEchoIsAFlowOfItsOwnEvenIfItKeepsTheTags)
{
    Build(2);
    Open(1)->SetRecvCallback(Callback<void, Ptr<Socket>>([](const Ptr<Socket>& socket) {
        Address from;
        const Ptr<Packet> packet = socket->RecvFrom(from);
        socket->SendTo(packet, 0, from);
    }));
    Send(Open(0), To("10.0.0.2"), 1, 3);
    age.InstallAll();
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 21/21", "1>0:9 21/21"));
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeanDelay(), 0.01, 1e-12);
}

TEST_F(UdpFlows, AFlowThatDeliversNothingIsOldAndCensored)
{
    Build(2);
    Send(Open(0), To("10.0.0.2"), 1, 3);
    Send(Open(0, 10), To("10.0.0.77"), 1, 5);
    Send(Open(0, 11), To("10.9.9.9"), 1, 2);
    age.InstallAll();
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 21/0", "0>-1:9 41/0", "0>-1:9 11/0"));
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeanAge(), (2 * 1 + 4 * 2 + 0.5) / 7, 1e-12);
    EXPECT_THAT(WriteAndWarn(), HasSubstr("lower bound"));
}

TEST_F(UdpFlows, AServerThatStoppedBeforeTheFirstPacketReceivesNothing)
{
    Build(2);
    UdpServerHelper(PORT).Install(nodes.Get(1)).Stop(Seconds(0.5));
    Send(Open(0), To("10.0.0.2"), 1, 3);
    age.InstallAll();
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 21/0"));
}

TEST_F(UdpFlows, ADatagramWithoutAPayloadArrivesWhenItIsPolled)
{
    Build(2);
    const Ptr<Socket> socket = Open(1);
    Send(Open(0), To("10.0.0.2"), 1, 1.2, 0);
    At(Seconds(2), [&] { socket->Recv(); });
    At(Seconds(3), [&] { socket->Recv(); });
    age.InstallAll();
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 3/2"));
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeanAge(), 1, 1e-12);
}

TEST_F(UdpFlows, AStampFromElsewhereIsMeasuredOrIgnoredAndADistributedRunIsRefused)
{
    Build(2);
    Open(1);
    const Ptr<Socket> socket = Open(0);
    age.InstallAll();
    AoiFieldsTag<AoiFlowStamp::Fields> stamp;
    const auto forge = [&](const auto&, const Ptr<const Packet>& packet, auto) {
        if (packet->FindFirstMatchingByteTag(stamp))
        {
            const_cast<Packet&>(*packet)
                .RemoveAllByteTags(); // NOLINT(cppcoreguidelines-pro-type-const-cast)
            stamp.fields.stream = 123'456'789;
            stamp.fields.sample.source = stamp.fields.trip % 2 == 0 ? 0 : 4'000'000'000;
            packet->AddByteTag(stamp);
        }
    };
    nodes.Get(1)->GetObject<Ipv4>()->TraceConnectWithoutContext(
        "LocalDeliver",
        Sink<const Ipv4Header&, Ptr<const Packet>, uint32_t>(forge));
    Send(socket, To("10.0.0.2"), 1, 3);
    Simulator::Run();
    EXPECT_EQ(stamp.fields.trip, 21);
    EXPECT_THAT(List(age), ElementsAre("0>1:9 21/21"));
    EXPECT_DEATH(age.Install(CreateObject<Node>(1)), "cannot measure a distributed run");
}

TEST_F(UdpFlows, AGroupCountsOnlyTheListenersThatItCanReach)
{
    Build(3);
    nodes.Create(3);
    InternetStackHelper().Install({nodes.Get(3), nodes.Get(4), nodes.Get(5)});
    const NetDeviceContainer routed = Link({nodes.Get(1), nodes.Get(3)}, "10.0.1.0");
    const NetDeviceContainer other = Link({nodes.Get(2), nodes.Get(4)}, "10.0.2.0");
    Ipv4StaticRoutingHelper routes;
    routes.SetDefaultMulticastRoute(nodes.Get(0), devices.Get(0));
    routes.AddMulticastRoute(nodes.Get(1), "10.0.0.1", "225.1.2.3", devices.Get(1), routed.Get(0));
    routed.Get(1)->SetAttribute(
        "ReceiveErrorModel",
        PointerValue(CreateObjectWithAttributes<RateErrorModel>("ErrorRate", DoubleValue(1))));
    // A client of DHCP without a lease
    const auto unleased = nodes.Get(5)->GetObject<Ipv4>();
    unleased->AddAddress(
        unleased->AddInterface(SimpleNetDeviceHelper().Install(nodes.Get(5)).Get(0)),
        {"0.0.0.0", "/0"});
    for (const uint32_t node : {1, 3, 4, 5})
    {
        Open(node);
    }
    Open(2)->BindToNetDevice(other.Get(0));
    Send(Open(0), To("225.1.2.3"), 1, 2);
    Send(Open(0, 10), To("255.255.255.255"), 3, 4);
    Send(Open(0, 11), To("255.255.255.255", 12), 3, 4);
    age.InstallAll();
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 22/22", "0>3:9 11/0"));
    EXPECT_THAT(WriteAndWarn(), HasSubstr("UDP port 12 had no listener"));
}

TEST_F(UdpFlows, ABroadcastMakesAFlowForEachListenerOfItsSubnetWhileItListens)
{
    for (const char* address : {"10.0.0.255", "255.255.255.255"})
    {
        age = {};
        Build(5);
        const NodeContainer far(1);
        InternetStackHelper().Install(far);
        Link({nodes.Get(4), far}, "10.0.1.0");
        nodes.Add(far);
        Open(5);
        Open(4, PORT + 1);
        Open(1);
        // Node 2 hears nothing.
        const auto deaf = CreateObjectWithAttributes<RateErrorModel>("ErrorRate", DoubleValue(1));
        devices.Get(2)->SetAttribute("ReceiveErrorModel", PointerValue(deaf));
        PacketSinkHelper sink("ns3::UdpSocketFactory", InetSocketAddress(PORT));
        sink.Install(nodes.Get(2)).Start(Seconds(0.95));
        ApplicationContainer visitor = sink.Install(nodes.Get(3));
        visitor.Start(Seconds(1.55));
        visitor.Stop(Seconds(2.25));
        Send(Open(0), To(address), 1, 3);
        age.InstallAll();
        Simulator::Run();
        EXPECT_THAT(List(age), ElementsAre("0>1:9 21/21", "0>2:9 21/0", "0>3:9 7/7"));
        Simulator::Destroy();
    }
}

TEST_F(UdpFlows, TheTimeInWhichANodeDoesNotListenIsLeftOut)
{
    Build(2);
    PacketSinkHelper sink("ns3::UdpSocketFactory", InetSocketAddress(PORT));
    sink.Install(nodes.Get(1)).Stop(Seconds(2.05));
    sink.Install(nodes.Get(1)).Start(Seconds(7.95));
    Send(Open(0), To("10.0.0.255"), 1, 9);
    age.InstallAll();
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 22/22"));
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeasuredTime(), 2 * 1.01, 1e-12);
}

TEST_F(UdpFlows, APacketThatWasOnItsWayCountsForANewListener)
{
    Build(3);
    Send(Open(0), To("10.0.0.255"), 1, 3);
    At(MilliSeconds(1505), [&] { Open(2); });
    age.InstallAll();
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>2:9 16/16"));
    EXPECT_EQ(WriteAndWarn(), "[]");
}

TEST_F(UdpFlows, AMulticastReachesTheMembersOfItsGroup)
{
    Build(4);
    Ipv6AddressHelper(Ipv6Address("2001:db8::"), Ipv6Prefix(64)).Assign(devices);
    const Ipv6Address group("ff02::77");
    for (const uint32_t node : {0, 1, 2})
    {
        const auto socket = Socket::CreateSocket(nodes.Get(node), UdpSocketFactory::GetTypeId());
        socket->Bind(Inet6SocketAddress(6));
        socket->BindToNetDevice(devices.Get(node));
        node == 0   ? Send(socket, Inet6SocketAddress(group, 6), 3, 4)
        : node == 1 ? socket->Ipv6JoinGroup(group)
                    : void();
    }
    Ipv4StaticRoutingHelper().SetDefaultMulticastRoute(nodes.Get(0), devices.Get(0));
    Send(Open(0), To("225.1.2.3"), 3, 4);
    Open(3);
    age.InstallAll();
    Simulator::Stop(Seconds(5));
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:6 11/11", "0>3:9 11/11"));
}

TEST_F(UdpFlows, ATunnelsEndsAreNoFlow)
{
    Build(2);
    Open(1);
    const Ptr<Socket> socket = Open(0);
    At(Seconds(1), [&] {
        const Ptr<Packet> inner = Create<Packet>(50);
        Ipv4Header header;
        header.SetPayloadSize(inner->GetSize());
        inner->AddHeader(header);
        socket->SendTo(inner, 0, To("10.0.0.2"));
    });
    age.InstallAll();
    Simulator::Run();
    EXPECT_THAT(WriteAndWarn(), HasSubstr("no flow was found"));
    EXPECT_THAT(ListUnmeasured(), HasSubstr("1 of tunnels"));
}

TEST_F(UdpFlows, WhatCannotBeMeasuredIsCountedAndNamed)
{
    Build(3);
    Open(1);
    Open(2);
    Send(Open(0), To("10.0.0.3"), 1, 1.2);
    Send(Open(2, 10), To("10.0.0.2"), 1, 1.3);
    Send(Open(0, 698), To("10.0.0.255", 698), 1, 1.4);
    const auto raw = Socket::CreateSocket(nodes.Get(0), Ipv4RawSocketFactory::GetTypeId());
    raw->SetAttribute("Protocol", UintegerValue(99));
    Send(raw, To("10.0.0.2"), 1, 1.5);
    At(Seconds(1),
       [&] { devices.Get(2)->Send(Create<Packet>(9), devices.Get(0)->GetAddress(), 7); });
    age.Install({nodes.Get(0), nodes.Get(1)});
    Simulator::Run();
    const std::string warnings = WriteAndWarn();
    EXPECT_THAT(List(age), ElementsAre());
    for (const char* part : {"3 packets of UDP to or from nodes that Install was not given",
                             "4 packets received on UDP port 9 whose send",
                             "6 packets of IP protocol 99",
                             "1 packet received without IP (protocol 7)"})
    {
        EXPECT_THAT(warnings, HasSubstr(part));
    }
    EXPECT_EQ(Json::parse(Read("out/summary.json"))["unmeasured"].size(), 5);
    ExpectSuccess("$AOI report out");
    EXPECT_THAT(warnings, Not(HasSubstr("OLSR")));
    EXPECT_THAT(Read("out/report.html"), HasSubstr("packets of OLSR"));
}

TEST_F(UdpFlows, TwoHelpersAndOneThatCameBeforeTheNetworkAgree)
{
    AoiFlowHelper early;
    early.InstallAll();
    Build(2);
    Open(1);
    Send(Open(0), To("10.0.0.2"), 1, 3);
    AoiFlowHelper second;
    AoiFlowHelper late;
    age.InstallAll();
    age.InstallAll();
    second.InstallAll();
    At(MilliSeconds(2005), [&] { late.InstallAll(); });
    At(MilliSeconds(2505), [&] { age.Write(GetPath() / "out"); });
    Simulator::Run();
    for (AoiFlowHelper* helper : {&early, &age, &second})
    {
        EXPECT_THAT(List(*helper), ElementsAre("0>1:9 21/21"));
    }
    EXPECT_THAT(List(late), ElementsAre("0>1:9 10/10"));
    EXPECT_EQ(ReadCsv("out/flows.csv").at(0).at("sent"), "16");
    Simulator::Destroy();
    EXPECT_DEATH(age.Install(NodeContainer(1)), "each simulation needs a new AoiFlowHelper");
}

TEST_F(UdpFlows, OtherResultsInTheFolderStayAndNamesStayText)
{
    ExpectSuccess("$AOI run --frames=2 --out=out");
    const std::string before = Read("out/summary.json");
    Build(2);
    Names::Add("=<b>\"a", nodes.Get(0));
    Open(1);
    Send(Open(0), To("10.0.0.2"), 1, 3);
    age.InstallAll();
    Simulator::Run();
    Names::Clear();
    age.Write(GetPath() / "out");
    EXPECT_EQ(Read("out/summary.json"), before);
    EXPECT_THAT(Read("out/flows/flows.csv"), HasSubstr("\"'=<b>\"\"a\",1,9,udp"));
    ExpectSuccess("$AOI report out/flows && $AOI report out/flows");
    EXPECT_THAT(Read("out/flows/report.html"),
                testing::AllOf(HasSubstr("=&lt;b&gt;"), Not(HasSubstr("=<b>"))));
    EXPECT_TRUE(Has("out/flows/flows.csv"));
}
} // namespace
} // namespace aoi_test
