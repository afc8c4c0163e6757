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

/// Whether the text of an address is that of a broadcast or multicast.
inline bool
IsGroup(std::string_view address)
{
    const int first = std::atoi(std::string(address.substr(0, 4)).c_str());
    return StartsWith(address, "ff") || EndsWith(address, ".255") ||
           (address.find('.') == 3 && first >= 224);
}

} // namespace aoi

#endif // AOI_ROUTING_H
