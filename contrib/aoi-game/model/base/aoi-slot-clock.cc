// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-slot-clock.h"

#include "ns3/abort.h"

namespace ns3
{

AoiSlotClock::AoiSlotClock(Time slot, uint64_t frameSlots)
    : m_slot(slot),
      m_frameSlots(frameSlots)
{
}

void
AoiSlotClock::Start()
{
    m_lastSlot = CountEnded(Time::Max().GetTimeStep());
    m_slotNs = NanoSeconds(m_slot.GetNanoSeconds()) == m_slot ? m_slot.GetNanoSeconds() : 0;
}

Time
AoiSlotClock::GetFrameStart(uint64_t frame) const
{
    const uint64_t mostFrames = CountEnded(Time::Max().GetTimeStep()) / m_frameSlots;
    NS_ABORT_MSG_IF(frame == 0 || frame - 1 > mostFrames,
                    "Frame " << frame << " is not on ns-3's clock, which holds frames 1 to "
                             << mostFrames);
    return TimeStep(GetEnd((frame - 1) * m_frameSlots));
}

} // namespace ns3
