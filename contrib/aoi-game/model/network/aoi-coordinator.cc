// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-coordinator.h"

#include <utility>

namespace ns3
{
AoiCoordinator::AoiCoordinator(AoiNodeEngine& engine)
    : m_engine(engine),
      m_auction([this](uint32_t node) {
          const uint64_t chance = m_reach.GetNextChance(node);
          return chance > m_engine.GetPassed() + 1 ? AoiAuction::Bid{0, 0, 0, false, chance}
                                                   : m_engine.MakeBid(node);
      })
{
}

void
AoiCoordinator::NoteLoneSender(uint32_t node, bool isDecoded)
{
    if (m_granted == node)
    {
        m_reach.NoteGrant(node,
                          isDecoded,
                          m_engine.GetPassed(),
                          m_engine.GetRoster().bidders.GetSize());
    }
}

void
AoiCoordinator::Change(uint32_t node, const AoiNodeRequest& request)
{
    const AoiNodeSet& contenders = m_engine.GetRoster().contenders;
    const bool contended = contenders.Contains(node);
    m_engine.Change(node, request);
    m_areContendersNew = m_areContendersNew || contenders.Contains(node) != contended;
}

void
AoiCoordinator::FinishChanges()
{
    if (std::exchange(m_areContendersNew, false))
    {
        m_engine.TellNodeCount(GetNodeCount());
        m_areRanksStale = true;
    }
    // Ranking visits every node, so it waits until some node needs a schedule.
    if (!m_engine.GetRoster().ranked.IsEmpty() && std::exchange(m_areRanksStale, false))
    {
        uint32_t rank = 0;
        m_engine.GetRoster().contenders.ForEach(
            [&](uint32_t node) { m_engine.TellRank(node, rank++); });
    }
    m_engine.FinishChanges();
    GrantNextSlot();
}

void
AoiCoordinator::EndSlot(const AoiFeedback& feedback)
{
    m_engine.EndSlot(feedback);
    if (!m_engine.GetRoster().bidders.IsEmpty())
    {
        GrantNextSlot();
    }
}

void
AoiCoordinator::GrantNextSlot()
{
    std::optional<std::pair<uint32_t, double>> best =
        m_auction.FindWinner(m_engine.GetPassed() + 1);
    m_engine.GetRoster().askedBidders.ForEach([&](uint32_t node) {
        const std::optional<double> bid = m_engine.AskForBid(node);
        if (bid && m_reach.GetNextChance(node) <= m_engine.GetPassed() + 1 &&
            (!best || *bid > best->second || (*bid == best->second && node < best->first)))
        {
            best = {node, *bid};
        }
    });
    const std::optional<uint32_t> winner = best ? std::optional(best->first) : std::nullopt;
    const std::optional<uint32_t> former = std::exchange(m_granted, winner);
    for (const std::optional<uint32_t>& node : {former, winner})
    {
        if (node)
        {
            m_engine.TellGrant(*node, node == winner);
        }
    }
}
} // namespace ns3
