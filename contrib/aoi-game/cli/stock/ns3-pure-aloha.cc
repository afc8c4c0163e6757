// SPDX-License-Identifier: GPL-2.0-only

#include "stock/stock-macs.h"

#include "ns3/adhoc-aloha-noack-ideal-phy-helper.h"
#include "ns3/aloha-noack-net-device.h"
#include "ns3/data-rate.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/mobility-helper.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-helper.h"
#include "ns3/spectrum-value.h"

namespace aoi
{
using namespace ns3;

namespace
{
Radio
Install(const NodeContainer& nodes, const StockSettings& settings)
{
    MobilityHelper().Install(nodes); // all at one spot
    // The rate makes a frame last one slot.
    constexpr double HEADER_BYTES = 20;
    const double frameBytes = static_cast<double>(settings.sampleBytes) + HEADER_BYTES;
    const double rate = 8 * frameBytes / NanoSeconds(settings.slot).GetSeconds();
    // The PHY receives a frame if Shannon's capacity, summed over its length, exceeds its size by a
    // byte. A narrow, clean band only just allows that, so that an overlap destroys the frame.
    constexpr double BITS_PER_HERTZ = 30;
    const double bandwidth = rate * (frameBytes + 1.05) / frameBytes / BITS_PER_HERTZ;
    const auto band = Create<SpectrumModel>(Bands{{bandwidth, 1.5 * bandwidth, 2 * bandwidth}});
    const auto signal = Create<SpectrumValue>(band);
    const auto noise = Create<SpectrumValue>(band);
    *signal = 1;
    *noise = std::exp2(-BITS_PER_HERTZ);

    SpectrumChannelHelper channel;
    channel.SetChannel("ns3::SingleModelSpectrumChannel");
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    AdhocAlohaNoackIdealPhyHelper helper;
    helper.SetChannel(channel.Create());
    helper.SetTxPowerSpectralDensity(signal);
    helper.SetNoisePowerSpectralDensity(noise);
    helper.SetPhyAttribute("Rate", DataRateValue(DataRate(std::llround(rate))));
    Radio radio{helper.Install(nodes), [](Ptr<NetDevice> device, std::function<void()> count) {
                    DynamicCast<AlohaNoackNetDevice>(device)->GetPhy()->TraceConnectWithoutContext(
                        "TxStart",
                        Callback<void, Ptr<const Packet>>([count](Ptr<const Packet>) { count(); }));
                }};
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        // The other MACs count the frame in service as queued; this one does not.
        const auto queue = CreateObject<DropTailQueue<Packet>>();
        queue->SetMaxSize(settings.queuePackets > 1
                              ? QueueSize(QueueSizeUnit::PACKETS, settings.queuePackets - 1)
                              : QueueSize(QueueSizeUnit::BYTES, 1));
        DynamicCast<AlohaNoackNetDevice>(radio.devices.Get(i))->SetQueue(queue);
    }
    return radio;
}

double
GetBestPeriod(double nodes, const StockSettings& settings)
{
    return (2.2 * nodes + 1) * static_cast<double>(settings.slot);
}
} // namespace

StockMac
GetPureAloha()
{
    return {"pure-aloha", Install, GetBestPeriod, false};
}
} // namespace aoi
