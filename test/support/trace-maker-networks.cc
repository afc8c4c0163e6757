// SPDX-License-Identifier: GPL-2.0-only

#include "trace-maker-networks.h"

#include "ns3/aodv-helper.h"
#include "ns3/csma-helper.h"
#include "ns3/double.h"
#include "ns3/dsr-helper.h"
#include "ns3/dsr-main-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/ipv6-static-routing-helper.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/lte-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/sixlowpan-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

// The classes moved into this namespace in ns-3.42.
namespace ns3::lrwpan
{
}

using namespace ns3;
using namespace ns3::lrwpan;

namespace trace_maker
{
namespace
{
using Stream = Ptr<OutputStreamWrapper>;

constexpr double RANGE = 100; // of Wi-Fi, in metres

/// The second sender is then the first one's relay.
bool
IsMultiHop(const Study& study)
{
    return study.link == "aodv" || study.link == "olsr" || study.link == "dsr";
}

void
PlaceInLine(const NodeContainer& nodes, double step)
{
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator",
                                  "DeltaX",
                                  DoubleValue(step),
                                  "MinX",
                                  DoubleValue(0));
    mobility.Install(nodes);
}

void
Capture(PcapHelperForDevice& helper,
        const Ptr<NetDevice>& sender,
        const Ptr<NetDevice>& server,
        bool isPromiscuous)
{
    helper.EnablePcap("sender.pcap", sender, isPromiscuous, true);
    helper.EnablePcap("server.pcap", server, isPromiscuous, true);
}

void
TraceIp(const Study& study)
{
    InternetStackHelper stack;
    const Stream ascii = AsciiTraceHelper().CreateFileStream("ip.tr");
    if (study.ip == 6)
    {
        stack.EnablePcapIpv6("ip.pcap", study.server->GetId(), 1, true);
        stack.EnablePcapIpv6("sender-ip.pcap", study.senders.Get(1)->GetId(), 1, true);
        stack.EnableAsciiIpv6All(ascii);
        return;
    }
    stack.EnablePcapIpv4("ip.pcap", study.server->GetId(), 1, true);
    stack.EnablePcapIpv4("sender-ip.pcap", study.senders.Get(1)->GetId(), 1, true);
    stack.EnableAsciiIpv4All(ascii);
}

NetDeviceContainer
InstallWifi(const Study& study, const NodeContainer& nodes, const Stream& ascii)
{
    YansWifiPhyHelper phy;
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(RANGE));
    phy.SetChannel(channel.Create());
    phy.SetPcapDataLinkType(study.link == "radiotap" ? WifiPhyHelper::DLT_IEEE802_11_RADIO
                                                     : WifiPhyHelper::DLT_IEEE802_11);
    const bool aggregates =
        study.link == "radiotap" || study.link == "wifi-n" || study.link == "bss-n";
    const bool hasAccessPoint = study.link == "bss" || study.link == "bss-n";
    WifiMacHelper mac;
    mac.SetType(hasAccessPoint ? "ns3::StaWifiMac" : "ns3::AdhocWifiMac",
                "BE_MaxAmsduSize",
                UintegerValue(400));
    WifiHelper wifi;
    wifi.SetStandard(aggregates ? WIFI_STANDARD_80211n : WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue(aggregates ? "HtMcs0" : "OfdmRate6Mbps"));
    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    if (hasAccessPoint)
    {
        const NodeContainer accessPoint(1);
        PlaceInLine(accessPoint, 0);
        mac.SetType("ns3::ApWifiMac");
        phy.EnableAscii(ascii, wifi.Install(phy, mac, accessPoint));
    }
    Capture(phy, devices.Get(1), devices.Get(2), false);
    phy.EnableAscii(ascii, devices);
    return devices;
}

/// The subnets. The server's device is the last of the last.
std::vector<NetDeviceContainer>
InstallLinks(const Study& study, const Stream& ascii)
{
    const NodeContainer nodes(study.senders, study.server);
    PlaceInLine(nodes, IsMultiHop(study) ? 0.8 * RANGE : 0);
    if (study.link == "p2p")
    {
        const Ptr<Node> router = CreateObject<Node>();
        PointToPointHelper wire;
        wire.SetDeviceAttribute("DataRate", StringValue(study.rate));
        std::vector<NetDeviceContainer> links{wire.Install(nodes.Get(0), router),
                                              wire.Install(nodes.Get(1), router),
                                              wire.Install(router, study.server)};
        Capture(wire, links[1].Get(0), links[2].Get(1), false);
        wire.EnableAsciiAll(ascii);
        return links;
    }
    if (study.link == "csma" || study.link == "llc")
    {
        CsmaHelper wire;
        wire.SetChannelAttribute("DataRate", StringValue(study.rate));
        wire.SetDeviceAttribute("EncapsulationMode",
                                StringValue(study.link == "llc" ? "Llc" : "Dix"));
        wire.SetDeviceAttribute("Mtu", UintegerValue(1400));
        const NetDeviceContainer devices = wire.Install(nodes);
        Capture(wire, devices.Get(1), devices.Get(2), false);
        wire.EnableAsciiAll(ascii);
        return {devices};
    }
    if (study.link == "lr-wpan")
    {
        static LrWpanHelper radio; // it disposes of the channel when it goes
        const NetDeviceContainer devices = radio.Install(nodes);
        for (uint32_t i = 0; i < devices.GetN(); ++i)
        {
            const auto mac = DynamicCast<LrWpanNetDevice>(devices.Get(i))->GetMac();
            mac->SetPanId(1);
            mac->SetShortAddress(Mac16Address::Allocate());
        }
        Capture(radio, devices.Get(1), devices.Get(2), true);
        radio.EnableAscii(ascii, devices);
        return {study.ip == 0 ? devices : SixLowPanHelper().Install(devices)};
    }
    return {InstallWifi(study, nodes, ascii)};
}

