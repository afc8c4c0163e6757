// SPDX-License-Identifier: GPL-2.0-only

#include "settings/layout.h"

#include "text/error.h"
#include "text/text.h"

#include "ns3/constant-position-mobility-model.h"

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

void
MoveTo(const ns3::Ptr<ns3::Node>& node, Spot spot)
{
    if (!node->GetObject<ns3::MobilityModel>())
    {
        node->AggregateObject(ns3::CreateObject<ns3::ConstantPositionMobilityModel>());
    }
    node->GetObject<ns3::MobilityModel>()->SetPosition({spot.x, spot.y, 0});
}
} // namespace

Layout::Layout(const Scenario& scenario)
    : m_scenario(scenario),
      m_hasPositions(scenario.rows[0].spec.HasPosition())
{
}

bool
Layout::HasPositions() const
{
    return m_hasPositions;
}

Spot
Layout::FindSpot(uint32_t node, uint32_t row) const
{
    const NodeSpec& spec = m_scenario.rows[row].spec;
    return spec.Find("x")
               ? Spot{spec["x"], spec["y"]}
               : FindOnRing(spec["distance"], node / static_cast<double>(m_scenario.names.size()));
}

void
Layout::Place(const ns3::Ptr<ns3::Node>& node, uint32_t row) const
{
    if (m_hasPositions)
    {
        MoveTo(node, FindSpot(node->GetId(), row));
    }
}

void
Layout::PlaceMonitor(const ns3::Ptr<ns3::Node>& node) const
{
    if (m_hasPositions)
    {
        MoveTo(node, {0, 0});
    }
}

void
CheckPositions(const Scenario& scenario)
{
    const ScenarioRow& first = scenario.rows[0];
    for (const ScenarioRow& row : scenario.rows)
    {
        if (const bool has = row.spec.Find("x").has_value();
            has != first.spec.Find("x").has_value())
        {
            throw InputError(
                "--scenario: {} has x and y, but {} has none; give them for all nodes or for none",
                Quote(has ? row.label : first.label),
                Quote(has ? first.label : row.label));
        }
    }
}
} // namespace aoi
