// SPDX-License-Identifier: GPL-2.0-only

#include "game.h"

#include "files/process.h"
#include "load/user-code.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-net-device.h"
#include "ns3/config.h"
#include "ns3/node-list.h"

#include <algorithm>
#include <sstream>

namespace aoi
{

namespace
{
const Game* g_playing = nullptr;
/// A loaded file may set defaults, once; each episode that runs it must have them.
std::function<void()> g_setLoadedDefaults;

Flags
ReadFlags(const std::vector<std::pair<std::string, std::string>>& settings)
{
    Flags flags(Combine({GetRunFlags(), {{"out", "", ""}}}));
    const auto has = [&](const char* name) {
        return std::any_of(settings.begin(), settings.end(), [&](const auto& setting) {
            return setting.first == name;
        });
    };
    for (const auto& [name, text] : settings)
    {
        if (name == "mac" || name == "json" ||
            (!has("out") &&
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
            for (const FlagSpec& spec : GetRunFlags())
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
        LoadUserCode(flags.GetText("load"));
        g_setLoadedDefaults = g_setLoadedDefaults ? g_setLoadedDefaults : RememberDefaults();
        ns3::Config::Reset();
    }
    if (!flags.IsGiven("out"))
    {
        flags.Set("trace", "none");
        flags.Set("report", "false");
    }
    return flags;
}
} // namespace

Game::Game(const std::vector<std::pair<std::string, std::string>>& settings,
           std::function<void()> poll)
    : m_poll(std::move(poll))
{
    RequireSimulator();
    Flags flags = ReadFlags(settings);
    m_out = flags.GetText("out");
    m_withPdf = WantsPdf(flags);
    m_settings = ReadRunSettings(flags, {{}, AGENT_MAC});
    m_firstRun = m_settings.config["run"];
    m_settings.attributes["RngSeed"] = ns3::AoiDump(m_settings.config["seed"]);
    m_warnings = m_settings.warnings;
    ListAgents();
    const std::vector<ScenarioRow>& rows = m_settings.scenario.rows;
    const auto hasAttribute = [](const ScenarioRow& row) {
        return ns3::AoiDump(row.spec.own).find("::") != std::string::npos;
    };
    if (!m_settings.config["attributes"].empty() || !m_settings.userTypes.empty() ||
        std::any_of(rows.begin(), rows.end(), hasAttribute))
    {
        TryAside();
    }
}

Game::~Game()
{
    Close();
}

void
Game::ListAgents()
{
    const Scenario& scenario = m_settings.scenario;
    std::set<std::string> taken(scenario.names.begin(), scenario.names.end());
    std::vector<int> stays(scenario.names.size());
    for (const ScenarioRow& row : scenario.rows)
    {
        for (size_t i = 0; i < row.nodes.size() && row.spec.mac.name == AGENT_MAC &&
                           row.joinFrame <= m_settings.frames;
             ++i)
        {
            // In PettingZoo an agent that is done never comes back, so each stay is one.
            const uint32_t node = row.nodes[i];
            std::string name = scenario.names[node];
            for (bool isFree = ++stays[node] == 1; !isFree; isFree = taken.insert(name).second)
            {
                name += "#" + std::to_string(stays[node]);
            }
            m_agents.push_back({name, node, row.joinFrame, row.leaveFrame});
        }
    }
    if (m_agents.empty())
    {
        throw InputError("scenario: there is no agent; leave the mac of some rows empty");
    }
    std::stable_sort(m_agents.begin(), m_agents.end(), [](const Agent& a, const Agent& b) {
        return a.joinFrame < b.joinFrame;
    });
}

void
Game::RequireSimulator() const
{
    if (g_playing != nullptr && g_playing != this)
    {
        throw std::logic_error("ns-3 has one simulation in a process, so this game needs a worker");
    }
}

void
Game::TryAside() const
{
    // With every row there from the start.
    RunSettings trial = m_settings;
    trial.config["trace"] = "none";
    trial.frames = trial.frameSlots = 1;
    trial.warmupFrames = 0;
    trial.scenario.names.clear();
    for (ScenarioRow& row : trial.scenario.rows)
    {
        row.nodes = {static_cast<uint32_t>(trial.scenario.names.size())};
        row.joinFrame = 1;
        trial.scenario.names.emplace_back();
    }
    ChildProcess child([&] {
        Simulation(trial, "").RunTo(1);
        return 0;
    });
    if (const ChildProcess::Result result = child.Wait(); result.status != 0)
    {
        throw InputError("ns-3 cannot run with these settings: {}", result.Quote());
    }
}

std::vector<std::string>
Game::TakeWarnings()
{
    return std::exchange(m_warnings, {});
}

void
Game::Close()
{
    m_present.clear();
    m_policies.clear();
    m_simulation.reset();

    if (g_playing == this)
    {
        g_playing = nullptr;
        ns3::Config::Reset(); // or the next environment would have this one's attributes
    }
}

int64_t
Game::Reset(std::optional<int64_t> run)
{
    RequireSimulator();
    const std::string number = CheckAttribute("RngRun", std::to_string(run.value_or(m_firstRun)));
    Close();
    m_settings.attributes["RngRun"] = number;
    m_settings.config["run"] = std::stoll(number);

    g_playing = this;
    if (m_settings.config["load"].is_string())
    {
        g_setLoadedDefaults();
    }
    m_simulation.emplace(m_settings, m_out, m_withPdf);
    for (const auto& unused : m_simulation->GetUnused())
    {
        m_warnings.push_back(unused.second);
    }
    m_summary.clear();
    m_frame = 0;
    m_joined = 0;
    m_policies.resize(m_agents.size());
    FindPresent();
    return std::stoll(number);
}

void
Game::FindPresent()
{
    const auto hasLeft = [this](uint32_t agent) {
        return m_agents[agent].leaveFrame <= m_frame + 1;
    };
    m_present.erase(std::remove_if(m_present.begin(), m_present.end(), hasLeft), m_present.end());
    const int64_t nextJoin =
        m_joined < m_agents.size() ? m_agents[m_joined].joinFrame : m_settings.frames + 1;
    if (m_present.empty() && nextJoin - 1 > m_frame)
    {
        m_frame = nextJoin - 1;
        RunTo(m_frame);
    }
    if (m_frame == m_settings.frames)
    {
        return Finish();
    }
    for (; m_joined < m_agents.size() && m_agents[m_joined].joinFrame == m_frame + 1; ++m_joined)
    {
        const ns3::Ptr<ns3::NetDevice> device =
            ns3::NodeList::GetNode(m_agents[m_joined].node)->GetDevice(0);
        m_policies[m_joined] =
            ns3::DynamicCast<AgentPolicy>(ns3::DynamicCast<ns3::AoiNetDevice>(device)->GetPolicy());
        m_present.push_back(m_joined);
    }
}

void
Game::Step(const double* actions, double* observations, double* rewards)
{
    if (m_present.empty())
    {
        throw std::runtime_error("no episode is under way; call reset()");
    }
    for (const uint32_t agent : m_present)
    {
        if (!(actions[agent] >= 0 && actions[agent] <= 1))
        {
            throw InputError("the action of {} is {}, which is no probability",
                             Quote(m_agents[agent].name),
                             actions[agent]);
        }
    }
    for (const uint32_t agent : m_present)
    {
        m_policies[agent]->SetProbability(actions[agent]);
    }
    const int64_t last = ++m_frame * m_settings.frameSlots;
    const SlotWindow* window =
        m_keptSlots > 0
            ? &m_simulation->Watch(last + 1 - std::min(m_keptSlots, m_settings.frameSlots), last)
            : nullptr;
    RunTo(m_frame);
    m_slots.clear();
    for (size_t i = 0; window != nullptr && i < window->GetEntries().size(); ++i)
    {
        const auto& [slot, node, sent, gotThrough, age] = window->GetEntries()[i];
        m_slots.emplace_back(slot, m_settings.scenario.names[node], sent, gotThrough, age);
    }
    for (const uint32_t agent : m_present)
    {
        const ns3::AoiFrame& frame = m_policies[agent]->GetFrame();
        observations[OBSERVED * agent] = frame.cost;
        observations[OBSERVED * agent + 1] = frame.frameAge;
        observations[OBSERVED * agent + 2] = static_cast<double>(frame.endAge);
        rewards[agent] = -(frame.meanAge + frame.cost);
    }
    FindPresent();
}

void
Game::RunTo(int64_t frame)
try
{
    m_simulation->RunTo(frame, [this] {
        m_poll();
        return true;
    });
}

catch (...)
{
    Close();
    throw;
}

void
Game::Finish()
{
    m_present.clear();
    const Json head = m_simulation->Finish();
    std::ostringstream text;
    ns3::AoiWriteJson(text, head, {{"nodes", m_simulation->GetNodes()}});
    m_summary = text.str();
    Close();
}

} // namespace aoi
