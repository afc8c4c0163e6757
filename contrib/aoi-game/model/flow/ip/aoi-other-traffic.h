// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_OTHER_TRAFFIC_H
#define AOI_OTHER_TRAFFIC_H

#include "ns3/aoi-flow-book.h"

#include <array>

namespace ns3
{

class AoiUdpProbe;

/// @ingroup aoi-flows
/// Counts and names the packets that are neither UDP nor TCP.
class AoiOtherTraffic : public AoiFlowProbe
{
  public:
    /// @param book keeps the counts
    /// @param udp is shown the IPv4 headers of UDP, since a second sink on that trace would be slow
    AoiOtherTraffic(AoiFlowBook& book, AoiUdpProbe* udp);

    void Attach(const Ptr<Node>& node) override;

    /// The first bytes of a UDP payload.
    using Head = std::array<uint8_t, 16>;

    /// If UDP datagrams between two ports are the network's own, as those of routing are, the words
    /// by which to count them; else null.
    static const char* NameOwnTraffic(int sourcePort, int port, uint32_t node);
    /// Whether the ports alone say so.
    static bool IsOfTheNetwork(int sourcePort, int port);
    /// The words for a payload that is a tunnel's, or a monitor's reply; else null.
    static const char* NameTunnel(const Packet& payload, const Head& head, bool hasTags);

  private:
    template <typename Ip, typename Header>
    void AttachToIp(const Ptr<Node>& node, uint8_t (Header::*getProtocol)() const);
    void CountIpPacket(uint8_t protocol);
    void CountFrame(const NetDevice& device, uint16_t protocol);

    AoiFlowBook& m_book;
    AoiUdpProbe& m_udp;
    std::set<const Object*> m_attached;
};
} // namespace ns3

#endif // AOI_OTHER_TRAFFIC_H
