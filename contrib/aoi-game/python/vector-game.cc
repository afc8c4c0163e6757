// SPDX-License-Identifier: GPL-2.0-only

#include "vector-game.h"

#include "experiment/outfit.h"
#include "load/user-code.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-monitor-rule.h"
#include "ns3/aoi-net-device.h"
#include "ns3/aoi-reception-model.h"

namespace aoi
{

namespace
{

/// A node of an AoiNetwork takes some kilobytes.
constexpr int64_t MOST_NODES_IN_ALL = 2'000'000;

} // namespace

VectorGame::VectorGame(const NamedSettings& settings,
                       int64_t copies,
                       const std::function<void()>& poll)
    : m_rules(settings),
      m_count(copies),
      m_nextRun(m_rules.settings.config["run"])
{
    const auto nodes = static_cast<int64_t>(
        std::max(m_rules.settings.scenario.names.size(), m_rules.agents.size()));
    // A copy takes as much as ten nodes more.
    if (const int64_t most = MOST_NODES_IN_ALL / (nodes + 10); copies < 1 || copies > most)
    {
        throw InputError("copies: {} is not from 1 to {}, the most for this many nodes",
                         copies,
                         most);
    }
    const std::lock_guard turn(GetNs3Mutex());
    RefuseWhatNeedsTheSimulator();
    TryAside(m_rules, [this] {
        m_count = 1;
        m_rules.settings.frameSlots = std::min<int64_t>(m_rules.settings.frameSlots, 100);
        Build([] {});
        std::vector<double> rows(CountRows() * (m_rules.observed.size() + 1));
        const std::vector<double> actions(m_rules.hasScheduler ? 1 : CountRows(),
                                          m_rules.hasScheduler ? 0 : 1);
        Reset(std::nullopt, rows.data());
        Step(actions.data(), actions.size(), rows.data() + CountRows(), rows.data());
    });
    Build(poll);
}

VectorGame::~VectorGame()
{
    const std::lock_guard turn(GetNs3Mutex());
    m_copies.reset();
}

void
VectorGame::RefuseWhatNeedsTheSimulator() const
{
    const RunSettings& settings = m_rules.settings;
    const auto refuse = [](bool needsIt, const std::string& what) {
        if (needsIt)
        {
            throw InputError(
                "{} needs ns-3's simulator, which vector_env does not run; use parallel_env",
                what);
        }
    };
    refuse(!m_rules.out.empty(), "out");
    refuse(settings.scenario.rows[0].spec.IsOnRadio(), "radio");
    for (const ScenarioRow& row : settings.scenario.rows)
    {
        refuse(row.spec.HasSeparateReceivers() || settings.config.contains(MONITOR_POSITIONS),
               "a receiver other than the monitor");
        for (const ns3::TypeId& type : row.spec.ListUserTypes())
        {
            refuse(CallsSimulator(type) && ns3::AoiFindPolicyName(type).needsClock, type.GetName());
        }
    }
    for (const auto& [name, text] : settings.attributes)
    {
        refuse(StartsWith(name, "ns3::AoiChannel::") || StartsWith(name, "ns3::AoiMedium::") ||
                   StartsWith(name, "ns3::AoiMonitor::"),
               name);
    }
}

void
VectorGame::Build(const std::function<void()>& poll)
{
    const OwnDefaults defaults;
    m_rules.SetLoadedDefaults();
    ApplyRunAttributes(m_rules.settings);
    m_copies = MakeSlotCopies(m_rules, m_count);
    m_copies = m_copies ? std::move(m_copies) : MakeNetworkCopies(m_rules, m_count, poll);
}

std::vector<std::string>
VectorGame::ListWarnings() const
{
    std::vector<std::string> warnings = m_rules.settings.warnings;
    for (const auto& unused : m_rules.settings.unused)
    {
        warnings.push_back(unused.second);
    }
    return warnings;
}

bool
VectorGame::IsSteady() const
{
    return std::all_of(m_rules.agents.begin(),
                       m_rules.agents.end(),
                       [this](const GameRules::Agent& agent) {
                           return agent.joinFrame == 1 &&
                                  agent.leaveFrame > m_rules.settings.frames + 1;
                       });
}

int64_t
VectorGame::Reset(std::optional<int64_t> run, double* observations)
{
    const int64_t first = run.value_or(m_nextRun);
    if (first < 0 || first > MOST_RNG_RUN - static_cast<int64_t>(m_count) + 1)
    {
        throw InputError("the seed {} is out of range", first);
    }
    m_run = first;
    m_nextRun = first + static_cast<int64_t>(m_count);
    m_attendance = Attendance(m_rules);
    {
        const std::lock_guard turn(GetNs3Mutex());
        const OwnDefaults defaults;
        m_rules.SetLoadedDefaults();
        ApplyRunAttributes(m_rules.settings);
        m_copies->Reset(first);
    }
    Advance(0, observations);
    return first;
}

const double*
VectorGame::ReadActions(const double* actions, size_t count)
{
    const size_t agents = m_rules.agents.size();
    if (const size_t wanted = m_rules.hasScheduler ? m_count : CountRows(); count != wanted)
    {
        throw InputError("there are {} actions, and there must be {}: one for each {}",
                         count,
                         wanted,
                         m_rules.hasScheduler ? "copy" : "agent of each copy");
    }
    if (m_rules.hasScheduler)
    {
        m_chosen.assign(CountRows(), 0);
        for (size_t copy = 0; copy < m_count; ++copy)
        {
            const double action = actions[copy];
            if (!(action >= 0 && action < static_cast<double>(agents)) ||
                action != static_cast<double>(static_cast<int64_t>(action)))
            {
                throw InputError("the action of copy {} is {}, and no agent has that number",
                                 copy,
                                 action);
            }
            m_chosen[copy * agents + static_cast<size_t>(action)] = 1;
        }
        return m_chosen.data();
    }
    // The bits of a number from 0 to 1 lie between theirs. No branch, so that this costs next to
    // nothing.
    uint64_t outside = 0;
    for (size_t row = 0; row < count; ++row)
    {
        const auto bits = ns3::AoiBitCast<uint64_t>(actions[row]);
        outside |= bits | (ns3::AoiBitCast<uint64_t>(1.0) - bits);
    }
    for (size_t copy = 0; outside >> 63 != 0 && copy < m_count; ++copy)
    {
        for (const uint32_t agent : m_attendance.GetPresent())
        {
            m_rules.CheckAction(agent, actions[copy * agents + agent]);
        }
    }
    return actions;
}

void
VectorGame::Step(const double* actions, size_t count, double* observations, double* rewards)
{
    if (m_attendance.GetPresent().empty())
    {
        throw std::runtime_error("no episode is under way; call reset()");
    }
    const double* probabilities = ReadActions(actions, count);
    try
    {
        m_copies->Play(m_attendance.GetPresent(), probabilities, observations, rewards);
        Advance(1, observations);
    }
    catch (...)
    {
        m_attendance = Attendance(m_rules);
        throw;
    }
}

void
VectorGame::Step(const int64_t* actions, size_t count, double* observations, double* rewards)
{
    m_converted.resize(count);
    uint64_t bits = 0;
    for (size_t row = 0; row < count; ++row)
    {
        // Right for 0 and 1, and far faster than a conversion.
        m_converted[row] = ns3::AoiBitCast<double>(-static_cast<uint64_t>(actions[row]) &
                                                   ns3::AoiBitCast<uint64_t>(1.0));
        bits |= actions[row];
    }
    if (bits > 1)
    {
        m_converted.assign(actions, actions + count);
    }
    Step(m_converted.data(), count, observations, rewards);
}

void
VectorGame::Advance(int64_t played, double* observations)
{
    const std::vector<uint32_t> joining = m_attendance.Advance(played);
    m_copies->Admit(m_attendance.GetFrame(), joining, observations);
    if (m_attendance.GetPresent().empty())
    {
        m_totals.clear();
        while (m_totals.size() < m_count)
        {
            m_totals.push_back(m_copies->GetCounters(m_totals.size()));
        }
        m_totalsRun = m_run;
        m_needs = m_copies->DescribeNeeds();
    }
}

std::string
VectorGame::Summarise() const
{
    const RunSettings& settings = m_rules.settings;
    const int64_t slots = (settings.frames - settings.warmupFrames) * settings.frameSlots;
    Json summaries = Json::array();
    for (const ns3::AoiCounters& total : m_totals)
    {
        summaries.push_back(
            {{"run", m_totalsRun + summaries.size()},
             {"needs", m_needs},
             {"slots", slots},
             {"throughput", static_cast<double>(total.deliveries) / static_cast<double>(slots)},
             {"attempts", total.attempts},
             {"deliveries", total.deliveries},
             {"mean_cost", total.GetMeanCost()},
             {"mean_age_slots", total.GetMeanAgeSlots()},
             {"weighted_mean_age_slots", total.GetWeightedMeanAgeSlots()},
             {"mean_penalty", total.GetMeanPenalty()}});
    }
    return m_totals.empty() ? "" : ns3::AoiDump(summaries);
}

} // namespace aoi
