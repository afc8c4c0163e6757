// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RADIO_NET_DEVICE_H
#define AOI_RADIO_NET_DEVICE_H

#include "aoi-radio-frame.h"
#include "aoi-transceiver.h"

#include "ns3/aoi-net-device.h"
#include "ns3/aoi-radio-meter.h"

namespace ns3
{
/**
 * @ingroup aoi-radio
 * An AoiNetDevice on ns-3's IEEE 802.15.4 PHY, for an AoiRadioNetwork. Its node needs a
 * MobilityModel.
 *
 * Packets given to Send go to the sink, or from it to any node. They must fit the network's
 * PayloadBytes.
 */
class AoiRadioNetDevice : public AoiNetDevice
{
  public:
    static TypeId GetTypeId();
    AoiRadioNetDevice();

    /// Get the LrWpanPhy, to set its transmit power or to trace it. Leave its state to the device.
    Ptr<lrwpan::AoiPhy> GetPhy() const;
    /// Get what sums the radio's time and energy. GetCounters has its totals too.
    Ptr<AoiRadioMeter> GetMeter() const;

    /// What a slot holds, so that IPv4 and 6LoWPAN cut their packets to fit.
    uint16_t GetMtu() const override;
    /// Nodes send only to the sink, which knows their addresses.
    bool NeedsArp() const override;

    // The rest is for the network.

    /// Tune the radio to a network's channel, and to the frames with its PAN ID.
    void Tune(Ptr<SpectrumChannel> channel, uint16_t pan);
    AoiTransceiver& GetTransceiver();
    /// @param payload that of a data frame; null for an answer
    void SendFrame(const AoiRadioFrame& frame, Ptr<const Packet> payload);
    /// Get the last frame of its network that the radio has decoded, and forget it.
    std::optional<AoiRadioFrame> TakeFrame();

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    void ReceiveFrame(Ptr<const Packet> bytes);

    AoiTransceiver m_transceiver;
    Ptr<AoiRadioMeter> m_meter;
    uint16_t m_pan{0};
    std::optional<AoiRadioFrame> m_frame;
    TracedCallback<Ptr<const Packet>> m_phySnifferTrace;
};
} // namespace ns3

#endif // AOI_RADIO_NET_DEVICE_H
