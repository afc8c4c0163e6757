// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/point-result.h"

#include "report/run-files.h"
#include "settings/setting.h"
#include "text/text.h"

#include "ns3/aoi-needs.h"
#include "ns3/aoi-population.h"
#include "ns3/config.h"

#include <numeric>
#include <set>

namespace aoi
{
namespace
{
using ns3::AoiResult;

/// So many results stand before the folder in runs.csv, as they did in format 1.
constexpr size_t EARLY_RESULTS = 10;

/// The labels, and the two settings that any reader of a table wants to see.
Json
StartRecord(const PointResult& point)
{
    Json record = point.labels;
    for (const char* setting : {"mac", "nodes"})
    {
        record[setting] = point.config[setting];
    }
    return record;
}
} // namespace

PointConfig::PointConfig(std::shared_ptr<const Json> base, const Json& config)
    : m_base(std::move(base)),
      m_own(Json::object())
{
    for (const auto& [name, value] : config.items())
    {
        if (const auto shared = m_base->find(name); shared == m_base->end() || *shared != value)
        {
            m_own[name] = value;
        }
    }
    for (const auto& shared : m_base->items())
    {
        if (!config.contains(shared.key()))
        {
            m_own[shared.key()] = nullptr;
        }
    }
}

const Json&
PointConfig::operator[](const std::string& name) const
{
    static const Json NOTHING;
    return m_own.contains(name) ? m_own[name] : m_base->contains(name) ? (*m_base)[name] : NOTHING;
}

std::vector<const PointResult::Run*>
PointResult::GetFinished() const
{
    std::vector<const Run*> finished;
    for (const Run& run : runs)
    {
        if (run.summary)
        {
            finished.push_back(&run);
        }
    }
    return finished;
}

std::vector<double>
PointResult::GetValues(const std::string& metric) const
{
    std::vector<double> values;
    for (const Run* run : GetFinished())
    {
        values.push_back(GetNumber(*run->summary, metric));
    }
    values.resize(isOneRunRepeated ? 1 : values.size());
    return values;
}

Estimate
PointResult::Get(const std::string& metric) const
{
    const auto getMean = [this](const char* name) { return Estimate(GetValues(name)).mean; };
    // Where it is known, the slotted channel takes one sender at a time.
    const double bound = getMean("bound_age_slots");
    const AoiResult& result = ns3::AoiFindResult(metric);
    Range possible{0, HUGE_VAL};
    if (result.range == AoiResult::SHARE ||
        (result.range == AoiResult::PER_SLOT && !std::isnan(bound)))
    {
        possible.most = 1;
    }
    if (result.range == AoiResult::WEIGHTED_AGE ||
        (result.range == AoiResult::PLAIN_AGE && !IsWeighted()))
    {
        const double least = result.IsInSeconds() ? ConvertAge(bound) : bound;
        // A short run that starts at age 0 may lie below it.
        possible.least = getMean(result.name) >= least * (1 - 1e-4) ? least : 0;
    }
    return Estimate(GetValues(metric), possible);
}

double
PointResult::ConvertAge(double slots) const
{
    return IsOfScript() ? NO_VALUE
                        : (slots + ns3::AOI_SLOTS_TO_CONTINUOUS_AGE) *
                              ToSeconds(GetNanoseconds(config["slot"]));
}

double
PointResult::GetTheory(const std::string& metric) const
{
    const AoiResult& result = ns3::AoiFindResult(metric);
    if (result.theory == nullptr)
    {
        return NO_VALUE;
    }
    const double value = Get(result.theory).mean;
    return result.unit == ns3::AoiFindResult(result.theory).unit ? value : ConvertAge(value);
}

bool
PointResult::IsWeighted() const
{
    return std::abs(Estimate(GetValues("weighted_mean_age_s")).mean /
                        Estimate(GetValues("mean_age_s")).mean -
                    1) > 1e-9;
}

bool
PointResult::HasSameResults(const PointResult& other) const
{
    const std::vector<const AoiResult*>& results = ns3::AoiListSweptResults();
    // By their text, in which NaN equals NaN.
    return !GetFinished().empty() &&
           std::all_of(results.begin(), results.end(), [&](const AoiResult* result) {
               return ns3::AoiDump(GetValues(result->name)) ==
                      ns3::AoiDump(other.GetValues(result->name));
           });
}

std::string
PointResult::GetNeeds() const
{
    return GetFinished().empty() ? "" : GetFinished()[0]->summary->value("needs", "");
}

std::string
PointResult::GetOwnNeeds() const
{
    if (!ownNeeds.empty())
    {
        return ownNeeds;
    }
    if (GetFinished().empty() || !config["scenario"].is_string())
    {
        return GetNeeds();
    }
    std::set<std::string> needs;
    for (RunCsv nodes(GetFinished()[0]->folder / "nodes.csv"); nodes.Next();)
    {
        if (nodes.GetName("mac") == GetText(config["mac"]))
        {
            needs.insert(nodes.GetName("needs"));
        }
    }
    return ownNeeds = needs.empty() ? GetNeeds() : ns3::AoiJoinNeeds(needs);
}

size_t
PointResult::CountCensored() const
{
    return std::count_if(runs.begin(), runs.end(), [](const Run& run) {
        return run.summary && run.summary->value("age_censored", false);
    });
}

bool
PointResult::Has(const std::string& metric) const
{
    const AoiResult& result = ns3::AoiFindResult(metric);
    if (result.range == AoiResult::WEIGHTED_AGE)
    {
        return IsWeighted();
    }
    // One with a flag of its own may be censored for having passed all numbers.
    const bool hasOwnFlag =
        result.censoredBy != nullptr && !ns3::AoiFindResult(result.censoredBy).isOfAnyAge;
    return !std::isnan(Estimate(GetValues(metric)).mean) || (hasOwnFlag && IsCensored(metric));
}

bool
PointResult::IsCensored(const std::string& metric) const
{
    return GetMark(metric) == Mark::CENSORED;
}

Mark
PointResult::GetMark(const std::string& metric) const
{
    const char* flag = ns3::AoiFindResult(metric).censoredBy;
    if (flag == nullptr)
    {
        return Mark::NONE;
    }
    for (const Run* run : GetFinished())
    {
        if (ReadMark(*run->summary, flag) == Mark::CENSORED)
        {
            return Mark::CENSORED;
        }
    }
    return HasSettled() == false ? Mark::UNSETTLED : Mark::NONE;
}

Json
PointResult::HasSettled() const
{
    // Of many sound runs some wander by chance, and the interval between the runs covers that.
    constexpr double MOST_SHIFT = 0.02;
    std::vector<double> all;
    std::vector<double> others;
    bool isKnown = true;
    for (const Run* run : GetFinished())
    {
        const Json settled = run->summary->value("settled", Json());
        isKnown = isKnown && !settled.is_null();
        all.push_back(GetNumber(*run->summary, "mean_age_s"));
        if (settled != false)
        {
            others.push_back(all.back());
        }
    }
    if (others.size() < all.size() &&
        (2 * others.size() <= all.size() ||
         std::abs(Estimate(all).mean / Estimate(others).mean - 1) > MOST_SHIFT))
    {
        return false;
    }
    return isKnown && !all.empty() ? Json(true) : Json();
}

Point
PointResult::Plot(double x, const std::string& metric) const
{
    return Get(metric).At(x, GetMark(metric));
}

std::vector<std::vector<double>>
PointResult::ReadFrames(const std::string& column,
                        const std::function<bool(std::string_view)>& isChosen) const
{
    std::vector<std::vector<double>> courses;
    for (const Run* run : GetFinished())
    {
        std::vector<double>& sums = courses.emplace_back(config["frames"].get<size_t>());
        std::vector<double> counts(sums.size());
        for (RunCsv table(run->folder / "frames.csv"); table.Next();)
        {
            if (!isChosen || isChosen(table.GetName("node")))
            {
                const auto frame = static_cast<size_t>(table.Get("frame", {1, HUGE_VAL})) - 1;
                sums.at(frame) += table.Get(column);
                ++counts[frame];
            }
        }
        std::transform(sums.begin(), sums.end(), counts.begin(), sums.begin(), std::divides<>());
    }
    return courses;
}

std::vector<const AoiResult*>
ListFeatured(const std::vector<const PointResult*>& points)
{
    std::vector<const AoiResult*> featured;
    for (const AoiResult& result : ns3::AoiListResults())
    {
        const auto has = [&](const PointResult* point) { return point->Has(result.name); };
        if (result.featuredAs != nullptr && std::any_of(points.begin(), points.end(), has))
        {
            featured.push_back(&result);
        }
    }
    return featured;
}

AgeUnit
ChooseAgeUnit(const std::vector<const PointResult*>& points)
{
    const auto isBrief = [](const PointResult* point) { return point->Get("mean_age_s").mean < 1; };
    return std::any_of(points.begin(), points.end(), isBrief) ? AgeUnit{"ms", 1e3}
                                                              : AgeUnit{"s", 1};
}

std::vector<Point>
AverageCourses(const std::vector<std::vector<double>>& courses)
{
    constexpr size_t MOST_POINTS = 400;
    const size_t frames = courses.empty() ? 0 : courses[0].size();
    const size_t pooled = (frames + MOST_POINTS - 1) / MOST_POINTS;
    std::vector<Point> points;
    for (size_t first = 0; first < frames; first += pooled)
    {
        const size_t end = std::min(first + pooled, frames);
        std::vector<double> values;
        values.reserve(courses.size());
        for (const std::vector<double>& course : courses)
        {
            values.push_back(std::accumulate(course.data() + first, course.data() + end, 0.0) /
                             static_cast<double>(end - first));
        }
        points.push_back(Estimate(values).At(static_cast<double>(first + 1 + end) / 2));
    }
    return points;
}

Json
Label(const PointResult& point, const Json& results)
{
    Json record = point.labels;
    for (const auto& [name, value] : results.items())
    {
        record[point.labels.contains(name) ? "result_" + name : name] = value;
    }
    return record;
}

void
AddEstimate(Json& record, const PointResult& point, const std::string& metric)
{
    const Estimate estimate(point.GetValues(metric), {-HUGE_VAL, HUGE_VAL});
    // They are new, and looking them up would take most of a large sweep's time.
    auto& members = record.get_ref<Json::object_t&>();
    members.emplace_back(metric, estimate.mean);
    members.emplace_back(metric + "_low", estimate.low);
    members.emplace_back(metric + "_high", estimate.high);
}

Json
DescribeRun(const PointResult& point,
            const PointResult::Run& run,
            const std::filesystem::path& sweepFolder)
{
    const Json summary = run.summary.value_or(Json::object());
    Json record = StartRecord(point);
    record["run"] = run.number;
    record["status"] = run.summary ? "done" : "failed";
    const std::vector<const AoiResult*>& results = ns3::AoiListSweptResults();
    for (size_t i = 0; i < results.size(); ++i)
    {
        if (i == EARLY_RESULTS)
        {
            record["age_censored"] = summary.value("age_censored", Json());
            record["folder"] = run.folder.lexically_relative(sweepFolder).string();
            record["error"] = run.error;
        }
        record[results[i]->name] = GetNumber(summary, results[i]->name);
    }
    record["settled"] = summary.value("settled", Json());
    return record;
}

Json
DescribePoint(const PointResult& point)
{
    Json record = StartRecord(point);
    record["needs"] = point.GetNeeds();
    record["runs"] = point.GetFinished().size();
    record["failed_runs"] = point.runs.size() - point.GetFinished().size();
    record["censored_runs"] = point.CountCensored();
    record["age_censored"] = point.IsCensored();
    for (const AoiResult* result : ns3::AoiListSweptResults())
    {
        const std::string metric = result->name;
        AddEstimate(record, point, metric);
        // Released tables have it here.
        if (metric == "theory_penalty")
        {
            record["penalty_censored"] = point.IsCensored("mean_penalty");
        }
    }
    record["settled"] = point.HasSettled();
    return record;
}
} // namespace aoi
