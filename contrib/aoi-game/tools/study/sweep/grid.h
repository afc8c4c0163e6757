// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_GRID_H
#define AOI_GRID_H

#include "flags/flags.h"
#include "settings/run-settings.h"
#include "tables/json-rows.h"

#include <string>
#include <vector>

namespace aoi
{
using FlagValues = std::vector<std::pair<std::string, std::string>>;
using FlagLists = std::vector<std::pair<std::string, std::vector<std::string>>>;

constexpr size_t MOST_SWEPT_POINTS = 100'000;

/// One setting of a sweep, to be run many times.
struct SweepPoint
{
    Flags flags;
    Json labels;                 ///< the first columns of its rows; the same names for all points
    bool warns{true};            ///< false if its settings are the program's own choice
    std::vector<Group> groups{}; ///< a built-in scenario, if any
    ScenarioEdit edit{};
    int64_t runs{0};        ///< 0 for as many as --runs says
    int64_t runsSkipped{0}; ///< run numbers that it leaves to other points
    bool keepsTail{false};
    Subject subject{Subject::NETWORK};
    std::vector<std::string> arguments{}; ///< of a script
};

/// The values of a comma list, any item of which may be a range FIRST:LAST or FIRST:LAST:STEP.
std::vector<std::string> ExpandValues(const std::string& flag, const std::string& text);

/// Every combination of one value for each flag; the last flag varies fastest.
/// Throws an InputError if so many points for each would pass the limit.
std::vector<FlagValues> Cross(const FlagLists& lists, size_t pointsForEach = 1);

/// A point for each combination of the flags that hold lists. Its labels are those flags' values.
std::vector<SweepPoint> ExpandGrid(const Flags& flags);

/// A flag's value as a number, if it is one.
Json ToLabel(const std::string& value);
/// A label as a number (a duration in seconds), or NaN.
double GetLabelNumber(const Json& label);
} // namespace aoi

#endif // AOI_GRID_H
