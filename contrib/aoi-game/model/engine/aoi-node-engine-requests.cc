// SPDX-License-Identifier: GPL-2.0-only

// The part of AoiEngine that serves policies: their samples, their listeners and their bids.

#include "aoi-node-engine.h"
#include "aoi-random.h"

#include <utility>

namespace ns3
{

uint64_t
AoiEngine::FindNextSample(uint32_t node)
{
    const AoiStation& station = m_roster[node];
    const uint64_t slot = GetSlotAtHand();
    const uint64_t inPacket = m_host.HasPacket(node) ? m_host.GetPacketSampleSlot(node) : 0;
    return inPacket != 0           ? std::min(inPacket, slot)
           : station.samplesAtWill ? slot
           : station.samples       ? station.samples->Peek(slot)
                                   : 0;
}

uint64_t
AoiEngine::GetNewestDelivered(uint32_t node) const
{
    return m_roster[node].GetHeard().GetNewest();
}

std::optional<AoiWaitingSample>
AoiEngine::LookAtSample(uint32_t node)
{
    AoiStation& station = m_roster[node];
    station.lookedAtSample = true;
    const uint64_t slot = GetSlotAtHand();
    const uint64_t made = FindNextSample(node);
    if (made == 0)
    {
        // A policy that waits for a sample must still send the packets that hold none.
        return m_host.HasPacket(node)
                   ? std::optional(AoiWaitingSample{0, slot - GetNewestDelivered(node)})
                   : std::nullopt;
    }
    return AoiWaitingSample{slot - made, made - std::min(made, station.GetHeard().GetNewest())};
}

uint64_t
AoiEngine::LookAtAoii(uint32_t node)
{
    AoiStation& station = m_roster[node];
    station.lookedAtSample = true;
    const uint64_t end = GetSlotAtHand() + 1;
    return end - std::min(end, station.FindUncovered(station.GetHeard()).value_or(end));
}

double
AoiEngine::AskForSignal(uint32_t node)
{
    AoiStation& station = m_roster[node];
    if (std::exchange(station.signalSlot, GetPassed()) != GetPassed())
    {
        m_asksForSignal = true;
        station.signal =
            station.Needs(AOI_NEEDS_SIGNAL) ? station.strategy->AskForSignal(GetPassed()) : 1;
        m_asksForSignal = false;
    }
    return station.signal;
}

std::optional<uint32_t>
AoiEngine::GetWinner() const
{
    return m_outcome == AoiSlotOutcome::DELIVERY ? std::optional(m_winner) : std::nullopt;
}

AoiListener&
AoiEngine::ShareListener(uint32_t node,
                         std::type_index type,
                         double key,
                         std::unique_ptr<AoiListener> (*make)())
{
    AoiStation& station = m_roster[node];
    const auto [number, isNew] = m_listeners.Hold(type, key, make);
    if (station.listener != number)
    {
        m_runner.SetPlan(node, AoiPlan::Silent(), false); // out of the former pool
        Wake(node);
    }
    if (isNew)
    {
        m_runner.GetPools().Open(number, AoiRandomBits(AoiRandomBits(station.key, 4), GetPassed()));
    }
    m_winnerListeners.Assign(number,
                             station.Needs(AOI_NEEDS_WINNER) &&
                                 (isNew || m_winnerListeners.Contains(number)));
    DropListener(node);
    station.listener = number;
    return m_listeners[number];
}

void
AoiEngine::DropListener(uint32_t node)
{
    if (const uint32_t former = std::exchange(m_roster[node].listener, AoiSharedPlans::NONE);
        former != AoiSharedPlans::NONE)
    {
        m_listeners.Release(former);
    }
}

void
AoiEngine::HandOver(uint32_t node, bool handsOver, bool isShown)
{
    AoiStation& station = m_roster[node];
    station.hasHandedOver = handsOver;
    m_roster.slotListeners.Assign(node, station.Needs(AOI_NEEDS_EVERY_SLOT) && !handsOver);
    m_roster.shown.Assign(node, handsOver && isShown);
}

void
AoiEngine::Wake(uint32_t node)
{
    m_woken.push_back(node);
}

void
AoiEngine::RunLateSlots()
{
    m_host.RunLateSlots();
}

void
AoiEngine::NotifyTraced(uint32_t node)
{
    m_host.NotifyTraced(node);
}

bool
AoiEngine::HasSomethingToSend(uint32_t node)
{
    const AoiStation& station = m_roster[node];
    return station.samplesAtWill || m_host.HasPacket(node) ||
           (station.samples && station.samples->FindReadySlot() <= GetPassed() + 1);
}

AoiAuction::Bid
AoiEngine::MakeBid(uint32_t node)
{
    if (node >= m_roster.GetSize() || !m_roster[node].bidFactor)
    {
        return {};
    }
    AoiStation& station = m_roster[node];
    const uint64_t slot = GetPassed() + 1;
    AoiAuction::Bid bid{*station.bidFactor, 0, station.GetHeard().GetNewest()};
    if (m_host.HasPacket(node))
    {
        // A packet without a sample lowers no age, so by age it would win every slot. It bids the
        // time since the node was last served.
        const uint64_t made = m_host.GetPacketSampleSlot(node);
        bid.grows = made == 0 || made == AOI_NEVER;
        bid.made = bid.grows ? slot : made;
        bid.delivered = made == 0 ? std::max(bid.delivered, station.acknowledgedSlot)
                                  : std::min(bid.delivered, bid.made);
    }
    else if (station.samplesAtWill)
    {
        bid.made = slot;
        bid.grows = true;
    }
    else if (station.samples)
    {
        bid.made = station.samples->Peek(slot);
        bid.delivered = std::min(bid.delivered, bid.made);
        bid.expiry = station.samples->GetNextArrival();
    }
    return bid;
}

void
AoiEngine::GrantNextSlot()
{
    std::optional<std::pair<uint32_t, double>> best = m_auction.FindWinner(GetPassed() + 1);
    m_roster.askedBidders.ForEach([&](uint32_t node) {
        AoiStation& station = m_roster[node];
        const double bid = station.strategy->AskForBid(station.GetHeard().GetAge(GetPassed()));
        if ((!best || bid > best->second || (bid == best->second && node < best->first)) &&
            HasSomethingToSend(node))
        {
            best = {node, bid};
        }
    });
    const std::optional<uint32_t> winner = best ? std::optional(best->first) : std::nullopt;
    const std::optional<uint32_t> former = std::exchange(m_granted, winner);
    for (const std::optional<uint32_t>& node : {former, winner})
    {
        if (node && m_roster.bidders.Contains(*node))
        {
            m_roster[*node].knowledge.granted = node == winner;
            Replan(*node);
        }
    }
}

} // namespace ns3
