// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-flow-book.h"

#include "ns3/abort.h"
#include "ns3/log.h"
#include "ns3/names.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <iostream>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiFlowMonitor");

Time
AoiFlowBook::GetWarmup() const
{
    return m_monitor.m_warmup;
}

double
AoiFlowBook::GetRange() const
{
    return m_monitor.m_range;
}

AoiFlowBook::Settings
AoiFlowBook::GetSettings() const
{
    return {m_monitor.m_warmup,
            m_monitor.m_threshold,
            m_monitor.m_range,
            m_monitor.m_distanceStep,
            m_monitor.m_binsPerOctave};
}

std::vector<std::string>
AoiFlowBook::ListDefaults()
{
    std::vector<std::string> defaults;
    for (size_t i = 0; i < AoiFlowMonitor::GetTypeId().GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation attribute = AoiFlowMonitor::GetTypeId().GetAttribute(i);
        defaults.push_back(attribute.initialValue->SerializeToString(attribute.checker));
    }
    return defaults;
}

void
AoiFlowBook::TakeLateDefaults()
{
    for (size_t i = 0; i < AoiFlowMonitor::GetTypeId().GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation attribute = AoiFlowMonitor::GetTypeId().GetAttribute(i);
        const Ptr<AttributeValue> value = attribute.checker->Create();
        m_monitor.GetAttribute(attribute.name, *value);
        if (attribute.initialValue->SerializeToString(attribute.checker) !=
                m_defaultsAtCreation[i] &&
            value->SerializeToString(attribute.checker) == m_defaultsAtCreation[i])
        {
            m_monitor.SetAttribute(attribute.name, *attribute.initialValue);
        }
    }
}

AoiFlowState::Common&
AoiFlowBook::GetCommon()
{
    if (!m_common)
    {
        TakeLateDefaults();
        m_settingsInForce = GetSettings();
        const uint32_t automaticBins = NodeList::GetNNodes() > 250 ? 4 : 16;
        m_common = {
            {m_monitor.m_warmup.GetNanoSeconds(), m_monitor.m_threshold.GetNanoSeconds()},
            m_monitor.m_binsPerOctave == 0 ? automaticBins : m_monitor.m_binsPerOctave,
            {m_monitor.m_distanceStep, m_monitor.m_range == 0 ? HUGE_VAL : m_monitor.m_range}};
    }
    return *m_common;
}

void
AoiFlowBook::KeepUntilDestroy()
{
    NS_ABORT_MSG_IF(m_isReleased,
                    "This AoiFlowMonitor ended with Simulator::Destroy; each simulation needs a "
                    "new AoiFlowHelper");
    if (m_probes.empty())
    {
        Simulator::ScheduleDestroy(
            +[](Ptr<AoiFlowMonitor> monitor) { Of(*monitor).Release(); },
            Ptr<AoiFlowMonitor>(&m_monitor));
    }
}

void
AoiFlowBook::Release()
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

AoiFlowBook::NodeRecord&
AoiFlowBook::GetRecord(uint32_t node)
{
    if (node >= m_nodes.size())
    {
        m_nodes.resize(node + 1);
    }
    return m_nodes[node];
}

void
AoiFlowBook::Install(const Ptr<Node>& node)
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
    Simulator::ScheduleNow(&AoiFlowBook::AttachProbes, this, node->GetId());
    Locate(node->GetId());
}

void
AoiFlowBook::AttachProbes(uint32_t node)
{
    for (const auto& probe : m_probes)
    {
        probe->Attach(NodeList::GetNode(node));
    }
}

void
AoiFlowBook::InstallAll()
{
    KeepUntilDestroy();
    m_installsAll = true;
    const auto install = +[](AoiFlowBook* book) {
        for (uint32_t node = 0; node < NodeList::GetNNodes(); ++node)
        {
            book->Watches(node);
        }
    };
    install(this);
    Simulator::ScheduleNow(install, this);
}

bool
AoiFlowBook::InstallIfNew(uint32_t node)
{
    if (!m_installsAll || m_isReleased)
    {
        return false;
    }
    Install(NodeList::GetNode(node));
    return true;
}

