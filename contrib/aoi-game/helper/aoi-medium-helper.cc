// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-medium-helper.h"

#include "ns3/abort.h"
#include "ns3/aoi-aloha-policy.h"
#include "ns3/aoi-automatic.h"
#include "ns3/aoi-carrier.h"
#include "ns3/aoi-warning.h"
#include "ns3/double.h"
#include "ns3/enum.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiHelper");

namespace
{
Ptr<AoiNetDevice>
AsSlotted(Ptr<NetDevice> device)
{
    Ptr<AoiNetDevice> slotted = DynamicCast<AoiNetDevice>(device);
    NS_ABORT_MSG_IF(!slotted, "AoiHelper was given a device that is no AoiNetDevice");
    return slotted;
}

void
ScheduleForEach(const NetDeviceContainer& devices, Time time, void (*action)(Ptr<AoiNetDevice>))
{
    NS_ABORT_MSG_IF(time < Simulator::Now(),
                    "A join or leave at " << time.As(Time::S) << " lies in the past");
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        Simulator::Schedule(time - Simulator::Now(), action, AsSlotted(devices.Get(i)));
    }
}

} // namespace

AoiMediumHelper::AoiMediumHelper(const std::string& medium, const std::string& device)
    : m_lazy(std::make_shared<LazyMedium>(LazyMedium{ObjectFactory(medium)})),
      m_deviceFactory(device)
{
    NS_LOG_FUNCTION(this);
}

void
AoiMediumHelper::SetPolicy(const ObjectFactory& factory)
{
    NS_LOG_FUNCTION(this << factory.GetTypeId().GetName());
    NS_ABORT_MSG_UNLESS(factory.GetTypeId().IsChildOf(AoiPolicy::GetTypeId()),
                        factory.GetTypeId().GetName() << " is no AoiPolicy");
    m_policyFactory = factory;
}

void
AoiMediumHelper::SetRule(const ObjectFactory& factory)
{
    NS_LOG_FUNCTION(this << factory.GetTypeId().GetName());
    NS_ABORT_MSG_UNLESS(factory.GetTypeId().IsChildOf(AoiMonitorRule::GetTypeId()),
                        factory.GetTypeId().GetName() << " is no AoiMonitorRule");
    SetChannelAttribute("Rule", PointerValue(factory.Create<AoiMonitorRule>()));
}

void
AoiMediumHelper::SetDeviceAttribute(const std::string& name, const AttributeValue& value)
{
    NS_LOG_FUNCTION(this << name);
    m_deviceFactory.Set(name, value);
    if (name == "Policy")
    {
        m_policyFactory.reset();
    }
}

void
AoiMediumHelper::SetChannelAttribute(const std::string& name, const AttributeValue& value)
{
    NS_LOG_FUNCTION(this << name);
    if (m_lazy->medium)
    {
        m_lazy->medium->SetAttribute(name, value);
    }
    else
    {
        m_lazy->factory.Set(name, value);
    }
}

void
AoiMediumHelper::SetTraffic(AoiTraffic traffic, double rate)
{
    NS_LOG_FUNCTION(this << traffic << rate);
    SetDeviceAttribute("Traffic", EnumValue(traffic));
    SetDeviceAttribute("Rate", DoubleValue(traffic == AOI_TRAFFIC_AT_WILL ? AOI_AUTOMATIC : rate));
}

void
AoiMediumHelper::SetLink(const AoiLinkSettings& link)
{
    NS_LOG_FUNCTION(this << link.loss << link.burstSlots << link.ackLoss);
    SetDeviceAttribute("Loss", DoubleValue(link.loss));
    SetDeviceAttribute("BurstSlots",
                       DoubleValue(link.burstSlots == 0 ? AOI_AUTOMATIC : link.burstSlots));
    SetDeviceAttribute("AckLoss", DoubleValue(link.ackLoss));
}

Ptr<AoiMedium>
AoiMediumHelper::GetMedium() const
{
    if (!m_lazy->medium)
    {
        m_lazy->medium = m_lazy->factory.Create<AoiMedium>();
    }
    return m_lazy->medium;
}

