// SPDX-License-Identifier: GPL-2.0-only

#include "experiment/stock-macs.h"

#include "ns3/adhoc-aloha-noack-ideal-phy-helper.h"
#include "ns3/aloha-noack-net-device.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/half-duplex-ideal-phy.h"
#include "ns3/mobility-helper.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-helper.h"
#include "ns3/spectrum-value.h"

namespace aoi
{
using namespace ns3;

namespace
{
double
GetFrameBytes(const StockSettings& settings)
{
    constexpr double HEADER_BYTES = 20;
    return static_cast<double>(settings.sampleBytes) + HEADER_BYTES;
}

AttributeTexts
ListDefaults(const StockSettings& settings)
{
    // The rate makes a frame last one slot.
    const double rate = 8 * GetFrameBytes(settings) / NanoSeconds(settings.slot).GetSeconds();
    return {{"ns3::AoiSource::Jitter", "0.5"},
            {"ns3::HalfDuplexIdealPhy::Rate", std::to_string(std::llround(rate)) + "bps"}};
}

Radio
Install(const NodeContainer& nodes, const StockSettings& settings)
{
    MobilityHelper().Install(nodes); // all at one spot
    const double frameBytes = GetFrameBytes(settings);
    const auto rate =
        static_cast<double>(CreateObject<HalfDuplexIdealPhy>()->GetRate().GetBitRate());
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
    radio.watchDrops = [](Ptr<NetDevice> device, const std::function<void(int)>& count) {
        device->TraceConnectWithoutContext("MacTxDrop", CountEach(count, 1));
    };
    radio.airtime = 8e9 * frameBytes / rate;
    radio.getBestPeriod = [airtime = radio.airtime](double count) {
        return (2.4 * count + 0.5) * airtime;
    };
    return radio;
}

} // namespace

StockMac
GetPureAloha()
{
    return {"pure-aloha", ListDefaults, Install, false, 300, 400};
}
} // namespace aoi
