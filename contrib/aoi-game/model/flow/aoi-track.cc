// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-track.h"

#include "ns3/boolean.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <set>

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
                                                "ns3::SteadyStateRandomWaypointMobilityModel",
                                                "ns3::WaypointMobilityModel"};
    BooleanValue isLazy(false);
    model.GetAttributeFailSafe("LazyNotify", isLazy);
    return straight.count(model.GetInstanceTypeId().GetName()) != 0 && !isLazy.Get();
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
    AddLeg(model);
    model->TraceConnectWithoutContext("CourseChange", MakeCallback(&AoiTrack::AddLeg, this));
    m_askedModel = TracesEveryTurn(*model) ? nullptr : model;
}

void
AoiTrack::Release()
{
    m_askedModel = nullptr;
}

void
AoiTrack::Update(int64_t now)
{
    if (m_askedModel && now - m_legs.back().start >= ASK_EVERY_NS)
    {
        AddLeg(m_askedModel);
        Aim(m_legs[m_legs.size() - 2], m_legs.back());
    }
}

void
AoiTrack::AddLeg(Ptr<const MobilityModel> model)
{
    const Leg leg{Simulator::Now().GetNanoSeconds(), model->GetPosition(), model->GetVelocity()};
    if (!m_legs.empty() && m_legs.back().start == leg.start)
    {
        m_legs.pop_back();
    }
    if (m_legs.size() == MOST_LEGS)
    {
        JoinOldLegs();
    }
    m_legs.push_back(leg);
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
