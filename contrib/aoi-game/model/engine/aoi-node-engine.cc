// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-node-engine.h"

#include "aoi-random.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace ns3
{
AoiNodeEngine::AoiNodeEngine(Host& host)
    : m_host(host)
{
}

void
AoiNodeEngine::Configure(uint64_t frameSlots, AoiVectorUnit unit)
{
    m_frameSlots = frameSlots;
    m_vectorUnit = unit;
    m_runner.Configure(frameSlots, unit);
}

uint32_t
AoiNodeEngine::AddNode(uint32_t number)
{
    m_runner.AddNode();
    const uint32_t node = m_roster.Add();
    m_roster[node].acknowledged.SkipFrames();
    m_roster[node].knowledge.node = node;
    m_roster[node].knowledge.number = number;
    m_roster[node].knowledge.engine = this;
    return node;
}

void
AoiNodeEngine::WatchFrames(uint32_t node, bool watched)
{
    AoiNodeState& state = m_roster[node];
    state.framesWatched = watched;
    const bool wanted = m_roster.WantsFrames(node);
    if (wanted && !m_roster.frameListeners.Contains(node))
    {
        state.acknowledged.OpenFrame(GetPassed(), GetAttempts(node));
        m_host.NotifyFrameStart(node);
    }
    m_roster.frameListeners.Assign(node, wanted);
}

void
AoiNodeEngine::Subscribe(uint32_t node)
{
    const bool hadBid = m_roster[node].bidFactor.has_value();
    m_roster.Subscribe(node);
    if (hadBid || m_roster[node].bidFactor)
    {
        m_host.NotifyBid(node);
    }
    WatchFrames(node, m_roster[node].framesWatched);
}

void
AoiNodeEngine::Change(uint32_t node, const AoiNodeRequest& request)
{
    AoiNodeState& state = m_roster[node];
    if (IsPresent(node) &&
        (request.restart || request.strategy.GetPolicy() != state.strategy.GetPolicy()))
    {
        Leave(node);
    }
    const bool joins = request.strategy.GetPolicy() != nullptr && !IsPresent(node);
    m_changed.push_back({node, joins});
    state.strategy = request.strategy;
    state.samplesAtWill = request.samplesAtWill;
    state.packet = request.packet;
    m_roster.contenders.Assign(node, IsPresent(node) && request.contends);
    if (joins)
    {
        state.Reseed(request.randomKey);
        state.acknowledged.Join(GetPassed());
    }
    if (IsPresent(node))
    {
        state.SetTraffic(request.traffic, GetPassed());
        state.acknowledged.SetPenalty(request.penalty, GetPassed());
        state.knowledge.reliability = 1 - request.link.loss;
        state.knowledge.ackLoss = request.link.ackLoss;
        state.knowledge.unspoilt = request.unspoilt;
        state.knowledge.burstSlots = request.link.burstSlots;
        state.knowledge.penalty = request.penalty.get();
        state.knowledge.persistence = request.persistence;
        state.knowledge.weight = request.weight;
        state.knowledge.vectorUnit = m_vectorUnit;
    }
    const uint32_t formerNeeds = state.knowledge.needs;
    Subscribe(node);
    m_sizeChanged = m_sizeChanged ||
                    (state.knowledge.needs != formerNeeds && m_roster.sizeListeners.Contains(node));
}

void
AoiNodeEngine::TellNodeCount(uint32_t count)
{
    m_nodeCount = count;
    m_sizeChanged = true;
}

void
AoiNodeEngine::TellRank(uint32_t node, uint32_t rank)
{
    m_roster[node].knowledge.rank = rank;
}

void
AoiNodeEngine::FinishChanges()
{
    // Only now do the hooks run, so that each sees the network as it will be in the next slot.
    const bool sizeChanged = std::exchange(m_sizeChanged, false);
    if (sizeChanged)
    {
        m_roster.sizeListeners.ForEach([this](uint32_t node) {
            m_roster[node].knowledge.nodeCount = std::max(m_nodeCount, 1U);
        });
    }
    for (const Changed& changed : std::exchange(m_changed, {}))
    {
        AoiNodeState& state = m_roster[changed.node];
        if (!IsPresent(changed.node))
        {
            continue;
        }
        state.acknowledged.SetCost(state.strategy.GetPolicy()->GetCost(),
                                   GetAttempts(changed.node));
        if (changed.joins)
        {
            Join(changed.node);
        }
        else
        {
            state.strategy.TellOfChange();
        }
        Replan(changed.node);
    }
    if (sizeChanged)
    {
        m_roster.sizeListeners.ForEach([this](uint32_t node) { Replan(node); });
    }
    ReplanWoken();
}

void
AoiNodeEngine::TellGrant(uint32_t node, bool granted)
{
    if (m_roster.bidders.Contains(node))
    {
        AoiNodeState& state = m_roster[node];
        state.knowledge.granted = granted;
        state.followsGrants ? m_runner.SetGranted(node, granted) : Replan(node);
    }
}

void
AoiNodeEngine::Leave(uint32_t node)
{
    AoiNodeState& state = m_roster[node];
    if (m_roster.frameListeners.Contains(node))
    {
        EndFrame(node, (GetPassed() + m_frameSlots - 1) / m_frameSlots, true);
    }
    state.strategy.TellOfLeave();
    m_runner.SetGranted(node, false);
    m_runner.SetPlan(node, AoiPlan::Silent(), false);
    HandOver(node, false, false);
    DropListener(node);
    state.SetTraffic({}, GetPassed());
    state.strategy = {};
    m_roster.contenders.Assign(node, false);
    Subscribe(node);
    m_host.NotifyPresence(node, false);
}

void
AoiNodeEngine::Join(uint32_t node)
{
    AoiNodeState& state = m_roster[node];
    m_runner.SetKey(node, state.GetPlanKey());
    state.strategy.TellOfJoin(GetPassed() + 1, AoiRandomBits(state.key, 1));
    m_host.NotifyPresence(node, true);
}

[[gnu::noinline]] void
AoiNodeEngine::Replan(uint32_t node)
{
    AoiNodeState& state = m_roster[node];
    state.lookedAtSample = false;
    AoiPlan plan = state.strategy.AskForPlan(GetPassed() + 1);
    if (plan.last == 0)
    {
        return; // Change follows at this boundary
    }
    if (std::exchange(state.followsGrants, plan.isGranted) || plan.isGranted)
    {
        m_runner.SetGranted(node, plan.isGranted && state.knowledge.granted);
    }
    if (plan.isGranted)
    {
        return m_runner.SetPlan(node, AoiPlan::Silent(), false);
    }
    const bool hasPacket = !state.samplesAtWill && state.packet;
    if (!state.samplesAtWill && !state.samples && !hasPacket)
    {
        plan.probability = 0;
    }
    if (state.samples ? !hasPacket : plan.leastGain > 0)
    {
        constexpr uint64_t BEYOND_ANY_CLOCK = uint64_t{1} << 62;
        const uint64_t gaining =
            state.acknowledged.GetNewest() + std::min(plan.leastGain, BEYOND_ANY_CLOCK);
        plan.first =
            std::max(plan.first, state.FindSlotWithSample(plan.leastGain > 0 ? gaining : 0));
    }
    if (state.lookedAtSample && state.samples)
    {
        plan.last = std::min(plan.last, FindArrival(node, GetPassed() + 1) - 1);
    }
    if (plan.isShared && plan.probability > 0)
    {
        return m_runner.SetSharedPlan(node, plan, state.listener);
    }
    constexpr uint32_t SLOT_BY_SLOT =
        AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_EVERY_SLOT | AOI_NEEDS_SCHEDULER | AOI_NEEDS_SAMPLE_AGE;
    m_runner.SetPlan(node, plan, state.samplesAtWill && !state.Needs(SLOT_BY_SLOT));
}

uint64_t
AoiNodeEngine::FindArrival(uint32_t node, uint64_t slot) const
{
    return m_roster[node].FindArrivalAfter(slot).value_or(AOI_NEVER);
}

uint64_t
AoiNodeEngine::FindNextSlot(bool everyCollision)
{
    const uint64_t next = m_runner.FindNextSlot(everyCollision);
    if (m_frameEnd <= GetPassed())
    {
        m_frameEnd = (GetPassed() / m_frameSlots + 1) * m_frameSlots;
    }
    if (HasListeners() || !m_roster.bidders.IsEmpty())
    {
        return GetPassed() + 1;
    }
    return m_roster.frameListeners.IsEmpty() ? next : std::min(next, m_frameEnd);
}

bool
AoiNodeEngine::PrefetchBooked(uint64_t slot)
{
    constexpr uint32_t NODES_IN_CACHE = 2000;
    constexpr uint64_t AHEAD = 3;
    const bool isLarge = m_roster.GetSize() > NODES_IN_CACHE && slot != AOI_NEVER;
    if (isLarge)
    {
        // A node's state comes first, as it says where its strategy is.
        for (uint64_t next = std::max(slot, m_prefetchedSlot + 1); next <= slot + AHEAD; ++next)
        {
            m_runner.PrefetchBooked(next, [this](uint32_t node) {
                AoiPrefetch(&m_roster[node], sizeof(AoiNodeState));
            });
        }
        m_prefetchedSlot = slot + AHEAD;
        m_runner.PrefetchBooked(slot, [this](uint32_t node) {
            AoiPrefetch(m_roster[node].strategy.GetPolicy(), 160);
        });
    }
    return isLarge;
}

uint32_t
AoiNodeEngine::Prefetch(uint64_t slot)
{
    PrefetchBooked(slot);
    const uint32_t sender = m_runner.GuessSender(slot);
    AoiPrefetch(&m_roster[sender], 256);
    return sender;
}

AoiPlanRunner::Slot
AoiNodeEngine::BeginSlot(uint64_t slot)
{
    m_listeners.ForEach([this](uint32_t pool, const AoiListener& listener) {
        if (!(listener.probability >= 0 && listener.probability <= 1))
        {
            throw std::domain_error("an AoiListener has set the probability " +
                                    std::to_string(listener.probability));
        }
        m_runner.GetPools().SetProbability(pool, listener.probability);
    });
    m_feedback = {};
    return m_runner.Run(slot);
}

AoiCargo
AoiNodeEngine::GetCargo(uint32_t node)
{
    const AoiNodeState& state = m_roster[node];
    return state.packet ? AoiCargo{std::min(GetPassed(), *state.packet), true}
                        : AoiCargo{state.samples ? state.samples->Peek(GetPassed()) : GetPassed()};
}

void
AoiNodeEngine::TellBackOff(uint32_t node, size_t sendersLeft)
{
    m_roster[node].backedOffSlot = GetPassed();
    m_runner.Withdraw(node, sendersLeft);
}

void
AoiNodeEngine::TellAcknowledgement(uint32_t node, const AoiCargo& cargo)
{
    AoiNodeState& state = m_roster[node];
    state.acknowledged.NoteDelivery(GetPassed(), cargo.made);
    state.acknowledgedSlot = GetPassed();
    if (state.samples && !cargo.isPacket)
    {
        state.samples->Pop();
    }
}

void
AoiNodeEngine::TellReply(uint32_t node, const AoiReply& reply)
{
    if (m_roster[node].Needs(AOI_NEEDS_REPLY))
    {
        m_roster[node].strategy.TellOfReply(GetPassed(), reply);
    }
}

void
AoiNodeEngine::EndSlot(const AoiFeedback& feedback)
{
    m_feedback = feedback;
    const uint64_t slot = GetPassed();
    for (const uint32_t node : m_runner.GetReportedSenders())
    {
        const AoiNodeState& state = m_roster[node];
        const bool hears = state.Needs(AOI_NEEDS_OWN_OUTCOME);
        if (hears)
        {
            state.backedOffSlot == slot
                ? state.strategy.TellOfBackOff(slot)
                : state.strategy.TellOfOwnOutcome(slot, state.acknowledgedSlot == slot);
        }
        if (state.bidFactor)
        {
            m_host.NotifyBid(node);
        }
        if (state.hasHandedOver)
        {
            Wake(node);
        }
        else if ((hears || !state.samplesAtWill || state.Needs(AOI_NEEDS_SAMPLE_AGE)) &&
                 !state.Needs(AOI_NEEDS_EVERY_SLOT))
        {
            Replan(node);
        }
    }
    HearSlot();
    if (slot == m_frameEnd)
    {
        const uint64_t number = slot / m_frameSlots;
        // In two passes, so that the processor can work on several nodes' updates at once.
        m_roster.frameListeners.ForEach([&](uint32_t node) { EndFrame(node, number, false); });
        m_roster.frameLearners.ForEach([this](uint32_t node) { Replan(node); });
    }
    for (const uint32_t node : m_runner.GetExpired())
    {
        if (m_runner.HasExpired(node))
        {
            Replan(node);
        }
    }
    ReplanWoken();
}

void
AoiNodeEngine::HearSlot()
{
    const uint64_t slot = GetPassed();
    m_listeners.ForEach([&](uint32_t number, AoiListener& listener) {
        if (m_feedback.outcome == AoiSlotOutcome::DELIVERY && m_winnerListeners.Contains(number))
        {
            listener.OnWinner(m_feedback.winner);
        }
        m_feedback.isMissed ? listener.OnMissedSlot(slot)
                            : listener.OnSlotEnd(slot, m_feedback.outcome);
    });
    m_roster.slotListeners.ForEach([&](uint32_t node) {
        m_roster[node].strategy.TellOfSlot(slot, m_feedback.outcome);
        Replan(node);
    });
    m_roster.shown.ForEach([this](uint32_t node) { m_roster[node].strategy.ShowProbability(); });
    ReplanWoken();
}

void
AoiNodeEngine::ReplanWoken()
{
    // A plan may wake more.
    for (size_t i = 0; i < m_woken.size(); ++i) // NOLINT(modernize-loop-convert)
    {
        if (IsPresent(m_woken[i]))
        {
            Replan(m_woken[i]);
        }
    }
    m_woken.clear();
}

AoiFrame
AoiNodeEngine::CloseFrame(uint32_t node, uint64_t number, AoiFrameLedger& ledger)
{
    AoiFrame frame{};
    frame.number = number;
    frame.probability = m_roster[node].strategy.GetPolicy()->GetProbability();
    ledger.CloseFrame(GetPassed(), m_runner.GetAttempts(node), frame);
    frame.whole = frame.slots == m_frameSlots;
    return frame;
}

std::optional<AoiFrame>
AoiNodeEngine::PeekAtFrame(uint32_t node)
{
    AoiFrameLedger copy = m_roster[node].acknowledged;
    if (!m_roster.frameListeners.Contains(node) || copy.GetFrameStart() == GetPassed())
    {
        return std::nullopt;
    }
    return CloseFrame(node, GetPassed() / m_frameSlots + 1, copy);
}

void
AoiNodeEngine::EndFrame(uint32_t node, uint64_t number, bool leaving)
{
    AoiNodeState& state = m_roster[node];
    if (state.acknowledged.GetFrameStart() == GetPassed())
    {
        return;
    }
    const AoiFrame frame = CloseFrame(node, number, state.acknowledged);
    state.framesWatched ? m_host.NotifyFrame(node, frame) : m_host.NotifyFrameStart(node);
    if (!leaving && state.Needs(AOI_NEEDS_OWN_FRAMES))
    {
        state.strategy.TellOfFrame(frame);
    }
}
} // namespace ns3
