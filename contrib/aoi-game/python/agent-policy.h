// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_AGENT_POLICY_H
#define AOI_AGENT_POLICY_H

#include "ns3/aoi-policy.h"

#include <array>

namespace aoi
{

/// What an agent may observe, as places in Percept::seen.
enum Observed
{
    COST,
    FRAME_AGE,
    AGE,
    OUTCOME,
    WAITING,
    OBSERVED_KINDS
};

/// What an agent has made of a frame.
struct Percept
{
    std::array<double, OBSERVED_KINDS> seen{};
    double reward{0};
};

/// @param loss the mean penalty, or without one the mean age
inline double
Reward(double weight, double loss, double cost)
{
    return -(weight * loss + cost);
}

/// Sends with the probability that Python last gave it, and keeps its last frame for Python to
/// read.
class AgentPolicy : public ns3::AoiPolicy
{
  public:
    static ns3::TypeId GetTypeId();

    uint32_t GetNeeds() const override;

    /// Declare these needs too, from its join on.
    void AddNeeds(uint32_t needs)
    {
        if (needs != 0)
        {
            NotifyChange();
            m_needs |= needs;
        }
    }

    /// Returns whether that is a change.
    bool SetProbability(double p);

    const Percept& GetPercept() const
    {
        return m_percept;
    }

    /// The age of the sample that it would send in the coming slot, or -1. Looking changes none of
    /// its random numbers.
    double GlanceAtSample() const;

  protected:
    void OnFrameEnd(const ns3::AoiFrame& frame) override;
    ns3::AoiPlan Plan(uint64_t slot) override;

  private:
    uint32_t m_needs{ns3::AOI_NEEDS_OWN_FRAMES};
    double m_p{0};
    Percept m_percept;
};

} // namespace aoi

#endif // AOI_AGENT_POLICY_H
