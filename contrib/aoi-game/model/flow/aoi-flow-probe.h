// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_PROBE_H
#define AOI_FLOW_PROBE_H

#include "ns3/node.h"
#include "ns3/packet.h"

#include <functional>
#include <string>

namespace ns3
{
/// @ingroup aoi-flows
/// Sees one kind of packets, and tells an AoiFlowMonitor of them. The monitor owns it.
class AoiFlowProbe
{
  public:
    virtual ~AoiFlowProbe() = default;

    /// Start to watch a node. It is called again for the same node when the simulation runs on,
    /// since the script may have added to the node meanwhile.
    virtual void Attach(const Ptr<Node>& /* node */)
    {
    }

    /// Results are about to be read: hand over whatever was held back.
    virtual void Settle()
    {
    }

    /// The simulation is being destroyed: let go of its objects.
    virtual void Release()
    {
    }
};

/// Is given the packet of a trace source.
using AoiPacketObserver = std::function<void(const Ptr<const Packet>&)>;

/// Connect to a trace source whose first argument is a Ptr<const Packet>. Returns false if the
/// object has no such source, or its other arguments are not among the common ones.
bool AoiConnectPacketTrace(Object& object,
                           const std::string& name,
                           const AoiPacketObserver& observe);
} // namespace ns3

#endif // AOI_FLOW_PROBE_H
