// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRACE_PROBE_H
#define AOI_TRACE_PROBE_H

#include "ns3/packet.h"

#include <cstdint>

namespace ns3
{

/**
 * @ingroup aoi-flows
 * Follows packets from where they are sent to where they are received, by their UIDs.
 * AoiFlowHelper::AddTraceProbe makes one.
 *
 * It cannot tell whom a packet is for. So two nodes make a flow once one has heard the other, and
 * that flow counts all of the source's packets. If there is one receiver, or the monitor has a
 * Range, every pair makes a flow from the start.
 */
class AoiTraceProbe
{
  public:
    virtual ~AoiTraceProbe() = default;

    /// Name a node that may receive, before the first packet.
    /// @param node its id
    virtual void AddReceiver(uint32_t node) = 0;

    /// A node sends a packet now. One that a relay passes on, or that its source sends again before
    /// it has arrived, keeps its first source and time.
    /// @param node its id
    /// @param packet the packet
    virtual void NotifySend(uint32_t node, const Ptr<const Packet>& packet) = 0;

    /// A node receives a packet now.
    /// @param node its id
    /// @param packet the packet, or a copy of it
    virtual void NotifyReceive(uint32_t node, const Ptr<const Packet>& packet) = 0;
};

} // namespace ns3

#endif // AOI_TRACE_PROBE_H
