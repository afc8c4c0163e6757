// SPDX-License-Identifier: GPL-2.0-only

#ifndef GAME_H
#define GAME_H

#include "agent-policy.h"
#include "experiment/simulation.h"
#include "game-rules.h"

#include <set>

namespace aoi
{

/// A run whose agents are told their probabilities frame by frame. Bad input throws an InputError.
class Game
{
  public:
    /// @param poll is called now and then during a long step; what it throws ends the episode
    Game(const NamedSettings& settings, std::function<void()> poll);
    ~Game();
    Game(const Game&) = delete;
    Game& operator=(const Game&) = delete;

    const GameRules& GetRules() const
    {
        return m_rules;
    }

    /// Those that have not been taken yet.
    std::vector<std::string> TakeWarnings();

    /// Returns the run's number, which by default is that of the settings.
    int64_t Reset(std::optional<int64_t> run, double* observations);
    /// Play a frame. Each array has a place for each agent; only those of agents that play it or
    /// join next are touched.
    void Step(const double* actions, double* observations, double* rewards);

    /// From now on, record up to this many slots at the end of each step.
    void KeepSlots(int64_t slots)
    {
        m_keptSlots = slots;
    }

    /// Those of the last step: the slot, the node's name, whether it sent, whether it got through,
    /// and its age.
    const std::vector<std::tuple<int64_t, std::string, bool, bool, uint64_t>>& GetSlots() const
    {
        return m_slots;
    }

    const Attendance& GetAttendance() const
    {
        return m_attendance;
    }

    /// summary.json of the last episode that ran to its end; empty if there is none.
    const std::string& GetSummary() const
    {
        return m_summary;
    }

    /// Give up the simulator.
    void Close();

  private:
    void RequireSimulator() const;
    /// With every row there from the start.
    void RunOneSlot() const;
    /// Pass over the frames without agents, and end the episode if no more come.
    void Advance(int64_t played, double* observations);
    void RunTo(int64_t frame);
    void Finish();

    GameRules m_rules;
    RunSettings& m_settings{m_rules.settings};
    std::vector<std::string> m_warnings;
    int64_t m_firstRun{0};

    std::optional<Simulation> m_simulation;
    Attendance m_attendance{m_rules};
    std::vector<ns3::Ptr<AgentPolicy>> m_policies; ///< of each agent that is present
    std::string m_summary;
    std::function<void()> m_poll;
    int64_t m_keptSlots{0};
    std::vector<std::tuple<int64_t, std::string, bool, bool, uint64_t>> m_slots;
};

} // namespace aoi

#endif // GAME_H
