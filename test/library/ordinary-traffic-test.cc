// SPDX-License-Identifier: GPL-2.0-only

// With no attribute set, our devices carry UDP, TCP and ARP, and every source is measured.

#include "support/simulation-test.h"

#include "ns3/aoi-needs.h"
#include "ns3/applications-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/point-to-point-module.h"

#include <random>

namespace aoi_test
{
namespace
{
using OrdinaryTraffic = SimulationTest;

/// Nodes and a sink with IPv4 addresses, on the ideal channel or on a radio.
struct IpNet
{
    IpNet(bool isRadio, const AoiPolicyName& policy, uint32_t count, bool hasMonitor)
        : helper(isRadio ? "ns3::AoiRadioNetwork" : "ns3::AoiChannel",
                 isRadio ? "ns3::AoiRadioNetDevice" : "ns3::AoiNetDevice"),
          nodes(count)
    {
        MobilityHelper().Install(NodeContainer(nodes, sink));
        helper.SetPolicy(policy.type.GetName());
        if (!policy.rule.empty())
        {
            helper.SetRule(policy.rule);
        }
        devices = helper.Install(nodes);
        hasMonitor ? void(monitor = helper.InstallMonitor(sink)) : void(helper.InstallSink(sink));
        helper.AssignStreams(devices, 0);
        InternetStackHelper().Install(NodeContainer(nodes, sink));
        addresses = Ipv4AddressHelper("10.0.0.0", "255.255.255.0")
                        .Assign({devices, NetDeviceContainer(sink->GetDevice(0))});
    }

    InetSocketAddress GetSinkPort() const
    {
        return {addresses.GetAddress(nodes.GetN()), 9};
    }

