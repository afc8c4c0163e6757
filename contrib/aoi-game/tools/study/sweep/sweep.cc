// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/sweep.h"

#include "files/process.h"
#include "sweep/groups.h"
#include "sweep/job-pool.h"
#include "sweep/network-runner.h"
#include "sweep/sweep-plan.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-age-results.h"

#include <set>

namespace aoi
{
namespace
{
constexpr int64_t MOST_RUNS = 1'000'000;

struct Shard
{
    explicit Shard(const std::string& text)
    {
        const std::vector<std::string> parts = Split(text, '/');
        if (parts.size() != 2)
        {
            throw InputError("--shard: {} is not of the form I/N, with I from 0", Quote(text));
        }
        count = ReadWhole("--shard", parts[1], 1, MOST_RUNS);
        index = ReadWhole("--shard", parts[0], 0, static_cast<int64_t>(count) - 1);
    }

    size_t index;
    size_t count;
};

/// A summary without its config and its empty members, since a million may be in memory.
Json
KeepResults(const Json& summary)
{
    Json::object_t kept;
    const auto isKept = [](const auto& member) {
        return member.first != "config" && !member.second.empty();
    };
    const auto& members = summary.get_ref<const Json::object_t&>();
    kept.reserve(std::count_if(members.begin(), members.end(), isKept));
    std::copy_if(members.begin(), members.end(), std::back_inserter(kept), isKept);
    return kept;
}

class Sweep
{
  public:
    /// Checks every point before anything is written.
    Sweep(const Flags& flags, Study study)
        : m_study(std::move(study)),

          m_wantsReport(flags.GetBool("report")),
          m_runs(flags.GetWhole("runs", 1, MOST_RUNS)),
          m_shard(flags.GetText("shard")),
          m_width(flags.GetText("jobs").empty() ? CountCores() : flags.GetWhole("jobs", 1, 1000)),
          m_withPdf(WantsPdf(flags)),
          m_runner(m_study.runner
                       ? m_study.runner
                       : MakeNetworkRunner(flags.GetText("out"), m_study.command, m_study.points))
    {
        if (m_runs * m_study.points.size() > MOST_RUNS)
        {
            throw InputError("--runs: {} runs at each of {} points pass the limit of {} in all",
                             m_runs,
                             m_study.points.size(),
                             MOST_RUNS);
        }
        std::vector<Json> identities;
        identities.reserve(m_study.points.size());
        while (identities.size() < m_study.points.size())
        {
            identities.push_back(ReadNextPoint());
        }
        m_origin = DescribeOrigin({m_study.command}, flags, *m_firstConfig);
        m_origin.command += QuoteArguments(m_study.arguments);
        const int64_t firstRun = m_firstConfig->at("run");
        if (firstRun + m_runs - 1 > MOST_RNG_RUN)
        {
            throw InputError("--RngRun: the last run would pass {}", MOST_RNG_RUN);
        }
        m_folder.emplace(flags.GetText("out"), m_study.command);
        for (const char* flag : INPUT_FLAGS)
        {
            for (const std::string& path :
                 ExpandValues(flag, flags.Knows(flag) ? flags.GetText(flag) : ""))
            {
                m_folder->Protect(path);
            }
        }
        m_folder->Reserve(
            {PLAN_FILE, "sweep.csv", "runs.csv", m_wantsReport ? REPORT_FILE : PLAN_FILE});
        if (m_runner->GetRefusal().empty())
        {
            ClaimFolder(*m_folder, identities, firstRun, m_runs, m_runner->MayDropPoints());
        }
        else
        {
            CheckFolderCovered(*m_folder, identities, firstRun, m_runs);
            m_warnings.insert("these runs are an earlier release's, and this one adds none to "
                              "them. It refuses their settings: " +
                              m_runner->GetRefusal());
        }
        for (const std::string& warning : m_warnings)
        {
            PrintWarning(warning);
        }
    }

    void Run()
    {
        RunMissing(0, m_shard);
        while (m_study.refine)
        {
            const auto [missing, failed] = LoadResults();
            const size_t first = m_results.size();
            for (const SweepPoint& point :
                 missing > failed ? std::vector<SweepPoint>() : m_study.refine(m_results))
            {
                m_study.points.push_back(point);
                ReadNextPoint();
            }
            if (first == m_results.size())
            {
                return;
            }
            RunMissing(first, Shard("0/1"));
        }
    }

