// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-network.h"

#include "ns3/aoi-needs.h"
#include "ns3/aoi-net-device.h"
#include "ns3/aoi-random-key.h"

namespace ns3
{

namespace
{
/// Models unpack an AoiSender with structured bindings, so it has no room for its network.
thread_local AoiNetwork* g_decoding = nullptr;
} // namespace

AoiNetwork&
AoiNetwork::GetDecoding()
{
    NS_ABORT_MSG_IF(g_decoding == nullptr, "An AoiSender can be used only within Decode");
    return *g_decoding;
}

void
AoiNetwork::Detach(AoiReceptionModel& model)
{
    model.m_key = AoiDrawKey(model.m_stream);
    model.ReadGlobals();
}

void
AoiNetwork::AddNode(AoiNetDevice* device)
{
    AoiNodeGroup::AddNode(m_devices.size());
    m_devices.push_back(device);
}

void
AoiNetwork::Change(uint32_t node, const AoiNodeRequest& request)
{
    AoiNodeGroup::Change(node, request);
    const AoiNodeRoster& roster = m_engine.GetRoster();
    m_isCountNew |= m_coordinator.Enrol(node,
                                        roster.contenders.Contains(node),
                                        roster[node].knowledge.needs,
                                        roster[node].bidFactor.has_value());
}

void
AoiNetwork::FinishChanges()
{
    if (std::exchange(m_isCountNew, false))
    {
        m_engine.TellNodeCount(m_coordinator.GetNodeCount());
        m_areRanksStale = true;
    }
    // Ranking visits every node, so it waits until some node needs a schedule.
    if (m_coordinator.IsAnyRanked() && std::exchange(m_areRanksStale, false))
    {
        m_coordinator.Rank([this](uint32_t node, uint32_t rank) { m_engine.TellRank(node, rank); });
    }
    m_engine.FinishChanges();
    GrantNextSlot();
}

void
AoiNetwork::NotifyBid(uint32_t node)
{
    m_coordinator.NoteBid(node);
}

// Inlined whole, or the bids would pass through memory and stall the processor.
[[gnu::flatten]] void
AoiNetwork::GrantNextSlot()
{
    const uint32_t former = m_coordinator.GetGranted();
    const uint32_t winner = m_coordinator.Grant(
        m_engine.GetPassed() + 1,
        [this](uint32_t node) { return m_engine.AskForBid(node); },
        [this](uint32_t node) { return m_engine.MakeBid(node); });
    m_engine.TellGrant(former, former == winner);
    m_engine.TellGrant(winner, true);
}

uint64_t
AoiNetwork::FindNextSlot(bool everyCollision)
{
    const uint64_t next = m_engine.FindNextSlot(everyCollision || reception != nullptr);
    return rule != nullptr ? m_engine.GetPassed() + 1 : next;
}

void
AoiNetwork::RunSlot(uint64_t slot)
{
    const AoiPlanRunner::Slot begun = m_engine.BeginSlot(slot);
    size_t senders = begun.senders;
    m_feedback = {AoiSlotOutcome::COLLISION}; // unless an acknowledgement is heard
    if (senders == 1 && reception == nullptr)
    {
        Carry(begun.loneSender, true);
    }
    else if (senders > 0 && !(senders > 1 && CarryFromSink()) && reception != nullptr)
    {
        senders = Decode();
    }
    if (senders > 1)
    {
        OnCollision();
    }
    if (rule != nullptr)
    {
        rule->OnSlotEnd(slot,
                        std::exchange(m_isJudged, false) ? AoiSlotOutcome::DELIVERY
                        : senders > 0                    ? AoiSlotOutcome::COLLISION
                                                         : AoiSlotOutcome::IDLE);
    }
    m_engine.EndSlot(senders == 0 ? AoiFeedback() : m_feedback);
    if (!m_coordinator.GetBidders().IsEmpty())
    {
        GrantNextSlot();
    }
}

const std::vector<AoiSender>&
AoiNetwork::ListSenders()
{
    if (std::exchange(m_listedSlot, m_engine.GetPassed()) != m_engine.GetPassed())
    {
        m_senders.clear();
        for (const uint32_t node : m_engine.ListSenders())
        {
            m_senders.push_back({m_devices[node]});
        }
    }
    return m_senders;
}

bool
AoiNetwork::CarryFromSink()
{
    if (sink == nullptr || !m_engine.GetRoster()[sink->GetIndex()].packet)
    {
        return false;
    }
    ListSenders();
    for (auto& [device, getsThrough] : m_senders)
    {
        if (device == sink)
        {
            Carry(sink->GetIndex(), true);
            return getsThrough = true;
        }
    }
    return false;
}

size_t
AoiNetwork::Decode()
{
    if (m_engine.HasListeners() && reception->HasSeparateReceivers())
    {
        RefuseListeners();
    }
    m_sendersLeft = ListSenders().size();
    g_decoding = this;
    reception->Decode(m_senders, sink);
    if (m_sendersLeft < m_senders.size())
    {
        m_senders.erase(std::remove_if(m_senders.begin(),
                                       m_senders.end(),
                                       std::mem_fn(&AoiSender::HasBackedOff)),
                        m_senders.end());
    }
    g_decoding = nullptr;
    const bool isAlone = m_senders.size() == 1;
    if (isAlone && m_senders[0].device->GetIndex() == m_coordinator.GetGranted())
    {
        m_coordinator.NoteUseOfGrant(m_engine.GetPassed(), m_senders[0].getsThrough);
    }
    // With many receivers, a slot has hundreds of deliveries, whose nodes are out of the cache. So
    // they are picked out without a branch, and fetched in groups.
    constexpr size_t GROUP = 16;
    for (size_t first = 0; first < m_senders.size(); first += GROUP)
    {
        std::array<uint32_t, GROUP> carried{};
        size_t count = 0;
        for (size_t i = first; i < std::min(first + GROUP, m_senders.size()); ++i)
        {
            carried[count] = m_senders[i].device->GetIndex();
            Prefetch(carried[count]);
            AoiPrefetch(&m_engine.GetRoster()[carried[count]], 128);
            count += static_cast<size_t>(m_senders[i].getsThrough || isAlone);
        }
        for (size_t i = 0; i < count; ++i)
        {
            // A lone sender that is not decoded is lost, and has not collided.
            Carry(carried[i], !isAlone || m_senders[0].getsThrough);
        }
    }
    return m_sendersLeft;
}

void
AoiNetwork::RefuseListeners() const
{
    for (uint32_t node = 0; node < m_devices.size(); ++node)
    {
        const AoiNodeState& state = m_engine.GetRoster()[node];
        const std::string fault =
            AoiFindUnmetNeed(state.knowledge.needs, true, AOI_SETTING_SEPARATE_RECEIVERS);
        NS_ABORT_MSG_UNLESS(fault.empty(),
                            state.strategy.GetPolicy()->GetInstanceTypeId().GetName()
                                << ' ' << fault);
    }
}

double
AoiNetwork::AskForSignal(uint32_t node)
{
    return m_engine.AskForSignal(node);
}

void
AoiNetwork::BackOff(uint32_t node)
{
    if (!m_engine.HasBackedOff(node))
    {
        m_engine.TellBackOff(node, --m_sendersLeft);
    }
}

void
AoiNetwork::Carry(uint32_t node, bool isDecoded)
{
    AoiAttempt attempt{m_engine.GetCargo(node), isDecoded};
    attempt.rule = rule;
    Settle(node, attempt);
}

std::pair<AoiFate, bool>
AoiNetwork::Settle(uint32_t node, const AoiAttempt& attempt)
{
    const AoiFate fate = Judge(node, attempt);
    if (fate == AoiFate::CORRUPTED || fate == AoiFate::UNHEARD)
    {
        return {fate, false};
    }
    m_isJudged = m_isJudged || attempt.rule != nullptr;
    if (LosesAnswer(node))
    {
        return {fate, false};
    }
    if (attempt.rule != nullptr)
    {
        m_engine.TellReply(node, GetReply());
    }
    if (fate != AoiFate::DISCARDED)
    {
        m_engine.TellAcknowledgement(node, attempt.cargo);
        m_feedback = {AoiSlotOutcome::DELIVERY, node};
    }
    return {fate, fate != AoiFate::DISCARDED};
}

} // namespace ns3
