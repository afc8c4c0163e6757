// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_POINT_READER_H
#define AOI_POINT_READER_H

#include "grid.h"
#include "settings/run-settings.h"
#include "sweep-plan.h"

namespace aoi
{
/// A point's settings, for one of its runs or for none. They have yet to pass CheckRun.
RunSettings ReadPoint(const SweepPoint& point, std::optional<int64_t> run = std::nullopt);

/// Settles what a sweep's points leave to the program, and must share with each other or with the
/// folder's stored runs.
class PointReader
{
  public:
    PointReader(const std::filesystem::path& out,
                const std::string& command,
                const std::vector<SweepPoint>& points);

    /// Write those choices into the point's flags, and check it. Throws an InputError, unless the
    /// folder has the point already.
    RunSettings Read(SweepPoint& point);

    /// Why this release would not make some stored point's runs; empty if it would make them all.
    const std::string& GetRefusal() const
    {
        return m_refusal;
    }

  private:
    /// The stored point that differs from this config only in the settings that are `open`, to
    /// which it may add; or null.
    const Json* FindStored(const SweepPoint& point,
                           const Json& config,
                           std::vector<std::string>& open);

    StoredPlan m_stored;
    bool m_isComparison;
    int64_t m_commonSlot{0}; ///< in nanoseconds; 0 if each point may have its own
    std::string m_refusal;
};
} // namespace aoi

#endif // AOI_POINT_READER_H
