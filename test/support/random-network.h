// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RANDOM_NETWORK_H
#define AOI_RANDOM_NETWORK_H

#include "ns3/aodv-helper.h"
#include "ns3/applications-module.h"
#include "ns3/csma-channel.h"
#include "ns3/csma-helper.h"
#include "ns3/error-model.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/olsr-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <fmt/format.h>
#include <random>

namespace aoi_test
{

using namespace ns3;

/// A random small network, with random failures.
class RandomNetwork
{
  public:
    static constexpr double END = 14;

    explicit RandomNetwork(std::mt19937& random)
        : m_random(random)
    {
        nodes.Create(2 + Below(3));
        kind = static_cast<Kind>(Below(5));
        InternetStackHelper stack;
        if (kind == OLSR)
        {
            stack.SetRoutingHelper(OlsrHelper());
        }
        if (kind == AODV)
        {
            stack.SetRoutingHelper(AodvHelper());
        }
        stack.Install(nodes);
        kind == LINE ? BuildLine() : kind == LAN || kind == LAN6 ? BuildLan() : BuildWifi();
    }

    uint32_t Below(uint32_t count)
    {
        return m_random() % count;
    }

    /// Whole microseconds, so that events seldom share an instant.
    Time Between(double first, double last)
    {
        return MicroSeconds(std::llround(1e6 * first) + Below(std::llround(1e6 * (last - first))));
    }

    static void Schedule(const Time& time, const std::function<void()>& action)
    {
        Simulator::Schedule(time - Simulator::Now(), [action] { action(); });
    }

    Address GetAddress(uint32_t node, uint16_t port) const
    {
        return kind == LAN6
                   ? Address(
                         Inet6SocketAddress(fmt::format("2001:db8::{}", node + 1).c_str(), port))
                   : InetSocketAddress(fmt::format("10.0.{}.{}",
                                                   kind == LINE && node > 0 ? node - 1 : 0,
                                                   kind == LINE ? (node > 0 ? 2 : 1) : node + 1)
                                           .c_str(),
                                       port);
    }

    Address GetWildcard(uint16_t port) const
    {
        return kind == LAN6 ? Address(Inet6SocketAddress(port)) : InetSocketAddress(port);
    }

    /// Adds a node to a LAN now.
    void AddNode()
    {
        nodes.Create(1);
        InternetStackHelper().Install(nodes.Get(nodes.GetN() - 1));
        Plug(nodes.GetN() - 1);
    }

    enum Kind : uint8_t
    {
        LINE,
        LAN,
        LAN6,
        OLSR,
        AODV
    } kind;

    NodeContainer nodes;

  private:
    /// A link that dies for a while, loses some packets, or strips tags.
    struct Fault : ErrorModel
    {
        bool DoCorrupt(Ptr<Packet> packet) override
        {
            const bool isOn = Simulator::Now() >= from && Simulator::Now() < to;
            if (isOn && lossPercent == 0)
            {
                packet->RemoveAllByteTags();
            }
            return isOn && random() % 100 < lossPercent;
        }

        void DoReset() override
        {
        }

        Time from;
        Time to;
        uint32_t lossPercent{0};
        std::mt19937 random;
    };

    void AddFaults(const Ptr<NetDevice>& device)
    {
        const auto fault = CreateObject<Fault>();
        fault->from = Between(0, END);
        fault->to = fault->from + Between(0.1, END);
        fault->lossPercent = std::array{0, 30, 100}[Below(3)];
        fault->random.seed(m_random());
        device->SetAttribute("ReceiveErrorModel", PointerValue(fault));
        if (kind == LAN6 || Below(4) != 0)
        {
            return;
        }
        const auto ip = device->GetNode()->GetObject<Ipv4>();
        const Time down = Simulator::Now() + Between(0, 8);
        for (const bool isUp : {false, true})
        {
            Schedule(isUp ? down + Between(0.1, 8) : down, [=, isLine = kind == LINE] {
                isUp ? ip->SetUp(ip->GetInterfaceForDevice(device))
                     : ip->SetDown(ip->GetInterfaceForDevice(device));
                isLine ? Ipv4GlobalRoutingHelper::RecomputeRoutingTables() : void();
            });
        }
    }

    void BuildLine()
    {
        PointToPointHelper wire;
        for (uint32_t node = 0; node + 1 < nodes.GetN(); ++node)
        {
            wire.SetDeviceAttribute("DataRate", StringValue(Below(3) == 0 ? "200kbps" : "10Mbps"));
            wire.SetChannelAttribute("Delay", TimeValue(Between(0.001, 0.05)));
            const NetDeviceContainer ends = wire.Install(nodes.Get(node), nodes.Get(node + 1));
            Ipv4AddressHelper(fmt::format("10.0.{}.0", node).c_str(), "255.255.255.0").Assign(ends);
            AddFaults(ends.Get(0));
            AddFaults(ends.Get(1));
        }
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    }

    void BuildLan()
    {
        m_lan = CreateObjectWithAttributes<CsmaChannel>("DataRate",
                                                        StringValue("10Mbps"),
                                                        "Delay",
                                                        StringValue("20us"));
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            Plug(node);
        }
    }

    void Plug(uint32_t node)
    {
        const Ptr<NetDevice> device = CsmaHelper().Install(nodes.Get(node), m_lan).Get(0);
        if (kind == LAN6)
        {
            const auto ip = nodes.Get(node)->GetObject<Ipv6>();
            const uint32_t interface = ip->AddInterface(device);
            ip->AddAddress(
                interface,
                {Inet6SocketAddress::ConvertFrom(GetAddress(node, 0)).GetIpv6(), Ipv6Prefix(64)});
            ip->SetUp(interface);
        }
        else
        {
            Ipv4AddressHelper("10.0.0.0", "255.255.255.0", Ipv4Address(node + 1)).Assign(device);
        }
        AddFaults(device);
    }

    NetDeviceContainer InstallWifi() const;

    /// A chain, whose nodes may go out of reach and come back.
    void BuildWifi()
    {
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(InstallWifi());
        MobilityHelper().Install(nodes);
        for (uint32_t node = 0; node < nodes.GetN(); ++node)
        {
            const auto place = nodes.Get(node)->GetObject<MobilityModel>();
            place->SetPosition({40.0 * node, 0, 0});
            if (const Time away = Between(2, END); Below(3) == 0)
            {
                Schedule(away, [=] { place->SetPosition({40.0 * node, 900, 0}); });
                Schedule(away + Between(0.1, 10), [=] { place->SetPosition({40.0 * node, 0, 0}); });
            }
        }
    }

    std::mt19937& m_random;
    Ptr<CsmaChannel> m_lan;
};

} // namespace aoi_test

#endif // AOI_RANDOM_NETWORK_H
