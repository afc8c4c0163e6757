// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-monitor.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/names.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <iostream>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiFlowMonitor");
NS_OBJECT_ENSURE_REGISTERED(AoiFlowMonitor);

TypeId
AoiFlowMonitor::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiFlowMonitor")
            .SetParent<Object>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiFlowMonitor>()
            .AddAttribute("Warmup",
                          "Simulated time before this instant is left out of the statistics.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&AoiFlowMonitor::m_warmup),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Threshold",
                          "The share of time above this age is measured.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&AoiFlowMonitor::m_threshold),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute(
                "Range",
                "A flow counts only while its nodes are within this many metres; 0 for no limit.",
                DoubleValue(0),
                MakeDoubleAccessor(&AoiFlowMonitor::m_range),
                MakeDoubleChecker<double>(0))
            .AddAttribute("DistanceStep",
                          "The width in metres of a bin of age against distance. It doubles "
                          "whenever there would be over 1,000 bins.",
                          DoubleValue(10),
                          MakeDoubleAccessor(&AoiFlowMonitor::m_distanceStep),
                          MakeDoubleChecker<double>(0.001))
            .AddAttribute("BinsPerOctave",
                          "Resolution of quantiles, as for AoiMonitor. 0 chooses 16, or 4 among "
                          "more than 250 nodes, whose pairs would take much memory.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&AoiFlowMonitor::m_binsPerOctave),
                          MakeUintegerChecker<uint32_t>(0, 1024))
            .AddTraceSource("Sample",
                            "A packet of a flow arrived, fresh or not.",
                            MakeTraceSourceAccessor(&AoiFlowMonitor::m_sampleTrace),
                            "ns3::AoiFlowMonitor::SampleCallback")
            .AddTraceSource("Age",
                            "A fresh packet brought a flow's age down.",
                            MakeTraceSourceAccessor(&AoiFlowMonitor::m_ageTrace),
                            "ns3::AoiFlowMonitor::AgeCallback");
    return tid;
}

Time
AoiFlowMonitor::GetWarmup() const
{
    return m_warmup;
}

double
AoiFlowMonitor::GetRange() const
{
    return m_range;
}

AoiFlowMonitor::Settings
AoiFlowMonitor::GetSettings() const
{
    return {m_warmup, m_threshold, m_range, m_distanceStep, m_binsPerOctave};
}

std::vector<std::string>
AoiFlowMonitor::ListDefaults()
{
    std::vector<std::string> defaults;
    for (size_t i = 0; i < GetTypeId().GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation attribute = GetTypeId().GetAttribute(i);
        defaults.push_back(attribute.initialValue->SerializeToString(attribute.checker));
    }
    return defaults;
}

void
AoiFlowMonitor::TakeLateDefaults()
{
    for (size_t i = 0; i < GetTypeId().GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation attribute = GetTypeId().GetAttribute(i);
        const Ptr<AttributeValue> value = attribute.checker->Create();
        GetAttribute(attribute.name, *value);
        if (attribute.initialValue->SerializeToString(attribute.checker) !=
                m_defaultsAtCreation[i] &&
            value->SerializeToString(attribute.checker) == m_defaultsAtCreation[i])
        {
            SetAttribute(attribute.name, *attribute.initialValue);
        }
    }
}

AoiFlow::Common&
AoiFlowMonitor::GetCommon()
{
    if (!m_common)
    {
        TakeLateDefaults();
        m_settingsInForce = GetSettings();
        const uint32_t automaticBins = NodeList::GetNNodes() > 250 ? 4 : 16;
        m_common = {{m_warmup.GetNanoSeconds(), m_threshold.GetNanoSeconds()},
                    m_binsPerOctave == 0 ? automaticBins : m_binsPerOctave,
                    {m_distanceStep, m_range == 0 ? HUGE_VAL : m_range}};
    }
    return *m_common;
}

