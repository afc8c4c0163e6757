// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-node-roster.h"

namespace ns3
{
uint32_t
AoiNodeRoster::Add()
{
    m_states.push_back(std::make_unique<AoiNodeState>());
    return m_states.size() - 1;
}

void
AoiNodeRoster::Subscribe(uint32_t node)
{
    AoiNodeState& state = *m_states[node];
    state.knowledge.needs = state.strategy.GetPolicy() != nullptr
                                ? state.strategy.AskForNeeds(state.knowledge)
                                : AOI_NEEDS_NOTHING;
    frameLearners.Assign(node, state.Needs(AOI_NEEDS_OWN_FRAMES));
    state.hasHandedOver = state.hasHandedOver && state.Needs(AOI_NEEDS_EVERY_SLOT);
    slotListeners.Assign(node, state.Needs(AOI_NEEDS_EVERY_SLOT) && !state.hasHandedOver);
    sizeListeners.Assign(node, state.Needs(AOI_NEEDS_NODE_COUNT | AOI_NEEDS_SCHEDULE));
    bidders.Assign(node, state.Needs(AOI_NEEDS_SCHEDULER));
    state.knowledge.granted = state.knowledge.granted && bidders.Contains(node);
    state.bidFactor = bidders.Contains(node) ? state.strategy.AskForBidFactor() : std::nullopt;
}

bool
AoiNodeRoster::WantsFrames(uint32_t node) const
{
    // The sink has no age, and would pollute whatever a wildcard path averages.
    return frameLearners.Contains(node) ||
           (contenders.Contains(node) && m_states[node]->framesWatched);
}
} // namespace ns3
