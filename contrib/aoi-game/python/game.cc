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
} // namespace

Game::Game(const NamedSettings& settings, std::function<void()> poll)
    : m_rules(settings),
      m_warnings(m_settings.warnings),
      m_firstRun(m_settings.config["run"]),
      m_poll(std::move(poll))
{
    RequireSimulator();
    TryAside(m_rules, [this] { RunOneSlot(); });
}

Game::~Game()
{
    Close();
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
Game::RunOneSlot() const
{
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
    Simulation(trial, "").RunTo(1);
}

std::vector<std::string>
Game::TakeWarnings()
{
    return std::exchange(m_warnings, {});
}

void
Game::Close()
{
    const std::lock_guard turn(GetNs3Mutex());
    m_attendance = Attendance(m_rules);
    m_policies.clear();
    m_simulation.reset();

    if (g_playing == this)
    {
        g_playing = nullptr;
        ns3::Config::Reset(); // or the next environment would have this one's attributes
    }
}

int64_t
Game::Reset(std::optional<int64_t> run, double* observations)
{
    const std::lock_guard turn(GetNs3Mutex());
    RequireSimulator();
    const std::string number = CheckAttribute("RngRun", std::to_string(run.value_or(m_firstRun)));
    Close();
    m_settings.attributes["RngRun"] = number;
    m_settings.config["run"] = std::stoll(number);

    g_playing = this;
    m_rules.SetLoadedDefaults();
    m_simulation.emplace(m_settings, m_rules.out, m_rules.withPdf);
    for (const auto& unused : m_simulation->GetUnused())
    {
        m_warnings.push_back(unused.second);
    }
    m_summary.clear();
    m_policies.resize(m_rules.agents.size());
    Advance(0, observations);
    return std::stoll(number);
}

void
Game::Advance(int64_t played, double* observations)
{
    const std::vector<uint32_t> joining = m_attendance.Advance(played);
    RunTo(m_attendance.GetFrame());
    if (m_attendance.GetPresent().empty())
    {
        return Finish();
    }
    for (const uint32_t agent : joining)
    {
        const ns3::Ptr<ns3::NetDevice> device =
            ns3::NodeList::GetNode(m_rules.agents[agent].node)->GetDevice(0);
        m_policies[agent] =
            ns3::DynamicCast<AgentPolicy>(ns3::DynamicCast<ns3::AoiNetDevice>(device)->GetPolicy());
        m_policies[agent]->AddNeeds(m_rules.GetAgentNeeds());
    }
    if (!joining.empty() && m_rules.Observes(WAITING))
    {
        Simulation::ApplyChanges();
        for (const uint32_t agent : joining)
        {
            Percept first;
            first.seen[WAITING] = m_policies[agent]->GlanceAtSample();
            m_rules.Observe(first, observations + agent * m_rules.observed.size());
        }
    }
}

void
Game::Step(const double* actions, double* observations, double* rewards)
{
    const std::lock_guard turn(GetNs3Mutex());
    const std::vector<uint32_t>& present = m_attendance.GetPresent();
    if (present.empty())
    {
        throw std::runtime_error("no episode is under way; call reset()");
    }
    for (const uint32_t agent : present)
    {
        m_rules.CheckAction(agent, actions[agent]);
    }
    for (const uint32_t agent : present)
    {
        m_policies[agent]->SetProbability(actions[agent]);
    }
    const int64_t frame = m_attendance.GetFrame() + 1;
    const int64_t last = frame * m_settings.frameSlots;
    const SlotWindow* window =
        m_keptSlots > 0
            ? &m_simulation->Watch(last + 1 - std::min(m_keptSlots, m_settings.frameSlots), last)
            : nullptr;
    RunTo(frame);
    m_slots.clear();
    for (size_t i = 0; window != nullptr && i < window->GetEntries().size(); ++i)
    {
        const auto& [slot, node, sent, gotThrough, age] = window->GetEntries()[i];
        m_slots.emplace_back(slot, m_settings.scenario.names[node], sent, gotThrough, age);
    }
    for (const uint32_t agent : present)
    {
        const Percept& percept = m_policies[agent]->GetPercept();
        m_rules.Observe(percept, observations + agent * m_rules.observed.size());
        rewards[agent] = percept.reward;
    }
    Advance(1, observations);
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
    const Json head = m_simulation->Finish();
    std::ostringstream text;
    ns3::AoiWriteJson(text, head, {{"nodes", m_simulation->GetNodes()}});
    m_summary = text.str();
    Close();
}

} // namespace aoi
