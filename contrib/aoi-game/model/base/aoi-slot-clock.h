// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SLOT_CLOCK_H
#define AOI_SLOT_CLOCK_H

#include "ns3/aoi-alarm.h"
#include "ns3/aoi-plan.h"
#include "ns3/nstime.h"

namespace ns3
{
/**
 * @ingroup aoi-engine
 * Turns slots and frames into simulated time, and keeps the alarm for the next slot that must be
 * run. Slot 1 starts at time 0. Times that are plain numbers are in ns-3's time steps.
 */
class AoiSlotClock
{
  public:
    /// @param ring is called, with the time, when the alarm rings; it must bear being early
    explicit AoiSlotClock(std::function<void(int64_t)> ring);

    void SetSlot(Time slot)
    {
        m_slot = slot;
    }

    /// Work out the last slot that ns-3's clock can reach. Call it once the simulation runs, when
    /// the time resolution is fixed.
    void Start();

    Time GetSlot() const
    {
        return m_slot;
    }

    void SetFrameSlots(uint64_t slots)
    {
        m_frameSlots = slots;
    }

    uint64_t GetFrameSlots() const
    {
        return m_frameSlots;
    }

    /// When a frame starts. Frames are numbered from 1. Aborts beyond the end of ns-3's clock.
    Time GetFrameStart(uint64_t frame) const;
    /// When a slot starts, in nanoseconds.
    int64_t GetStartNs(uint64_t slot) const;
    /// The time from now to the next slot boundary; 0 if this instant is one.
    Time GetTimeToBoundary() const;

    /// The slots that have ended by this time.
    uint64_t CountPassed(int64_t time) const
    {
        return time / m_slot.GetTimeStep();
    }

    /// The last slot of the frame that holds this one.
    uint64_t FindFrameEnd(uint64_t slot) const
    {
        return slot + (m_frameSlots - 1 - (slot - 1) % m_frameSlots);
    }

    /// Whether the slot ends before ns-3's clock does; false for AOI_NEVER.
    bool CanReach(uint64_t slot) const
    {
        return slot <= m_lastSlot;
    }

    /// Whether the slot has ended by this time.
    bool HasEnded(uint64_t slot, int64_t time) const
    {
        return CanReach(slot) && time >= static_cast<int64_t>(slot) * m_slot.GetTimeStep();
    }

    /// Have the alarm ring no later than the end of this slot, in a node's context.
    void RingAfter(uint64_t slot, int64_t now, uint32_t context)
    {
        m_alarm->RingBy(static_cast<int64_t>(slot) * m_slot.GetTimeStep(), now, context);
    }

    /// Have the alarm ring no later than this time, in a node's context.
    void RingAt(int64_t time, int64_t now, uint32_t context)
    {
        m_alarm->RingBy(time, now, context);
    }

    /// Silence the alarm for good.
    void Stop();

  private:
    Time m_slot;
    uint64_t m_frameSlots{0};
    uint64_t m_lastSlot{0};
    Ptr<AoiAlarm> m_alarm;
};
} // namespace ns3

#endif // AOI_SLOT_CLOCK_H
