// SPDX-License-Identifier: GPL-2.0-only

// The textbook queues: one source, a line of servers, and the closed form beside the measured age.

#include "ns3/aoi-game-module.h"
#include "ns3/command-line.h"
#include "ns3/object-factory.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simple-net-device.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <cmath>
#include <deque>
#include <iostream>
#include <sstream>

using namespace ns3;

namespace
{

/// A channel whose packets pass through servers, one after another.
struct Line : SimpleChannel
{
    struct Server
    {
        double rate;
        std::deque<std::function<void()>>
            jobs{}; ///< each hands its packet over; the first is in service
        EventId finish{};
    };

    void Send(Ptr<Packet> packet,
              uint16_t protocol,
              Mac48Address to,
              Mac48Address from,
              Ptr<SimpleNetDevice> sender) override
    {
        Arrive(0, [this, packet, protocol, to, from, sender] {
            SimpleChannel::Send(packet, protocol, to, from, sender);
        });
    }

    void Arrive(size_t place, const std::function<void()>& job)
    {
        if (place == servers.size())
        {
            return job();
        }
        Server& server = servers[place];
        if (discipline == "preempt")
        {
            server.finish.Cancel();
            server.jobs.clear();
        }
        if (server.jobs.empty() || discipline == "fifo")
        {
            server.jobs.push_back(job);
            if (server.jobs.size() == 1)
            {
                Serve(place);
            }
        }
    }

    void Serve(size_t place)
    {
        servers[place].finish =
            Simulator::Schedule(Seconds(service->GetValue() / servers[place].rate), [this, place] {
                Arrive(place + 1, servers[place].jobs.front());
                servers[place].jobs.pop_front();
                if (!servers[place].jobs.empty())
                {
                    Serve(place);
                }
            });
    }

    std::string discipline{"fifo"};
    Ptr<RandomVariableStream> service;
    std::vector<Server> servers;
};

/// From the survey of Yates and others (arXiv 2007.08564); NaN where it has none.
/// @param kind in Kendall's letters, of arrivals and service, and then the discipline
double
FindTheory(const std::string& kind, double arrivalRate, const std::vector<double>& rates)
{
    if (kind == "MM preempt")
    {
        double age = 1 / arrivalRate;
        for (const double rate : rates)
        {
            age += 1 / rate;
        }
        return age;
    }
    const double r = arrivalRate / rates[0];
    double g = 0;
    for (int i = 0; i < 100'000; ++i)
    {
        g = std::exp((g - 1) / r);
    }
    const std::map<std::string, double> ages{
        {"MM fifo", 1 + 1 / r + r * r / (1 - r)},
        {"MD fifo", 0.5 / (1 - r) + 0.5 + (1 - r) * std::exp(r) / r},
        {"DM fifo", 0.5 / r + 1 / (1 - g)},
        {"MD preempt", std::exp(r) / r},
        {"MM block", 1 + 1 / r + r / (1 + r)}};
    const bool isUnstable = r >= 1 && kind.find("fifo") != std::string::npos;
    return isUnstable                                   ? HUGE_VAL
           : rates.size() == 1 && ages.count(kind) != 0 ? ages.at(kind) / rates[0]
                                                        : NAN;
}

} // namespace

int
main(int argc, char* argv[])
{
    const auto line = CreateObject<Line>();
    double load = 0.5;
    std::string arrivals = "Poisson";
    std::string service = "ns3::ExponentialRandomVariable";
    std::string rates = "1";
    double samples = 1e5;
    CommandLine cmd(__FILE__);
    cmd.AddValue("load", "Samples a second", load);
    cmd.AddValue("arrivals", "Poisson or Periodic", arrivals);
    cmd.AddValue("service",
                 "Seconds at rate 1, as in ns3::ConstantRandomVariable[Constant=1]",
                 service);
    cmd.AddValue("discipline", "fifo, block or preempt", line->discipline);
    cmd.AddValue("rates", "Of the servers, as in 1+2+0.5", rates);
    cmd.AddValue("samples", "The length of the run", samples);
    cmd.Parse(argc, argv);
    NS_ABORT_MSG_IF(line->discipline != "fifo" && line->discipline != "block" &&
                        line->discipline != "preempt",
                    "--discipline is fifo, block or preempt");

    ObjectFactory factory;
    std::istringstream(service) >> factory;
    line->service = factory.Create<RandomVariableStream>();
    const auto exponential = DynamicCast<ExponentialRandomVariable>(line->service);
    const auto constant = DynamicCast<ConstantRandomVariable>(line->service);
    const bool isMemoryless = exponential && exponential->GetBound() == 0;
    std::vector<double> serviceRates;
    std::istringstream list(rates);
    for (double rate = 0; list >> rate;)
    {
        line->servers.push_back({rate});
        serviceRates.push_back(rate / (exponential ? exponential->GetMean()
                                       : constant  ? constant->GetConstant()
                                                   : 1));
    }
    NS_ABORT_MSG_IF(!list.eof() || serviceRates.empty(), "--rates is a list such as 1+2+0.5");

    const NodeContainer nodes(2);
    AoiAppHelper aoi(SimpleNetDeviceHelper().Install(nodes, line).Get(1));
    aoi.SetSourceAttribute("Arrivals", StringValue(arrivals));
    aoi.SetSourceAttribute("Period", TimeValue(Seconds(1 / load)));
    aoi.InstallSources(nodes.Get(0));
    aoi.GetMonitor()->SetAttribute("Warmup", TimeValue(Seconds(0.01 * samples / load)));
    Simulator::Stop(Seconds(samples / load));
    Simulator::Run();

    const std::string kind = std::string(arrivals == "Poisson"    ? "M"
                                         : arrivals == "Periodic" ? "D"
                                                                  : "G") +
                             (isMemoryless ? "M "
                              : constant   ? "D "
                                           : "G ") +
                             line->discipline;
    std::cout << "mean age " << aoi.GetMonitor()->GetStatistics().GetMeanAge() << " s, in theory "
              << FindTheory(kind, load, serviceRates) << " s\n";
    Simulator::Destroy();
    return 0;
}
