// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ADDRESSING_H
#define AOI_ADDRESSING_H

#include "ns3/net-device.h"
#include "ns3/node.h"

namespace ns3
{
/// Whether a socket address is one of the node's own IP addresses, with any port.
bool AoiHasIpAddress(const Node& node, const Address& socket);

/**
 * Whether what one node sends to a socket address is meant for a listener, whether or not it can
 * get there.
 *
 * @param sender the node that sends
 * @param remote where it sends to
 * @param receiver the listener's node
 * @param local what the listener's socket is bound to, if it has one
 * @param device the one device that it listens to, or null
 */
bool AoiLeadsTo(Ptr<Node> sender,
                const Address& remote,
                Ptr<Node> receiver,
                const Address& local,
                Ptr<NetDevice> device);
} // namespace ns3

#endif // AOI_ADDRESSING_H
