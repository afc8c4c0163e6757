// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_OUTFIT_H
#define AOI_OUTFIT_H

// What a run's settings make of its nodes and its channel, with or without the simulator.

#include "settings/run-settings.h"

namespace aoi
{

/// What a row makes of a node.
struct Outfit
{
    explicit Outfit(const NodeSpec& spec);

    ns3::ObjectFactory policy;
    std::map<std::string, std::string> device; ///< its attributes
};

/// For a node that has a reception model.
ns3::ObjectFactory DescribeReception(const NodeSpec& spec);

/// Make the run's attributes ns-3's defaults and globals.
void ApplyRunAttributes(const RunSettings& settings);

/// The rows that come and go as a frame starts.
struct RowChange
{
    std::vector<uint32_t> leaving;
    std::vector<uint32_t> joining;
};

using RowChanges = std::map<int64_t, RowChange>; ///< by frame

RowChanges ListRowChanges(const Scenario& scenario, int64_t frames);

} // namespace aoi

#endif // AOI_OUTFIT_H