Ptr<AoiNetDevice>
AoiMediumHelper::InstallDevice(Ptr<Node> node, Ptr<AoiPolicy> policy) const
{
    NS_LOG_FUNCTION(this << node << policy);
    Ptr<AoiNetDevice> device = m_deviceFactory.Create<AoiNetDevice>();
    if (policy || !device->GetPolicy())
    {
        device->SetPolicy(policy ? policy
                                 : ObjectFactory("ns3::AoiLearnerPolicy").Create<AoiPolicy>());
    }
    device->Attach(GetMedium());
    node->AddDevice(device);
    return device;
}

NetDeviceContainer
AoiMediumHelper::Install(const NodeContainer& nodes) const
{
    NS_LOG_FUNCTION(this << nodes.GetN());
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        devices.Add(
            InstallDevice(nodes.Get(i),
                          m_policyFactory ? m_policyFactory->Create<AoiPolicy>() : nullptr));
    }
    return devices;
}

Ptr<AoiNetDevice>
AoiMediumHelper::InstallSink(Ptr<Node> node) const
{
    NS_LOG_FUNCTION(this << node);
    constexpr double REPLY_PROBABILITY = 0.5;
    Ptr<AoiNetDevice> sink = InstallDevice(
        node,
        CreateObjectWithAttributes<AoiAlohaPolicy>("P", DoubleValue(REPLY_PROBABILITY)));
    if (sink->GetQueueOrder() == AOI_QUEUE_FIFO)
    {
        // It answers all the nodes, and ARP sends past any queue disc.
        sink->SetAttribute("QueueSize", UintegerValue(AoiPacketQueue::MOST_ORDINARY));
    }
    GetMedium()->SetSink(sink);
    return sink;
}

Ptr<AoiMonitor>
AoiMediumHelper::InstallMonitor(Ptr<Node> node) const
{
    NS_LOG_FUNCTION(this << node);
    Ptr<AoiMonitor> monitor = CreateObject<AoiMonitor>();
    monitor->Listen(InstallSink(node));
    node->AddApplication(monitor);
    AoiCarrier::Of(*GetMedium()).SetMonitor(monitor);
    return monitor;
}

void
AoiMediumHelper::JoinAt(const NetDeviceContainer& devices, Time time)
{
    NS_LOG_FUNCTION(devices.GetN() << time);
    // Behind any leave of the same instant, so that stays may touch in whatever order they are
    // booked.
    ScheduleForEach(devices, time, [](Ptr<AoiNetDevice> device) {
        Simulator::ScheduleNow(&AoiNetDevice::Join, device);
    });
}

void
AoiMediumHelper::LeaveAt(const NetDeviceContainer& devices, Time time)
{
    NS_LOG_FUNCTION(devices.GetN() << time);
    ScheduleForEach(devices, time, [](Ptr<AoiNetDevice> device) { device->Leave(); });
}

void
AoiMediumHelper::Visit(const NetDeviceContainer& devices, Time join, Time leave)
{
    NS_LOG_FUNCTION(devices.GetN() << join << leave);
    NS_ABORT_MSG_IF(leave <= join,
                    "A leave at " << leave.As(Time::S) << " is not after its join at "
                                  << join.As(Time::S));
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        if (!devices.Get(i)->IsLinkUp())
        {
            AsSlotted(devices.Get(i))->Leave();
        }
    }
    JoinAt(devices, join);
    LeaveAt(devices, leave);
}

int64_t
AoiMediumHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream) const
{
    NS_LOG_FUNCTION(this << devices.GetN() << stream);
    // Fixed places, so that adding loss or a sink leaves the nodes' streams alone.
    AoiCarrier::Of(*GetMedium()).AssignOwnStreams(stream);
    if (const Ptr<AoiNetDevice> sink = GetMedium()->GetSink())
    {
        sink->AssignStreams(stream + 2);
    }
    int64_t used = 3;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        used += AsSlotted(devices.Get(i))->AssignStreams(stream + used);
    }
    return used + AoiCarrier::Of(*GetMedium()).AssignOtherStreams(stream + used);
}

void
AoiMediumHelper::RunFrames(uint64_t frames) const
{
    NS_LOG_FUNCTION(this << frames);
    GetMedium()->StopAfter(GetMedium()->GetFrameStart(frames + 1));
    Simulator::Run();
}
} // namespace ns3
