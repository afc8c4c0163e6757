// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MONITOR_PROBE_H
#define AOI_MONITOR_PROBE_H

#include "ns3/aoi-monitor.h"
#include "ns3/aoi-radio-meter.h"

#include <string>

namespace ns3
{

class AoiMonitorTally;

/**
 * @ingroup aoi-helpers
 * Describes any network to the result files, from its monitor's traces. Create it before the
 * simulation runs. It schedules no event, so it does not prolong a run.
 */
class AoiMonitorProbe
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

  private:
    friend class AoiResultsHelper;

    std::shared_ptr<AoiMonitorTally> m_tally;
};

} // namespace ns3

#endif // AOI_MONITOR_PROBE_H
