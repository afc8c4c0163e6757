// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_UDP_PROBE_H
#define AOI_UDP_PROBE_H

#include "aoi-flow-stamp.h"
#include "aoi-ip-directory.h"

#include "ns3/aoi-flow-sender.h"
#include "ns3/udp-l4-protocol.h"

namespace ns3
{
/// @ingroup aoi-flows
/// Stamps each UDP datagram as it leaves its socket, and reads the stamp as it reaches another.
class AoiUdpProbe : public AoiFlowProbe
{
  public:
    explicit AoiUdpProbe(AoiFlowMonitor& monitor);

    void Attach(const Ptr<Node>& node) override;
    void Settle() override;
    void Release() override;

  private:
    /// A node's datagrams from one of its addresses to one address and port.
    struct Stream
    {
        AoiFlowSender sender;
        Ipv6Address from;
        AoiEndpoint to;
        bool isGroup;
        uint32_t receiver{AoiFlowKey::UNKNOWN}; ///< unless it goes to a group
        bool hasListeners{false};               ///< if it goes to a group
        uint64_t directoryChanges{0};           ///< when its listeners were looked up
        std::set<uint32_t> unexpected{};        ///< listeners that the directory had not named
    };

    struct Station
    {
        Ptr<UdpL4Protocol> udp;
        AoiSendTap tap;
        std::map<std::pair<Ipv6Address, AoiEndpoint>, uint32_t> streams; ///< places in m_streams
        std::set<Time> routeChecks;
    };

    void NotifySend(uint32_t node,
                    const Packet& datagram,
                    const Ipv6Address& from,
                    const Ipv6Address& to);
    uint32_t FindStream(uint32_t node, const Ipv6Address& from, const AoiEndpoint& to);
    /// Count a datagram's send. Returns false if it belongs to no flow.
    bool CountSend(Stream& stream, int64_t now);
    void CountWaitingSends();
    void CountGroupSend(Stream& stream, int64_t now);
    IpL4Protocol::RxStatus NotifyReceive(uint32_t node,
                                         const Packet& datagram,
                                         const AoiReceiveTap::Delivery& deliver);
    void CountArrival(Stream& stream, uint32_t node, const AoiFlowSample& sample);
    /// Warn if a node's socket has refused a datagram, which then never reached the tap.
    void CheckRoutes(uint32_t node);

    AoiFlowMonitor& m_monitor;
    uint32_t m_number;
    AoiIpDirectory m_directory;
    std::map<uint32_t, Station> m_stations;
    std::deque<Stream> m_streams;
    /// Sends to groups that wait for the applications that start at this instant.
    std::vector<Stream*> m_waiting;
};
} // namespace ns3

#endif // AOI_UDP_PROBE_H
