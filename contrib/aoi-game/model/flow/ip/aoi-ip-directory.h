// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_IP_DIRECTORY_H
#define AOI_IP_DIRECTORY_H

#include "aoi-transport-tap.h"

#include "ns3/aoi-flow.h"
#include "ns3/nstime.h"

#include <map>
#include <set>

namespace ns3
{
/**
 * @ingroup aoi-flows
 * Knows which node has an address, and which nodes listen on a UDP port. ns-3 has no trace of
 * either, so it looks at all nodes from time to time.
 */
class AoiIpDirectory
{
  public:
    /// Whether a second has passed since Refresh, or an application has started or stopped.
    bool IsStale() const;
    void Refresh();

    /// Grows when Refresh finds other addresses or sockets than before.
    uint64_t CountChanges() const
    {
        return m_changes;
    }

    /// Whether an address is one of multicast or broadcast. It refreshes if need be.
    bool IsGroup(const Ipv6Address& address);
    /// The id of the node with an address; AoiFlowKey::UNKNOWN unless there is just one. It
    /// refreshes if need be.
    uint32_t FindOwner(const Ipv6Address& address);
    /**
     * The nodes that listen for a node's broadcast or multicast, in rising order. A
     * broadcast stays within its subnet.
     * @param from the address of the interface that sends
     * @param to the group's address and port
     * @param heard nodes that have received it, and so need only a socket on the port
     */
    std::vector<uint32_t> FindListeners(const Ipv6Address& from,
                                        const AoiEndpoint& to,
                                        const std::set<uint32_t>& heard) const;

  private:
    /// An interface's address.
    struct Place
    {
        bool operator==(const Place& other) const;

        uint32_t node;
        uint32_t interface;
        Ipv6Address address;
        /// The broadcast address under IPv4, and a global prefix under IPv6.
        std::optional<Ipv6Address> subnet;
        const Channel* channel;
    };

    /// A node, and the address to which its socket is bound.
    using Listener = std::pair<uint32_t, Ipv6Address>;

    static std::vector<Place> ListPlaces();
    /// The nodes on the link of the interface with this address.
    std::set<uint32_t> FindNeighbours(const Ipv6Address& from, const Ipv6Address& to) const;
    void Know(const Ipv6Address& address);

    std::vector<Place> m_places;
    std::map<Ipv6Address, uint32_t> m_owners;
    std::set<Ipv6Address> m_subnets;
    std::map<uint16_t, std::vector<Listener>> m_listeners; ///< by port
    Time m_staleAt;
    std::optional<Time> m_refreshedAt;
    uint64_t m_changes{0};
};
} // namespace ns3

#endif // AOI_IP_DIRECTORY_H
