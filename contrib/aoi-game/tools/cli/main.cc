// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "load/user-code.h"
#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <csignal>
#include <iostream>
#include <map>

namespace aoi
{
int
Print(const Answer& answer, bool asJson)
{
    if (!asJson)
    {
        std::for_each(answer.tables.begin(), answer.tables.end(), PrintTable);
        std::cout << answer.ending << '\n';
    }
    else if (answer.rowsKey.empty())
    {
        std::cout << ns3::AoiDump(answer.head) << '\n';
    }
    else
    {
        ns3::AoiWriteJson(std::cout, answer.head, {{answer.rowsKey, answer.rows}});
    }
    if (!answer.failure.empty())
    {
        PrintNote(answer.failure);
    }
    return answer.status;
}

#ifdef AOI_GAME_LOGS_MISSING
int
AnalyzeCommand(const std::vector<std::string>& /* arguments */)
{
    throw std::runtime_error("this build has no analyze; install " AOI_GAME_LOGS_MISSING
                             "and build again");
}
#endif

namespace
{
/// Other flags may name what --load brings. Several of these flags become one list.
void
LoadFirst(std::vector<std::string>& arguments)
{
    std::vector<std::string> lists;
    for (std::string& argument : arguments)
    {
        if (argument == "--")
        {
            break;
        }
        const std::string value = argument.substr(argument.find('=') + 1);
        if ((StartsWith(argument, "--load=") || StartsWith(argument, "-load=")) && !value.empty() &&
            value != "None")
        {
            lists.push_back(value);
            argument = "--load=" + Join(lists, ",");
        }
    }
    if (!lists.empty())
    {
        LoadUserCode(Join(lists, ","));
    }
}

int
Dispatch(std::vector<std::string> arguments)
{
    const std::map<std::string, int (*)(const std::vector<std::string>&)> commands{
        {"run", RunCommand},
        {"solve", SolveCommand},
        {"sweep", SweepCommand},
        {"paper", PaperCommand},
        {"compare", CompareCommand},
        {"deviate", DeviateCommand},
        {"analyze", AnalyzeCommand},
        {"report", ReportCommand},
    };
    const auto scriptsOwn = std::find(arguments.begin(), arguments.end(), "--");
    if (std::find(arguments.begin(), scriptsOwn, "--version") != scriptsOwn)
    {
        std::cout << "aoi-game " AOI_GAME_VERSION "\n";
        return EXIT_SUCCESS;
    }
    const bool namesCommand = !arguments.empty() && !StartsWith(arguments[0], "-");
    if (!namesCommand || arguments[0] == "run" || arguments[0] == "sweep" ||
        arguments[0] == "compare" || arguments[0] == "deviate")
    {
        LoadFirst(arguments);
    }
    if (!namesCommand)
    {
        return RunCommand(arguments);
    }
    if (arguments[0] == "help")
    {
        return RunCommand({"--help"});
    }
    const auto command = commands.find(arguments[0]);
    if (command == commands.end())
    {
        std::vector<std::string> names;
        names.reserve(commands.size());
        for (const auto& known : commands)
        {
            names.push_back(known.first);
        }
        throw InputError("no command is called {}{} (all: {})",
                         Quote(arguments[0]),
                         SuggestNearest(arguments[0], names),
                         Join(names, ", "));
    }
    arguments.erase(arguments.begin());
    return command->second(arguments);
}
} // namespace
} // namespace aoi

int
main(int argc, char* argv[])
{
    std::signal(SIGXFSZ, SIG_IGN); // a file-size limit then fails the write, as a full disk does
    try
    {
        const int status = aoi::Dispatch({argv + 1, argv + argc});
        if (!std::cout.flush())
        {
            throw std::runtime_error("cannot write to standard output");
        }
        return status;
    }
    catch (...)
    {
        return aoi::ReportCurrentException();
    }
}
