// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-strategy.h"

#include "aoi-needs.h"
#include "aoi-random.h"

#include "ns3/aoi-warning.h"

#include <map>
#include <sstream>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiPolicy");

// A policy's log component is chosen when it joins or changes, so that a hook pays one test for it.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define AOI_LOG_HOOK(level, message)                                                               \
    if (m_policy->m_log != nullptr)                                                                \
    {                                                                                              \
        LogAside(                                                                                  \
            [&]([[maybe_unused]] const LogComponent& g_log) {                                      \
                NS_LOG(level, "node " << m_policy->m_nodeId << ' ' << message);                    \
            },                                                                                     \
            *m_policy->m_log);                                                                     \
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

AoiStrategy::AoiStrategy(AoiPolicy& policy, uint32_t nodeId)
    : m_policy(&policy)
{
    policy.m_nodeId = nodeId;
}

void
AoiStrategy::SetStation(AoiStation* station) const
{
    NS_ABORT_MSG_IF(station != nullptr && m_policy->m_station != nullptr,
                    "Each AoiNetDevice needs a policy object of its own");
    m_policy->m_station = station;
}

void
AoiStrategy::ForgetEngine() const
{
    m_policy->m_hasSharedPlan = m_policy->m_hasHandedOver = false;
    m_policy->m_listener = nullptr;
    m_policy->m_knowledge = nullptr;
}

bool
AoiStrategy::NeedsClock() const
{
    return m_policy->m_isTraced || m_policy->m_log != nullptr ||
           AoiNeedsClock(m_policy->GetInstanceTypeId(), typeid(*m_policy));
}

uint32_t
AoiStrategy::AskForNeeds(const AoiKnowledge& knowledge) const
{
    m_policy->m_knowledge = &knowledge;
    m_policy->m_changePending = false;
    m_policy->m_extraSlot = 0;
    m_policy->m_log = FindLog(m_policy->GetInstanceTypeId());
    const uint32_t needs = m_policy->GetNeeds();
    if (m_policy->m_bidFactor != 1 && (needs & AOI_NEEDS_SCHEDULER) == 0)
    {
        AoiWarn("BidFactor has no effect on " + m_policy->GetInstanceTypeId().GetName() +
                ", which does not bid");
    }
    return needs | ((needs & AOI_NEEDS_REPLY) != 0 ? AOI_NEEDS_OWN_OUTCOME : AOI_NEEDS_NOTHING) |
           (m_policy->m_skipBelowGain > 0 ? AOI_NEEDS_SAMPLE_AGE : AOI_NEEDS_NOTHING);
}

void
AoiStrategy::TellOfJoin(uint64_t slot, uint64_t randomKey) const
{
    AOI_LOG_HOOK(LOG_INFO,
                 "joins at slot " << slot << ", and needs "
                                  << AoiDescribeNeeds(m_policy->m_knowledge->needs));
    m_policy->m_randomKey = randomKey;
    m_policy->m_draws = 0;
    m_policy->OnJoin(slot);
}

void
AoiStrategy::TellOfChange() const
{
    m_policy->OnChange();
}

void
AoiStrategy::TellOfLeave() const
{
    ShowProbability();
    m_policy->OnLeave();
    m_policy->m_hasSharedPlan = m_policy->m_hasHandedOver = false;
    m_policy->m_listener = nullptr;
    if (m_policy->m_station == nullptr)
    {
        ForgetEngine(); // it has been replaced, so no device will say when
    }
}

void
AoiStrategy::TellOfFrame(const AoiFrame& frame) const
{
    AOI_LOG_HOOK(LOG_INFO,
                 "updates after frame " << frame.number << ": probability " << frame.probability
                                        << ", " << frame.attempts << " attempts, "
                                        << frame.deliveries << " deliveries, cost " << frame.cost
                                        << ", frame age " << frame.frameAge);
    m_policy->OnFrameEnd(frame);
}

void
AoiStrategy::TellOfOwnOutcome(uint64_t slot, bool delivered) const
{
    if (slot == m_policy->m_extraSlot && m_policy->m_isExtraOnly)
    {
        return;
    }
    AOI_LOG_HOOK(LOG_DEBUG,
                 "sent in slot " << slot << (delivered ? ": delivered" : ": not delivered"));
    m_policy->OnOwnOutcome(slot, delivered);
}

void
AoiStrategy::TellOfBackOff(uint64_t slot) const
{
    if (slot != m_policy->m_extraSlot || !m_policy->m_isExtraOnly)
    {
        AOI_LOG_HOOK(LOG_DEBUG, "backed off in slot " << slot);
        m_policy->OnBackOff(slot);
    }
}

void
AoiStrategy::TellOfReply(uint64_t slot, const AoiReply& reply) const
{
    AOI_LOG_HOOK(LOG_DEBUG,
                 "gets " << reply.size() << " numbers from the monitor in slot " << slot);
    m_policy->OnReply(slot, reply);
}

double
AoiStrategy::AskForSignal(uint64_t slot) const
{
    const double signal = m_policy->ChooseSignal(slot);
    AOI_LOG_HOOK(LOG_DEBUG, "signals " << signal << " in slot " << slot);
    NS_ABORT_MSG_IF(std::isnan(signal),
                    m_policy->GetInstanceTypeId().GetName()
                        << " chose a signal that is not a number, in slot " << slot);
    return signal;
}

void
AoiStrategy::TellOfSlot(uint64_t slot, AoiSlotOutcome outcome) const
{
    [[maybe_unused]] static constexpr std::array WORDS{"idle", "delivery", "collision"};
    AOI_LOG_HOOK(LOG_LOGIC, "hears slot " << slot << ": " << WORDS[static_cast<size_t>(outcome)]);
    m_policy->OnSlotEnd(slot, outcome);
}

double
AoiStrategy::AskForBid(uint64_t age) const
{
    return m_policy->m_bidFactor * m_policy->Bid(age);
}

std::optional<double>
AoiStrategy::AskForBidFactor() const
{
    const std::optional<double> factor = m_policy->BidPerSlotGained();
    return factor ? std::optional(m_policy->m_bidFactor * *factor) : std::nullopt;
}

AoiPlan
AoiStrategy::AskForPlan(uint64_t slot) const
{
    // One variable, so that the plan is built where the engine wants it.
    AoiPlan plan = m_policy->m_changePending ? AoiPlan::Silent().Until(0) : m_policy->Plan(slot);
    if (plan.last == 0 && m_policy->m_changePending)
    {
        return plan;
    }
    if (!(plan.probability >= 0 && plan.probability <= 1) || plan.phase >= plan.period ||
        plan.last < slot ||
        (plan.isShared && (m_policy->m_listener == nullptr || plan.period != 1)))
    {
        RejectPlan(*m_policy, plan, slot);
    }
    if (plan.leastGain != 0)
    {
        m_policy->Require(AOI_NEEDS_SAMPLE_AGE, "a plan that waits for a gain");
    }
    AOI_LOG_HOOK(LOG_DEBUG, "plans at slot " << slot << ": " << Describe(plan));
    m_policy->m_hasSharedPlan = plan.isShared;
    m_policy->m_probability =
        plan.isShared ? m_policy->GetProbability() : m_policy->DescribeProbability(plan);
    if (plan.isGranted)
    {
        m_policy->Require(AOI_NEEDS_SCHEDULER, "a plan that follows grants");
        if (m_policy->Cheats() || !plan.HasSameSlots({}) || plan.leastGain != 0)
        {
            // The engine then asks again at each grant.
            plan.probability = m_policy->m_knowledge->granted ? 1 : 0;
            plan.isGranted = false;
        }
    }
    plan.leastGain = std::max(plan.leastGain, m_policy->m_skipBelowGain);
    if (m_policy->m_extraProbability > 0)
    {
        plan = AddExtraAttempt(plan, slot);
    }
    return plan;
}

AoiPlan
AoiStrategy::AddExtraAttempt(AoiPlan plan, uint64_t slot) const
{
    // From a key of their own, so that the policy draws what it would have drawn.
    const auto draw = [&](uint64_t position) {
        return AoiRandomUniform(~m_policy->m_randomKey, position);
    };
    if (m_policy->m_extraSlot < slot)
    {
        const double skipped = AoiLog(draw(2 * slot)) / AoiLog1p(-m_policy->m_extraProbability);
        m_policy->m_extraSlot = slot + static_cast<uint64_t>(std::min(skipped, 0x1p62));
    }
    if (slot < m_policy->m_extraSlot)
    {
        return plan.Until(std::min(plan.last, m_policy->m_extraSlot - 1));
    }
    const bool isOpen =
        slot >= plan.first && slot % plan.period == plan.phase &&
        (plan.leastGain == 0 ||
         m_policy->GetWaitingSample().value_or(AoiWaitingSample{}).gain >= plan.leastGain);
    m_policy->m_isExtraOnly =
        !isOpen || draw(2 * slot + 1) >=
                       (plan.isShared ? m_policy->m_listener->probability : plan.probability);
    return AoiPlan::Once(slot);
}

void
AoiStrategy::ShowProbability() const
{
    m_policy->ShowProbability();
}

} // namespace ns3
