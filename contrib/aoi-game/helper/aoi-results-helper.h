// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RESULTS_HELPER_H
#define AOI_RESULTS_HELPER_H

#include "ns3/aoi-result-folder.h"
#include "ns3/aoi-results.h"

namespace ns3
{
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
    /// @param folder is created if need be. An AoiFolderRefusal is thrown if a result would replace
    /// a file of yours.
    /// @param options which files to write, and what to call the nodes
    /// @param probe gives all but the ages; null chooses one that suits the monitor
    AoiResultsHelper(Ptr<AoiMonitor> monitor,
                     const std::string& folder,
                     const AoiResultOptions& options = {},
                     std::shared_ptr<AoiProbe> probe = nullptr);
    ~AoiResultsHelper();

    /// Call it once, before Simulator::Destroy. Only now do files appear, or replace earlier ones.
    void Write();

  private:
    void WriteSummary();

    std::unique_ptr<AoiResultFolder> m_folder; ///< null after Write
    Ptr<AoiMonitor> m_monitor;
    AoiResults m_results;
};
} // namespace ns3

#endif // AOI_RESULTS_HELPER_H
