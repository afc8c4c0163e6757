// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-node-state.h"

#include "aoi-random.h"

namespace ns3
{
void
AoiNodeState::SetTraffic(const AoiTrafficSettings& traffic, uint64_t passed)
{
    if (traffic.kind == AOI_TRAFFIC_AT_WILL)
    {
        formerArrivals = CountArrivals(passed);
        samples.reset();
    }
    else if (samples)
    {
        samples->Change(traffic, passed);
    }
    else
    {
        samples = std::make_unique<AoiSampleQueue>(traffic, AoiRandomBits(key, 2), passed);
    }
    knowledge.arrivalRate = samples ? std::optional(traffic.rate) : std::nullopt;
}

uint64_t
AoiNodeState::FindSlotWithSample(uint64_t leastMade) const
{
    if (!samples)
    {
        return leastMade;
    }
    // The head of a first-in-first-out queue never gains more by waiting, so any later sample
    // counts.
    const uint64_t ready = samples->FindReadySlot();
    return ready >= leastMade ? ready : samples->GetArrivals().FindNext(leastMade - 1);
}
} // namespace ns3
