// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_HELPER_H
#define AOI_FLOW_HELPER_H

#include "ns3/aoi-flow-monitor.h"
#include "ns3/aoi-trace-probe.h"
#include "ns3/node-container.h"

namespace ns3
{
/**
 * @ingroup aoi-helpers
 * Measures the age of the traffic that a script already has, and changes nothing of it.
 *
 * @code
 * AoiFlowHelper age;
 * age.InstallAll();
 * Simulator::Run();
 * age.Write("results");
 * @endcode
 */
class AoiFlowHelper
{
  public:
    /// Set an attribute of the AoiFlowMonitor, before the simulation runs.
    /// @param name such as Warmup, Threshold or Range
    /// @param value its value
    void SetMonitorAttribute(const std::string& name, const AttributeValue& value);

    /// Measure the UDP and TCP flows between all nodes, those that are made later included.
    /// @return the monitor
    Ptr<AoiFlowMonitor> InstallAll();
    /// Measure the UDP and TCP flows between some nodes. It may be called again with more.
    /// @param nodes those that send and those that receive; routers between them are not needed
    /// @return the monitor
    Ptr<AoiFlowMonitor> Install(const NodeContainer& nodes);

    /// Make some nodes one receiver: a packet has arrived when any of them has read it. Call it
    /// before
    /// the simulation runs.
    /// @param nodes such as the gateways of one network
    void Merge(const NodeContainer& nodes);

    /**
     * Measure the packets that pass from one trace source to another, where there is no IP. Both
     * must have the packet as their first argument. AoiTraceProbe says which pairs make flows.
     * @param sendPath a Config path of the sources that fire when a packet is handed over
     * @param receivePath a Config path of those that fire when it has arrived
     */
    void Connect(const std::string& sendPath, const std::string& receivePath);
    /// In place of Connect, for trace sources of other signatures.
    /// @return a probe to call from your own sinks; it lasts as long as the monitor
    AoiTraceProbe& AddTraceProbe();

    /// @return the monitor, with its attributes, statistics and traces
    Ptr<AoiFlowMonitor> GetMonitor();

    /// Write the results so far; `aoi-game report FOLDER` draws them. It may be called again.
    /// @param folder is created if need be. If it holds results of another kind, these go to its
    ///               subfolder `flows`.
    void Write(const std::string& folder);

  private:
    Ptr<AoiFlowMonitor> AddIpProbes();

    Ptr<AoiFlowMonitor> m_monitor;
    bool m_hasIpProbes{false};
    uint16_t m_traceProbes{0};
};
} // namespace ns3

#endif // AOI_FLOW_HELPER_H
