// SPDX-License-Identifier: GPL-2.0-only

// --help, for people. --PrintHelp is ns-3's own, which campaign managers read.

#include "commands.h"
#include "text/text.h"

#include <algorithm>
#include <fmt/format.h>
#include <iostream>
#include <utility>

namespace aoi
{
namespace
{
/// A command shows those of these flags that it has, and then any others.
constexpr std::pair<const char*, const char*> GROUPS[]{
    {"Common",
     "script mac nodes scenario frames warmupFrames cost p runs deviator deviators deviations out"},
    {"What the log holds",
     "source generated received delay receiver where unit dateFormat timeZone wrap clockOffset "
     "ignoreCase comments"},
    {"A separate log of what was sent", "sent key sentPattern sentWhere sentSource sentKey"},
    {"Time", "slot frameSlots"},
    {"Samples and queues", "traffic rate queue queuePackets sampleBytes"},
    {"The channel", "loss burstSlots ackLoss reception captureDb snrDb decodable persistence"},
    {"Radios and positions",
     "radio overlaps guardTime distance x y placement density monitors monitorX monitorY "
     "pathLossExponent"},
    {"The paper's learner", "pMin rho1 rho2 learningRate ratePower rateConstant restartFrames"},
    {"Other MACs", "load rule ageThreshold samplePeriod retries"},
    {"What is measured", "weight threshold penalty penaltyParameter"},
    {"How a file is read", "pattern rows sheet header decimal encoding"},
    {"Output", "json report pdf trace samples windowStart windowSlots"},
    {"How the work is done", "jobs shard packets"},
};

void
PrintFlag(const FlagSpec& spec)
{
    constexpr size_t WIDTH = 100;
    constexpr size_t INDENT = 24;
    std::string line =
        "  --" + spec.name + (spec.defaultValue.empty() ? "" : "=") + spec.defaultValue;
    line.resize(std::max(line.size() + 1, INDENT), ' ');
    for (const std::string& word : Split(spec.help, ' '))
    {
        if (line.size() + word.size() >= WIDTH)
        {
            std::cout << line << '\n';
            line.assign(INDENT, ' ');
        }
        line += ' ' + word;
    }
    std::cout << line << '\n';
}

void
PrintGroups(FlagSpecs left)
{
    for (const auto& [heading, names] : GROUPS)
    {
        std::string opening = fmt::format("\n{}:\n", heading);
        for (const std::string& name : Split(names, ' '))
        {
            const auto spec = std::find_if(left.begin(), left.end(), [&](const FlagSpec& known) {
                return known.name == name;
            });
            if (spec != left.end())
            {
                std::cout << std::exchange(opening, "");
                PrintFlag(*spec);
                left.erase(spec);
            }
        }
    }
    std::cout << (left.empty() ? "" : "\nOthers:\n");
    std::for_each(left.begin(), left.end(), PrintFlag);
}
} // namespace

std::vector<std::string>
Parse(Flags& flags, const Usage& usage, const std::vector<std::string>& arguments)
{
    const std::vector<std::string> requests{"--help", "-help", "-h"};
    if (std::find_first_of(arguments.begin(), arguments.end(), requests.begin(), requests.end()) ==
        arguments.end())
    {
        return flags.Parse(usage.command, usage.purpose, arguments, usage.mostOperands);
    }
    std::cout << fmt::format(
        "{}\n\nExample:\n  aoi-game {} {}\n\nEach flag is shown with its default.\n",
        usage.purpose,
        usage.command,
        usage.example);
    PrintGroups(flags.GetSpecs());
    if (flags.Knows("frames") || flags.Knows("script") || flags.Knows("runs"))
    {
        std::cout << "\nns-3's own flags work too: --RngRun=N for other random numbers, "
                     "--ns3::Type::Attribute=VALUE,\nand those that --PrintHelp lists.\n";
    }
    std::exit(std::cout.flush() ? EXIT_SUCCESS : EXIT_FAILURE); // as after ns-3's --PrintHelp
}
} // namespace aoi
