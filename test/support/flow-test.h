// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_TEST_H
#define AOI_FLOW_TEST_H

#include "support/program-test.h"
#include "support/simulation-test.h"

#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/udp-socket-factory.h"

namespace aoi_test
{
/// A network of 10.0.0.1, 10.0.0.2, ... on which every packet takes 10 ms.
class FlowTest : public ProgramTest
{
  protected:
    static constexpr uint16_t PORT = 9;

    void TearDown() override
    {
        Simulator::Destroy();
        Config::Reset();
    }

    void Build(uint32_t count)
    {
        nodes = NodeContainer(count);
        InternetStackHelper().Install(nodes);
        devices = Link(nodes, "10.0.0.0");
    }

    static NetDeviceContainer Link(const NodeContainer& members, const char* subnet)
    {
        SimpleNetDeviceHelper wire;
        wire.SetChannelAttribute("Delay", TimeValue(MilliSeconds(10)));
        wire.SetNetDevicePointToPointMode(members.GetN() == 2); // which needs no ARP
        NetDeviceContainer made = wire.Install(members);
        Ipv4AddressHelper(subnet, "255.255.255.0").Assign(made);
        return made;
    }

    Ptr<Socket> Open(uint32_t node, uint16_t port = PORT) const
    {
        const Ptr<Socket> socket =
            Socket::CreateSocket(nodes.Get(node), UdpSocketFactory::GetTypeId());
        socket->SetAllowBroadcast(true);
        socket->Bind(InetSocketAddress(port));
        return socket;
    }

    /// Send a packet every 100 ms, from one time in seconds up to and including another.
    static void Send(const Ptr<Socket>& socket,
                     const Address& to,
                     double first,
                     double last,
                     uint32_t bytes = 100)
    {
        for (int64_t ms = std::llround(1000 * first); ms <= std::llround(1000 * last); ms += 100)
        {
            At(MilliSeconds(ms), [=] { socket->SendTo(Create<Packet>(bytes), 0, to); });
        }
    }

    static void OnRead(const Ptr<Socket>& socket,
                       const std::function<void(const Ptr<Packet>&)>& read)
    {
        socket->SetRecvCallback(
            Callback<void, Ptr<Socket>>([read](const Ptr<Socket>& own) { read(own->Recv()); }));
    }

    static Address To(const char* address, uint16_t port = PORT)
    {
        return InetSocketAddress(address, port);
    }

    /// Each flow as "source>receiver:port sent/received".
    static std::vector<std::string> List(AoiFlowHelper& helper)
    {
        std::vector<std::string> lines;
        for (const AoiFlow* flow : helper.GetMonitor()->GetFlows())
        {
            const AoiFlowKey& key = flow->GetKey();
            lines.push_back(fmt::format("{}>{}:{} {}/{}",
                                        key.source,
                                        static_cast<int32_t>(key.receiver),
                                        key.port,
                                        flow->GetSent(),
                                        flow->GetReceived()));
        }
        return lines;
    }

    /// The traffic that is in no flow, as one text.
    std::string ListUnmeasured()
    {
        std::string text;
        for (const auto& [what, packets] : age.GetMonitor()->GetUnmeasured())
        {
            text += fmt::format("{} {}\n", packets, what);
        }
        return text;
    }

    /// The warnings of summary.json, as one text.
    std::string WriteAndWarn()
    {
        age.Write(GetPath() / "out");
        return Json::parse(Read("out/summary.json"))["warnings"].dump();
    }

    NodeContainer nodes;
    NetDeviceContainer devices;
    AoiFlowHelper age;
};

/// When a packet was sent, and when it arrived, in seconds.
using Arrival = std::pair<double, double>;

/// The mean of an age that is 0 at `start`, by summing trapezoids.
inline double
FindMeanAge(const std::vector<Arrival>& arrivals, double start, double end)
{
    double area = 0;
    double newest = start;
    double reached = start;
    const auto reach = [&](double time) {
        area += (time - reached) * ((time + reached) / 2 - newest);
        reached = time;
    };
    for (const auto& [sent, arrived] : arrivals)
    {
        reach(arrived);
        newest = std::max(newest, sent);
    }
    reach(end);
    return area / (end - start);
}
} // namespace aoi_test

#endif // AOI_FLOW_TEST_H
