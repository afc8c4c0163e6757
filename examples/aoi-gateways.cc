// SPDX-License-Identifier: GPL-2.0-only

// Sensors that walk at random between two gateways, of which either will do.

#include "ns3/aoi-game-module.h"
#include "ns3/core-module.h"
#include "ns3/mobility-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer sensors(20);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator",
                                  "DeltaX",
                                  DoubleValue(5),
                                  "MinY",
                                  DoubleValue(50));
    mobility.SetMobilityModel("ns3::RandomWalk2dMobilityModel");
    mobility.Install(sensors);

    const auto capture = CreateObjectWithAttributes<AoiCaptureModel>("SnrDb", DoubleValue(60));
    for (const double x : {25, 75})
    {
        const auto gateway = CreateObject<ConstantPositionMobilityModel>();
        gateway->SetPosition({x, 50, 0});
        capture->AddReceiver(gateway);
    }

    AoiHelper aoi;
    aoi.SetChannelAttribute("Reception", PointerValue(capture));
    aoi.SetPolicy("ns3::AoiAlohaPolicy", "P", DoubleValue(0.1));
    aoi.Install(sensors);
    const Ptr<AoiMonitor> monitor = aoi.InstallMonitor(CreateObject<Node>());
    aoi.RunFrames(60);

    std::cout << "mean age " << monitor->GetStatistics().GetMeanAge() << " s\n";
    Simulator::Destroy();
}
