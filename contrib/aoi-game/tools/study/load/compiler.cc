// SPDX-License-Identifier: GPL-2.0-only

#include "load/compiler.h"

#include "files/process.h"
#include "files/result-folder.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-policy-names.h"

#include <algorithm>
#include <dlfcn.h>
#include <iostream>
#include <set>
#include <unistd.h>

namespace aoi
{

namespace
{
namespace fs = std::filesystem;

std::string
GetVariable(const char* name)
{
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

fs::path
FindOwnHeaders()
{
    fs::path folder = FindOwnLibrary();
    for (int level = 0; level < 3; ++level)
    {
        folder = folder.parent_path();
        if (fs::exists(folder / "include/ns3/aoi-policy.h"))
        {
            return folder / "include";
        }
    }
    throw InputError("aoi-game's headers are not installed beside {}", FindOwnLibrary().string());
}

/// All but the files, and what to make of them.
std::vector<std::string>
MakeCommand()
{
    const std::string compiler = !GetVariable("CXX").empty()            ? GetVariable("CXX")
                                 : access(AOI_GAME_COMPILER, X_OK) == 0 ? AOI_GAME_COMPILER
                                                                        : "c++";
    const std::string standard = __cplusplus > 202002L ? "2b" : __cplusplus > 201703L ? "20" : "17";
    // The user's flags come last, so that they prevail.
    std::vector<std::string> command = Split(compiler + " -std=c++" + standard +
                                                 " -O2 -fPIC -ffp-contract=off -Werror=return-type "
                                                 "-DNS3_LOG_ENABLE -DNS3_ASSERT_ENABLE " +
                                                 GetVariable("CXXFLAGS"),
                                             ' ');
    command.erase(std::remove(command.begin(), command.end(), ""), command.end());
    std::vector<std::string> folders = Split(AOI_GAME_NS3_HEADERS, ':');
    // A build folder also has the headers that a copy of a built-in policy may need.
    folders.insert(folders.begin(),
                   {FindOwnHeaders(), FindOwnHeaders().replace_filename("private")});
    for (const std::string& folder : folders)
    {
        // Naming it would put it before the C++ library's headers, whose #include_next then fails.
        std::error_code ignored;
        if (!folder.empty() && !fs::equivalent(folder, "/usr/include", ignored))
        {
            command.insert(command.end(), {"-isystem", folder});
        }
    }
    return command;
}

/// The files in a rule that the compiler has written for make.
std::vector<fs::path>
ParseDependencies(const std::string& rule)
{
    std::vector<std::string> words(1);
    for (size_t i = rule.find(':') + 1; i < rule.size(); ++i)
    {
        const std::string_view pair = std::string_view(rule).substr(i, 2);
        if (pair == "\\ " || pair == "\\\t" || pair == "\\#" || pair == "$$")
        {
            words.back() += rule[++i];
        }
        else if (pair == "\\\n" || rule[i] == ' ' || rule[i] == '\n')
        {
            words.emplace_back();
        }
        else
        {
            words.back() += rule[i];
        }
    }
    words.erase(std::remove(words.begin(), words.end(), ""), words.end());
    return {words.begin(), words.end()};
}

/// Of their content and the user's flags alone, so that a copy elsewhere is the same code. Empty if
/// one is missing.
std::string
DigestFiles(const std::vector<fs::path>& files)
{
    std::string digests;
    for (const fs::path& file : files)
    {
        if (access(file.c_str(), R_OK) != 0)
        {
            return "";
        }
        digests += Digest(ReadWholeFile(file));
    }
    return files.empty() ? "" : Digest(digests + GetVariable("CXXFLAGS"));
}

void
RunCompiler(const std::string& flag,
            const std::vector<std::string>& command,
            const fs::path& source)
{
    const ChildProcess::Result result = RunProgram(command, true);
    if (result.status == NOT_FOUND_STATUS && result.output.empty())
    {
        throw InputError("{}: there is no compiler {}; install one (Debian: apt-get install "
                         "g++), or name it in CXX",
                         flag,
                         Quote(command[0]));
    }
    std::cerr << result.output;
    if (result.status != 0)
    {
        throw InputError("{}: {} does not compile", flag, source.string());
    }
}
} // namespace

fs::path
OpenCache(const std::string& entry)
{
    const std::string home = GetVariable("HOME");
    for (const fs::path& cache : {fs::path(GetVariable("XDG_CACHE_HOME")),
                                  home.empty() ? "" : fs::path(home) / ".cache",
                                  fs::current_path() / ".cache"})
    {
        std::error_code error;
        fs::path folder = cache / "aoi-game" / entry;
        if (cache.is_absolute() &&
            (fs::create_directories(folder, error), access(folder.c_str(), W_OK) == 0))
        {
            return folder;
        }
    }
    throw InputError("there is no folder for compiled files; set XDG_CACHE_HOME to one");
}

fs::path
FindLibraryOf(const void* function)
{
    Dl_info library{};
    dladdr(function, &library);
    return fs::canonical(library.dli_fname);
}

fs::path
FindOwnLibrary()
{
    return FindLibraryOf(reinterpret_cast<void*>(&ns3::AoiListPolicyNames));
}

bool
IsSourceFile(const fs::path& path)
{
    return std::set<fs::path>{".cc", ".cpp", ".cxx"}.count(path.extension()) != 0;
}

std::vector<std::string>
ListCodeFiles(const std::string& flag, const std::string& list)
{
    std::error_code absent;
    std::vector<std::string> names =
        fs::exists(list, absent) ? std::vector{list} : Split(list, ',');
    for (const std::string& name : names)
    {
        if (!fs::is_regular_file(name, absent) || access(name.c_str(), R_OK) != 0)
        {
            throw InputError("{}: there is no readable file {}", flag, Quote(name));
        }
    }
    return names;
}

CompiledFile
Compile(const std::string& flag, const fs::path& source, const std::vector<std::string>& options)
{
    const fs::path absolute = fs::absolute(source).lexically_normal();
    std::vector<std::string> command = MakeCommand();
    command.push_back(absolute);
    command.insert(command.end(), options.begin(), options.end());
    const fs::path cache =
        OpenCache(Digest(Join(command, "\n") + Digest(ReadWholeFile(FindOwnLibrary()))));
    const ns3::AoiFileLock lock(cache / "lock"); // shards start together
    const fs::path rule = cache / "files.d";
    const auto listFiles = [&] {
        return fs::exists(rule) ? ParseDependencies(ReadWholeFile(rule)) : std::vector<fs::path>();
    };
    if (const std::string digest = DigestFiles(listFiles()); fs::exists(cache / (digest + ".out")))
    {
        return {cache / (digest + ".out"), digest, fs::canonical(source)};
    }

    // Our own few lines lie in the cache, and take no time.
    if (absolute.parent_path().parent_path() != cache.parent_path())
    {
        PrintNote("compiling " + source.string());
    }
    const fs::path draft = cache / fmt::format("draft-{}", getpid());
    command.insert(command.end(), {"-MMD", "-MT", "library", "-MF", rule, "-o", draft});
    const fs::file_time_type start = fs::file_time_type::clock::now();
    RunCompiler(flag, command, source);
    const std::vector<fs::path> files = listFiles();
    const std::string digest = DigestFiles(files);
    const auto wasEdited = [&](const fs::path& file) {
        return fs::last_write_time(file) > start &&
               fs::last_write_time(file) <= fs::file_time_type::clock::now();
    };
    if (digest.empty() || std::any_of(files.begin(), files.end(), wasEdited))
    {
        fs::remove(draft);
        throw InputError("{}: {} or a header changed while it was compiled, or has a name that "
                         "cannot be tracked; try again",
                         flag,
                         source.string());
    }
    fs::rename(draft, cache / (digest + ".out"));
    return {cache / (digest + ".out"), digest, fs::canonical(source)};
}

} // namespace aoi
