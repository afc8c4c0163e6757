// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_MONITOR_H
#define AOI_FLOW_MONITOR_H

#include "aoi-flow.h"

#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"

#include <map>
#include <memory>
#include <string>

namespace ns3
{

class AoiFlowBook;

/**
 * @ingroup aoi-flows
 * Keeps the age of every flow. AoiFlowHelper makes one.
 *
 * Set its attributes before the first packet is sent. Its results can be read at any time, also
 * after Simulator::Destroy.
 */
class AoiFlowMonitor : public Object
{
  public:
    static TypeId GetTypeId();
    AoiFlowMonitor();
    ~AoiFlowMonitor() override;

    /// Signature of the trace Sample: the flow, and when the packet was sent.
    using SampleCallback = void (*)(const AoiFlowKey& flow, Time generated);

    /// Signature of the trace Age: the flow, and its age before and after a fresh packet.
    using AgeCallback = void (*)(const AoiFlowKey& flow, Time before, Time after);

    /// @return the flows, by source, receiver and port; not those that were never within Range
    std::vector<const AoiFlow*> GetFlows() const;

    /// @return all flows pooled, each weighed by its measured time
    AoiAgeStatistics GetStatistics() const;

    /// @return age against distance, nearest first; empty if no flow's nodes have positions
    std::vector<AoiDistanceBin> GetDistances() const;

    /// @return the traffic that is in no flow: a description of each kind, and its packets
    const std::map<std::string, uint64_t>& GetUnmeasured() const;

  private:
    friend class AoiFlowBook;

    Time m_warmup;
    Time m_threshold;
    double m_range{0};
    double m_distanceStep{0};
    uint32_t m_binsPerOctave{0};
    TracedCallback<const AoiFlowKey&, Time> m_sampleTrace;
    TracedCallback<const AoiFlowKey&, Time, Time> m_ageTrace;
    std::unique_ptr<AoiFlowBook> m_book;
};

} // namespace ns3

#endif // AOI_FLOW_MONITOR_H
