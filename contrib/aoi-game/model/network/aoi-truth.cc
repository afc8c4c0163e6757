// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-truth.h"

namespace ns3
{
AoiTruth::AoiTruth(AoiNodeEngine& engine)
    : m_engine(engine)
{
}

void
AoiTruth::AddNode()
{
    m_accounts.emplace_back().ledger.SkipFrames();
}

void
AoiTruth::Adopt(uint32_t node, const AoiNodeRequest& request)
{
    const uint64_t passed = m_engine.GetPassed();
    AoiLedger& ledger = m_accounts[node].ledger;
    if (!ledger.IsPresent())
    {
        ledger.Join(passed);
    }
    ledger.SetAims(request.penalty,
                   m_engine.GetRoster()[node].FindArrivalAfter(ledger.GetNewest()),
                   passed);
    ledger.SetWeight(request.weight, passed);
    ledger.SetCost(request.strategy->AskForCost(), m_engine.GetAttempts(node));
}

void
AoiTruth::Leave(uint32_t node)
{
    m_accounts[node].ledger.Leave(m_engine.GetPassed());
}

void
AoiTruth::NoteDelivery(uint32_t node, const AoiCargo& cargo, bool isRepeat)
{
    Account& account = m_accounts[node];
    account.deliveredSample = cargo.isPacket ? account.deliveredSample : cargo.made;
    isRepeat ? account.ledger.NoteRepeat()
             : account.ledger.NoteDelivery(m_engine.GetPassed(), cargo.made);
    if (const std::optional<uint64_t> uncovered =
            m_engine.GetRoster()[node].FindArrivalAfter(account.ledger.GetNewest()))
    {
        account.ledger.NoteFirstUncovered(*uncovered);
        account.deliveredArrivals += isRepeat || cargo.isPacket ? 0 : 1;
    }
}

void
AoiTruth::NoteLoss(uint32_t node)
{
    m_accounts[node].ledger.NoteLoss();
}

void
AoiTruth::NoteDiscard(uint32_t node)
{
    m_accounts[node].ledger.NoteDiscard();
}

void
AoiTruth::OpenFrame(uint32_t node)
{
    m_accounts[node].ledger.OpenFrame(m_engine.GetPassed(), 0);
}

AoiFrame
AoiTruth::Correct(const AoiFrame& heard, AoiLedger& ledger) const
{
    // A node knows its own attempts and their cost, so the frames here do not count them again.
    AoiFrame frame = heard;
    ledger.CloseFrame(m_engine.GetPassed(), 0, frame);
    frame.attempts = heard.attempts;
    frame.cost = heard.cost;
    return frame;
}

AoiFrame
AoiTruth::CloseFrame(uint32_t node, const AoiFrame& heard)
{
    return Correct(heard, m_accounts[node].ledger);
}

std::optional<AoiFrame>
AoiTruth::PeekAtFrame(uint32_t node) const
{
    const std::optional<AoiFrame> heard = m_engine.PeekAtFrame(node);
    AoiLedger copy = m_accounts[node].ledger;
    return heard ? std::optional(Correct(*heard, copy)) : std::nullopt;
}

uint64_t
AoiTruth::GetAge(uint32_t node) const
{
    const AoiLedger& ledger = m_accounts[node].ledger;
    return ledger.IsPresent() ? ledger.GetAge(m_engine.GetPassed()) : 0;
}

AoiCounters
AoiTruth::GetCounters(uint32_t node) const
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
