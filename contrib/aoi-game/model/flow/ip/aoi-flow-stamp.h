// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_STAMP_H
#define AOI_FLOW_STAMP_H

#include "ns3/aoi-flow-sample.h"

namespace ns3
{

/**
 * @ingroup aoi-flows
 * The tag by which a UDP datagram carries one of its samples to the probe at the receiver. As a
 * byte tag, it lasts through fragments and tunnels, and changes none of the packet's bytes.
 */
struct AoiFlowStamp
{
    struct Fields
    {
        static constexpr const char* TAG_NAME = "ns3::AoiFlowStamp";

        AoiFlowSample sample;
        uint64_t stream;      ///< its name in AoiIpStreams; 0 if it belongs to no flow
        uint32_t trip;        ///< counts the probe's datagrams, and wraps
        uint32_t destination; ///< a hash of the address
        uint16_t probe;       ///< which probe made it, as a script may have several
        uint16_t size;        ///< of the payload
        uint16_t service;     ///< the port of its flow
        uint16_t port;        ///< to which it is sent
    };

    using List = boost::container::small_vector<Fields, 1>;

    static void Add(const Packet& datagram, const List& stamps);

    /// A probe's stamps from the latest trip of a packet. It may also bear some from earlier trips.
    /// @param packet a datagram or its payload
    /// @param probe that probe's number
    /// @param size of the payload
    /// @param found an empty list, which takes them
    static void Find(const Packet& packet, uint16_t probe, uint32_t size, List& found);

    /// Whether a payload holds a whole stamped datagram, header and all, as that of a tunnel does.
    static bool CoversADatagram(const Packet& payload);
};

} // namespace ns3

#endif // AOI_FLOW_STAMP_H
