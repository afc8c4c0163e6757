// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-node-engine.h"

#include "aoi-random.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace ns3
{
AoiEngine::AoiEngine(Host& host)
    : m_host(host),
      m_auction([this](uint32_t node) { return MakeBid(node); })
{
}

void
AoiEngine::Configure(uint64_t frameSlots, AoiVectorUnit unit)
{
    m_frameSlots = frameSlots;
    m_vectorUnit = unit;
    m_runner.Configure(frameSlots, unit);
}

uint32_t
AoiEngine::AddNode()
{
    m_runner.AddNode();
    const uint32_t node = m_roster.Add();
    m_roster[node].knowledge.node = node;
    m_roster[node].knowledge.requests = this;
    return node;
}

void
AoiEngine::WatchFrames(uint32_t node, bool watched)
{
    AoiStation& station = m_roster[node];
    station.framesWatched = watched;
    const bool wanted = m_roster.WantsFrames(node);
    if (wanted && !m_roster.frameListeners.Contains(node))
    {
        station.ForBothLedgers(
            [&](AoiLedger& ledger) { ledger.OpenFrame(GetPassed(), m_runner.GetAttempts(node)); });
    }
    m_roster.frameListeners.Assign(node, wanted);
}

void
AoiEngine::Subscribe(uint32_t node)
{
    const bool hadBid = m_roster[node].bidFactor.has_value();
    m_roster.Subscribe(node);
    if (hadBid || m_roster[node].bidFactor)
    {
        m_auction.Invalidate(node);
    }
    WatchFrames(node, m_roster[node].framesWatched);
}

void
AoiEngine::Change(uint32_t node, const AoiNodeRequest& request)
{
    AoiStation& station = m_roster[node];
    const bool contended = m_roster.contenders.Contains(node);
    if (IsPresent(node) && (request.restart || request.strategy != station.strategy))
    {
        Leave(node);
    }
    const bool joins = request.strategy != nullptr && !IsPresent(node);
    m_changed.push_back({node, joins});
    station.strategy = request.strategy;
    station.samplesAtWill = request.samplesAtWill;
    const bool contends = IsPresent(node) && request.contends;
    m_roster.contenders.Assign(node, contends);
    if (joins)
    {
        station.key = AoiRandomBits(m_host.GetRandomKey(node), station.joins++);
        station.ledger.Join(GetPassed());
    }
    if (IsPresent(node))
    {
        station.Equip(request.traffic, request.link, GetPassed());
        station.ledger.SetAims(request.penalty, station.FindUncovered(station.ledger), GetPassed());
        station.ledger.SetWeight(request.weight, GetPassed());
        station.knowledge.penalty = request.penalty.get();
        station.knowledge.persistence = request.persistence;
        station.knowledge.weight = request.weight;
        station.knowledge.vectorUnit = m_vectorUnit;
    }
    const uint32_t formerNeeds = station.knowledge.needs;
    Subscribe(node);
    m_sizeChanged =
        m_sizeChanged || contends != contended ||
        (station.knowledge.needs != formerNeeds && m_roster.sizeListeners.Contains(node));
}

void
AoiEngine::FinishChanges()
{
    // Only now do the hooks run, so that each sees the network as it will be in the next slot.
    const bool sizeChanged = std::exchange(m_sizeChanged, false);
    if (sizeChanged)
    {
        m_roster.TellNetworkSize();
    }
    for (const Changed& changed : std::exchange(m_changed, {}))
    {
        AoiStation& station = m_roster[changed.node];
        if (!IsPresent(changed.node))
        {
            continue;
        }
        station.ForBothLedgers([&](AoiLedger& ledger) {
            ledger.SetCost(station.strategy->AskForCost(), m_runner.GetAttempts(changed.node));
        });
        if (changed.joins)
        {
            Join(changed.node);
        }
        else
        {
            station.strategy->TellOfChange();
        }
        Replan(changed.node);
    }
    if (sizeChanged)
    {
        m_roster.sizeListeners.ForEach([this](uint32_t node) { Replan(node); });
    }
    ReplanWoken();
    GrantNextSlot();
}

void
AoiEngine::Leave(uint32_t node)
{
    AoiStation& station = m_roster[node];
    if (m_roster.frameListeners.Contains(node))
    {
        EndFrame(node, (GetPassed() + m_frameSlots - 1) / m_frameSlots, true);
    }
    station.strategy->TellOfLeave();
    m_runner.SetPlan(node, AoiPlan::Silent(), false);
    HandOver(node, false, false);
    DropListener(node);
    station.ledger.Leave(GetPassed());
    station.samples.reset();
    station.link.reset();
    station.heard.reset();
    station.strategy = nullptr;
    m_roster.contenders.Assign(node, false);
    Subscribe(node);
    m_host.NotifyPresence(node, false);
}

void
AoiEngine::Join(uint32_t node)
{
    AoiStation& station = m_roster[node];
    m_runner.SetKey(node, AoiRandomBits(station.key, 0));
    station.strategy->TellOfJoin(GetPassed() + 1, AoiRandomBits(station.key, 1));
    m_host.NotifyPresence(node, true);
}

void
AoiEngine::Replan(uint32_t node)
{
    AoiStation& station = m_roster[node];
    station.lookedAtSample = false;
    AoiPlan plan = station.strategy->AskForPlan(GetPassed() + 1);
    if (plan.last == 0)
    {
        return; // Change follows at this boundary
    }
    const bool hasPacket = !station.samplesAtWill && m_host.HasPacket(node);
    if (!station.samplesAtWill && !station.samples && !hasPacket)
    {
        plan.probability = 0;
    }
    if (station.samples ? !hasPacket : plan.leastGain > 0)
    {
        plan.first = std::max(plan.first, station.FindSendableSlot(plan.leastGain));
    }
    if (station.lookedAtSample && station.samples)
    {
        plan.last = std::min(plan.last, FindArrival(node, GetPassed() + 1) - 1);
    }
    if (plan.isShared && plan.probability > 0)
    {
        return m_runner.SetSharedPlan(node, plan, station.listener);
    }
    constexpr uint32_t SLOT_BY_SLOT =
        AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_EVERY_SLOT | AOI_NEEDS_SCHEDULER | AOI_NEEDS_SAMPLE_AGE;
    m_runner.SetPlan(node, plan, station.samplesAtWill && !station.Needs(SLOT_BY_SLOT));
}

uint64_t
AoiEngine::FindArrival(uint32_t node, uint64_t slot) const
{
    return m_roster[node].samples ? m_roster[node].samples->GetArrivals().FindNext(slot)
                                  : AOI_NEVER;
}

uint64_t
AoiEngine::FindNextSlot(bool everyCollision)
{
    const uint64_t next = m_runner.FindNextSlot(everyCollision);
    if (m_frameEnd <= GetPassed())
    {
        m_frameEnd = (GetPassed() / m_frameSlots + 1) * m_frameSlots;
    }
    if (!m_roster.slotListeners.IsEmpty() || !m_listeners.IsEmpty() || !m_roster.bidders.IsEmpty())
    {
        return GetPassed() + 1;
    }
    return m_roster.frameListeners.IsEmpty() ? next : std::min(next, m_frameEnd);
}

void
AoiEngine::PrefetchBooked(uint64_t slot)
{
    constexpr uint32_t NODES_IN_CACHE = 2000;
    constexpr uint64_t AHEAD = 3;
    if (m_roster.GetSize() > NODES_IN_CACHE && slot != AOI_NEVER)
    {
        // A station comes first, as it says where its strategy is.
        for (uint64_t next = std::max(slot, m_prefetchedSlot + 1); next <= slot + AHEAD; ++next)
        {
            m_runner.PrefetchBooked(next, [this](uint32_t node) {
                AoiPrefetch(&m_roster[node], sizeof(AoiStation));
            });
        }
        m_prefetchedSlot = slot + AHEAD;
        m_runner.PrefetchBooked(slot, [this](uint32_t node) {
            AoiPrefetch(m_roster[node].strategy, 160);
        });
    }
}

uint32_t
AoiEngine::Prefetch(uint64_t slot)
{
    PrefetchBooked(slot);
    const uint32_t sender = m_runner.GuessSender(slot);
    AoiPrefetch(&m_roster[sender], 256);
    return sender;
}

AoiPlanRunner::Slot
AoiEngine::BeginSlot(uint64_t slot)
{
    m_listeners.ForEach([this](uint32_t pool, const AoiListener& listener) {
        if (!(listener.probability >= 0 && listener.probability <= 1))
        {
            throw std::domain_error("an AoiListener has set the probability " +
                                    std::to_string(listener.probability));
        }
        m_runner.GetPools().SetProbability(pool, listener.probability);
    });
    const AoiPlanRunner::Slot senders = m_runner.Run(slot);
    m_outcome = senders.senders == 0 ? AoiSlotOutcome::IDLE : AoiSlotOutcome::COLLISION;
    return senders;
}

bool
AoiEngine::NoteDelivery(uint32_t node, uint64_t made, bool isRepeat)
{
    AoiStation& station = m_roster[node];
    const uint64_t slot = GetPassed();
    const uint64_t newest = made != 0 ? station.deliveredSample = made
                                      : std::min(slot, m_host.GetPacketSampleSlot(node));
    isRepeat ? station.ledger.NoteRepeat() : station.ledger.NoteDelivery(slot, newest);
    if (station.samples)
    {
        station.ledger.NoteFirstUncovered(
            station.samples->FindArrivalAfter(station.ledger.GetNewest()));
    }
    if (station.link && station.link->LosesAcknowledgement(slot))
    {
        return false;
    }
    if (station.heard)
    {
        station.heard->NoteDelivery(slot, newest);
    }
    if (station.samples && made != 0)
    {
        station.samples->Pop();
    }
    station.acknowledgedSlot = slot;
    m_winner = node;
    m_outcome = AoiSlotOutcome::DELIVERY;
    return true;
}

void
AoiEngine::NoteBackOff(uint32_t node, size_t sendersLeft)
{
    m_roster[node].backedOffSlot = GetPassed();
    m_runner.Withdraw(node, sendersLeft);
    m_outcome = sendersLeft == 0 ? AoiSlotOutcome::IDLE : m_outcome;
}

void
AoiEngine::NoteLoss(uint32_t node)
{
    m_roster[node].ledger.NoteLoss();
}

void
AoiEngine::EndSlot()
{
    const uint64_t slot = GetPassed();
    for (const uint32_t node : m_runner.GetReportedSenders())
    {
        const AoiStation& station = m_roster[node];
        const bool hears = station.Needs(AOI_NEEDS_OWN_OUTCOME);
        if (hears)
        {
            station.backedOffSlot == slot
                ? station.strategy->TellOfBackOff(slot)
                : station.strategy->TellOfOwnOutcome(slot, station.acknowledgedSlot == slot);
        }
        if (station.bidFactor)
        {
            m_auction.Invalidate(node);
        }
        if (station.hasHandedOver)
        {
            Wake(node);
        }
        else if ((hears || !station.samplesAtWill || station.Needs(AOI_NEEDS_SAMPLE_AGE)) &&
                 !station.Needs(AOI_NEEDS_EVERY_SLOT))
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
    if (!m_roster.bidders.IsEmpty())
    {
        GrantNextSlot();
    }
}

void
AoiEngine::HearSlot()
{
    const uint64_t slot = GetPassed();
    m_listeners.ForEach([&](uint32_t number, AoiListener& listener) {
        if (m_outcome == AoiSlotOutcome::DELIVERY && m_winnerListeners.Contains(number))
        {
            listener.OnWinner(m_winner);
        }
        listener.OnSlotEnd(slot, m_outcome);
    });
    m_roster.slotListeners.ForEach([&](uint32_t node) {
        m_roster[node].strategy->TellOfSlot(slot, m_outcome);
        Replan(node);
    });
    m_roster.shown.ForEach([this](uint32_t node) { m_roster[node].strategy->ShowProbability(); });
    ReplanWoken();
}

void
AoiEngine::ReplanWoken()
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
AoiEngine::CloseFrame(uint32_t node, uint64_t number, AoiLedger& ledger)
{
    AoiFrame frame{};
    frame.number = number;
    frame.probability = m_roster[node].strategy->GetShownProbability();
    ledger.CloseFrame(GetPassed(), m_runner.GetAttempts(node), frame);
    frame.whole = frame.slots == m_frameSlots;
    return frame;
}

std::optional<AoiFrame>
AoiEngine::PeekAtFrame(uint32_t node)
{
    AoiLedger copy = m_roster[node].ledger;
    if (!m_roster.frameListeners.Contains(node) || copy.GetFrameStart() == GetPassed())
    {
        return std::nullopt;
    }
    return CloseFrame(node, GetPassed() / m_frameSlots + 1, copy);
}

void
AoiEngine::EndFrame(uint32_t node, uint64_t number, bool leaving)
{
    AoiStation& station = m_roster[node];
    if (station.ledger.GetFrameStart() == GetPassed())
    {
        return;
    }
    AoiFrame frame = CloseFrame(node, number, station.ledger);
    if (station.framesWatched)
    {
        m_host.NotifyFrame(node, frame);
    }
    if (station.heard)
    {
        station.heard->CloseFrame(GetPassed(), m_runner.GetAttempts(node), frame);
    }
    if (!leaving && station.Needs(AOI_NEEDS_OWN_FRAMES))
    {
        station.strategy->TellOfFrame(frame);
    }
}

uint64_t
AoiEngine::GetAge(uint32_t node) const
{
    return IsPresent(node) ? m_roster[node].ledger.GetAge(GetPassed()) : 0;
}

AoiCounters
AoiEngine::GetCounters(uint32_t node)
{
    return m_roster[node].ledger.GetCounters(GetPassed(), m_runner.GetAttempts(node));
}
} // namespace ns3
