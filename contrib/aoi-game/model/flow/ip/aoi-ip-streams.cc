// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-ip-streams.h"

#include "ns3/simulator.h"

namespace ns3
{
namespace
{

/// ns-3 hands out the ports above this one in turn.
constexpr uint16_t FIRST_EPHEMERAL = 49152;

} // namespace

AoiIpStreams::AoiIpStreams(AoiFlowBook& book, AoiFlowKey::Protocol protocol)
    : m_book(book),
      m_protocol(protocol)
{
    AoiGetTagTrace().ConnectWithoutContext(MakeCallback(&AoiIpStreams::NoteTaggedSample, this));
}

void
AoiIpStreams::Release()
{
    AoiGetTagTrace().DisconnectWithoutContext(MakeCallback(&AoiIpStreams::NoteTaggedSample, this));
}

void
AoiIpStreams::NotePort(const Socket& socket, bool isEphemeral)
{
    if (const uint16_t port = AoiGetOwnEndpoint(socket).second; port >= FIRST_EPHEMERAL)
    {
        std::vector<bool>& ports = m_isEphemeral[socket.GetNode()->GetId()];
        ports.resize(std::max<size_t>(ports.size(), port - FIRST_EPHEMERAL + 1));
        ports[port - FIRST_EPHEMERAL] = isEphemeral;
    }
}

void
AoiIpStreams::NoteBind(const Socket& socket, const Address* wanted)
{
    const bool isEphemeral = wanted == nullptr || AoiToEndpoint(*wanted).second == 0;
    NotePort(socket, isEphemeral);
    if (!isEphemeral)
    {
        m_directory.Doubt(); // it may be a new node's server
    }
}

void
AoiIpStreams::NoteEarlierBinds(const std::vector<Ptr<Socket>>& sockets)
{
    for (const Ptr<Socket>& socket : sockets)
    {
        const uint16_t port = AoiGetOwnEndpoint(*socket).second;
        NotePort(*socket, port > FIRST_EPHEMERAL && port <= FIRST_EPHEMERAL + sockets.size());
    }
    m_directory.Doubt();
}

bool
AoiIpStreams::IsEphemeral(uint32_t node, uint16_t port) const
{
    const auto ports = m_isEphemeral.find(node);
    const auto index = static_cast<size_t>(port - FIRST_EPHEMERAL);
    return ports != m_isEphemeral.end() && index < ports->second.size() && ports->second[index];
}

uint32_t
AoiIpStreams::FindReceiver(uint32_t sender, const Ipv6Address& address)
{
    return AoiIsLoopback(address) ? sender : m_directory.FindOwner(address);
}

uint16_t
AoiIpStreams::FindService(uint32_t node, uint16_t ownPort, const AoiEndpoint& to)
{
    const bool isReply = to.second >= FIRST_EPHEMERAL && ownPort != 0 &&
                         IsEphemeral(FindReceiver(node, to.first), to.second) &&
                         !IsEphemeral(node, ownPort);
    return isReply ? ownPort : to.second;
}

AoiIpStreams::Origin&
AoiIpStreams::GetOrigin(uint32_t node)
{
    return m_origins.try_emplace(node, Origin{{m_book, {}}}).first->second;
}

void
AoiIpStreams::NoteTaggedSample(const AoiFlowSample& sample)
{
    Origin& origin = GetOrigin(sample.source);
    origin.made.Send(sample, sample.generated);
    for (AoiIpStream* stream : origin.relayed)
    {
        stream->sender.Send(sample, sample.generated);
    }
}

AoiIpStream&
AoiIpStreams::Get(uint32_t source, const AoiIpDirectory::Device& sender, const AoiEndpoint& to)
{
    // All relays share one stream, since a flood has as many relays as receivers.
    const bool isRelayed = source != sender.first;
    const uint64_t name = AoiHashEndpoint(
        to,
        uint64_t{source} << 32 | (isRelayed ? AoiIpDirectory::ANY_DEVICE - 1 : sender.second));
    if (AoiIpStream* known = Find(name))
    {
        return *known;
    }
    const bool isGroup =
        m_protocol == AoiFlowKey::UDP && !AoiIsLoopback(to.first) && m_directory.IsGroup(to.first);
    AoiIpStream& stream =
        m_streams
            .emplace(name,
                     AoiIpStream{name,
                                 {m_book, {source, AoiFlowKey::UNKNOWN, to.second, m_protocol}},
                                 to.first,
                                 isGroup,
                                 isRelayed})
            .first->second;
    if (isRelayed)
    {
        stream.sender.Inherit(GetOrigin(source).made);
        GetOrigin(source).relayed.push_back(&stream);
    }
    return stream;
}

AoiIpStream*
AoiIpStreams::Find(uint64_t name)
{
    const auto stream = m_streams.find(name);
    return stream == m_streams.end() ? nullptr : &stream->second;
}

void
AoiIpStreams::SetReceiver(AoiIpStream& stream, uint32_t node)
{
    const std::optional<uint32_t> former = std::exchange(stream.receiver, node);
    if (former.value_or(AoiFlowKey::UNKNOWN) == AoiFlowKey::UNKNOWN)
    {
        stream.sender.Backdate(node);
    }
    else
    {
        stream.sender.SetReceivers({}); // the address has moved; the sample at hand adds the node
    }
}

bool
AoiIpStreams::Send(AoiIpStream& stream, uint32_t node, const AoiFlowSample& sample, int64_t time)
{
    const bool isUnknown =
        !stream.isGroup && stream.receiver.value_or(AoiFlowKey::UNKNOWN) == AoiFlowKey::UNKNOWN;
    const uint32_t receiver = isUnknown ? FindReceiver(node, stream.to) : AoiFlowKey::UNKNOWN;
    if ((receiver != AoiFlowKey::UNKNOWN && !m_book.Watches(receiver)) ||
        (stream.isRelayed && !m_book.Watches(sample.source)))
    {
        m_book.CountUnmeasured(std::string(m_protocol == AoiFlowKey::UDP ? "of UDP" : "of TCP") +
                               " to or from nodes that Install was not given");
        return false;
    }
    if (isUnknown && stream.receiver != receiver)
    {
        SetReceiver(stream, receiver);
    }
    if (stream.isRelayed && GetOrigin(sample.source).made.HasBegunBy(sample))
    {
        stream.sender.Extend(sample, time);
    }
    else
    {
        stream.sender.Send(sample, time);
    }
    return true;
}

void
AoiIpStreams::Receive(AoiIpStream& stream,
                      uint32_t node,
                      const AoiFlowSample& sample,
                      uint64_t holder)
{
    if (!stream.isGroup && stream.receiver != node)
    {
        SetReceiver(stream, node);
    }
    stream.sender.Receive(node, sample, holder);
}

} // namespace ns3
