// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-udp-probe.h"

#include "aoi-other-traffic.h"

#include "ns3/application.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3
{
namespace
{
uint32_t g_probes = 0;

uint16_t
ReadDestinationPort(const Packet& datagram)
{
    std::array<uint8_t, 4> ports{};
    datagram.CopyData(ports.data(), ports.size());
    return ports[2] << 8 | ports[3];
}
} // namespace

AoiUdpProbe::AoiUdpProbe(AoiFlowMonitor& monitor)
    : m_monitor(monitor),
      m_number(g_probes++)
{
}

void
AoiUdpProbe::Attach(const Ptr<Node>& node)
{
    const auto udp = node->GetObject<UdpL4Protocol>();
    if (!udp)
    {
        return;
    }
    const uint32_t id = node->GetId();
    Station& station = m_stations[id];
    station.tap.Insert(*udp,
                       [this, id](const Ptr<Packet>& datagram,
                                  const Ipv6Address& from,
                                  const Ipv6Address& to) { NotifySend(id, *datagram, from, to); });
    if (!std::exchange(station.udp, udp))
    {
        AoiReceiveTap::Insert(
            node,
            udp->GetProtocolNumber(),
            [this, id](const Packet& datagram, const AoiReceiveTap::Delivery& deliver) {
                return NotifyReceive(id, datagram, deliver);
            });
    }
    // An application that stops takes its socket's errors with it.
    for (uint32_t i = 0; i < node->GetNApplications(); ++i)
    {
        TimeValue stop;
        node->GetApplication(i)->GetAttributeFailSafe("StopTime", stop); // those of LTE have none
        if (stop.Get() > Simulator::Now() && station.routeChecks.insert(stop.Get()).second)
        {
            Simulator::Schedule(stop.Get() - Simulator::Now() - TimeStep(1),
                                &AoiUdpProbe::CheckRoutes,
                                this,
                                id);
        }
    }
}

void
AoiUdpProbe::NotifySend(uint32_t node,
                        const Packet& datagram,
                        const Ipv6Address& from,
                        const Ipv6Address& to)
{
    const uint16_t port = ReadDestinationPort(datagram);
    AoiFlowStamp stamp;
    stamp.fields = {m_monitor.MakeSample(node),
                    m_number,
                    AoiFlowStamp::NO_SENDER,
                    datagram.GetSize(),
                    port};
    if (const char* name = AoiOtherTraffic::NameOwnTraffic(datagram, node))
    {
        m_monitor.CountUnmeasured(name);
    }
    else if (const uint32_t stream = FindStream(node, from, {to, port});
             CountSend(m_streams[stream], stamp.fields.sample.generated))
    {
        stamp.fields.sender = stream;
    }
    datagram.AddByteTag(stamp);
}

uint32_t
AoiUdpProbe::FindStream(uint32_t node, const Ipv6Address& from, const AoiEndpoint& to)
{
    const auto [known, isNew] = m_stations[node].streams.try_emplace({from, to}, m_streams.size());
    if (isNew)
    {
        const bool isOwn =
            to.first.IsLocalhost() ||
            (to.first.IsIpv4MappedAddress() && to.first.GetIpv4MappedAddress().IsLocalhost());
        const bool isGroup = !isOwn && m_directory.IsGroup(to.first);
        m_streams.push_back({{m_monitor, {node, AoiFlowKey::UNKNOWN, to.second, AoiFlowKey::UDP}},
                             from,
                             to,
                             isGroup});
        if (!isGroup)
        {
            m_streams.back().receiver = isOwn ? node : m_directory.FindOwner(to.first);
        }
    }
    return known->second;
}

bool
AoiUdpProbe::CountSend(Stream& stream, int64_t now)
{
    if (stream.isGroup && m_directory.IsStale())
    {
        if (m_waiting.empty())
        {
            Simulator::ScheduleNow(&AoiUdpProbe::CountWaitingSends, this);
        }
        m_waiting.push_back(&stream);
        return true;
    }
    if (stream.isGroup)
    {
        CountGroupSend(stream, now);
        return true;
    }
    if (stream.receiver != AoiFlowKey::UNKNOWN && !m_monitor.IsInstalled(stream.receiver))
    {
        m_monitor.CountUnmeasured("of UDP to nodes that Install was not given");
        return false;
    }
    if (!stream.sender.HasReceiver(stream.receiver))
    {
        stream.sender.SetReceivers({stream.receiver});
    }
    stream.sender.Send(now);
    return true;
}

void
AoiUdpProbe::CountWaitingSends()
{
    m_directory.Refresh();
    for (Stream* stream : std::exchange(m_waiting, {}))
    {
        CountGroupSend(*stream, Simulator::Now().GetNanoSeconds());
    }
}

void
AoiUdpProbe::CountGroupSend(Stream& stream, int64_t now)
{
    if (std::exchange(stream.directoryChanges, m_directory.CountChanges()) !=
        m_directory.CountChanges())
    {
        std::vector<uint32_t> nodes =
            m_directory.FindListeners(stream.from, stream.to, stream.unexpected);
        const auto isLeftOut = [&](uint32_t node) {
            return node == stream.sender.GetKey().source || !m_monitor.IsInstalled(node);
        };
        nodes.erase(std::remove_if(nodes.begin(), nodes.end(), isLeftOut), nodes.end());
        stream.sender.SetReceivers(nodes);
        stream.hasListeners = !nodes.empty();
    }
    if (!stream.hasListeners)
    {
        m_monitor.CountUnmeasured("broadcast or multicast to UDP port " +
                                  std::to_string(stream.to.second) +
                                  " while no measured node listened");
    }
    stream.sender.Send(now);
}

IpL4Protocol::RxStatus
AoiUdpProbe::NotifyReceive(uint32_t node,
                           const Packet& datagram,
                           const AoiReceiveTap::Delivery& deliver)
{
    const uint16_t port = ReadDestinationPort(datagram);
    const std::optional<AoiFlowStamp::Fields> stamp = AoiFlowStamp::Find(datagram, m_number, port);
    const IpL4Protocol::RxStatus status = deliver();
    if (!stamp && status == IpL4Protocol::RX_OK)
    {
        m_monitor.CountUnmeasured("received on UDP port " + std::to_string(port) +
                                  " whose send was not seen");
    }
    if (!stamp || stamp->sender == AoiFlowStamp::NO_SENDER)
    {
        return status;
    }
    Stream& stream = m_streams[stamp->sender];
    if (status == IpL4Protocol::RX_OK)
    {
        CountArrival(stream, node, stamp->sample);
    }
    else if (status == IpL4Protocol::RX_ENDPOINT_UNREACH && !stream.isGroup)
    {
        m_monitor.Warn("packets reached UDP port " + std::to_string(port) +
                       " of a node that was not listening on it; they count as lost");
    }
    return status;
}

void
AoiUdpProbe::CountArrival(Stream& stream, uint32_t node, const AoiFlowSample& sample)
{
    if (stream.isGroup && node == stream.sender.GetKey().source)
    {
        return;
    }
    if (stream.isGroup && !stream.sender.HasReceiver(node))
    {
        stream.unexpected.insert(node);
        stream.hasListeners = true;
    }
    else if (!stream.isGroup && std::exchange(stream.receiver, node) != node)
    {
        // The address was unknown, or has moved to another node.
        stream.sender.HasReceiver(AoiFlowKey::UNKNOWN) ? stream.sender.Backdate(node)
                                                       : stream.sender.SetReceivers({});
    }
    stream.sender.Receive(node, sample);
}

void
AoiUdpProbe::CheckRoutes(uint32_t node)
{
    for (const Ptr<Socket>& socket : AoiListSockets(m_stations[node].udp))
    {
        if (socket->GetErrno() == Socket::ERROR_NOROUTETOHOST)
        {
            m_monitor.Warn("a UDP socket refused packets for lack of a route; they are not counted "
                           "as sent, so a flow may start late or be missing");
        }
    }
}

void
AoiUdpProbe::Settle()
{
    for (const auto& [node, station] : m_stations)
    {
        if (station.udp)
        {
            CheckRoutes(node);
        }
    }
}

void
AoiUdpProbe::Release()
{
    for (auto& entry : m_stations)
    {
        entry.second.udp = nullptr;
    }
}
} // namespace ns3
