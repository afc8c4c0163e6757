// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COMMANDS_H
#define AOI_COMMANDS_H

#include "flags/flags.h"
#include "tables/answer.h"

namespace aoi
{
struct Usage
{
    std::string command;
    std::string purpose;
    std::string example;    ///< what follows the command's name
    size_t mostOperands{0}; ///< arguments that are no flags
};

/// Returns the operands. Prints the help and exits if that is asked for.
std::vector<std::string> Parse(Flags& flags,
                               const Usage& usage,
                               const std::vector<std::string>& arguments);
/// If the arguments have --script: cut off and return what follows --, which is for the script.
/// Else nothing.
std::optional<std::vector<std::string>> CutScriptArguments(std::vector<std::string>& arguments);

/// Returns its status.
int Print(const Answer& answer, bool asJson);

// Each takes the arguments after its name, and returns the exit status.
int RunCommand(const std::vector<std::string>& given);
int SolveCommand(const std::vector<std::string>& arguments);
int SweepCommand(const std::vector<std::string>& given);
int CompareCommand(const std::vector<std::string>& arguments);
int DeviateCommand(const std::vector<std::string>& arguments);
int PaperCommand(const std::vector<std::string>& arguments);
int AnalyzeCommand(const std::vector<std::string>& arguments);
int ReportCommand(const std::vector<std::string>& arguments);
} // namespace aoi

#endif // AOI_COMMANDS_H
