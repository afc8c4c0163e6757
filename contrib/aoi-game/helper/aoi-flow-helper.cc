// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-helper.h"

#include "ns3/aoi-flow-files.h"
#include "ns3/aoi-other-traffic.h"
#include "ns3/aoi-tcp-probe.h"
#include "ns3/aoi-udp-probe.h"
#include "ns3/log.h"

#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiFlowHelper");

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
AoiFlowHelper::AddIpProbes()
{
    if (!std::exchange(m_hasIpProbes, true))
    {
        auto& udp = GetMonitor()->AddProbe<AoiUdpProbe>();
        m_monitor->AddProbe<AoiTcpProbe>();
        m_monitor->AddProbe<AoiOtherTraffic>(&udp);
    }
    return m_monitor;
}

Ptr<AoiFlowMonitor>
AoiFlowHelper::InstallAll()
{
    NS_LOG_FUNCTION(this);
    AddIpProbes()->InstallAll();
    return m_monitor;
}

Ptr<AoiFlowMonitor>
AoiFlowHelper::Install(const NodeContainer& nodes)
{
    NS_LOG_FUNCTION(this << nodes.GetN());
    AddIpProbes();
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        m_monitor->Install(*node);
    }
    return m_monitor;
}

void
AoiFlowHelper::Merge(const NodeContainer& nodes)
{
    NS_LOG_FUNCTION(this << nodes.GetN());
    std::set<uint32_t> ids;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        ids.insert((*node)->GetId());
    }
    GetMonitor()->Merge(ids);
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
