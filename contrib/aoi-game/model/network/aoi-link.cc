// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-link.h"

#include "ns3/aoi-random.h"

#include <algorithm>

namespace ns3
{

bool
AoiLink::IsOn(uint64_t slot)
{
    double offChance = settings.loss;
    if (settings.burstSlots > 0 && m_lastSlot > 0)
    {
        // What is known of the state fades by this factor in each slot.
        double factor = 1 - 1 / (settings.burstSlots * (1 - settings.loss));
        double memory = 1;
        for (uint64_t gap = slot - m_lastSlot; gap > 0; gap /= 2, factor *= factor)
        {
            memory *= gap % 2 == 1 ? factor : 1;
        }
        offChance += ((m_wasOff ? 1 : 0) - settings.loss) * memory;
    }
    m_lastSlot = slot;
    m_wasOff = AoiRandomUniform(m_key, 2 * slot) < offChance;
    return !m_wasOff;
}

bool
AoiLink::LosesAcknowledgement(uint64_t slot) const
{
    return AoiRandomUniform(m_key, 2 * slot + 1) < settings.ackLoss;
}

void
AoiLinks::Set(uint32_t node, const AoiLinkSettings& settings, uint64_t key)
{
    if (settings.IsIdeal())
    {
        if (!IsIdeal(node))
        {
            m_links[node].reset();
        }
        return;
    }
    if (IsIdeal(node))
    {
        m_links.resize(std::max<size_t>(m_links.size(), node + 1));
        m_links[node] = std::make_unique<AoiLink>(AoiRandomBits(key, 3));
    }
    m_links[node]->settings = settings;
}

} // namespace ns3
