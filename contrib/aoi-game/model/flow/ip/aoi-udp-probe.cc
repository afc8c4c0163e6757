// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-udp-probe.h"

#include "aoi-other-traffic.h"

#include "ns3/simulator.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"

#include <array>
#include <boost/container_hash/hash.hpp>
#include <cstring>

namespace ns3
{
namespace
{

uint16_t g_probes = 0;

uint32_t
Digest(const AoiOtherTraffic::Head& head, uint32_t destination, uint16_t port, uint32_t size)
{
    std::array<uint64_t, 3> words{0, 0, uint64_t{destination} << 32 | uint32_t{port} << 16 | size};
    std::memcpy(words.data(), head.data(), head.size());
    return boost::hash_value(words);
}

} // namespace

AoiUdpProbe::AoiUdpProbe(AoiFlowBook& book)
    : m_book(book),
      m_number(g_probes++),
      m_streams(book, AoiFlowKey::UDP)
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
    tap->second.Insert(*udp, [this, id](const Packet& datagram, const AoiIpAddress& from) {
        Stamp(id, datagram, from);
    });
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
    m_paths.clear(); // some may be of this node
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
            m_book.Warn("a broadcast or multicast to UDP port " +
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
    m_paths.clear();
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
    if (!m_book.Watches(socket.GetNode()->GetId()))
    {
        return;
    }
    if (m_sendTaps.count(socket.GetNode()->GetId()) == 0)
    {
        Attach(socket.GetNode());
    }
    m_paths.erase(&socket);
    m_streams.NoteBind(socket, wanted);
    const bool isGiven = wanted != nullptr && AoiToEndpoint(*wanted).second != 0;
    AddListener(socket, isGiven ? AoiToEndpoint(*wanted) : AoiGetOwnEndpoint(socket));
}

void
AoiUdpProbe::NotifyClose(Socket& socket)
{
    m_paths.erase(&socket);
    m_listeners.Remove(socket);
}

void
AoiUdpProbe::NotifyFilter(Socket& socket)
{
    m_paths.erase(&socket);
    m_listeners.NoteChange(socket);
}

void
AoiUdpProbe::NotifyConnect(Socket& socket, const Address& /* to */)
{
    m_paths.erase(&socket);
}

const std::shared_ptr<AoiUdpProbe::Path>&
AoiUdpProbe::FindPath(Socket& socket, const Address* to)
{
    if (const auto known = m_paths.find(&socket);
        known != m_paths.end() &&
        (to == nullptr ? !known->second->given : known->second->given == *to))
    {
        return known->second;
    }
    const uint32_t node = socket.GetNode()->GetId();
    const Ptr<NetDevice> device = socket.GetBoundNetDevice();
    Path path{&socket,
              to != nullptr ? std::optional(*to) : std::nullopt,
              {node, device ? device->GetIfIndex() : AoiIpDirectory::ANY_DEVICE},
              to != nullptr ? AoiToEndpoint(*to) : AoiGetPeerEndpoint(socket)};
    path.isMeasured = m_book.Watches(node) && path.to.second != 0;
    if (path.isMeasured)
    {
        const uint16_t ownPort = AoiGetOwnEndpoint(socket).second;
        path.destination = AoiHashAddress(path.to.first);
        path.service = m_streams.FindService(node, ownPort, path.to);
        path.control = AoiOtherTraffic::NameOwnTraffic(ownPort, path.to.second, node);
    }
    return m_paths[&socket] = std::make_shared<Path>(std::move(path));
}

void
AoiUdpProbe::BeginSend(Socket& socket, const Packet& payload, const Address* to)
{
    Attempt& attempt = m_attempts.emplace_back();
    attempt.path = FindPath(socket, to);
    const Path& path = *attempt.path;
    if (!path.isMeasured)
    {
        return;
    }
    AoiOtherTraffic::Head head{};
    payload.CopyData(head.data(), head.size());
    const bool hasTags = payload.GetByteTagIterator().HasNext();
    if (const char* name = path.control != nullptr
                               ? path.control
                               : AoiOtherTraffic::NameTunnel(payload, head, hasTags))
    {
        return m_book.CountControl(name);
    }
    const auto size = static_cast<uint16_t>(payload.GetSize());
    const auto add = [&](const AoiFlowSample& sample) {
        attempt.stamps.push_back(
            {sample, 0, 0, path.destination, m_number, size, path.service, path.to.second});
    };
    attempt.digest = Digest(head, path.destination, path.to.second, size);
    if (!hasTags)
    {
        return add(AoiFlowSample::Make(path.sender.first));
    }
    for (const AoiSamplePart& part : AoiListSamples(payload, path.sender.first))
    {
        add(part.first);
    }
}

void
AoiUdpProbe::EndSend(Socket& /* socket */, const Packet& /* payload */, bool /* isTaken */)
{
    // A probe that was made within a send has not seen it begin.
    if (!m_attempts.empty())
    {
        Count(m_attempts.back(), nullptr);
        m_attempts.pop_back();
    }
}

void
AoiUdpProbe::Count(Attempt& attempt, const AoiIpAddress* from)
{
    if (std::exchange(attempt.isCounted, true))
    {
        return;
    }
    Path& path = *attempt.path;
    for (AoiFlowStamp::Fields& stamp : attempt.stamps)
    {
        const bool isOwn = stamp.sample.source == path.sender.first;
        AoiIpStream& stream =
            isOwn && path.stream != nullptr
                ? *path.stream
                : m_streams.Get(stamp.sample.source, path.sender, {path.to.first, path.service});
        path.stream = isOwn ? &stream : path.stream;
        if (stream.isGroup)
        {
            SetListeners(stream, path, from != nullptr ? AoiToIpv6(*from) : Ipv6Address::GetAny());
        }
        stamp.stream = m_streams.Send(stream,
                                      path.sender.first,
                                      stamp.sample,
                                      Simulator::Now().GetNanoSeconds())
                           ? stream.name
                           : 0;
    }
}

void
AoiUdpProbe::SetListeners(AoiIpStream& stream, const Path& path, const Ipv6Address& from)
{
    Audience& audience = m_audiences[stream.name];
    // 255.255.255.255 leaves by every interface. A refused send would have left as others did.
    const bool isForAll = stream.to == AoiToIpv6(Ipv4Address::GetBroadcast());
    const bool isKnown = !isForAll && from.IsAny() && !audience.senders.empty();
    if (!isKnown &&
        audience.senders.emplace(path.sender, isForAll ? Ipv6Address::GetAny() : from).second)
    {
        audience.directoryChanges.reset();
        if (!isForAll && !from.IsAny())
        {
            audience.senders.erase({path.sender, Ipv6Address::GetAny()});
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
    if (const uint64_t version = m_listeners.GetVersion(path.to.second);
        std::exchange(audience.portVersion, version) != version)
    {
        audience.listeners = m_listeners.List(path.to, audience.reach);
    }
    m_nodes.clear();
    for (AoiUdpListeners::Listener* listener : audience.listeners)
    {
        if (!listener->reader.HasStopped(*listener->socket) &&
            !m_book.AreOneReceiver(listener->node, stream.sender.GetKey().source) &&
            (m_nodes.empty() || m_nodes.back() != listener->node))
        {
            m_nodes.push_back(listener->node);
        }
    }
    stream.sender.SetReceivers(m_nodes);
    audience.hasHadListeners = audience.hasHadListeners || !m_nodes.empty();
    if (m_nodes.empty())
    {
        m_book.CountControl("broadcast or multicast to UDP port " + std::to_string(path.to.second) +
                            " while no measured node listened");
    }
}

void
AoiUdpProbe::Stamp(uint32_t node, const Packet& datagram, const AoiIpAddress& from)
{
    if (m_attempts.empty() || m_attempts.back().stamps.empty() ||
        m_attempts.back().path->sender.first != node)
    {
        return;
    }
    Attempt& attempt = m_attempts.back();
    Count(attempt, &from);
    ++m_trips;
    for (AoiFlowStamp::Fields& stamp : attempt.stamps)
    {
        stamp.trip = m_trips;
    }
    AoiFlowStamp::Add(datagram, attempt.stamps);
    m_log.Add({node, attempt.digest, static_cast<uint32_t>(datagram.GetUid())}, attempt.stamps);
}

void
AoiUdpProbe::NoteIdentification(const Packet& datagram, uint16_t identification)
{
    m_log.Identify(static_cast<uint32_t>(datagram.GetUid()), identification);
}

void
AoiUdpProbe::FindStamps(Arrival& arrival,
                        const Packet& datagram,
                        const AoiReceiveTap::Envelope& envelope)
{
    const uint32_t node = arrival.node;
    AoiFlowStamp::List& stamps = arrival.stamps;
    const uint32_t size = datagram.GetSize() - AOI_UDP_HEADER_BYTES;
    const uint32_t destination = AoiHashAddress(envelope.to);
    AoiFlowStamp::Find(datagram, m_number, size, stamps);
    if (!stamps.empty() && stamps[0].destination == destination)
    {
        return;
    }
    stamps.clear();
    UdpHeader header;
    const Ptr<Packet> payload = datagram.Copy();
    payload->RemoveHeader(header);
    const uint16_t port = header.GetDestinationPort();
    AoiOtherTraffic::Head head{};
    payload->CopyData(head.data(), head.size());
    if (m_listeners.List(node, port).empty() ||
        AoiOtherTraffic::NameOwnTraffic(header.GetSourcePort(), port, node) != nullptr ||
        AoiOtherTraffic::NameTunnel(*payload, head, true) != nullptr)
    {
        return;
    }
    const uint32_t sender = m_streams.GetDirectory().FindOwner(AoiToIpv6(envelope.from));
    if (sender != AoiFlowKey::UNKNOWN && m_book.Watches(sender))
    {
        m_log.Find({sender,
                    Digest(head, destination, port, size),
                    static_cast<uint32_t>(datagram.GetUid()),
                    envelope.identification},
                   stamps);
    }
    if (stamps.empty())
    {
        m_book.CountUnmeasured("received on UDP port " + std::to_string(port) +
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
    Arrival* outer = std::exchange(m_arrival, &arrival);
    const IpL4Protocol::RxStatus status = deliver();
    m_arrival = outer;
    if (arrival.isRead || arrival.stamps.empty() || status != IpL4Protocol::RX_OK)
    {
        return status;
    }
    const auto listeners = m_listeners.List(node, arrival.stamps[0].port);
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
        CountArrivals(node, arrival.stamps, listeners[0]->reader.GetHolder(m_book));
    }
    return status;
}

void
AoiUdpProbe::NotifyRead(Socket& socket, const Packet* payload)
{
    AoiUdpListeners::Listener* listener = m_listeners.Find(socket);
    if (listener != nullptr)
    {
        listener->reader.NoteRead(socket, m_book);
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
    else if (m_book.Watches(node))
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
            m_book.Receive(
                m_book.GetFlow({stamp.sample.source, node, stamp.service, AoiFlowKey::UDP}),
                stamp.sample,
                false,
                holder);
        }
        if (stream == nullptr ||
            (stream->isGroup && m_book.AreOneReceiver(node, stamp.sample.source)))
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
