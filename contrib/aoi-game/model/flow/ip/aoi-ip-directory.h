// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_IP_DIRECTORY_H
#define AOI_IP_DIRECTORY_H

#include "aoi-transport-tap.h"

#include "ns3/channel.h"
#include "ns3/nstime.h"

#include <limits>
#include <map>
#include <optional>
#include <set>

namespace ns3
{

/**
 * @ingroup aoi-flows
 * Knows which node has an address, and where a broadcast or multicast can go. ns-3 has no trace of
 * addresses, so it looks at all nodes from time to time.
 */
class AoiIpDirectory
{
  public:
    /// Stands for all of a node's devices.
    static constexpr uint32_t ANY_DEVICE = std::numeric_limits<uint32_t>::max();

    /// A node's id, and the index of one of its devices.
    using Device = std::pair<uint32_t, uint32_t>;

    /// Addresses may have changed, so look again before the next answer.
    void Doubt();

    /// Grows when there are other addresses than before. It looks once a second.
    uint64_t CountChanges();

    /// Whether an address is one of multicast or broadcast.
    bool IsGroup(const Ipv6Address& address);

    /// The id of the node that has an address, or had it last. AoiFlowKey::UNKNOWN unless there is
    /// just one.
    uint32_t FindOwner(const Ipv6Address& address);

    /**
     * The devices that a broadcast or multicast can reach: those of its subnet on its link, and
     * those to which static multicast routes lead.
     * @param sender the node, and the device to which its socket is bound
     * @param from the address of the interface that sends; ANY for each
     * @param group the address to which it is sent
     */
    std::set<Device> FindReach(const Device& sender,
                               const Ipv6Address& from,
                               const Ipv6Address& group) const;

  private:
    /// An interface's address.
    struct Place
    {
        bool operator==(const Place& other) const;

        Device device;
        uint32_t interface;
        Ipv6Address address;
        /// The broadcast address under IPv4, and a global prefix under IPv6.
        std::optional<Ipv6Address> subnet;
        const Channel* link; ///< the same for all channels that bridges join
    };

    static std::vector<Place> ListPlaces();
    void Refresh();
    /// Refresh if an address is new, or if that may make it known.
    void Know(const Ipv6Address& address);
    std::vector<const Place*> ListNeighbours(const Place& own, const Ipv6Address& group) const;

    std::vector<Place> m_places;
    std::map<Ipv6Address, uint32_t> m_owners;
    std::set<Ipv6Address> m_subnets;
    std::set<Ipv6Address> m_unknown; ///< were asked for in vain
    Time m_staleAt;
    bool m_isInDoubt{true};
    uint64_t m_changes{0};
};

} // namespace ns3

#endif // AOI_IP_DIRECTORY_H
