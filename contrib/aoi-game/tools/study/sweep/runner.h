// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RUNNER_H
#define AOI_RUNNER_H

#include "sweep/grid.h"
#include "sweep/point-result.h"

namespace aoi
{

/// One run that a sweep wants.
struct RunOrder
{
    int64_t run;
    std::filesystem::path folder;
    std::filesystem::path scratch; ///< in which it may make a folder of its own, for a while
    std::string build;             ///< for the summary's config
};

/// What a sweep runs at its points: the built-in network, or a user's script. Points go by their
/// numbers, in the order in which they were read.
class Runner
{
  public:
    struct Reading // NOLINT(bugprone-exception-escape): moving a Json does not throw
    {
        Json config; ///< of the point's first run
        std::vector<std::string> warnings{};
        NodeGroups groups{};
        /// Whether its runs leave nothing in a process that could change a later run.
        bool sharesProcess{false};
    };

    virtual ~Runner() = default;

    /// Check the next point, and write what it leaves open into its flags. Throws an InputError.
    virtual Reading Read(SweepPoint& point) = 0;

    /// Why this release would not make some stored point's runs; empty if it would make them all.
    virtual std::string GetRefusal() const
    {
        return "";
    }

    /// Whether the folder of an earlier release may hold points that the sweep no longer has.
    virtual bool MayDropPoints() const
    {
        return false;
    }

    /// Whether a stored run that has the point's code still holds.
    virtual bool IsCurrent(size_t number, const Json& summary) = 0;

    /// Do a run, in a process that may then end. Throws if it fails.
    virtual void Run(size_t number, const SweepPoint& point, const RunOrder& order) const = 0;

    /// All runs are loaded. Returns warnings.
    virtual std::vector<std::string> Review(std::vector<PointResult>& /* points */)
    {
        return {};
    }

    /// A row of sweep.csv.
    virtual Json DescribePoint(const PointResult& point) const = 0;
    /// A row of runs.csv.
    virtual Json DescribeRun(const PointResult& point,
                             const PointResult::Run& run,
                             const std::filesystem::path& sweepFolder) const = 0;
};

} // namespace aoi

#endif // AOI_RUNNER_H
