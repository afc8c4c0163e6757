// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-ip-directory.h"

#include "ns3/aoi-flow-state.h"
#include "ns3/channel-list.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/ipv4-routing-table-entry.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/ipv6-routing-helper.h"
#include "ns3/ipv6-routing-table-entry.h"
#include "ns3/ipv6-static-routing.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{
namespace
{

/// Gives each channel one that stands for all to which bridges join it.
class Links
{
  public:
    Links()
    {
        // A bridge or a mesh point has a channel of its own, which lists the devices behind it.
        for (auto channel = ChannelList::Begin(); channel != ChannelList::End(); ++channel)
        {
            const bool isBridge = (*channel)->GetInstanceTypeId().GetName() == "ns3::BridgeChannel";
            for (size_t i = 0; isBridge && i < (*channel)->GetNDevices(); ++i)
            {
                const Channel* own = Find(PeekPointer(*channel));
                if (const Channel* other =
                        Find(PeekPointer((*channel)->GetDevice(i)->GetChannel()));
                    other != own)
                {
                    m_joinedTo[own] = other;
                }
            }
        }
    }

    const Channel* Find(const Channel* channel) const
    {
        for (auto next = m_joinedTo.find(channel); next != m_joinedTo.end();
             next = m_joinedTo.find(channel))
        {
            channel = next->second;
        }
        return channel;
    }

  private:
    std::map<const Channel*, const Channel*> m_joinedTo;
};

/// The interfaces to which a node's static routes pass on a group's packets from another interface.
template <typename Ip, typename Helper, typename Routing>
std::vector<uint32_t>
ListForwards(uint32_t node, uint32_t input, const Ipv6Address& group)
{
    std::vector<uint32_t> outputs;
    const auto protocol = NodeList::GetNode(node)->GetObject<Ip>()->GetRoutingProtocol();
    const Ptr<Routing> routing =
        protocol ? Helper::template GetRouting<Routing>(protocol) : nullptr;
    for (uint32_t i = 0; routing && i < routing->GetNMulticastRoutes(); ++i)
    {
        const auto route = routing->GetMulticastRoute(i);
        if (AoiToIpv6(route.GetGroup()) == group &&
            (route.GetInputInterface() == input || route.GetInputInterface() == Ip::IF_ANY))
        {
            const std::vector<uint32_t> more = route.GetOutputInterfaces();
            outputs.insert(outputs.end(), more.begin(), more.end());
        }
    }
    return outputs;
}

} // namespace

bool
AoiIpDirectory::Place::operator==(const Place& other) const
{
    return device == other.device && address == other.address && subnet == other.subnet &&
           link == other.link;
}

std::vector<AoiIpDirectory::Place>
AoiIpDirectory::ListPlaces()
{
    const Links links;
    std::vector<Place> places;
    const auto add = [&](const NetDevice& device,
                         uint32_t interface,
                         const Ipv6Address& address,
                         const std::optional<Ipv6Address>& subnet) {
        places.push_back({{device.GetNode()->GetId(), device.GetIfIndex()},
                          interface,
                          address,
                          subnet,
                          links.Find(PeekPointer(device.GetChannel()))});
    };
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        // Interface 0 is the loopback.
        const auto ipv4 = (*node)->GetObject<Ipv4>();
        for (uint32_t i = 1; ipv4 && i < ipv4->GetNInterfaces(); ++i)
        {
            for (uint32_t k = 0; k < ipv4->GetNAddresses(i); ++k)
            {
                // A client of DHCP has 0.0.0.0/0 until it gets a lease.
                const Ipv4InterfaceAddress own = ipv4->GetAddress(i, k);
                const uint16_t prefix = own.GetMask().GetPrefixLength();
                const Ipv4Address broadcast(own.GetLocal().Get() | own.GetMask().GetInverse());
                add(*ipv4->GetNetDevice(i),
                    i,
                    AoiToIpv6(own.GetLocal()),
                    prefix > 0 && prefix < 31 ? std::optional(AoiToIpv6(broadcast)) : std::nullopt);
            }
        }
        const auto ipv6 = (*node)->GetObject<Ipv6>();
        for (uint32_t i = 1; ipv6 && i < ipv6->GetNInterfaces(); ++i)
        {
            for (uint32_t k = 0; k < ipv6->GetNAddresses(i); ++k)
            {
                const Ipv6InterfaceAddress own = ipv6->GetAddress(i, k);
                add(*ipv6->GetNetDevice(i),
                    i,
                    own.GetAddress(),
                    own.GetScope() == Ipv6InterfaceAddress::GLOBAL
                        ? std::optional(own.GetAddress().CombinePrefix(own.GetPrefix()))
                        : std::nullopt);
            }
        }
    }
    return places;
}

