// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/sweep.h"

#include "corrections.h"
#include "experiment/simulation.h"
#include "point-reader.h"
#include "settings/checks.h"
#include "sweep/groups.h"
#include "sweep/job-pool.h"
#include "sweep/sweep-plan.h"
#include "text/error.h"
#include "text/text.h"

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

class Sweep
{
  public:
    /// Checks every point before anything is written.
    Sweep(const Flags& flags, const Study& study)
        : m_study(study),

          m_wantsReport(flags.GetBool("report")),
          m_runs(flags.GetWhole("runs", 1, MOST_RUNS)),
          m_shard(flags.GetText("shard")),
          m_width(flags.GetText("jobs").empty() ? CountCores() : flags.GetWhole("jobs", 1, 1000)),
          m_withPdf(WantsPdf(flags)),
          m_reader(flags.GetText("out"), study.command, study.points)
    {
        if (m_runs * study.points.size() > MOST_RUNS)
        {
            throw InputError("--runs: {} runs at each of {} points pass the limit of {} in all",
                             m_runs,
                             study.points.size(),
                             MOST_RUNS);
        }
        std::vector<Json> identities;
        identities.reserve(study.points.size());
        for (const SweepPoint& point : study.points)
        {
            identities.push_back(Identify(Add(point).config));
        }
        m_origin = DescribeOrigin({m_study.command}, flags, m_results.at(0).config);
        const int64_t firstRun = m_results.at(0).config["run"];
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
        if (m_reader.GetRefusal().empty())
        {
            // Up to release 0.4, compare and deviate also ran MACs that take N among separate
            // receivers.
            const bool hasFewerMacs =
                m_study.command != "sweep" &&
                ReadPoint(m_points[0]).scenario.rows[0].spec.HasSeparateReceivers();
            ClaimFolder(*m_folder, identities, firstRun, m_runs, hasFewerMacs);
        }
        else
        {
            CheckFolderCovered(*m_folder, identities, firstRun, m_runs);
            m_warnings.insert("these runs are an earlier release's, and this one adds none to "
                              "them. It refuses their settings: " +
                              m_reader.GetRefusal());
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
                Add(point);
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
        std::set<std::filesystem::path> seen;
        std::vector<std::pair<size_t, const PointResult::Run*>> jobs;
        for (size_t point = firstPoint; point < m_results.size(); ++point)
        {
            ListRuns(m_points[point], m_results[point]);
            for (const PointResult::Run& run : m_results[point].runs)
            {
                if (seen.insert(run.folder).second &&
                    (seen.size() - 1) % shard.count == shard.index && !LoadCurrent(point, run))
                {
                    jobs.emplace_back(point, &run);
                    ForgetFailure(run.folder);
                }
            }
        }
        if (!jobs.empty() && !m_reader.GetRefusal().empty())
        {
            throw InputError("--out: no run can be added to {}, as this release refuses the "
                             "settings of its runs; choose another folder. {}",
                             m_folder->GetPath().string(),
                             m_reader.GetRefusal());
        }
        CatchInterrupts();
        RunJobs(
            m_study.command,
            jobs.size(),
            m_width,
            [&](size_t job) { DoRun(jobs[job].first, *jobs[job].second); },
            [&](size_t job, const std::string& error) {
                const Json& labels = m_results[jobs[job].first].labels;
                PrintNote(fmt::format("run {}{} failed: {}",
                                      jobs[job].second->number,
                                      labels.empty() ? "" : " of " + ns3::AoiDump(labels),
                                      error));
                m_errors[jobs[job].second->folder] = error;
                RecordFailure(jobs[job].second->folder, error);
            });
        if (WasInterrupted())
        {
            throw std::runtime_error(
                "interrupted; finished runs are kept, and the same command goes on from them");
        }
        m_started += jobs.size();
    }

    Answer Finish()
    {
        // Of shards that end together, the last to get the lock sees every run.
        const ns3::AoiFileLock lock = m_folder->Lock();
        const auto [missing, failed] = LoadResults();
        const bool waitsForShards = missing > failed && m_shard.count > 1;
        Findings findings;
        std::vector<Json> rows;
        if (!waitsForShards)
        {
            std::transform(m_results.begin(),
                           m_results.end(),
                           std::back_inserter(rows),
                           DescribePoint);
            ns3::AoiWriteCsv(m_folder->Create("sweep.csv"), ns3::AoiListRows(rows));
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
                ns3::AoiListRows(rows),
                findings.tables,
                ending,
                failure,
                m_errors.empty() && (missing == 0 || waitsForShards) ? EXIT_SUCCESS : EXIT_FAILURE};
    }

  private:
    const PointResult& Add(SweepPoint point)
    {
        const RunSettings settings = m_reader.Read(point);
        if (point.warns)
        {
            m_warnings.insert(settings.warnings.begin(), settings.warnings.end());
        }
        m_corrections.push_back(ListCorrections(settings));
        m_points.push_back(point);
        PointResult& result =
            m_results.emplace_back(PointResult{point.labels, settings.config, {}});
        if (m_study.hasGroups && settings.config["scenario"].is_string())
        {
            for (const uint32_t row : settings.scenario.GetFirstRows())
            {
                const std::string& name = settings.scenario.rows[row].label;
                if (result.groups.empty() || result.groups.back().first != name)
                {
                    result.groups.emplace_back(name, 0);
                }
                ++result.groups.back().second;
            }
        }
        return result;
    }

    /// A correction that a stored run lacks, and that this release could redo it with; or null.
    const Correction* FindCorrection(size_t point, const Json& summary) const
    {
        for (const Correction* correction : m_corrections[point])
        {
            if (m_reader.GetRefusal().empty() && correction->isNewerThan(summary))
            {
                return correction;
            }
        }
        return nullptr;
    }

    /// A run belongs to the code that it ran, so it counts as missing after a user's edit or a
    /// correction of ours.
    std::optional<Json> LoadCurrent(size_t point, const PointResult::Run& run)
    {
        std::optional<Json> summary = LoadSummary(run.folder);
        const Json::json_pointer code("/config/code");
        if (!summary ||
            summary->value(code, Json()) != m_results[point].config.value("code", Json()))
        {
            return std::nullopt;
        }
        const Correction* correction = FindCorrection(point, *summary);
        if (correction != nullptr && m_announced.insert(correction).second)
        {
            PrintNote(fmt::format("the stored runs of {} are done again, as a later release has "
                                  "corrected them; each old one is kept as RUN.old",
                                  correction->subject));
        }
        return correction == nullptr ? summary : std::nullopt;
    }

    void ListRuns(const SweepPoint& point, PointResult& result) const
    {
        const std::filesystem::path folder =
            m_folder->GetPath() / "runs" / Digest(ns3::AoiDump(Identify(result.config)));
        const int64_t first = result.config["run"].get<int64_t>() + point.runsSkipped;
        for (int64_t run = first; run < first + (point.runs > 0 ? point.runs : m_runs); ++run)
        {
            result.runs.push_back({run, folder / std::to_string(run), std::nullopt, ""});
        }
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
        ns3::AoiWriteCsv(m_folder->Create("runs.csv"), {runs.size(), [&](size_t i) {
                                                            return DescribeRun(*runs[i].first,
                                                                               *runs[i].second,
                                                                               m_folder->GetPath());
                                                        }});
        if (const std::vector<PointResult> groups = SplitIntoGroups(m_results); !groups.empty())
        {
            ns3::AoiWriteCsv(m_folder->Create("groups.csv"),
                             {groups.size(), [&](size_t i) { return DescribePoint(groups[i]); }});
        }
    }

    void DoRun(size_t point, const PointResult::Run& run) const
    {
        RunSettings settings = ReadPoint(m_points[point], run.number);
        CheckRun(settings);
        if (Identify(settings.config) != Identify(m_results[point].config))
        {
            throw std::runtime_error(
                "the file of --scenario or --monitors has changed since the sweep began");
        }
        settings.config["build"] = m_build;
        settings.keepsTail = m_points[point].keepsTail;
        NameUserCodeInCrashes(settings);
        if (const std::optional<Json> stored = LoadSummary(run.folder);
            stored && FindCorrection(point, *stored) != nullptr)
        {
            SetRunAside(run.folder);
        }
        ForgetDamagedSummary(run.folder);
        Simulation(settings, run.folder).Run();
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
        for (const PointResult& point : m_results)
        {
            for (const PointResult::Run* run : point.GetFinished())
            {
                const Json own = run->summary->value("unused", Json::object());
                for (const Json& warning : run->summary->value("warnings", Json::array()))
                {
                    // Such as a model gives while it runs.
                    if (m_points[&point - m_results.data()].warns &&
                        std::count(own.begin(), own.end(), warning) == 0)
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
            for (PointResult::Run& run : m_results[point].runs)
            {
                run.summary = LoadCurrent(point, run);
                if (!run.summary)
                {
                    RefreshRun(run.folder);
                    run.summary = LoadCurrent(point, run);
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
                run.summary->erase("config");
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

    const Study& m_study;
    std::vector<SweepPoint> m_points;
    bool m_wantsReport;
    int64_t m_runs;
    Shard m_shard;
    size_t m_width;
    bool m_withPdf;
    PointReader m_reader;
    std::vector<std::vector<const Correction*>> m_corrections; ///< by point
    std::set<const Correction*> m_announced;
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
    return Combine(
        {GetRunFlags(),
         {{"trace",
           "none",
           "Trace files to write for each run: none, or a comma list of frames, "
           "deliveries, pcap, ascii"},
          {"runs", "10", "Independent runs for each combination of settings, numbered from RngRun"},
          {"jobs", "", "Processes at a time; by default one for each core"},
          {"shard",
           "0/1",
           "Split the work among N machines: I/N does every N-th run, from the I-th; I "
           "counts from 0"}}});
}

Answer
RunSweep(const Flags& flags, const Study& study)
{
    Sweep sweep(flags, study);
    sweep.Run();
    return sweep.Finish();
}
} // namespace aoi
