// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRANSCEIVER_H
#define AOI_TRANSCEIVER_H

#include "aoi-radio-frame.h"
#include "aoi-radio-net-device.h"

#include "ns3/lr-wpan-phy.h"
#include "ns3/lr-wpan-spectrum-value-helper.h"
#include "ns3/spectrum-channel.h"

#include <utility>

namespace ns3
{
// The module's classes moved into this namespace in ns-3.42.
namespace lrwpan
{
using AoiSpectrum = LrWpanSpectrumValueHelper;
using AoiPhyState = decltype(IEEE_802_15_4_PHY_RX_ON);
} // namespace lrwpan

/**
 * @ingroup aoi-engine
 * Switches an LrWpanPhy on and off.
 *
 * A spectrum channel hands every signal to every PHY on it, even one that is off. So a PHY that
 * sleeps is taken off the channel, and a frame costs only as much as the radios that listen.
 */
class AoiTransceiver
{
  public:
    /// @param sniff is given each frame that the PHY sends or decodes
    explicit AoiTransceiver(std::function<void(Ptr<const Packet>)> sniff);
    AoiTransceiver(const AoiTransceiver&) = delete;
    AoiTransceiver& operator=(const AoiTransceiver&) = delete;

    Ptr<lrwpan::AoiPhy> GetPhy() const
    {
        return m_phy;
    }

    /// Tune to a network's channel, and to the frames with its PAN ID.
    void Tune(Ptr<SpectrumChannel> channel, uint16_t pan);

    /// Stay on the channel even while asleep, so as to know on waking of the signals that began
    /// before.
    void StayOnChannel();
    /// Begin to listen, after a turnaround.
    void Listen();
    /// Have the PHY's clear channel assessment say, 8 symbols from now, whether it senses a signal.
    void Sense();

    /// What the last Sense found.
    bool HasSensedSignal() const
    {
        return m_hasSensedSignal;
    }

    /// Whether the PHY is in the middle of a frame.
    bool IsReceiving() const;
    /// Get ready to send. That takes a turnaround if the radio listens, and no time if it sleeps.
    void StopListening();
    /// Send a frame, and then go back to listening or to sleep.
    /// @param payload that of a data frame; null for an answer
    void Send(const AoiRadioFrame& frame, Ptr<const Packet> payload, bool listensAfter);

    /// Get the last frame of its network that the PHY has decoded, and forget it.
    std::optional<AoiRadioFrame> TakeFrame()
    {
        return std::exchange(m_frame, std::nullopt);
    }

    void Sleep();

  private:
    void SetOnChannel(bool isOn);
    void Receive(Ptr<const Packet> bytes);
    void NoteReceptionEnd();

    Ptr<lrwpan::AoiPhy> m_phy;
    lrwpan::AoiPhyState m_state;
    std::function<void(Ptr<const Packet>)> m_sniff;
    uint16_t m_pan{0};
    std::optional<AoiRadioFrame> m_frame;
    bool m_isOnChannel{false};
    bool m_staysOnChannel{false};
    bool m_mayHaveCutFrame{false};
    bool m_hasSensedSignal{false};
};
} // namespace ns3

#endif // AOI_TRANSCEIVER_H
