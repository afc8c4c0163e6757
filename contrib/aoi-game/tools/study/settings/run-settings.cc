// SPDX-License-Identifier: GPL-2.0-only

#include "settings/run-settings.h"

#include "load/user-code.h"
#include "settings/checks.h"
#include "settings/position-checks.h"
#include "settings/scenario-file.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-math.h"
#include "ns3/global-value.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <set>

namespace aoi
{
namespace
{
FlagSpecs
ListFlags(bool gameOnly)
{
    FlagSpecs specs;
    std::copy_if(ListSettings().begin(),
                 ListSettings().end(),
                 std::back_inserter(specs),
                 [&](const Setting& setting) { return setting.inGame || !gameOnly; });
    return Combine({specs, GetOutputFlags()});
}

/// Every setting's value. One that the command lacks has its default.
Json
ReadDefaults(const Flags& flags, std::vector<std::string>& warnings)
{
    Json values;
    for (const Setting& setting : ListSettings())
    {
        const std::string& text =
            flags.Knows(setting.name) ? flags.GetText(setting.name) : setting.defaultValue;
        values[setting.name] = text.empty() && setting.defaultValue.empty()
                                   ? Json()
                                   : setting.reader.read("--" + setting.name, text);
    }
    if (values["monitors"].is_string())
    {
        values[MONITOR_POSITIONS] =
            ReadMonitors(GetText(values["monitors"]), GetText(values["encoding"]), warnings);
    }
    return values;
}

/// Fill in the defaults that depend on the rows, or on other settings.
/// @param values the flags that the rows share
void
FinishDefaults(const std::vector<ScenarioRow>& rows, Json& values)
{
    const bool isRuleGiven = !values["rule"].is_null();
    for (const ScenarioRow& row : rows)
    {
        const std::string rule = row.spec.mac.policy ? row.spec.mac.policy->rule : "";
        if (!isRuleGiven && !rule.empty())
        {
            if (!values["rule"].is_null() && values["rule"] != rule)
            {
                throw InputError(
                    "--scenario: its MACs need both {} and {}, but the monitor runs one rule",
                    GetText(values["rule"]),
                    rule);
            }
            values["rule"] =
                GetSetting("rule").reader.read("the rule of " + row.spec.mac.name, rule);
        }
    }
    const NodeSpec& node = rows[0].spec;
    if (values["slot"].is_null())
    {
        values["slot"] =
            ns3::AoiFormatSeconds(node.IsOnRadio() ? node.GetShortestRadioSlot() : 1'000'000) + "s";
    }
    if (values["overlaps"].is_null())
    {
        values["overlaps"] = node.IsOnRadio() ? "phy" : "destroy";
    }
}

Scenario
MakeScenario(const NodeSpec& spec, const std::vector<Group>& groups)
{
    CheckNode(spec, [](const Setting& setting) { return "--" + setting.name; });
    Scenario scenario;
    for (const Group& group : groups.empty() ? std::vector<Group>{{"node", spec["nodes"]}} : groups)
    {
        scenario.rows.push_back(
            {groups.empty() ? "nodes" : group.name, group.joinFrame, group.leaveFrame, spec});
        for (int64_t i = 0; i < group.count; ++i)
        {
            scenario.rows.back().nodes.push_back(scenario.names.size());
            scenario.names.push_back(NameMember(group.name, i));
        }
    }
    return scenario;
}

/// The MAC of --mac, or the scenario's own if it leaves no row to that.
std::string
NameMacs(bool isMacGiven, const Scenario& scenario)
{
    std::set<std::string> named;
    for (const ScenarioRow& row : scenario.rows)
    {
        if (!row.NamesItsMac())
        {
            return row.spec.mac.name;
        }
        named.insert(row.spec.mac.name);
    }
    if (isMacGiven && named != std::set{GetText(scenario.rows[0].spec.flags->at("mac"))})
    {
        throw InputError("--mac: every row of the scenario names its own");
    }
    return Join({named.begin(), named.end()}, "+");
}

/// Move a global out of the attributes, into a key of its own in the config.
void
RecordGlobal(const std::string& name,
             const std::string& key,
             AttributeTexts& attributes,
             Json& config)
{
    // ns-3 also takes globals from the environment.
    ns3::UintegerValue current;
    ns3::GlobalValue::GetValueByName(name, current);
    config[key] = std::stoll(attributes.count(name) != 0
                                 ? attributes[name]
                                 : CheckAttribute(name, std::to_string(current.Get())));
    attributes.erase(name);
}

/// Where the run ends first, the window is cut.
SlotRange
FindWindow(const Json& config)
{
    const auto slots = static_cast<int64_t>(std::min<ns3::AoiWideSum>(
        ns3::AoiWideSum{config["frames"].get<int64_t>()} * config["frameSlots"].get<int64_t>(),
        MOST_SLOTS));
    const int64_t length = config["windowSlots"];
    const int64_t first = config["windowStart"].is_null() ? std::max<int64_t>(slots - length + 1, 1)
                                                          : config["windowStart"].get<int64_t>();
    return {first, std::min(first + length - 1, slots)};
}

} // namespace

FlagSpecs
GetRunFlags()
{
    return Combine({ListFlags(false), {GetPdfFlag()}});
}

FlagSpecs
GetGameFlags()
{
    return ListFlags(true);
}

AttributeTexts
ResolveAttributes(Flags& flags)
{
    AttributeTexts others;
    for (const auto& [name, text] : flags.GetAttributes())
    {
        const Setting* setting = FindSettingOf("--" + name, name);
        if (setting == nullptr || !flags.Knows(setting->name))
        {
            others[name] = text;
        }
        else if (flags.IsGiven(setting->name))
        {
            throw InputError("--{} and --{} set the same thing; give one", setting->name, name);
        }
        else if (text != "-1")
        {
            flags.Set(setting->name, text);
        }
    }
    return others;
}

Scenario
ReadScenario(const Flags& flags, const std::vector<Group>& groups)
{
    std::vector<std::string> warnings;
    const auto values = std::make_shared<Json>(ReadDefaults(flags, warnings));
    NodeSpec spec{FindMac("--mac", GetText(values->at("mac"))), values};
    spec.defaults = std::make_shared<AttributeTexts>(flags.GetAttributes());
    const bool hasFile = groups.empty() && flags.IsGiven("scenario");
    if (hasFile && flags.IsGiven("nodes"))
    {
        throw InputError("--nodes and --scenario cannot be used together");
    }
    Scenario scenario =
        hasFile ? ReadScenarioFile(flags.GetText("scenario"), spec) : MakeScenario(spec, groups);
    scenario.warnings.insert(scenario.warnings.end(), warnings.begin(), warnings.end());
    FinishDefaults(scenario.rows, *values);
    return scenario;
}

UnusedSettings
FindUnusedFlags(const Flags& flags, const Scenario& scenario)
{
    UnusedSettings unused;
    for (const Setting& setting : ListSettings())
    {
        const auto reaches = [&](const ScenarioRow& row) {
            // A report's command names the MAC even if every row does.
            return setting.appliesTo(row.spec) &&
                   (!row.spec.own.contains(setting.name) ||
                    (setting.name == "mac" && row.spec.mac.name == flags.GetText("mac")));
        };
        if (flags.Knows(setting.name) && flags.IsGiven(setting.name) &&
            std::none_of(scenario.rows.begin(), scenario.rows.end(), reaches))
        {
            const bool overridden =
                std::any_of(scenario.rows.begin(),
                            scenario.rows.end(),
                            [&](const ScenarioRow& row) { return setting.appliesTo(row.spec); });
            unused[setting.name] = fmt::format("--{} has no effect: {}",
                                               setting.name,
                                               overridden ? "the scenario's rows have their own"
                                                          : "it is for " + setting.audience);
        }
    }
    return unused;
}

RunSettings
ReadUncheckedSettings(Flags flags, const RunContext& context)
{
    const auto& [groups, impliedMac, edit, subject] = context;
    const bool isMacGiven = flags.IsGiven("mac");
    if (!impliedMac.empty())
    {
        flags.Set("mac", impliedMac);
    }
    RunSettings settings;
    settings.attributes = ResolveAttributes(flags);
    settings.scenario = ReadScenario(flags, groups);
    const Scenario& scenario = settings.scenario;
    settings.warnings = scenario.warnings;
    settings.given = {flags.GetOrder().begin(), flags.GetOrder().end()};
    for (const ScenarioRow& row : scenario.rows)
    {
        settings.macs.insert(row.spec.mac.name);
    }
    settings.unused = FindUnusedFlags(flags, scenario);

    Json& config = settings.config;
    const bool isPlain = !flags.IsGiven("scenario") && groups.empty();
    config = {{"nodes", nullptr},
              {"scenario", nullptr},
              {"scenario_digest", isPlain ? Json() : Json(scenario.GetDigest())}};
    config.update(*scenario.rows[0].spec.flags);
    const std::string pAttribute =
        FindMac("--mac", GetText(config["mac"])).GetProbabilityAttribute();
    if (flags.IsGiven("p") && settings.attributes.count(pAttribute) != 0)
    {
        throw InputError("--p and --{} set the same thing; give one", pAttribute);
    }
    config["nodes"] = scenario.names.size();
    config["traffic"] = NodeSpec{{}, scenario.rows[0].spec.flags}.GetTraffic();
    // At-will is also what no --traffic gives, but then a rate would have meant arrivals.
    if (std::any_of(scenario.rows.begin(), scenario.rows.end(), [](const ScenarioRow& row) {
            return row.spec.flags->at("traffic") == "at-will" && row.spec.Find("rate");
        }))
    {
        config["ignores_rates"] = true;
    }
    config["mac"] = NameMacs(isMacGiven, scenario);
    config["queue"] = config["queue"].is_null() ? "newest" : config["queue"];
    ChooseLength(scenario, subject, config);
    if (edit)
    {
        edit(settings.scenario);
        // A setting may be for the nodes that the edit brings.
        const UnusedSettings stillUnused = FindUnusedFlags(flags, scenario);
        for (const auto& unused : UnusedSettings(settings.unused))
        {
            if (stillUnused.count(unused.first) == 0)
            {
                settings.unused.erase(unused.first);
            }
        }
        config["scenario_digest"] = scenario.GetDigest();
    }
    AttributeTexts attributes = settings.attributes;
    RecordGlobal("RngSeed", "seed", attributes, config);
    RecordGlobal("RngRun", "run", attributes, config);
    config["attributes"] = attributes;
    // ns-3 reads defaults from here too.
    if (const char* defaults = std::getenv("NS_ATTRIBUTE_DEFAULT");
        defaults != nullptr && *defaults != 0)
    {
        config["environment"] = defaults;
    }
    config["version"] = AOI_GAME_VERSION;
    std::set<ns3::TypeId> userTypes;
    for (const ScenarioRow& row : scenario.rows)
    {
        const std::vector<ns3::TypeId> types = row.spec.ListUserTypes();
        userTypes.insert(types.begin(), types.end());
    }
    for (const ns3::TypeId& type : userTypes)
    {
        settings.userTypes += (settings.userTypes.empty() ? "" : " and ") + type.GetName();
        config["code"] = DigestUserCode({userTypes.begin(), userTypes.end()});
    }

    settings.frames = config["frames"];
    settings.frameSlots = config["frameSlots"];
    settings.warmupFrames = config["warmupFrames"];
    settings.slot = GetNanoseconds(config["slot"]);
    settings.window = FindWindow(config);
    return settings;
}

RunSettings
ReadRunSettings(const Flags& flags, const RunContext& context)
{
    RunSettings settings = ReadUncheckedSettings(flags, context);
    CheckRun(settings);
    return settings;
}

const Json&
GetDefaultConfig()
{
    static const Json config = [] {
        Flags flags(GetRunFlags());
        flags.Set("frames", "200");
        flags.Set("warmupFrames", "0");
        return ReadRunSettings(flags).config;
    }();
    return config;
}
} // namespace aoi
