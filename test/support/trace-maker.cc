// SPDX-License-Identifier: GPL-2.0-only

// An ns-3 script with two senders and a server. In the current folder it leaves truth.csv: what the
// server's socket got, and when that was sent. ns-3's own traces are beside it:
//
//                       link         IP
//   the server          server.pcap  ip.pcap
//   the second sender   sender.pcap  sender-ip.pcap
//   all nodes           all.tr       ip.tr

#include "trace-maker-networks.h"

#include "ns3/aoi-app-helper.h"
#include "ns3/aoi-flow-helper.h"
#include "ns3/aoi-sample-header.h"
#include "ns3/boolean.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-header.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/seq-ts-size-header.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"

#include <fstream>

using namespace ns3;
using namespace trace_maker;

namespace
{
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
                                          sent.emplace(packet->GetUid(), Simulator::Now());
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
    const NodeContainer senders =
        study.broadcast ? NodeContainer(study.senders, study.server) : study.senders;
    if (study.app == "client")
    {
        UdpClientHelper client(server);
        client.SetAttribute("MaxPackets", UintegerValue(1'000'000));
        client.SetAttribute("Interval", TimeValue(MicroSeconds(study.periodUs)));
        client.SetAttribute("PacketSize", UintegerValue(study.bytes));
        return client.Install(senders);
    }
    OnOffHelper onOff(sockets, server);
    onOff.SetConstantRate(DataRate(8'000'000ULL * study.bytes / study.periodUs), study.bytes);
    onOff.SetAttribute("EnableSeqTsSizeHeader", BooleanValue(hasSizes));
    return onOff.Install(senders);
}
} // namespace

int
main(int argc, char* argv[])
{
    Study study;
    std::string flows;
    CommandLine cmd;
    cmd.AddValue("link",
                 "p2p, csma, llc, wifi, wifi-n, radiotap, bss, bss-n, lr-wpan, aodv, olsr, dsr, "
                 "lte or lte-down",
                 study.link);
    cmd.AddValue("broadcast",
                 "All three nodes broadcast, with a stock application",
                 study.broadcast);
    cmd.AddValue("app",
                 "aoi, client, onoff, tcp, or plain for packets with no time in them",
                 study.app);
    cmd.AddValue("rate", "Of wires", study.rate);
    cmd.AddValue("ip", "4, 6, or 0 for packet sockets", study.ip);
    cmd.AddValue("bytes", "In a sample", study.bytes);
    cmd.AddValue("periodUs", "Between samples", study.periodUs);
    cmd.AddValue("periods", "For which the sources send", study.periods);
    cmd.AddValue("flows", "A folder for AoiFlowHelper, which then runs beside FlowMonitor", flows);
    cmd.Parse(argc, argv);

    study.senders.Create(2);
    study.server = CreateObject<Node>();
    const Address server = BuildNetwork(study);
    std::ofstream truth("truth.csv");
    truth << "source,generated_ns,received_ns\n";
    ApplicationContainer sources;
    if (study.app == "aoi")
    {
        AoiAppHelper aoi = study.ip == 0
                               ? AoiAppHelper(study.server->GetDevice(0))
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
    if (study.broadcast)
    {
        sources.Get(2)->SetStartTime(Seconds(3.0531));
    }
    Time end = Seconds(3.2) + MicroSeconds(uint64_t{study.periods} * study.periodUs);
    if (study.app != "aoi" && study.app != "tcp")
    {
        // The queues drain, since a radio's traces lack an aggregate that the run's end cuts short.
        sources.Stop(end);
        end += Seconds(1);
    }
    Simulator::Stop(end);
    AoiFlowHelper age;
    FlowMonitorHelper delay;
    if (!flows.empty())
    {
        age.InstallAll();
        delay.InstallAll();
    }
    Simulator::Run();
    if (!flows.empty())
    {
        age.Write(flows);
    }
    Simulator::Destroy();
    return 0;
}
