// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SIMULATION_H
#define AOI_SIMULATION_H

#include "experiment/network.h"
#include "experiment/outfit.h"
#include "experiment/slot-window.h"
#include "tables/answer.h"
#include "text/progress.h"

#include "ns3/aoi-results.h"

#include <chrono>
#include <map>

namespace aoi
{
/// Beyond this, coarser quantiles keep a node within its 4 KiB.
constexpr size_t MOST_NODES_WITH_FINE_BINS = 10'000;

/// Plays a scenario in ns-3. Only one may exist at a time, and it sets ns-3's defaults.
class Simulation
{
  public:
    /// @param out the folder; empty if no files are wanted, not even traces
    Simulation(const RunSettings& settings, const std::string& out, bool withPdf = false);
    ~Simulation();
    Simulation(const Simulation&) = delete;
    Simulation& operator=(const Simulation&) = delete;

    /// The settings that have no effect on this run.
    const UnusedSettings& GetUnused() const
    {
        return m_unused;
    }

    /// Run to the end, or until an interrupt or a failed write, and put the result files and the
    /// report in place. Returns summary.json without its nodes.
    Json Run();
    /// In place of Run: go on to the end of this frame. The joins and leaves there have then been
    /// asked for.
    /// @param goesOn is asked some twenty times a second
    void RunTo(int64_t frame, const std::function<bool()>& goesOn = [] { return true; });
    /// Put the joins and leaves that have been asked for in force, and run no slot.
    static void ApplyChanges();

    /// Record these slots, which must lie ahead, in place of any others.
    const SlotWindow& Watch(int64_t first, int64_t last);
    /// After the last of those; as Run returns.
    Json Finish();

    /// After that, its nodes.
    const ns3::AoiRows& GetNodes() const
    {
        return m_nodes;
    }

    const ResultFolder& GetFolder() const
    {
        return *m_folder;
    }

  private:
    void ApplyNextChange();
    void ScheduleNextChange();
    /// The slot up to which to run before the next look at the outside.
    int64_t ChooseNextStop(int64_t last) const;
    void Pause();

    const RunSettings& m_settings;
    std::unique_ptr<ResultFolder> m_folder;
    bool m_withPdf;
    std::ostream m_nowhere{nullptr};
    std::unique_ptr<Network> m_network;
    std::optional<ns3::AoiResults> m_results;
    ns3::AoiRows m_nodes;
    UnusedSettings m_unused;
    RowChanges m_changes;

    std::optional<SlotWindow> m_window;
    int64_t m_stride{1}; ///< slots that take about a twentieth of a second
    int64_t m_slotsRun{0};
};

/// If the run has a user's code in it, have a crash of this process say so.
void NameUserCodeInCrashes(const RunSettings& settings);
/// A run for the terminal: it prints its warnings, and an interrupt ends it with what it has. The
/// settings must outlive the answer.
Answer RunAloud(const RunSettings& settings, const std::string& out, bool withPdf);
} // namespace aoi

#endif // AOI_SIMULATION_H
