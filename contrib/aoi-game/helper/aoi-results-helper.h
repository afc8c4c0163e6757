// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RESULTS_HELPER_H
#define AOI_RESULTS_HELPER_H

#include "aoi-monitor-probe.h"

#include <functional>

namespace ns3
{
class AoiResultFolder;
class AoiResults;

/// @ingroup aoi-helpers
/// Which of the optional files to write, and what to call nodes in all of them.
struct AoiResultOptions
{
    /// Gives a name to a node, by its id.
    using Namer = std::function<std::string(uint32_t node)>;

    bool frames{true};     ///< frames.csv
    bool deliveries{true}; ///< deliveries.csv
    bool timeline{true};   ///< timeline.csv, for the report's plots
    Namer nameNode{};      ///< by default its name in ns-3's Names, or else its id
    Namer nameGroup{};     ///< groups get a colour each in plots; by default the MAC
    bool tail{true};       ///< tail.csv
};

/**
 * @ingroup aoi-helpers
 * Writes the result files of the program's `run` from any script; `aoi-game report FOLDER` draws
 * them.
 *
 * Under AoiHelper::InstallMonitor they describe the slotted channel. Under any other monitor they
 * hold what it knows, in frames of 1,000 slots of 1 ms, or what a probe of your own adds.
 */
class AoiResultsHelper
{
  public:
    /// Make it before Simulator::Run.
    /// @param monitor gives the ages, and by its attributes the measured time
    /// @param folder is created if need be. A std::runtime_error is thrown if a result would
    /// replace a file of yours.
    /// @param options which files to write, and what to call the nodes
    /// @param probe gives all but the ages; null chooses one that suits the monitor
    AoiResultsHelper(Ptr<AoiMonitor> monitor,
                     const std::string& folder,
                     const AoiResultOptions& options = {},
                     std::shared_ptr<AoiMonitorProbe> probe = nullptr);
    ~AoiResultsHelper();

    /// Call it once, before Simulator::Destroy. Only now do files appear, or replace earlier ones.
    void Write();

  private:
    std::unique_ptr<AoiResultFolder> m_folder; ///< null after Write
    Ptr<AoiMonitor> m_monitor;
    std::unique_ptr<AoiResults> m_results;
};
} // namespace ns3

#endif // AOI_RESULTS_HELPER_H