    AoiMediumHelper helper;
    NodeContainer nodes;
    Ptr<Node> sink{CreateObject<Node>()};
    NetDeviceContainer devices;
    Ipv4InterfaceContainer addresses;
    Ptr<AoiMonitor> monitor;
};

void
RunFor(double seconds)
{
    Simulator::Stop(Seconds(seconds));
    Simulator::Run();
}

/// Calls a function for each policy on each medium that can run it with packets.
void
ForEachMac(const std::function<void(bool isRadio, const AoiPolicyName& policy)>& check)
{
    for (const AoiPolicyName& policy : AoiListPolicyNames())
    {
        const uint32_t needs = ObjectFactory(policy.type.GetName()).Create<AoiPolicy>()->GetNeeds();
        // These two jam a network that is not saturated, by their published rules.
        if (!policy.isBuiltIn || policy.ignoresCrowds)
        {
            continue;
        }
        for (const bool isRadio : {false, true})
        {
            if (!isRadio || AoiFindUnmetNeed(needs, false, AOI_SETTING_RADIO).empty())
            {
                SCOPED_TRACE(policy.name + (isRadio ? " on a radio" : ""));
                check(isRadio, policy);
                Simulator::Destroy();
            }
        }
    }
}

TEST_F(OrdinaryTraffic, TcpDeliversEveryByteEvenBesideSamplesMadeAtWill)
{
    for (const bool hasMonitor : {false, true})
    {
        ForEachMac([hasMonitor](bool isRadio, const AoiPolicyName& policy) {
            constexpr uint64_t BYTES = 5000;
            const IpNet net(isRadio, policy, 3, hasMonitor);
            BulkSendHelper sender("ns3::TcpSocketFactory", net.GetSinkPort());
            sender.SetAttribute("MaxBytes", UintegerValue(BYTES));
            sender.Install(net.nodes.Get(0));
            const auto server =
                DynamicCast<PacketSink>(PacketSinkHelper("ns3::TcpSocketFactory", net.GetSinkPort())
                                            .Install(net.sink)
                                            .Get(0));
            for (int second = 0; second < 60 && server->GetTotalRx() < BYTES; ++second)
            {
                RunFor(1);
            }
            EXPECT_EQ(server->GetTotalRx(), BYTES) << "with a monitor: " << hasMonitor;
            EXPECT_EQ(DynamicCast<AoiNetDevice>(net.devices.Get(1))->SamplesAtWill(), hasMonitor);
        });
    }
}

TEST_F(OrdinaryTraffic, EveryUdpDatagramOfABurstIsEchoedFromTheSinkOrFromANode)
{
    for (const uint32_t server : {3, 1})
    {
        ForEachMac([server](bool isRadio, const AoiPolicyName& policy) {
            const IpNet net(isRadio, policy, 3, false);
            UdpEchoServerHelper(9).Install(server == 3 ? net.sink : net.nodes.Get(server));
            UdpEchoClientHelper client(net.addresses.GetAddress(server), 9);
            client.SetAttribute("MaxPackets", UintegerValue(3)); // as many as ARP holds
            client.SetAttribute("Interval", TimeValue(MicroSeconds(1)));
            int echoes = 0;
            client.Install(net.nodes.Get(0))
                .Get(0)
                ->TraceConnectWithoutContext("Rx", Sink<Ptr<const Packet>>([&](Ptr<const Packet>) {
                                                 ++echoes;
                                             }));
            RunFor(5);
            EXPECT_EQ(echoes, 3) << "from node " << server;
        });
    }
}

TEST_F(OrdinaryTraffic, BothMonitorsSeeUdpSourcesOfAnySizeAsTheirOwnTimesSay)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 12; ++trial)
    {
        const bool isRadio = trial % 2 == 1;
        const IpNet net(isRadio,
                        AoiFindPolicyName(trial % 4 < 2 ? AoiTdmaPolicy::GetTypeId()
                                                        : AoiAlohaPolicy::GetTypeId()),
                        1 + random() % 3,
                        true);
        const uint32_t bytes = 16 + random() % (isRadio ? 200 : 4000);
        AoiAppHelper apps(net.sink, "ns3::UdpSocketFactory", net.GetSinkPort());
        apps.SetSourceAttribute("Period", TimeValue(MilliSeconds(trial < 8 ? 300 : 2)));
        apps.SetSourceAttribute("SampleSize", UintegerValue(bytes));
        apps.InstallSources(net.nodes);
        apps.GetMonitor()->SetAttribute("Warmup", TimeValue(Seconds(2)));
        net.monitor->SetAttribute("Warmup", TimeValue(Seconds(2)));
        RunFor(11.0003);
        const double age = apps.GetMonitor()->GetStatistics().GetMeanAge();
        EXPECT_NEAR(net.monitor->GetStatistics().GetMeanAge(), age, 1e-9)
            << bytes << " bytes in trial " << trial;
        // A datagram has at most four fragments, each of which ALOHA sends within about seven
        // slots.
        const double service = 4 * 7 * net.helper.GetMedium()->GetSlot().GetSeconds();
        EXPECT_LT(age, (trial < 8 ? 0.15 : 0) + 2 * service)
            << bytes << " bytes in trial " << trial;
        EXPECT_GT(age, trial < 8 ? 0.149 : 0.001);
        Simulator::Destroy();
    }
}

TEST_F(OrdinaryTraffic, ARelayKeepsTheNewestSampleOfEachSourceAndEveryOtherPacket)
{
    std::mt19937 random(2);
    SlottedNet net(1, "ns3::AoiAlohaPolicy", "P", DoubleValue(0.3));
    net[0]->SetAttribute("SampleAtWill", BooleanValue(false));
    const Ptr<AoiNetDevice> sink = net.helper.GetChannel()->GetSink();
    std::map<uint32_t, int64_t> newest; // by source, as of the start of the slot
    std::map<uint32_t, int> served;
    std::vector<uint32_t> sent;
    std::vector<uint32_t> received;
    sink->TraceConnectWithoutContext("MacRx",
                                     Sink<Ptr<const Packet>>([&](Ptr<const Packet> packet) {
                                         const std::optional<AoiSample> sample =
                                             AoiSample::Peek(*packet);
                                         if (!sample)
                                         {
                                             return received.push_back(packet->GetSize());
                                         }
                                         EXPECT_EQ(sample->generatedNs, newest.at(sample->source));
                                         ++served[sample->source];
                                     }));
    for (int64_t slot = 0; slot < 3000; ++slot)
    {
        At(MicroSeconds(1000 * slot + 500), [&] {
            // The first source is far the busiest.
            const AoiSample sample{random() % 4 == 0 ? 11 + static_cast<uint32_t>(random() % 2)
                                                     : 10,
                                   Simulator::Now().GetNanoSeconds()};
            net[0]->Send(sample.MakePacket(16), sink->GetAddress(), AOI_PROTOCOL);
            At(Simulator::Now() + MicroSeconds(501),
               [&, sample] { newest[sample.source] = sample.generatedNs; });
            if (random() % 20 == 0)
            {
                net[0]->Send(Create<Packet>(sent.emplace_back(20 + random() % 100)),
                             sink->GetAddress(),
                             1);
            }
        });
    }
    net.helper.RunFrames(4);
    EXPECT_EQ(received, sent);
    EXPECT_GT(std::min(served[11], served[12]), served[10] / 3);
}

