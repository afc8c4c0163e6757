// SPDX-License-Identifier: GPL-2.0-only

#include "settings/layout.h"

#include "ns3/aoi-random-key.h"
#include "ns3/aoi-random.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"

#include <boost/math/constants/constants.hpp>
#include <cmath>

namespace aoi
{
namespace
{
/// A spot on a circle whose distance from the centre works out as the radius, to the last bit. So
/// nodes on one ring have the very same path loss.
Spot
FindOnRing(double radius, double share)
{
    const double angle = boost::math::double_constants::two_pi * share;
    const bool isSteep = std::abs(std::sin(angle)) > std::abs(std::cos(angle));
    // Rounding hides the last bits of the C library, which depend on the CPU.
    const double lesser =
        radius * std::round(1e9 * (isSteep ? std::cos(angle) : std::sin(angle))) / 1e9 + 0.0;
    double greater = std::sqrt(radius * radius - lesser * lesser);
    for (int step = 0; step < 4 && ns3::Vector(greater, lesser, 0).GetLength() != radius; ++step)
    {
        greater =
            std::nextafter(greater,
                           ns3::Vector(greater, lesser, 0).GetLength() < radius ? HUGE_VAL : 0);
    }
    return isSteep ? Spot{lesser, std::copysign(greater, std::sin(angle))}
                   : Spot{std::copysign(greater, std::cos(angle)), lesser};
}

ns3::Ptr<ns3::MobilityModel>
MakeMobility(Spot spot)
{
    const auto mobility = ns3::CreateObject<ns3::ConstantPositionMobilityModel>();
    mobility->SetPosition({spot.x, spot.y, 0});
    return mobility;
}

void
MoveTo(const ns3::Ptr<ns3::Object>& holder, Spot spot)
{
    const auto mobility = holder->GetObject<ns3::MobilityModel>();
    mobility ? mobility->SetPosition({spot.x, spot.y, 0})
             : holder->AggregateObject(MakeMobility(spot));
}
} // namespace

double
GetTorusSide(const Scenario& scenario)
{
    return std::sqrt(
        static_cast<double>(std::max<int64_t>(scenario.CountMostPresent(MOST_SLOTS), 1)) /
        scenario.rows[0].spec["density"].get<double>());
}

Layout::Layout(const Scenario& scenario)
    : m_scenario(scenario),
      m_hasPositions(scenario.rows[0].spec.HasPosition())
{
    if (const Json& placement = scenario.rows[0].spec["placement"];
        m_hasPositions && placement != "ring")
    {
        // Far above the streams that any MAC takes.
        constexpr int64_t STREAM = int64_t{1} << 50;
        m_key = ns3::AoiDrawKey(ns3::AoiFixStream(STREAM));
        m_torusSide = placement == "pairs" ? GetTorusSide(scenario) : 0;
    }
}

bool
Layout::HasPositions() const
{
    return m_hasPositions;
}

void
Layout::SetReception(const ns3::Ptr<ns3::AoiCaptureModel>& capture)
{
    m_capture = capture;
    if (capture)
    {
        capture->SetAttribute("TorusSide", ns3::DoubleValue(m_torusSide));
        for (const Json& spot : m_scenario.rows[0].spec.flags->value(MONITOR_POSITIONS, Json()))
        {
            capture->AddReceiver(MakeMobility({spot[0], spot[1]}));
        }
    }
}

Spot
Layout::DrawInDisc(uint32_t node) const
{
    const uint64_t key = ns3::AoiRandomBits(m_key, node);
    for (uint64_t draw = 2;; draw += 2)
    {
        const Spot spot{2 * ns3::AoiRandomUniform(key, draw) - 1,
                        2 * ns3::AoiRandomUniform(key, draw + 1) - 1};
        if (spot.x * spot.x + spot.y * spot.y < 1)
        {
            return spot;
        }
    }
}

Spot
Layout::FindSpot(uint32_t node, const NodeSpec& spec) const
{
    if (spec.Find("x"))
    {
        return {spec["x"], spec["y"]};
    }
    if (m_torusSide > 0)
    {
        const uint64_t key = ns3::AoiRandomBits(m_key, node);
        return {m_torusSide * ns3::AoiRandomUniform(key, 0),
                m_torusSide * ns3::AoiRandomUniform(key, 1)};
    }
    const double distance = spec["distance"];
    if (spec["placement"] == "disc")
    {
        const Spot spot = DrawInDisc(node);
        return {distance * spot.x, distance * spot.y};
    }
    return FindOnRing(distance, node / static_cast<double>(m_scenario.names.size()));
}

std::optional<Spot>
Layout::FindOwnReceiver(uint32_t node, const NodeSpec& spec) const
{
    if (m_torusSide == 0)
    {
        return spec.Find("monitorX") ? std::optional(Spot{spec["monitorX"], spec["monitorY"]})
                                     : std::nullopt;
    }
    const Spot sender = FindSpot(node, spec);
    const Spot way = DrawInDisc(node);
    const double scale = spec["distance"].get<double>() / std::sqrt(way.x * way.x + way.y * way.y);
    return Spot{sender.x + scale * way.x, sender.y + scale * way.y};
}

void
Layout::Place(const ns3::Ptr<ns3::Object>& holder, uint32_t node, uint32_t row)
{
    if (!m_hasPositions)
    {
        return;
    }
    const NodeSpec& spec = m_scenario.rows[row].spec;
    MoveTo(holder, FindSpot(node, spec));
    if (const std::optional<Spot> spot = m_capture ? FindOwnReceiver(node, spec) : std::nullopt)
    {
        ns3::Ptr<ns3::MobilityModel>& receiver = m_receivers[{spot->x, spot->y}];
        receiver = receiver ? receiver : MakeMobility(*spot);
        m_capture->SetReceiver(ns3::DynamicCast<ns3::Node>(holder), receiver);
    }
}

void
Layout::PlaceMonitor(const ns3::Ptr<ns3::Object>& holder) const
{
    if (m_hasPositions)
    {
        MoveTo(holder, {0, 0});
    }
}
} // namespace aoi
