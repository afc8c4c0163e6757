// SPDX-License-Identifier: GPL-2.0-only

// The campaign manager sem reads a program's defaults from --PrintHelp and passes them all back.

#include "support/program-test.h"

#include <fmt/format.h>
#include <sstream>

namespace aoi_test
{
namespace
{
using Sem = ProgramTest;

/// As Python prints what sem makes of a default.
std::string
SpellAsSem(const std::string& line)
{
    const size_t open = line.rfind('[');
    if (open == std::string::npos)
    {
        return "None";
    }
    std::string value = line.substr(open + 1, line.find(']', open) - open - 1);
    if (value == "true" || value == "false")
    {
        return value == "true" ? "True" : "False";
    }
    const bool whole = !value.empty() && value.find_first_not_of("0123456789") == std::string::npos;
    return whole ? value + ".0" : value;
}

std::string
ListDefaults(const std::string& help)
{
    const size_t start = help.find("Program Options:");
    std::istringstream lines(start == std::string::npos
                                 ? ""
                                 : help.substr(start, help.find("General Arguments:") - start));
    std::string arguments = " --RngRun=1";
    for (std::string line; std::getline(lines, line);)
    {
        // sem takes the last "--" on the line.
        if (const size_t dashes = line.rfind("--"); dashes != std::string::npos)
        {
            arguments +=
                " " + ShellWord(line.substr(dashes, line.find_first_of("?:|=", dashes) - dashes) +
                                "=" + SpellAsSem(line));
        }
    }
    return arguments;
}

TEST_F(Sem, PassingEveryDefaultBackChangesNothing)
{
    Write("log.csv", "source,generated_s,received_s\na,0,1\na,1,2\n");
    const std::string example = "\"$BUILD\"/examples/";
    for (const auto& [program, extra] : std::vector<std::pair<std::string, std::string>>{
             {"\"$AOI\"", ""},
             {"\"$AOI\"", JOIN_LEAVE},
             {"\"$AOI\" solve", ""},
             {"\"$AOI\" analyze log.csv", ""},
             {"\"$AOI\" sweep", " --runs=2"},
             {"\"$AOI\" compare", " --mac=tdma --runs=2"},
             {example + "aoi-static", ""},
             {example + "aoi-join-leave", ""},
             {example + "aoi-custom-policy", ""},
             {example + "aoi-wifi-udp", ""}})
    {
        const std::string defaults = ListDefaults(Shell(program + " --PrintHelp").out);
        const Outcome plain =
            Shell(fmt::format("rm -rf results before; mkdir results; {}{} && mv results before",
                              program,
                              extra));
        const Outcome asSem = Shell(fmt::format("mkdir results; {}{}{} && diff -r results before",
                                                program,
                                                defaults,
                                                extra));
        EXPECT_EQ(asSem.status, 0) << program << defaults << '\n' << asSem.err;
        EXPECT_EQ(asSem.out, plain.out) << program;
        EXPECT_NE(plain.out, "");
    }
    EXPECT_THAT(ListDefaults(Run("--PrintHelp").out),
                testing::AllOf(HasSubstr("--nodes=None"),
                               HasSubstr("--scenario=None"),
                               HasSubstr("--report=None")));
}
} // namespace
} // namespace aoi_test
