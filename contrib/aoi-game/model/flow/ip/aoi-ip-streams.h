// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_IP_STREAMS_H
#define AOI_IP_STREAMS_H

#include "aoi-ip-directory.h"

#include "ns3/aoi-flow-sender.h"

#include <unordered_map>

namespace ns3
{

/// @ingroup aoi-flows
/// The samples of one source for one address and service.
struct AoiIpStream
{
    uint64_t name; ///< a hash of those
    AoiFlowSender sender;
    Ipv6Address to;
    bool isGroup;
    bool isRelayed;                     ///< other nodes send its samples
    std::optional<uint32_t> receiver{}; ///< unless it goes to a group
};

/// @ingroup aoi-flows
/// Turns what the applications of UDP or of TCP try and read into flows.
class AoiIpStreams
{
  public:
    /// @param book keeps the flows
    /// @param protocol UDP or TCP
    AoiIpStreams(AoiFlowBook& book, AoiFlowKey::Protocol protocol);

    /// Stop following AoiSampleTag.
    void Release();

    AoiIpDirectory& GetDirectory()
    {
        return m_directory;
    }

    /// A socket was bound; the arguments are those of AoiSocketTap::NotifyBind.
    void NoteBind(const Socket& socket, const Address* wanted);
    /// A node's sockets were bound unseen.
    void NoteEarlierBinds(const std::vector<Ptr<Socket>>& sockets);

    /// The port that names a flow: the receiver's, or the sender's if the receiver's is ephemeral.
    uint16_t FindService(uint32_t node, uint16_t ownPort, const AoiEndpoint& to);

    /// Makes the stream if need be.
    /// @param source the node that made a sample
    /// @param sender the node that sends it, and the device to which its socket is bound
    /// @param to the address to which it goes, and its service
    AoiIpStream& Get(uint32_t source, const AoiIpDirectory::Device& sender, const AoiEndpoint& to);
    /// Null if no stream has this name.
    AoiIpStream* Find(uint64_t name);

    /// An application tries to send a sample. Returns false if it belongs to no flow. The receivers
    /// of a group must have been set.
    bool Send(AoiIpStream& stream, uint32_t node, const AoiFlowSample& sample, int64_t time);

    /// A sample arrives at a node now; `holder` is as for AoiFlowBook::Receive.
    static void Receive(AoiIpStream& stream,
                        uint32_t node,
                        const AoiFlowSample& sample,
                        uint64_t holder);

  private:
    /// The tagged samples of a node. A relayed flow lasts as long as its source makes them.
    struct Origin
    {
        AoiFlowSender made;
        std::vector<AoiIpStream*> relayed{};
    };

    Origin& GetOrigin(uint32_t node);
    void NoteTaggedSample(const AoiFlowSample& sample);
    void NotePort(const Socket& socket, bool isEphemeral);
    bool IsEphemeral(uint32_t node, uint16_t port) const;
    uint32_t FindReceiver(uint32_t sender, const Ipv6Address& address);
    static void SetReceiver(AoiIpStream& stream, uint32_t node);

    AoiFlowBook& m_book;
    AoiFlowKey::Protocol m_protocol;
    AoiIpDirectory m_directory;
    std::unordered_map<uint64_t, AoiIpStream> m_streams;
    std::map<uint32_t, Origin> m_origins;
    std::map<uint32_t, std::vector<bool>>
        m_isEphemeral; ///< by node, and by port from the first such one
};

} // namespace ns3

#endif // AOI_IP_STREAMS_H
