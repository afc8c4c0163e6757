// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-policy.h"

#include "ns3/aoi-hooks.h"
#include "ns3/aoi-node-engine.h"
#include "ns3/aoi-random.h"
#include "ns3/aoi-station.h"
#include "ns3/aoi-strategy.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <map>

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiPolicy);

namespace
{
[[noreturn, gnu::cold]] void
RejectRequest(const AoiPolicy& policy, uint32_t needs, const char* what)
{
    const std::map<uint32_t, const char*> names{{AOI_NEEDS_OWN_OUTCOME, "OWN_OUTCOME"},
                                                {AOI_NEEDS_EVERY_SLOT, "EVERY_SLOT"},
                                                {AOI_NEEDS_NODE_COUNT, "NODE_COUNT"},
                                                {AOI_NEEDS_SCHEDULE, "SCHEDULE"},
                                                {AOI_NEEDS_SCHEDULER, "SCHEDULER"},
                                                {AOI_NEEDS_SAMPLE_AGE, "SAMPLE_AGE"},
                                                {AOI_NEEDS_AOII, "AOII"},
                                                {AOI_NEEDS_WINNER, "WINNER"}};
    std::string remedy;
    for (const auto& [need, name] : names)
    {
        remedy += (needs & need) == 0 ? ""
                                      : (remedy.empty() ? "; add AOI_NEEDS_" : " or AOI_NEEDS_") +
                                            std::string(name);
    }
    NS_FATAL_ERROR(policy.GetInstanceTypeId().GetName()
                   << " asked for " << what << ", which its GetNeeds does not declare" << remedy);
}
} // namespace

TypeId
AoiPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiPolicy")
            .SetParent<Object>()
            .SetGroupName("AoiGame")
            .AddAttribute("Cost",
                          "The cost of one transmission.",
                          DoubleValue(1),
                          Live(MakeDoubleAccessor(&AoiPolicy::m_cost)),
                          MakeDoubleChecker<double>(0, 1e100))
            .AddAttribute("ExtraProbability",
                          "A way to cheat: the chance of sending in a slot where the policy would "
                          "not. The policy is not told of those attempts.",
                          DoubleValue(0),
                          Live(MakeDoubleAccessor(&AoiPolicy::m_extraProbability)),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("SkipBelowGain",
                          "A way to cheat: skip the policy's transmissions until a delivery would "
                          "lower the age by this many slots.",
                          UintegerValue(0),
                          Live(MakeUintegerAccessor(&AoiPolicy::m_skipBelowGain)),
                          MakeUintegerChecker<uint64_t>())
            .AddAttribute("BidFactor",
                          "A way to cheat: a factor on the policy's bids to a scheduler.",
                          DoubleValue(1),
                          Live(MakeDoubleAccessor(&AoiPolicy::m_bidFactor)),
                          MakeDoubleChecker<double>(1e-100, 1e100))
            .AddTraceSource("Probability",
                            "The chance of sending in a slot that the policy may use.",
                            MakeAoiWatchedAccessor(&AoiPolicy::m_probability,
                                                   &AoiPolicy::NotifyWatchers,
                                                   &AoiPolicy::ShowProbability),
                            "ns3::TracedValueCallback::Double");
    return tid;
}

Ptr<const AttributeAccessor>
AoiPolicy::Live(Ptr<const AttributeAccessor> accessor)
{
    return MakeAoiLiveAccessor(accessor, &AoiPolicy::NotifyChange);
}

void
AoiPolicy::NotifyChange()
{
    if (m_station != nullptr)
    {
        m_station->NotifyChange();
        m_changePending = true;
    }
}

void
AoiPolicy::DoDispose()
{
    m_station = nullptr;
    AoiStrategy(*this, m_nodeId).ForgetEngine();
    Object::DoDispose();
}

void
AoiPolicy::OnJoin(uint64_t /* slot */)
{
}

void
AoiPolicy::OnChange()
{
}

void
AoiPolicy::OnLeave()
{
}

void
AoiPolicy::OnFrameEnd(const AoiFrame& /* frame */)
{
}

void
AoiPolicy::OnOwnOutcome(uint64_t /* slot */, bool /* delivered */)
{
}

void
AoiPolicy::OnReply(uint64_t /* slot */, const AoiReply& /* reply */)
{
}

void
AoiPolicy::OnBackOff(uint64_t slot)
{
    OnOwnOutcome(slot, false);
}

double
AoiPolicy::ChooseSignal(uint64_t /* slot */)
{
    return 1;
}

void
AoiPolicy::OnSlotEnd(uint64_t /* slot */, AoiSlotOutcome /* outcome */)
{
}

double
AoiPolicy::Bid(uint64_t age) const
{
    return static_cast<double>(age);
}

std::optional<double>
AoiPolicy::BidPerSlotGained() const
{
    return std::nullopt;
}

double
AoiPolicy::DescribeProbability(const AoiPlan& plan) const
{
    return plan.probability;
}

const AoiKnowledge&
AoiPolicy::Require(uint32_t needs, const char* what) const
{
    if (m_knowledge == nullptr || (m_knowledge->needs & needs) == 0)
    {
        RejectRequest(*this, needs, what);
    }
    return *m_knowledge;
}

