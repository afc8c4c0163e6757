// SPDX-License-Identifier: GPL-2.0-only

#include "game-rules.h"

#include "files/process.h"
#include "load/user-code.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-needs.h"
#include "ns3/config.h"

#include <pthread.h>

namespace aoi
{

namespace
{

/// A loaded file may set defaults, once; each episode that runs it must have them.
std::function<void()> g_setLoadedDefaults;

Flags
ReadFlags(const NamedSettings& settings)
{
    Flags flags(
        Combine({GetRunFlags(), {{"out", "", ""}, {"observe", "", ""}, {"control", "nodes", ""}}}));
    const bool hasOut = std::any_of(settings.begin(), settings.end(), [](const auto& setting) {
        return setting.first == "out";
    });
    for (const auto& [name, text] : settings)
    {
        if (name == "mac" || name == "json" ||
            (!hasOut &&
             (name == "trace" || name == "report" || name == "pdf" || StartsWith(name, "window"))))
        {
            throw InputError(
                "{}: {}",
                name,
                name == "mac" ? "the agents take its place; give other nodes theirs in a scenario"
                : name == "json" ? "use the environment's summary()"
                                 : "give out too, the folder for the files");
        }
        if (!flags.Knows(name) && !IsAttributeName(name))
        {
            std::vector<std::string> names;
            for (const FlagSpec& spec : flags.GetSpecs())
            {
                names.push_back(spec.name);
            }
            throw InputError("there is no setting {}{}", Quote(name), SuggestNearest(name, names));
        }
        flags.Set(name, text);
    }
    // An episode is measured whole, and what agents will do is not known.
    for (const auto& [name, text] : {std::pair{"frames", "200"}, {"warmupFrames", "0"}})
    {
        flags.Set(name, flags.IsGiven(name) ? flags.GetText(name) : text);
    }
    if (flags.IsGiven("load"))
    {
        const OwnDefaults untouched;
        if (HasOtherUserCode(flags.GetText("load")))
        {
            throw InputError("load: this process has loaded other code, and ns-3 cannot forget it; "
                             "start Python again");
        }
        LoadUserCode(flags.GetText("load"));
        g_setLoadedDefaults = g_setLoadedDefaults ? g_setLoadedDefaults : RememberDefaults();
    }
    if (!flags.IsGiven("out"))
    {
        flags.Set("trace", "none");
        flags.Set("report", "false");
    }
    return flags;
}

std::vector<Observed>
ReadObserved(const std::string& list)
{
    const std::vector<std::string> names{"cost", "frame_age", "age", "outcome", "waiting"};
    std::vector<Observed> observed;
    for (const std::string& name : Split(list, ','))
    {
        observed.push_back(static_cast<Observed>(std::find(names.begin(), names.end(), Trim(name)) -
                                                 names.begin()));
        if (observed.back() == OBSERVED_KINDS)
        {
            throw InputError("observe: {} is not one of {}", Quote(name), Join(names, ", "));
        }
        if (std::count(observed.begin(), observed.end(), observed.back()) > 1)
        {
            throw InputError("observe: {} comes twice", Quote(name));
        }
    }
    return observed;
}

std::vector<GameRules::Agent>
ListAgents(const RunSettings& settings)
{
    const Scenario& scenario = settings.scenario;
    std::vector<GameRules::Agent> agents;
    std::set<std::string> taken(scenario.names.begin(), scenario.names.end());
    std::vector<int> stays(scenario.names.size());
    for (uint32_t place = 0; place < scenario.rows.size(); ++place)
    {
        const ScenarioRow& row = scenario.rows[place];
        for (size_t i = 0; i < row.nodes.size() && row.spec.mac.name == AGENT_MAC &&
                           row.joinFrame <= settings.frames;
             ++i)
        {
            // In PettingZoo an agent that is done never comes back, so each stay is one.
            const uint32_t node = row.nodes[i];
            std::string name = scenario.names[node];
            for (bool isFree = ++stays[node] == 1; !isFree; isFree = taken.insert(name).second)
            {
                name += "#" + std::to_string(stays[node]);
            }
            agents.push_back({name, node, place, row.joinFrame, row.leaveFrame});
        }
    }
    if (agents.empty())
    {
        throw InputError("scenario: there is no agent; leave the mac of some rows empty");
    }
    std::stable_sort(agents.begin(), agents.end(), [](const auto& a, const auto& b) {
        return a.joinFrame < b.joinFrame;
    });
    return agents;
}

} // namespace

GameRules::GameRules(const NamedSettings& given)
{
    const std::lock_guard turn(GetNs3Mutex());
    const Flags flags = ReadFlags(given);
    const OwnDefaults untouched; // by an episode that is under way
    out = flags.GetText("out");
    withPdf = WantsPdf(flags);
    settings = ReadRunSettings(flags, {{}, AGENT_MAC});
    settings.attributes["RngSeed"] = ns3::AoiDump(settings.config["seed"]);
    agents = ListAgents(settings);
    observed = flags.IsGiven("observe") ? ReadObserved(flags.GetText("observe")) : observed;
    hasScheduler = flags.GetText("control") == "scheduler";
    if (Observes(OUTCOME) && settings.scenario.rows[0].spec.HasSeparateReceivers())
    {
        throw InputError("observe: with separate receivers a slot has no single outcome");
    }
}

bool
GameRules::Observes(Observed kind) const
{
    return std::find(observed.begin(), observed.end(), kind) != observed.end();
}

uint32_t
GameRules::GetAgentNeeds() const
{
    const uint32_t hearing = Observes(OUTCOME) ? ns3::AOI_NEEDS_EVERY_SLOT : ns3::AOI_NEEDS_NOTHING;
    const uint32_t seeing = Observes(WAITING) ? ns3::AOI_NEEDS_SAMPLE_AGE |
                                                    (hasScheduler ? ns3::AOI_NEEDS_QUEUE_STATES : 0)
                                              : 0;
    // A radio must stay awake to hear.
    return (settings.scenario.rows[0].spec.IsOnRadio() ? hearing : 0) |
           ns3::AoiListOnly(hearing | seeing |
                            (hasScheduler ? ns3::AOI_NEEDS_SCHEDULER : ns3::AOI_NEEDS_NOTHING));
}

void
GameRules::Observe(const Percept& percept, double* row) const
{
    std::transform(observed.begin(), observed.end(), row, [&](Observed kind) {
        return percept.seen[kind];
    });
}

void
GameRules::SetLoadedDefaults() const
{
    if (settings.config["load"].is_string())
    {
        g_setLoadedDefaults();
    }
}

void
GameRules::CheckAction(size_t agent, double action) const
{
    if (!(action >= 0 && action <= 1))
    {
        throw InputError("the action of {} is {}, which is no probability",
                         Quote(agents[agent].name),
                         action);
    }
}

std::vector<uint32_t>
Attendance::Advance(int64_t played)
{
    const std::vector<GameRules::Agent>& agents = m_rules->agents;
    m_frame += played;
    const auto hasLeft = [&](uint32_t agent) {
        return agents[agent].leaveFrame <= m_frame + 1 || m_frame == m_rules->settings.frames;
    };
    m_present.erase(std::remove_if(m_present.begin(), m_present.end(), hasLeft), m_present.end());
    if (m_present.empty())
    {
        m_frame =
            m_joined < agents.size() ? agents[m_joined].joinFrame - 1 : m_rules->settings.frames;
    }
    std::vector<uint32_t> joining;
    for (; m_joined < agents.size() && agents[m_joined].joinFrame == m_frame + 1; ++m_joined)
    {
        joining.push_back(m_joined);
        m_present.push_back(m_joined);
    }
    return joining;
}

std::recursive_mutex&
GetNs3Mutex()
{
    static std::recursive_mutex* mutex = [] {
        // The thread that holds it does not exist in a forked child.
        pthread_atfork(nullptr, nullptr, [] { mutex = new std::recursive_mutex; });
        return new std::recursive_mutex;
    }();
    return *mutex;
}

void
TryAside(const GameRules& rules, const std::function<void()>& trial)
{
    const std::vector<ScenarioRow>& rows = rules.settings.scenario.rows;
    const auto hasAttribute = [](const ScenarioRow& row) {
        return ns3::AoiDump(row.spec.own).find("::") != std::string::npos;
    };
    if (rules.settings.config["attributes"].empty() && rules.settings.userTypes.empty() &&
        std::none_of(rows.begin(), rows.end(), hasAttribute))
    {
        return;
    }
    ChildProcess child([&] {
        trial();
        return 0;
    });
    if (const ChildProcess::Result result = child.Wait(); result.status != 0)
    {
        throw InputError("ns-3 cannot run with these settings: {}", result.Describe(false));
    }
}

} // namespace aoi
