// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TEST_TRACE_MAKER_NETWORKS_H
#define AOI_TEST_TRACE_MAKER_NETWORKS_H

#include "ns3/address.h"
#include "ns3/node-container.h"

#include <string>

namespace trace_maker
{
constexpr uint16_t PORT = 9;

struct Study
{
    std::string link = "p2p";
    std::string app = "aoi";
    std::string rate = "2Mbps";
    int ip = 4; ///< or 6, or 0 for none
    bool broadcast = false;
    uint32_t bytes = 100;
    uint32_t periodUs = 20'000;
    uint32_t periods = 100;
    ns3::NodeContainer senders;
    ns3::Ptr<ns3::Node> server;
};

/// Joins the nodes and turns on their traces. Gives the address to send to, if there is IP.
ns3::Address BuildNetwork(const Study& study);
} // namespace trace_maker

#endif // AOI_TEST_TRACE_MAKER_NETWORKS_H
