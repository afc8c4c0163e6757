// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_UDP_PROBE_H
#define AOI_UDP_PROBE_H

#include "aoi-datagram-log.h"
#include "aoi-ip-streams.h"
#include "aoi-udp-listeners.h"

namespace ns3
{

/// @ingroup aoi-flows
/// Measures UDP: each datagram that an application tries to send is a sample, and has arrived when
/// it is read. A stamp on the datagram connects the two.
class AoiUdpProbe : public AoiFlowProbe, private AoiSocketTap
{
  public:
    explicit AoiUdpProbe(AoiFlowBook& book);

    void Attach(const Ptr<Node>& node) override;
    void Settle() override;
    void Release() override;

    /// IPv4 has numbered a datagram that it is about to send.
    void NoteIdentification(const Packet& datagram, uint16_t identification);

  private:
    /// Where a socket sends. It is kept from one send to the next.
    struct Path
    {
        Ptr<Socket> socket;
        std::optional<Address> given; ///< to SendTo
        AoiIpDirectory::Device sender;
        AoiEndpoint to;
        uint32_t destination{0}; ///< a hash of its address
        uint16_t service{0};
        bool isMeasured{false};
        const char* control{nullptr}; ///< the name of its traffic, if that is the network's own
        AoiIpStream* stream{nullptr}; ///< of its node's own samples
    };

    /// A call of Send or SendTo that has not yet returned.
    struct Attempt
    {
        std::shared_ptr<Path> path;
        AoiFlowStamp::List stamps; ///< empty if the datagram is not an application's
        uint32_t digest;
        bool isCounted;
    };

    /// A datagram that UDP is handing to its sockets.
    struct Arrival
    {
        uint32_t node;
        AoiFlowStamp::List stamps{};
        bool isRead{false};
    };

    /// Whom a broadcast or multicast is for.
    struct Audience
    {
        std::set<std::pair<AoiIpDirectory::Device, Ipv6Address>> senders; ///< with their addresses
        std::set<AoiIpDirectory::Device> reach;                           ///< by the directory
        std::set<AoiIpDirectory::Device> heard; ///< nodes that have received it nonetheless
        std::vector<AoiUdpListeners::Listener*> listeners;
        std::optional<uint64_t> directoryChanges; ///< when `reach` was looked up
        std::optional<uint64_t> portVersion;      ///< when `listeners` were
        bool hasHadListeners{false};
    };

    void BeginSend(Socket& socket, const Packet& payload, const Address* to) override;
    void EndSend(Socket& socket, const Packet& payload, bool isTaken) override;
    void NotifyRead(Socket& socket, const Packet* payload) override;
    void NotifyBind(Socket& socket, const Address* wanted) override;
    void NotifyClose(Socket& socket) override;
    void NotifyFilter(Socket& socket) override;

    void NotifyConnect(Socket& socket, const Address& to) override;

    const std::shared_ptr<Path>& FindPath(Socket& socket, const Address* to);
    void AddListener(Socket& socket, const AoiEndpoint& binding);
    /// @param attempt the attempt
    /// @param from the address from which it left; null if it was refused
    void Count(Attempt& attempt, const AoiIpAddress* from);
    void SetListeners(AoiIpStream& stream, const Path& path, const Ipv6Address& from);
    void Stamp(uint32_t node, const Packet& datagram, const AoiIpAddress& from);
    IpL4Protocol::RxStatus Deliver(uint32_t node,
                                   const Packet& datagram,
                                   const AoiReceiveTap::Envelope& envelope,
                                   const AoiReceiveTap::Delivery& deliver);
    void FindStamps(Arrival& arrival,
                    const Packet& datagram,
                    const AoiReceiveTap::Envelope& envelope);
    void CountArrivals(uint32_t node, const AoiFlowStamp::List& stamps, uint64_t holder = 0);

    AoiFlowBook& m_book;
    uint16_t m_number;
    AoiIpStreams m_streams;
    AoiUdpListeners m_listeners;
    AoiDatagramLog m_log;
    std::map<uint32_t, AoiSendTap> m_sendTaps; ///< by node
    std::map<uint64_t, Audience> m_audiences;  ///< by the name of a stream
    std::unordered_map<const Socket*, std::shared_ptr<Path>> m_paths;
    std::deque<Attempt> m_attempts; ///< the innermost is the last
    Arrival* m_arrival{nullptr};
    uint32_t m_trips{0};
    std::vector<uint32_t> m_nodes; ///< SetListeners' scratch space
};

} // namespace ns3

#endif // AOI_UDP_PROBE_H
