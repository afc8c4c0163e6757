// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-transport-tap.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-interface.h"
#include "ns3/ipv6-route.h"
#include "ns3/ipv6.h"
#include "ns3/object-ptr-container.h"

#include <array>
#include <boost/container_hash/hash.hpp>
#include <utility>

namespace ns3
{
namespace
{

template <typename Ip>
void
InsertInto(const Ptr<Ip>& ip, int number, const AoiReceiveTap::Observer& observe)
{
    if (ip && ip->GetProtocol(number))
    {
        ip->Insert(CreateObject<AoiReceiveTap>(ip->GetProtocol(number), observe));
    }
}
} // namespace

Ipv6Address
AoiToIpv6(const Ipv4Address& address)
{
    return Ipv6Address::MakeIpv4MappedAddress(address);
}

Ipv6Address
AoiToIpv6(const AoiIpAddress& address)
{
    return std::visit([](const auto& each) { return AoiToIpv6(each); }, address);
}

uint32_t
AoiHashAddress(const AoiIpAddress& address)
{
    const auto* ipv6 = std::get_if<Ipv6Address>(&address);
    return ipv6 == nullptr               ? std::get<Ipv4Address>(address).Get()
           : ipv6->IsIpv4MappedAddress() ? ipv6->GetIpv4MappedAddress().Get()
                                         : AoiHashEndpoint({*ipv6, 0}, 0);
}

bool
AoiIsLoopback(const Ipv6Address& address)
{
    return address.IsIpv4MappedAddress() ? address.GetIpv4MappedAddress().IsLocalhost()
                                         : address.IsLocalhost();
}

uint64_t
AoiHashEndpoint(const AoiEndpoint& endpoint, uint64_t seed)
{
    std::array<uint64_t, 4> words{0, 0, endpoint.second, seed};
    endpoint.first.GetBytes(reinterpret_cast<uint8_t*>(words.data()));
    return boost::hash_value(words);
}

AoiEndpoint
AoiToEndpoint(const Address& address)
{
    if (InetSocketAddress::IsMatchingType(address))
    {
        const InetSocketAddress socket = InetSocketAddress::ConvertFrom(address);
        return {AoiToIpv6(socket.GetIpv4()), socket.GetPort()};
    }
    if (Inet6SocketAddress::IsMatchingType(address))
    {
        const Inet6SocketAddress socket = Inet6SocketAddress::ConvertFrom(address);
        return {socket.GetIpv6(), socket.GetPort()};
    }
    return {};
}

AoiEndpoint
AoiGetOwnEndpoint(const Socket& socket)
{
    Address name;
    socket.GetSockName(name);
    return AoiToEndpoint(name);
}

AoiEndpoint
AoiGetPeerEndpoint(const Socket& socket)
{
    Address name;
    socket.GetPeerName(name);
    return AoiToEndpoint(name);
}

std::vector<Ptr<Socket>>
AoiListSockets(const Ptr<Object>& protocol)
{
    ObjectPtrContainerValue list;
    protocol->GetAttribute("SocketList", list);
    std::vector<Ptr<Socket>> sockets;
    for (auto each = list.Begin(); each != list.End(); ++each)
    {
        sockets.push_back(DynamicCast<Socket>(each->second));
    }
    return sockets;
}

template <typename Target>
Target
AoiSendTap::Wrap(const Target& target, int number)
{
    if (target.IsNull())
    {
        return target;
    }
    return Target([this, target, number](const Ptr<Packet>& packet,
                                         auto from,
                                         auto to,
                                         uint8_t protocol,
                                         const auto& route) {
        const Packet* outer = std::exchange(m_passing, PeekPointer(packet));
        // A routing agent may send its own packets through the target that it found.
        if (protocol == number && outer != m_passing)
        {
            m_observe(*packet, from);
        }
        target(packet, from, to, protocol, route);
        m_passing = outer;
    });
}

void
AoiSendTap::Insert(IpL4Protocol& protocol, const Observer& observe)
{
    if (!m_observe || m_inserted.GetImpl() != protocol.GetDownTarget().GetImpl())
    {
        m_observe = observe;
        protocol.SetDownTarget(Wrap(protocol.GetDownTarget(), protocol.GetProtocolNumber()));
        protocol.SetDownTarget6(Wrap(protocol.GetDownTarget6(), protocol.GetProtocolNumber()));
        m_inserted = protocol.GetDownTarget();
    }
}

TypeId
AoiReceiveTap::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiReceiveTap").SetParent<IpL4Protocol>().HideFromDocumentation();
    return tid;
}

void
AoiReceiveTap::Insert(const Ptr<Node>& node, int number, const Observer& observe)
{
    InsertInto(node->GetObject<Ipv4>(), number, observe);
    InsertInto(node->GetObject<Ipv6>(), number, observe);
}

AoiReceiveTap::AoiReceiveTap(Ptr<IpL4Protocol> protocol, Observer observe)
    : m_protocol(protocol),
      m_observe(std::move(observe))
{
}

int
AoiReceiveTap::GetProtocolNumber() const
{
    return m_protocol->GetProtocolNumber();
}

IpL4Protocol::RxStatus
AoiReceiveTap::Receive(Ptr<Packet> packet, const Ipv4Header& header, Ptr<Ipv4Interface> interface)
{
    const auto deliver = [&] { return m_protocol->Receive(packet, header, interface); };
    return m_observe(*packet,
                     {header.GetSource(), header.GetDestination(), header.GetIdentification()},
                     std::cref(deliver));
}

IpL4Protocol::RxStatus
AoiReceiveTap::Receive(Ptr<Packet> packet, const Ipv6Header& header, Ptr<Ipv6Interface> interface)
{
    const auto deliver = [&] { return m_protocol->Receive(packet, header, interface); };
    return m_observe(*packet,
                     {header.GetSource(), header.GetDestination(), std::nullopt},
                     std::cref(deliver));
}

void
AoiReceiveTap::ReceiveIcmp(Ipv4Address from,
                           uint8_t ttl,
                           uint8_t type,
                           uint8_t code,
                           uint32_t info,
                           Ipv4Address source,
                           Ipv4Address destination,
                           const uint8_t* payload)
{
    m_protocol->ReceiveIcmp(from, ttl, type, code, info, source, destination, payload);
}

void
AoiReceiveTap::ReceiveIcmp(Ipv6Address from,
                           uint8_t ttl,
                           uint8_t type,
                           uint8_t code,
                           uint32_t info,
                           Ipv6Address source,
                           Ipv6Address destination,
                           const uint8_t* payload)
{
    m_protocol->ReceiveIcmp(from, ttl, type, code, info, source, destination, payload);
}

void
AoiReceiveTap::SetDownTarget(DownTargetCallback target)
{
    m_protocol->SetDownTarget(target);
}

void
AoiReceiveTap::SetDownTarget6(DownTargetCallback6 target)
{
    m_protocol->SetDownTarget6(target);
}

IpL4Protocol::DownTargetCallback
AoiReceiveTap::GetDownTarget() const
{
    return m_protocol->GetDownTarget();
}

IpL4Protocol::DownTargetCallback6
AoiReceiveTap::GetDownTarget6() const
{
    return m_protocol->GetDownTarget6();
}
} // namespace ns3
