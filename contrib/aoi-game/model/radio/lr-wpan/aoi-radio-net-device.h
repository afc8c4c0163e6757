// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RADIO_NET_DEVICE_H
#define AOI_RADIO_NET_DEVICE_H

#include "ns3/aoi-net-device.h"
#include "ns3/aoi-radio-meter.h"
#include "ns3/lr-wpan-phy.h"

namespace ns3
{
// The module's classes moved into this namespace in ns-3.42.
namespace lrwpan
{
using AoiPhy = LrWpanPhy;
} // namespace lrwpan

class AoiTransceiver;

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
    ~AoiRadioNetDevice() override;

    /// Get the LrWpanPhy, to set its transmit power or to trace it. Leave its state to the device.
    Ptr<lrwpan::AoiPhy> GetPhy() const;
    /// Get what sums the radio's time and energy. GetCounters has its totals too.
    Ptr<AoiRadioMeter> GetMeter() const;

    /// What a slot holds, so that IPv4 and 6LoWPAN cut their packets to fit.
    uint16_t GetMtu() const override;
    /// Nodes send only to the sink, which knows their addresses.
    bool NeedsArp() const override;

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    friend class AoiRadioNode;

    std::unique_ptr<AoiTransceiver> m_transceiver;
    Ptr<AoiRadioMeter> m_meter;
    TracedCallback<Ptr<const Packet>> m_phySnifferTrace;
};
} // namespace ns3

#endif // AOI_RADIO_NET_DEVICE_H
