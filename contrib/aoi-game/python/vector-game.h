// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_VECTOR_GAME_H
#define AOI_VECTOR_GAME_H

#include "copies.h"

namespace aoi
{

/// The episodes of many copies of one game, which begin and end together. Bad input throws an
/// InputError.
class VectorGame
{
  public:
    /// @param poll is called now and then during a long step; what it throws ends the episodes
    VectorGame(const NamedSettings& settings, int64_t copies, const std::function<void()>& poll);
    ~VectorGame();

    VectorGame(const VectorGame&) = delete;
    VectorGame& operator=(const VectorGame&) = delete;

    const GameRules& GetRules() const
    {
        return m_rules;
    }

    /// The agents of all copies.
    size_t CountRows() const
    {
        return m_count * m_rules.agents.size();
    }

    std::vector<std::string> ListWarnings() const;

    /// Whether every agent is there in every frame, so that a step writes every row.
    bool IsSteady() const;

    /// Copy i takes the run number plus i. Without one, they follow those of the last episodes.
    /// Returns the first.
    int64_t Reset(std::optional<int64_t> run, double* observations);

    /// Play a frame. Only the rows of the agents that play it or join next are touched.
    /// @param actions a probability for each row, or for a scheduler an agent's number for each
    /// copy
    void Step(const double* actions, size_t count, double* observations, double* rewards);
    /// The same for whole numbers.
    void Step(const int64_t* actions, size_t count, double* observations, double* rewards);

    const Attendance& GetAttendance() const
    {
        return m_attendance;
    }

    /// Of each copy's last whole episode, as JSON; empty if there is none.
    std::string Summarise() const;

  private:
    void RefuseWhatNeedsTheSimulator() const;
    void Build(const std::function<void()>& poll);
    /// Returns the probabilities of the agents.
    const double* ReadActions(const double* actions, size_t count);
    void Advance(int64_t played, double* observations);

    GameRules m_rules;
    size_t m_count;
    std::unique_ptr<Copies> m_copies;
    Attendance m_attendance{m_rules};
    int64_t m_run{0};
    int64_t m_nextRun;
    std::vector<double> m_converted;
    std::vector<double> m_chosen; ///< a scheduler's actions, as probabilities
    // Of the last whole episodes.
    std::vector<ns3::AoiCounters> m_totals;
    int64_t m_totalsRun{0};
    std::string m_needs;
};

} // namespace aoi

#endif // AOI_VECTOR_GAME_H
