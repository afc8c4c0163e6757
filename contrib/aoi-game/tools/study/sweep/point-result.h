// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_POINT_RESULT_H
#define AOI_POINT_RESULT_H

#include "sweep/estimate.h"
#include "sweep/run-store.h"
#include "tables/json-rows.h"

#include "ns3/aoi-result.h"

#include <filesystem>
#include <optional>
#include <vector>

namespace aoi
{
/// A point's settings, as a summary has them. It keeps only those that differ from another point's.
class PointConfig
{
  public:
    PointConfig() = default;
    PointConfig(std::shared_ptr<const Json> base, const Json& config);

    /// Null for a setting that it lacks.
    const Json& operator[](const std::string& name) const;

    /// All settings of the sweep's first point.
    const Json& GetBase() const
    {
        return *m_base;
    }

  private:
    std::shared_ptr<const Json> m_base{std::make_shared<const Json>()};
    Json m_own;
};

/// A scenario's nodes in order, as stretches of one group.
using NodeGroups = std::vector<std::pair<std::string, size_t>>;

/// The runs of one point of a sweep. A metric is the name of an ns3::AoiResult.
struct PointResult
{
    struct Run
    {
        int64_t number;
        std::filesystem::path folder;
        std::optional<Json> summary; ///< without nodes; nothing if the run failed
        std::string error;
    };

    Json labels;
    PointConfig config;
    std::vector<Run> runs;
    NodeGroups groups{};            ///< of a scenario file
    bool isOneRunRepeated{false};   ///< its runs are not independent, so they count as one
    mutable std::string ownNeeds{}; ///< kept by GetOwnNeeds, which reads a file for it

    /// The runs that finished.
    std::vector<const Run*> GetFinished() const;
    std::vector<double> GetValues(const std::string& metric) const;
    /// Its interval stays within what the metric can be.
    Estimate Get(const std::string& metric) const;

    /// What theory expects of it, in its own unit; NaN if theory is silent.
    double GetTheory(const std::string& metric) const;
    /// From an age in slots to one in seconds.
    double ConvertAge(double slots) const;

    bool IsWeighted() const;

    bool IsOfScript() const
    {
        return config["script"].is_string();
    }

    /// Whether both have finished the same runs, with the same results to the last bit.
    bool HasSameResults(const PointResult& other) const;

    /// What the MACs must be told, in words.
    std::string GetNeeds() const;
    /// The same of the point's own MAC, without those that a scenario sets beside it.
    std::string GetOwnNeeds() const;
    size_t CountCensored() const;

    bool IsCensored() const
    {
        return CountCensored() > 0;
    }

    /// Whether this metric is only a lower bound.
    bool IsCensored(const std::string& metric) const;
    /// Censored if any run is in this metric; else unsettled as HasSettled says.
    Mark GetMark(const std::string& metric = "mean_age_s") const;
    /// False if half of the runs had not settled, or if those that had not move the mean age.
    /// Else null if any run cannot tell.
    Json HasSettled() const;
    /// For those that only some networks have.
    bool Has(const std::string& metric) const;

    /// The point for a plot, with its mark.
    Point Plot(double x, const std::string& metric) const;
    /// For each run, each frame's mean of a column of frames.csv, over all nodes or the chosen
    /// ones.
    std::vector<std::vector<double>> ReadFrames(
        const std::string& column,
        const std::function<bool(std::string_view)>& isChosen = {}) const;
};

/// Of the results that only some networks have, those that any of these points has.
std::vector<const ns3::AoiResult*> ListFeatured(const std::vector<const PointResult*>& points);

struct AgeUnit
{
    const char* name;
    double perSecond;
};

/// For a table of these points: ms, unless the lowest mean age is a second or more.
AgeUnit ChooseAgeUnit(const std::vector<const PointResult*>& points);

/// The frame-by-frame mean of such courses with its interval, pooled into at most 400 points.
std::vector<Point> AverageCourses(const std::vector<std::vector<double>>& courses);

/// A point's labels, and then these results. One that has a label's name gets result_ before it.
Json Label(const PointResult& point, const Json& results);

/// Add the mean of a result over the runs, and the ends of its interval.
void AddEstimate(Json& record, const PointResult& point, const std::string& metric);

/// A row of runs.csv.
Json DescribeRun(const PointResult& point,
                 const PointResult::Run& run,
                 const std::filesystem::path& sweepFolder);
/// A row of sweep.csv.
Json DescribePoint(const PointResult& point);
} // namespace aoi

#endif // AOI_POINT_RESULT_H
