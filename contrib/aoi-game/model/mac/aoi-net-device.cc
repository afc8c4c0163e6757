// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-net-device.h"

#include "ns3/aoi-carrier.h"

namespace ns3
{

AoiNetDevice::AoiNetDevice()
    : m_address(Mac48Address::Allocate()),
      m_station(std::make_unique<AoiStation>(*this))
{
}

AoiNetDevice::~AoiNetDevice() = default;

void
AoiNetDevice::DoInitialize()
{
    NS_ABORT_MSG_IF(!m_channel || !m_policy, "An AoiNetDevice needs a channel and a policy");
    m_station->Start();
    NetDevice::DoInitialize();
}

void
AoiNetDevice::DoDispose()
{
    m_station->Dispose();
    if (m_policy)
    {
        m_policy->Dispose();
    }
    m_policy = nullptr;
    m_channel = nullptr;
    m_node = nullptr;
    m_receive.Nullify();
    m_promiscuousReceive.Nullify();
    NetDevice::DoDispose();
}

void
AoiNetDevice::Attach(Ptr<AoiMedium> channel)
{
    NS_ABORT_MSG_IF(m_channel, "This AoiNetDevice has a channel already");
    m_channel = channel;
    m_station->Attach(AoiCarrier::Of(*channel));
}

void
AoiNetDevice::SetPolicy(Ptr<AoiPolicy> policy)
{
    if (policy == m_policy)
    {
        return;
    }
    NotifyChange();
    m_station->HandOver(m_policy, policy);
    m_policy = policy;
}

Ptr<AoiPolicy>
AoiNetDevice::GetPolicy() const
{
    return m_policy;
}

void
AoiNetDevice::Join()
{
    m_station->SetPresent(true);
}

void
AoiNetDevice::Leave()
{
    m_station->SetPresent(false);
}

void
AoiNetDevice::NotifyChange()
{
    m_station->NotifyChange();
}

void
AoiNetDevice::NotifyWatchers()
{
    m_station->NotifyWatchers();
}

void
AoiNetDevice::CatchUp()
{
    if (m_channel)
    {
        m_station->GetCarrier().CatchUp();
    }
}

AoiCounters
AoiNetDevice::GetCounters() const
{
    return m_station->GetCounters();
}

uint64_t
AoiNetDevice::GetAgeSlots() const
{
    static_cast<void>(m_station->samples.KnowsAge()); // for its warning
    return m_station->GetCarrier().GetAgeSlots(m_index);
}

int64_t
AoiNetDevice::AssignStreams(int64_t stream)
{
    m_station->SetStream(stream);
    return 1;
}

void
AoiNetDevice::SniffPromiscuously()
{
    NS_ABORT_MSG_IF(!m_channel, "Attach an AoiNetDevice before it sniffs");
    m_station->sniffsAll = true;
    m_station->GetCarrier().AddEavesdropper(*m_station);
}

bool
AoiNetDevice::Send(Ptr<Packet> packet, const Address& dest, uint16_t protocolNumber)
{
    return SendFrom(packet, m_address, dest, protocolNumber);
}

bool
AoiNetDevice::SendFrom(Ptr<Packet> packet,
                       const Address& source,
                       const Address& dest,
                       uint16_t protocolNumber)
{
    return m_station->Send({packet, source, Mac48Address::ConvertFrom(dest), protocolNumber});
}

bool
AoiNetDevice::IsLinkUp() const
{
    return m_channel && m_station->GetCarrier().IsPresent(m_index);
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
    const Mac48Address mac = Mac48Address::ConvertFrom(address);
    if (m_channel)
    {
        m_station->GetCarrier().GetSwitchboard().Readdress(*m_station, mac);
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
        m_station->GetCarrier().AddEavesdropper(*m_station);
    }
}

bool
AoiNetDevice::SupportsSendFrom() const
{
    return true;
}

} // namespace ns3
