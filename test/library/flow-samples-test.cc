// SPDX-License-Identifier: GPL-2.0-only

// Whose sample a packet holds, and who counts as its receiver.

#include "support/flow-test.h"

#include "ns3/packet-sink-helper.h"
#include "ns3/tcp-socket-factory.h"

namespace aoi_test
{
namespace
{

using testing::ElementsAre;

class FlowSamples : public FlowTest
{
  protected:
    Ptr<Packet> Make(uint32_t node) const
    {
        const Ptr<Packet> packet = Create<Packet>(50);
        AoiSampleTag::Add(packet, nodes.Get(node));
        return packet;
    }

    /// Nodes 0, 1 and 2 in a line, with the addresses 10.0.0.1, 10.0.0.2 and 10.0.1.2.
    void BuildLine()
    {
        Build(2);
        nodes.Create(1);
        InternetStackHelper().Install(nodes.Get(2));
        Link({nodes.Get(1), nodes.Get(2)}, "10.0.1.0");
    }

    double GetAge(size_t flow)
    {
        return age.GetMonitor()->GetFlows().at(flow)->GetStatistics().GetMeanAge();
    }
};

TEST_F(FlowSamples, ASampleThatWaitsInItsApplicationAgesThere)
{
    Build(2);
    Open(1);
    const Ptr<Socket> socket = Open(0);
    Ptr<Packet> newest;
    std::vector<Arrival> arrivals;
    for (int second = 1; second <= 10; ++second)
    {
        At(Seconds(second), [&] { newest = Make(0); });
        for (const double wait : {0.25, 0.5})
        {
            At(Seconds(second + wait), [&] { socket->SendTo(newest->Copy(), 0, To("10.0.0.2")); });
            arrivals.emplace_back(second, second + wait + 0.01);
        }
    }
    age.InstallAll();
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 10/10"));
    EXPECT_NEAR(GetAge(0), FindMeanAge(arrivals, 1, 10.51), 1e-9);
    EXPECT_DEATH(AoiSampleTag::Add(Create<Packet>(), nodes.Get(0)),
                 "add the payload or a header first");
}

TEST_F(FlowSamples, ARelayedFlowLastsAsLongAsItsSourceMakesSamples)
{
    for (const bool isTcp : {false, true})
    {
        age = {};
        BuildLine();
        const TypeId factory =
            isTcp ? TcpSocketFactory::GetTypeId() : UdpSocketFactory::GetTypeId();
        PacketSinkHelper(factory.GetName(), InetSocketAddress(PORT)).Install(nodes.Get(2));
        const Ptr<Socket> up = Socket::CreateSocket(nodes.Get(1), factory);
        At(Seconds(0.5), [&] { up->Connect(To("10.0.1.2")); });
        // The relay joins two samples in each packet, and fails at 5 s.
        Ptr<Packet> batch;
        OnRead(Open(1), [&](const Ptr<Packet>& packet) {
            batch ? batch->AddAtEnd(packet) : void(batch = packet);
            if (batch->GetSize() == 100 && Simulator::Now() < Seconds(5))
            {
                up->Send(std::exchange(batch, nullptr));
            }
        });
        const Ptr<Socket> socket = Open(0);
        for (int tenth = 10; tenth <= 90; ++tenth)
        {
            At(MilliSeconds(100 * tenth), [&] { socket->SendTo(Make(0), 0, To("10.0.0.2")); });
        }
        age.InstallAll();
        Simulator::Run();
        EXPECT_THAT(List(age), ElementsAre("0>1:9 81/81", "0>2:9 81/40"));
        std::vector<Arrival> arrivals;
        for (int tenth = 11; tenth < 50; tenth += 2)
        {
            arrivals.emplace_back(tenth / 10.0, tenth / 10.0 + 0.02);
        }
        EXPECT_NEAR(GetAge(1), FindMeanAge(arrivals, 1, 9), 1e-8);
        Simulator::Destroy();
    }
}

TEST_F(FlowSamples, AFloodMakesAFlowFromItsSourceToEachNode)
{
    BuildLine();
    Open(2);
    const Ptr<Socket> relay = Open(1);
    OnRead(relay,
           [&](const Ptr<Packet>& packet) { relay->SendTo(packet, 0, To("255.255.255.255")); });
    const Ptr<Socket> socket = Open(0);
    for (int second = 1; second <= 10; ++second)
    {
        At(Seconds(second), [&] { socket->SendTo(Make(0), 0, To("255.255.255.255")); });
    }
    age.InstallAll();
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 10/10", "0>2:9 10/10"));
    EXPECT_NEAR(age.GetMonitor()->GetFlows()[1]->GetStatistics().GetMeanDelay(), 0.02, 1e-12);
}

TEST_F(FlowSamples, MergedNodesAreOneReceiver)
{
    BuildLine();
    Open(0);
    Open(2);
    Open(0, 10);
    Open(2, 10);
    const Ptr<Socket> socket = Open(1, 11);
    Send(socket, To("10.0.0.1"), 1, 2);
    Send(socket, To("10.0.1.2"), 2.1, 3);
    Send(socket, To("10.0.0.1"), 3.1, 4);
    Send(socket, To("255.255.255.255", 10), 1, 2);
    age.InstallAll();
    age.Merge({nodes.Get(2), nodes.Get(0)});
    EXPECT_DEATH(age.Merge({nodes.Get(1), nodes.Get(2)}), "node 2 twice");
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("1>0:9 31/31", "1>0:10 11/11"));
    EXPECT_NEAR(GetAge(0), (0.01 * 0.005 + 3 * 0.06) / 3.01, 1e-12);
    EXPECT_EQ(WriteAndWarn(), "[]");
    EXPECT_EQ(ReadCsv("out/flows.csv").at(0).at("receiver"), "0+2");
    EXPECT_DEATH(age.Merge(nodes.Get(1)), "before the first packet");
}

TEST_F(FlowSamples, EachPortHasItsOwnMean)
{
    BuildLine();
    Open(1);
    Open(1, 10);
    Send(Open(0), To("10.0.0.2"), 1, 21);
    Send(Open(2), To("10.0.1.1"), 1, 21);
    const Ptr<Socket> socket = Open(0, 10);
    for (int second = 1; second <= 21; second += 2)
    {
        Send(socket, To("10.0.0.2", 10), second, second, 0);
    }
    age.InstallAll();
    Simulator::Run();
    EXPECT_EQ(WriteAndWarn(), "[]");
    const Json ports = Json::parse(Read("out/summary.json"))["ports"];
    ASSERT_EQ(ports.size(), 2);
    EXPECT_EQ(Json({ports[0]["port"], ports[0]["flows"], ports[1]["port"], ports[1]["flows"]}),
              Json({9, 2, 10, 1}));
    EXPECT_NEAR(ports[0]["mean_age_s"], (0.01 * 0.005 + 20 * 0.06) / 20.01, 1e-12);
    EXPECT_NEAR(ports[1]["mean_age_s"], (0.01 * 0.005 + 20 * 1.01) / 20.01, 1e-12);
    EXPECT_THAT(Run("report out").out, testing::ContainsRegex("\n *10 +1 +1\\.009"));
}

} // namespace
} // namespace aoi_test
