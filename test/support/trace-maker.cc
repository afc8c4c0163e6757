// SPDX-License-Identifier: GPL-2.0-only

// An ns-3 script with two senders and a server. It leaves ns-3's own traces of the server in the
// current folder, and truth.csv: what the server's socket got, and when that was sent.

#include "ns3/aoi-app-helper.h"
#include "ns3/aoi-sample-header.h"
#include "ns3/boolean.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/csma-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/mobility-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/seq-ts-size-header.h"
#include "ns3/sixlowpan-helper.h"
#include "ns3/string.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

#include <fstream>

// The classes moved into this namespace in ns-3.42.
namespace ns3::lrwpan
{
}

using namespace ns3;
using namespace ns3::lrwpan;

namespace
{
constexpr uint16_t PORT = 9;

struct Study
{
    std::string link = "p2p";
    std::string app = "aoi";
    std::string rate = "2Mbps";
    int ip = 4; ///< or 6, or 0 for none
    uint32_t bytes = 100;
    uint32_t periodUs = 20'000;
    NodeContainer senders;
    Ptr<Node> server;
    Ptr<OutputStreamWrapper> ascii;
};

NetDeviceContainer
InstallWifi(const Study& study, const NodeContainer& nodes)
{
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    phy.SetPcapDataLinkType(study.link == "radiotap" ? WifiPhyHelper::DLT_IEEE802_11_RADIO
                                                     : WifiPhyHelper::DLT_IEEE802_11);
    const bool aggregates = study.link == "radiotap" || study.link == "wifi-n";
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac", "BE_MaxAmsduSize", UintegerValue(400));
    WifiHelper wifi;
    wifi.SetStandard(aggregates ? WIFI_STANDARD_80211n : WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue(aggregates ? "HtMcs0" : "OfdmRate6Mbps"));
    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    phy.EnablePcap("server.pcap", devices.Get(2), false, true);
    phy.EnableAscii(study.ascii, devices);
    return devices;
}

/// The subnets. The server's device is the last of the last.
std::vector<NetDeviceContainer>
InstallLinks(const Study& study)
{
    const NodeContainer nodes(study.senders, study.server);
    MobilityHelper().Install(nodes);
    if (study.link == "p2p")
    {
        const Ptr<Node> router = CreateObject<Node>();
        PointToPointHelper wire;
        wire.SetDeviceAttribute("DataRate", StringValue(study.rate));
        std::vector<NetDeviceContainer> links{wire.Install(nodes.Get(0), router),
                                              wire.Install(nodes.Get(1), router),
                                              wire.Install(router, study.server)};
        wire.EnablePcap("server.pcap", links[2].Get(1), false, true);
        wire.EnableAsciiAll(study.ascii);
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
        wire.EnablePcap("server.pcap", devices.Get(2), false, true);
        wire.EnableAsciiAll(study.ascii);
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
        radio.EnablePcap("server.pcap", devices.Get(2), true, true);
        return {study.ip == 0 ? devices : SixLowPanHelper().Install(devices)};
    }
    return {InstallWifi(study, nodes)};
}

Address
AssignAddresses(const Study& study, const std::vector<NetDeviceContainer>& links)
{
    InternetStackHelper stack;
    stack.SetIpv4StackInstall(study.ip == 4);
    stack.SetIpv6StackInstall(study.ip == 6);
    stack.InstallAll();
    if (study.ip == 6)
    {
        const Ipv6InterfaceContainer interfaces = Ipv6AddressHelper().Assign(links[0]);
        stack.EnablePcapIpv6("ip.pcap", study.server->GetId(), 1, true);
        return Inet6SocketAddress(interfaces.GetAddress(2, 1), PORT);
    }
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
    Ipv4Address last;
    for (const NetDeviceContainer& link : links)
    {
        last = addresses.Assign(link).GetAddress(link.GetN() - 1);
        addresses.NewNetwork();
    }
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    stack.EnablePcapIpv4("ip.pcap", study.server->GetId(), 1, true);
    return InetSocketAddress(last, PORT);
}

void
Record(std::ostream& truth, const Address& from, const Time& generated)
{
    if (InetSocketAddress::IsMatchingType(from))
    {
        truth << InetSocketAddress::ConvertFrom(from).GetIpv4();
    }
    else
    {
        truth << Inet6SocketAddress::ConvertFrom(from).GetIpv6();
    }
    truth << ',' << generated.GetNanoSeconds() << ',' << Simulator::Now().GetNanoSeconds() << '\n';
}

/// Packets with no time in them are known by their UIDs.
void
RecordPlainPackets(const Ptr<Application>& sink, std::ostream& truth)
{
    static std::map<uint64_t, Time> sent;
    Config::ConnectWithoutContext("/NodeList/*/$ns3::Ipv4L3Protocol/SendOutgoing",
                                  Callback<void, const Ipv4Header&, Ptr<const Packet>, uint32_t>(
                                      [](const Ipv4Header&, Ptr<const Packet> packet, uint32_t) {
                                          sent[packet->GetUid()] = Simulator::Now();
                                      }));
    sink->TraceConnectWithoutContext("Rx",
                                     Callback<void, Ptr<const Packet>, const Address&>(
                                         [&truth](Ptr<const Packet> packet, const Address& from) {
                                             Record(truth, from, sent.at(packet->GetUid()));
                                         }));
}

ApplicationContainer
InstallStockApplications(const Study& study, const Address& server, std::ostream& truth)
{
    const std::string sockets =
        study.app == "tcp" ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory";
    const bool hasSizes = study.app == "onoff" || study.app == "tcp";
    if (study.app == "client")
    {
        UdpServerHelper(PORT)
            .Install(study.server)
            .Get(0)
            ->TraceConnectWithoutContext(
                "RxWithAddresses",
                Callback<void, Ptr<const Packet>, const Address&, const Address&>(
                    [&truth](Ptr<const Packet> packet, const Address& from, const Address&) {
                        SeqTsHeader header;
                        packet->PeekHeader(header);
                        Record(truth, from, header.GetTs());
                    }));
    }
    else
    {
        PacketSinkHelper helper(sockets,
                                study.ip == 4 ? Address(InetSocketAddress(PORT))
                                              : Inet6SocketAddress(PORT));
        helper.SetAttribute("EnableSeqTsSizeHeader", BooleanValue(hasSizes));
        const Ptr<Application> sink = helper.Install(study.server).Get(0);
        sink->TraceConnectWithoutContext(
            "RxWithSeqTsSize",
            Callback<void,
                     Ptr<const Packet>,
                     const Address&,
                     const Address&,
                     const SeqTsSizeHeader&>(
                [&truth](Ptr<const Packet>,
                         const Address& from,
                         const Address&,
                         const SeqTsSizeHeader& header) { Record(truth, from, header.GetTs()); }));
        if (!hasSizes)
        {
            RecordPlainPackets(sink, truth);
        }
    }
    if (study.app == "client")
    {
        UdpClientHelper client(server);
        client.SetAttribute("MaxPackets", UintegerValue(1'000'000));
        client.SetAttribute("Interval", TimeValue(MicroSeconds(study.periodUs)));
        client.SetAttribute("PacketSize", UintegerValue(study.bytes));
        return client.Install(study.senders);
    }
    OnOffHelper onOff(sockets, server);
    onOff.SetConstantRate(DataRate(8'000'000ULL * study.bytes / study.periodUs), study.bytes);
    onOff.SetAttribute("EnableSeqTsSizeHeader", BooleanValue(hasSizes));
    return onOff.Install(study.senders);
}
} // namespace

