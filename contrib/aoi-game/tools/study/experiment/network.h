// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_EXPERIMENT_NETWORK_H
#define AOI_EXPERIMENT_NETWORK_H

#include "files/result-folder.h"
#include "settings/run-settings.h"

#include "ns3/aoi-monitor.h"
#include "ns3/aoi-probe.h"
#include "ns3/node-container.h"

#include <memory>

namespace aoi
{
/// The ns-3 side of a run: some MAC under the monitor. A node's index is also its ns-3 id.
class Network
{
  public:
    virtual ~Network() = default;

    virtual void Join(uint32_t node, uint32_t row) = 0;
    virtual void Leave(uint32_t node) = 0;

    /// Follows the last join or leave at a boundary.
    virtual void FinishChanges()
    {
    }

    /// Whether the files that ns-3 writes are in order.
    virtual bool IsHealthy() const
    {
        return true;
    }

    /// Finish those files; throws if one failed.
    virtual void CloseTraces()
    {
    }

    ns3::Ptr<ns3::AoiMonitor> monitor;
    std::shared_ptr<ns3::AoiProbe> probe;
    /// Objects like those that its nodes have or will get: at least one for each row.
    std::vector<ns3::Ptr<ns3::Object>> specimens;
    UnusedSettings unused;               ///< as only the built network shows
    std::optional<double> packetSeconds; ///< one packet's airtime, where that is not a slot
};

/// The program's choice of ns-3's defaults, which the user's attributes then override.
AttributeTexts ListStockDefaults(const RunSettings& settings);
// In both, every node starts away.
std::unique_ptr<Network> MakeStockNetwork(const RunSettings& settings,
                                          const ns3::NodeContainer& nodes);
std::unique_ptr<Network> MakeSlottedNetwork(const RunSettings& settings,
                                            const ns3::NodeContainer& nodes,
                                            ResultFolder* folder);
} // namespace aoi

#endif // AOI_EXPERIMENT_NETWORK_H
