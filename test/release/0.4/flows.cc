// SPDX-License-Identifier: GPL-2.0-only

// Writes the flows of a UDP echo over one wire, to the folder flows.

#include "ns3/aoi-game-module.h"
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/point-to-point-module.h"

using namespace ns3;

int
main()
{
    NodeContainer nodes(2);
    MobilityHelper places;
    places.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(30));
    places.Install(nodes);
    InternetStackHelper().Install(nodes);
    const Ipv4InterfaceContainer addresses =
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(PointToPointHelper().Install(nodes));
    UdpEchoServerHelper(9).Install(nodes.Get(1));
    UdpEchoClientHelper client(addresses.GetAddress(1), 9);
    client.SetAttribute("MaxPackets", UintegerValue(20));
    client.Install(nodes.Get(0));

    AoiFlowHelper age;
    age.InstallAll();
    Simulator::Stop(Seconds(30));
    Simulator::Run();
    age.Write("flows");
    Simulator::Destroy();
}
