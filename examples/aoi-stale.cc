// SPDX-License-Identifier: GPL-2.0-only

// Sources share a bottleneck on their way to a monitor. What lowers their age: another period, a
// fresh queue, or sources that find their own?

#include "ns3/aoi-game-module.h"
#include "ns3/command-line.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/wifi-helper.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;

namespace
{

/// Each source has a fast wire to a router, which has a slow one to the monitor. Returns the slow
/// wire's devices.
NetDeviceContainer
Wire(Ptr<Node> monitor, const NodeContainer& sources, Time delay)
{
    const NodeContainer router(1);
    InternetStackHelper().Install({monitor, router, sources});
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
    PointToPointHelper wire;
    const auto connect = [&](Ptr<Node> node, const char* rate, Time time) {
        wire.SetDeviceAttribute("DataRate", StringValue(rate));
        wire.SetChannelAttribute("Delay", TimeValue(time));
        NetDeviceContainer devices = wire.Install(node, router.Get(0));
        // First in, first out, in place of ns-3's default FqCoDel.
        TrafficControlHelper fifo;
        fifo.SetRootQueueDisc("ns3::FifoQueueDisc");
        fifo.Install(devices);
        addresses.Assign(devices);
        addresses.NewNetwork();
        return devices;
    };
    NetDeviceContainer bottleneck = connect(monitor, "1Mbps", delay);
    for (uint32_t i = 0; i < sources.GetN(); ++i)
    {
        connect(sources.Get(i), "1Gbps", Time());
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    return bottleneck;
}

/// Ad hoc 802.11b at 2 Mbit/s.
NetDeviceContainer
Broadcast(const NodeContainer& nodes)
{
    MobilityHelper().Install(nodes);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("DsssRate2Mbps"));
    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    InternetStackHelper().Install(nodes);
    Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);
    return devices;
}

/// Poisson packets of 400 bytes, which take this share of the slow wire.
void
AddCrossTraffic(Ptr<Node> from, double share)
{
    const auto source =
        CreateObjectWithAttributes<AoiSource>("Protocol",
                                              StringValue("ns3::UdpSocketFactory"),
                                              "Remote",
                                              AddressValue(InetSocketAddress("10.0.0.1", 10)),
                                              "Arrivals",
                                              StringValue("Poisson"),
                                              "Period",
                                              TimeValue(Seconds(3.44e-3 / share)),
                                              "SampleSize",
                                              UintegerValue(400));
    from->AddApplication(source);
}

} // namespace

int
main(int argc, char* argv[])
{
    std::string link = "wire";
    std::string queue = "fifo";
    std::string arrivals = "Periodic";
    uint32_t count = 10;
    Time period = MilliSeconds(100);
    Time greedy;
    Time delay = MilliSeconds(10);
    Time duration = Seconds(40);
    double cross = 0;
    std::string laterRate = "1Mbps";
    CommandLine cmd(__FILE__);
    cmd.AddValue("link", "wire or wifi", link);
    cmd.AddValue("queue", "fifo or fresh", queue);
    cmd.AddValue("arrivals", "Periodic, Poisson or Adaptive", arrivals);
    cmd.AddValue("sources", "How many there are", count);
    cmd.AddValue("period", "Of each source; an adaptive one starts from it", period);
    cmd.AddValue("greedy", "A fixed period for the first source alone", greedy);
    cmd.AddValue("duration", "Of the run, of which the last three quarters are measured", duration);
    cmd.AddValue("delay", "Of the slow wire", delay);
    cmd.AddValue("cross", "The share of the slow wire that other traffic takes", cross);
    cmd.AddValue("laterRate", "Of the slow wire, in the second half of the run", laterRate);
    cmd.Parse(argc, argv);
    NS_ABORT_MSG_IF(link != "wire" && link != "wifi", "--link is wire or wifi");
    NS_ABORT_MSG_IF(queue != "fifo" && queue != "fresh", "--queue is fifo or fresh");

    const Ptr<Node> monitor = CreateObject<Node>();
    const NodeContainer nodes(count);
    const NetDeviceContainer devices =
        link == "wire" ? Wire(monitor, nodes, delay) : Broadcast({monitor, nodes});
    Simulator::Schedule(duration / 2, [&] {
        devices.Get(1)->SetAttributeFailSafe("DataRate", StringValue(laterRate));
    });
    if (cross > 0)
    {
        AddCrossTraffic(nodes.Get(0), cross);
    }
    if (queue == "fresh")
    {
        AoiFreshQueueHelper().Install(devices);
    }

    AoiAppHelper aoi(monitor, "ns3::UdpSocketFactory", InetSocketAddress("10.0.0.1", 9));
    aoi.SetSourceAttribute("Arrivals", StringValue(arrivals));
    aoi.SetSourceAttribute("Period", TimeValue(period));
    aoi.SetSourceAttribute("Jitter", DoubleValue(0.1));
    aoi.SetSourceAttribute("SampleSize", UintegerValue(100));
    const ApplicationContainer sources = aoi.InstallSources(nodes);
    if (greedy.IsStrictlyPositive())
    {
        sources.Get(0)->SetAttribute("Arrivals", StringValue("Periodic"));
        sources.Get(0)->SetAttribute("Period", TimeValue(greedy));
    }
    aoi.GetMonitor()->SetAttribute("Warmup", TimeValue(duration / 4));
    Simulator::Stop(duration);
    Simulator::Run();

    std::cout << "mean age " << aoi.GetMonitor()->GetStatistics().GetMeanAge() << " s; by source:";
    for (const uint32_t source : aoi.GetMonitor()->GetSources())
    {
        std::cout << ' ' << aoi.GetMonitor()->GetStatistics(source).GetMeanAge();
    }
    std::cout << '\n';
    Simulator::Destroy();
    return 0;
}
