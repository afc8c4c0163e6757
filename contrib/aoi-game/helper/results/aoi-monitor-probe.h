// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MONITOR_PROBE_H
#define AOI_MONITOR_PROBE_H

#include "aoi-probe.h"

#include "ns3/aoi-monitor.h"
#include "ns3/aoi-radio-meter.h"

namespace ns3
{
/**
 * @ingroup aoi-results
 * Describes any network to the result files, from its monitor's traces. Create it before the
 * simulation runs. It schedules no event, so it does not prolong a run.
 */
class AoiMonitorProbe : public AoiProbe
{
  public:
    /// Follow a monitor. The network need have no slots or frames; they are only units of results.
    /// @param monitor whose joins, leaves and fresh samples are counted
    /// @param slot the time to which results per slot refer; above 0
    /// @param frameSlots the slots in each interval of the results over time; at least 1
    AoiMonitorProbe(Ptr<AoiMonitor> monitor, Time slot, uint64_t frameSlots);

    /// Name the MAC of all nodes in the results. By default a node's MAC is named after the type of
    /// its first device other than the loopback.
    /// @param mac the name
    /// @param needs what the MAC must know or hear, in words
    void NameMac(const std::string& mac, const std::string& needs);
    /// Set what a node pays for each transmission, from the start of its current frame. The node
    /// gets a row in the results even if it never joins.
    /// @param node the node's id
    /// @param cost the cost of one call of CountAttempt
    void SetCost(uint32_t node, double cost);
    /// Set the weight of a node's age in weighted means, from now on.
    /// @param node the node's id
    /// @param weight 1 by default
    void SetWeight(uint32_t node, double weight);
    /// Count one transmission, if the node is present. Call it from a trace of the PHY of each node
    /// that was given a cost.
    /// @param node the node's id
    void CountAttempt(uint32_t node);

    /// Count samples that a node's MAC has dropped. Call it with 0 before the run, so that no drops
    /// count as none.
    /// @param node the node's id
    /// @param samples how many more; -1 takes one back
    void CountDrops(uint32_t node, int samples);
    /// Give a node's results the power of its radio. The meter then counts while the node is
    /// present.
    /// @param node the node's id
    /// @param meter whose SetState you call from a trace of the node's PHY
    void SetMeter(uint32_t node, Ptr<AoiRadioMeter> meter);

    bool IsSlotted() const override;
    bool CountsAttempts() const override;
    bool CountsDrops() const override;
    Time GetSlot() const override;
    uint64_t GetFrameSlots() const override;
    void TraceFrames(FrameSink sink) override;
    void CatchUp() override;
    void PeekAtFrames(const FrameSink& sink) override;
    std::vector<uint32_t> ListNodes() const override;
    AoiCounters GetCounters(uint32_t node) const override;
    AoiNodeFacts Describe(uint32_t node) override;

  private:
    struct NodeState
    {
        bool present{false};
        double cost{0};
        double weight{1};
        Time since;       ///< the start of the node's unfinished frame
        Time timePresent; ///< how long the node was present before that frame
        AoiCounters open;
        AoiCounters closed;
        Ptr<AoiRadioMeter> meter;
    };

    void NoteJoin(uint32_t node);
    void NoteLeave(uint32_t node);
    void NoteFreshSample(uint32_t node, Time before, Time after);
    void CloseFrame(uint32_t node, NodeState& state, Time end);
    AoiFrame DescribeFrame(const NodeState& state, Time end) const;
    Time GetFrameDuration() const;

    Time m_slot;
    uint64_t m_frameSlots;
    AoiNodeFacts m_facts;
    bool m_countsAttempts{false};
    bool m_countsDrops{false};
    std::map<uint32_t, NodeState> m_nodes;
    Time m_closedTo;
    std::vector<FrameSink> m_frameSinks;
    AoiLifeline m_lifeline;
};
} // namespace ns3

#endif // AOI_MONITOR_PROBE_H
