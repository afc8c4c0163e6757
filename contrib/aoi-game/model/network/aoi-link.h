// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LINK_H
#define AOI_LINK_H

#include "ns3/aoi-traffic.h"

#include <cstdint>
#include <memory>
#include <vector>

namespace ns3
{

/// @ingroup aoi-engine
/// A link that is on or off, as a Markov chain. Its state is drawn only in the slots where it
/// matters.
class AoiLink
{
  public:
    explicit AoiLink(uint64_t key)
        : m_key(key)
    {
    }

    /// Whether the link is on. Ask once for a slot, and for slots in rising order.
    bool IsOn(uint64_t slot);
    bool LosesAcknowledgement(uint64_t slot) const;

    AoiLinkSettings settings;

  private:
    uint64_t m_key;
    uint64_t m_lastSlot{0};
    bool m_wasOff{false};
};

/// @ingroup aoi-engine
/// The links between all nodes and the monitor. An ideal link takes no memory.
class AoiLinks
{
  public:
    /// A link keeps its state through a change, unless it becomes ideal.
    /// @param key the seed of the random bits of the node's stay
    void Set(uint32_t node, const AoiLinkSettings& settings, uint64_t key = 0);

    /// Whether the node's link is on. Ask once for each sender that is decoded.
    bool IsOn(uint32_t node, uint64_t slot)
    {
        return IsIdeal(node) || m_links[node]->IsOn(slot);
    }

    bool LosesAcknowledgement(uint32_t node, uint64_t slot) const
    {
        return !IsIdeal(node) && m_links[node]->LosesAcknowledgement(slot);
    }

  private:
    bool IsIdeal(uint32_t node) const
    {
        return node >= m_links.size() || !m_links[node];
    }

    std::vector<std::unique_ptr<AoiLink>> m_links;
};

} // namespace ns3

#endif // AOI_LINK_H
