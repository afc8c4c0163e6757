// SPDX-License-Identifier: GPL-2.0-only

#include "script/script-run.h"

#include "files/process.h"
#include "report/run-files.h"
#include "report/run-report.h"
#include "text/text.h"

#include "ns3/aoi-age-results.h"
#include "ns3/aoi-script-watch.h"
#include "ns3/global-value.h"
#include "ns3/uinteger.h"

#include <boost/algorithm/string/replace.hpp>
#include <fcntl.h>
#include <fstream>
#include <unistd.h>

namespace fs = std::filesystem;

namespace aoi
{

namespace
{

constexpr const char* DEFAULTS_VARIABLE = "NS_ATTRIBUTE_DEFAULT";

/// Where a script leaves its results.
class Scratch
{
  public:
    explicit Scratch(const fs::path& parent)
    {
        std::string name = parent / "aoi-game-script-XXXXXX";
        if (mkdtemp(name.data()) == nullptr)
        {
            throw std::system_error(errno, std::generic_category(), "cannot create " + name);
        }
        m_path = fs::absolute(name);
        m_start = fs::last_write_time(m_path);
    }

    ~Scratch()
    {
        std::error_code ignored;
        fs::remove_all(m_path, ignored);
    }

    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    const fs::path& GetPath() const
    {
        return m_path;
    }

    /// By the clock of the file system.
    fs::file_time_type GetStart() const
    {
        return m_start;
    }

    /// Those of the script's own helpers, or else those that were added for it.
    std::vector<fs::path> ListResults() const
    {
        const char* const maker = fs::exists(m_path / "own-1") ? "own" : "added";
        std::vector<fs::path> folders;
        while (fs::exists(m_path / fmt::format("{}-{}", maker, folders.size() + 1) / SUMMARY_FILE))
        {
            folders.push_back(m_path / fmt::format("{}-{}", maker, folders.size() + 1));
        }
        return folders;
    }

