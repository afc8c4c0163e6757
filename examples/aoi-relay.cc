// SPDX-License-Identifier: GPL-2.0-only

// Sensors reach a relay by slotted ALOHA, and the relay has a slow wire to the monitor.

#include "ns3/aoi-game-module.h"
#include "ns3/command-line.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/neighbor-cache-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/string.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    uint32_t count = 10;
    std::string rate = "100kbps";
    bool isFresh = false;
    CommandLine cmd(__FILE__);
    cmd.AddValue("sensors", "How many there are", count);
    cmd.AddValue("rate", "Of the wire", rate);
    cmd.AddValue("fresh", "Whether the relay keeps only each sensor's newest sample", isFresh);
    cmd.Parse(argc, argv);

    const NodeContainer sensors(count);
    const Ptr<Node> relay = CreateObject<Node>();
    const Ptr<Node> monitor = CreateObject<Node>();
    AoiHelper slotted;
    slotted.SetPolicy("ns3::AoiAlohaPolicy");
    NetDeviceContainer firstHop = slotted.Install(sensors);
    firstHop.Add(slotted.InstallSink(relay));
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue(rate));
    const NetDeviceContainer secondHop = wire.Install(relay, monitor);

    InternetStackHelper().InstallAll();
    Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(firstHop);
    const Ipv4Address address =
        Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(secondHop).GetAddress(1);
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    NeighborCacheHelper().PopulateNeighborCache();
    if (isFresh)
    {
        AoiFreshQueueHelper().Install(secondHop);
    }

    // A sample in every slot, of which the device keeps the newest.
    AoiAppHelper aoi(monitor, "ns3::UdpSocketFactory", InetSocketAddress(address, 9));
    aoi.SetSourceAttribute("Period", TimeValue(slotted.GetChannel()->GetSlot()));
    aoi.InstallSources(sensors);
    aoi.GetMonitor()->SetAttribute("Warmup", TimeValue(Seconds(5)));
    Simulator::Stop(Seconds(30));
    Simulator::Run();
    std::cout << "mean age " << aoi.GetMonitor()->GetStatistics().GetMeanAge() << " s\n";
    Simulator::Destroy();
    return 0;
}