TEST_F(OrdinaryTraffic, AttributesGiveThePolicyAndTheRate)
{
    AoiHelper helper;
    helper.SetDeviceAttribute("Policy", StringValue("ns3::AoiTdmaPolicy"));
    const NetDeviceContainer saturated = helper.Install(NodeContainer(9));
    helper.SetDeviceAttribute("Rate", DoubleValue(0.01));
    const auto waiting = DynamicCast<AoiNetDevice>(helper.Install(NodeContainer(1)).Get(0));
    helper.InstallMonitor(CreateObject<Node>());
    helper.RunFrames(100);
    EXPECT_NEAR(DynamicCast<AoiNetDevice>(saturated.Get(8))->GetCounters().GetMeanAgeSlots(),
                4.5,
                0.001);
    const double chance = 1 - std::pow(0.99, 10);
    EXPECT_NEAR(waiting->GetCounters().deliveries, 1e4 * chance, SIGMAS * std::sqrt(1e4 * chance));
}

TEST_F(OrdinaryTraffic, StoppingAtTheEndOfASlotCountsItsSampleOnce)
{
    for (const char* packets : {"all", "watched"})
    {
        const SlottedNet net(3, "ns3::AoiTdmaPolicy");
        net.helper.GetChannel()->SetAttribute("Packets", StringValue(packets));
        for (const uint64_t slots : {1000, 2000})
        {
            RunFor(1);
            EXPECT_EQ(net.monitor->GetStatistics().GetReceptions(), slots) << packets;
            EXPECT_EQ(net.monitor->GetStatistics().GetRepeated(), 0) << packets;
        }
        Simulator::Destroy();
    }
}

TEST_F(OrdinaryTraffic, ASourceInstalledByHandCountsThoughItNeverGetsThrough)
{
    const NodeContainer nodes(2);
    InternetStackHelper().Install(nodes);
    const NetDeviceContainer wire = PointToPointHelper().Install(nodes);
    wire.Get(1)->SetAttribute("ReceiveErrorModel", StringValue("ns3::RateErrorModel[ErrorRate=1]"));
    const Ipv4Address server =
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(wire).GetAddress(1);
    const AoiAppHelper addressed(nodes.Get(1),
                                 "ns3::UdpSocketFactory",
                                 InetSocketAddress(Ipv4Address::GetAny(), 9));
    const AoiAppHelper other(nodes.Get(1), "ns3::UdpSocketFactory", InetSocketAddress(server, 10));
    nodes.Get(0)->AddApplication(
        CreateObjectWithAttributes<AoiSource>("Protocol",
                                              TypeIdValue(UdpSocketFactory::GetTypeId()),
                                              "Remote",
                                              AddressValue(InetSocketAddress(server, 9))));
    RunFor(20);
    EXPECT_DOUBLE_EQ(addressed.GetMonitor()->GetStatistics().GetMeanAge(), 10);
    EXPECT_TRUE(addressed.GetMonitor()->GetStatistics().IsCensored());
    EXPECT_THAT(other.GetMonitor()->GetSources(), testing::IsEmpty());
}
} // namespace
} // namespace aoi_test
