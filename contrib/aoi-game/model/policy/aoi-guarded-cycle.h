// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_GUARDED_CYCLE_H
#define AOI_GUARDED_CYCLE_H

#include "aoi-turn-cycle.h"

#include <deque>

namespace ns3
{
/**
 * @ingroup aoi-engine
 * A cycle in which no honest node delivers twice, so that a second delivery is an offence.
 *
 * After an offence the cycle stands still for a pause, in which the other nodes fill every slot.
 * All its state dates from the cycle's start, so any node that has listened since then knows it.
 */
class AoiGuardedCycle : public AoiTurnCycle
{
  public:
    void Enrol(AoiTurnTakerPolicy* node, uint32_t number);
    void OnWinner(uint32_t number) override;
    void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) override;
    void OnMissedSlot(uint64_t slot) override;

  private:
    /// What is known of one node, whether or not it follows the rule.
    struct Record
    {
        std::optional<Seat> seat{};
        uint64_t deliveredIn{0}; ///< the last cycle in which it delivered, from 1
        uint64_t offendedIn{0};
    };

    void CallBeat() override;
    Record& GetRecord(uint32_t number);
    void HearInCycle(uint64_t slot, AoiSlotOutcome outcome, std::optional<uint32_t> winner);
    void ForgetCycle();
    /// One node has had the channel for so long that even newcomers know it for a cheat.
    void Restart(uint64_t slot);
    void Punish(uint64_t slot, uint32_t offender);
    void CallForPause(uint64_t slot);

    std::vector<Record> m_records;
    std::optional<uint32_t> m_winner;
    uint64_t m_cycle{1};
    std::deque<uint32_t> m_guards;     ///< nodes that delivered in this cycle without offence
    std::optional<uint32_t> m_onGuard; ///< the node that fills the coming slot of a pause
    unsigned m_offences{0};
    uint64_t m_pauseEnd{0}; ///< the last slot of the pause; 0 if there is none
    double m_pausedProbability{0};
    uint32_t m_streakOwner{0};
    /// The latest deliveries of m_streakOwner, with no other node's and no cycle's end between.
    std::deque<uint64_t> m_streak;
};
} // namespace ns3

#endif // AOI_GUARDED_CYCLE_H
