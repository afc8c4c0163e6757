// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "experiment/simulation.h"
#include "script/script-run.h"
#include "text/error.h"

namespace aoi
{
std::optional<std::vector<std::string>>
CutScriptArguments(std::vector<std::string>& arguments)
{
    const auto mark = std::find(arguments.begin(), arguments.end(), "--");
    const auto isScript = [](const std::string& word) {
        return word == "--script" || SplitArgument(word).first == "script";
    };
    if (std::none_of(arguments.begin(), mark, isScript))
    {
        if (mark != arguments.end())
        {
            throw InputError("what follows -- is for a script, and there is no --script");
        }
        return std::nullopt;
    }
    std::vector<std::string> own(mark + (mark == arguments.end() ? 0 : 1), arguments.end());
    arguments.erase(mark, arguments.end());
    return own;
}

int
RunCommand(const std::vector<std::string>& given)
{
    std::vector<std::string> arguments = given;
    if (const auto own = CutScriptArguments(arguments))
    {
        Flags flags(GetScriptFlags());
        Parse(flags,
              {"run",
               "Build an ns-3 script, run it, and measure the age of its UDP and TCP flows.\nThe "
               "script needs no change. What follows -- goes to it.",
               "--script=my.cc --out=results -- --vehicles=20"},
              arguments);
        return Print(RunScriptAloud(flags, *own), flags.GetBool("json"));
    }
    Flags flags(GetRunFlags());
    Parse(flags,
          {"run",
           "Simulate age of information on a shared channel.\n"
           "Commands: run (the default), solve, sweep, compare, deviate, paper, analyze, report.\n"
           "Each has its own --help. For an ns-3 script of your own, see run --script --help.",
           "--mac=aloha --nodes=20 --frames=100 --out=results"},
          arguments);
    const bool json = flags.GetBool("json");
    const bool withPdf = WantsPdf(flags);
    const RunSettings settings = ReadRunSettings(flags);
    return Print(RunAloud(settings, flags.GetText("out"), withPdf), json);
}
} // namespace aoi
