// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MEASUREMENT_H
#define AOI_MEASUREMENT_H

#include "aoi-probe.h"
#include "aoi-weighted-age.h"

namespace ns3
{
/// @ingroup aoi-results
/// What a network has beyond the plain case. It decides which results exist.
struct AoiNetworkTraits
{
    bool isSlotted{false};
    bool countsAttempts{false};
    bool countsDrops{false};
    bool isPlain{true}; ///< equal weights, samples made at will, ideal links and collisions
    bool hasArrivals{false};
    bool hasPenalty{false};
    bool hasChangingWeight{false};
    bool hasRadio{false};
    bool hasPositions{false}; ///< not all nodes stand at the origin
    bool hasOwnReceivers{false};
    bool hasRule{false};
};

/// @ingroup aoi-results
/// All that results are worked out from, for one node or for the whole network.
struct AoiMeasurement
{
    AoiAgeStatistics age;
    AoiNetworkTraits network{};
    std::string name{};
    /// For the network, the probabilities are means over its nodes. Theory is NaN where it does
    /// not hold for all the measured time.
    AoiNodeFacts facts{};
    AoiCounters counters{};
    AoiWeightedAge::Sums weighted{};
    uint64_t slots{0}; ///< the slots in which the node or the network was measured
    std::optional<bool> hasSettled{};
    bool isPenaltyCensored{false};
    /// Why the penalty is censored, if the reason is not a censored age.
    const char* penaltyDoubt{""};

    // These are filled in only for the whole network.
    uint64_t slotsRun{0};
    AoiSlotCounts slotCounts{};
    double fairness{AOI_NO_VALUE};
    double boundAgeSlots{AOI_NO_VALUE};
    double theoryThroughput{AOI_NO_VALUE};
    double poissonAgeSlots{AOI_NO_VALUE};
};
} // namespace ns3

#endif // AOI_MEASUREMENT_H
