// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_OTHER_TRAFFIC_H
#define AOI_OTHER_TRAFFIC_H

#include "ns3/aoi-flow-monitor.h"

namespace ns3
{
/// @ingroup aoi-flows
/// Counts and names the packets that are neither UDP nor TCP.
class AoiOtherTraffic : public AoiFlowProbe
{
  public:
    explicit AoiOtherTraffic(AoiFlowMonitor& monitor);

    void Attach(const Ptr<Node>& node) override;

    /// If a UDP datagram is the network's own, as those of routing and tunnels are, the words by
    /// which to count it; else null.
    static const char* NameOwnTraffic(const Packet& payload,
                                      int sourcePort,
                                      int port,
                                      uint32_t node);

  private:
    template <typename Ip, typename Header>
    void AttachToIp(const Ptr<Node>& node, uint8_t (Header::*getProtocol)() const);
    void CountIpPacket(uint8_t protocol);
    void CountFrame(const NetDevice& device, uint16_t protocol);

    AoiFlowMonitor& m_monitor;
    std::set<const Object*> m_attached;
};
} // namespace ns3

#endif // AOI_OTHER_TRAFFIC_H
