// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/selection.h"

#include "text/text.h"

#include <fmt/format.h>

namespace aoi
{
void
SetStage(SweepPoint& point, Stage stage)
{
    constexpr int64_t SEARCH_RUNS = 2;
    (stage == Stage::FRESH ? point.runsSkipped : point.runs) = SEARCH_RUNS;
}

bool
IsWeighted(const Points& points)
{
    return std::any_of(points.begin(), points.end(), std::mem_fn(&PointResult::IsWeighted));
}

const ns3::AoiResult&
ChooseAim(const Points& points)
{
    const auto hasPenalty = [](const PointResult* point) { return point->Has("mean_penalty"); };
    return ns3::AoiFindResult(std::any_of(points.begin(), points.end(), hasPenalty) ? "mean_penalty"
                              : IsWeighted(points) ? "weighted_mean_age_s"
                                                   : "mean_age_s");
}

const PointResult*
FindBest(const Points& points)
{
    const std::string aim = ChooseAim(points).name;
    for (const bool takesCensored : {false, true})
    {
        if (const auto* best = FindLeast(points, [&](const PointResult* point) {
                return point->IsCensored(aim) == takesCensored
                           ? Estimate(point->GetValues(aim)).mean
                           : NO_VALUE;
            }))
        {
            return *best;
        }
    }
    return nullptr;
}

bool
IsClearlyWorse(const PointResult& worse, const PointResult& best, const std::string& metric)
{
    std::vector<double> excesses;
    const size_t pairs = worse.isOneRunRepeated || best.isOneRunRepeated
                             ? 0
                             : std::min(worse.runs.size(), best.runs.size());
    for (size_t run = 0; run < pairs; ++run)
    {
        if (worse.runs[run].summary && best.runs[run].summary)
        {
            excesses.push_back(GetNumber(*worse.runs[run].summary, metric) -
                               GetNumber(*best.runs[run].summary, metric));
        }
    }
    return Estimate(excesses, {-HUGE_VAL, HUGE_VAL}).low > 0;
}

std::string
DescribeMeasuredFrames(const Points& points)
{
    std::map<std::pair<int64_t, int64_t>, std::vector<std::string>> macs;
    for (const PointResult* point : points)
    {
        macs[{point->config["warmupFrames"].get<int64_t>() + 1, point->config["frames"]}].push_back(
            GetText(point->config["mac"]));
    }
    std::vector<std::string> parts;
    parts.reserve(macs.size());
    for (const auto& [frames, names] : macs)
    {
        parts.push_back(fmt::format("{} to {}{}",
                                    frames.first,
                                    frames.second,
                                    macs.size() > 1 ? " for " + Join(names, ", ") : ""));
    }
    return fmt::format("A frame has {}, and the measured frames are {}.",
                       Count(points.at(0)->config["frameSlots"], "slot"),
                       Join(parts, "; "));
}
} // namespace aoi
