// SPDX-License-Identifier: GPL-2.0-only

#include "script/script-study.h"

#include "script/script-run.h"
#include "text/error.h"
#include "text/text.h"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

namespace aoi
{

namespace
{

/// The values of one of a script's arguments. A backslash takes the meaning from a comma or a
/// colon.
std::vector<std::string>
ExpandArgument(const std::string& name, std::string text)
{
    constexpr std::array<std::array<const char*, 3>, 2> ESCAPES{
        {{"\\,", "\x01", ","}, {"\\:", "\x02", ":"}}};
    for (const auto& [escaped, hidden, plain] : ESCAPES)
    {
        boost::replace_all(text, escaped, hidden);
    }
    std::vector<std::string> values{text};
    try
    {
        if (const std::vector<std::string> expanded = ExpandValues(name, text);
            expanded != std::vector{std::string(Trim(text))})
        {
            values = expanded;
        }
    }
    catch (const InputError& error)
    {
        throw InputError("{}. Write \\, or \\: for a comma or a colon that belongs to the value",
                         error.what());
    }
    for (std::string& value : values)
    {
        for (const auto& [escaped, hidden, plain] : ESCAPES)
        {
            boost::replace_all(value, hidden, plain);
        }
    }
    return values;
}

/// The script's own arguments. One without a name is called by its place.
FlagLists
ListArguments(const std::vector<std::string>& arguments)
{
    FlagLists lists;
    for (const std::string& argument : arguments)
    {
        auto [name, value] = SplitArgument(argument);
        const bool isLeftToFlags = IsAttributeName(name);
        name = name.empty() ? fmt::format("argument {}", lists.size() + 1) : name;
        if (std::any_of(lists.begin(), lists.end(), [&name = name](const auto& list) {
                return list.first == name;
            }))
        {
            throw InputError("the script's --{} is given twice; give it one list", name);
        }
        lists.emplace_back(name, isLeftToFlags ? std::vector{value} : ExpandArgument(name, value));
    }
    return lists;
}

std::vector<SweepPoint>
ListPoints(const Flags& flags, const std::vector<std::string>& arguments)
{
    const FlagLists own = ListArguments(arguments);
    const std::vector<SweepPoint> grid = ExpandGrid(flags);
    const std::vector<FlagValues> combinations = Cross(own, grid.size());
    std::vector<SweepPoint> points;
    for (const FlagValues& values : combinations)
    {
        for (SweepPoint point : grid)
        {
            Json labels = Json::object();
            for (size_t i = 0; i < values.size(); ++i)
            {
                const auto& [name, value] = values[i];
                const std::string start = arguments[i].substr(0, arguments[i].find('=') + 1);
                // The environment has the run's number, and the script's argument would prevail.
                if (name != "RngRun")
                {
                    point.arguments.push_back(
                        start + (IsAttributeName(name) ? point.flags.GetText(name) : value));
                }
                if (own[i].second.size() > 1)
                {
                    labels[name] = ToLabel(value);
                }
            }
            labels.update(point.labels);
            point.labels = labels;
            points.push_back(std::move(point));
        }
    }
    return points;
}

class ScriptRunner : public Runner
{
  public:
    explicit ScriptRunner(const std::string& script)
        : m_script(script)
    {
    }

    Reading Read(SweepPoint& point) override
    {
        // A run is a new program anyway.
        return {ScriptCall(point.flags, point.arguments).Describe(m_script), {}, {}, true};
    }

    bool IsCurrent(size_t /* number */, const Json& summary) override
    {
        const Json config = summary.value("config", Json::object());
        m_setsOwnRun =
            m_setsOwnRun || config.value("run", Json()) != config.value("given_run", Json());
        const Json inputs = config.value("inputs", Json::object());
        for (const auto& [path, checksum] : inputs.items())
        {
            if (m_checksums.count(path) == 0)
            {
                m_checksums[path] = ns3::AoiManifest::FindChecksum(path);
            }
            if (checksum != m_checksums[path] && std::filesystem::exists(path))
            {
                return false;
            }
        }
        return true;
    }

    void Run(size_t /* number */, const SweepPoint& point, const RunOrder& order) const override
    {
        ScriptCall call(point.flags, point.arguments);
        call.run = order.run;
        RunScriptInSweep(m_script, call, order);
    }

    std::vector<std::string> Review(std::vector<PointResult>& points) override
    {
        for (const PointResult& point : points)
        {
            for (const PointResult::Run* run : point.GetFinished())
            {
                for (const auto& [name, value] : run->summary->items())
                {
                    if (value.is_number() && name != "format" &&
                        std::count(m_results.begin(), m_results.end(), name) == 0)
                    {
                        m_results.push_back(name);
                    }
                }
            }
        }
        if (std::count(m_results.begin(), m_results.end(), "mean_age_s") == 0)
        {
            m_results.emplace_back("mean_age_s");
        }
        size_t repeated = 0;
        for (PointResult& point : points)
        {
            const std::vector<const PointResult::Run*> runs = point.GetFinished();
            point.isOneRunRepeated =
                runs.size() > 1 &&
                std::all_of(runs.begin(), runs.end(), [&](const PointResult::Run* run) {
                    return run->summary == runs[0]->summary;
                });
            repeated += point.isOneRunRepeated ? 1 : 0;
        }
        if (repeated == 0)
        {
            return {};
        }
        return {fmt::format(
            "all runs gave the same results at {} of {}, which therefore have no intervals. {}",
            repeated,
            Count(points.size(), "point"),
            m_setsOwnRun ? fmt::format("The script ignores RngRun, and sets its own run number. If "
                                       "an argument chooses that, give it as in --run={}",
                                       RUN_MARK)
                         : "Nothing there depends on ns-3's RngRun, so --runs=1 would do")};
    }

    Json DescribePoint(const PointResult& point) const override
    {
        Json results{{"runs", point.GetFinished().size()},
                     {"failed_runs", point.runs.size() - point.GetFinished().size()},
                     {"censored_runs", point.CountCensored()},
                     {"age_censored", point.IsCensored()}};
        for (const std::string& name : m_results)
        {
            AddEstimate(results, point, name);
        }
        return Label(point, results);
    }

    Json DescribeRun(const PointResult& point,
                     const PointResult::Run& run,
                     const std::filesystem::path& sweepFolder) const override
    {
        const Json summary = run.summary.value_or(Json::object());
        Json results{{"run", run.number},
                     {"status", run.summary ? "done" : "failed"},
                     {"age_censored", summary.value("age_censored", Json())}};
        for (const std::string& name : m_results)
        {
            results[name] = summary.value(name, Json());
        }
        results.update({{"folder", run.folder.lexically_relative(sweepFolder).string()},
                        {"error", run.error}});
        return Label(point, results);
    }

  private:
    ScriptProgram m_script;
    bool m_setsOwnRun{false};
    std::map<std::string, std::string> m_checksums; ///< of the files that arguments name
    std::vector<std::string> m_results;             ///< the numbers that any summary has
};

} // namespace

Study
MakeScriptStudy(Flags& flags, const std::vector<std::string>& arguments)
{
    TakeAttributes(arguments, flags);
    Study study{"sweep",
                "Age of information: a sweep of a script",
                ListPoints(flags, arguments),
                PresentScriptSweep};
    // Before the compiler takes its time.
    const ScriptCall first(study.points[0].flags, {});
    study.arguments = arguments;
    study.runner = std::make_shared<ScriptRunner>(flags.GetText("script"));
    return study;
}

} // namespace aoi
