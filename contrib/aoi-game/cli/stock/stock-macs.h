// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_STOCK_MACS_H
#define AOI_CLI_STOCK_MACS_H

// ns-3's own MACs, unmodified, each in one collision domain: every node hears every other at the
// same power. A build has those whose modules its ns-3 has.

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace aoi
{
constexpr size_t MOST_STOCK_NODES = 2000;

/// Durations are in nanoseconds.
struct StockSettings
{
    int64_t slot{0};
    std::optional<int64_t> samplePeriod; ///< by default the one that suits the nodes present
    int64_t sampleBytes{0};
    int64_t queuePackets{0};
    int64_t retries{0};
};

struct Radio
{
    ns3::NetDeviceContainer devices; ///< one for each node, in order
    /// Given a node's device, has the function called whenever its PHY starts to send.
    std::function<void(ns3::Ptr<ns3::NetDevice>, std::function<void()>)> watchAttempts;
    int64_t streamsUsed{0};
    std::shared_ptr<void> owner{}; ///< a helper that must outlive the run
};

struct StockMac
{
    const char* name;
    Radio (*install)(const ns3::NodeContainer&, const StockSettings&);
    /// The sampling period, in nanoseconds, near which sweeps found the lowest age for this many
    /// nodes.
    double (*getBestPeriod)(double nodes, const StockSettings&);
    bool sensesCarrier;
};

StockMac GetWifi();
StockMac GetLrWpan();
StockMac GetPureAloha();

inline std::vector<StockMac>
ListStockMacs()
{
    return {
#ifdef AOI_GAME_HAS_WIFI
        GetWifi(),
#endif
#ifdef AOI_GAME_HAS_LR_WPAN
        GetLrWpan(),
#endif
#ifdef AOI_GAME_HAS_PURE_ALOHA
        GetPureAloha(),
#endif
    };
}
} // namespace aoi

#endif // AOI_CLI_STOCK_MACS_H
