// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-helper.h"

#include "ns3/aoi-flow-files.h"
#include "ns3/aoi-other-traffic.h"
#include "ns3/aoi-script-watch.h"
#include "ns3/aoi-tcp-probe.h"
#include "ns3/aoi-trace-follower.h"
#include "ns3/aoi-udp-probe.h"
#include "ns3/log.h"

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
        AoiNoteOwnHelper(m_monitor);
    }
    return m_monitor;
}

Ptr<AoiFlowMonitor>
AoiFlowHelper::AddIpProbes()
{
    if (!std::exchange(m_hasIpProbes, true))
    {
        AoiFlowBook& book = AoiFlowBook::Of(*GetMonitor());
        auto& udp = book.AddProbe<AoiUdpProbe>();
        book.AddProbe<AoiTcpProbe>();
        book.AddProbe<AoiOtherTraffic>(&udp);
    }
    return m_monitor;
}

Ptr<AoiFlowMonitor>
AoiFlowHelper::InstallAll()
{
    NS_LOG_FUNCTION(this);
    AoiFlowBook::Of(*AddIpProbes()).InstallAll();
    return m_monitor;
}

Ptr<AoiFlowMonitor>
AoiFlowHelper::Install(const NodeContainer& nodes)
{
    NS_LOG_FUNCTION(this << nodes.GetN());
    AddIpProbes();
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        AoiFlowBook::Of(*m_monitor).Install(*node);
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
    AoiFlowBook::Of(*GetMonitor()).Merge(ids);
}

void
AoiFlowHelper::Connect(const std::string& sendPath, const std::string& receivePath)
{
    NS_LOG_FUNCTION(this << sendPath << receivePath);
    static_cast<AoiTraceFollower&>(AddTraceProbe()).Connect(sendPath, receivePath);
}

AoiTraceProbe&
AoiFlowHelper::AddTraceProbe()
{
    return AoiFlowBook::Of(*GetMonitor()).AddProbe<AoiTraceFollower>(++m_traceProbes);
}

void
AoiFlowHelper::Write(const std::string& folder)
{
    NS_LOG_FUNCTION(this << folder);
    AoiResultFolder results(AoiPlaceResults(folder), "flows");
    AoiWriteFlowFiles(*GetMonitor(), results);
    AoiNoteResults(results.GetPath());
}
} // namespace ns3
