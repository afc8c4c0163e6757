// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-ip-directory.h"

#include "ns3/application.h"
#include "ns3/channel.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"
#include "ns3/udp-l4-protocol.h"

#include <algorithm>

namespace ns3
{
namespace
{
Ipv6Address
Map(const Ipv4Address& address)
{
    return Ipv6Address::MakeIpv4MappedAddress(address);
}

/// Whether routers may pass a group's packets on.
bool
IsRouted(const Ipv6Address& group)
{
    if (group.IsIpv4MappedAddress())
    {
        const Ipv4Address address = group.GetIpv4MappedAddress();
        return address.IsMulticast() && !address.IsLocalMulticast();
    }
    return !group.IsLinkLocalMulticast();
}

/// Whether a socket that is bound to an address takes a group's packets. In ns-3, only IPv6 asks
/// that a node join the group.
bool
Takes(uint32_t node, const Ipv6Address& bound, const Ipv6Address& group)
{
    if (group.IsIpv4MappedAddress())
    {
        return bound == group || bound == Map(Ipv4Address::GetAny());
    }
    const auto ip = NodeList::GetNode(node)->GetObject<Ipv6L3Protocol>();
    bool hasJoined = group.IsAllNodesMulticast() || (ip && ip->IsRegisteredMulticastAddress(group));
    for (uint32_t i = 0; ip && !hasJoined && i < ip->GetNInterfaces(); ++i)
    {
        hasJoined = ip->IsRegisteredMulticastAddress(group, i);
    }
    return hasJoined && (bound == group || bound.IsAny());
}

/// The first time after now at which an application of a node starts or stops, if before `limit`.
Time
FindNextChange(const Node& node, Time limit)
{
    for (uint32_t i = 0; i < node.GetNApplications(); ++i)
    {
        for (const char* attribute : {"StartTime", "StopTime"})
        {
            TimeValue time;
            node.GetApplication(i)->GetAttributeFailSafe(attribute, time);
            limit = time.Get() > Simulator::Now() ? std::min(limit, time.Get()) : limit;
        }
    }
    return limit;
}
} // namespace

bool
AoiIpDirectory::Place::operator==(const Place& other) const
{
    return node == other.node && address == other.address && subnet == other.subnet;
}

std::vector<AoiIpDirectory::Place>
AoiIpDirectory::ListPlaces()
{
    std::vector<Place> places;
    for (uint32_t node = 0; node < NodeList::GetNNodes(); ++node)
    {
        // Interface 0 is the loopback.
        const auto ipv4 = NodeList::GetNode(node)->GetObject<Ipv4>();
        for (uint32_t i = 1; ipv4 && i < ipv4->GetNInterfaces(); ++i)
        {
            for (uint32_t k = 0; k < ipv4->GetNAddresses(i); ++k)
            {
                const Ipv4InterfaceAddress own = ipv4->GetAddress(i, k);
                const bool hasSubnet = own.GetMask().GetPrefixLength() < 31;
                const Ipv4Address broadcast(own.GetLocal().Get() | own.GetMask().GetInverse());
                places.push_back({node,
                                  i,
                                  Map(own.GetLocal()),
                                  hasSubnet ? std::optional(Map(broadcast)) : std::nullopt,
                                  PeekPointer(ipv4->GetNetDevice(i)->GetChannel())});
            }
        }
        const auto ipv6 = NodeList::GetNode(node)->GetObject<Ipv6>();
        for (uint32_t i = 1; ipv6 && i < ipv6->GetNInterfaces(); ++i)
        {
            for (uint32_t k = 0; k < ipv6->GetNAddresses(i); ++k)
            {
                const Ipv6InterfaceAddress own = ipv6->GetAddress(i, k);
                const bool hasSubnet = own.GetScope() == Ipv6InterfaceAddress::GLOBAL;
                places.push_back(
                    {node,
                     i,
                     own.GetAddress(),
                     hasSubnet ? std::optional(own.GetAddress().CombinePrefix(own.GetPrefix()))
                               : std::nullopt,
                     PeekPointer(ipv6->GetNetDevice(i)->GetChannel())});
            }
        }
    }
    return places;
}

bool
AoiIpDirectory::IsStale() const
{
    return Simulator::Now() >= m_staleAt;
}

void
AoiIpDirectory::Refresh()
{
    m_refreshedAt = Simulator::Now();
    m_staleAt = Simulator::Now() + Seconds(1);
    std::map<uint16_t, std::vector<Listener>> listeners;
    for (uint32_t id = 0; id < NodeList::GetNNodes(); ++id)
    {
        const Ptr<Node> node = NodeList::GetNode(id);
        m_staleAt = FindNextChange(*node, m_staleAt);
        const auto udp = node->GetObject<UdpL4Protocol>();
        for (const Ptr<Socket>& socket : udp ? AoiListSockets(udp) : std::vector<Ptr<Socket>>())
        {
            Address name;
            socket->GetSockName(name);
            const auto [address, port] = AoiToEndpoint(name);
            listeners[port].emplace_back(id, address);
        }
    }
    std::vector<Place> places = ListPlaces();
    if (places == m_places && listeners == m_listeners)
    {
        return;
    }
    ++m_changes;
    m_listeners = std::move(listeners);
    m_places = std::move(places);
    m_owners.clear();
    m_subnets.clear();
    for (const Place& place : m_places)
    {
        uint32_t& owner = m_owners.try_emplace(place.address, place.node).first->second;
        owner = owner == place.node ? owner : AoiFlowKey::UNKNOWN;
        if (place.subnet)
        {
            m_subnets.insert(*place.subnet);
        }
    }
}

void
AoiIpDirectory::Know(const Ipv6Address& address)
{
    if (m_owners.count(address) == 0 && m_subnets.count(address) == 0 &&
        m_refreshedAt != Simulator::Now())
    {
        Refresh();
        m_staleAt = Simulator::Now(); // more applications may start at this instant
    }
}

bool
AoiIpDirectory::IsGroup(const Ipv6Address& address)
{
    if (!address.IsIpv4MappedAddress())
    {
        return address.IsMulticast();
    }
    if (address.GetIpv4MappedAddress().IsBroadcast() ||
        address.GetIpv4MappedAddress().IsMulticast())
    {
        return true;
    }
    Know(address);
    return m_owners.count(address) == 0 && m_subnets.count(address) != 0;
}

uint32_t
AoiIpDirectory::FindOwner(const Ipv6Address& address)
{
    Know(address);
    const auto owner = m_owners.find(address);
    return owner == m_owners.end() ? AoiFlowKey::UNKNOWN : owner->second;
}

std::set<uint32_t>
AoiIpDirectory::FindNeighbours(const Ipv6Address& from, const Ipv6Address& to) const
{
    const bool isDirected = m_subnets.count(to) != 0;
    std::optional<Ipv6Address> subnet = isDirected ? std::optional(to) : std::nullopt;
    const auto own = std::find_if(m_places.begin(), m_places.end(), [&](const Place& place) {
        return place.address == from;
    });
    const auto isOfFamily = [&](const Place& place) {
        return place.address.IsIpv4MappedAddress() == to.IsIpv4MappedAddress();
    };
    for (const Place& place : m_places)
    {
        // A link-local address has the subnet of its interface's global one.
        if (!subnet && own != m_places.end() && place.node == own->node &&
            place.interface == own->interface && isOfFamily(place))
        {
            subnet = place.subnet;
        }
    }
    const Channel* channel = own != m_places.end() ? own->channel : nullptr;
    std::set<uint32_t> neighbours;
    for (const Place& place : m_places)
    {
        if (subnet ? place.subnet == subnet
                   : channel != nullptr && place.channel == channel && isOfFamily(place))
        {
            neighbours.insert(place.node);
        }
    }
    return neighbours;
}

std::vector<uint32_t>
AoiIpDirectory::FindListeners(const Ipv6Address& from,
                              const AoiEndpoint& to,
                              const std::set<uint32_t>& heard) const
{
    std::vector<uint32_t> nodes;
    const auto onPort = m_listeners.find(to.second);
    if (onPort == m_listeners.end())
    {
        return nodes;
    }
    const std::set<uint32_t> neighbours = FindNeighbours(from, to.first);
    for (const auto& [node, bound] : onPort->second)
    {
        const bool listens =
            heard.count(node) != 0 ||
            ((IsRouted(to.first) || neighbours.count(node) != 0) && Takes(node, bound, to.first));
        if (listens && (nodes.empty() || nodes.back() != node))
        {
            nodes.push_back(node);
        }
    }
    return nodes;
}
} // namespace ns3
