// SPDX-License-Identifier: GPL-2.0-only

#include "stock/stock-macs.h"

#include "ns3/boolean.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/mobility-helper.h"
#include "ns3/spectrum-channel.h"

#include <array>

// The classes moved into this namespace in ns-3.42.
namespace ns3::lrwpan
{
}

namespace aoi
{
using namespace ns3;
using namespace ns3::lrwpan;

namespace
{
Radio
Install(const NodeContainer& nodes, const StockSettings& settings)
{
    MobilityHelper().Install(nodes);                      // all at one spot
    const auto helper = std::make_shared<LrWpanHelper>(); // it disposes of the channel when it goes
    Radio radio{helper->Install(nodes), [](Ptr<NetDevice> device, std::function<void()> count) {
                    DynamicCast<LrWpanNetDevice>(device)->GetPhy()->TraceConnectWithoutContext(
                        "PhyTxBegin",
                        Callback<void, Ptr<const Packet>>([count](Ptr<const Packet>) { count(); }));
                }};
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto device = DynamicCast<LrWpanNetDevice>(radio.devices.Get(i));
        const std::array<uint8_t, 2> number{static_cast<uint8_t>((i + 1) >> 8),
                                            static_cast<uint8_t>(i + 1)};
        Mac16Address address;
        address.CopyFrom(number.data());
        device->GetMac()->SetShortAddress(address);
        device->GetMac()->SetPanId(1);
        device->GetMac()->SetTxQMaxSize(settings.queuePackets);
        device->GetMac()->SetMacMaxFrameRetries(settings.retries);
        // Without retries an acknowledgement would only take airtime.
        device->SetAttribute("UseAcks", BooleanValue(settings.retries > 0));
    }
    radio.streamsUsed = helper->AssignStreams(radio.devices, 0);
    radio.owner = helper;
    return radio;
}

double
GetBestPeriod(double nodes, const StockSettings& settings)
{
    const double airtime = 32e3 * static_cast<double>(settings.sampleBytes + 17);
    return (1.3 * nodes + 4) * airtime;
}
} // namespace

StockMac
GetLrWpan()
{
    return {"lr-wpan", Install, GetBestPeriod, true};
}
} // namespace aoi
