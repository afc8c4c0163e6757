// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-datagram.h"

#include "ns3/aoi-random.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"

#include <numeric>

namespace ns3
{
namespace
{
constexpr uint16_t IPV4 = 0x0800;
constexpr uint16_t ARP = 0x0806;
constexpr uint16_t IPV6 = 0x86DD;
constexpr uint16_t LOWPAN = 0xA0ED;
constexpr uint8_t UDP = 17;
constexpr uint8_t IPV6_FRAGMENT = 44;

using Start = std::array<uint8_t, 160>;

uint64_t
Digest(const uint8_t* bytes, size_t count, uint64_t digest = 0)
{
    return std::accumulate(bytes, bytes + count, digest, [](uint64_t sum, uint8_t byte) {
        return AoiRandomBits(sum, byte + 1);
    });
}

uint64_t
Digest(const Address& address)
{
    std::array<uint8_t, Address::MAX_SIZE> bytes{};
    return Digest(bytes.data(), address.CopyTo(bytes.data()));
}

uint32_t
ReadWord(const uint8_t* bytes)
{
    return bytes[0] << 8 | bytes[1];
}

/// Returns where the UDP header starts, or 0 if there is none.
size_t
ReadIpv4(const Start& start, AoiDatagram& datagram)
{
    constexpr uint32_t OFFSET = 0x1FFF;
    constexpr uint32_t MORE_FRAGMENTS = 0x2000;
    const uint32_t fragment = ReadWord(&start[6]);
    datagram.ipDestination = InetSocketAddress(Ipv4Address::Deserialize(&start[16]));
    datagram.flow = Digest(&start[12], 8);
    if ((fragment & (OFFSET | MORE_FRAGMENTS)) != 0)
    {
        datagram.whole = Digest(&start[4], 2, *datagram.flow);
        datagram.isLast = (fragment & MORE_FRAGMENTS) == 0;
    }
    return start[9] == UDP && (fragment & OFFSET) == 0 ? 4 * (start[0] & 0xF) : 0;
}

size_t
ReadIpv6(const Start& start, AoiDatagram& datagram)
{
    datagram.ipDestination = Inet6SocketAddress(Ipv6Address::Deserialize(&start[24]));
    datagram.flow = Digest(&start[8], 32);
    if (start[6] != IPV6_FRAGMENT)
    {
        return start[6] == UDP ? 40 : 0;
    }
    datagram.whole = Digest(&start[44], 4, *datagram.flow);
    datagram.isLast = (start[43] & 1) == 0;
    return start[40] == UDP && ReadWord(&start[42]) >> 3 == 0 ? 48 : 0;
}

/// @param first where to start looking
/// @param last where it may start at the latest
std::optional<AoiSample>
FindSample(const Start& start, size_t first, size_t last)
{
    std::optional<AoiSample> sample;
    for (size_t offset = first;
         !sample && offset <= std::min<size_t>(last, start.size() - AoiSample::SIZE);
         ++offset)
    {
        AoiSample::Bytes bytes;
        std::copy_n(&start[offset], bytes.size(), bytes.begin());
        sample = AoiSample::FromBytes(bytes);
    }
    return sample;
}
} // namespace

AoiDatagram
AoiDatagram::Read(const AoiTransmission& transmission)
{
    Start start{};
    const uint32_t size = transmission.packet->GetSize();
    transmission.packet->CopyData(start.data(), start.size());
    const uint16_t protocol = transmission.protocol;
    AoiDatagram datagram;
    // Some releases of ns-3 give 6LoWPAN's packets the protocol number of IPv6.
    if (const bool isIpv4 = protocol == IPV4 && start[0] >> 4 == 4;
        isIpv4 || (protocol == IPV6 && start[0] >> 4 == 6 && ReadWord(&start[4]) + 40 == size))
    {
        const size_t udp = isIpv4 ? ReadIpv4(start, datagram) : ReadIpv6(start, datagram);
        datagram.flow = udp > 0 ? std::optional(Digest(&start[udp], 4, datagram.flow.value_or(0)))
                                : std::nullopt;
        datagram.destination = Digest(&start[udp + 2], 2, Digest(datagram.ipDestination));
        datagram.sourcePort = ReadWord(&start[udp]);
        datagram.port = ReadWord(&start[udp + 2]);
        datagram.sample = udp > 0 ? FindSample(start, udp + 8, udp + 8) : std::nullopt;
        return datagram;
    }
    // RFC 4944 starts a first fragment with the bits 11000, and a later one with 11100.
    if ((protocol == IPV6 || protocol == LOWPAN) && (start[0] & 0xD8) == 0xC0)
    {
        constexpr uint32_t LATER_HEADER_BYTES = 5;
        datagram.whole = Digest(&start[2], 2, Digest(transmission.from));
        datagram.isLast = (start[0] & 0x20) != 0 && 8U * start[4] + size - LATER_HEADER_BYTES ==
                                                        (ReadWord(start.data()) & 0x7FF);
    }
    if (protocol != ARP && !(datagram.whole && (start[0] & 0x20) != 0))
    {
        datagram.destination = Digest(transmission.to) + protocol;
        datagram.flow = AoiRandomBits(datagram.destination, Digest(transmission.from));
        datagram.sample = FindSample(start, 0, size);
    }
    return datagram;
}
} // namespace ns3
