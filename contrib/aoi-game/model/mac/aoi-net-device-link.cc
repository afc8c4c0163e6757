// SPDX-License-Identifier: GPL-2.0-only

// The part of AoiNetDevice that only answers NetDevice's questions about the link.

#include "aoi-medium.h"
#include "aoi-net-device.h"

#include "ns3/log.h"

namespace ns3
{
bool
AoiNetDevice::IsLinkUp() const
{
    return m_channel && m_channel->IsPresent(m_index);
}

void
AoiNetDevice::SetIfIndex(uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
AoiNetDevice::GetIfIndex() const
{
    return m_ifIndex;
}

Ptr<Channel>
AoiNetDevice::GetChannel() const
{
    return m_channel;
}

void
AoiNetDevice::SetAddress(Address address)
{
    NS_LOG_STATIC_TEMPLATE_DEFINE("AoiNetDevice");
    NS_LOG_FUNCTION(this << address);
    const Mac48Address mac = Mac48Address::ConvertFrom(address);
    if (m_channel)
    {
        m_channel->Readdress(this, mac);
    }
    m_address = mac;
    m_genericAddress = mac;
}

Address
AoiNetDevice::GetAddress() const
{
    return m_genericAddress;
}

bool
AoiNetDevice::SetMtu(uint16_t mtu)
{
    NS_LOG_STATIC_TEMPLATE_DEFINE("AoiNetDevice");
    NS_LOG_FUNCTION(this << mtu);
    m_mtu = mtu;
    return true;
}

uint16_t
AoiNetDevice::GetMtu() const
{
    return m_mtu;
}

void
AoiNetDevice::AddLinkChangeCallback(Callback<void> callback)
{
    m_linkChange.ConnectWithoutContext(callback);
}

bool
AoiNetDevice::IsBroadcast() const
{
    return true;
}

Address
AoiNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
AoiNetDevice::IsMulticast() const
{
    return true;
}

Address
AoiNetDevice::GetMulticast(Ipv4Address multicastGroup) const
{
    return Mac48Address::GetMulticast(multicastGroup);
}

Address
AoiNetDevice::GetMulticast(Ipv6Address addr) const
{
    return Mac48Address::GetMulticast(addr);
}

bool
AoiNetDevice::IsBridge() const
{
    return false;
}

bool
AoiNetDevice::IsPointToPoint() const
{
    return false;
}

Ptr<Node>
AoiNetDevice::GetNode() const
{
    return m_node;
}

void
AoiNetDevice::SetNode(Ptr<Node> node)
{
    NS_LOG_STATIC_TEMPLATE_DEFINE("AoiNetDevice");
    NS_LOG_FUNCTION(this << node);
    m_node = node;
    m_nodeId = node->GetId();
}

bool
AoiNetDevice::NeedsArp() const
{
    return true;
}

void
AoiNetDevice::SetReceiveCallback(ReceiveCallback cb)
{
    m_receive = cb;
}

void
AoiNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback cb)
{
    m_promiscuousReceive = cb;
    if (m_channel)
    {
        m_channel->AddEavesdropper(this);
    }
}

bool
AoiNetDevice::SupportsSendFrom() const
{
    return true;
}
} // namespace ns3
