// SPDX-License-Identifier: GPL-2.0-only

// Vehicles on a two-way road broadcast ten beacons a second over 802.11p, with ns-3's own
// applications. The marked lines measure how old each vehicle's knowledge of the others is.

#include "ns3/aoi-game-module.h"
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/wifi-module.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    uint32_t count = 20;
    double range = 400;
    std::string out = "results-vehicles";
    CommandLine cmd(__FILE__);
    cmd.AddValue("vehicles", "How many there are, on 1 km of road", count);
    cmd.AddValue("range", "Metres within which a pair of vehicles counts", range);
    cmd.AddValue("out", "Folder for the result files", out);
    cmd.Parse(argc, argv);

    const NodeContainer vehicles(count);
    for (uint32_t i = 0; i < count; ++i)
    {
        const auto motion = CreateObject<ConstantVelocityMobilityModel>();
        motion->SetPosition({1000.0 * i / count, 4.0 * (i % 2), 1.5});
        motion->SetVelocity({(i % 2 == 0 ? 1 : -1) * (20.0 + i % 7), 0, 0});
        vehicles.Get(i)->AggregateObject(motion);
    }
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::LogDistancePropagationLossModel",
                               "Exponent",
                               DoubleValue(2.1));
    channel.AddPropagationLoss("ns3::NakagamiPropagationLossModel");
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211p);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "NonUnicastMode",
                                 StringValue("OfdmRate6MbpsBW10MHz"));
    InternetStackHelper().Install(vehicles);
    Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(wifi.Install(phy, mac, vehicles));

    PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(5000)).Install(vehicles);
    OnOffHelper beacons("ns3::UdpSocketFactory", InetSocketAddress("10.1.255.255", 5000));
    beacons.SetConstantRate(DataRate("24kbps"), 300);
    const auto jitter = CreateObjectWithAttributes<UniformRandomVariable>("Max", DoubleValue(0.1));
    beacons.Install(vehicles).StartWithJitter(Seconds(0), jitter);
    Simulator::Stop(Seconds(20));

    // The age: from here...
    Config::SetDefault("ns3::AoiFlowMonitor::Range", DoubleValue(range));
    AoiFlowHelper age;
    age.InstallAll();
    Simulator::Run();
    age.Write(out);
    // ...to here.

    std::cout << "mean age " << age.GetMonitor()->GetStatistics().GetMeanAge() << " s\n";
    Simulator::Destroy();
    return 0;
}
