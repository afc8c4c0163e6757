// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-addressing.h"

#include "ns3/channel.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/packet-socket-address.h"

namespace ns3
{
namespace
{
bool
IsOnChannel(const Node& node, const Ptr<Channel>& channel)
{
    for (uint32_t i = 0; channel && i < node.GetNDevices(); ++i)
    {
        if (node.GetDevice(i)->GetChannel() == channel)
        {
            return true;
        }
    }
    return false;
}

/// Whether an IP broadcast or multicast reaches the receiver in one hop.
bool
IsInGroup(const Node& sender, const Address& remote, const Node& receiver)
{
    const auto ip = receiver.GetObject<Ipv4>();
    const bool isIpv4 = InetSocketAddress::IsMatchingType(remote);
    const Ipv4Address to =
        isIpv4 ? InetSocketAddress::ConvertFrom(remote).GetIpv4() : Ipv4Address();
    const bool isForAll = isIpv4 ? to.IsBroadcast() || to.IsMulticast()
                                 : Inet6SocketAddress::ConvertFrom(remote).GetIpv6().IsMulticast();
    for (uint32_t i = 0; i < receiver.GetNDevices(); ++i)
    {
        const int32_t interface =
            ip && isIpv4 ? ip->GetInterfaceForDevice(receiver.GetDevice(i)) : -1;
        const bool isForSubnet = interface >= 0 && ip->GetNAddresses(interface) > 0 &&
                                 ip->GetAddress(interface, 0).GetBroadcast() == to;
        if ((isForAll || isForSubnet) && IsOnChannel(sender, receiver.GetDevice(i)->GetChannel()))
        {
            return true;
        }
    }
    return false;
}

template <typename Socket>
bool
HaveOnePort(const Address& one, const Address& other)
{
    return Socket::IsMatchingType(one) && Socket::IsMatchingType(other) &&
           Socket::ConvertFrom(one).GetPort() == Socket::ConvertFrom(other).GetPort();
}
} // namespace

bool
AoiHasIpAddress(const Node& node, const Address& socket)
{
    if (const auto ip = node.GetObject<Ipv4>(); ip && InetSocketAddress::IsMatchingType(socket))
    {
        return ip->GetInterfaceForAddress(InetSocketAddress::ConvertFrom(socket).GetIpv4()) >= 0;
    }
    const auto ip = node.GetObject<Ipv6>();
    return ip && Inet6SocketAddress::IsMatchingType(socket) &&
           ip->GetInterfaceForAddress(Inet6SocketAddress::ConvertFrom(socket).GetIpv6()) >= 0;
}

bool
AoiLeadsTo(Ptr<Node> sender,
           const Address& remote,
           Ptr<Node> receiver,
           const Address& local,
           Ptr<NetDevice> device)
{
    if (!PacketSocketAddress::IsMatchingType(remote))
    {
        return (HaveOnePort<InetSocketAddress>(remote, local) ||
                HaveOnePort<Inet6SocketAddress>(remote, local)) &&
               (AoiHasIpAddress(*receiver, remote) ||
                (sender != receiver && IsInGroup(*sender, remote, *receiver)));
    }
    const PacketSocketAddress to = PacketSocketAddress::ConvertFrom(remote);
    const bool hearsAllDevices = !device && PacketSocketAddress::IsMatchingType(local);
    for (uint32_t i = 0; i < receiver->GetNDevices(); ++i)
    {
        const Ptr<NetDevice> own = receiver->GetDevice(i);
        const bool sharesChannel =
            to.IsSingleDevice()
                ? sender->GetDevice(to.GetSingleDevice())->GetChannel() == own->GetChannel()
                : IsOnChannel(*sender, own->GetChannel());
        if ((own == device || hearsAllDevices) &&
            (to.GetPhysicalAddress() == own->GetAddress() ||
             (sharesChannel && sender != receiver &&
              to.GetPhysicalAddress() == own->GetBroadcast())))
        {
            return true;
        }
    }
    return false;
}
} // namespace ns3
