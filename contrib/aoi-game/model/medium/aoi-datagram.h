// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DATAGRAM_H
#define AOI_DATAGRAM_H

#include "aoi-transmission.h"

#include "ns3/aoi-sample-header.h"

namespace ns3
{
/// @ingroup aoi-mac
/// What a packet's headers say of it. Its numbers are digests, which are equal for equal fields.
struct AoiDatagram
{
    static AoiDatagram Read(const AoiTransmission& transmission);

    /// Of its flow, if it is a datagram or the first fragment of one. TCP, ARP, ICMP and later
    /// fragments have none.
    std::optional<uint64_t> flow{};
    uint64_t destination{0}; ///< of its address and port
    uint16_t sourcePort{0};  ///< of UDP
    uint16_t port{0};
    std::optional<uint64_t> whole{};   ///< shared by the fragments of one datagram
    bool isLast{true};                 ///< no fragment follows it
    std::optional<AoiSample> sample{}; ///< of any source, if it has a flow
    Address ipDestination{}; ///< a socket address of port 0; invalid unless it is an IP packet
};
} // namespace ns3

#endif // AOI_DATAGRAM_H
