// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRUTH_H
#define AOI_TRUTH_H

#include "aoi-ledger.h"

#include "ns3/aoi-node-engine.h"

#include <vector>

namespace ns3
{
/**
 * @ingroup aoi-engine
 * What really happened to the nodes of an engine, whatever they have heard of it. All results in
 * slots come from here, and no policy sees any of it.
 *
 * Nodes go by their places in the engine, from which it reads the slot, their attempts and their
 * arrivals.
 */
class AoiTruth
{
  public:
    explicit AoiTruth(AoiNodeEngine& engine);

    void AddNode();
    /// Take a node's new settings. Call it after the engine's Change, if the node is then present.
    void Adopt(uint32_t node, const AoiNodeRequest& request);
    void Leave(uint32_t node);

    /// Whether the monitor has this sample of the node's own already.
    bool IsRepeat(uint32_t node, uint64_t made) const
    {
        return m_accounts[node].deliveredSample == made;
    }

    /// The monitor has received the node's cargo. Call it before the sender is told.
    void NoteDelivery(uint32_t node, const AoiCargo& cargo, bool isRepeat);
    /// The node's cargo did not collide, but was lost.
    void NoteLoss(uint32_t node);
    /// The node's cargo got through, but the monitor's rule did not count it.
    void NoteDiscard(uint32_t node);

    /// Begin a node's frame. Call it from the engine's NotifyFrameStart.
    void OpenFrame(uint32_t node);
    /// Call it from the engine's NotifyFrame. Returns the frame with its true deliveries and ages.
    AoiFrame CloseFrame(uint32_t node, const AoiFrame& heard);
    /// The node's unfinished frame, with its true deliveries and ages; see
    /// AoiNodeEngine::PeekAtFrame.
    std::optional<AoiFrame> PeekAtFrame(uint32_t node) const;

    /// The node's age in slots; 0 while it is away.
    uint64_t GetAge(uint32_t node) const;
    AoiCounters GetCounters(uint32_t node) const;

    /// Start fetching from memory what a delivery touches.
    void Prefetch(uint32_t node) const
    {
        AoiPrefetch(&m_accounts[node], 256);
    }

  private:
    /// The frame, with the deliveries and ages of this ledger in place of those that were heard.
    AoiFrame Correct(const AoiFrame& heard, AoiLedger& ledger) const;

    struct Account
    {
        uint64_t deliveredSample{0};
        uint64_t deliveredArrivals{0};
        AoiLedger ledger;
    };

    AoiNodeEngine& m_engine;
    std::vector<Account> m_accounts;
};
} // namespace ns3

#endif // AOI_TRUTH_H
