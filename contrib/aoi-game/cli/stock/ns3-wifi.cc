// SPDX-License-Identifier: GPL-2.0-only

#include "stock/stock-macs.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/string.h"
#include "ns3/txop.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-helper.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-helper.h"

namespace aoi
{
using namespace ns3;

namespace
{
Radio
Install(const NodeContainer& nodes, const StockSettings& settings)
{
    MobilityHelper().Install(nodes); // all at one spot
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::FixedRssLossModel", "Rss", DoubleValue(-60));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    // At 1 Mbit/s a 16-byte sample with its acknowledgement and gaps takes 0.97 ms.
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("DsssRate1Mbps"),
                                 "ControlMode",
                                 StringValue("DsssRate1Mbps"));
    // Both count attempts. The first took over from the second in ns-3.44.
    const UintegerValue attempts(settings.retries + 1);
    if (!Config::SetDefaultFailSafe("ns3::WifiMac::FrameRetryLimit", attempts))
    {
        Config::SetDefault("ns3::WifiRemoteStationManager::MaxSsrc", attempts);
    }

    Radio radio{wifi.Install(phy, mac, nodes),
                [](Ptr<NetDevice> device, std::function<void()> count) {
                    DynamicCast<WifiNetDevice>(device)->GetPhy()->TraceConnectWithoutContext(
                        "PhyTxBegin",
                        Callback<void, Ptr<const Packet>, double>(
                            [count](Ptr<const Packet>, double) { count(); }));
                }};
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        DynamicCast<WifiNetDevice>(radio.devices.Get(i))
            ->GetMac()
            ->GetTxop()
            ->GetWifiMacQueue()
            ->SetMaxSize(QueueSize(QueueSizeUnit::PACKETS, settings.queuePackets));
    }
    radio.streamsUsed = wifi.AssignStreams(
        radio.devices,
        0); // NOLINT(readability-static-accessed-through-instance): not static in ns-3.37
    return radio;
}

double
GetBestPeriod(double nodes, const StockSettings& settings)
{
    const double exchange = 844e3 + 8e3 * static_cast<double>(settings.sampleBytes);
    return (1.1 * nodes + 0.6) * exchange;
}
} // namespace

StockMac
GetWifi()
{
    return {"wifi", Install, GetBestPeriod, true};
}
} // namespace aoi
