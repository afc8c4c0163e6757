// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-app-helper.h"

#include "ns3/aoi-channel.h"
#include "ns3/aoi-net-device.h"
#include "ns3/aoi-sample-header.h"
#include "ns3/aoi-source.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/packet-socket-helper.h"

namespace ns3
{
namespace
{
PacketSocketAddress
GetPacketAddress(Ptr<NetDevice> device, uint16_t protocol)
{
    PacketSocketAddress address;
    address.SetSingleDevice(device->GetIfIndex());
    address.SetPhysicalAddress(device->GetAddress());
    address.SetProtocol(protocol);
    return address;
}

/// Have a source come and go with its node's device on the monitor's slotted channel, if any.
void
FollowSlottedDevice(Ptr<Node> node, Ptr<Node> monitorNode, AoiSource* source)
{
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        const Ptr<NetDevice> device = node->GetDevice(i);
        const auto channel = DynamicCast<AoiChannel>(device->GetChannel());
        if (channel && channel->GetSink() && channel->GetSink()->GetNode() == monitorNode)
        {
            source->SetLinkUp(device->IsLinkUp());
            device->TraceConnectWithoutContext("Join", Callback<void>([source] {
                                                   source->SetLinkUp(true);
                                               }));
            device->TraceConnectWithoutContext("Leave", Callback<void>([source] {
                                                   source->SetLinkUp(false);
                                               }));
        }
    }
}
} // namespace

AoiAppHelper::AoiAppHelper(Ptr<Node> monitorNode,
                           const std::string& protocol,
                           const Address& address)
    : m_packetSockets(protocol == "ns3::PacketSocketFactory"),
      m_monitor(CreateObject<AoiMonitor>()),
      m_sourceFactory("ns3::AoiSource")
{
    const TypeIdValue factory(TypeId::LookupByName(protocol));
    m_monitor->SetAttribute("Protocol", factory);
    m_monitor->SetAttribute("Local", AddressValue(address));
    m_sourceFactory.Set("Protocol", factory, "Remote", AddressValue(address));
    PrepareNode(monitorNode);
    monitorNode->AddApplication(m_monitor);
}

AoiAppHelper::AoiAppHelper(Ptr<NetDevice> monitorDevice)
    : AoiAppHelper(monitorDevice->GetNode(),
                   "ns3::PacketSocketFactory",
                   GetPacketAddress(monitorDevice, AOI_PROTOCOL))
{
    // 802.15.4 frames carry no protocol number, so the monitor goes by the sample's own mark.
    constexpr uint16_t ANY_PROTOCOL = 0;
    m_monitor->SetAttribute("Local", AddressValue(GetPacketAddress(monitorDevice, ANY_PROTOCOL)));
}

Ptr<AoiMonitor>
AoiAppHelper::GetMonitor() const
{
    return m_monitor;
}

void
AoiAppHelper::SetSourceAttribute(const std::string& name, const AttributeValue& value)
{
    m_sourceFactory.Set(name, value);
}

void
AoiAppHelper::PrepareNode(Ptr<Node> node) const
{
    if (m_packetSockets && !node->GetObject<PacketSocketFactory>())
    {
        PacketSocketHelper().Install(node);
    }
}

ApplicationContainer
AoiAppHelper::InstallSources(const NodeContainer& nodes) const
{
    ApplicationContainer sources;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const Ptr<AoiSource> source = m_sourceFactory.Create<AoiSource>();
        source->TraceConnectWithoutContext("Join",
                                           MakeCallback(&AoiMonitor::NotifyJoin, m_monitor));
        source->TraceConnectWithoutContext("Leave",
                                           MakeCallback(&AoiMonitor::NotifyLeave, m_monitor));
        FollowSlottedDevice(nodes.Get(i), m_monitor->GetNode(), PeekPointer(source));
        PrepareNode(nodes.Get(i));
        nodes.Get(i)->AddApplication(source);
        sources.Add(source);
    }
    return sources;
}

int64_t
AoiAppHelper::AssignStreams(const ApplicationContainer& sources, int64_t stream)
{
    int64_t used = 0;
    for (uint32_t i = 0; i < sources.GetN(); ++i)
    {
        if (const auto source = DynamicCast<AoiSource>(sources.Get(i)))
        {
            used += source->AssignStream(stream + used);
        }
    }
    return used;
}
} // namespace ns3
