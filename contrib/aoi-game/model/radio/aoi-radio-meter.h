// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RADIO_METER_H
#define AOI_RADIO_METER_H

#include "ns3/aoi-counters.h"
#include "ns3/nstime.h"
#include "ns3/object.h"

namespace ns3
{
/**
 * @ingroup aoi-radio
 * Sums a radio's time in each state, and its energy, while its node is present.
 *
 * The default currents are those of the CC2420 data sheet (Texas Instruments, SWRS041): sending at
 * 0 dBm, receiving, and powered down.
 */
class AoiRadioMeter : public Object
{
  public:
    /// What a radio does. It counts as listening while it turns around.
    enum State
    {
        ASLEEP,
        LISTENING,
        SENDING
    };

    static TypeId GetTypeId();

    /// Count the time from now on, or stop counting it. At first it is not counted.
    void SetPresent(bool isPresent);
    /// The radio is in this state from now on. At first it is asleep.
    void SetState(State state);
    /// The radio spent this much of the time that was counted as asleep in another state.
    void NoteWaking(State state, Time duration);
    /// Get the totals up to now.
    AoiRadioUse Read() const;

  private:
    /// A current or the voltage is about to change.
    void NotifyChange();
    double GetPower(State state) const;
    void Add(State state, Time duration, AoiRadioUse& use) const;

    double m_voltage{0};
    double m_sendingCurrent{0};
    double m_listeningCurrent{0};
    double m_sleepingCurrent{0};
    bool m_isPresent{false};
    State m_state{ASLEEP};
    Time m_since;
    AoiRadioUse m_use; ///< up to m_since
};
} // namespace ns3

#endif // AOI_RADIO_METER_H