void
AoiFlowMonitor::KeepUntilDestroy()
{
    NS_ABORT_MSG_IF(m_isReleased,
                    "This AoiFlowMonitor ended with Simulator::Destroy; each simulation needs a "
                    "new AoiFlowHelper");
    if (m_probes.empty())
    {
        Simulator::ScheduleDestroy(&AoiFlowMonitor::Release, Ptr<AoiFlowMonitor>(this));
    }
}

void
AoiFlowMonitor::Release()
{
    NS_LOG_FUNCTION(this);
    m_isReleased = true;
    for (NodeRecord& node : m_nodes)
    {
        node.track.Release();
    }
    for (const auto& probe : m_probes)
    {
        probe->Settle();
        probe->Release();
    }
    CountAllHeld();
}

AoiFlowMonitor::NodeRecord&
AoiFlowMonitor::GetRecord(uint32_t node)
{
    if (node >= m_nodes.size())
    {
        m_nodes.resize(node + 1);
    }
    return m_nodes[node];
}

void
AoiFlowMonitor::Install(const Ptr<Node>& node)
{
    NS_LOG_FUNCTION(this << node);
    NS_ABORT_MSG_IF(node->GetSystemId() != Simulator::GetSystemId(),
                    "AoiFlowHelper cannot measure a distributed run, since node "
                        << node->GetId()
                        << " belongs to another process. Run the script in one process, or Install "
                           "only this process's nodes");
    KeepUntilDestroy();
    GetRecord(node->GetId()).isInstalled = true;
    AttachProbes(node->GetId());
    Simulator::ScheduleNow(&AoiFlowMonitor::AttachProbes, this, node->GetId());
    Locate(node->GetId());
}

void
AoiFlowMonitor::AttachProbes(uint32_t node)
{
    for (const auto& probe : m_probes)
    {
        probe->Attach(NodeList::GetNode(node));
    }
}

void
AoiFlowMonitor::InstallAll()
{
    KeepUntilDestroy();
    m_installsAll = true;
    const auto install = +[](AoiFlowMonitor* monitor) {
        for (uint32_t node = 0; node < NodeList::GetNNodes(); ++node)
        {
            monitor->Watches(node);
        }
    };
    install(this);
    Simulator::ScheduleNow(install, this);
}

bool
AoiFlowMonitor::InstallIfNew(uint32_t node)
{
    if (!m_installsAll || m_isReleased)
    {
        return false;
    }
    Install(NodeList::GetNode(node));
    return true;
}

void
AoiFlowMonitor::Merge(const std::set<uint32_t>& nodes)
{
    NS_ABORT_MSG_IF(m_common, "Call AoiFlowHelper::Merge before the first packet is sent");
    for (const uint32_t node : nodes)
    {
        NS_ABORT_MSG_IF(GetRecord(node).mergedInto,
                        "AoiFlowHelper::Merge was given node "
                            << node << " twice; give each receiver's nodes in one call");
        if (nodes.size() > 1)
        {
            GetRecord(node).mergedInto = *nodes.begin();
        }
        Locate(node);
    }
}

void
AoiFlowMonitor::Locate(uint32_t node)
{
    // Not yet: a mobility model that is asked before it has started may behave differently.
    Simulator::ScheduleNow(
        +[](AoiFlowMonitor* monitor, uint32_t id) { monitor->LookUp(id); },
        this,
        node);
}

AoiTrack&
AoiFlowMonitor::LookUp(uint32_t node)
{
    NodeRecord& record = GetRecord(node);
    if (!m_isReleased && !std::exchange(record.isLocated, true))
    {
        record.name = Names::FindName(NodeList::GetNode(node));
    }
    if (!m_isReleased && !record.track.IsKnown())
    {
        if (const auto model = NodeList::GetNode(node)->GetObject<MobilityModel>())
        {
            record.track.Follow(model);
        }
    }
    return record.track;
}

std::string
AoiFlowMonitor::GetNodeName(uint32_t node) const
{
    return node < m_nodes.size() && !m_nodes[node].name.empty() ? m_nodes[node].name
                                                                : std::to_string(node);
}

