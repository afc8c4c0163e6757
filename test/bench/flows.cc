// SPDX-License-Identifier: GPL-2.0-only

// What AoiFlowHelper adds to a script's time and memory, beside ns-3's FlowMonitor.

#include "contenders.h"

#include "ns3/aoi-flow-helper.h"
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/wifi-module.h"

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace bench
{
namespace
{
using namespace ns3;

constexpr uint16_t PORT = 9;

enum Observer : uint8_t
{
    NOBODY,
    FLOW_MONITOR,
    FLOW_HELPER
};

void
Lose(const NetDeviceContainer& devices, double share)
{
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const auto loss =
            CreateObjectWithAttributes<RateErrorModel>("ErrorRate",
                                                       DoubleValue(share),
                                                       "ErrorUnit",
                                                       StringValue("ERROR_UNIT_PACKET"));
        devices.Get(i)->SetAttribute("ReceiveErrorModel", PointerValue(loss));
    }
}

void
AddTraffic(const NodeContainer& senders,
           const char* sockets,
           const Ipv4Address& to,
           uint64_t perSecond)
{
    constexpr uint64_t BYTES = 300;
    PacketSinkHelper(sockets, InetSocketAddress(PORT)).Install(NodeContainer::GetGlobal());
    OnOffHelper source(sockets, InetSocketAddress(to, PORT));
    source.SetConstantRate(DataRate(8 * BYTES * perSecond), BYTES);
    source.Install(senders).StartWithJitter(Seconds(0), CreateObject<UniformRandomVariable>());
}

/// Twenty sensors, each on a wire of its own to a server: the network that costs least to simulate.
void
BuildStar(const char* sockets, double loss)
{
    const NodeContainer server(1);
    const NodeContainer sensors(20);
    InternetStackHelper().InstallAll();
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
    for (uint32_t i = 0; i < sensors.GetN(); ++i)
    {
        const NetDeviceContainer devices = wire.Install(server.Get(0), sensors.Get(i));
        Lose(devices, loss);
        addresses.Assign(devices);
        addresses.NewNetwork();
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    AddTraffic(sensors, sockets, "10.0.0.1", 100);
}

/// @param onWifi else all hear all, but for a loss of half, which makes the most of every pair
void
BuildRoad(uint32_t count, bool onWifi)
{
    const NodeContainer vehicles(count);
    for (uint32_t i = 0; i < count; ++i)
    {
        const auto motion = CreateObject<ConstantVelocityMobilityModel>();
        motion->SetPosition({4.0 * i, 4.0 * (i % 2), 0});
        motion->SetVelocity({(i % 2 == 0 ? 1 : -1) * (2.0 + i % 7), 0, 0});
        vehicles.Get(i)->AggregateObject(motion);
    }
    NetDeviceContainer devices;
    if (onWifi)
    {
        YansWifiPhyHelper phy;
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
        WifiMacHelper mac;
        mac.SetType("ns3::AdhocWifiMac");
        WifiHelper wifi;
        wifi.SetStandard(WIFI_STANDARD_80211a);
        devices = wifi.Install(phy, mac, vehicles);
    }
    else
    {
        devices = SimpleNetDeviceHelper().Install(vehicles);
        Lose(devices, 0.5);
    }
    InternetStackHelper().InstallAll();
    Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);
    AddTraffic(vehicles, "ns3::UdpSocketFactory", "10.1.255.255", onWifi ? 10 : 1);
}

/// Run a script in a process of its own. Writing the results is not part of it.
rusage
Measure(const std::function<void()>& build, double seconds, Observer observer)
{
    const pid_t child = fork();
    if (child == 0)
    {
        build();
        FlowMonitorHelper delay;
        AoiFlowHelper age;
        observer == FLOW_MONITOR ? void(delay.InstallAll()) : void();
        observer == FLOW_HELPER ? void(age.InstallAll()) : void();
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
        _exit(observer == FLOW_HELPER && !(age.GetMonitor()->GetStatistics().GetMeanAge() > 0) ? 1
                                                                                               : 0);
    }
    int status = 0;
    rusage usage{};
    if (wait4(child, &status, 0, &usage) != child || status != 0)
    {
        throw std::runtime_error("a script with flows has failed");
    }
    return usage;
}

void
CompareTimes(const char* name, const std::function<void()>& build, double seconds)
{
    constexpr int ROUNDS = 5;
    std::array<double, 3> least{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    for (int round = 0; round < ROUNDS; ++round)
    {
        for (const Observer observer : {NOBODY, FLOW_MONITOR, FLOW_HELPER})
        {
            const timeval time = Measure(build, seconds, observer).ru_utime;
            least[observer] = std::min(least[observer],
                                       static_cast<double>(time.tv_sec) +
                                           static_cast<double>(time.tv_usec) / 1e6);
        }
    }
    fmt::print("{:<34}{:>12.2f}{:>15.2f}\n",
               name,
               least[FLOW_MONITOR] / least[NOBODY],
               least[FLOW_HELPER] / least[NOBODY]);
}
} // namespace

void
MeasureFlows()
{
    const auto lossyStar = [] { BuildStar("ns3::UdpSocketFactory", 0.5); };
    fmt::print("{:<34}{:>12}{:>15}\n",
               "time, over the script's alone",
               "FlowMonitor",
               "AoiFlowHelper");
    CompareTimes("20 wires, UDP", [] { BuildStar("ns3::UdpSocketFactory", 0); }, 50);
    CompareTimes("20 wires, TCP", [] { BuildStar("ns3::TcpSocketFactory", 0); }, 20);
    CompareTimes("30 vehicles, Wi-Fi broadcasts", [] { BuildRoad(30, true); }, 20);
    const auto print = [](const char* name, const rusage& usage) {
        fmt::print("{:<46}{:>15}\n", name, usage.ru_maxrss / 1024);
    };
    fmt::print("\n{:<46}{:>15}\n", "peak memory with AoiFlowHelper", "MiB");
    print("20 wires that lose half, 50 s", Measure(lossyStar, 50, FLOW_HELPER));
    print("20 wires that lose half, 500 s", Measure(lossyStar, 500, FLOW_HELPER));
    print("500 vehicles, all pairs, half lost, 30 s",
          Measure([] { BuildRoad(500, false); }, 30, FLOW_HELPER));
}
} // namespace bench
