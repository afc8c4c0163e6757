// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NODE_ROSTER_H
#define AOI_NODE_ROSTER_H

#include "aoi-node-set.h"
#include "aoi-node-state.h"

#include <memory>
#include <vector>

namespace ns3
{
/// @ingroup aoi-engine
/// The nodes' states, and which of them must be told what.
class AoiNodeRoster
{
  public:
    /// Returns the node's number.
    uint32_t Add();

    AoiNodeState& operator[](uint32_t node) const
    {
        return *m_states[node];
    }

    uint32_t GetSize() const
    {
        return m_states.size();
    }

    /// Have the node's strategy declare its needs, and file the node under them.
    void Subscribe(uint32_t node);
    /// Whether the node's frames are to be closed and reported, after any change of that.
    bool WantsFrames(uint32_t node) const;

    AoiNodeSet contenders;     ///< present, and not the sink
    AoiNodeSet frameListeners; ///< the frame learners, and nodes whose frames are watched
    AoiNodeSet frameLearners;
    AoiNodeSet slotListeners;
    AoiNodeSet sizeListeners;
    AoiNodeSet bidders;
    AoiNodeSet shown; ///< the nodes that trace their listener's probability

  private:
    std::vector<std::unique_ptr<AoiNodeState>> m_states; ///< stable, as a trace sink may add nodes
};
} // namespace ns3

#endif // AOI_NODE_ROSTER_H
