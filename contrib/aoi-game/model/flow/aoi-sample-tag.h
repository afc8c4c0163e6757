// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SAMPLE_TAG_H
#define AOI_SAMPLE_TAG_H

#include "ns3/node.h"
#include "ns3/packet.h"

namespace ns3
{

/**
 * @ingroup aoi-flows
 * Says which node made the sample in a packet, and when. Without it, AoiFlowHelper takes a packet
 * to be made by its sender, as it is handed to the socket.
 *
 * It is a byte tag, so it lasts through buffers, copies and relays, and changes no byte.
 */
struct AoiSampleTag
{
    /// Say that a node makes the sample in a packet now. It replaces what was said of those bytes.
    /// @param packet the sample; it must not be empty
    /// @param node the node that makes it
    static void Add(Ptr<const Packet> packet, Ptr<Node> node);
};

} // namespace ns3

#endif // AOI_SAMPLE_TAG_H
