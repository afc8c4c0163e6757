// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MONITOR_TALLY_H
#define AOI_MONITOR_TALLY_H

#include "aoi-lifeline.h"
#include "aoi-probe.h"

#include "ns3/aoi-monitor.h"
#include "ns3/aoi-radio-meter.h"

namespace ns3
{
/// @ingroup aoi-results
/// What an AoiMonitorProbe counts. Its first methods are described there.
class AoiMonitorTally : public AoiProbe
{
  public:
    AoiMonitorTally(Ptr<AoiMonitor> monitor, Time slot, uint64_t frameSlots);
    void NameMac(const std::string& mac, const std::string& needs);
    void SetCost(uint32_t node, double cost);
    void SetWeight(uint32_t node, double weight);
    void CountAttempt(uint32_t node);
    void CountDrops(uint32_t node, int samples);
    void SetMeter(uint32_t node, Ptr<AoiRadioMeter> meter);

    bool IsSlotted() const override;
    bool CountsAttempts() const override;
    bool CountsDrops() const override;
    const AoiSlotClock& GetClock() const override;
    void ScheduleAfter(uint64_t slot, const Callback<void>& call) override;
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

    AoiSlotClock m_clock;
    AoiNodeFacts m_facts;
    bool m_countsAttempts{false};
    bool m_countsDrops{false};
    std::map<uint32_t, NodeState> m_nodes;
    Time m_closedTo;
    std::vector<FrameSink> m_frameSinks;
    AoiLifeline m_lifeline;
};
} // namespace ns3

#endif // AOI_MONITOR_TALLY_H
