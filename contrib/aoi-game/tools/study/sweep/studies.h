// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_STUDIES_H
#define AOI_STUDIES_H

// A ready-made sweep holds several studies, each a few points with one label.

#include "sweep/grid.h"
#include "sweep/point-result.h"

#include <utility>

namespace aoi
{
/// @param varied goes into the point's `setting` label as well as its flags
inline SweepPoint
MakeStudyPoint(const Flags& flags,
               const std::string& study,
               const FlagValues& varied,
               const FlagValues& fixed = {})
{
    SweepPoint point{flags, Json::object()};
    std::string setting;
    for (const auto& [name, value] : fixed)
    {
        point.flags.Set(name, value);
    }
    for (const auto& [name, value] : varied)
    {
        point.flags.Set(name, value);
        setting.append(setting.empty() ? "" : " ").append(name).append("=").append(value);
    }
    point.labels = {{"study", study}, {"setting", setting}};
    return point;
}

/// A study's points, or only those of one MAC.
inline std::vector<const PointResult*>
SelectStudy(const std::vector<PointResult>& results,
            const std::string& study,
            const std::string& mac = "")
{
    std::vector<const PointResult*> selected;
    for (const PointResult& point : results)
    {
        if (point.labels["study"] == study && (mac.empty() || point.config["mac"] == mac))
        {
            selected.push_back(&point);
        }
    }
    return selected;
}
} // namespace aoi

#endif // AOI_STUDIES_H
