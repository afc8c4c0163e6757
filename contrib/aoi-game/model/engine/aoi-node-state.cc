// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-node-state.h"

#include "aoi-random.h"

#include <algorithm>

namespace ns3
{

void
AoiStation::Equip(const AoiTrafficSettings& traffic,
                  const AoiLinkSettings& linkSettings,
                  uint64_t passed)
{
    if (traffic.kind == AOI_TRAFFIC_AT_WILL)
    {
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
    if (linkSettings.IsIdeal())
    {
        link.reset();
    }
    else
    {
        link = link ? std::move(link) : std::make_unique<AoiLink>(AoiRandomBits(key, 3));
        link->settings = linkSettings;
    }
    if (linkSettings.ackLoss > 0 && !heard)
    {
        heard = std::make_unique<AoiLedger>(ledger);
    }
    knowledge.reliability = 1 - linkSettings.loss;
    knowledge.arrivalRate = samples ? std::optional(traffic.rate) : std::nullopt;
}

uint64_t
AoiStation::FindSendableSlot(uint64_t leastGain)
{
    constexpr uint64_t BEYOND_ANY_CLOCK = uint64_t{1} << 62;
    const uint64_t gaining =
        leastGain == 0 ? 0 : GetHeard().GetNewest() + std::min(leastGain, BEYOND_ANY_CLOCK);
    if (!samples)
    {
        return gaining;
    }
    // The head of a first-in-first-out queue never gains more by waiting, so any later sample
    // counts.
    const uint64_t ready = samples->FindReadySlot();
    return ready >= gaining ? ready : samples->GetArrivals().FindNext(gaining - 1);
}

} // namespace ns3
