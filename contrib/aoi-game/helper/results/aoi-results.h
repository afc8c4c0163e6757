// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RESULTS_H
#define AOI_RESULTS_H

#include "aoi-measurement.h"
#include "aoi-recorder.h"

namespace ns3
{
/**
 * @ingroup aoi-results
 * A run's results, over the time that its monitor measures. The program and AoiResultsHelper both
 * stand on it. Make it before the simulation runs, and read it before Simulator::Destroy.
 */
class AoiResults
{
  public:
    /**
     * @param monitor gives the ages in seconds, and by its attributes the measured time
     * @param probe gives all else
     * @param options which files to write
     * @param open opens them
     */
    AoiResults(Ptr<AoiMonitor> monitor,
               std::shared_ptr<AoiProbe> probe,
               AoiResultOptions options,
               const AoiFileOpener& open);
    AoiResults(const AoiResults&) = delete;
    AoiResults& operator=(const AoiResults&) = delete;

    /// End the measurement, and the tables that grow with a run. The summary has only the network's
    /// results. The nodes' rows are read from this object.
    AoiAgeResults Finish();

    const AoiProbe& GetProbe() const
    {
        return *m_probe;
    }

  private:
    void ScheduleWindow();
    void EndWarmup();
    void Stop();
    /// The simulation goes on, so the nodes may yet change.
    void StopWithMonitor();
    void NoteWeight(uint32_t node, double weight);
    AoiAgeStatistics GetAge(uint32_t node) const;
    AoiNodeFacts Describe(uint32_t node) const;
    AoiMeasurement MeasureNode(size_t row) const;
    AoiMeasurement MeasureNetwork() const;
    /// Why a node's true mean penalty may be far above the measured one: null if it is not, and
    /// empty if its censored age says so already.
    const char* DoubtPenalty(const AoiMeasurement& node) const;

    Ptr<AoiMonitor> m_monitor;
    AoiAgeTable& m_ages;
    std::shared_ptr<AoiProbe> m_probe;
    AoiResultOptions m_options;
    AoiRecorder m_recorder;

    Time m_warmup;
    std::optional<Time> m_stoppedAt;
    std::unordered_map<uint32_t, AoiCounters> m_warmupCounters;
    std::unordered_map<uint32_t, AoiWeightedAge> m_weightedAges; ///< where a weight is not 1
    AoiNetworkTraits m_traits;
    AoiSlotCounts m_warmupSlotCounts;
    AoiSlotCounts m_slotCounts; ///< since the warm-up
    bool m_isSteady{false};     ///< the network stayed the same while it was measured
    AoiExpectation m_expectation;
    double m_bound{AOI_NO_VALUE};
    double m_poissonAge{AOI_NO_VALUE};
    std::vector<uint32_t> m_nodes;
    std::vector<AoiCounters> m_counters;     ///< of those nodes, when the measurement stopped
    std::vector<AoiNodeFacts> m_factsAtStop; ///< of those too, if the simulation went on
    AoiCounters m_total;
    std::optional<bool> m_hasSettled; ///< nothing if nodes came or went
    bool m_isCensored{false};
    AoiLifeline m_lifeline;
};
} // namespace ns3

#endif // AOI_RESULTS_H
