// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_GAME_RULES_H
#define AOI_GAME_RULES_H

#include "agent-policy.h"
#include "settings/run-settings.h"

#include <mutex>

namespace aoi
{

using NamedSettings = std::vector<std::pair<std::string, std::string>>;

/// An environment's settings: its network, who its agents are, and what they see.
struct GameRules
{
    /// One stay of a node that Python steers.
    struct Agent
    {
        std::string name;
        uint32_t node;
        uint32_t row;
        int64_t joinFrame;
        int64_t leaveFrame;
    };

    /// Loads any user's code. Throws an InputError.
    /// @param given by the flags' names, in the order given; also `observe` and `control`
    explicit GameRules(const NamedSettings& given);

    bool Observes(Observed kind) const;
    /// What its agents' policies are to declare.
    uint32_t GetAgentNeeds() const;
    /// Write what an agent observes of a percept.
    void Observe(const Percept& percept, double* row) const;
    /// Set the defaults that loaded files have set, which a reset of ns-3's has undone.
    void SetLoadedDefaults() const;
    /// Throws an InputError unless it is a probability.
    void CheckAction(size_t agent, double action) const;

    RunSettings settings;
    std::string out;
    bool withPdf{false};
    std::vector<Observed> observed{COST, FRAME_AGE, AGE};
    bool hasScheduler{false};  ///< one action chooses among all agents
    std::vector<Agent> agents; ///< by their joins
};

/// Who is present as an episode's frames pass.
class Attendance
{
  public:
    explicit Attendance(const GameRules& rules)
        : m_rules(&rules)
    {
    }

    /// The frames that are over.
    int64_t GetFrame() const
    {
        return m_frame;
    }

    /// The agents of the coming frame, in order; none once the episode is over.
    const std::vector<uint32_t>& GetPresent() const
    {
        return m_present;
    }

    /// Go on to the next frame that has an agent, or to the end. Returns the agents that join in
    /// it.
    /// @param played the frames that have been played since the last call
    std::vector<uint32_t> Advance(int64_t played);

  private:
    const GameRules* m_rules;
    int64_t m_frame{0};
    uint32_t m_joined{0};
    std::vector<uint32_t> m_present;
};

/// Held while ns-3's defaults, lists or simulator are in use.
std::recursive_mutex& GetNs3Mutex();

/// ns-3 aborts on some attributes, which a process of its own may do. Throws an InputError if the
/// trial does not end well.
void TryAside(const GameRules& rules, const std::function<void()>& trial);

} // namespace aoi

#endif // AOI_GAME_RULES_H