Ipv6Address
JoinGroup(const Ipv6InterfaceContainer& interfaces)
{
    const Ipv6Address group("ff0e::1");
    for (auto each = interfaces.Begin(); each != interfaces.End(); ++each)
    {
        each->first->GetObject<Ipv6L3Protocol>()->AddMulticastAddress(group);
        Ipv6StaticRoutingHelper()
            .GetStaticRouting(each->first)
            ->AddHostRouteTo(group, each->second);
    }
    return group;
}

Address
AssignAddresses(const Study& study, const std::vector<NetDeviceContainer>& links)
{
    InternetStackHelper stack;
    stack.SetIpv4StackInstall(study.ip == 4);
    stack.SetIpv6StackInstall(study.ip == 6);
    if (study.link == "aodv")
    {
        stack.SetRoutingHelper(AodvHelper());
    }
    if (study.link == "olsr")
    {
        OlsrHelper olsr;
        olsr.Set("HelloInterval", TimeValue(Seconds(0.5))); // for routes before the first sample
        stack.SetRoutingHelper(olsr);
    }
    stack.InstallAll();
    if (study.link == "dsr")
    {
        DsrHelper dsr;
        DsrMainHelper().Install(dsr, NodeContainer::GetGlobal());
    }
    if (study.ip == 6)
    {
        const Ipv6InterfaceContainer interfaces = Ipv6AddressHelper().Assign(links[0]);
        return Inet6SocketAddress(study.broadcast ? JoinGroup(interfaces)
                                                  : interfaces.GetAddress(2, 1),
                                  PORT);
    }
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
    Ipv4Address last;
    for (const NetDeviceContainer& link : links)
    {
        last = addresses.Assign(link).GetAddress(link.GetN() - 1);
        addresses.NewNetwork();
    }
    if (!IsMultiHop(study))
    {
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    }
    return InetSocketAddress(study.broadcast ? last.GetSubnetDirectedBroadcast("255.255.255.0")
                                             : last,
                             PORT);
}

/// The senders are phones and the server is wired to the gateway, or the other way round. Radios
/// have no traces, so a phone's capture of the link is that of the tunnel to its base station.
Address
BuildLte(const Study& study, const Stream& ascii)
{
    const bool isUplink = study.link == "lte";
    const NodeContainer phones = isUplink ? study.senders : study.server;
    const NodeContainer hosts = isUplink ? study.server : study.senders;
    // They dispose of the network when they go.
    static const auto lte = CreateObject<LteHelper>();
    static const auto core = CreateObject<PointToPointEpcHelper>();
    lte->SetEpcHelper(core);
    const NodeContainer station(1);
    PlaceInLine(NodeContainer(station, phones), 10);
    const Ptr<NetDevice> cell = lte->InstallEnbDevice(station).Get(0);
    const NetDeviceContainer radios = lte->InstallUeDevice(phones);
    InternetStackHelper().Install(NodeContainer(phones, hosts));
    const Ipv4Address phone = core->AssignUeIpv4Address(radios).GetAddress(0);
    const auto route = [](const Ptr<Node>& node, Ipv4Address gateway) {
        Ipv4StaticRoutingHelper()
            .GetStaticRouting(node->GetObject<Ipv4>())
            ->SetDefaultRoute(gateway, 1);
    };
    for (uint32_t i = 0; i < phones.GetN(); ++i)
    {
        route(phones.Get(i), core->GetUeDefaultGatewayAddress());
    }
    lte->Attach(radios, cell);

    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue(study.rate));
    Ipv4AddressHelper addresses("1.0.0.0", "255.255.255.0");
    Ptr<NetDevice> wired;
    Ipv4Address host;
    for (uint32_t i = 0; i < hosts.GetN(); ++i)
    {
        const NetDeviceContainer link = wire.Install(core->GetPgwNode(), hosts.Get(i));
        const Ipv4InterfaceContainer ends = addresses.Assign(link);
        addresses.NewNetwork();
        route(hosts.Get(i), ends.GetAddress(0));
        wired = link.Get(1);
        host = ends.GetAddress(1);
    }
    const Ptr<NetDevice> tunnel = station.Get(0)->GetDevice(station.Get(0)->GetNDevices() - 1);
    Capture(wire, isUplink ? tunnel : wired, isUplink ? wired : tunnel, false);
    wire.EnableAsciiAll(ascii);
    return InetSocketAddress(isUplink ? host : phone, PORT);
}
} // namespace

Address
BuildNetwork(const Study& study)
{
    const Stream ascii = AsciiTraceHelper().CreateFileStream("all.tr");
    if (study.ip == 0)
    {
        InstallLinks(study, ascii);
        return {};
    }
    const Address server = study.link == "lte" || study.link == "lte-down"
                               ? BuildLte(study, ascii)
                               : AssignAddresses(study, InstallLinks(study, ascii));
    TraceIp(study);
    return server;
}
} // namespace trace_maker
