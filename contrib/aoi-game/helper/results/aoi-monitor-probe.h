// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MONITOR_PROBE_H
#define AOI_MONITOR_PROBE_H

#include "aoi-probe.h"

#include "ns3/aoi-monitor.h"

namespace ns3
{
/**
 * @ingroup aoi-results
 * Reads any network through its monitor alone. Slots and frames are only units here. Make it before
 * the simulation runs. It schedules nothing, so it leaves the end of a run as it was.
 */
class AoiMonitorProbe : public AoiProbe
{
  public:
    AoiMonitorProbe(Ptr<AoiMonitor> monitor, Time slot, uint64_t frameSlots);

    /// By default a node's MAC goes by the type of its first link.
    void NameMac(const std::string& mac, const std::string& needs);
    /// Give the node a row even if it never joins, and charge this for each attempt from now on.
    void SetCost(uint32_t node, double cost);
    /// What the node's age counts for from now on.
    void SetWeight(uint32_t node, double weight);
    /// Connect it to the PHY of each node that has a cost.
    void CountAttempt(uint32_t node);

    bool IsSlotted() const override;
    bool CountsAttempts() const override;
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
        Time since;       ///< the start of its open frame
        Time timePresent; ///< before that
        AoiCounters open;
        AoiCounters closed;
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
    std::map<uint32_t, NodeState> m_nodes;
    Time m_closedTo;
    std::vector<FrameSink> m_frameSinks;
    AoiLifeline m_lifeline;
};
} // namespace ns3

#endif // AOI_MONITOR_PROBE_H
