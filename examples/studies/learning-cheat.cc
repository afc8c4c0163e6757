// SPDX-License-Identifier: GPL-2.0-only

// A selfish node that knows nothing of the others' MAC, and finds out by tabular Q-learning when
// sending pays. It needs long runs, and a warm-up that leaves the learning out of its result.
//
//   ./run deviate --load=examples/studies/learning-cheat.cc --mac=threshold-aloha
//                 --frames=300 --warmupFrames=200

#include "ns3/aoi-policy.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace ns3
{
class LearningCheatPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::LearningCheatPolicy")
                                .SetParent<AoiPolicy>()
                                .AddConstructor<LearningCheatPolicy>();
        return tid;
    }

    uint32_t GetNeeds() const override
    {
        return AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_EVERY_SLOT | AOI_NEEDS_SAMPLE_AGE;
    }

  protected:
    void OnJoin(uint64_t slot) override
    {
        m_table.assign(HISTORIES * LEVELS, {});
        m_firstSlot = slot;
        m_history = 0;
        m_pending = nullptr;
    }

    void OnOwnOutcome(uint64_t /* slot */, bool delivered) override
    {
        m_reward = -(GetCost() + (delivered ? 0 : static_cast<double>(m_gain)));
    }

    void OnSlotEnd(uint64_t /* slot */, AoiSlotOutcome outcome) override
    {
        m_history = (3 * m_history + static_cast<size_t>(outcome)) % HISTORIES;
    }

    AoiPlan Plan(uint64_t slot) override
    {
        // Plan may be called twice for a slot, but must learn and choose only once.
        if (m_pending == nullptr || slot != m_plannedSlot)
        {
            Choose(slot);
        }
        return m_sends ? AoiPlan::Once(slot) : AoiPlan::Silent().Until(slot);
    }

  private:
    struct Action
    {
        double value{0}; ///< no reward is above 0, so an untried action looks best
        double tries{0};
    };

    static constexpr size_t HISTORIES = 27; ///< of the last three outcomes
    static constexpr size_t LEVELS = 24;
    static constexpr double DISCOUNT = 0.95;
    static constexpr double LEAST_STEP = 0.005;     ///< the others may adapt, so it never stops
    static constexpr double EXPLORING_SLOTS = 20e3; ///< the time constant of exploration

    /// Exact for small values, where a single slot matters, and coarser above.
    static size_t GetLevel(uint64_t slots)
    {
        return std::min<size_t>(slots < 16 ? slots : 8 + 2 * std::sqrt(slots), LEVELS - 1);
    }

    void Choose(uint64_t slot)
    {
        // Level 0 is for a node that has nothing to send.
        m_gain = GetWaitingSample().value_or(AoiWaitingSample{}).gain;
        auto& [wait, send] = m_table[m_history * LEVELS + GetLevel(m_gain)];
        if (m_pending != nullptr)
        {
            const double best = m_gain > 0 ? std::max(wait.value, send.value) : wait.value;
            const double step = std::max(LEAST_STEP, 1 / std::sqrt(++m_pending->tries));
            m_pending->value += step * (m_reward + DISCOUNT * best - m_pending->value);
        }
        // Exploration must die out, since some MACs punish a single stray packet for long.
        const double time = static_cast<double>(slot - m_firstSlot) / EXPLORING_SLOTS;
        const bool explores = DrawUniform() < 0.2 / (1 + time * time * time);
        m_sends = m_gain > 0 && (explores ? DrawBelow(2) == 1 : send.value >= wait.value);
        m_pending = m_sends ? &send : &wait;
        m_plannedSlot = slot;
        // The reward is minus (age + cost), less the age of the node's newest sample. No action
        // changes that part, which is 0 at will, and with arrivals its noise drowns the rest.
        m_reward = -static_cast<double>(m_gain);
    }

    std::vector<std::array<Action, 2>> m_table; ///< waiting and sending, for each state
    Action* m_pending{nullptr};                 ///< the action that m_reward is for
    size_t m_history{0};
    uint64_t m_firstSlot{0};
    uint64_t m_plannedSlot{0};
    uint64_t m_gain{0}; ///< by how much a delivery in the planned slot would lower the age
    double m_reward{0};
    bool m_sends{false};
};

NS_OBJECT_ENSURE_REGISTERED(LearningCheatPolicy);
AOI_NAME_POLICY(LearningCheatPolicy, "q-cheat").NeedsNoClock();
} // namespace ns3
