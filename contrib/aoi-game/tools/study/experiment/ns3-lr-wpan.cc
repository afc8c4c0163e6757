// SPDX-License-Identifier: GPL-2.0-only

#include "experiment/stock-macs.h"

#include "ns3/aoi-radio-slot.h"
#include "ns3/aoi-transceiver.h"
#include "ns3/boolean.h"
#include "ns3/error-model.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/mobility-helper.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"

#include <array>
#include <unordered_map>

namespace aoi
{
using namespace ns3;
using namespace ns3::lrwpan;

namespace
{
/// Loses every frame that shared the air. The PHY's spreading gain would let the first of two
/// through.
class OverlapErrorModel : public ErrorModel
{
  public:
    void NoteStart(Ptr<const Packet> frame)
    {
        const Time now = Simulator::Now();
        bool overlaps = false;
        for (auto other = m_frames.begin(); other != m_frames.end();)
        {
            const bool onAir = other->second.end > now;
            other->second.spoilt = other->second.spoilt || onAir;
            overlaps = overlaps || onAir;
            other = other->second.end < now - MilliSeconds(1) ? m_frames.erase(other)
                                                              : std::next(other);
        }
        m_frames[frame->GetUid()] = {now + NanoSeconds(AoiRadioSlot::GetAirtime(frame->GetSize())),
                                     overlaps};
    }

  private:
    struct Frame
    {
        Time end;
        bool spoilt;
    };

    bool DoCorrupt(Ptr<Packet> frame) override
    {
        return m_frames.at(frame->GetUid()).spoilt;
    }

    void DoReset() override
    {
    }

    std::unordered_map<uint64_t, Frame> m_frames; ///< the recent ones
};

AttributeTexts
ListDefaults(const StockSettings& /* settings */)
{
    return {{"ns3::AoiSource::Jitter", "0.25"}};
}

/// The radio counts as asleep while its MAC is idle. It is not really switched off, as
/// LrWpanMac::SetRxOnWhenIdle(false) can abort a run under load.
Ptr<AoiRadioMeter>
InstallMeter(const LrWpanNetDevice& device)
{
    using MacState = decltype(MAC_IDLE);
    const auto meter = CreateObject<AoiRadioMeter>();
    device.GetMac()->TraceConnectWithoutContext(
        "MacState",
        Callback<void, MacState, MacState>([meter](MacState, MacState state) {
            meter->SetState(state == MAC_IDLE ? AoiRadioMeter::ASLEEP : AoiRadioMeter::LISTENING);
        }));
    device.GetPhy()->TraceConnectWithoutContext(
        "PhyTxBegin",
        Callback<void, Ptr<const Packet>>(
            [meter](Ptr<const Packet>) { meter->SetState(AoiRadioMeter::SENDING); }));
    return meter;
}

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
    const auto overlaps = CreateObject<OverlapErrorModel>();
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
        if (settings.isOnRadio && i + 1 < nodes.GetN())
        {
            radio.meters.push_back(InstallMeter(*device));
        }
        if (settings.overlapsDestroy)
        {
            device->GetPhy()->SetAttribute("PostReceptionErrorModel", PointerValue(overlaps));
            device->GetPhy()->TraceConnectWithoutContext(
                "PhyTxBegin",
                MakeCallback(&OverlapErrorModel::NoteStart, overlaps));
        }
    }
    radio.watchDrops = [](Ptr<NetDevice> device, const std::function<void(int)>& count) {
        DynamicCast<LrWpanNetDevice>(device)->GetMac()->TraceConnectWithoutContext(
            "MacTxDrop",
            CountEach(count, 1));
    };
    radio.streamsUsed = helper->AssignStreams(radio.devices, 0);
    constexpr int64_t HEADER_BYTES = 11;
    radio.airtime =
        static_cast<double>(AoiRadioSlot::GetAirtime(settings.sampleBytes + HEADER_BYTES));
    radio.getBestPeriod = [airtime = radio.airtime,
                           destroys = settings.overlapsDestroy](double count) {
        return (destroys ? 1.55 * count + 2.5 : 1.3 * count + 4) * airtime;
    };
    radio.owner = helper;
    return radio;
}

} // namespace

StockMac
GetLrWpan()
{
    return {"lr-wpan", ListDefaults, Install, true, 100, 1000};
}
} // namespace aoi
