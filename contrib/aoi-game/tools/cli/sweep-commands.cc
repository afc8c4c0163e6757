// SPDX-License-Identifier: GPL-2.0-only

// sweep, and the ready-made sweeps.

#include "commands.h"
#include "compare/compare.h"
#include "deviate/deviate.h"
#include "paper/evidence.h"
#include "script/script-run.h"
#include "script/script-study.h"

#include <set>

namespace aoi
{
namespace
{
int
RunStudy(const Flags& flags, Study study)
{
    const bool json = flags.GetBool("json");
    return Print(RunSweep(flags, std::move(study)), json);
}
} // namespace

int
SweepCommand(const std::vector<std::string>& given)
{
    std::vector<std::string> arguments = given;
    if (const auto own = CutScriptArguments(arguments))
    {
        Flags flags(Combine({GetScriptFlags(), GetRepeatFlags()}));
        Parse(flags,
              {"sweep",
               "Repeat an ns-3 script for every combination of its arguments, and give mean ages "
               "with 95% intervals.\n"
               "What follows -- goes to the script. Any value there, or of an attribute, may be a "
               "list (10,20) or a\n"
               "range (50ms:200ms:50ms). Write \\, and \\: for those signs themselves, and {run} "
               "for the run's number.\n"
               "The same command, given again, does only the runs that are missing, or whose "
               "script has changed.",
               "--script=my.cc --runs=10 --out=study -- --vehicles=10,20,40"},
              arguments);
        return RunStudy(flags, MakeScriptStudy(flags, *own));
    }
    Flags flags(GetSweepFlags());
    Parse(flags,
          {"sweep",
           "Repeat runs for every combination of settings, and give means with 95% intervals.\n"
           "Any flag or attribute takes a list (learner,aloha) or a range (2:20, 10:100:10).\n"
           "The same command, given again, does only the runs that are missing.\n"
           "For an ns-3 script of your own, see sweep --script --help.",
           "--mac=aloha,tdma --nodes=5:20:5 --runs=10"},
          arguments);
    return RunStudy(flags, MakeGridStudy(flags));
}

int
CompareCommand(const std::vector<std::string>& arguments)
{
    Flags flags(GetCompareFlags());
    Parse(flags,
          {"compare",
           "Compare MACs by age of information, over network sizes or on a scenario.\n"
           "Give a MAC's setting or attribute a list or a range, and each MAC gets its best value.",
           "--mac=learner,aloha,turn-taker --nodes=5,10"},
          arguments);
    return RunStudy(flags, MakeComparison(flags));
}

int
DeviateCommand(const std::vector<std::string>& arguments)
{
    Flags flags(GetDeviateFlags());
    Parse(flags,
          {"deviate",
           "Measure what one selfish node gains by breaking its MAC's rule while the others obey.",
           "--mac=learner,guarded-turns --nodes=10"},
          arguments);
    return RunStudy(flags, MakeDeviationStudy(flags));
}

int
PaperCommand(const std::vector<std::string>& arguments)
{
    Flags flags(Combine({GetRepeatFlags(), {GetReportFlag(), GetPdfFlag()}, GetOutputFlags()}));
    Parse(flags,
          {"paper",
           "Reproduce the numerical results of \"Game of Ages\" and test its claims.",
           "--out=results-paper"},
          arguments);
    return RunStudy(flags, MakePaperStudy(flags));
}
} // namespace aoi
