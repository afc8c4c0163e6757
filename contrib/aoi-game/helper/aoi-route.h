// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ROUTE_H
#define AOI_ROUTE_H

#include "ns3/address.h"
#include "ns3/net-device.h"
#include "ns3/node.h"

#include <vector>

namespace ns3
{
/// @ingroup aoi-helpers
/// Where a node sends its samples to reach a monitor, and through which devices.
struct AoiRoute
{
    Address remote; ///< the address to which the source's socket sends
    /// The device by which samples leave. If routing has not chosen yet, all that it may choose.
    std::vector<Ptr<NetDevice>> devices;
};

/// Find the route to a monitor's device, by packet socket. Aborts if it is not clear which of the
/// source's devices leads there.
AoiRoute AoiFindRoute(Ptr<Node> source, Ptr<NetDevice> monitor);
/// Find the route to a socket address. A wildcard address becomes one of the monitor node's own.
AoiRoute AoiFindRoute(Ptr<Node> source, Ptr<Node> monitor, const Address& address);
} // namespace ns3

#endif // AOI_ROUTE_H
