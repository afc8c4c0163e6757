// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TCP_PROBE_H
#define AOI_TCP_PROBE_H

#include "aoi-ip-directory.h"

#include "ns3/aoi-flow-monitor.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-socket-base.h"

namespace ns3
{
/**
 * @ingroup aoi-flows
 * Measures TCP: a write is a sample, which has arrived when its last byte is read.
 *
 * The applications' Tx and Rx traces say when that happens, and the sockets' buffers say on which
 * connection. A connection whose buffers change without such a trace is counted as unmeasured.
 */
class AoiTcpProbe : public AoiFlowProbe
{
  public:
    explicit AoiTcpProbe(AoiFlowMonitor& monitor);

    void Attach(const Ptr<Node>& node) override;
    void Settle() override;
    void Release() override;

  private:
    struct Write
    {
        AoiFlowSample sample;
        uint32_t end; ///< the bytes written up to its last one; like all counts here, it wraps
    };

    /// The data that go one way on a connection.
    struct Pipe
    {
        AoiFlowKey key;
        Ptr<TcpSocketBase> writer{};
        Ptr<TcpSocketBase> reader{};
        uint32_t written{0};
        uint32_t read{0};
        std::deque<Write> unread{};
        /// Null until the first read shows that the reader has a trace, or until Settle.
        AoiFlow* flow{nullptr};
        const char* fault{nullptr}; ///< why it cannot be measured
        uint64_t openings{1};       ///< SYNs, which are not yet counted as unmeasured
        uint64_t segments{0};       ///< with data, and not yet counted as unmeasured
    };

    /// The writer's and the reader's address.
    using Ends = std::pair<AoiEndpoint, AoiEndpoint>;

    struct Station
    {
        Ptr<TcpL4Protocol> tcp;
        AoiSendTap tap;
        uint32_t tracedApplications{0};
        std::vector<std::shared_ptr<Pipe>> outgoing;
        std::vector<std::shared_ptr<Pipe>> incoming;
        bool willLookAgain{false};
    };

    void NotifySegment(uint32_t node,
                       const Packet& segment,
                       const Ipv6Address& from,
                       const Ipv6Address& to);
    void Open(uint32_t node, const Ends& ends);
    void TraceApplications(uint32_t node);
    /// Forget a node's connections whose sockets are gone.
    void Sweep(Station& station, const std::vector<Ptr<Socket>>& sockets);
    /// A Tx trace has fired. An application may fire it before the write or after.
    void NotifyWrite(uint32_t node);
    void LookAgain(uint32_t node);
    void LookForWrites(uint32_t node);
    void LookForReads(uint32_t node);
    void StartFlow(Pipe& pipe);
    static void Fail(Pipe& pipe, const char* fault);
    void Settle(Pipe& pipe);

    AoiFlowMonitor& m_monitor;
    AoiIpDirectory m_directory;
    std::map<uint32_t, Station> m_stations;
    std::map<Ends, std::shared_ptr<Pipe>> m_pipes;
    size_t m_sweepAt{0}; ///< the number of pipes at which finished ones are next removed
};
} // namespace ns3

#endif // AOI_TCP_PROBE_H
