// SPDX-License-Identifier: GPL-2.0-only

// The first-in-first-out queue, under ns-3's IP, traffic control and TCP.

#include "support/simulation-test.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/neighbor-cache-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/queue-disc.h"
#include "ns3/traffic-control-helper.h"

namespace aoi_test
{
namespace
{
using testing::ElementsAre;

class Fifo : public SimulationTest
{
  protected:
    void Build(const std::string& order, uint32_t size, double p)
    {
        m_helper.SetPolicy("ns3::AoiAlohaPolicy", "P", DoubleValue(p));
        m_helper.SetDeviceAttribute("SampleAtWill", BooleanValue(false));
        m_helper.SetDeviceAttribute("QueueOrder", StringValue(order));
        m_helper.SetDeviceAttribute("QueueSize", UintegerValue(size));
        m_device = m_helper.Install(m_node).Get(0);
        m_sink = m_helper.InstallSink(CreateObject<Node>());
        m_helper.AssignStreams(m_device, 0);
        InternetStackHelper().InstallAll();
    }

    InetSocketAddress AssignAddresses() const
    {
        const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0")
                                    .Assign({NetDeviceContainer(m_sink), m_device});
        NeighborCacheHelper().PopulateNeighborCache();
        return {interfaces.GetAddress(0), 9};
    }

    uint64_t CountReceptions(Time period, uint32_t bytes) const
    {
        AoiAppHelper apps(m_sink->GetNode(), "ns3::UdpSocketFactory", AssignAddresses());
        apps.SetSourceAttribute("Period", TimeValue(period));
        apps.SetSourceAttribute("SampleSize", UintegerValue(bytes));
        apps.InstallSources(m_node);
        m_helper.RunFrames(2);
        return apps.GetMonitor()->GetStatistics().GetReceptions();
    }

    Ptr<Node> m_node{CreateObject<Node>()};
    AoiHelper m_helper;
    Ptr<NetDevice> m_device;
    Ptr<AoiNetDevice> m_sink;
};

TEST_F(Fifo, TheOldestGoesFirstAndAFullQueueTakesNoMore)
{
    Build("fifo", 2, 1);
    std::vector<uint32_t> received;
    m_sink->TraceConnectWithoutContext("MacRx",
                                       Sink<Ptr<const Packet>>([&](Ptr<const Packet> packet) {
                                           received.push_back(packet->GetSize());
                                       }));
    std::vector<bool> taken;
    for (const int64_t time : {500, 600, 700, 1500, 2000})
    {
        At(MicroSeconds(time), [&, time] {
            taken.push_back(m_device->Send(Create<Packet>(time / 100), m_sink->GetAddress(), 1));
        });
    }
    m_helper.RunFrames(1);
    EXPECT_THAT(taken, ElementsAre(true, true, false, false, true));
    EXPECT_THAT(received, ElementsAre(5, 6, 20));
}

TEST_F(Fifo, CarriesFragments)
{
    Build("fifo", 1, 1);
    EXPECT_NEAR(CountReceptions(MilliSeconds(100), 4000), 20, 1); // the last may be on its way
}

TEST_F(Fifo, IsNotNeededForFragments)
{
    Build("newest", 1, 1);
    EXPECT_NEAR(CountReceptions(MilliSeconds(100), 4000), 20, 1);
}

TEST_F(Fifo, FillsAQueueDiscAndDropsNothingItself)
{
    Build("fifo", 1, 1);
    TrafficControlHelper control;
    control.SetRootQueueDisc("ns3::FifoQueueDisc", "MaxSize", StringValue("50p"));
    control.SetQueueLimits("ns3::DynamicQueueLimits");
    const Ptr<QueueDisc> disc = control.Install(m_device).Get(0);
    int drops = 0;
    m_device->TraceConnectWithoutContext(
        "MacTxDrop",
        Sink<Ptr<const Packet>>([&](Ptr<const Packet>) { ++drops; }));
    EXPECT_EQ(CountReceptions(MicroSeconds(100), 16), 1999); // every slot after the first
    EXPECT_GE(disc->GetNPackets(), 49);
    EXPECT_EQ(drops, 0);
}

TEST_F(Fifo, GoesOnAfterItsNodeWasAway)
{
    Build("fifo", 3, 1);
    AoiHelper::LeaveAt(m_device, MilliSeconds(100));
    AoiHelper::JoinAt(m_device, MilliSeconds(200));
    int sentLater = 0;
    At(MilliSeconds(200), [&] {
        m_device->TraceConnectWithoutContext(
            "MacTx",
            Sink<Ptr<const Packet>>([&](Ptr<const Packet>) { ++sentLater; }));
    });
    CountReceptions(MicroSeconds(100), 16);
    EXPECT_GT(sentLater, 0);
}

TEST_F(Fifo, TcpUsesMostOfWhatItsPolicyGives)
{
    Build("fifo", 1, 0.5);
    const InetSocketAddress server = AssignAddresses();
    BulkSendHelper("ns3::TcpSocketFactory", server).Install(m_node);
    const auto sink = DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::TcpSocketFactory", server).Install(m_sink->GetNode()).Get(0));
    m_helper.RunFrames(10);
    // Even against a sink that always contends, a quarter of the slots carry a segment of 536
    // bytes.
    EXPECT_GT(sink->GetTotalRx(), 10'000 / 4 * 536);
}
} // namespace
} // namespace aoi_test
