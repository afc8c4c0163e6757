// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NODE_STATE_H
#define AOI_NODE_STATE_H

#include "aoi-frame-ledger.h"
#include "aoi-random.h"
#include "aoi-sample-queue.h"
#include "aoi-strategy.h"

#include "ns3/aoi-traffic.h"

#include <memory>
#include <optional>

namespace ns3
{
/// @ingroup aoi-engine
/// What a node sends in a slot.
struct AoiCargo
{
    uint64_t made;        ///< the slot in which its sample was made; 0 if it holds none
    bool isPacket{false}; ///< a packet from above, and not a sample of the node's own
};

/// @ingroup aoi-engine
/// All that the engine keeps of one node, but for its plan.
struct AoiNodeState
{
    bool Needs(uint32_t needs) const
    {
        return (knowledge.needs & needs) != 0;
    }

    /// Begin a stay, with the random bits of this seed.
    void Reseed(uint64_t randomKey)
    {
        key = AoiRandomBits(randomKey, joins++);
    }

    /// The seed of the bits that carry out its plans.
    uint64_t GetPlanKey() const
    {
        return AoiRandomBits(key, 0);
    }

    /// Take the traffic settings of a node that is present.
    void SetTraffic(const AoiTrafficSettings& traffic, uint64_t passed);

    /// The samples that have arrived by themselves, in all its stays.
    uint64_t CountArrivals(uint64_t passed) const
    {
        return formerArrivals + (samples ? samples->CountArrivals(passed) : 0);
    }

    /// The first arrival after a slot; nothing unless the node's samples arrive by themselves.
    std::optional<uint64_t> FindArrivalAfter(uint64_t slot) const
    {
        return samples ? std::optional(samples->FindArrivalAfter(slot)) : std::nullopt;
    }

    /// The first slot in which the node has a sample to send, and has made one in the slot
    /// `leastMade` or later.
    uint64_t FindSlotWithSample(uint64_t leastMade) const;

    AoiStrategy strategy;                    ///< of no policy while the node is away
    std::unique_ptr<AoiSampleQueue> samples; ///< null unless samples arrive by themselves
    uint64_t acknowledgedSlot{0};            ///< the last slot in which it heard an acknowledgement
    uint64_t backedOffSlot{0};               ///< the last slot in which it had to back off
    /// For a packet from above that waits, the slot in which its sample was made: 0 if it holds
    /// none, and AOI_NEVER if it counts as made when it is sent.
    std::optional<uint64_t> packet;
    bool samplesAtWill{false};
    bool framesWatched{false};
    bool followsGrants{false};  ///< its plan is AoiPlan::WhenGranted
    bool lookedAtSample{false}; ///< its policy read its sample or AoII while planning
    bool hasHandedOver{false};  ///< its listener hears the slots in place of its policy
    uint32_t listener{~uint32_t{0}};
    AoiFrameLedger acknowledged; ///< its age and frame, by the acknowledgements that it has heard
    std::optional<double> bidFactor;
    AoiKnowledge knowledge;
    uint64_t joins{0};
    uint64_t formerArrivals{0}; ///< those of queues before `samples`
    uint64_t key{0};            ///< the seed of its random bits since its last join
    uint64_t signalSlot{0};
    double signal{1};
};
} // namespace ns3

#endif // AOI_NODE_STATE_H
