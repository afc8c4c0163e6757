// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-app-helper.h"

#include "aoi-route.h"

#include "ns3/abort.h"
#include "ns3/aoi-medium.h"
#include "ns3/aoi-net-device.h"
#include "ns3/aoi-source.h"
#include "ns3/aoi-station.h"
#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiAppHelper");

namespace
{
/// These hand packets to an IP stack alone, or abort on any other protocol.
void
RefuseIfOnlyForIp(const NetDevice& device)
{
    for (TypeId type = device.GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
    {
        for (const char* name :
             {"ns3::LteNetDevice", "ns3::NrNetDevice", "ns3::SixLowPanNetDevice"})
        {
            NS_ABORT_MSG_IF(type.GetName() == name,
                            "An " << device.GetInstanceTypeId().GetName()
                                  << " carries only IP. Use AoiAppHelper(monitorNode, "
                                     "\"ns3::UdpSocketFactory\", address) in place of the "
                                     "constructor that takes a device");
        }
    }
}

/// 802.15.4 frames carry no protocol number, so the monitor takes any, and goes by the sample's
/// mark.
PacketSocketAddress
GetListeningAddress(Ptr<NetDevice> device)
{
    RefuseIfOnlyForIp(*device);
    PacketSocketAddress address;
    address.SetSingleDevice(device->GetIfIndex());
    address.SetPhysicalAddress(device->GetAddress());
    address.SetProtocol(0);
    return address;
}

/// The slotted devices that carry a route, or none if anything else may carry it too.
std::vector<AoiNetDevice*>
FindSlottedDevices(Ptr<Node> node, const AoiRoute& route)
{
    std::vector<AoiNetDevice*> slotted;
    for (const Ptr<NetDevice>& link : route.devices)
    {
        const size_t found = slotted.size();
        // By channel, as a device such as 6LoWPAN's may lie on top.
        for (uint32_t i = 0; i < node->GetNDevices(); ++i)
        {
            const auto device = DynamicCast<AoiNetDevice>(node->GetDevice(i));
            if (device &&
                (DynamicCast<AoiNetDevice>(link) ? device == link
                                                 : device->GetChannel() == link->GetChannel()))
            {
                slotted.push_back(PeekPointer(device));
            }
        }
        if (slotted.size() == found)
        {
            return {};
        }
    }
    return slotted;
}

/// Waits for the simulator, since links, addresses and routes may be set up after the sources.
void
ConnectSource(Ptr<AoiSource> source, Ptr<Node> monitorNode, Ptr<NetDevice> monitorDevice)
{
    NS_LOG_FUNCTION(source << monitorNode << monitorDevice);
    const Ptr<Node> node = source->GetNode();
    AddressValue remote;
    source->GetAttribute("Remote", remote);
    const AoiRoute route = monitorDevice && remote.Get().IsInvalid()
                               ? AoiFindRoute(node, monitorDevice)
                               : AoiFindRoute(node, monitorNode, remote.Get());
    source->SetAttribute("Remote", AddressValue(route.remote));
    if (PacketSocketAddress::IsMatchingType(route.remote) && route.devices.size() == 1)
    {
        RefuseIfOnlyForIp(*route.devices[0]);
    }

    const std::vector<AoiNetDevice*> devices = FindSlottedDevices(node, route);
    const Callback<void> follow([devices, follower = PeekPointer(source)] {
        follower->SetLinkUp(
            devices.empty() ||
            std::any_of(devices.begin(), devices.end(), std::mem_fn(&NetDevice::IsLinkUp)));
    });
    follow();
    for (AoiNetDevice* device : devices)
    {
        AoiStation::Of(*device).samples.ExpectSamples();
        device->TraceConnectWithoutContext("Join", follow);
        device->TraceConnectWithoutContext("Leave", follow);
        // Among several, the one that gets the first sample stops by itself.
        if (devices.size() == 1)
        {
            device->SetAttribute("SampleAtWill", BooleanValue(false));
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
    NS_LOG_FUNCTION(this << monitorNode << protocol << address);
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
                   GetListeningAddress(monitorDevice))
{
    NS_LOG_FUNCTION(this << monitorDevice);
    m_monitorDevice = monitorDevice;
    m_sourceFactory.Set("Remote", AddressValue());
}

Ptr<AoiMonitor>
AoiAppHelper::GetMonitor() const
{
    return m_monitor;
}

void
AoiAppHelper::SetSourceAttribute(const std::string& name, const AttributeValue& value)
{
    NS_LOG_FUNCTION(this << name);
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
    NS_LOG_FUNCTION(this << nodes.GetN());
    ApplicationContainer sources;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const Ptr<AoiSource> source = m_sourceFactory.Create<AoiSource>();
        source->ReportTo(m_monitor);
        Simulator::ScheduleWithContext(nodes.Get(i)->GetId(),
                                       Time(),
                                       &ConnectSource,
                                       source,
                                       m_monitor->GetNode(),
                                       m_monitorDevice);
        PrepareNode(nodes.Get(i));
        nodes.Get(i)->AddApplication(source);
        sources.Add(source);
    }
    return sources;
}

int64_t
AoiAppHelper::AssignStreams(const ApplicationContainer& sources, int64_t stream)
{
    NS_LOG_FUNCTION(sources.GetN() << stream);
    int64_t used = 0;
    for (uint32_t i = 0; i < sources.GetN(); ++i)
    {
        if (const auto source = DynamicCast<AoiSource>(sources.Get(i)))
        {
            used += source->AssignStreams(stream + used);
        }
    }
    return used;
}
} // namespace ns3