std::string
AoiFlowMonitor::GetReceiverName(uint32_t node) const
{
    std::string name = GetNodeName(node);
    for (uint32_t other = node + 1; other < m_nodes.size() && m_nodes[node].mergedInto; ++other)
    {
        name += m_nodes[other].mergedInto == node ? '+' + GetNodeName(other) : "";
    }
    return name;
}

AoiFlow&
AoiFlowMonitor::GetFlow(const AoiFlowKey& given)
{
    const AoiFlowKey key{given.source, FindReceiver(given.receiver), given.port, given.protocol};
    if (key.receiver == AoiFlowKey::UNKNOWN)
    {
        return m_flows.emplace_back(key, GetCommon(), &LookUp(key.source), nullptr);
    }
    AoiFlow*& flow = m_flowsByKey[key];
    if (flow == nullptr)
    {
        NS_LOG_INFO("A flow from node " << key.source << " to port " << key.port << " of node "
                                        << key.receiver);
        // Merged nodes have no one position.
        const bool isMerged = GetRecord(key.receiver).mergedInto.has_value();
        flow = &m_flows.emplace_back(key,
                                     GetCommon(),
                                     &LookUp(key.source),
                                     isMerged ? nullptr : &LookUp(key.receiver));
        if (m_range > 0 && !flow->HasPositions())
        {
            Warn("Range has no effect on flows of nodes that are merged or have no mobility model; "
                 "they always count");
        }
    }
    return *flow;
}

void
AoiFlowMonitor::Receive(AoiFlow& flow,
                        const AoiFlowSample& sample,
                        bool isSendCounted,
                        uint64_t holder)
{
    const int64_t now = Simulator::Now().GetNanoSeconds();
    const Arrival arrival{sample, now, holder, isSendCounted};
    if (holder == 0)
    {
        CountHeld(flow);
    }
    const std::optional<int64_t> before = holder == 0 ? Book(flow, arrival) : Hold(flow, arrival);
    if (!m_sampleTrace.IsEmpty())
    {
        m_sampleTrace(flow.GetKey(), NanoSeconds(sample.generated));
    }
    if (before && !m_ageTrace.IsEmpty())
    {
        m_ageTrace(flow.GetKey(), NanoSeconds(*before), NanoSeconds(now - sample.generated));
    }
}

std::optional<int64_t>
AoiFlowMonitor::Book(AoiFlow& flow, const Arrival& arrival)
{
    const std::optional<int64_t> before =
        flow.Receive(arrival.sample, arrival.time, arrival.isSendCounted);
    if (before)
    {
        KeepCorner(flow, {&flow, arrival.time, *before, arrival.time - arrival.sample.generated});
    }
    return before;
}

std::optional<int64_t>
AoiFlowMonitor::Hold(AoiFlow& flow, const Arrival& arrival)
{
    // Memory must stay bounded, and a track keeps only its latest legs.
    constexpr size_t MOST_ARRIVALS = 50'000;
    constexpr uint64_t MOST_TURNS = 64;
    if (m_heldArrivals >= MOST_ARRIVALS)
    {
        CountAllHeld();
    }
    if (const auto held = m_held.find(flow.GetKey());
        held != m_held.end() && flow.CountTurns() > held->second.turns + MOST_TURNS)
    {
        CountHeld(flow);
    }
    flow.Extend(arrival.sample.generated, 0);
    flow.Hold();
    flow.Extend(arrival.sample.generated, arrival.time);
    // A flow's first sample is fresh, though it was made as the flow began.
    const int64_t newest = flow.GetNewest() - (flow.GetReceived() == 0 ? 1 : 0);
    Held& held =
        m_held.try_emplace(flow.GetKey(), Held{&flow, flow.CountTurns(), newest}).first->second;
    held.arrivals.push_back(arrival);
    ++m_heldArrivals;
    const int64_t former =
        std::exchange(held.newest, std::max(held.newest, arrival.sample.generated));
    return arrival.sample.generated > former
               ? std::optional(arrival.time - std::max(former, flow.GetNewest()))
               : std::nullopt;
}

