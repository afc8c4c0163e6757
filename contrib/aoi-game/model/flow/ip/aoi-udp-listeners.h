// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_UDP_LISTENERS_H
#define AOI_UDP_LISTENERS_H

#include "aoi-flow-stamp.h"
#include "aoi-ip-directory.h"
#include "aoi-socket-reader.h"

#include <list>
#include <unordered_map>

namespace ns3
{

/// @ingroup aoi-flows
/// The UDP sockets that are open for reading, by port and node.
class AoiUdpListeners
{
  public:
    struct Listener
    {
        Ptr<Socket> socket;
        uint32_t node;
        AoiSocketReader reader{};
        std::vector<AoiEndpoint> bindings{}; ///< one for each version of IP
        /// The stamps of the datagrams without a payload that wait in it; they have no byte to tag.
        std::list<AoiFlowStamp::List> emptyDatagrams{};
    };

    void Add(Socket& socket, const AoiEndpoint& binding);
    void Remove(const Socket& socket);
    /// A socket may take other packets than before.
    void NoteChange(const Socket& socket);
    void Clear();

    /// Null if the socket is not open.
    Listener* Find(const Socket& socket);
    /// A node's sockets on a port.
    boost::container::small_vector<Listener*, 2> List(uint32_t node, uint16_t port) const;

    /**
     * The sockets that take a broadcast or multicast, by their nodes' ids. They stay valid until
     * GetVersion changes.
     * @param to the group's address and port
     * @param reach the devices that it can reach; a node with AoiIpDirectory::ANY_DEVICE has
     * received it
     */
    std::vector<Listener*> List(const AoiEndpoint& to,
                                const std::set<AoiIpDirectory::Device>& reach) const;

    /// Changes whenever the sockets on a port do.
    uint64_t GetVersion(uint16_t port) const;

  private:
    struct Port
    {
        std::multimap<uint32_t, Listener*> listeners; ///< by node
        uint64_t version;
    };

    std::unordered_map<const Socket*, Listener> m_listeners;
    std::map<uint16_t, Port> m_ports;
    uint64_t m_changes{0};
};

} // namespace ns3

#endif // AOI_UDP_LISTENERS_H
