// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DISTANCE_TABLE_H
#define AOI_DISTANCE_TABLE_H

#include "aoi-flow.h"
#include "aoi-track.h"

#include <functional>

namespace ns3
{

/**
 * @ingroup aoi-flows
 * Age against distance, in bins of equal width. The width doubles when there would be too many.
 */
class AoiDistanceTable
{
  public:
    /// Is given a stretch of time, in nanoseconds, and a distance of the pair within it.
    using Visitor = std::function<void(int64_t from, int64_t to, double distance)>;

    /// @param step the width of a bin, in metres
    /// @param range the distance beyond which pairs do not count; may be infinite
    AoiDistanceTable(double step, double range);

    double GetRange() const
    {
        return m_range;
    }

    /// Cut a pair's time into stretches that each lie in one bin, or beyond the range.
    void Split(const AoiTrack& a,
               const AoiTrack& b,
               int64_t from,
               int64_t to,
               const Visitor& visit);
    /// The bin of a distance within the range. The next call may move it.
    AoiDistanceBin& GetBin(double distance);
    /// The bins in which anything was measured, nearest first.
    std::vector<AoiDistanceBin> ListBins() const;

  private:
    /// @param apart one node's position and velocity as the other sees them
    void SplitLeg(const AoiTrack::Leg& apart, int64_t end, const Visitor& visit);
    void MakeRoomFor(double distance);
    /// The next edge of a bin below or above a distance; negative or infinite if there is none.
    double FindEdgeBelow(double distance) const;
    double FindEdgeAbove(double distance) const;

    double m_step;
    double m_range;
    std::vector<AoiDistanceBin> m_bins;
};
} // namespace ns3

#endif // AOI_DISTANCE_TABLE_H
