// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LAYOUT_H
#define AOI_LAYOUT_H

#include "settings/scenario.h"

#include "ns3/aoi-capture-model.h"

namespace aoi
{
/// In metres.
struct Spot
{
    double x;
    double y;
};

/// Where a run's nodes and receivers stand. The monitor is at 0, 0.
class Layout
{
  public:
    /// A random placement follows ns-3's seed and run number, and nothing else.
    explicit Layout(const Scenario& scenario);

    /// Whether positions have any effect on the run.
    bool HasPositions() const;
    /// Give this model the receivers, now and in Place. It may be null.
    void SetReception(const ns3::Ptr<ns3::AoiCaptureModel>& capture);
    /// Move a node and its own receiver to where they stand during a row's stay, if the run has
    /// positions.
    /// @param holder the node, or a device that has none
    void Place(const ns3::Ptr<ns3::Object>& holder, uint32_t node, uint32_t row);
    void PlaceMonitor(const ns3::Ptr<ns3::Object>& holder) const;

  private:
    Spot FindSpot(uint32_t node, const NodeSpec& spec) const;
    std::optional<Spot> FindOwnReceiver(uint32_t node, const NodeSpec& spec) const;
    /// Uniform within the unit circle.
    Spot DrawInDisc(uint32_t node) const;

    const Scenario& m_scenario;
    bool m_hasPositions;
    uint64_t m_key{0};
    double m_torusSide{0};
    ns3::Ptr<ns3::AoiCaptureModel> m_capture;
    std::map<std::pair<double, double>, ns3::Ptr<ns3::MobilityModel>>
        m_receivers; ///< one for each spot
};

/// The side, in metres, of the torus of --placement=pairs.
double GetTorusSide(const Scenario& scenario);
} // namespace aoi

#endif // AOI_LAYOUT_H
