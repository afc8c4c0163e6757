// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_STATION_H
#define AOI_STATION_H

#include "aoi-link.h"
#include "aoi-sample-queue.h"
#include "aoi-strategy.h"

#include <memory>

namespace ns3
{

/// @ingroup aoi-engine
/// All that the engine keeps of one node, but for its plan.
struct AoiStation
{
    bool Needs(uint32_t needs) const
    {
        return (knowledge.needs & needs) != 0;
    }

    /// The node's own view, which lacks the deliveries whose acknowledgements were lost.
    AoiLedger& GetHeard()
    {
        return heard ? *heard : ledger;
    }

    template <typename Action>
    void ForBothLedgers(Action act)
    {
        act(ledger);
        if (heard)
        {
            act(*heard);
        }
    }

    /// Take the settings of a node that is present.
    void Equip(const AoiTrafficSettings& traffic,
               const AoiLinkSettings& linkSettings,
               uint64_t passed);

    /// The first arrival that a ledger's newest sample does not cover; nothing unless samples
    /// arrive.
    std::optional<uint64_t> FindUncovered(const AoiLedger& view) const
    {
        return samples ? std::optional(samples->FindArrivalAfter(view.GetNewest())) : std::nullopt;
    }

    /// The first slot in which the node has made a sample with this gain, and has one to send.
    uint64_t FindSendableSlot(uint64_t leastGain);

    AoiStrategy* strategy{nullptr};          ///< null while away
    std::unique_ptr<AoiSampleQueue> samples; ///< null unless they arrive by themselves
    std::unique_ptr<AoiLink> link;           ///< null if it is ideal
    std::unique_ptr<AoiLedger> heard;        ///< null while it would equal the ledger
    uint64_t acknowledgedSlot{0};            ///< the last in which it heard that it delivered
    uint64_t deliveredSample{0};
    uint64_t backedOffSlot{0}; ///< the last in which it was to send, and did not
    bool samplesAtWill{false};
    bool framesWatched{false};
    bool lookedAtSample{false}; ///< while it made its plan
    bool hasHandedOver{false};  ///< so only its listener hears the slots
    uint32_t listener{~uint32_t{0}};
    AoiLedger ledger;
    AoiKnowledge knowledge;
    uint64_t joins{0};
    std::optional<double> bidFactor;
    uint64_t key{0}; ///< of this stay's random bits
    uint64_t signalSlot{0};
    double signal{1};
};

} // namespace ns3

#endif // AOI_STATION_H
