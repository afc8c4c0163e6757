// SPDX-License-Identifier: GPL-2.0-only

// The part of AoiPolicy that faces the engine: it logs each call, and passes it to a hook.

#include "aoi-policy.h"

#include "ns3/abort.h"
#include "ns3/aoi-math.h"
#include "ns3/aoi-random.h"
#include "ns3/aoi-warning.h"
#include "ns3/log.h"

#include <array>
#include <cmath>
#include <map>
#include <sstream>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiPolicy");

// A policy's log component is chosen when it joins or changes, so that a hook pays one test for it.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define AOI_LOG_HOOK(level, message)                                                               \
    if (m_log != nullptr)                                                                          \
    {                                                                                              \
        LogAside(                                                                                  \
            [&]([[maybe_unused]] const LogComponent& g_log) {                                      \
                NS_LOG(level, "node " << m_nodeId << ' ' << message);                              \
            },                                                                                     \
            *m_log);                                                                               \
    }

// NOLINTEND(bugprone-macro-parentheses)

namespace
{
template <typename Write>
[[gnu::cold, gnu::noinline]] void
LogAside(Write write, const LogComponent& log)
{
    write(log);
}

/// The most specific component that is on, among those named after the type and its parents.
const LogComponent*
FindLog(TypeId type)
{
    static std::map<TypeId, std::vector<const LogComponent*>> lineages;
    const auto [lineage, isNew] = lineages.try_emplace(type);
    for (; isNew && type.IsChildOf(AoiPolicy::GetTypeId()); type = type.GetParent())
    {
        const std::string name = type.GetName();
        const auto found = LogComponent::GetComponentList()->find(name.substr(name.rfind(':') + 1));
        if (found != LogComponent::GetComponentList()->end())
        {
            lineage->second.push_back(found->second);
        }
    }
    for (const LogComponent* log : lineage->second)
    {
        if (!log->IsNoneEnabled())
        {
            return log;
        }
    }
    return g_log.IsNoneEnabled() ? nullptr : &g_log;
}

std::string
Describe(const AoiPlan& plan)
{
    std::ostringstream text;
    if (plan.isShared)
    {
        text << "its listener's probability";
    }
    else
    {
        text << "probability " << plan.probability;
    }
    if (plan.period != 1 || plan.phase != 0)
    {
        text << ", period " << plan.period << ", phase " << plan.phase;
    }
    if (plan.first != 0)
    {
        text << ", from slot " << plan.first;
    }
    if (plan.last != AOI_NEVER)
    {
        text << ", until slot " << plan.last;
    }
    if (plan.leastGain != 0)
    {
        text << ", when gaining " << plan.leastGain;
    }
    return text.str();
}

[[noreturn, gnu::cold]] void
RejectPlan(const AoiPolicy& policy, const AoiPlan& plan, uint64_t slot)
{
    const char* remedy = plan.last < slot            ? "It ends before it begins."
                         : plan.phase >= plan.period ? "A phase must be below its period."
                         : plan.isShared
                             ? "Such a plan needs ShareListener first, and can have no period."
                             : "A probability must be from 0 to 1.";
    NS_FATAL_ERROR(policy.GetInstanceTypeId().GetName()
                   << " made an impossible plan at slot " << slot << ": " << Describe(plan) << ". "
                   << remedy);
}
} // namespace

uint32_t
AoiPolicy::AskForNeeds(const AoiKnowledge& knowledge)
{
    m_knowledge = &knowledge;
    m_changePending = false;
    m_extraSlot = 0;
    m_log = FindLog(GetInstanceTypeId());
    const uint32_t needs = GetNeeds();
    if (m_bidFactor != 1 && (needs & AOI_NEEDS_SCHEDULER) == 0)
    {
        AoiWarn("BidFactor has no effect on " + GetInstanceTypeId().GetName() +
                ", which does not bid");
    }
    return needs | ((needs & AOI_NEEDS_REPLY) != 0 ? AOI_NEEDS_OWN_OUTCOME : AOI_NEEDS_NOTHING) |
           (m_skipBelowGain > 0 ? AOI_NEEDS_SAMPLE_AGE : AOI_NEEDS_NOTHING);
}

double
AoiPolicy::AskForCost() const
{
    return m_cost;
}

void
AoiPolicy::TellOfJoin(uint64_t slot, uint64_t randomKey)
{
    AOI_LOG_HOOK(LOG_INFO,
                 "joins at slot " << slot << ", and needs "
                                  << AoiDescribeNeeds(m_knowledge->needs));
    m_randomKey = randomKey;
    m_draws = 0;
    OnJoin(slot);
}

void
AoiPolicy::TellOfChange()
{
    OnChange();
}

void
AoiPolicy::TellOfLeave()
{
    ShowProbability();
    OnLeave();
    m_hasSharedPlan = m_hasHandedOver = false;
    m_listener = nullptr;
    if (!m_changeCallback)
    {
        ForgetChannel(); // it has been replaced, so no device will say when
    }
}

