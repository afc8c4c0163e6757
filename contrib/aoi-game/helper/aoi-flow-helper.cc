// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-helper.h"

#include "ns3/aoi-flow-files.h"
#include "ns3/aoi-other-traffic.h"
#include "ns3/aoi-tcp-probe.h"
#include "ns3/aoi-udp-probe.h"
#include "ns3/log.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiFlowHelper");

namespace
{
void
InstallOnNewNodes(Ptr<AoiFlowMonitor> monitor)
{
    for (uint32_t node = 0; node < NodeList::GetNNodes(); ++node)
    {
        if (!monitor->IsInstalled(node))
        {
            monitor->Install(NodeList::GetNode(node));
        }
    }
}
} // namespace

void
AoiFlowHelper::SetMonitorAttribute(const std::string& name, const AttributeValue& value)
{
    GetMonitor()->SetAttribute(name, value);
}

Ptr<AoiFlowMonitor>
AoiFlowHelper::GetMonitor()
{
    if (!m_monitor)
    {
        m_monitor = CreateObject<AoiFlowMonitor>();
    }
    return m_monitor;
}

Ptr<AoiFlowMonitor>
AoiFlowHelper::InstallAll()
{
    Install(NodeContainer::GetGlobal());
    Simulator::ScheduleNow(InstallOnNewNodes, m_monitor);
    return m_monitor;
}

Ptr<AoiFlowMonitor>
AoiFlowHelper::Install(const NodeContainer& nodes)
{
    NS_LOG_FUNCTION(this << nodes.GetN());
    const Ptr<AoiFlowMonitor> monitor = GetMonitor();
    if (!std::exchange(m_hasIpProbes, true))
    {
        monitor->AddProbe<AoiUdpProbe>();
        monitor->AddProbe<AoiTcpProbe>();
        monitor->AddProbe<AoiOtherTraffic>();
    }
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        monitor->Install(*node);
    }
    return monitor;
}

void
AoiFlowHelper::Connect(const std::string& sendPath, const std::string& receivePath)
{
    NS_LOG_FUNCTION(this << sendPath << receivePath);
    AddTraceProbe().Connect(sendPath, receivePath);
}

AoiTraceProbe&
AoiFlowHelper::AddTraceProbe()
{
    return GetMonitor()->AddProbe<AoiTraceProbe>(++m_traceProbes);
}

void
AoiFlowHelper::Write(const std::string& folder)
{
    NS_LOG_FUNCTION(this << folder);
    AoiResultFolder results(folder, "flows");
    AoiWriteFlowFiles(*GetMonitor(), results);
}
} // namespace ns3
