// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-helper.h"

#include "ns3/abort.h"
#include "ns3/aoi-aloha-policy.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{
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

void
ReportJoin(AoiMonitor* monitor, Ptr<AoiNetDevice> device)
{
    monitor->NotifyJoin(device->GetNode()->GetId());
}

void
ReportLeave(AoiMonitor* monitor, Ptr<AoiNetDevice> device)
{
    monitor->NotifyLeave(device->GetNode()->GetId());
}
} // namespace

AoiHelper::AoiHelper()
    : m_channel(CreateObject<AoiChannel>()),
      m_deviceFactory("ns3::AoiNetDevice"),
      m_policyFactory("ns3::AoiLearnerPolicy")
{
}

void
AoiHelper::SetPolicy(const ObjectFactory& factory)
{
    NS_ABORT_MSG_UNLESS(factory.GetTypeId().IsChildOf(AoiPolicy::GetTypeId()),
                        factory.GetTypeId().GetName() << " is no AoiPolicy");
    m_policyFactory = factory;
}

void
AoiHelper::SetDeviceAttribute(const std::string& name, const AttributeValue& value)
{
    m_deviceFactory.Set(name, value);
}

void
AoiHelper::SetChannelAttribute(const std::string& name, const AttributeValue& value)
{
    m_channel->SetAttribute(name, value);
}

void
AoiHelper::SetLoss(double chance)
{
    NS_ABORT_MSG_UNLESS(chance >= 0 && chance <= 1, "The loss " << chance << " is no probability");
    const Ptr<RateErrorModel> model = CreateObject<RateErrorModel>();
    model->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    model->SetRate(chance);
    m_channel->SetAttribute("ErrorModel", PointerValue(model));
}

Ptr<AoiChannel>
AoiHelper::GetChannel() const
{
    return m_channel;
}

Ptr<AoiNetDevice>
AoiHelper::InstallDevice(Ptr<Node> node, Ptr<AoiPolicy> policy) const
{
    Ptr<AoiNetDevice> device = m_deviceFactory.Create<AoiNetDevice>();
    device->SetPolicy(policy);
    device->Attach(m_channel);
    node->AddDevice(device);
    return device;
}

NetDeviceContainer
AoiHelper::Install(const NodeContainer& nodes) const
{
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        devices.Add(InstallDevice(nodes.Get(i), m_policyFactory.Create<AoiPolicy>()));
    }
    return devices;
}

Ptr<AoiNetDevice>
AoiHelper::InstallSink(Ptr<Node> node) const
{
    constexpr double REPLY_PROBABILITY = 0.5;
    constexpr uint32_t REPLY_QUEUE =
        1000; // replies to different nodes must not push each other out
    Ptr<AoiNetDevice> sink = InstallDevice(
        node,
        CreateObjectWithAttributes<AoiAlohaPolicy>("P", DoubleValue(REPLY_PROBABILITY)));
    sink->SetAttribute("QueueSize", UintegerValue(REPLY_QUEUE));
    m_channel->SetSink(sink);
    return sink;
}

Ptr<AoiMonitor>
AoiHelper::InstallMonitor(Ptr<Node> node) const
{
    Ptr<AoiMonitor> monitor = CreateObject<AoiMonitor>();
    monitor->Listen(InstallSink(node));
    node->AddApplication(monitor);
    m_channel->TraceConnectWithoutContext("Join",
                                          MakeBoundCallback(ReportJoin, PeekPointer(monitor)));
    m_channel->TraceConnectWithoutContext("Leave",
                                          MakeBoundCallback(ReportLeave, PeekPointer(monitor)));
    // Nodes that are here already are measured from now on.
    for (size_t i = 0; m_channel->GetNodeCount() > 0 && i < m_channel->GetNDevices(); ++i)
    {
        if (const Ptr<NetDevice> device = m_channel->GetDevice(i); device->IsLinkUp())
        {
            monitor->NotifyJoin(device->GetNode()->GetId());
        }
    }
    return monitor;
}

void
AoiHelper::JoinAt(const NetDeviceContainer& devices, Time time)
{
    // Behind any leave of the same instant, so that stays may touch in whatever order they are
    // booked.
    ScheduleForEach(devices, time, [](Ptr<AoiNetDevice> device) {
        Simulator::ScheduleNow(&AoiNetDevice::Join, device);
    });
}

void
AoiHelper::LeaveAt(const NetDeviceContainer& devices, Time time)
{
    ScheduleForEach(devices, time, [](Ptr<AoiNetDevice> device) { device->Leave(); });
}

void
AoiHelper::Visit(const NetDeviceContainer& devices, Time join, Time leave)
{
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
AoiHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream) const
{
    // Fixed places, so that adding loss or a sink leaves the nodes' streams alone.
    if (const auto rate = DynamicCast<RateErrorModel>(m_channel->GetErrorModel()))
    {
        rate->AssignStreams(stream);
    }
    if (const auto burst = DynamicCast<BurstErrorModel>(m_channel->GetErrorModel()))
    {
        burst->AssignStreams(stream);
    }
    if (const Ptr<AoiNetDevice> sink = m_channel->GetSink())
    {
        sink->AssignStreams(stream + 2);
    }
    int64_t used = 3;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        used += AsSlotted(devices.Get(i))->AssignStreams(stream + used);
    }
    return used;
}

void
AoiHelper::RunFrames(uint64_t frames) const
{
    m_channel->StopAfter(m_channel->GetFrameStart(frames + 1));
    Simulator::Run();
}
} // namespace ns3
