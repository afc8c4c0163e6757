// SPDX-License-Identifier: GPL-2.0-only

// Runs the policy in resting-policy.cc beside ALOHA. Linking that file is all it takes.

#include "ns3/aoi-game-module.h"
#include "ns3/command-line.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine cmd(__FILE__);
    cmd.Parse(argc, argv);

    for (const char* policy : {"ns3::RestingPolicy", "ns3::AoiAlohaPolicy"})
    {
        NodeContainer nodes;
        nodes.Create(10);
        AoiHelper aoi;
        aoi.SetPolicy(policy);
        const NetDeviceContainer devices = aoi.Install(nodes);
        const Ptr<AoiMonitor> monitor = aoi.InstallMonitor(CreateObject<Node>());
        aoi.AssignStreams(devices, 0);
        aoi.RunFrames(200);
        std::cout << policy << ": mean age " << monitor->GetStatistics().GetMeanAge() << " s\n";
        Simulator::Destroy();
    }
    return 0;
}
