// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-udp-probe.h"

#include "aoi-other-traffic.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/simulator.h"
#include "ns3/udp-l4-protocol.h"

#include <array>
#include <boost/container_hash/hash.hpp>
#include <cstring>

namespace ns3
{
namespace
{

uint16_t g_probes = 0;

/// A datagram's UDP header and the start of its payload.
struct DatagramHead
{
    explicit DatagramHead(const Packet& datagram)
    {
        datagram.CopyData(bytes.data(), bytes.size());
    }

    uint16_t GetSourcePort() const
    {
        return bytes[0] << 8 | bytes[1];
    }

    uint16_t GetPort() const
    {
        return bytes[2] << 8 | bytes[3];
    }

    uint32_t Digest(const Ipv6Address& to) const
    {
        std::array<uint64_t, 3> words{};
        std::memcpy(words.data(), bytes.data(), bytes.size());
        // Not the length or the checksum, which 6LoWPAN may work out anew.
        words[0] = GetSourcePort();
        return AoiHashEndpoint({to, GetPort()}, boost::hash_value(words));
    }

    std::array<uint8_t, AOI_UDP_HEADER_BYTES + 16> bytes{};
};

} // namespace

AoiUdpProbe::AoiUdpProbe(AoiFlowMonitor& monitor)
    : m_monitor(monitor),
      m_number(g_probes++),
      m_streams(monitor, AoiFlowKey::UDP)
{
    Insert(AoiFlowKey::UDP);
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
    const auto [tap, isNew] = m_sendTaps.try_emplace(id);
    tap->second.Insert(*udp,
                       [this, id](const Ptr<Packet>& datagram,
                                  const Ipv6Address& from,
                                  const Ipv6Address& to) { Stamp(id, *datagram, from, to); });
    if (!isNew)
    {
        return;
    }
    AoiReceiveTap::Insert(
        node,
        UdpL4Protocol::PROT_NUMBER,
        [this, id](const Packet& datagram, const auto& envelope, const auto& deliver) {
            return Deliver(id, datagram, envelope, deliver);
        });
    if (const auto ipv4 = node->GetObject<Ipv4L3Protocol>())
    {
        ipv4->TraceConnectWithoutContext(
            "SendOutgoing",
            Callback<void, const Ipv4Header&, Ptr<const Packet>, uint32_t>(
                [this](const Ipv4Header& header, const Ptr<const Packet>& packet, uint32_t) {
                    if (std::exchange(m_unidentified, std::nullopt) == packet->GetUid() &&
                        header.GetProtocol() == UdpL4Protocol::PROT_NUMBER)
                    {
                        m_log.Identify(header.GetIdentification());
                    }
                }));
    }
    const std::vector<Ptr<Socket>> sockets = AoiListSockets(udp);
    m_streams.NoteEarlierBinds(sockets);
    for (const Ptr<Socket>& socket : sockets)
    {
        AddListener(*socket, AoiGetOwnEndpoint(*socket));
    }
}

void
AoiUdpProbe::Settle()
{
    for (const auto& [name, audience] : m_audiences)
    {
        if (!audience.hasHadListeners && audience.heard.empty())
        {
            m_monitor.Warn("a broadcast or multicast to UDP port " +
                           std::to_string(m_streams.Find(name)->sender.GetKey().port) +
                           " had no listener that it could reach, and is in no flow");
        }
    }
}

void
AoiUdpProbe::Release()
{
    Remove();
    m_streams.Release();
    m_listeners.Clear();
    m_log = {};
}

void
AoiUdpProbe::AddListener(Socket& socket, const AoiEndpoint& binding)
{
    if (binding.second == 0)
    {
        return;
    }
    m_listeners.Add(socket, binding);
    // An application sets its callback next, and may stop before any packet comes.
    Simulator::ScheduleNow(
        +[](AoiUdpListeners* listeners, Ptr<Socket> added) {
            if (AoiUdpListeners::Listener* listener = listeners->Find(*added))
            {
                listener->reader.HasStopped(*added);
            }
        },
        &m_listeners,
        Ptr<Socket>(&socket));
}

void
AoiUdpProbe::NotifyBind(Socket& socket, const Address* wanted)
{
    if (!m_monitor.Watches(socket.GetNode()->GetId()))
    {
        return;
    }
    if (m_sendTaps.count(socket.GetNode()->GetId()) == 0)
    {
        Attach(socket.GetNode());
    }
    m_streams.NoteBind(socket, wanted);
    const bool isGiven = wanted != nullptr && AoiToEndpoint(*wanted).second != 0;
    AddListener(socket, isGiven ? AoiToEndpoint(*wanted) : AoiGetOwnEndpoint(socket));
}

void
AoiUdpProbe::NotifyClose(Socket& socket)
{
    m_listeners.Remove(socket);
}

void
AoiUdpProbe::NotifyFilter(Socket& socket)
{
    m_listeners.NoteChange(socket);
}

void
AoiUdpProbe::BeginSend(Socket& socket, const Packet& payload, const Address* to)
{
    Attempt& attempt = m_attempts.emplace_back();
    const uint32_t node = socket.GetNode()->GetId();
    attempt.to = to != nullptr ? AoiToEndpoint(*to) : AoiGetPeerEndpoint(socket);
    if (!m_monitor.Watches(node) || attempt.to.second == 0)
    {
        return;
    }
    const uint16_t ownPort = AoiGetOwnEndpoint(socket).second;
    if (const char* name =
            AoiOtherTraffic::NameOwnTraffic(payload, ownPort, attempt.to.second, node))
    {
        return m_monitor.CountControl(name);
    }
    const Ptr<NetDevice> device = socket.GetBoundNetDevice();
    attempt.sender = {node, device ? device->GetIfIndex() : AoiIpDirectory::ANY_DEVICE};
    attempt.samples = AoiSampleTag::ListSamples(payload, node);
    const uint16_t service = m_streams.FindService(node, ownPort, attempt.to);
    const auto destination = static_cast<uint32_t>(AoiHashEndpoint(attempt.to, 0));
    for (const AoiSampleTag::Part& part : attempt.samples)
    {
        attempt.stamps.push_back({part.first,
                                  0,
                                  0,
                                  destination,
                                  m_number,
                                  static_cast<uint16_t>(payload.GetSize()),
                                  service});
    }
}

void
AoiUdpProbe::EndSend(Socket& /* socket */, const Packet& /* payload */, bool /* isTaken */)
{
    // A probe that was made within a send has not seen it begin.
    if (!m_attempts.empty())
    {
        Count(m_attempts.back(), Ipv6Address::GetAny());
        m_attempts.pop_back();
    }
}

void
AoiUdpProbe::Count(Attempt& attempt, const Ipv6Address& from)
{
    for (size_t i = 0; i < attempt.samples.size(); ++i)
    {
        AoiFlowStamp::Fields& stamp = attempt.stamps[i];
        AoiIpStream& stream =
            m_streams.Get(stamp.sample.source, attempt.sender, {attempt.to.first, stamp.service});
        if (stream.isGroup)
        {
            SetListeners(stream, attempt, from);
        }
        stamp.stream = m_streams.Send(stream,
                                      attempt.sender.first,
                                      stamp.sample,
                                      Simulator::Now().GetNanoSeconds())
                           ? stream.name
                           : 0;
    }
    attempt.samples.clear();
}

void
AoiUdpProbe::SetListeners(AoiIpStream& stream, const Attempt& attempt, const Ipv6Address& from)
{
    Audience& audience = m_audiences[stream.name];
    // 255.255.255.255 leaves by every interface. A refused send would have left as others did.
    const bool isForAll = stream.to == AoiToIpv6(Ipv4Address::GetBroadcast());
    const bool isKnown = !isForAll && from.IsAny() && !audience.senders.empty();
    if (!isKnown &&
        audience.senders.emplace(attempt.sender, isForAll ? Ipv6Address::GetAny() : from).second)
    {
        audience.directoryChanges.reset();
        if (!isForAll && !from.IsAny())
        {
            audience.senders.erase({attempt.sender, Ipv6Address::GetAny()});
        }
    }
    AoiIpDirectory& directory = m_streams.GetDirectory();
    if (const uint64_t changes = directory.CountChanges();
        std::exchange(audience.directoryChanges, changes) != changes)
    {
        audience.reach = audience.heard;
        for (const auto& [sender, address] : audience.senders)
        {
            audience.reach.merge(directory.FindReach(sender, address, stream.to));
        }
        audience.portVersion.reset();
    }
    if (const uint64_t version = m_listeners.GetVersion(attempt.to.second);
        std::exchange(audience.portVersion, version) != version)
    {
        audience.listeners = m_listeners.List(attempt.to, audience.reach);
    }
    m_nodes.clear();
    for (AoiUdpListeners::Listener* listener : audience.listeners)
    {
        if (!listener->reader.HasStopped(*listener->socket) &&
            !m_monitor.AreOneReceiver(listener->node, stream.sender.GetKey().source) &&
            (m_nodes.empty() || m_nodes.back() != listener->node))
        {
            m_nodes.push_back(listener->node);
        }
    }
    stream.sender.SetReceivers(m_nodes);
    audience.hasHadListeners = audience.hasHadListeners || !m_nodes.empty();
    if (m_nodes.empty())
    {
        m_monitor.CountControl("broadcast or multicast to UDP port " +
                               std::to_string(attempt.to.second) +
                               " while no measured node listened");
    }
}

void
AoiUdpProbe::Stamp(uint32_t node,
                   const Packet& datagram,
                   const Ipv6Address& from,
                   const Ipv6Address& to)
{
    if (m_attempts.empty() || m_attempts.back().stamps.empty() ||
        m_attempts.back().sender.first != node)
    {
        return;
    }
    Attempt& attempt = m_attempts.back();
    Count(attempt, from);
    ++m_trips;
    for (AoiFlowStamp::Fields& stamp : attempt.stamps)
    {
        stamp.trip = m_trips;
    }
    AoiFlowStamp::Add(datagram, attempt.stamps);
    m_log.Add({node, DatagramHead(datagram).Digest(to), static_cast<uint32_t>(datagram.GetUid())},
              attempt.stamps);
    m_unidentified = datagram.GetUid();
}

void
AoiUdpProbe::FindStamps(Arrival& arrival,
                        const Packet& datagram,
                        const AoiReceiveTap::Envelope& envelope)
{
    const uint32_t node = arrival.node;
    AoiFlowStamp::List& stamps = arrival.stamps;
    const DatagramHead head(datagram);
    const uint32_t size = datagram.GetSize() - AOI_UDP_HEADER_BYTES;
    AoiFlowStamp::Find(datagram, m_number, size, stamps);
    if (!stamps.empty() &&
        stamps[0].destination ==
            static_cast<uint32_t>(AoiHashEndpoint({envelope.to, head.GetPort()}, 0)))
    {
        return;
    }
    stamps.clear();
    if (m_listeners.List(node, head.GetPort()).empty() ||
        AoiOtherTraffic::NameOwnTraffic(*datagram.CreateFragment(AOI_UDP_HEADER_BYTES, size),
                                        head.GetSourcePort(),
                                        head.GetPort(),
                                        node) != nullptr)
    {
        return;
    }
    const uint32_t sender = m_streams.GetDirectory().FindOwner(envelope.from);
    if (sender != AoiFlowKey::UNKNOWN && m_monitor.Watches(sender))
    {
        m_log.Find({sender,
                    head.Digest(envelope.to),
                    static_cast<uint32_t>(datagram.GetUid()),
                    envelope.identification},
                   stamps);
    }
    if (stamps.empty())
    {
        m_monitor.CountUnmeasured("received on UDP port " + std::to_string(head.GetPort()) +
                                  " whose send was not seen");
    }
    AoiFlowStamp::Add(datagram, stamps); // it may be read later
}

IpL4Protocol::RxStatus
AoiUdpProbe::Deliver(uint32_t node,
                     const Packet& datagram,
                     const AoiReceiveTap::Envelope& envelope,
                     const AoiReceiveTap::Delivery& deliver)
{
    if (datagram.GetSize() < AOI_UDP_HEADER_BYTES)
    {
        return deliver();
    }
    Arrival arrival{node};
    FindStamps(arrival, datagram, envelope);
    const uint16_t port = DatagramHead(datagram).GetPort();
    Arrival* outer = std::exchange(m_arrival, &arrival);
    const IpL4Protocol::RxStatus status = deliver();
    m_arrival = outer;
    if (arrival.isRead || arrival.stamps.empty() || status != IpL4Protocol::RX_OK)
    {
        return status;
    }
    const auto listeners = m_listeners.List(node, port);
    bool hasReader = false;
    for (AoiUdpListeners::Listener* listener : listeners)
    {
        hasReader = listener->reader.HasExisted(*listener->socket) || hasReader;
        if (arrival.stamps[0].size == 0)
        {
            listener->emptyDatagrams.push_back(arrival.stamps);
        }
    }
    if (!hasReader && !listeners.empty())
    {
        CountArrivals(node, arrival.stamps, listeners[0]->reader.GetHolder(m_monitor));
    }
    return status;
}

void
AoiUdpProbe::NotifyRead(Socket& socket, const Packet* payload)
{
    AoiUdpListeners::Listener* listener = m_listeners.Find(socket);
    if (listener != nullptr)
    {
        listener->reader.NoteRead(socket, m_monitor);
    }
    if (payload == nullptr)
    {
        return;
    }
    const uint32_t node = listener != nullptr ? listener->node : socket.GetNode()->GetId();
    if (payload->GetSize() == 0 && listener != nullptr && !listener->emptyDatagrams.empty())
    {
        std::list<AoiFlowStamp::List> read;
        read.splice(read.end(), listener->emptyDatagrams, listener->emptyDatagrams.begin());
        CountArrivals(node, read.front());
    }
    else if (m_arrival != nullptr && m_arrival->node == node && !m_arrival->isRead &&
             socket.GetRxAvailable() == 0 &&
             (m_arrival->stamps.empty() || m_arrival->stamps[0].size == payload->GetSize()))
    {
        m_arrival->isRead = true;
        CountArrivals(node, m_arrival->stamps);
    }
    else if (m_monitor.Watches(node))
    {
        AoiFlowStamp::List stamps;
        AoiFlowStamp::Find(*payload, m_number, payload->GetSize(), stamps);
        CountArrivals(node, stamps);
    }
}

void
AoiUdpProbe::CountArrivals(uint32_t node, const AoiFlowStamp::List& stamps, uint64_t holder)
{
    for (const AoiFlowStamp::Fields& stamp : stamps)
    {
        AoiIpStream* stream = m_streams.Find(stamp.stream);
        if (stream == nullptr && stamp.stream != 0)
        {
            // Another process sent it.
            m_monitor.Receive(
                m_monitor.GetFlow({stamp.sample.source, node, stamp.service, AoiFlowKey::UDP}),
                stamp.sample,
                false,
                holder);
        }
        if (stream == nullptr ||
            (stream->isGroup && m_monitor.AreOneReceiver(node, stamp.sample.source)))
        {
            continue;
        }
        if (stream->isGroup && !stream->sender.HasReceiver(node))
        {
            Audience& audience = m_audiences[stream->name];
            if (audience.heard.emplace(node, AoiIpDirectory::ANY_DEVICE).second)
            {
                audience.directoryChanges.reset();
            }
        }
        AoiIpStreams::Receive(*stream, node, stamp.sample, holder);
    }
}

} // namespace ns3
