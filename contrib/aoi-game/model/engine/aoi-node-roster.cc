// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-node-roster.h"

#include <algorithm>

namespace ns3
{
uint32_t
AoiRoster::Add()
{
    m_stations.push_back(std::make_unique<AoiStation>());
    return m_stations.size() - 1;
}

void
AoiRoster::Subscribe(uint32_t node)
{
    AoiStation& station = *m_stations[node];
    station.knowledge.needs = station.strategy != nullptr
                                  ? station.strategy->AskForNeeds(station.knowledge)
                                  : AOI_NEEDS_NOTHING;
    frameLearners.Assign(node, station.Needs(AOI_NEEDS_OWN_FRAMES));
    station.hasHandedOver = station.hasHandedOver && station.Needs(AOI_NEEDS_EVERY_SLOT);
    slotListeners.Assign(node, station.Needs(AOI_NEEDS_EVERY_SLOT) && !station.hasHandedOver);
    sizeListeners.Assign(node, station.Needs(AOI_NEEDS_NODE_COUNT | AOI_NEEDS_SCHEDULE));
    m_ranked.Assign(node, station.Needs(AOI_NEEDS_SCHEDULE));
    bidders.Assign(node, station.Needs(AOI_NEEDS_SCHEDULER));
    station.knowledge.granted = station.knowledge.granted && bidders.Contains(node);
    station.bidFactor = bidders.Contains(node) ? station.strategy->AskForBidFactor() : std::nullopt;
    askedBidders.Assign(node, bidders.Contains(node) && !station.bidFactor);
}

bool
AoiRoster::WantsFrames(uint32_t node) const
{
    // The sink has no age, and would pollute whatever a wildcard path averages.
    return frameLearners.Contains(node) ||
           (contenders.Contains(node) && m_stations[node]->framesWatched);
}

void
AoiRoster::TellNetworkSize()
{
    sizeListeners.ForEach([this](uint32_t node) {
        m_stations[node]->knowledge.nodeCount = std::max(contenders.GetSize(), 1U);
    });
    if (!m_ranked.IsEmpty())
    {
        uint32_t rank = 0;
        contenders.ForEach([&](uint32_t node) { m_stations[node]->knowledge.rank = rank++; });
    }
}
} // namespace ns3
