// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RUN_SETTINGS_H
#define AOI_RUN_SETTINGS_H

#include "flags/flags.h"
#include "run-length.h"
#include "settings/scenario.h"

namespace aoi
{
/// What --pathLossExponent sets. It is no other name for that flag, as stored sweeps hold it as an
/// attribute.
constexpr const char* EXPONENT_ATTRIBUTE = "ns3::LogDistancePropagationLossModel::Exponent";

/// The flags that name a table to read.
inline constexpr std::array INPUT_FLAGS{"scenario", "monitors"};

/// Why each setting has no effect, by its name.
using UnusedSettings = std::map<std::string, std::string>;

/// Both ends included.
struct SlotRange
{
    int64_t first;
    int64_t last;
};

/// Everything that decides one run, checked.
struct RunSettings // NOLINT(bugprone-exception-escape): moving a Json does not throw
{
    Json config; ///< every setting by its flag's name, as the summary has it
    Scenario scenario;
    AttributeTexts attributes; ///< those that no setting stands for
    std::vector<std::string> warnings;
    UnusedSettings unused;
    std::string userTypes;       ///< the names of those from --load that it runs
    std::set<std::string> macs;  ///< those of the scenario, before any edit
    std::set<std::string> given; ///< the flags and attributes that were given
    bool keepsTail{false};       ///< even without a report
    std::string scratch;         ///< see AoiResultFolder
    bool isRedoneIfLost{false};  ///< so a brief run need not wait for the disk

    // From the config, for short.
    int64_t frames{0};
    int64_t frameSlots{0};
    int64_t warmupFrames{0};
    int64_t slot{0};    ///< in nanoseconds
    SlotRange window{}; ///< of the report's picture of the channel

    int64_t GetFrameDuration() const
    {
        return frameSlots * slot;
    }

    bool IsSlotted() const
    {
        return scenario.rows[0].spec.mac.IsSlotted();
    }

    bool Traces(const std::string& trace) const
    {
        return GetText(config["trace"]).find(trace) != std::string::npos;
    }
};

FlagSpecs GetRunFlags();
/// Those of them that bear on the game.
FlagSpecs GetGameFlags();

/// Move attributes that have a flag of their own into that flag, and return the others.
AttributeTexts ResolveAttributes(Flags& flags);
/// From the groups if there are any, else from --scenario or --nodes. Throws an InputError.
Scenario ReadScenario(const Flags& flags, const std::vector<Group>& groups = {});
/// The flags that were given, but reach no node.
UnusedSettings FindUnusedFlags(const Flags& flags, const Scenario& scenario);
using ScenarioEdit = std::function<void(Scenario&)>;

/// What a command adds to the flags.
struct RunContext
{
    std::vector<Group> groups{};
    std::string impliedMac{}; ///< stands for --mac, and is no mistake where every row names its own
    ScenarioEdit edit{};
    Subject subject{Subject::NETWORK};
};

/// Throws an InputError. It changes nothing in ns-3.
RunSettings ReadRunSettings(const Flags& flags, const RunContext& context = {});
/// The same, short of CheckRun.
RunSettings ReadUncheckedSettings(Flags flags, const RunContext& context = {});

/// That of a run without flags in format 1, from which stored sweeps list their differences.
const Json& GetDefaultConfig();
} // namespace aoi

#endif // AOI_RUN_SETTINGS_H
