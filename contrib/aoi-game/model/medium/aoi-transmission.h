// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRANSMISSION_H
#define AOI_TRANSMISSION_H

#include "ns3/address.h"
#include "ns3/mac48-address.h"
#include "ns3/packet.h"

#include <optional>

namespace ns3
{
/// @ingroup aoi-mac
/// A packet with its link-layer addressing, which travels beside it and takes no airtime.
struct AoiTransmission
{
    /// Whether it is an IP fragment or a TCP segment, which is of no use by itself.
    bool IsPartOfAWhole() const;
    /// When the source made the sample in the packet, in nanoseconds, behind whatever headers.
    std::optional<int64_t> FindSample(uint32_t source) const;

    Ptr<Packet> packet;
    Address from;
    Mac48Address to;
    uint16_t protocol{0};
    bool wasDelivered{false}; ///< it got through before, but its acknowledgement was lost
    /// The slot in which the packet's sample was made: 0 if it holds none, and AOI_NEVER if it
    /// counts as made when it is sent.
    uint64_t sampleSlot{0};
};
} // namespace ns3

#endif // AOI_TRANSMISSION_H
