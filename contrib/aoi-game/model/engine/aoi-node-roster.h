// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ROSTER_H
#define AOI_ROSTER_H

#include "aoi-node-set.h"
#include "aoi-node-state.h"

#include <memory>
#include <vector>

namespace ns3
{
/// @ingroup aoi-engine
/// The stations, and which of them must be told what.
class AoiRoster
{
  public:
    uint32_t Add();

    AoiStation& operator[](uint32_t node) const
    {
        return *m_stations[node];
    }

    uint32_t GetSize() const
    {
        return m_stations.size();
    }

    /// Have the node's strategy declare its needs, and file the node under them.
    void Subscribe(uint32_t node);
    /// Whether the node's frames are to be closed and reported, after any change of that.
    bool WantsFrames(uint32_t node) const;
    /// Give N, and their ranks, to those who need them.
    void TellNetworkSize();

    AoiNodeSet contenders;     ///< present, and not the sink
    AoiNodeSet frameListeners; ///< the frame learners, and nodes whose frames are watched
    AoiNodeSet frameLearners;
    AoiNodeSet slotListeners;
    AoiNodeSet sizeListeners;
    AoiNodeSet bidders;
    AoiNodeSet askedBidders; ///< whose bids the auction cannot foresee
    AoiNodeSet shown;        ///< whose listeners' probabilities are traced

  private:
    std::vector<std::unique_ptr<AoiStation>> m_stations; ///< stable, as a trace sink may add nodes
    AoiNodeSet m_ranked;
};
} // namespace ns3

#endif // AOI_ROSTER_H
