// SPDX-License-Identifier: GPL-2.0-only

// Apart from its header, since Wi-Fi and lr-wpan both define IDLE in ns-3.37.

#include "random-network.h"

#include "ns3/wifi-helper.h"
#include "ns3/wifi-mac-helper.h"
#include "ns3/yans-wifi-helper.h"

namespace aoi_test
{

NetDeviceContainer
RandomNetwork::InstallWifi() const
{
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    return wifi.Install(phy, mac, nodes);
}

} // namespace aoi_test