  private:
    fs::path m_path;
    fs::file_time_type m_start;
};

/// Put these values first in one of ns-3's variables, where they prevail.
void
Prepend(const char* variable, const std::string& values)
{
    const char* const former = std::getenv(variable);
    setenv(variable, (values + (former != nullptr ? former : "")).c_str(), 1);
}

/// Replace this process by the script.
int
Execute(const ScriptProgram& script, const ScriptCall& call, const Scratch& scratch)
{
    std::string defaults;
    std::string globals = fmt::format("RngSeed={};RngRun={};", call.seed, call.run);
    for (const auto& [name, value] : call.attributes)
    {
        (StartsWith(name, "ns3::") ? defaults : globals) += fmt::format("{}={};", name, value);
    }
    Prepend("NS_GLOBAL_VALUE", globals);
    // ns-3 searches it for every attribute of every object.
    if (!defaults.empty())
    {
        Prepend(DEFAULTS_VARIABLE, defaults);
    }
    setenv(ns3::AOI_SCRIPT_FOLDER, scratch.GetPath().c_str(), 1);
    if (!script.preload.empty())
    {
        // By a descriptor, since the variable cannot hold a path with a space.
        Prepend("LD_PRELOAD",
                fmt::format("/proc/self/fd/{} ", open(script.preload.c_str(), O_RDONLY)));
    }
    std::vector<std::string> words{fs::path(script.files[0]).stem()};
    for (const std::string& argument : call.arguments)
    {
        words.push_back(boost::replace_all_copy(argument, RUN_MARK, std::to_string(call.run)));
    }
    ReplaceProcess(script.executable, words);
    throw std::system_error(errno, std::generic_category(), "cannot run " + script.files[0]);
}

/// The digests of the files that the arguments name, but for those that have been written since.
Json
DigestInputs(const ScriptCall& call, fs::file_time_type since)
{
    Json digests = Json::object();
    for (const std::string& argument : call.arguments)
    {
        const std::string path = boost::replace_all_copy(argument.substr(argument.find('=') + 1),
                                                         RUN_MARK,
                                                         std::to_string(call.run));
        if (std::error_code absent;
            fs::is_regular_file(path, absent) && fs::last_write_time(path) < since)
        {
            digests[path] = ns3::AoiManifest::FindChecksum(path);
        }
    }
    return digests;
}

/// Copy a folder of results, with more in the summary's config. Returns where they went.
fs::path
Collect(const fs::path& source, const fs::path& target, Json config, const std::string& output)
{
    const ns3::AoiManifest manifest = ns3::AoiManifest::Read(source);
    ResultFolder folder(target, manifest.kind);
    for (const auto& file : manifest.checksums)
    {
        if (file.first != SUMMARY_FILE)
        {
            fs::copy_file(source / file.first, folder.GetStage() / file.first);
        }
    }
    const Json summary = Json::parse(std::ifstream(source / SUMMARY_FILE));
    Json head;
    ns3::AoiLists lists;
    for (const auto& [name, value] : summary.items())
    {
        if (value.is_array() && name != "warnings")
        {
            lists.emplace_back(name, ns3::AoiListRows(value));
        }
        else
        {
            head[name] = value;
        }
    }
    // The script may have chosen other random numbers.
    config["given_run"] = config["run"];
    config["given_seed"] = config["seed"];
    config.update(head["config"]);
    head["config"] = config;
    ns3::AoiWriteJson(folder.Create(SUMMARY_FILE), head, lists);
    if (!output.empty())
    {
        folder.Create("output.txt") << output << '\n';
    }
    folder.Commit(folder.Lock());
    return folder.GetPath();
}

std::string
ExplainNoResults(const ScriptProgram& script)
{
    return script.isWatched
               ? "the script ran no simulation, or its helper wrote no results"
               : fmt::format(
                     "{} wrote no results, and cannot be measured from outside, as it does not use "
                     "this program's ns-3 and aoi-game libraries; give its source instead",
                     script.files[0]);
}

int64_t
ReadGlobal(const Flags& flags, const std::string& name)
{
    ns3::UintegerValue current; // ns-3 also takes globals from the environment
    ns3::GlobalValue::GetValueByName(name, current);
    return std::stoll(
        CheckAttribute(name,
                       flags.IsGiven(name) ? flags.GetText(name) : std::to_string(current.Get())));
}

/// For a script that has given several sets of results.
Answer
ListSimulations(const std::vector<fs::path>& folders, bool hasReports)
{
    Table table{{"mean age (s)", hasReports ? "report" : "results"}, {}};
    std::vector<Json> rows;
    for (const fs::path& folder : folders)
    {
        Json& row = rows.emplace_back(Json{{"folder", folder.string()}});
        row.update(ReadSummary(folder, SIZE_MAX).first);
        table.rows.push_back({FormatAge(GetNumber(row, "mean_age_s"), ReadMark(row)),
                              hasReports ? folder / REPORT_FILE : folder});
    }
    ExplainMarks(table);
    return {{{"format", ns3::AOI_RESULT_FORMAT}},
            "simulations",
            ns3::AoiListRows(rows),
            {table},
            fmt::format("The script gave {} of results.", Count(folders.size(), "set"))};
}

/// So that no long run ends with nowhere to put its results.
void
RequireWritable(const std::string& out)
{
    fs::path folder = fs::absolute(out);
    for (std::error_code ignored; !fs::exists(folder, ignored);)
    {
        folder = folder.parent_path();
    }
    if (!fs::is_directory(folder) || access(folder.c_str(), W_OK) != 0)
    {
        throw InputError("--out: cannot write to {}", out);
    }
}

} // namespace

ScriptCall::ScriptCall(const Flags& flags, std::vector<std::string> words)
    : arguments(std::move(words)),
      seed(ReadGlobal(flags, "RngSeed")),
      run(ReadGlobal(flags, "RngRun"))
{
    for (const std::string& name : flags.GetOrder())
    {
        if (flags.Knows(name) || name == "RngSeed" || name == "RngRun")
        {
            continue;
        }
        const std::string& value = attributes[name] = flags.GetText(name);
        if (value.find(';') != std::string::npos)
        {
            throw InputError("--{}: ns-3 cannot be given a default with a semicolon", name);
        }
        // The script checks those of the modules that this program lacks.
        if (ns3::TypeId type;
            ns3::TypeId::LookupByNameFailSafe(name.substr(0, name.rfind("::")), &type) &&
            value.find("ns3::") == std::string::npos)
        {
            CheckAttribute(name, value);
        }
    }
}

Json
ScriptCall::Describe(const ScriptProgram& script) const
{
    Json config{{"script", Join(script.files, ",")},
                {"script_name", fs::path(script.files[0]).filename().string()},
                {"arguments", arguments},
                {"attributes", attributes},
                {"seed", seed},
                {"run", run},
                {"code", script.digest}};
    if (const char* defaults = std::getenv(DEFAULTS_VARIABLE);
        defaults != nullptr && *defaults != 0)
    {
        config["environment"] = defaults;
    }
    return config;
}

std::pair<std::string, std::string>
SplitArgument(const std::string& argument)
{
    const size_t start = argument.find_first_not_of('-');
    const size_t equals = argument.find('=');
    return equals == std::string::npos
               ? std::pair(std::string(), argument)
               : std::pair(argument.substr(start, equals - start), argument.substr(equals + 1));
}

void
TakeAttributes(const std::vector<std::string>& arguments, Flags& flags)
{
    for (const std::string& argument : arguments)
    {
        if (const auto [name, value] = SplitArgument(argument);
            IsAttributeName(name) && value != RUN_MARK)
        {
            flags.Set(name, value);
        }
    }
}

void
RunScriptInSweep(const ScriptProgram& script, const ScriptCall& call, const RunOrder& order)
{
    const Scratch scratch(order.scratch);
    const fs::path& folder = order.folder;
    ChildProcess::Result result = ChildProcess([&] {
                                      dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
                                      setenv(ns3::AOI_SCRIPT_IN_SWEEP, "1", 1);
                                      return Execute(script, call, scratch);
                                  }).Wait();
    if (result.status != 0)
    {
        // ns-3's CommandLine buries its complaint under its help.
        if (const size_t start = result.output.find("Invalid command-line argument");
            start != std::string::npos)
        {
            result.output = result.output.substr(start, result.output.find('\n', start) - start);
        }
        throw std::runtime_error(result.Describe(true));
    }
    const std::vector<fs::path> results = scratch.ListResults();
    if (results.size() != 1)
    {
        throw std::runtime_error(
            results.empty() ? ExplainNoResults(script)
                            : fmt::format("the script gave {} sets of results, and a sweep takes "
                                          "one from each run; let an argument choose one",
                                          results.size()));
    }
    if (const std::string kind = ns3::AoiManifest::Read(folder).kind;
        !kind.empty() && kind != ns3::AoiManifest::Read(results[0]).kind)
    {
        SetRunAside(folder);
    }
    Json config = call.Describe(script);
    config.update({{"build", order.build}, {"inputs", DigestInputs(call, scratch.GetStart())}});
    Collect(results[0], folder, config, result.output);
}

Answer
RunScriptAloud(Flags flags, const std::vector<std::string>& arguments)
{
    const bool json = flags.GetBool("json");
    const bool report = flags.GetBool("report");
    const bool withPdf = WantsPdf(flags);
    const fs::path out = flags.GetText("out");
    TakeAttributes(arguments, flags);
    const ScriptCall call(flags, arguments);
    RequireWritable(out);
    const ScriptProgram script(flags.GetText("script"));

    const Scratch scratch(fs::temp_directory_path());
    const int output = dup(json ? STDERR_FILENO : STDOUT_FILENO);
    const int errors = dup(STDERR_FILENO);
    ChildProcess child([&] {
        dup2(output, STDOUT_FILENO);
        dup2(errors, STDERR_FILENO);
        return Execute(script, call, scratch);
    });
    close(output);
    close(errors);
    CatchInterrupts();
    while (!child.HasEnded(200))
    {
        if (WasInterrupted())
        {
            throw std::runtime_error("interrupted; the script has no results");
        }
    }
    if (const ChildProcess::Result result = child.Wait(); result.status != 0)
    {
        throw std::runtime_error(fmt::format("{} failed, and has no results: {}",
                                             script.files[0],
                                             result.Describe(true)));
    }

    const std::vector<fs::path> results = scratch.ListResults();
    if (results.empty() && !script.isWatched)
    {
        throw InputError("--script: {}", ExplainNoResults(script));
    }
    if (results.empty())
    {
        return {{{"format", ns3::AOI_RESULT_FORMAT}, {"warnings", {ExplainNoResults(script)}}},
                "",
                {},
                {},
                "",
                ExplainNoResults(script)};
    }
    std::vector<fs::path> folders;
    Answer answer;
    for (const fs::path& result : results)
    {
        const fs::path target =
            results.size() == 1 ? out : out / std::to_string(folders.size() + 1);
        folders.push_back(Collect(result, target, call.Describe(script), ""));
        answer = PresentRun(folders.back(), report, withPdf);
    }
    if (folders.size() > 1)
    {
        return ListSimulations(folders, report);
    }
    answer.head = ReadSummary(folders[0], json ? SIZE_MAX : 0).first;
    return answer;
}

FlagSpecs
GetScriptFlags()
{
    return Combine({{{"script",
                      "",
                      "Your own ns-3 script: its source files, as a comma list, or a program that "
                      "is already built. What follows -- goes to it"},
                     GetReportFlag(),
                     GetPdfFlag()},
                    GetOutputFlags()});
}

} // namespace aoi
