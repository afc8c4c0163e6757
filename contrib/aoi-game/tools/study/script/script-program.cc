// SPDX-License-Identifier: GPL-2.0-only

#include "script/script-program.h"

#include "files/process.h"
#include "files/result-folder.h"
#include "load/compiler.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-script-watch.h"
#include "ns3/simulator.h"

#include <dlfcn.h>
#include <fmt/format.h>
#include <fstream>
#include <unistd.h>

namespace fs = std::filesystem;

namespace aoi
{

namespace
{

/// The loader prefers these to ns-3's. Unlike the linker's --wrap, that also catches a call from a
/// library, and serves a program that is already built.
constexpr const char* HOOKS = R"(#include <dlfcn.h>
extern "C" void AoiBeforeRun();
extern "C" void AoiBeforeDestroy();
static void CallNext(const char* name) { reinterpret_cast<void (*)()>(dlsym(RTLD_NEXT, name))(); }
namespace ns3 {
struct Simulator { static void Run(); static void Destroy(); };
void Simulator::Run() { AoiBeforeRun(); CallNext("_ZN3ns39Simulator3RunEv"); }
void Simulator::Destroy() { AoiBeforeDestroy(); CallNext("_ZN3ns39Simulator7DestroyEv"); }
}
)";

fs::path
WriteHooks()
{
    fs::path source = OpenCache(Digest(HOOKS)) / "aoi-game-hooks.cc";
    const ns3::AoiFileLock lock(source.parent_path() / "lock");
    if (ReadWholeFile(source) != HOOKS)
    {
        std::ofstream(source) << HOOKS;
    }
    return source;
}

fs::path
FindCoreLibrary()
{
    return FindLibraryOf(reinterpret_cast<void*>(&ns3::Simulator::Run));
}

/// Those of ns-3's modules, which stand beside its core and are named like it.
std::vector<fs::path>
ListModules()
{
    const std::string core = FindCoreLibrary().filename();
    const std::string before = core.substr(0, core.rfind("core"));
    const std::string after = core.substr(before.size() + std::string_view("core").size());
    std::vector<fs::path> modules;
    for (const fs::directory_entry& entry : fs::directory_iterator(FindCoreLibrary().parent_path()))
    {
        const std::string name = entry.path().filename();
        if (StartsWith(name, before) && EndsWith(name, after) && !EndsWith(name, "-test" + after) &&
            name != fmt::format("{}aoi-game{}", before, after))
        {
            modules.push_back(entry.path());
        }
    }
    std::sort(modules.begin(), modules.end());
    return modules;
}

std::vector<std::string>
MakeLinkOptions(std::vector<fs::path> libraries)
{
    libraries.insert(libraries.begin(), FindOwnLibrary());
    // The linker would drop a module whose classes the script names only in strings.
    std::vector<std::string> options{"-Wl,--no-as-needed"};
    options.insert(options.end(), libraries.begin(), libraries.end());
    for (const fs::path& library : {FindOwnLibrary(), FindCoreLibrary()})
    {
        options.insert(options.end(), {"-Xlinker", "-rpath", "-Xlinker", library.parent_path()});
    }
    options.emplace_back("-ldl");
    return options;
}

/// The shared libraries that a program loads.
std::vector<fs::path>
ListLoaded(const fs::path& program)
{
    std::vector<fs::path> libraries;
    for (const std::string& line : Split(RunProgram({"ldd", program}, false).output, '\n'))
    {
        if (const size_t arrow = line.find(" => /"); arrow != std::string::npos)
        {
            libraries.push_back(
                fs::canonical(line.substr(arrow + 4, line.rfind(" (") - arrow - 4)));
        }
    }
    return libraries;
}

void
TakeBuilt(ScriptProgram& script)
{
    script.executable = fs::absolute(script.files[0]);
    std::string code = Digest(ReadWholeFile(script.executable));
    bool hasOurCore = false;
    bool hasOtherCopy = false;
    for (const fs::path& library : ListLoaded(script.executable))
    {
        hasOurCore = hasOurCore || library == FindCoreLibrary();
        hasOtherCopy =
            hasOtherCopy || (library != FindOwnLibrary() &&
                             library.filename().string().find("aoi-game") != std::string::npos);
        // In a source tree, the user's own models are in libraries.
        if (library != FindOwnLibrary() && !StartsWith(library.string(), "/usr/lib") &&
            !StartsWith(library.string(), "/lib"))
        {
            code += fmt::format(" {}", fs::last_write_time(library).time_since_epoch().count());
        }
    }
    script.digest = Digest(code);
    script.isWatched = hasOurCore && !hasOtherCopy;
    if (script.isWatched)
    {
        std::vector<std::string> options = MakeLinkOptions({});
        options.emplace_back("-shared");
        script.preload = Compile("--script", WriteHooks(), options).library;
    }
}

void
Build(ScriptProgram& script)
{
    std::vector<std::string> options{Compile("--script", WriteHooks(), {"-c"}).library};
    std::string code;
    for (size_t i = 1; i < script.files.size(); ++i)
    {
        const CompiledFile object = Compile("--script", script.files[i], {"-c"});
        options.push_back(object.library);
        code += object.digest;
    }
    const std::vector<std::string> link = MakeLinkOptions(ListModules());
    options.insert(options.end(), link.begin(), link.end());
    const CompiledFile program = Compile("--script", script.files[0], options);
    script.executable = program.library;
    script.digest = Digest(code + program.digest);
}

} // namespace

ScriptProgram::ScriptProgram(const std::string& list)
    : files(ListCodeFiles("--script", list))
{
    const auto other = std::find_if_not(files.begin(), files.end(), IsSourceFile);
    if (other != files.end() && (files.size() > 1 || access(other->c_str(), X_OK) != 0))
    {
        throw InputError(
            "--script: {} is neither C++ source (.cc, .cpp, .cxx) nor one program that can be run",
            Quote(*other));
    }
    other == files.end() ? Build(*this) : TakeBuilt(*this);
}

} // namespace aoi
