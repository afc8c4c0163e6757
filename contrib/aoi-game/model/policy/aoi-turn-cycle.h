// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TURN_CYCLE_H
#define AOI_TURN_CYCLE_H

#include "aoi-turn-taker-policy.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup aoi-engine
 * The turn-takers' cycle, which each of them could work out from what it has heard since it joined.
 *
 * In place of a counter in every node it keeps the nodes in order, and wakes those whose turn it
 * is.
 */
class AoiTurnCycle : public AoiListener
{
  public:
    void Admit(AoiTurnTakerPolicy* node);
    void NoteSender(AoiTurnTakerPolicy* node, bool delivered);
    void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) override;

  protected:
    using Standing = AoiTurnTakerPolicy::Standing;

    struct Seat
    {
        Ptr<AoiTurnTakerPolicy> node;
        uint64_t firstSlot; ///< the first slot of the node's stay, which may have ended
        uint64_t number;    ///< the node's turn in the cycle, or its level in a split

        bool IsTaken() const
        {
            return node->m_firstSlot == firstSlot;
        }
    };

    using Seats = std::vector<Seat>;

    static Seat MakeSeat(AoiTurnTakerPolicy* node);
    static Standing GetStanding(const Seat& seat);
    static void SetStanding(const Seat& seat, Standing standing);
    /// Have the node send in this slot.
    static void Call(const Seat& seat, uint64_t slot);
    /// Have the node start afresh, as if it had joined for this slot.
    Seat Readmit(const Seat& seat, uint64_t slot);

    void HearIdle();
    /// Call those who fill the slot after an idle turn, lest it end the cycle.
    virtual void CallBeat();
    /// Have the nodes that are next in turn send in the coming slot.
    void CallHelpers(bool withSamplesAtWillToo);
    /// Give those who have just delivered their places in the next cycle.
    void PlaceWinners();
    void HearDelivery();
    void HearCollision();
    /// Call those whose turn is next.
    void BeginTurn();
    /// Take away the turns that are left.
    void Dismiss();
    void EndCycle(uint64_t slot);

    Seats m_places; ///< the nodes' places in this cycle
    size_t m_nextPlace{0};
    uint64_t m_turns{0};
    uint64_t m_turn{0}; ///< the next turn
    Seats m_nextPlaces;
    uint64_t m_deliveries{0};

    Seats m_deferred; ///< nodes that splits have put off, the deepest last
    uint64_t m_depth{0};
    Seats m_called; ///< nodes that are to send in the coming slot
    Seats m_winners;
    Seats m_losers;
    Seats m_keepers; ///< nodes that delivered in the last turn that had a delivery
    Seats m_waiting; ///< nodes that wait for the cycle's end

    uint64_t m_idleSlots{0}; ///< idle slots in a row
    unsigned m_idleTurns{0};
    unsigned m_vainSplits{0};
    bool m_hasIdled{false}; ///< the last slot was idle, and belonged to this cycle
    bool m_isBeat{false};
    bool m_hasCollided{false}; ///< this turn has had a collision
    bool m_hasJustSplit{false};
    bool m_isEmpty{true}; ///< no turns, and nothing heard in this cycle
    bool m_isJammed{false};
};

} // namespace ns3

#endif // AOI_TURN_CYCLE_H
