// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SWEEP_PLAN_H
#define AOI_SWEEP_PLAN_H

#include "files/result-folder.h"
#include "settings/run-settings.h"

#include <vector>

namespace aoi
{
constexpr const char* PLAN_FILE = "sweep.json";

/// What makes a point's runs its own: the settings that differ from the defaults of `run`. A flag
/// that a later version adds thus leaves it as it was.
Json Identify(const Json& config);

/// The name of the folder for a point's runs.
std::string NamePoint(const Json& config);

/// The points that a command's folder holds already.
class StoredPlan
{
  public:
    StoredPlan(std::filesystem::path out, const std::string& command);

    /// The identity of one that has this config but for the settings named, or null.
    const Json* Find(const Json& config, const std::vector<std::string>& ignored);

    /// Releases up to 0.4 wrote none.
    bool HasVersion() const
    {
        return m_hasVersion;
    }

  private:
    std::vector<Json> m_points;
    bool m_hasVersion{false};
    std::map<std::vector<std::string>, std::map<std::string, const Json*>>
        m_indexes; ///< by what is ignored
};

/**
 * Record in sweep.json that the folder holds these points and runs.
 *
 * A folder may grow by points or runs. Anything else would leave runs in it that the tables no
 * longer show, and is an InputError.
 *
 * @param mayDropPoints lets the folder hold points that are not wanted, if it has any that are
 */
void ClaimFolder(ResultFolder& folder,
                 const std::vector<Json>& identities,
                 int64_t firstRun,
                 int64_t runs,
                 bool mayDropPoints);

/// The same check, which leaves sweep.json as it is.
void CheckFolderCovered(const ResultFolder& folder,
                        const std::vector<Json>& identities,
                        int64_t firstRun,
                        int64_t runs);
} // namespace aoi

#endif // AOI_SWEEP_PLAN_H
