// SPDX-License-Identifier: GPL-2.0-only

#include "pages/origin.h"

#include "text/text.h"

#include <fmt/format.h>
#include <set>

namespace aoi
{

Origin
DescribeOrigin(const std::vector<std::string>& words, const Flags& flags, const Json& config)
{
    // They change where and how the work is done, and no result; the run comes from the config.
    static const std::set<std::string>
        LEFT_OUT{"out", "json", "report", "pdf", "jobs", "shard", "RngRun"};
    Origin origin{config.contains("environment")
                      ? "NS_ATTRIBUTE_DEFAULT=" + QuoteForShell(GetText(config["environment"])) +
                            " aoi-game"
                      : "aoi-game"};
    for (const std::string& word : words)
    {
        origin.command += ' ' + QuoteForShell(word);
    }
    for (const std::string& name : flags.GetOrder())
    {
        if (LEFT_OUT.count(name) == 0)
        {
            origin.command += ' ' + QuoteForShell("--" + name + '=' + flags.GetText(name));
        }
    }
    if (!config.is_null())
    {
        // These may have come from the environment, but a list of seeds is a flag.
        const std::string seed =
            flags.IsGiven("RngSeed") ? flags.GetText("RngSeed") : ns3::AoiDump(config.at("seed"));
        origin.command += (flags.IsGiven("RngSeed") ? "" : " --RngSeed=" + seed) +
                          " --RngRun=" + ns3::AoiDump(config.at("run"));
        origin.seed =
            fmt::format("seed {} and run number {}", seed, ns3::AoiDump(config.at("run")));
    }
    return origin;
}

std::string
QuoteArguments(const std::vector<std::string>& arguments)
{
    std::string text = arguments.empty() ? "" : " --";
    for (const std::string& argument : arguments)
    {
        text += ' ' + QuoteForShell(argument);
    }
    return text;
}

Origin
DescribeScriptOrigin(const Json& config)
{
    Origin origin;
    if (config.contains("script"))
    {
        Flags flags({});
        flags.Set("script", GetText(config["script"]));
        for (const auto& [name, value] : config.at("attributes").items())
        {
            flags.Set(name, GetText(value));
        }
        Json given = config;
        given.update({{"seed", config.at("given_seed")}, {"run", config.at("given_run")}});
        origin.command =
            DescribeOrigin({"run"}, flags, given).command + QuoteArguments(config.at("arguments"));
    }
    origin.version = GetText(config.at("version"));
    origin.seed = fmt::format("seed {}, run {}",
                              ns3::AoiDump(config.at("seed")),
                              ns3::AoiDump(config.at("run")));
    return origin;
}

} // namespace aoi
