// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SWEEP_H
#define AOI_SWEEP_H

#include "pages/page.h"
#include "sweep/grid.h"
#include "sweep/point-result.h"
#include "sweep/runner.h"
#include "tables/answer.h"

#include <functional>

namespace aoi
{
/// --runs, --jobs and --shard, and the flags of run with a sweep's defaults.
FlagSpecs GetSweepFlags();
/// Only --runs, --jobs and --shard.
FlagSpecs GetRepeatFlags();

/// What a command makes of its finished runs.
struct Findings
{
    std::vector<Table> tables;  ///< for the terminal
    Json json = Json::object(); ///< members to add to the JSON output
    std::vector<std::string> warnings{};
};

/// Fills in the report, if one is wanted, and may write more files.
using Presenter = std::function<
    Findings(const std::vector<PointResult>& points, Page* report, ResultFolder& folder)>;

/// A sweep: its points and its page.
struct Study
{
    std::string command;
    std::string title;
    std::vector<SweepPoint> points;
    Presenter present;
    /// For a search: more points, chosen from the results so far; none at its end. The shard that
    /// finds the first points complete runs all that follow.
    std::function<std::vector<SweepPoint>(const std::vector<PointResult>&)> refine{};
    bool hasGroups{true};                 ///< whether a scenario's groups are worth a file
    std::shared_ptr<Runner> runner{};     ///< by default that of the built-in network
    std::vector<std::string> arguments{}; ///< a script's, as the user gave them
};

/// That of `sweep`: every combination of the flags' values.
Study MakeGridStudy(const Flags& flags);

/**
 * Do the runs that the output folder lacks, and write the tables and the report.
 *
 * Each run commits its own folder, so the process may be killed at any moment and any number of
 * shards may work at once.
 */
Answer RunSweep(const Flags& flags, Study study);
} // namespace aoi

#endif // AOI_SWEEP_H
