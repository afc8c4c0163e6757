// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MONITOR_RULE_H
#define AOI_MONITOR_RULE_H

#include "aoi-feedback.h"

#include "ns3/object.h"

namespace ns3
{
/**
 * @ingroup aoi-policies
 * Makes the monitor a player. It sees each slot as the monitor does, decides whether a delivery
 * counts, and puts a few numbers in the acknowledgement.
 *
 * It is not told who joins or leaves. It knows a node by the number that AoiPolicy::GetOwnNumber
 * gives.
 */
class AoiMonitorRule : public Object
{
  public:
    /// The most numbers that any rule may put in an acknowledgement.
    static constexpr uint32_t MOST_REPLY_SIZE = 32;

    static TypeId GetTypeId();

    /// Declare the most numbers that Judge puts in a reply; by default 0. On a radio, each makes
    /// the slot 64 us longer.
    virtual uint32_t GetReplySize() const;

    /// The monitor has decoded a packet. With some reception models that happens several times in a
    /// slot.
    /// @param slot the slot's number, from 1
    /// @param sender the node that sent it
    /// @param reply empty at first. A policy that declares AOI_NEEDS_REPLY gets it, whether or not
    /// the packet counts.
    /// @return false to discard the packet. Its sender's age does not fall, and all nodes take the
    /// slot for a collision.
    virtual bool Judge(uint64_t slot, uint32_t sender, AoiReply& reply) = 0;

    /// A slot has ended. The call comes for every slot, after any calls of Judge.
    /// @param slot the slot's number
    /// @param outcome DELIVERY if the monitor decoded a packet, even one that was discarded; else
    /// IDLE or COLLISION
    virtual void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome);

  private:
    friend class AoiCarrier;

    bool m_isTaken{false}; ///< a rule remembers its network, so it may serve only one
};
} // namespace ns3

#endif // AOI_MONITOR_RULE_H