void
AoiPolicy::TellOfFrame(const AoiFrame& frame)
{
    AOI_LOG_HOOK(LOG_INFO,
                 "updates after frame " << frame.number << ": probability " << frame.probability
                                        << ", " << frame.attempts << " attempts, "
                                        << frame.deliveries << " deliveries, cost " << frame.cost
                                        << ", frame age " << frame.frameAge);
    OnFrameEnd(frame);
}

void
AoiPolicy::TellOfOwnOutcome(uint64_t slot, bool delivered)
{
    if (slot == m_extraSlot && m_isExtraOnly)
    {
        return;
    }
    AOI_LOG_HOOK(LOG_DEBUG,
                 "sent in slot " << slot << (delivered ? ": delivered" : ": not delivered"));
    OnOwnOutcome(slot, delivered);
}

void
AoiPolicy::TellOfBackOff(uint64_t slot)
{
    if (slot != m_extraSlot || !m_isExtraOnly)
    {
        AOI_LOG_HOOK(LOG_DEBUG, "backed off in slot " << slot);
        OnBackOff(slot);
    }
}

void
AoiPolicy::TellOfReply(uint64_t slot, const AoiReply& reply)
{
    AOI_LOG_HOOK(LOG_DEBUG,
                 "gets " << reply.size() << " numbers from the monitor in slot " << slot);
    OnReply(slot, reply);
}

double
AoiPolicy::AskForSignal(uint64_t slot)
{
    const double signal = ChooseSignal(slot);
    AOI_LOG_HOOK(LOG_DEBUG, "signals " << signal << " in slot " << slot);
    NS_ABORT_MSG_IF(std::isnan(signal),
                    GetInstanceTypeId().GetName()
                        << " chose a signal that is not a number, in slot " << slot);
    return signal;
}

void
AoiPolicy::TellOfSlot(uint64_t slot, AoiSlotOutcome outcome)
{
    [[maybe_unused]] static constexpr std::array WORDS{"idle", "delivery", "collision"};
    AOI_LOG_HOOK(LOG_LOGIC, "hears slot " << slot << ": " << WORDS[static_cast<size_t>(outcome)]);
    OnSlotEnd(slot, outcome);
}

double
AoiPolicy::AskForBid(uint64_t age) const
{
    return m_bidFactor * Bid(age);
}

std::optional<double>
AoiPolicy::AskForBidFactor() const
{
    const std::optional<double> factor = BidPerSlotGained();
    return factor ? std::optional(m_bidFactor * *factor) : std::nullopt;
}

AoiPlan
AoiPolicy::AskForPlan(uint64_t slot)
{
    // One variable, so that the plan is built where the engine wants it.
    AoiPlan plan = m_changePending ? AoiPlan::Silent().Until(0) : Plan(slot);
    if (plan.last == 0 && m_changePending)
    {
        return plan;
    }
    if (!(plan.probability >= 0 && plan.probability <= 1) || plan.phase >= plan.period ||
        plan.last < slot || (plan.isShared && (m_listener == nullptr || plan.period != 1)))
    {
        RejectPlan(*this, plan, slot);
    }
    if (plan.leastGain != 0)
    {
        Require(AOI_NEEDS_SAMPLE_AGE, "a plan that waits for a gain");
    }
    AOI_LOG_HOOK(LOG_DEBUG, "plans at slot " << slot << ": " << Describe(plan));
    m_hasSharedPlan = plan.isShared;
    m_probability = plan.isShared ? GetShownProbability() : DescribeProbability(plan);
    plan.leastGain = std::max(plan.leastGain, m_skipBelowGain);
    if (m_extraProbability > 0)
    {
        plan = AddExtraAttempt(plan, slot);
    }
    return plan;
}

AoiPlan
AoiPolicy::AddExtraAttempt(AoiPlan plan, uint64_t slot)
{
    // From a key of their own, so that the policy draws what it would have drawn.
    const auto draw = [&](uint64_t position) { return AoiRandomUniform(~m_randomKey, position); };
    if (m_extraSlot < slot)
    {
        const double skipped = AoiLog(draw(2 * slot)) / AoiLog1p(-m_extraProbability);
        m_extraSlot = slot + static_cast<uint64_t>(std::min(skipped, 0x1p62));
    }
    if (slot < m_extraSlot)
    {
        return plan.Until(std::min(plan.last, m_extraSlot - 1));
    }
    const bool isOpen = slot >= plan.first && slot % plan.period == plan.phase &&
                        (plan.leastGain == 0 ||
                         GetWaitingSample().value_or(AoiWaitingSample{}).gain >= plan.leastGain);
    m_isExtraOnly = !isOpen || draw(2 * slot + 1) >=
                                   (plan.isShared ? m_listener->probability : plan.probability);
    return AoiPlan::Once(slot);
}

double
AoiPolicy::GetShownProbability() const
{
    return m_hasSharedPlan ? DescribeProbability(AoiPlan::WithProbability(m_listener->probability))
                           : m_probability.Get();
}

void
AoiPolicy::ShowProbability()
{
    m_probability = GetShownProbability();
}
} // namespace ns3
