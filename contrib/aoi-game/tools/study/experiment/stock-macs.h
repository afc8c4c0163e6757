// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_STOCK_MACS_H
#define AOI_STOCK_MACS_H

// ns-3's own MACs, on one basis: every node hears every other at the same power, frames that
// overlap are lost, and nothing is acknowledged unless it may be sent again. A build has those
// whose modules its ns-3 has.

#include "flags/attributes.h"

#include "ns3/aoi-radio-meter.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

#include <functional>
#include <memory>
#include <vector>

namespace aoi
{
/// Durations are in nanoseconds.
struct StockSettings
{
    int64_t slot{0};
    int64_t sampleBytes{0};
    int64_t queuePackets{0};
    int64_t retries{0};
    bool overlapsDestroy{true};
    bool isOnRadio{false}; ///< as a rival to the slotted MACs there: with positions, and with sleep
};

struct Radio
{
    ns3::NetDeviceContainer devices; ///< one for each node, in order
    /// Given a node's device, has the function called whenever its PHY starts to send.
    std::function<void(ns3::Ptr<ns3::NetDevice>, std::function<void()>)> watchAttempts;
    /// The same for samples that its MAC drops. The function is given 1, or -1 to take one back.
    std::function<void(ns3::Ptr<ns3::NetDevice>, std::function<void(int)>)> watchDrops{};
    /// The sampling period, in nanoseconds, near which sweeps found the lowest age for so many
    /// nodes.
    std::function<double(double nodes)> getBestPeriod{};
    double airtime{0}; ///< of a sample with its headers and preamble, in nanoseconds
    bool broadcasts{false};
    int64_t streamsUsed{0};
    std::vector<ns3::Ptr<ns3::AoiRadioMeter>> meters{}; ///< one for each device, or none
    std::shared_ptr<void> owner{};                      ///< a helper that must outlive the run
};

/// A sink for a trace of packets, which calls `count` with this number.
template <typename Item = ns3::Packet>
ns3::Callback<void, ns3::Ptr<const Item>>
CountEach(const std::function<void(int)>& count, int number)
{
    return ns3::Callback<void, ns3::Ptr<const Item>>(
        [count, number](ns3::Ptr<const Item>) { count(number); });
}

struct StockMac
{
    const char* name;
    /// Choices that are attributes stand here, so that the user's own override them.
    AttributeTexts (*listDefaults)(const StockSettings&);
    Radio (*install)(const ns3::NodeContainer&, const StockSettings&);
    bool sensesCarrier;
    double packetsPerNode; ///< a default run lasts about so many packets for each node
    double workPerNode; ///< the nanoseconds that it takes to simulate a node for one packet's time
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

/// It must be one of those.
inline StockMac
GetStockMac(const std::string& name)
{
    const std::vector<StockMac> macs = ListStockMacs();
    return *std::find_if(macs.begin(), macs.end(), [&](const StockMac& mac) {
        return mac.name == name;
    });
}
} // namespace aoi

#endif // AOI_STOCK_MACS_H
