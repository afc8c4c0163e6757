// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-track.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <deque>
#include <set>
#include <string>

namespace ns3
{
namespace
{
constexpr size_t MOST_LEGS = 256;
constexpr int64_t ASK_EVERY_NS = 50'000'000;

bool
TracesEveryTurn(const MobilityModel& model)
{
    static const std::set<std::string> straight{"ns3::ConstantPositionMobilityModel",
                                                "ns3::ConstantVelocityMobilityModel",
                                                "ns3::GaussMarkovMobilityModel",
                                                "ns3::RandomDirection2dMobilityModel",
                                                "ns3::RandomWalk2dMobilityModel",
                                                "ns3::RandomWalk2dOutdoorMobilityModel",
                                                "ns3::RandomWaypointMobilityModel",
                                                "ns3::SteadyStateRandomWaypointMobilityModel"};
    return straight.count(model.GetInstanceTypeId().GetName()) != 0;
}

/// Names the state that a WaypointMobilityModel shows to its subclasses.
struct Route : WaypointMobilityModel
{
    using WaypointMobilityModel::m_current;
    using WaypointMobilityModel::m_next;
    using WaypointMobilityModel::m_velocity;
    using WaypointMobilityModel::m_waypoints;
};

AoiTrack::Leg
StandAt(const Waypoint& waypoint)
{
    return {waypoint.time.GetNanoSeconds(), waypoint.position, {}};
}

/// Make a leg end where a later one starts.
void
Aim(AoiTrack::Leg& leg, const AoiTrack::Leg& later)
{
    const double seconds = static_cast<double>(later.start - leg.start) / 1e9;
    const Vector way = later.position - leg.position;
    leg.velocity = {way.x / seconds, way.y / seconds, way.z / seconds};
}
} // namespace

Vector
AoiTrack::Leg::GetPosition(int64_t time) const
{
    const double seconds = static_cast<double>(time - start) / 1e9;
    return position + Vector(velocity.x * seconds, velocity.y * seconds, velocity.z * seconds);
}

void
AoiTrack::Follow(Ptr<MobilityModel> model)
{
    m_waypointModel = DynamicCast<WaypointMobilityModel>(model);
    m_lookedAt = Simulator::Now().GetNanoSeconds();
    AddLeg(model);
    model->TraceConnectWithoutContext("CourseChange", MakeCallback(&AoiTrack::AddLeg, this));
    m_askedModel = m_waypointModel || TracesEveryTurn(*model) ? nullptr : model;
}

void
AoiTrack::Release()
{
    m_askedModel = nullptr;
    m_waypointModel = nullptr;
}

void
AoiTrack::Update()
{
    if (m_waypointModel && Simulator::Now().GetNanoSeconds() > m_lookedAt)
    {
        FollowWaypoints();
    }
    else if (m_askedModel &&
             Simulator::Now().GetNanoSeconds() - m_legs.back().start >= ASK_EVERY_NS)
    {
        AddLeg(m_askedModel);
        Aim(m_legs[m_legs.size() - 2], m_legs.back());
    }
}

void
AoiTrack::AddLeg(Ptr<const MobilityModel> model)
{
    m_waypointModel
        ? FollowWaypoints()
        : Append({Simulator::Now().GetNanoSeconds(), model->GetPosition(), model->GetVelocity()});
}

void
AoiTrack::FollowWaypoints()
{
    const WaypointMobilityModel& model = *m_waypointModel;
    const Time now = Simulator::Now();
    const Time looked = NanoSeconds(std::exchange(m_lookedAt, now.GetNanoSeconds()));
    bool hasTurned = false;
    const auto turnAt = [&](const Waypoint& corner) {
        if (corner.time <= looked || corner.time > now ||
            (hasTurned && StandAt(corner).start <= m_legs.back().start))
        {
            return;
        }
        if (std::exchange(hasTurned, true))
        {
            Aim(m_legs.back(), StandAt(corner));
        }
        Append(StandAt(corner));
    };
    if (m_expected)
    {
        turnAt(*m_expected);
    }

    // What the model would work out if it were asked now.
    const std::deque<Waypoint>& later = model.*&Route::m_waypoints;
    Waypoint from = model.*&Route::m_current;
    Waypoint next = model.*&Route::m_next;
    Leg leg = StandAt(from);
    leg.velocity = now < from.time ? Vector() : model.*&Route::m_velocity;
    auto each = later.begin();
    if (later.size() > 2 && later[1].time <= looked)
    {
        // Nothing has asked a lazy model for long.
        each = std::partition_point(later.begin(), later.end(), [&](const Waypoint& one) {
            return one.time <= looked;
        });
        next = *std::prev(each);
    }
    for (; now >= from.time && now >= next.time; ++each)
    {
        turnAt(next);
        if (each == later.end())
        {
            leg = StandAt(from.time <= next.time ? next : from);
            break;
        }
        from = std::exchange(next, *each);
        leg = StandAt(from);
        Aim(leg, StandAt(next));
    }
    m_expected = next;

    const Leg present{m_lookedAt, leg.GetPosition(m_lookedAt), leg.velocity};
    if (hasTurned && m_legs.back().start < present.start)
    {
        Aim(m_legs.back(), present);
    }
    // SetPosition and a late waypoint make it jump, and are seen only now.
    constexpr double ROUNDING = 1e-6;
    if (m_legs.empty() ||
        CalculateDistance(m_legs.back().GetPosition(present.start), present.position) > ROUNDING ||
        CalculateDistance(m_legs.back().velocity, present.velocity) > ROUNDING)
    {
        Append(present);
    }
}

void
AoiTrack::Append(const Leg& leg)
{
    if (!m_legs.empty() && m_legs.back().start == leg.start)
    {
        m_legs.pop_back();
    }
    if (m_legs.size() == MOST_LEGS)
    {
        JoinOldLegs();
    }
    m_legs.push_back(leg);
    ++m_count;
}

void
AoiTrack::JoinOldLegs()
{
    for (size_t i = 0; i < MOST_LEGS / 4; ++i)
    {
        m_legs[i] = m_legs[2 * i];
        Aim(m_legs[i], m_legs[2 * i + 2]);
    }
    m_legs.erase(m_legs.begin() + MOST_LEGS / 4, m_legs.begin() + MOST_LEGS / 2);
}

size_t
AoiTrack::FindLeg(int64_t time) const
{
    size_t index = m_legs.size() - 1; // the times asked for are recent
    while (index > 0 && m_legs[index].start > time)
    {
        --index;
    }
    return index;
}

Vector
AoiTrack::GetPosition(int64_t time) const
{
    return m_legs[FindLeg(time - 1)].GetPosition(time);
}
} // namespace ns3