int
main(int argc, char* argv[])
{
    Study study;
    CommandLine cmd;
    cmd.AddValue("link", "p2p, csma, llc, wifi, wifi-n, radiotap or lr-wpan", study.link);
    cmd.AddValue("app",
                 "aoi, client, onoff, tcp, or plain for packets with no time in them",
                 study.app);
    cmd.AddValue("rate", "Of wires", study.rate);
    cmd.AddValue("ip", "4, 6, or 0 for packet sockets", study.ip);
    cmd.AddValue("bytes", "In a sample", study.bytes);
    cmd.AddValue("periodUs", "Between samples", study.periodUs);
    cmd.Parse(argc, argv);

    study.senders.Create(2);
    study.server = CreateObject<Node>();
    study.ascii = AsciiTraceHelper().CreateFileStream("all.tr");
    const std::vector<NetDeviceContainer> links = InstallLinks(study);
    const Address server = study.ip == 0 ? Address() : AssignAddresses(study, links);
    std::ofstream truth("truth.csv");
    truth << "source,generated_ns,received_ns\n";
    ApplicationContainer sources;
    if (study.app == "aoi")
    {
        AoiAppHelper aoi = study.ip == 0
                               ? AoiAppHelper(links[0].Get(2))
                               : AoiAppHelper(study.server, "ns3::UdpSocketFactory", server);
        aoi.SetSourceAttribute("Period", TimeValue(MicroSeconds(study.periodUs)));
        aoi.SetSourceAttribute("Arrivals", StringValue("Poisson"));
        aoi.SetSourceAttribute("SampleSize", UintegerValue(study.bytes));
        sources = aoi.InstallSources(study.senders);
        aoi.GetMonitor()->TraceConnectWithoutContext(
            "Sample",
            Callback<void, uint32_t, Time>([&](uint32_t source, Time generated) {
                truth << source << ',' << generated.GetNanoSeconds() << ','
                      << Simulator::Now().GetNanoSeconds() << '\n';
            }));
    }
    else
    {
        sources = InstallStockApplications(study, server, truth);
    }
    // By then IPv6 has checked its addresses.
    sources.Get(0)->SetStartTime(Seconds(3));
    sources.Get(1)->SetStartTime(Seconds(3.1073));
    Time end = Seconds(3.2) + MicroSeconds(100 * study.periodUs);
    if (study.app == "client")
    {
        // The queues drain, since a radio's traces lack an aggregate that the run's end cuts short.
        sources.Stop(end);
        end += Seconds(1);
    }
    Simulator::Stop(end);
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