uint64_t
AoiPolicy::GetNewestDelivered() const
{
    const AoiKnowledge& knowledge = Require(AOI_NEEDS_OWN_OUTCOME, "its newest delivered sample");
    return knowledge.engine->GetNewestDelivered(knowledge.node);
}

uint32_t
AoiPolicy::GetNodeCount() const
{
    return Require(AOI_NEEDS_NODE_COUNT | AOI_NEEDS_SCHEDULE, "the number of nodes").nodeCount;
}

uint32_t
AoiPolicy::GetRank() const
{
    return Require(AOI_NEEDS_SCHEDULE, "its rank in the schedule").rank;
}

AoiPlan
AoiPolicy::InOwnTurns(const AoiPlan& plan) const
{
    return plan.Every(GetNodeCount(), (GetRank() + 1) % GetNodeCount());
}

bool
AoiPolicy::IsGranted() const
{
    return Require(AOI_NEEDS_SCHEDULER, "the scheduler's grant").granted;
}

std::optional<uint32_t>
AoiPolicy::GetWinner() const
{
    return Require(AOI_NEEDS_WINNER, "the winner's identity").engine->GetWinner();
}

AoiListener&
AoiPolicy::ShareListener(std::type_index type, double key, std::unique_ptr<AoiListener> (*make)())
{
    const AoiKnowledge& knowledge = Require(AOI_NEEDS_EVERY_SLOT, "a listener");
    AoiListener& listener = knowledge.engine->ShareListener(knowledge.node, type, key, make);
    m_listener = &listener;
    return listener;
}

void
AoiPolicy::HandOverListening(bool handsOver)
{
    NS_ABORT_MSG_IF(m_listener == nullptr,
                    GetInstanceTypeId().GetName()
                        << " must call ShareListener before HandOverListening");
    m_hasHandedOver = handsOver;
    m_knowledge->engine->HandOver(m_knowledge->node, handsOver, m_isTraced);
}

void
AoiPolicy::Wake()
{
    if (m_listener != nullptr)
    {
        m_knowledge->engine->Wake(m_knowledge->node);
    }
}

double
AoiPolicy::GetProbability() const
{
    return m_hasSharedPlan ? DescribeProbability(AoiPlan::WithProbability(m_listener->probability))
                           : m_probability.Get();
}

void
AoiPolicy::ShowProbability()
{
    m_probability = GetProbability();
}

void
AoiPolicy::NotifyWatchers()
{
    m_isTraced = true;
    if (m_hasHandedOver)
    {
        HandOverListening();
    }
    if (m_station != nullptr)
    {
        m_station->NotifyWatchers();
    }
}

std::optional<AoiWaitingSample>
AoiPolicy::GetWaitingSample() const
{
    const AoiKnowledge& knowledge = Require(AOI_NEEDS_SAMPLE_AGE, "its waiting sample");
    return knowledge.engine->LookAtSample(knowledge.node);
}

bool
AoiPolicy::IsQueueEmpty() const
{
    return m_knowledge == nullptr || !m_knowledge->engine->LookAtSample(m_knowledge->node);
}

uint64_t
AoiPolicy::GetAoii() const
{
    const AoiKnowledge& knowledge = Require(AOI_NEEDS_AOII, "its age of incorrect information");
    return knowledge.engine->LookAtAoii(knowledge.node);
}

const AoiKnowledge&
AoiPolicy::GetOwnKnowledge() const
{
    static const AoiKnowledge BEFORE_JOINING;
    return m_knowledge != nullptr ? *m_knowledge : BEFORE_JOINING;
}

uint32_t
AoiPolicy::GetOwnNumber() const
{
    return GetOwnKnowledge().number;
}

double
AoiPolicy::GetWeight() const
{
    return GetOwnKnowledge().weight;
}

double
AoiPolicy::GetReliability() const
{
    return GetOwnKnowledge().reliability;
}

double
AoiPolicy::GetAcknowledgedShare() const
{
    const AoiKnowledge& knowledge = GetOwnKnowledge();
    return knowledge.reliability * (1 - knowledge.ackLoss) * knowledge.unspoilt;
}

double
AoiPolicy::GetBurstSlots() const
{
    return GetOwnKnowledge().burstSlots;
}

std::optional<double>
AoiPolicy::GetArrivalRate() const
{
    return GetOwnKnowledge().arrivalRate;
}

const AoiPenalty*
AoiPolicy::GetPenalty() const
{
    return GetOwnKnowledge().penalty;
}

double
AoiPolicy::GetPersistence() const
{
    return GetOwnKnowledge().persistence;
}

AoiVectorUnit
AoiPolicy::GetVectorUnit() const
{
    return GetOwnKnowledge().vectorUnit;
}

double
AoiPolicy::DrawUniform() const
{
    return AoiRandomUniform(m_randomKey, m_draws++);
}

uint64_t
AoiPolicy::DrawBelow(uint64_t count) const
{
    return std::min(count - 1, static_cast<uint64_t>(DrawUniform() * static_cast<double>(count)));
}
} // namespace ns3
