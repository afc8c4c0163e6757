// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LAYOUT_H
#define AOI_LAYOUT_H

#include "settings/scenario.h"

#include "ns3/node.h"

namespace aoi
{
/// In metres.
struct Spot
{
    double x;
    double y;
};

/// Where a run's nodes stand. The monitor is at 0, 0.
class Layout
{
  public:
    explicit Layout(const Scenario& scenario);

    /// Whether positions have any effect on the run.
    bool HasPositions() const;
    /// Move a node to where it stands during a row's stay, if the run has positions.
    void Place(const ns3::Ptr<ns3::Node>& node, uint32_t row) const;
    void PlaceMonitor(const ns3::Ptr<ns3::Node>& node) const;

  private:
    Spot FindSpot(uint32_t node, uint32_t row) const;

    const Scenario& m_scenario;
    bool m_hasPositions;
};

/// Throws an InputError if the rows' positions do not go together.
void CheckPositions(const Scenario& scenario);
} // namespace aoi

#endif // AOI_LAYOUT_H
