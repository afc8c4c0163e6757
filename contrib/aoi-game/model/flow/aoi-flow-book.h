// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_BOOK_H
#define AOI_FLOW_BOOK_H

#include "aoi-flow-monitor.h"
#include "aoi-flow-probe.h"
#include "aoi-flow-state.h"

#include <deque>
#include <set>

namespace ns3
{
/// @ingroup aoi-flows
/// The side of an AoiFlowMonitor that its probes write to. It owns them, keeps the flows, and fires
/// the monitor's traces.
class AoiFlowBook
{
  public:
    static AoiFlowBook& Of(const AoiFlowMonitor& monitor)
    {
        return *monitor.m_book;
    }

    explicit AoiFlowBook(AoiFlowMonitor& monitor)
        : m_monitor(monitor)
    {
    }

    /// A drop in a flow's sawtooth, in nanoseconds.
    struct Corner
    {
        const AoiFlowState* flow;
        int64_t time;
        int64_t before;
        int64_t after;
    };

    // These are described in AoiFlowMonitor.
    std::vector<const AoiFlow*> GetFlows();
    AoiAgeStatistics GetStatistics();
    std::vector<AoiDistanceBin> GetDistances();
    const std::map<std::string, uint64_t>& GetUnmeasured();
    /// @param what a description from GetUnmeasured
    /// @return whether that traffic is the network's own, as that of routing and tunnels is
    bool IsControl(const std::string& what) const;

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

    /// @param node a flow's receiver
    /// @return its name; for merged nodes, their names with a + between them
    std::string GetReceiverName(uint32_t node) const;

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
    /// Install on every node, also on those that are made later.
    void InstallAll();

    /// Whether a node is measured. After InstallAll, this installs on a new one.
    bool Watches(uint32_t node)
    {
        return (node < m_nodes.size() && m_nodes[node].isInstalled) || InstallIfNew(node);
    }

    /// Make these nodes one receiver.
    void Merge(const std::set<uint32_t>& nodes);

    bool AreOneReceiver(uint32_t a, uint32_t b) const
    {
        return FindReceiver(a) == FindReceiver(b);
    }

    /// Follow a node's position from the simulation's next event on.
    void Locate(uint32_t node);

    /// The first sample is made, so the attributes take effect.
    void FixSettings()
    {
        GetCommon();
    }

    /// Makes the flow if need be. A key whose receiver is UNKNOWN gives a new flow at each call.
    AoiFlowState& GetFlow(const AoiFlowKey& given);
    /**
     * A packet of a flow arrives now.
     * @param flow that flow
     * @param sample the packet
     * @param isSendCounted as for AoiFlowState::Receive
     * @param holder unless 0, the arrival is held for a while, so that DropHeld can take it back
     */
    void Receive(AoiFlowState& flow,
                 const AoiFlowSample& sample,
                 bool isSendCounted,
                 uint64_t holder = 0);

    uint64_t MakeHolder()
    {
        return ++m_holders;
    }

    void DropHeld(uint64_t holder);
    /// Count a flow's held arrivals for good.
    void CountHeld(AoiFlowState& flow);
    /// @param what completes "12 packets ..."
    /// @param packets how many more there were
    void CountUnmeasured(const std::string& what, uint64_t packets = 1);
    /// The same for a packet of the network's own, which is no cause for a warning.
    void CountControl(const std::string& what);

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
        std::optional<uint32_t> mergedInto;
        bool isInstalled{false};
        bool isLocated{false};
    };

    struct Arrival
    {
        AoiFlowSample sample;
        int64_t time;
        uint64_t holder;
        bool isSendCounted;
    };

    struct Held
    {
        AoiFlowState* flow;
        uint64_t turns; ///< of its nodes, at the first arrival
        int64_t newest;
        std::vector<Arrival> arrivals{};
    };

    /// The attributes, which the first flow fixes.
    using Settings = std::tuple<Time, Time, double, double, uint32_t>;

    Settings GetSettings() const;
    static std::vector<std::string> ListDefaults();
    /// Take the defaults that were set since this monitor was made, for attributes that are not
    /// set.
    void TakeLateDefaults();
    AoiFlowState::Common& GetCommon();
    NodeRecord& GetRecord(uint32_t node);
    /// Look up a node's name, and its mobility model if it had none before.
    AoiTrack& LookUp(uint32_t node);
    void AttachProbes(uint32_t node);
    bool InstallIfNew(uint32_t node);

    uint32_t FindReceiver(uint32_t node) const
    {
        return node < m_nodes.size() ? m_nodes[node].mergedInto.value_or(node) : node;
    }

    /// These return the age before the arrival, if it is fresh.
    std::optional<int64_t> Book(AoiFlowState& flow, const Arrival& arrival);
    std::optional<int64_t> Hold(AoiFlowState& flow, const Arrival& arrival);
    void CountAllHeld();
    void KeepCorner(AoiFlowState& flow, const Corner& corner);
    void Settle();
    /// The nodes call the probes for as long as the simulation exists.
    void KeepUntilDestroy();
    void Release();

    AoiFlowMonitor& m_monitor;
    Settings m_settingsInForce;
    std::vector<std::string> m_defaultsAtCreation{ListDefaults()};
    std::optional<AoiFlowState::Common> m_common;

    std::vector<std::unique_ptr<AoiFlowProbe>> m_probes;
    std::deque<NodeRecord> m_nodes; ///< by id
    std::deque<AoiFlowState> m_flows;
    std::map<AoiFlowKey, AoiFlowState*> m_flowsByKey;
    std::deque<Corner> m_corners;
    size_t m_flowsWithCorners{0};
    std::map<std::string, uint64_t> m_unmeasured;
    std::set<std::string> m_control;
    std::set<std::string> m_warnings;
    std::map<AoiFlowKey, Held> m_held;
    size_t m_heldArrivals{0};
    uint64_t m_holders{0};
    bool m_installsAll{false};
    bool m_isReleased{false};
};
} // namespace ns3

#endif // AOI_FLOW_BOOK_H
