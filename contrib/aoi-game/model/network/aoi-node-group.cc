// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-node-group.h"

namespace ns3
{

void
AoiNodeGroup::AddNode(uint32_t number)
{
    m_accounts.emplace_back().ledger.SkipFrames();
    m_engine.AddNode(number);
}

void
AoiNodeGroup::Change(uint32_t node, const AoiNodeRequest& request)
{
    m_engine.Change(node, request);
    if (!m_engine.IsPresent(node))
    {
        return;
    }
    const uint64_t passed = m_engine.GetPassed();
    const AoiNodeState& state = m_engine.GetRoster()[node];
    m_links.Set(node, request.link, state.key);
    AoiLedger& ledger = m_accounts[node].ledger;
    if (!ledger.IsPresent())
    {
        ledger.Join(passed);
    }
    ledger.SetAims(request.penalty, state.FindArrivalAfter(ledger.GetNewest()), passed);
    ledger.SetWeight(request.weight, passed);
    ledger.SetCost(request.strategy.GetPolicy()->GetCost(), m_engine.GetAttempts(node));
}

void
AoiNodeGroup::NotifyPresence(uint32_t node, bool present)
{
    if (!present)
    {
        m_links.Set(node, {});
        m_accounts[node].ledger.Leave(m_engine.GetPassed());
    }
    OnPresence(node, present);
}

AoiFate
AoiNodeGroup::Judge(uint32_t node, const AoiAttempt& attempt)
{
    const uint64_t slot = m_engine.GetPassed();
    const AoiCargo& cargo = attempt.cargo;
    Account& account = m_accounts[node];
    if (!attempt.hasTaker || !attempt.isDecoded || !m_links.IsOn(node, slot) ||
        (attempt.errors != nullptr && attempt.errors->IsCorrupt(*attempt.packet)))
    {
        account.ledger.NoteLoss();
        return attempt.hasTaker ? AoiFate::CORRUPTED : AoiFate::UNHEARD;
    }
    if (attempt.rule != nullptr && !Counts(node, *attempt.rule))
    {
        account.ledger.NoteDiscard();
        return AoiFate::DISCARDED;
    }
    if (cargo.isPacket ? attempt.wasDelivered
                       : std::exchange(account.deliveredSample, cargo.made) == cargo.made)
    {
        account.ledger.NoteRepeat();
        return AoiFate::REPEATED;
    }
    account.ledger.NoteDelivery(slot, cargo.made);
    if (const std::optional<uint64_t> uncovered =
            m_engine.GetRoster()[node].FindArrivalAfter(account.ledger.GetNewest()))
    {
        account.ledger.NoteFirstUncovered(*uncovered);
        account.deliveredArrivals += cargo.isPacket ? 0 : 1;
    }
    return AoiFate::DELIVERED;
}

bool
AoiNodeGroup::Counts(uint32_t node, AoiMonitorRule& rule)
{
    m_reply.clear();
    const bool counts =
        rule.Judge(m_engine.GetPassed(), m_engine.GetRoster()[node].knowledge.number, m_reply);
    NS_ABORT_MSG_IF(m_reply.size() > std::min(rule.GetReplySize(), AoiMonitorRule::MOST_REPLY_SIZE),
                    rule.GetInstanceTypeId().GetName()
                        << " put " << m_reply.size()
                        << " numbers in a reply; its GetReplySize must allow for them, up to "
                        << AoiMonitorRule::MOST_REPLY_SIZE);
    return counts;
}

void
AoiNodeGroup::NotifyFrameStart(uint32_t node)
{
    m_accounts[node].ledger.OpenFrame(m_engine.GetPassed(), 0);
}

void
AoiNodeGroup::NotifyFrame(uint32_t node, const AoiFrame& frame)
{
    OnFrame(node, Correct(frame, m_accounts[node].ledger));
}

AoiFrame
AoiNodeGroup::Correct(const AoiFrame& heard, AoiLedger& ledger) const
{
    // A node knows its own attempts and their cost, so the frames here do not count them again.
    AoiFrame frame = heard;
    ledger.CloseFrame(m_engine.GetPassed(), 0, frame);
    frame.attempts = heard.attempts;
    frame.cost = heard.cost;
    return frame;
}

std::optional<AoiFrame>
AoiNodeGroup::PeekAtFrame(uint32_t node)
{
    const std::optional<AoiFrame> heard = m_engine.PeekAtFrame(node);
    AoiLedger copy = m_accounts[node].ledger;
    return heard ? std::optional(Correct(*heard, copy)) : std::nullopt;
}

uint64_t
AoiNodeGroup::GetAge(uint32_t node) const
{
    const AoiLedger& ledger = m_accounts[node].ledger;
    return ledger.IsPresent() ? ledger.GetAge(m_engine.GetPassed()) : 0;
}

AoiCounters
AoiNodeGroup::GetCounters(uint32_t node)
{
    const uint64_t passed = m_engine.GetPassed();
    const Account& account = m_accounts[node];
    const AoiNodeState& state = m_engine.GetRoster()[node];
    AoiCounters counters = account.ledger.GetCounters(passed, m_engine.GetAttempts(node));
    counters.dropped =
        state.CountArrivals(passed) - account.deliveredArrivals -
        (state.samples ? state.samples->CountWaiting(passed, account.deliveredSample) : 0);
    return counters;
}

} // namespace ns3
