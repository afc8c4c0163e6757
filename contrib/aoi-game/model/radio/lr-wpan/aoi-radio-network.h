// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RADIO_NETWORK_H
#define AOI_RADIO_NETWORK_H

#include "ns3/aoi-medium.h"
#include "ns3/spectrum-channel.h"

namespace ns3
{
class AoiRadioCarrier;

/**
 * @ingroup aoi-radio
 * Keeps the slots of AoiRadioNetDevices in step, and plays the monitor's part in each.
 *
 * Frames cross a spectrum channel, and each node knows only what its own radio decodes. A few
 * things are told for free: the time, and at each join or leave N, the ranks and the coming slot's
 * grant.
 */
class AoiRadioNetwork : public AoiMedium
{
  public:
    static TypeId GetTypeId();
    AoiRadioNetwork();

    /// Get the channel that the frames cross. Unless the attribute SpectrumChannel gives one, it is
    /// made with a LogDistancePropagationLossModel and a ConstantSpeedPropagationDelayModel.
    Ptr<SpectrumChannel> GetSpectrumChannel();

    /// Get the largest packet that a slot holds.
    uint32_t GetPayloadBytes() const;

  private:
    friend class AoiRadioCarrier;

    AoiRadioCarrier& GetCarrier() const;
    void SetGivenSlot(Time slot);
    void SetPayloadBytes(uint32_t bytes);
    void SetGuardTime(Time guard);
    Time GetGuardTime() const;
    void SetSpectrumChannel(Ptr<SpectrumChannel> channel);
    Ptr<SpectrumChannel> PeekAtSpectrumChannel() const;

    Time m_givenSlot;
    Time m_guardTime;
    bool m_destroysOverlaps{false};
    Ptr<SpectrumChannel> m_spectrum;
};
} // namespace ns3

#endif // AOI_RADIO_NETWORK_H
