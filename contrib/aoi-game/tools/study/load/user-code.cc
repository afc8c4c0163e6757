// SPDX-License-Identifier: GPL-2.0-only

#include "load/user-code.h"

#include "files/process.h"
#include "files/result-folder.h"
#include "load/compiler.h"
#include "load/shared-library.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-monitor-rule.h"
#include "ns3/aoi-policy.h"
#include "ns3/aoi-reception-model.h"

#include <algorithm>
#include <boost/core/demangle.hpp>
#include <csignal>
#include <cstring>
#include <dlfcn.h>
#include <list>
#include <map>
#include <set>
#include <unistd.h>

namespace aoi
{

namespace
{
namespace fs = std::filesystem;

struct UserFile : CompiledFile
{
    std::string name;
    SharedLibrary symbols{library};
    std::set<std::string> exports{}; ///< those of its definitions that later files see
    std::set<ns3::TypeId> types{};
};

std::list<UserFile> g_loaded;
std::string g_blame;

bool
IsUsable(const ns3::TypeId& type)
{
    return type.HasConstructor() && (type.IsChildOf(ns3::AoiPolicy::GetTypeId()) ||
                                     type.IsChildOf(ns3::AoiReceptionModel::GetTypeId()) ||
                                     type.IsChildOf(ns3::AoiMonitorRule::GetTypeId()));
}

CompiledFile
Prepare(const std::string& name)
{
    const std::string content = ReadWholeFile(name);
    if (StartsWith(content, "\177ELF"))
    {
        return {fs::absolute(name), Digest(content)};
    }
    if (!IsSourceFile(name))
    {
        throw InputError("--load: {} is neither C++ source (.cc, .cpp, .cxx) nor a shared library",
                         Quote(name));
    }
    // nm finds no variables in Clang's DWARF 5.
    return Compile("--load",
                   name,
                   {"-gdwarf-4", "-grecord-gcc-switches", "-shared", "-Wl,-Bsymbolic-functions"});
}

/// The loaded file that passes a test, or null.
template <typename Test>
UserFile*
FindLoaded(Test test)
{
    const auto found = std::find_if(g_loaded.begin(), g_loaded.end(), test);
    return found == g_loaded.end() ? nullptr : &*found;
}

UserFile*
FindFileOf(const ns3::TypeId& type)
{
    return FindLoaded([&](const UserFile& file) { return file.types.count(type) != 0; });
}

UserFile*
FindExporter(const std::string& symbol)
{
    return FindLoaded([&](const UserFile& file) { return file.exports.count(symbol) != 0; });
}

/// Without repeats.
std::list<UserFile>
PrepareAll(const std::string& list)
{
    std::list<UserFile> files;
    std::set<std::string> digests;
    for (const std::string& name : ListCodeFiles("--load", list))
    {
        if (const CompiledFile file = Prepare(name); digests.insert(file.digest).second)
        {
            files.push_back({file, name});
        }
    }
    return files;
}

/// A file may use what another defines, but not if it is open which one.
void
CheckImports(const UserFile& user, const std::list<UserFile>& files)
{
    for (const std::string& symbol : user.symbols.GetImports())
    {
        std::vector<std::string> owners;
        if (dlsym(RTLD_DEFAULT, symbol.c_str()) != nullptr)
        {
            const UserFile* earlier = FindExporter(symbol);
            owners.emplace_back(earlier != nullptr ? earlier->name
                                                   : "aoi-game or a library of its");
        }
        for (const UserFile& file : files)
        {
            const auto found = file.symbols.GetDefinitions().find(symbol);
            if (found != file.symbols.GetDefinitions().end() && !found->second.isInline)
            {
                owners.push_back(file.name);
            }
        }
        if (owners.size() > 1)
        {
            throw InputError("--load: {} uses {}, which both {} and {} define; rename one",
                             user.name,
                             boost::core::demangle(symbol.c_str()),
                             owners[0],
                             owners[1]);
        }
    }
}

/// Whether two files have a symbol from the same line of a file that they include. Equal names
/// alone say nothing, as one file is often an edited copy of the other.
bool
IsCommon(const std::string& symbol, UserFile& one, UserFile& other)
{
    const auto place = one.symbols.Locate(symbol);
    const auto otherPlace = other.symbols.Locate(symbol);
    const auto includes = [&](const UserFile& file) {
        return !IsSourceFile(place.first) || (!file.source.empty() && file.source != place.first);
    };
    const bool isKnown = !place.second.empty() && !otherPlace.second.empty();
    if (isKnown && (place != otherPlace || !(includes(one) || includes(other))))
    {
        return false;
    }
    // A template's arguments may be each file's own classes.
    const std::string name = boost::core::demangle(symbol.c_str());
    const bool isOfAType = Lowercase(name).find("gettypeid") != std::string::npos;
    const bool isCertain = isKnown && (isOfAType || name.find('<') == std::string::npos);
    if (!isCertain && !isOfAType && !StartsWith(symbol, "_ZT") && !StartsWith(symbol, "_ZGV") &&
        !StartsWith(name, "std::") && !StartsWith(name, "boost::"))
    {
        PrintWarning(fmt::format(
            "{} and {} each have their own {}; to share a variable, define it in one file only",
            one.name,
            other.name,
            name));
    }
    return isCertain;
}

/// The symbols for which the process has another definition, which the file must not get.
std::set<std::string>
ListClashes(UserFile& file)
{
    std::set<std::string> clashes;
    for (const auto& [symbol, definition] : file.symbols.GetDefinitions())
    {
        if (dlsym(RTLD_DEFAULT, symbol.c_str()) == nullptr)
        {
            file.exports.insert(symbol);
            continue;
        }
        // Only a header's variables must be one: a base class's TypeId, or ns-3's singletons. The
        // name of a class is among them, since listeners go by it.
        UserFile* earlier = FindExporter(symbol);
        const bool isOfAClass =
            StartsWith(symbol, "_ZT") && (earlier == nullptr || !StartsWith(symbol, "_ZTS"));
        if (!definition.isData || !definition.isInline || isOfAClass ||
            (earlier != nullptr && !IsCommon(symbol, file, *earlier)))
        {
            clashes.insert(symbol);
        }
    }
    return clashes;
}

/// Returns why it cannot be loaded, or nothing.
std::optional<std::string>
Load(UserFile& file, const std::set<std::string>& clashes)
{
    const uint16_t typesBefore = ns3::TypeId::GetRegisteredN();
    const std::vector<ns3::AoiPolicyName> namesBefore = ns3::AoiListPolicyNames();
    if (std::optional<std::string> fault = file.symbols.Load(clashes))
    {
        return fault;
    }
    const auto describeTwin = [](const ns3::TypeId& type) {
        return fmt::format(
            "it defines the TypeId {}, and so does {}; give each its own. A base class from a "
            "header that both include is shared only if libraries are built with -gdwarf-4",
            type.GetName(),
            FindFileOf(type) != nullptr ? FindFileOf(type)->name : "aoi-game or ns-3");
    };
    std::map<std::string, ns3::TypeId> types;
    for (uint16_t i = 0; i < ns3::TypeId::GetRegisteredN(); ++i)
    {
        const ns3::TypeId type = ns3::TypeId::GetRegistered(i);
        const auto [first, isNew] = types.try_emplace(type.GetName(), type);
        if (i >= typesBefore && !isNew)
        {
            return describeTwin(first->second);
        }
        if (i >= typesBefore)
        {
            file.types.insert(type);
        }
    }
    for (const ns3::AoiPolicyName& policy : namesBefore)
    {
        if (FindFileOf(policy.type) != nullptr &&
            ns3::AoiFindPolicyName(policy.type).name != policy.name)
        {
            return describeTwin(policy.type);
        }
    }
    return std::nullopt;
}

std::optional<std::string>
TryToLoad(UserFile& file)
{
    file.exports.clear();
    const std::set<std::string> clashes = ListClashes(file);
    // Its static initialisers can abort, and ns-3 cannot forget a TypeId.
    ChildProcess trial([&] {
        const std::optional<std::string> fault = Load(file, clashes);
        return fault ? (std::fputs(fault->c_str(), stderr), 1) : 0;
    });
    if (const ChildProcess::Result result = trial.Wait(); result.status != 0)
    {
        const char* hint = "it crashes as it is loaded; does another file have a TypeId or a log "
                           "component of the same name? ";
        return (result.status > SIGNAL_STATUS ? hint : "") + result.Quote();
    }
    return Load(file, clashes);
}

void
CheckNames()
{
    bool hasUsable = false;
    for (const UserFile& file : g_loaded)
    {
        for (const ns3::TypeId& type : file.types)
        {
            hasUsable = hasUsable || IsUsable(type);
            if (IsUsable(type) && type.IsChildOf(ns3::AoiPolicy::GetTypeId()) &&
                ns3::AoiFindPolicyName(type).name == type.GetName())
            {
                ns3::AoiNamePolicy(type, type.GetName()); // so that compare lists it
            }
        }
    }
    std::set<std::string> names{"wifi", "lr-wpan", "pure-aloha"};
    for (const ns3::AoiPolicyName& policy : ns3::AoiListPolicyNames())
    {
        if (!names.insert(Lowercase(policy.name)).second ||
            (!policy.alias.empty() && !names.insert(policy.alias).second))
        {
            throw InputError(
                "--load: two MACs are called {}; give yours another name in AOI_NAME_POLICY",
                Quote(policy.name));
        }
    }
    if (!hasUsable)
    {
        throw InputError("--load: there is no policy or reception model in it, and no monitor's "
                         "rule; one needs SetParent "
                         "and AddConstructor in its GetTypeId, and NS_OBJECT_ENSURE_REGISTERED");
    }
}
} // namespace

void
LoadUserCode(const std::string& list)
{
    std::list<UserFile> waiting = PrepareAll(list);
    waiting.remove_if([](const UserFile& file) {
        return FindLoaded([&](const UserFile& other) { return other.digest == file.digest; }) !=
               nullptr;
    });
    // Inside Python, the library's symbols are hidden from other files.
    dlopen(FindOwnLibrary().c_str(), RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL);
    for (const UserFile& file : waiting)
    {
        CheckImports(file, waiting);
    }
    // One may need another that comes later.
    for (size_t failures = 0; !waiting.empty();)
    {
        const std::optional<std::string> fault = TryToLoad(waiting.front());
        failures = fault ? failures + 1 : 0;
        if (failures == waiting.size())
        {
            throw InputError("--load: {}: {}", waiting.front().name, *fault);
        }
        std::list<UserFile>& next = fault ? waiting : g_loaded;
        next.splice(next.end(), waiting, waiting.begin());
    }
    for (const UserFile& file : g_loaded)
    {
        if (const char* flag = file.symbols.FindHidingFlag();
            flag != nullptr && g_loaded.size() > 1)
        {
            PrintWarning(fmt::format("{} is compiled with {}, so it shares no variable of a header "
                                     "with the other loaded files",
                                     file.name,
                                     flag));
        }
    }
    CheckNames();
}

bool
HasOtherUserCode(const std::string& list)
{
    const auto isSame = [](const UserFile& a, const UserFile& b) { return a.digest == b.digest; };
    const std::list<UserFile> files = PrepareAll(list);
    return !g_loaded.empty() && !std::is_permutation(files.begin(),
                                                     files.end(),
                                                     g_loaded.begin(),
                                                     g_loaded.end(),
                                                     isSame);
}

bool
IsUserType(const ns3::TypeId& type)
{
    return FindFileOf(type) != nullptr;
}

bool
CallsSimulator(const ns3::TypeId& type)
{
    const UserFile* file = FindFileOf(type);
    const auto isOfSimulator = [](const std::string& symbol) {
        return StartsWith(symbol, "_ZN3ns39Simulator") || symbol == "_ZN3ns33NowEv";
    };
    return file != nullptr && std::any_of(file->symbols.GetImports().begin(),
                                          file->symbols.GetImports().end(),
                                          isOfSimulator);
}

std::string
DigestUserCode(const std::vector<ns3::TypeId>& types)
{
    std::vector<const UserFile*> files;
    for (ns3::TypeId type : types)
    {
        for (; IsUserType(type); type = type.GetParent())
        {
            files.push_back(FindFileOf(type));
        }
    }
    for (const UserFile& file : g_loaded)
    {
        // Its static initialisers may change what any policy does.
        if (file.types.empty() && !files.empty())
        {
            files.push_back(&file);
        }
    }
    std::set<std::string> digests;
    while (!files.empty())
    {
        const UserFile* file = files.back();
        files.pop_back();
        if (file != nullptr && digests.insert(file->digest).second)
        {
            const std::set<std::string>& imports = file->symbols.GetImports();
            std::transform(imports.begin(), imports.end(), std::back_inserter(files), FindExporter);
        }
    }
    return digests.empty() ? "" : Digest(Join({digests.begin(), digests.end()}, ""));
}

void
BlameCrashes(const std::string& message)
{
    g_blame = "aoi-game: " + Printable(message) + ": ";
    // Endless recursion leaves the handler no stack.
    static std::vector<char> spare(1 << 16);
    const stack_t stack{spare.data(), 0, spare.size()};
    sigaltstack(&stack, nullptr);

    struct sigaction action{};

    action.sa_flags = SA_ONSTACK;
    action.sa_handler = [](int signal) {
        const char* cause = signal == SIGABRT  ? "it aborted\n"
                            : signal == SIGFPE ? "arithmetic fault\n"
                                               : "it crashed\n";
        for (const char* text : {g_blame.c_str(), cause})
        {
            [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text, std::strlen(text));
        }
        _exit(EXIT_FAILURE);
    };
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT})
    {
        sigaction(signal, &action, nullptr);
    }
}

} // namespace aoi
