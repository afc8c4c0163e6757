// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SLOT_CLOCK_H
#define AOI_SLOT_CLOCK_H

#include "ns3/nstime.h"

#include <cstdint>

namespace ns3
{

/**
 * @ingroup aoi-engine
 * The one place that turns slots and frames into simulated time, and back. Slot 1 starts at time 0,
 * which is the end of slot 0. Times that are plain numbers are in ns-3's time steps.
 */
class AoiSlotClock
{
  public:
    AoiSlotClock() = default;
    AoiSlotClock(Time slot, uint64_t frameSlots);

    /// Call it once the simulation runs, when the time resolution is fixed, and before CanReach or
    /// HasEnded.
    void Start();

    Time GetSlot() const
    {
        return m_slot;
    }

    uint64_t GetFrameSlots() const
    {
        return m_frameSlots;
    }

    int64_t GetEnd(uint64_t slot) const
    {
        return static_cast<int64_t>(slot) * m_slot.GetTimeStep();
    }

    int64_t GetEndNs(uint64_t slot) const
    {
        return m_slotNs != 0 ? static_cast<int64_t>(slot) * m_slotNs
                             : TimeStep(GetEnd(slot)).GetNanoSeconds();
    }

    /// When a frame starts. Frames are numbered from 1. Aborts beyond the end of ns-3's clock.
    Time GetFrameStart(uint64_t frame) const;

    /// The slots that have ended by this time.
    uint64_t CountEnded(int64_t time) const
    {
        return time / m_slot.GetTimeStep();
    }

    /// The slots that have begun before this time.
    uint64_t CountBegun(int64_t time) const
    {
        return time == 0 ? 0 : CountEnded(time - 1) + 1;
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

    bool HasEnded(uint64_t slot, int64_t time) const
    {
        return CanReach(slot) && time >= GetEnd(slot);
    }

  private:
    Time m_slot;
    uint64_t m_frameSlots{0};
    uint64_t m_lastSlot{0};
    int64_t m_slotNs{0}; ///< 0 before Start, or if a slot is no whole number of nanoseconds
};

} // namespace ns3

#endif // AOI_SLOT_CLOCK_H
