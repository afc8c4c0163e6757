// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-tuned-learner-policy.h"

#include "ns3/aoi-automatic.h"
#include "ns3/aoi-tuning.h"
#include "ns3/double.h"

#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiTunedLearnerPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiTunedLearnerPolicy);
AOI_NAME_POLICY(AoiTunedLearnerPolicy, "tuned-learner")
    .NeedsNoClock()
    .Follows(AoiClosedForm::TUNED)
    .TakesProbabilityAs("InitialP")
    .SettlesWithin(4000, 200)
    .ListedAt(30);

TypeId
AoiTunedLearnerPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiTunedLearnerPolicy")
                            .SetParent<AoiPolicy>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiTunedLearnerPolicy>()
                            .AddAttribute("InitialP",
                                          "The probability at each join; -1 for 1/N.",
                                          DoubleValue(AOI_AUTOMATIC),
                                          MakeDoubleAccessor(&AoiTunedLearnerPolicy::m_initialP),
                                          MakeAoiAutomaticChecker(0, 1));
    return tid;
}

uint32_t
AoiTunedLearnerPolicy::GetNeeds() const
{
    return AOI_NEEDS_NODE_COUNT | AOI_NEEDS_OWN_FRAMES;
}

void
AoiTunedLearnerPolicy::OnJoin(uint64_t /* slot */)
{
    // From the equilibrium, the first steps of 1/t would only add noise.
    constexpr double UPDATES_SKIPPED = 20;
    m_updates = AoiIfGiven(m_initialP) ? 0 : UPDATES_SKIPPED;
    m_pooled = {};
    m_tunedFor = 0;
    m_p = AoiIfGiven(m_initialP).value_or(1.0 / GetNodeCount());
}

void
AoiTunedLearnerPolicy::Tune()
{
    const uint32_t former = std::exchange(m_tunedFor, GetNodeCount());
    if (former == m_tunedFor)
    {
        return;
    }
    m_rule.reset();
    if (former != 0)
    {
        // Late steps are too small to follow a join or a leave.
        m_p = std::min(1.0, m_p * former / m_tunedFor);
        m_pooled = {};
    }
}

void
AoiTunedLearnerPolicy::OnFrameEnd(const AoiFrame& frame)
{
    if (!frame.whole)
    {
        return;
    }
    if (!m_rule)
    {
        const AoiPlayer player = AoiFindTunedPlayer(m_tunedFor);
        m_rule.emplace(player);
        // In fewer slots, exp(-alpha x the attempt rate) is far above its value at the mean rate.
        m_leastSlots = 10 * player.alpha;
    }
    m_pooled.slots += frame.slots;
    m_pooled.attempts += frame.attempts;
    const auto slots = static_cast<double>(m_pooled.slots);
    if (slots >= m_leastSlots)
    {
        m_p = m_rule->Apply(m_p,
                            1 / ++m_updates,
                            static_cast<double>(m_pooled.attempts) / slots,
                            frame.frameAge);
        // A node that often has nothing to send pays little, and would raise p until the network
        // jams.
        m_p = GetArrivalRate() ? std::min(m_p, 2.0 / m_tunedFor) : m_p;
        m_pooled = {};
    }
}

AoiPlan
AoiTunedLearnerPolicy::Plan(uint64_t /* slot */)
{
    Tune();
    return AoiPlan::WithProbability(m_p);
}
} // namespace ns3
