// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COORDINATOR_H
#define AOI_COORDINATOR_H

#include "aoi-reach.h"

#include "ns3/aoi-auction.h"
#include "ns3/aoi-node-engine.h"

namespace ns3
{
/// @ingroup aoi-engine
/// Tells the nodes of one engine what only a central party knows: N, their ranks, and whom the
/// scheduler serves.
class AoiCoordinator
{
  public:
    explicit AoiCoordinator(AoiNodeEngine& engine);
    AoiCoordinator(const AoiCoordinator&) = delete;
    AoiCoordinator& operator=(const AoiCoordinator&) = delete;

    /// Have the engine Change a node, and note whether that changes N.
    void Change(uint32_t node, const AoiNodeRequest& request);
    /// Tell the engine N and the ranks, have it FinishChanges, and grant the coming slot.
    void FinishChanges();
    /// Have the engine EndSlot, and grant the coming slot.
    void EndSlot(const AoiFeedback& feedback);

    /// Note that a node's bid may have changed. Call it from the engine's NotifyBid.
    void NoteBid(uint32_t node)
    {
        m_auction.Invalidate(node);
    }

    /// Note whether a reception model has decoded a slot's only sender.
    void NoteLoneSender(uint32_t node, bool isDecoded);

    /// N: the nodes that are present, the sink left out.
    uint32_t GetNodeCount() const
    {
        return m_engine.GetRoster().contenders.GetSize();
    }

  private:
    /// The highest bid wins, and of equal bids the lowest node's.
    void GrantNextSlot();

    AoiNodeEngine& m_engine;
    AoiReach m_reach;
    AoiAuction m_auction;
    std::optional<uint32_t> m_granted;
    bool m_areContendersNew{false};
    bool m_areRanksStale{false};
};
} // namespace ns3

#endif // AOI_COORDINATOR_H