    void RunMissing(size_t firstPoint, const Shard& shard)
    {
        // Points with the same settings share their runs.
        std::set<std::pair<std::string_view, int64_t>> seen;
        std::vector<std::pair<size_t, int64_t>> jobs; // points and runs
        for (size_t point = firstPoint; point < m_results.size(); ++point)
        {
            const Place& place = m_places[point];
            for (int64_t run = place.firstRun; run < place.endRun; ++run)
            {
                if (seen.emplace(place.name, run).second &&
                    (seen.size() - 1) % shard.count == shard.index && !LoadCurrent(point, run))
                {
                    jobs.emplace_back(point, run);
                    ForgetFailure(FindFolder(point, run));
                }
            }
        }
        seen.clear();
        if (!jobs.empty() && !m_runner->GetRefusal().empty())
        {
            throw InputError("--out: no run can be added to {}, as this release refuses the "
                             "settings of its runs; choose another folder. {}",
                             m_folder->GetPath().string(),
                             m_runner->GetRefusal());
        }
        CatchInterrupts();
        const auto fail = [&](size_t job, const std::string& error) {
            const auto [point, run] = jobs[job];
            const Json& labels = m_results[point].labels;
            PrintNote(fmt::format("run {}{} failed: {}",
                                  run,
                                  labels.empty() ? "" : " of " + ns3::AoiDump(labels),
                                  error));
            m_errors[FindFolder(point, run)] = error;
            RecordFailure(FindFolder(point, run), error);
        };
        RunJobs(m_study.command,
                {jobs.size(),
                 [&](size_t job) { DoRun(jobs[job].first, jobs[job].second); },
                 [&](size_t job) { return m_places[jobs[job].first].sharesProcess; },
                 fail},
                m_width);
        if (WasInterrupted())
        {
            throw std::runtime_error(
                "interrupted; finished runs are kept, and the same command goes on from them");
        }
        m_started += jobs.size();
    }

    /// The answer's rows are made as they are read, so the sweep must outlive it.
    Answer Finish()
    {
        m_study.points = std::vector<SweepPoint>(); // room for the results
        // Of shards that end together, the last to get the lock sees every run.
        const ns3::AoiFileLock lock = m_folder->Lock();
        const auto [missing, failed] = LoadResults();
        const bool waitsForShards = missing > failed && m_shard.count > 1;
        Findings findings;
        const ns3::AoiRows rows{waitsForShards ? 0 : m_results.size(), [this](size_t point) {
                                    return m_runner->DescribePoint(m_results[point]);
                                }};
        if (!waitsForShards)
        {
            for (const std::string& warning : m_runner->Review(m_results))
            {
                Warn(warning);
            }
            ns3::AoiWriteCsv(m_folder->Create("sweep.csv"), rows);
            WriteRunsAndGroups();
            findings = Present(missing);
            m_folder->Commit(lock, [](const std::string& name) { return name == PLAN_FILE; });
        }
        Json head{{"format", ns3::AOI_RESULT_FORMAT},
                  {"folder", m_folder->GetPath().string()},
                  {"warnings", m_warnings},
                  {"complete", missing == 0},
                  {"runs_started", m_started},
                  {"runs_failed", m_errors.size()},
                  {"runs_missing", missing}};
        head.update(findings.json);
        const std::string ending = !waitsForShards
                                       ? DescribeLocation(*m_folder, m_wantsReport)
                                       : fmt::format("Shard {}/{} did {}; still missing: {}. The "
                                                     "last shard to finish writes the tables.",
                                                     m_shard.index,
                                                     m_shard.count,
                                                     Count(m_started - m_errors.size(), "run"),
                                                     missing);
        const std::string failure =
            failed == 0 ? ""
                        : fmt::format("{} failed; the same command tries {} again{}",
                                      Count(failed, "run"),
                                      failed == 1 ? "it" : "them",
                                      m_shard.count > 1 ? ", each in its own shard" : "");
        return {head,
                "points",
                rows,
                findings.tables,
                ending,
                failure,
                m_errors.empty() && (missing == 0 || waitsForShards) ? EXIT_SUCCESS : EXIT_FAILURE};
    }

  private:
    /// Where a point's runs are, and how they are done.
    struct Place
    {
        std::string name;
        int64_t firstRun;
        int64_t endRun;
        bool sharesProcess;
        bool warns;
    };

