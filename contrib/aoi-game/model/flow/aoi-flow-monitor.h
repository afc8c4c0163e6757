// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_MONITOR_H
#define AOI_FLOW_MONITOR_H

#include "aoi-flow-probe.h"
#include "aoi-flow.h"

#include "ns3/nstime.h"
#include "ns3/traced-callback.h"

#include <deque>
#include <map>
#include <memory>
#include <set>

namespace ns3
{
/**
 * @ingroup aoi-flows
 * Keeps the age of every flow that its probes see. AoiFlowHelper makes one.
 *
 * Set its attributes before the first packet is sent. Its results can be read at any time, also
 * after Simulator::Destroy.
 */
class AoiFlowMonitor : public Object
{
  public:
    static TypeId GetTypeId();

    /// Signature of the trace Sample: the flow, and when the packet was sent.
    using SampleCallback = void (*)(const AoiFlowKey& flow, Time generated);
    /// Signature of the trace Age: the flow, and its age before and after a fresh packet.
    using AgeCallback = void (*)(const AoiFlowKey& flow, Time before, Time after);

    /// A drop in a flow's sawtooth, in nanoseconds.
    struct Corner
    {
        const AoiFlow* flow;
        int64_t time;
        int64_t before;
        int64_t after;
    };

    /// @return the flows, by source, receiver and port; not those that were never within Range
    std::vector<const AoiFlow*> GetFlows();
    /// @return all flows pooled, each weighed by its measured time
    AoiAgeStatistics GetStatistics();
    /// @return age against distance, nearest first; empty if no flow's nodes have positions
    std::vector<AoiDistanceBin> GetDistances();
    /// @return the traffic that is in no flow: a description of each kind, and its packets
    const std::map<std::string, uint64_t>& GetUnmeasured();
    /// @return what it has warned of on standard error
    const std::set<std::string>& GetWarnings();

    /// @return the first measured drops of the first flows to be heard, in the order of time
    const std::deque<Corner>& GetCorners() const
    {
        return m_corners;
    }

    /// @param node a node's id
    /// @return its name in Names, or else its id
    std::string GetNodeName(uint32_t node) const;

    // The rest is for the helper and the probes.

    /// Take over a probe.
    template <typename Probe, typename... Arguments>
    Probe& AddProbe(Arguments... arguments)
    {
        KeepUntilDestroy();
        return static_cast<Probe&>(
            *m_probes.emplace_back(std::make_unique<Probe>(*this, arguments...)));
    }

    /// Attach the probes to a node, now and again when the simulation runs on.
    void Install(const Ptr<Node>& node);
    bool IsInstalled(uint32_t node) const;
    /// Follow a node's position from the simulation's next event on.
    void Locate(uint32_t node);
    /// A sample that a node makes now.
    AoiFlowSample MakeSample(uint32_t node);
    /// Makes the flow if need be. A key whose receiver is UNKNOWN gives a new flow at each call.
    AoiFlow& GetFlow(const AoiFlowKey& key);
    /// A packet of a flow arrives now; the arguments are those of AoiFlow::Receive.
    void Receive(AoiFlow& flow, const AoiFlowSample& sample, bool isSendCounted = true);
    /// @param what completes "12 packets ..."
    /// @param packets how many more there were
    void CountUnmeasured(const std::string& what, uint64_t packets = 1);
    /// Say a text once.
    void Warn(const std::string& text);
    /// The attribute Warmup.
    Time GetWarmup() const;
    /// The attribute Range.
    double GetRange() const;

  private:
    struct NodeRecord
    {
        AoiTrack track;
        std::string name;
        uint32_t serial{0};
        bool isInstalled{false};
        bool isLocated{false};
    };

    /// The attributes, which the first flow fixes.
    using Settings = std::tuple<Time, Time, double, double, uint32_t>;

    Settings GetSettings() const;
    static std::vector<std::string> ListDefaults();
    void WarnOfLateDefaults();
    AoiFlow::Common& GetCommon();
    NodeRecord& GetRecord(uint32_t node);
    /// Look up a node's name, and its mobility model if it had none before.
    AoiTrack& LookUp(uint32_t node);
    void AttachProbes(uint32_t node);
    void KeepCorner(AoiFlow& flow, const Corner& corner);
    void Settle();
    /// The nodes call the probes for as long as the simulation exists.
    void KeepUntilDestroy();
    void Release();

    Time m_warmup;
    Time m_threshold;
    double m_range{0};
    double m_distanceStep{0};
    uint32_t m_binsPerOctave{0};
    Settings m_settingsInForce;
    std::vector<std::string> m_defaultsAtCreation{ListDefaults()};
    std::optional<AoiFlow::Common> m_common;

    std::vector<std::unique_ptr<AoiFlowProbe>> m_probes;
    std::deque<NodeRecord> m_nodes; ///< by id
    std::deque<AoiFlow> m_flows;
    std::map<AoiFlowKey, AoiFlow*> m_flowsByKey;
    std::deque<Corner> m_corners;
    size_t m_flowsWithCorners{0};
    std::map<std::string, uint64_t> m_unmeasured;
    std::set<std::string> m_warnings;
    bool m_isReleased{false};

    TracedCallback<const AoiFlowKey&, Time> m_sampleTrace;
    TracedCallback<const AoiFlowKey&, Time, Time> m_ageTrace;
};
} // namespace ns3

#endif // AOI_FLOW_MONITOR_H
