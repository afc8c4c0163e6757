// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRANSCEIVER_H
#define AOI_TRANSCEIVER_H

#include "ns3/lr-wpan-phy.h"
#include "ns3/lr-wpan-spectrum-value-helper.h"
#include "ns3/spectrum-channel.h"

#include <functional>

namespace ns3
{
// The module's classes moved into this namespace in ns-3.42.
namespace lrwpan
{
using AoiPhy = LrWpanPhy;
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
    /// @param receive is given each frame that the PHY decodes
    explicit AoiTransceiver(std::function<void(Ptr<const Packet>)> receive);
    AoiTransceiver(const AoiTransceiver&) = delete;
    AoiTransceiver& operator=(const AoiTransceiver&) = delete;

    Ptr<lrwpan::AoiPhy> GetPhy() const
    {
        return m_phy;
    }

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
    void Send(Ptr<Packet> frame, bool listensAfter);
    void Sleep();

  private:
    void SetOnChannel(bool isOn);
    void NoteReceptionEnd();

    Ptr<lrwpan::AoiPhy> m_phy;
    lrwpan::AoiPhyState m_state;
    bool m_isOnChannel{false};
    bool m_staysOnChannel{false};
    bool m_mayHaveCutFrame{false};
    bool m_hasSensedSignal{false};
};
} // namespace ns3

#endif // AOI_TRANSCEIVER_H