    /// Returns its identity.
    Json ReadNextPoint()
    {
        SweepPoint& point = m_study.points[m_results.size()];
        const Runner::Reading reading = m_runner->Read(point);
        if (point.warns)
        {
            m_warnings.insert(reading.warnings.begin(), reading.warnings.end());
        }
        if (!m_firstConfig)
        {
            m_firstConfig = std::make_shared<const Json>(reading.config);
        }
        m_results.push_back({std::move(point.labels),
                             {m_firstConfig, reading.config},
                             {},
                             m_study.hasGroups ? reading.groups : NodeGroups()});
        const int64_t first = reading.config["run"].get<int64_t>() + point.runsSkipped;
        m_places.push_back({NamePoint(reading.config),
                            first,
                            first + (point.runs > 0 ? point.runs : m_runs),
                            reading.sharesProcess,
                            point.warns});
        return Identify(reading.config);
    }

    std::filesystem::path FindFolder(size_t point, int64_t run) const
    {
        return m_folder->GetPath() / "runs" / m_places[point].name / std::to_string(run);
    }

    /// A run belongs to the code that it ran, so it counts as missing after a user's edit or a
    /// correction of ours.
    std::optional<Json> LoadCurrent(size_t point, int64_t run)
    {
        std::optional<Json> summary = LoadSummary(FindFolder(point, run));
        static const Json::json_pointer CODE("/config/code");
        if (summary && ((summary->contains(CODE) ? summary->at(CODE) : Json()) !=
                            m_results[point].config["code"] ||
                        !m_runner->IsCurrent(point, *summary)))
        {
            summary.reset();
        }
        return summary;
    }

    void WriteRunsAndGroups()
    {
        std::vector<std::pair<const PointResult*, const PointResult::Run*>> runs;
        for (const PointResult& point : m_results)
        {
            for (const PointResult::Run& run : point.runs)
            {
                runs.emplace_back(&point, &run);
            }
        }
        ns3::AoiWriteCsv(
            m_folder->Create("runs.csv"),
            {runs.size(), [&](size_t i) {
                 return m_runner->DescribeRun(*runs[i].first, *runs[i].second, m_folder->GetPath());
             }});
        if (const std::vector<PointResult> groups = SplitIntoGroups(m_results); !groups.empty())
        {
            ns3::AoiWriteCsv(m_folder->Create("groups.csv"),
                             {groups.size(), [&](size_t i) { return DescribePoint(groups[i]); }});
        }
    }

    void DoRun(size_t point, int64_t run) const
    {
        const RunOrder order{run, FindFolder(point, run), m_folder->GetStage(), m_build};
        ForgetDamagedSummary(order.folder);
        m_runner->Run(point, m_study.points[point], order);
    }

    void Warn(const std::string& warning)
    {
        if (m_warnings.insert(warning).second)
        {
            PrintWarning(warning);
        }
    }

    void CheckBuild(const Json& config)
    {
        if (!config.is_object() || config.value("build", Json()) != m_build)
        {
            Warn(fmt::format("some runs come from another build of aoi-game (version {}); if the "
                             "code that they ran has changed, give a new --out",
                             config.contains("version") ? GetText(config["version"]) : "unknown"));
        }
    }

    /// Warn of the settings that no run used. One that only some MACs take is no mistake.
    void CheckUse()
    {
        std::optional<Json> unused;
        std::set<std::string> kinds; // warnings without their numbers, which differ from run to run
        for (const PointResult& point : m_results)
        {
            for (const PointResult::Run* run : point.GetFinished())
            {
                const Json own = run->summary->value("unused", Json::object());
                for (const Json& warning : run->summary->value("warnings", Json::array()))
                {
                    // Such as a model gives while it runs.
                    std::string kind = GetText(warning);
                    kind.erase(
                        std::remove_if(kind.begin(),
                                       kind.end(),
                                       [](char letter) { return letter >= '0' && letter <= '9'; }),
                        kind.end());
                    if (m_places[&point - m_results.data()].warns &&
                        std::count(own.begin(), own.end(), warning) == 0 &&
                        (kinds.insert(kind).second || !point.IsOfScript()))
                    {
                        Warn(GetText(warning));
                    }
                }
                const Json before = unused.value_or(own);
                unused = Json::object();
                for (const auto& item : before.items())
                {
                    if (own.contains(item.key()))
                    {
                        (*unused)[item.key()] = item.value();
                    }
                }
            }
        }
        for (const Json& warning : unused.value_or(Json::object()))
        {
            Warn(GetText(warning));
        }
    }

