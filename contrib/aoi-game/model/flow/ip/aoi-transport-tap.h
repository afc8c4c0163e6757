// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRANSPORT_TAP_H
#define AOI_TRANSPORT_TAP_H

#include "ns3/address.h"
#include "ns3/ip-l4-protocol.h"
#include "ns3/node.h"
#include "ns3/socket.h"

#include <functional>
#include <optional>
#include <variant>
#include <vector>

namespace ns3
{
/// The address and port of a socket. Here an IPv4 address is always kept as an IPv4-mapped one.
using AoiEndpoint = std::pair<Ipv6Address, uint16_t>;

constexpr uint32_t AOI_UDP_HEADER_BYTES = 8;

Ipv6Address AoiToIpv6(const Ipv4Address& address);

inline Ipv6Address
AoiToIpv6(const Ipv6Address& address)
{
    return address;
}

/// An address as a packet has it. Making an Ipv6Address for each packet would be slow.
using AoiIpAddress = std::variant<Ipv4Address, Ipv6Address>;

Ipv6Address AoiToIpv6(const AoiIpAddress& address);

/// The same for an IPv4 address and its mapped form.
uint32_t AoiHashAddress(const AoiIpAddress& address);

bool AoiIsLoopback(const Ipv6Address& address);

uint64_t AoiHashEndpoint(const AoiEndpoint& endpoint, uint64_t seed);

/// @param address of an IPv4 or IPv6 socket; any other gives port 0
AoiEndpoint AoiToEndpoint(const Address& address);
/// Its port is 0 if the socket is not bound.
AoiEndpoint AoiGetOwnEndpoint(const Socket& socket);

/// Its port is 0 if the socket has no peer; the socket's errno then says so too.
AoiEndpoint AoiGetPeerEndpoint(const Socket& socket);

/// The sockets of a node's UDP or TCP.
std::vector<Ptr<Socket>> AoiListSockets(const Ptr<Object>& protocol);

/**
 * @ingroup aoi-flows
 * Shows the packets that a node's UDP hands down. IP's own traces come too late for that:
 * DSR, for one, holds packets above IP until it has a route.
 */
class AoiSendTap
{
  public:
    /// Is given the packet with its transport header.
    using Observer = std::function<void(const Packet& packet, const AoiIpAddress& from)>;

    /// Get between the protocol and its target, unless it is there. The tap must then stay in
    /// place.
    void Insert(IpL4Protocol& protocol, const Observer& observe);

  private:
    template <typename Target>
    Target Wrap(const Target& target, int number);

    Observer m_observe;
    CallbackBase m_inserted;
    const Packet* m_passing{nullptr}; ///< a tap that is inserted twice must show each packet once
};

/**
 * @ingroup aoi-flows
 * Stands in for a transport protocol, to show the packets that reach it and what becomes of them.
 */
class AoiReceiveTap : public IpL4Protocol
{
  public:
    /// What a packet's IP header says.
    struct Envelope
    {
        AoiIpAddress from;
        AoiIpAddress to;
        std::optional<uint16_t> identification; ///< under IPv4
    };

    /// Passes the packet on to the protocol.
    using Delivery = std::function<RxStatus()>;
    /// Is given the packet with its transport header. It must deliver it, and return the result.
    using Observer = std::function<
        RxStatus(const Packet& packet, const Envelope& envelope, const Delivery& deliver)>;

    static TypeId GetTypeId();
    /// Get in front of a protocol of this number, in the node's IPv4 and IPv6.
    static void Insert(const Ptr<Node>& node, int number, const Observer& observe);

    AoiReceiveTap(Ptr<IpL4Protocol> protocol, Observer observe);

    int GetProtocolNumber() const override;
    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv4Header& header,
                     Ptr<Ipv4Interface> interface) override;
    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv6Header& header,
                     Ptr<Ipv6Interface> interface) override;
    void ReceiveIcmp(Ipv4Address from,
                     uint8_t ttl,
                     uint8_t type,
                     uint8_t code,
                     uint32_t info,
                     Ipv4Address source,
                     Ipv4Address destination,
                     const uint8_t* payload) override;
    void ReceiveIcmp(Ipv6Address from,
                     uint8_t ttl,
                     uint8_t type,
                     uint8_t code,
                     uint32_t info,
                     Ipv6Address source,
                     Ipv6Address destination,
                     const uint8_t* payload) override;
    void SetDownTarget(DownTargetCallback target) override;
    void SetDownTarget6(DownTargetCallback6 target) override;
    DownTargetCallback GetDownTarget() const override;
    DownTargetCallback6 GetDownTarget6() const override;

  private:
    Ptr<IpL4Protocol> m_protocol;
    Observer m_observe;
};
} // namespace ns3

#endif // AOI_TRANSPORT_TAP_H
