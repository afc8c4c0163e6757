// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TICKETS_POLICY_H
#define AOI_TICKETS_POLICY_H

#include "ns3/aoi-policy.h"

namespace ns3
{
/// @ingroup aoi-policies
/// Sends in the turns that an AoiTicketRule lists in its acknowledgements, and sleeps in between.
class AoiTicketsPolicy : public AoiPolicy
{
  public:
    static TypeId GetTypeId();
    uint32_t GetNeeds() const override;

  protected:
    void OnJoin(uint64_t slot) override;
    void OnReply(uint64_t slot, const AoiReply& reply) override;
    void OnOwnOutcome(uint64_t slot, bool delivered) override;
    AoiPlan Plan(uint64_t slot) override;

  private:
    std::vector<uint64_t> m_turns; ///< from the last reply; empty for a newcomer
    uint64_t m_spacing{0};         ///< of the last two of those
    uint64_t m_replySlot{0};
    /// It sent in its last turn, in vain. One that had nothing to send there is dropped, and so
    /// need not keep to the doors.
    bool m_hasUsedLastTurn{false};
    uint64_t m_failures{0}; ///< a newcomer's, or a member's from its last turn on
    uint64_t m_retry{0};    ///< without a turn, it sends no earlier than in this slot
};
} // namespace ns3

#endif // AOI_TICKETS_POLICY_H
