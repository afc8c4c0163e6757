// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRACK_H
#define AOI_TRACK_H

#include "ns3/mobility-model.h"
#include "ns3/waypoint-mobility-model.h"

#include <limits>
#include <optional>
#include <vector>

namespace ns3
{
/**
 * @ingroup aoi-flows
 * Where a node has been, as legs of constant velocity. Times are in nanoseconds.
 *
 * It listens to the trace CourseChange, and does not ask for positions between changes: asking
 * alters the rounding of ns-3's models, and so could alter a script's results. A
 * WaypointMobilityModel may turn without that trace, so its state is read too. Only models of
 * unknown kinds are asked. To bound the memory, old legs are joined into longer ones.
 */
class AoiTrack
{
  public:
    struct Leg
    {
        Vector GetPosition(int64_t time) const;

        int64_t start;
        Vector position; ///< at its start
        Vector velocity;
    };

    /// Start to follow a model. The track must then stay in place until Release.
    void Follow(Ptr<MobilityModel> model);
    void Release();

    /// Whether it has followed a model.
    bool IsKnown() const
    {
        return !m_legs.empty();
    }

    /// Call it before reading the track up to the present.
    void Update();

    /// All that it has had.
    uint64_t CountLegs() const
    {
        return m_count;
    }

    /// The index of the leg that holds this time; 0 for a time before the first.
    size_t FindLeg(int64_t time) const;

    const Leg& GetLeg(size_t index) const
    {
        return m_legs[index];
    }

    int64_t GetLegEnd(size_t index) const
    {
        return index + 1 < m_legs.size() ? m_legs[index + 1].start
                                         : std::numeric_limits<int64_t>::max();
    }

    /// Where the node was as this time was reached, before any jump at that instant.
    Vector GetPosition(int64_t time) const;

  private:
    void AddLeg(Ptr<const MobilityModel> model);
    void Append(const Leg& leg);
    void FollowWaypoints();
    void JoinOldLegs();

    std::vector<Leg> m_legs;
    Ptr<MobilityModel> m_askedModel; ///< null if its trace tells of every turn
    Ptr<WaypointMobilityModel> m_waypointModel;
    std::optional<Waypoint> m_expected; ///< that model's next waypoint, at the last look
    int64_t m_lookedAt{0};
    uint64_t m_count{0};
};
} // namespace ns3

#endif // AOI_TRACK_H
