// SPDX-License-Identifier: GPL-2.0-only

// What release 0.3.0 added for scripts: the short way, penalties, and age of incorrect information.

#include "ns3/aoi-game-module.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <iomanip>
#include <iostream>

using namespace ns3;

namespace
{
void
Look(Ptr<AoiNetDevice> device, Ptr<AoiMonitor> monitor)
{
    std::cout << device->GetPolicy()->GetProbability() << ' '
              << monitor->GetAge(device->GetNode()->GetId())->GetNanoSeconds() << ' '
              << device->GetAgeSlots() << '\n';
}

void
RaiseLoss(Ptr<AoiChannel> channel)
{
    channel->CatchUp();
    DynamicCast<RateErrorModel>(channel->GetErrorModel())->SetRate(0.4);
}
} // namespace

int
main()
{
    std::cout << std::setprecision(12);
    NodeContainer nodes;
    nodes.Create(5);
    AoiHelper aoi;
    aoi.SetChannelAttribute("FrameSlots", UintegerValue(100));
    aoi.SetChannelAttribute("Packets", StringValue("watched"));
    aoi.SetChannelAttribute("FixedModels", BooleanValue(true));
    aoi.SetLoss(0.1);
    aoi.SetReception("ns3::AoiMiniSlotModel", "Persistence", DoubleValue(0.5));
    NetDeviceContainer devices = aoi.Install({nodes.Get(0), nodes.Get(1)});
    aoi.SetPolicy("ns3::AoiBestResponderPolicy", "Cost", DoubleValue(200));
    aoi.SetDeviceAttribute("Penalty", StringValue("power"));
    aoi.SetDeviceAttribute("PenaltyParameter", DoubleValue(1.5));
    devices.Add(aoi.Install(nodes.Get(2)));
    aoi.SetPolicy("ns3::AoiWhittlePolicy");
    aoi.SetTraffic(AOI_TRAFFIC_BERNOULLI, 0.05);
    aoi.SetLink({0.2, 0, 0.1});
    devices.Add(aoi.Install({nodes.Get(3), nodes.Get(4)}));
    const Ptr<AoiMonitor> monitor = aoi.InstallMonitor(CreateObject<Node>());
    aoi.AssignStreams(devices, 0);
    const auto first = DynamicCast<AoiNetDevice>(devices.Get(0));
    first->SetPenalty([](uint64_t h) { return h > 5 ? 2.0 : 0.0; });
    AoiHelper::Visit(devices.Get(1), MilliSeconds(200), MilliSeconds(500));

    int64_t lowered = 0;
    monitor->AddFollower([&lowered](uint32_t, int64_t, int64_t before, int64_t after) {
        lowered += before - after;
    });
    Simulator::Schedule(MicroSeconds(250'300), &Look, first, monitor);
    Simulator::Schedule(MicroSeconds(410'700), &RaiseLoss, aoi.GetChannel());
    AoiResultsHelper results(monitor, "script-short-way");
    aoi.RunFrames(8);
    results.Write();
    const AoiCounters counters = DynamicCast<AoiNetDevice>(devices.Get(4))->GetCounters();
    std::cout << lowered << ' ' << counters.GetMeanPenalty() << ' ' << counters.GetMeanAoiiSlots()
              << ' ' << counters.GetWrongShare() << ' ' << first->GetCounters().GetMeanPenalty()
              << '\n';
    // Far fewer events than deliveries show that it took the short way.
    std::cout << std::boolalpha << (Simulator::GetEventCount() < 100) << '\n';
    Simulator::Destroy();
}
