// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FEEDBACK_H
#define AOI_FEEDBACK_H

// What a policy may declare that it needs, and the forms in which it then hears of it.

#include <cstdint>
#include <vector>

namespace ns3
{

/// What a policy declares that it needs, as bits. It is told nothing else.
enum AoiNeed : uint32_t
{
    AOI_NEEDS_NOTHING = 0,
    AOI_NEEDS_OWN_FRAMES = 1,  ///< OnFrameEnd: its own outcomes, summed over each frame
    AOI_NEEDS_OWN_OUTCOME = 2, ///< OnOwnOutcome, after each of its attempts
    AOI_NEEDS_EVERY_SLOT = 4,  ///< OnSlotEnd
    AOI_NEEDS_NODE_COUNT = 8,  ///< GetNodeCount
    AOI_NEEDS_SCHEDULE = 16,   ///< GetNodeCount and GetRank
    AOI_NEEDS_SCHEDULER = 32,  ///< Bid and IsGranted
    AOI_NEEDS_SAMPLE_AGE = 64, ///< GetWaitingSample and AoiPlan::WhenGaining
    AOI_NEEDS_WINNER = 128,    ///< GetWinner, in OnSlotEnd
    AOI_NEEDS_AOII = 512,      ///< GetAoii
    AOI_NEEDS_SIGNAL = 1024,   ///< ChooseSignal: a reception model that reads it
    AOI_NEEDS_REPLY = 8192,    ///< OnReply: a monitor that runs an AoiMonitorRule
};

/// The numbers that an AoiMonitorRule puts in an acknowledgement.
using AoiReply = std::vector<uint16_t>;

/// A slot as all nodes hear it. A lone packet that is lost sounds like a collision.
enum class AoiSlotOutcome
{
    IDLE,
    DELIVERY,
    COLLISION
};

/// @ingroup aoi-policies
/// Hears each slot once for many nodes, and works out what is the same for all of them.
class AoiListener
{
  public:
    virtual ~AoiListener() = default;
    /// A slot has ended: update the shared state, and `probability`. The call follows the senders'
    /// OnOwnOutcome, and comes before any policy's OnSlotEnd.
    /// @param slot the slot's number, from 1
    /// @param outcome what all nodes heard
    virtual void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) = 0;

    /// On a radio, in place of OnSlotEnd: the node has missed the monitor's answer, which others
    /// may have heard. By default that counts as a collision.
    virtual void OnMissedSlot(uint64_t slot)
    {
        OnSlotEnd(slot, AoiSlotOutcome::COLLISION);
    }

    /// A node has delivered; the argument is its AoiPolicy::GetOwnNumber. The call comes before
    /// OnSlotEnd, and only if all nodes that share the listener declare AOI_NEEDS_WINNER.
    virtual void OnWinner(uint32_t /* number */)
    {
    }

    /// The chance, from 0 to 1, with which each node whose plan is AoiPlan::WithSharedProbability
    /// sends in the coming slot.
    double probability{0};
};

/// @ingroup aoi-policies
/// The sample that a node would send in the coming slot. Both figures are in slots.
struct AoiWaitingSample
{
    uint64_t age;  ///< the sample's age; 0 if it is made in the coming slot
    uint64_t gain; ///< how far its delivery would lower the age that the node knows of
};

/// @ingroup aoi-mac
/// One node's record of one frame, or of the part for which it was present.
struct AoiFrame
{
    uint64_t number;     ///< the frame's number on the channel, from 1
    uint64_t slots;      ///< the slots that the record covers
    bool whole;          ///< whether it covers all slots of the frame
    double probability;  ///< the policy's, at the frame's end and before any update
    uint64_t attempts;   ///< the node's transmissions
    uint64_t deliveries; ///< the node's delivered packets; for a policy, the acknowledged ones
    double cost;         ///< the mean cost per slot
    double frameAge;     ///< the mean age in slots, had the age been 0 at the frame's start
    double meanAge;      ///< the mean age in slots
    uint64_t endAge{0};  ///< the age in slots at the end of the last slot covered
    double meanPenalty{
        0}; ///< the mean of the device's AoiPenalty, before its weight; 0 without one
};

} // namespace ns3

#endif // AOI_FEEDBACK_H
