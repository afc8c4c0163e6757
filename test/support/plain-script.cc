// SPDX-License-Identifier: GPL-2.0-only

// A user's script that knows nothing of aoi-game. It works out its one flow's age by itself, and
// can be made to misbehave.

#include "ns3/command-line.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/random-variable-stream.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"

#include <fstream>
#include <iomanip>
#include <iostream>
#include <queue>

using namespace ns3;

namespace
{

void
Simulate(Time period, double metres)
{
    const NodeContainer nodes(2);
    const NetDeviceContainer devices = PointToPointHelper().Install(nodes);
    InternetStackHelper().Install(nodes);
    const Ipv4Address server =
        Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices).GetAddress(1);
    for (uint32_t i = 0; i < 2; ++i)
    {
        const auto place = CreateObject<ConstantPositionMobilityModel>();
        place->SetPosition({i * metres, 0, 0});
        nodes.Get(i)->AggregateObject(place);
    }
    const Ptr<Socket> sender = Socket::CreateSocket(nodes.Get(0), UdpSocketFactory::GetTypeId());
    const Ptr<Socket> receiver = Socket::CreateSocket(nodes.Get(1), UdpSocketFactory::GetTypeId());
    receiver->Bind(InetSocketAddress(server, 9));

    std::queue<double> made;
    const auto gaps = CreateObject<UniformRandomVariable>();
    double time = 1;
    for (int i = 0; i < 50; ++i)
    {
        made.push(Seconds(time).GetSeconds());
        Simulator::Schedule(Seconds(time), [=] {
            sender->SendTo(Create<Packet>(10), 0, InetSocketAddress(server, 9));
        });
        time += gaps->GetValue(0.5, 1.5) * period.GetSeconds();
    }
    double newest = 1;
    double last = 1;
    double area = 0;
    receiver->SetRecvCallback(Callback<void, Ptr<Socket>>([&](const Ptr<Socket>& socket) {
        socket->Recv();
        const double now = Simulator::Now().GetSeconds();
        area += (now - last) * ((now + last) / 2 - newest);
        last = now;
        newest = made.front();
        made.pop();
    }));
    Simulator::Stop(Seconds(2));
    Simulator::Run();
    Simulator::Run();
    std::cout << std::setprecision(15) << "own age " << area / (last - 1) << '\n';
}

} // namespace

int
main(int argc, char* argv[])
{
    Time period = MilliSeconds(100);
    std::string mode;
    std::string text;
    std::string input;
    uint64_t run = 0;
    double metres = 25;
    CommandLine cmd;
    cmd.AddValue("period", "The mean time between packets", period);
    cmd.AddValue("mode", "crash, exit, twice, undestroyed or idle", mode);
    cmd.AddValue("flows", "Is printed", text);
    cmd.AddValue("input", "A file with the distance", input);
    cmd.AddValue("run", "In place of RngRun", run);
    cmd.Parse(argc, argv);
    std::cout << "text [" << text << "]"
              << std::endl; // NOLINT(performance-avoid-endl): it may crash
    if (run > 0)
    {
        RngSeedManager::SetRun(run);
    }
    if (!input.empty())
    {
        std::ifstream(input) >> metres;
    }
    for (int round = mode == "idle" ? 0 : mode == "twice" ? 2 : 1; round > 0; --round)
    {
        Simulate(round * period, metres);
        if (mode != "undestroyed")
        {
            Simulator::Destroy();
        }
    }
    if (mode == "crash")
    {
        std::abort();
    }
    return mode == "exit" ? 3 : 0;
}
