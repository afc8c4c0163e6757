// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-udp-listeners.h"

#include "ns3/ipv6-l3-protocol.h"

#include <algorithm>

namespace ns3
{
namespace
{

/// Whether a socket that is bound to an address takes a group's packets. In ns-3, only IPv6 asks
/// that a node join the group.
bool
TakesGroup(const Node& node, const Ipv6Address& bound, const Ipv6Address& group)
{
    const bool fits = bound == group || bound.IsAny();
    if (group.IsIpv4MappedAddress())
    {
        return fits || bound == AoiToIpv6(Ipv4Address::GetAny());
    }
    const auto ip = node.GetObject<Ipv6L3Protocol>();
    bool hasJoined = group.IsAllNodesMulticast() || (ip && ip->IsRegisteredMulticastAddress(group));
    for (uint32_t i = 0; ip && !hasJoined && i < ip->GetNInterfaces(); ++i)
    {
        hasJoined = ip->IsRegisteredMulticastAddress(group, i);
    }
    return hasJoined && fits;
}

} // namespace

void
AoiUdpListeners::Add(Socket& socket, const AoiEndpoint& binding)
{
    Listener& listener =
        m_listeners.try_emplace(&socket, Listener{&socket, socket.GetNode()->GetId()})
            .first->second;
    if (std::none_of(listener.bindings.begin(),
                     listener.bindings.end(),
                     [&](const AoiEndpoint& other) { return other.second == binding.second; }))
    {
        m_ports[binding.second].listeners.emplace(listener.node, &listener);
    }
    listener.bindings.push_back(binding);
    NoteChange(socket);
}

void
AoiUdpListeners::Remove(const Socket& socket)
{
    const Listener* listener = Find(socket);
    if (listener == nullptr)
    {
        return;
    }
    NoteChange(socket);
    for (const AoiEndpoint& binding : listener->bindings)
    {
        std::multimap<uint32_t, Listener*>& listeners = m_ports[binding.second].listeners;
        const auto [first, last] = listeners.equal_range(listener->node);
        const auto own =
            std::find_if(first, last, [&](const auto& each) { return each.second == listener; });
        listeners.erase(own, own == last ? own : std::next(own));
        if (listeners.empty())
        {
            m_ports.erase(binding.second);
        }
    }
    m_listeners.erase(&socket);
}

void
AoiUdpListeners::NoteChange(const Socket& socket)
{
    if (const Listener* listener = Find(socket))
    {
        for (const AoiEndpoint& binding : listener->bindings)
        {
            m_ports[binding.second].version = ++m_changes;
        }
    }
}

void
AoiUdpListeners::Clear()
{
    m_ports.clear();
    m_listeners.clear();
}

AoiUdpListeners::Listener*
AoiUdpListeners::Find(const Socket& socket)
{
    const auto listener = m_listeners.find(&socket);
    return listener == m_listeners.end() ? nullptr : &listener->second;
}

boost::container::small_vector<AoiUdpListeners::Listener*, 2>
AoiUdpListeners::List(uint32_t node, uint16_t port) const
{
    boost::container::small_vector<Listener*, 2> found;
    if (const auto onPort = m_ports.find(port); onPort != m_ports.end())
    {
        for (auto [each, last] = onPort->second.listeners.equal_range(node); each != last; ++each)
        {
            found.push_back(each->second);
        }
    }
    return found;
}

std::vector<AoiUdpListeners::Listener*>
AoiUdpListeners::List(const AoiEndpoint& to, const std::set<AoiIpDirectory::Device>& reach) const
{
    std::vector<Listener*> found;
    for (const auto& [node, device] : reach)
    {
        for (Listener* listener : List(node, to.second))
        {
            const Ptr<NetDevice> bound = listener->socket->GetBoundNetDevice();
            const auto takes = [&](const AoiEndpoint& binding) {
                return binding.second == to.second &&
                       TakesGroup(*listener->socket->GetNode(), binding.first, to.first);
            };
            if (device == AoiIpDirectory::ANY_DEVICE ||
                ((!bound || bound->GetIfIndex() == device) &&
                 std::any_of(listener->bindings.begin(), listener->bindings.end(), takes)))
            {
                found.push_back(listener);
            }
        }
    }
    return found;
}

uint64_t
AoiUdpListeners::GetVersion(uint16_t port) const
{
    const auto onPort = m_ports.find(port);
    return onPort == m_ports.end() ? 0 : onPort->second.version;
}

} // namespace ns3
