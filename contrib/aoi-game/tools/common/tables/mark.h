// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MARK_H
#define AOI_MARK_H

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace aoi
{
/// Why a figure is not the long run's. Of several reasons, the greatest counts.
enum class Mark
{
    NONE,
    UNSETTLED, ///< age was still moving
    CENSORED   ///< a lower bound
};

inline Mark
CensoredIf(bool isCensored)
{
    return isCensored ? Mark::CENSORED : Mark::NONE;
}

/// From a summary, or one of its rows.
/// @param flag the member that says whether the figure is censored
Mark ReadMark(const nlohmann::ordered_json& results, const char* flag = "age_censored");

/// "censored" or "unsettled"; empty for no mark.
std::string NameMark(Mark mark);

/// An age, behind the sign of its mark.
std::string FormatAge(double age, Mark mark);

/// Says what the sign of a mark means; empty for no mark.
std::string ExplainMark(Mark mark);
} // namespace aoi

#endif // AOI_MARK_H
