// SPDX-License-Identifier: GPL-2.0-only

#include "experiment/stock-macs.h"
#include "text/error.h"

#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/txop.h"
#include "ns3/wifi-helper.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"

namespace aoi
{
using namespace ns3;

namespace
{
/// Rss is what arrives of ns-3's default power. Its base class would ignore the power.
class FixedPathLoss : public FixedRssLossModel
{
    double DoCalcRxPower(double sentDbm, Ptr<MobilityModel>, Ptr<MobilityModel>) const override
    {
        constexpr double DEFAULT_POWER_DBM = 16.0206;
        return m_rssDbm + (sentDbm - DEFAULT_POWER_DBM);
    }

    void NotifyConstructionCompleted() override
    {
        DoubleValue rss;
        GetAttribute("Rss", rss);
        m_rssDbm = rss.Get();
    }

    double m_rssDbm{0};
};

AttributeTexts
ListDefaults(const StockSettings& settings)
{
    // Both count attempts. The first took over from the second in ns-3.44.
    TypeId::AttributeInformation found;
    const bool isRecent = WifiMac::GetTypeId().LookupAttributeByName("FrameRetryLimit", &found);
    return {{"ns3::AoiSource::Jitter", settings.retries == 0 ? "0.05" : "0.25"},
            {"ns3::FixedRssLossModel::Rss", "-60"},
            {"ns3::WifiMacQueue::MaxDelay", "1e9s"}, // or samples would vanish after 500 ms
            {"ns3::ConstantRateWifiManager::DataMode", "DsssRate1Mbps"},
            {"ns3::ConstantRateWifiManager::ControlMode", "DsssRate1Mbps"},
            {isRecent ? "ns3::WifiMac::FrameRetryLimit" : "ns3::WifiRemoteStationManager::MaxSsrc",
             std::to_string(settings.retries + 1)}};
}

/// The mode that samples are sent in. Broadcasts follow DataMode unless they have one of their own.
WifiMode
ChooseMode(bool broadcasts)
{
    const Ptr<Object> defaults = ObjectFactory("ns3::ConstantRateWifiManager").Create();
    WifiModeValue mode;
    defaults->GetAttribute("NonUnicastMode", mode);
    if (!broadcasts || mode.Get() == WifiMode())
    {
        defaults->GetAttribute("DataMode", mode);
    }
    defaults->Dispose();
    const WifiModulationClass modulation = mode.Get().GetModulationClass();
    if (modulation != WIFI_MOD_CLASS_DSSS && modulation != WIFI_MOD_CLASS_HR_DSSS)
    {
        throw InputError("wifi is 802.11b, which has no mode {}", mode.Get().GetUniqueName());
    }
    return mode.Get();
}

void
WatchDrops(Ptr<NetDevice> device, const std::function<void(int)>& count)
{
    // Not every release of ns-3 traces a sample that finds the queue full.
    const Ptr<WifiMac> mac = DynamicCast<WifiNetDevice>(device)->GetMac();
    mac->TraceConnectWithoutContext("MacTx", CountEach(count, 1));
    mac->GetTxop()->GetWifiMacQueue()->TraceConnectWithoutContext("Enqueue",
                                                                  CountEach<WifiMpdu>(count, -1));
    mac->TraceConnectWithoutContext("DroppedMpdu",
                                    Callback<void, WifiMacDropReason, Ptr<const WifiMpdu>>(
                                        [count](WifiMacDropReason reason, Ptr<const WifiMpdu>) {
                                            count(reason == WIFI_MAC_DROP_FAILED_ENQUEUE ? 0 : 1);
                                        }));
}

Radio
Install(const NodeContainer& nodes, const StockSettings& settings)
{
    MobilityHelper().Install(nodes); // all at one spot
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    channel->SetPropagationLossModel(CreateObject<FixedPathLoss>());
    YansWifiPhyHelper phy;
    phy.SetChannel(channel);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    // Only a broadcast goes without an acknowledgement.
    const bool broadcasts = settings.retries == 0;
    const WifiMode mode = ChooseMode(broadcasts);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "NonUnicastMode",
                                 WifiModeValue(mode));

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
    radio.watchDrops = WatchDrops;
    radio.broadcasts = broadcasts;
    // A preamble of 192 us and 36 bytes of headers. A gap adds 50 us, and an acknowledgement 314.
    constexpr uint16_t WIDTH_MHZ = 22;
    const double bits = 8 * static_cast<double>(settings.sampleBytes + 36);
    const double payload = 1e9 * bits / static_cast<double>(mode.GetDataRate(WIDTH_MHZ));
    const double exchange = (broadcasts ? 242e3 : 556e3) + payload;
    radio.airtime = 192e3 + payload;
    radio.getBestPeriod = [=](double count) {
        return ((broadcasts ? 1.18 : 1.1) * count + 0.6) * exchange;
    };
    radio.streamsUsed = wifi.AssignStreams(
        radio.devices,
        0); // NOLINT(readability-static-accessed-through-instance): not static in ns-3.37
    return radio;
}

} // namespace

StockMac
GetWifi()
{
    return {"wifi", ListDefaults, Install, true, 40, 9000};
}
} // namespace aoi