    /// Returns how many runs are missing, and how many of those are known to have failed.
    std::pair<size_t, size_t> LoadResults()
    {
        size_t missing = 0;
        size_t failed = 0;
        for (size_t point = 0; point < m_results.size(); ++point)
        {
            std::vector<PointResult::Run>& runs = m_results[point].runs;
            for (int64_t number = m_places[point].firstRun + static_cast<int64_t>(runs.size());
                 number < m_places[point].endRun;
                 ++number)
            {
                runs.push_back({number, FindFolder(point, number), std::nullopt, ""});
            }
            for (PointResult::Run& run : runs)
            {
                if (run.summary)
                {
                    continue;
                }
                run.error.clear();
                run.summary = LoadCurrent(point, run.number);
                if (!run.summary)
                {
                    RefreshRun(run.folder);
                    run.summary = LoadCurrent(point, run.number);
                }
                if (!run.summary)
                {
                    const std::optional<std::string> error = m_errors.count(run.folder) != 0
                                                                 ? m_errors[run.folder]
                                                                 : LoadFailure(run.folder);
                    ++missing;
                    failed += error ? 1 : 0;
                    run.error = error.value_or("its summary is missing");
                    continue;
                }
                CheckBuild((*run.summary)["config"]);
                run.summary = KeepResults(*run.summary);
            }
        }
        return {missing, failed};
    }

    Findings Present(size_t missing)
    {
        std::optional<Page> page;
        if (m_wantsReport)
        {
            page.emplace(*m_folder, m_study.title, m_withPdf);
        }
        if (page && missing > 0)
        {
            page->AddNotice(fmt::format("{} failed and {} left out; runs.csv says why.",
                                        Count(missing, "run"),
                                        missing == 1 ? "is" : "are"));
        }
        CheckUse();
        Findings findings = m_study.present(m_results, page ? &*page : nullptr, *m_folder);
        for (const std::string& warning : findings.warnings)
        {
            Warn(warning);
        }
        if (!page)
        {
            return findings;
        }
        Page& report = *page;
        report.AddHeading("Method");
        report.AddText(
            m_runs == 1
                ? "Each point is one run, so there are no intervals. sweep.csv has every point."
                : fmt::format("Each point is the mean of {}, with the same run numbers at "
                              "every point. Bars, bands and ± give 95% Student-t intervals. "
                              "If an interval reaches impossible values, such as an age below "
                              "that of any policy, it is cut at that limit. It is then drawn "
                              "dotted and written as a range. Its runs are few or skewed, so "
                              "trust its other end less too. "
                              "sweep.csv has every point, and runs.csv every run.",
                              Count(m_runs, "run")));
        for (const std::string& warning : m_warnings)
        {
            report.AddNotice("Warning: " + warning + ".");
        }
        report.Write(m_origin);
        return findings;
    }

    Study m_study; ///< its points' labels have moved to their results
    bool m_wantsReport;
    int64_t m_runs;
    Shard m_shard;
    size_t m_width;
    bool m_withPdf;
    std::shared_ptr<Runner> m_runner;
    std::shared_ptr<const Json> m_firstConfig;
    std::vector<Place> m_places;
    Origin m_origin;
    std::string m_build{DigestBuild()};
    std::optional<ResultFolder> m_folder;
    std::vector<PointResult> m_results;
    std::set<std::string> m_warnings;
    std::map<std::filesystem::path, std::string> m_errors;
    size_t m_started{0};
};
} // namespace

FlagSpecs
GetSweepFlags()
{
    return Combine({GetRunFlags(),
                    {{"trace",
                      "none",
                      "Trace files to write for each run: none, or a comma list of frames, "
                      "deliveries, pcap, ascii"}},
                    GetRepeatFlags()});
}

FlagSpecs
GetRepeatFlags()
{
    return {
        {"runs", "10", "Independent runs for each combination of settings, numbered from RngRun"},
        {"jobs", "", "Processes at a time; by default one for each core"},
        {"shard",
         "0/1",
         "Split the work among N machines: I/N does every N-th run, from the I-th; I counts from "
         "0"}};
}

Answer
RunSweep(const Flags& flags, Study study)
{
    const auto sweep = std::make_shared<Sweep>(flags, std::move(study));
    sweep->Run();
    Answer answer = sweep->Finish();
    answer.rows.get = [sweep, get = answer.rows.get](size_t row) { return get(row); };
    return answer;
}
} // namespace aoi
