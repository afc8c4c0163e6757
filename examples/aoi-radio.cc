// SPDX-License-Identifier: GPL-2.0-only

// Turn-takers on ns-3's IEEE 802.15.4 PHY, over a fading channel. One walks out of range.

#include "ns3/aoi-game-module.h"
#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/propagation-module.h"
#include "ns3/single-model-spectrum-channel.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string policy = "ns3::AoiTurnTakerPolicy";
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("policy", "The TypeId of the nodes' policy", policy);
    commandLine.Parse(argc, argv);

    NodeContainer nodes(5);
    const Ptr<Node> gateway = CreateObject<Node>();
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(5));
    mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
    mobility.Install(NodeContainer(gateway, nodes));
    nodes.Get(4)->GetObject<ConstantVelocityMobilityModel>()->SetVelocity({6, 0, 0});

    const auto air = CreateObject<SingleModelSpectrumChannel>();
    air->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    air->AddPropagationLossModel(CreateObject<NakagamiPropagationLossModel>());

    AoiRadioHelper radio(air);
    radio.SetPolicy(policy);
    const NetDeviceContainer devices = radio.Install(nodes);
    const Ptr<AoiMonitor> monitor = radio.InstallMonitor(gateway);
    radio.AssignStreams(devices, 0);
    radio.RunFrames(10);

    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const AoiRadioUse use = DynamicCast<AoiNetDevice>(devices.Get(i))->GetCounters().radio;
        std::cout << "node " << i << ": mean age "
                  << monitor->GetStatistics(nodes.Get(i)->GetId()).GetMeanAge() * 1e3
                  << " ms, mean power " << use.joules / use.seconds * 1e3 << " mW\n";
    }
    Simulator::Destroy();
}
