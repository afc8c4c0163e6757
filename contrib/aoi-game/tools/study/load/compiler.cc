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
    throw InputError("--load: aoi-game's headers are not installed beside {}",
                     FindOwnLibrary().string());
}

/// All but the files.
std::vector<std::string>
MakeCommand()
{
    const std::string compiler = !GetVariable("CXX").empty()            ? GetVariable("CXX")
                                 : access(AOI_GAME_COMPILER, X_OK) == 0 ? AOI_GAME_COMPILER
                                                                        : "c++";
    const std::string standard = __cplusplus > 202002L ? "2b" : __cplusplus > 201703L ? "20" : "17";
    // The user's flags come last, so that they prevail. nm finds no variables in Clang's DWARF 5.
    std::vector<std::string> command =
        Split(compiler + " -std=c++" + standard +
                  " -O2 -gdwarf-4 -grecord-gcc-switches -shared -fPIC -ffp-contract=off "
                  "-Wl,-Bsymbolic-functions "
                  "-Werror=return-type -DNS3_LOG_ENABLE -DNS3_ASSERT_ENABLE " +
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
RunCompiler(const std::vector<std::string>& command, const fs::path& source)
{
    const ChildProcess::Result result = RunProgram(command, true);
    if (result.status == NOT_FOUND_STATUS && result.output.empty())
    {
        throw InputError("--load: there is no compiler {}; install one (Debian: apt-get install "
                         "g++), or name it in CXX",
                         Quote(command[0]));
    }
    std::cerr << result.output;
    if (result.status != 0)
    {
        throw InputError("--load: {} does not compile", source.string());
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
    throw InputError("--load: there is no folder for the compiled file; set XDG_CACHE_HOME to one");
}

fs::path
FindOwnLibrary()
{
    Dl_info library{};
    dladdr(reinterpret_cast<void*>(&ns3::AoiListPolicyNames), &library);
    return fs::canonical(library.dli_fname);
}

CompiledFile
Compile(const fs::path& source)
{
    const fs::path absolute = fs::absolute(source).lexically_normal();
    std::vector<std::string> command = MakeCommand();
    const fs::path cache = OpenCache(
        Digest(Join(command, "\n") + absolute.string() + Digest(ReadWholeFile(FindOwnLibrary()))));
    const ns3::AoiFileLock lock(cache / "lock"); // shards start together
    const fs::path rule = cache / "files.d";
    const auto listFiles = [&] {
        return fs::exists(rule) ? ParseDependencies(ReadWholeFile(rule)) : std::vector<fs::path>();
    };
    if (const std::string digest = DigestFiles(listFiles()); fs::exists(cache / (digest + ".so")))
    {
        return {cache / (digest + ".so"), digest, fs::canonical(source)};
    }

    PrintNote("compiling " + source.string());
    const fs::path draft = cache / fmt::format("draft-{}", getpid());
    command.insert(command.end(), {"-MMD", "-MT", "library", "-MF", rule, "-o", draft, absolute});
    const fs::file_time_type start = fs::file_time_type::clock::now();
    RunCompiler(command, source);
    const std::vector<fs::path> files = listFiles();
    const std::string digest = DigestFiles(files);
    const auto wasEdited = [&](const fs::path& file) {
        return fs::last_write_time(file) > start &&
               fs::last_write_time(file) <= fs::file_time_type::clock::now();
    };
    if (digest.empty() || std::any_of(files.begin(), files.end(), wasEdited))
    {
        fs::remove(draft);
        throw InputError("--load: {} or a header changed while it was compiled, or has a name that "
                         "cannot be tracked; try again",
                         source.string());
    }
    fs::rename(draft, cache / (digest + ".so"));
    return {cache / (digest + ".so"), digest, fs::canonical(source)};
}

} // namespace aoi
