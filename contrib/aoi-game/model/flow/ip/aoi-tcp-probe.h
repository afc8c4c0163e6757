// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TCP_PROBE_H
#define AOI_TCP_PROBE_H

#include "aoi-ip-streams.h"
#include "aoi-socket-reader.h"

#include "ns3/tcp-socket-base.h"

#include <list>

namespace ns3
{

/// @ingroup aoi-flows
/// Measures TCP: each write of an application is a sample, and has arrived when its last byte is
/// read.
class AoiTcpProbe : public AoiFlowProbe, private AoiSocketTap
{
  public:
    explicit AoiTcpProbe(AoiFlowBook& book);

    void Attach(const Ptr<Node>& node) override;
    void Settle() override;
    void Release() override;

  private:
    struct Write
    {
        AoiFlowSample sample;
        /// The bytes written up to its last one; like all counts here, it wraps. None for a
        /// connection that has not opened.
        std::optional<uint32_t> end;
        AoiIpStream* stream;
    };

    /// The data that go one way on a connection.
    struct Pipe
    {
        std::deque<Write> unread;
        size_t held{0}; ///< of those, which have reached a socket that has had no reader
    };

    /// A socket that has a peer, or on which its application has tried to write.
    struct End
    {
        Ptr<TcpSocketBase> socket;
        uint32_t node{0};
        std::optional<AoiEndpoint> to{}; ///< the peer's address, and the service
        std::shared_ptr<Pipe> out{};
        std::shared_ptr<Pipe> in{};
        uint32_t written{0};
        uint32_t read{0};
        AoiSocketReader reader{};
        std::optional<AoiFlowSample> call{}; ///< its Connect, until a write or a failure
        std::vector<AoiFlowSample> early{};  ///< writes before its Connect
        std::optional<int64_t> lastWrite{};
        bool hasStopped{false}; ///< its application
    };

    /// A socket's own address and its peer's; with loopback addresses, also its node.
    using Names = std::tuple<AoiEndpoint, AoiEndpoint, uint32_t>;

    void BeginSend(Socket& socket, const Packet& payload, const Address* to) override;
    void EndSend(Socket& socket, const Packet& payload, bool isTaken) override;
    void NotifyRead(Socket& socket, const Packet* payload) override;
    void NotifyBind(Socket& socket, const Address* wanted) override;
    void NotifyClose(Socket& socket) override;
    void NotifyConnect(Socket& socket, const Address& to) override;
    void NotifySegment(Socket& socket) override;

    void LookSoon(Socket& socket);
    /// Makes the record if need be. Null if the socket's node is not measured.
    End* GetEnd(Socket& socket);
    /// Give an end its pipes, which it shares with its peer.
    void Join(End& end, const AoiEndpoint& peer, bool isCalling);
    /// Count a sample that is tried; returns its stream, or null if it belongs to no flow.
    AoiIpStream* Send(End& end, const AoiFlowSample& sample);
    void AddWrite(End& end, const AoiFlowSample& sample, std::optional<uint32_t> last);
    /// A connection that has not opened is a lost sample, unless writes have shown that.
    void CountCall(End& end);
    /// The flows of the writes that are still awaited go on until now. Returns whether there are
    /// any.
    static bool Wait(const End& end, bool extends);
    /// Forget the sockets that all others have let go.
    void Sweep();

    AoiFlowBook& m_book;
    AoiIpStreams m_streams;
    std::set<uint32_t> m_attached;
    std::list<End> m_ends; ///< in the order of their making
    std::unordered_map<const Socket*, End*> m_endsBySocket;
    /// The pipes out of and into sockets that have not been seen yet.
    std::map<Names, std::pair<std::shared_ptr<Pipe>, std::shared_ptr<Pipe>>> m_unanswered;
    std::map<std::pair<uint32_t, AoiEndpoint>, const Socket*>
        m_lastCalls; ///< by node and destination
    size_t m_sweepAt{0};
};

} // namespace ns3

#endif // AOI_TCP_PROBE_H