void
AoiIpDirectory::Doubt()
{
    m_isInDoubt = true;
}

uint64_t
AoiIpDirectory::CountChanges()
{
    if (m_isInDoubt || Simulator::Now() >= m_staleAt)
    {
        Refresh();
    }
    return m_changes;
}

void
AoiIpDirectory::Refresh()
{
    m_staleAt = Simulator::Now() + Seconds(1);
    m_isInDoubt = false;
    std::vector<Place> places = ListPlaces();
    if (places == m_places)
    {
        return;
    }
    ++m_changes;
    m_places = std::move(places);
    m_subnets.clear();
    std::map<Ipv6Address, uint32_t> owners;
    for (const Place& place : m_places)
    {
        uint32_t& owner = owners.try_emplace(place.address, place.device.first).first->second;
        owner = owner == place.device.first ? owner : AoiFlowKey::UNKNOWN;
        if (place.subnet)
        {
            m_subnets.insert(*place.subnet);
        }
    }
    // IPv6 forgets the addresses of an interface that goes down.
    owners.merge(m_owners);
    m_owners = std::move(owners);
}

void
AoiIpDirectory::Know(const Ipv6Address& address)
{
    if (m_owners.count(address) == 0 && m_subnets.count(address) == 0 &&
        (m_unknown.insert(address).second || m_isInDoubt))
    {
        Refresh();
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

std::vector<const AoiIpDirectory::Place*>
AoiIpDirectory::ListNeighbours(const Place& own, const Ipv6Address& group) const
{
    const auto isOfFamily = [&](const Place& place) {
        return place.address.IsIpv4MappedAddress() == group.IsIpv4MappedAddress();
    };
    // Networks may share a Wi-Fi channel, so the subnet must fit too. A link-local address has the
    // subnet of its interface's global one.
    std::optional<Ipv6Address> subnet = m_subnets.count(group) != 0 ? group : own.subnet;
    for (const Place& place : m_places)
    {
        subnet = !subnet && place.device == own.device && isOfFamily(place) ? place.subnet : subnet;
    }
    std::vector<const Place*> neighbours;
    for (const Place& place : m_places)
    {
        if (place.link == own.link &&
            (subnet ? place.subnet == subnet : own.link != nullptr && isOfFamily(place)))
        {
            neighbours.push_back(&place);
        }
    }
    return neighbours;
}

std::set<AoiIpDirectory::Device>
AoiIpDirectory::FindReach(const Device& sender,
                          const Ipv6Address& from,
                          const Ipv6Address& group) const
{
    const bool isIpv4 = group.IsIpv4MappedAddress();
    std::vector<const Place*> outputs;
    const auto addOutputs = [&](uint32_t node, const auto& isOutput) {
        for (const Place& place : m_places)
        {
            if (place.device.first == node && place.address.IsIpv4MappedAddress() == isIpv4 &&
                isOutput(place))
            {
                outputs.push_back(&place);
            }
        }
    };
    addOutputs(sender.first, [&](const Place& place) {
        return (sender.second == ANY_DEVICE || sender.second == place.device.second) &&
               (from.IsAny() || from == place.address);
    });
    const bool isRouted =
        isIpv4 ? group.GetIpv4MappedAddress().IsMulticast() : !group.IsLinkLocalMulticast();
    const auto listForwards = isIpv4 ? ListForwards<Ipv4, Ipv4RoutingHelper, Ipv4StaticRouting>
                                     : ListForwards<Ipv6, Ipv6RoutingHelper, Ipv6StaticRouting>;
    std::set<Device> reach;
    while (!outputs.empty())
    {
        const Place& own = *outputs.back();
        outputs.pop_back();
        for (const Place* place : ListNeighbours(own, group))
        {
            if (place->device == own.device || !reach.insert(place->device).second || !isRouted)
            {
                continue;
            }
            for (const uint32_t interface :
                 listForwards(place->device.first, place->interface, group))
            {
                addOutputs(place->device.first,
                           [&](const Place& next) { return next.interface == interface; });
            }
        }
    }
    return reach;
}

} // namespace ns3
