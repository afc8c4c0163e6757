// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_SAMPLE_H
#define AOI_FLOW_SAMPLE_H

#include "ns3/packet.h"
#include "ns3/traced-callback.h"

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <utility>

namespace ns3
{

/// @ingroup aoi-flows
/// What tells one sample of a flow from all others.
struct AoiFlowSample
{
    /// A sample that a node makes now.
    static AoiFlowSample Make(uint32_t node);

    /// Whether this simulation can have made it. One that a packet bears may come from anywhere.
    bool IsPossible() const;

    int64_t generated; ///< in nanoseconds
    uint32_t serial;   ///< counts the node's samples, and wraps
    uint32_t source;   ///< the id of the node that made it
};

/// A sample, and the offset of the byte after its last one.
using AoiSamplePart = std::pair<AoiFlowSample, uint32_t>;
using AoiSampleParts = boost::container::small_vector<AoiSamplePart, 1>;

/// The samples that AoiSampleTag has marked in a packet, by their ends. If it has none, one that
/// `sender` makes now.
AoiSampleParts AoiListSamples(const Packet& packet, uint32_t sender);

/// Fires at each AoiSampleTag::Add.
TracedCallback<const AoiFlowSample&>& AoiGetTagTrace();

} // namespace ns3

#endif // AOI_FLOW_SAMPLE_H
