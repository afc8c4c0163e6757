// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SCRIPT_RUN_H
#define AOI_SCRIPT_RUN_H

#include "script/script-program.h"
#include "sweep/runner.h"
#include "tables/answer.h"

namespace aoi
{

/// What one run of a script is given.
struct ScriptCall
{
    /// Takes the attributes and globals among the flags. Throws an InputError.
    ScriptCall(const Flags& flags, std::vector<std::string> words);

    /// What goes into the summary's config, and tells this call's runs from others.
    Json Describe(const ScriptProgram& script) const;

    std::vector<std::string> arguments;
    AttributeTexts attributes; ///< without the seed and the run
    int64_t seed;
    int64_t run;
};

/// Stands for the run's number in a script's arguments.
constexpr std::string_view RUN_MARK = "{run}";

/// The name and the value of an argument such as --name=value; the name is empty for any other.
std::pair<std::string, std::string> SplitArgument(const std::string& argument);

/// Set those of a script's arguments that are attributes or globals as flags, so that they hold
/// even in a script that reads no arguments.
void TakeAttributes(const std::vector<std::string>& arguments, Flags& flags);

/// Throws if it fails. The summary's config gets `inputs`, the checksums of the files that the
/// arguments name.
void RunScriptInSweep(const ScriptProgram& script, const ScriptCall& call, const RunOrder& order);

/// `run --script`, which lets the script use the terminal.
Answer RunScriptAloud(Flags flags, const std::vector<std::string>& arguments);

/// The flags of `run --script`.
FlagSpecs GetScriptFlags();

} // namespace aoi

#endif // AOI_SCRIPT_RUN_H
