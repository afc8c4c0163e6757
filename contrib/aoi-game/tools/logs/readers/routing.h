// SPDX-License-Identifier: GPL-2.0-only

// What captures and ascii traces both need to know of routing.

#ifndef AOI_ROUTING_H
#define AOI_ROUTING_H

#include "text/text.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

namespace aoi
{

/// The UDP ports of DSDV, RIP, RIPng, AODV, OLSR, and LTE's GTP-C.
inline bool
IsRoutingPort(int port)
{
    constexpr std::array PORTS{269, 520, 521, 654, 698, 2123};
    return std::find(PORTS.begin(), PORTS.end(), port) != PORTS.end();
}

/// Whether the text of an address is that of a multicast, or of a broadcast from this sender. One
/// that ends in .255 may be a host's, in a large subnet.
inline bool
IsGroup(std::string_view address, std::string_view sender = "")
{
    const int first = std::atoi(std::string(address.substr(0, 4)).c_str());
    std::string_view subnet = address;
    while (EndsWith(subnet, ".255"))
    {
        subnet.remove_suffix(4);
    }
    // The subnet's last byte may be partly the hosts'.
    const size_t whole = subnet.rfind('.') + 1;
    const auto readByte = [whole](std::string_view text) {
        return std::atoi(std::string(text.substr(std::min(whole, text.size()))).c_str());
    };
    const int hostBits = readByte(subnet) & ~(readByte(subnet) + 1);
    const bool isOwnSubnet = subnet != address && StartsWith(sender, subnet.substr(0, whole)) &&
                             (readByte(sender) | hostBits) == readByte(subnet);
    return StartsWith(address, "ff") || isOwnSubnet || (address.find('.') == 3 && first >= 224);
}

} // namespace aoi

#endif // AOI_ROUTING_H
