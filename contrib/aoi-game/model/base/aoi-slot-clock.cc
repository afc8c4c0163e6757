// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-slot-clock.h"

#include "ns3/abort.h"
#include "ns3/simulator.h"

namespace ns3
{
AoiSlotClock::AoiSlotClock(std::function<void(int64_t)> ring)
    : m_alarm(Create<AoiAlarm>(std::move(ring)))
{
}

void
AoiSlotClock::Start()
{
    m_lastSlot = CountPassed(Time::Max().GetTimeStep());
}

Time
AoiSlotClock::GetFrameStart(uint64_t frame) const
{
    const uint64_t mostFrames = CountPassed(Time::Max().GetTimeStep()) / m_frameSlots;
    NS_ABORT_MSG_IF(frame == 0 || frame - 1 > mostFrames,
                    "Frame " << frame << " is not on ns-3's clock, which holds frames 1 to "
                             << mostFrames);
    return TimeStep((frame - 1) * m_frameSlots * m_slot.GetTimeStep());
}

int64_t
AoiSlotClock::GetStartNs(uint64_t slot) const
{
    return TimeStep((slot - 1) * m_slot.GetTimeStep()).GetNanoSeconds();
}

Time
AoiSlotClock::GetTimeToBoundary() const
{
    const int64_t slot = m_slot.GetTimeStep();
    return TimeStep((slot - Simulator::Now().GetTimeStep() % slot) % slot);
}

void
AoiSlotClock::Stop()
{
    m_alarm->Cancel();
}
} // namespace ns3