void
AoiFlowBook::Merge(const std::set<uint32_t>& nodes)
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
AoiFlowBook::Locate(uint32_t node)
{
    // Not yet: a mobility model that is asked before it has started may behave differently.
    Simulator::ScheduleNow(+[](AoiFlowBook* book, uint32_t id) { book->LookUp(id); }, this, node);
}

AoiTrack&
AoiFlowBook::LookUp(uint32_t node)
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
AoiFlowBook::GetNodeName(uint32_t node) const
{
    return node < m_nodes.size() && !m_nodes[node].name.empty() ? m_nodes[node].name
                                                                : std::to_string(node);
}

std::string
AoiFlowBook::GetReceiverName(uint32_t node) const
{
    std::string name = GetNodeName(node);
    for (uint32_t other = node + 1; other < m_nodes.size() && m_nodes[node].mergedInto; ++other)
    {
        name += m_nodes[other].mergedInto == node ? '+' + GetNodeName(other) : "";
    }
    return name;
}

AoiFlowState&
AoiFlowBook::GetFlow(const AoiFlowKey& given)
{
    const AoiFlowKey key{given.source, FindReceiver(given.receiver), given.port, given.protocol};
    if (key.receiver == AoiFlowKey::UNKNOWN)
    {
        return m_flows.emplace_back(key, GetCommon(), &LookUp(key.source), nullptr);
    }
    AoiFlowState*& flow = m_flowsByKey[key];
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
        if (m_monitor.m_range > 0 && !flow->HasPositions())
        {
            Warn("Range has no effect on flows of nodes that are merged or have no mobility model; "
                 "they always count");
        }
    }
    return *flow;
}

void
AoiFlowBook::Receive(AoiFlowState& flow,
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
    if (!m_monitor.m_sampleTrace.IsEmpty())
    {
        m_monitor.m_sampleTrace(flow.GetKey(), NanoSeconds(sample.generated));
    }
    if (before && !m_monitor.m_ageTrace.IsEmpty())
    {
        m_monitor.m_ageTrace(flow.GetKey(),
                             NanoSeconds(*before),
                             NanoSeconds(now - sample.generated));
    }
}

std::optional<int64_t>
AoiFlowBook::Book(AoiFlowState& flow, const Arrival& arrival)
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
AoiFlowBook::Hold(AoiFlowState& flow, const Arrival& arrival)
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
AoiFlowBook::CountHeld(AoiFlowState& flow)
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
AoiFlowBook::CountAllHeld()
{
    while (!m_held.empty())
    {
        CountHeld(*m_held.begin()->second.flow);
    }
}

void
AoiFlowBook::DropHeld(uint64_t holder)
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
AoiFlowBook::KeepCorner(AoiFlowState& flow, const Corner& corner)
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
AoiFlowBook::CountUnmeasured(const std::string& what, uint64_t packets)
{
    m_unmeasured[what] += packets;
}

void
AoiFlowBook::CountControl(const std::string& what)
{
    if (++m_unmeasured[what] == 1)
    {
        m_control.insert(what);
    }
}

bool
AoiFlowBook::IsControl(const std::string& what) const
{
    return m_control.count(what) != 0;
}

void
AoiFlowBook::Warn(const std::string& text)
{
    if (m_warnings.insert(text).second)
    {
        std::cerr << "aoi-game: warning: " + text + '\n';
    }
}

void
AoiFlowBook::Settle()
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
AoiFlowBook::GetFlows()
{
    Settle();
    std::vector<const AoiFlow*> flows;
    for (const AoiFlowState& flow : m_flows)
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
AoiFlowBook::GetStatistics()
{
    AoiAgeStatistics pooled(m_common ? m_common->binsPerOctave : 1);
    for (const AoiFlow* flow : GetFlows())
    {
        pooled.Merge(flow->GetStatistics());
    }
    return pooled;
}

std::vector<AoiDistanceBin>
AoiFlowBook::GetDistances()
{
    Settle();
    return m_common ? m_common->distances.ListBins() : std::vector<AoiDistanceBin>();
}

const std::map<std::string, uint64_t>&
AoiFlowBook::GetUnmeasured()
{
    Settle();
    return m_unmeasured;
}

const std::set<std::string>&
AoiFlowBook::GetWarnings()
{
    Settle();
    return m_warnings;
}
} // namespace ns3
