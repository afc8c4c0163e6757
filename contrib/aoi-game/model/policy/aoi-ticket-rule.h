// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TICKET_RULE_H
#define AOI_TICKET_RULE_H

#include "ns3/aoi-monitor-rule.h"

#include <deque>
#include <map>

namespace ns3
{
/**
 * @ingroup aoi-policies
 * The monitor's side of `tickets`. Its acknowledgement lists the sender's next turns, and a
 * delivery out of turn is discarded. doc/selfish-nodes.md has the rule.
 *
 * A reply gives each turn as the slots since the one before, or for the first since the present
 * slot.
 */
class AoiTicketRule : public AoiMonitorRule
{
  public:
    /// A slot whose number is a multiple of this is a door, which is never booked.
    static constexpr uint64_t DOOR_PERIOD = 16;
    /// This number in a reply is no turn, but adds to the next number. The reply then has room for
    /// fewer turns.
    static constexpr uint16_t CONTINUED = 0xFFFF;
    /// With more, the wait for a first turn might not fit a reply.
    static constexpr uint32_t MOST_MEMBERS = 25'000;

    static TypeId GetTypeId();
    uint32_t GetReplySize() const override;
    bool Judge(uint64_t slot, uint32_t sender, AoiReply& reply) override;
    void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) override;

  private:
    struct Record
    {
        std::vector<uint64_t> turns; ///< its coming ones, in order
        bool isKnown{false};
        bool isMember{false};
        bool wasSilent{false}; ///< in a turn since its last delivery
        uint64_t spacing{0};   ///< of its last two turns
        /// The count of silent doors at which it may be dropped; 0 if it has turns.
        uint64_t dropsAt{0};
        uint64_t jammedInSlot{0};
        uint64_t jammedAtDoors{0}; ///< the count of silent doors then
    };

    /// Book turns for as long as the reply has room for them.
    void TopUp(uint32_t node, uint64_t slot);
    void EndTurn(uint32_t owner, uint64_t slot, bool isSilent);
    void WaitOrDrop(uint32_t node, uint64_t slot);
    void Drop(Record& record);

    std::vector<Record> m_records;
    std::deque<uint32_t> m_owners; ///< of the slots that are no doors, from the present one on
    std::multimap<uint64_t, uint32_t> m_jammed; ///< members without turns, by Record::dropsAt
    uint32_t m_members{0};
    double m_room{0}; ///< the slots in each round that are left free for newcomers
    uint64_t m_silentDoors{0};
    uint64_t m_lastCounted{0};
};
} // namespace ns3

#endif // AOI_TICKET_RULE_H