void
AoiFlowMonitor::CountHeld(AoiFlow& flow)
{
    const int64_t until = flow.EndHold();
    if (until < 0)
    {
        return;
    }
    const auto held = m_held.extract(flow.GetKey());
    for (const Arrival& arrival : held.mapped().arrivals)
    {
        Book(flow, arrival);
    }
    m_heldArrivals -= held.mapped().arrivals.size();
    flow.Extend(until, until);
}

void
AoiFlowMonitor::CountAllHeld()
{
    while (!m_held.empty())
    {
        CountHeld(*m_held.begin()->second.flow);
    }
}

void
AoiFlowMonitor::DropHeld(uint64_t holder)
{
    for (auto& entry : m_held)
    {
        std::vector<Arrival>& arrivals = entry.second.arrivals;
        const auto kept =
            std::remove_if(arrivals.begin(), arrivals.end(), [holder](const Arrival& arrival) {
                return arrival.holder == holder;
            });
        m_heldArrivals -= arrivals.end() - kept;
        arrivals.erase(kept, arrivals.end());
    }
}

void
AoiFlowMonitor::KeepCorner(AoiFlow& flow, const Corner& corner)
{
    constexpr size_t MOST_FLOWS = 2000;
    constexpr uint8_t MOST_CORNERS = 50;
    const bool begins = flow.cornersKept == 0;
    if (begins ? m_flowsWithCorners < MOST_FLOWS && flow.IsMeasured()
               : flow.cornersKept < MOST_CORNERS)
    {
        m_flowsWithCorners += begins ? 1 : 0;
        ++flow.cornersKept;
        m_corners.push_back(corner);
    }
}

void
AoiFlowMonitor::CountUnmeasured(const std::string& what, uint64_t packets)
{
    m_unmeasured[what] += packets;
}

void
AoiFlowMonitor::CountControl(const std::string& what)
{
    if (++m_unmeasured[what] == 1)
    {
        m_control.insert(what);
    }
}

bool
AoiFlowMonitor::IsControl(const std::string& what) const
{
    return m_control.count(what) != 0;
}

void
AoiFlowMonitor::Warn(const std::string& text)
{
    if (m_warnings.insert(text).second)
    {
        std::cerr << "aoi-game: warning: " + text + '\n';
    }
}

void
AoiFlowMonitor::Settle()
{
    NS_ABORT_MSG_IF(m_common && GetSettings() != m_settingsInForce,
                    "An attribute of an AoiFlowMonitor was changed after the first packet, when it "
                    "could no longer take effect; set it before Simulator::Run");
    for (const auto& probe : m_probes)
    {
        probe->Settle();
    }
    CountAllHeld();
}

std::vector<const AoiFlow*>
AoiFlowMonitor::GetFlows()
{
    Settle();
    std::vector<const AoiFlow*> flows;
    for (const AoiFlow& flow : m_flows)
    {
        if (flow.Counts())
        {
            flows.push_back(&flow);
        }
    }
    std::stable_sort(flows.begin(), flows.end(), [](const AoiFlow* a, const AoiFlow* b) {
        return a->GetKey() < b->GetKey();
    });
    return flows;
}

AoiAgeStatistics
AoiFlowMonitor::GetStatistics()
{
    AoiAgeStatistics pooled(m_common ? m_common->binsPerOctave : 1);
    for (const AoiFlow* flow : GetFlows())
    {
        pooled.Merge(flow->GetStatistics());
    }
    return pooled;
}

std::vector<AoiDistanceBin>
AoiFlowMonitor::GetDistances()
{
    Settle();
    return m_common ? m_common->distances.ListBins() : std::vector<AoiDistanceBin>();
}

const std::map<std::string, uint64_t>&
AoiFlowMonitor::GetUnmeasured()
{
    Settle();
    return m_unmeasured;
}

const std::set<std::string>&
AoiFlowMonitor::GetWarnings()
{
    Settle();
    return m_warnings;
}
} // namespace ns3
