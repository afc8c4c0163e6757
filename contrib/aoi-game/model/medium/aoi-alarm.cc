// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-alarm.h"

#include "ns3/nstime.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{
AoiAlarm::AoiAlarm(std::function<void(int64_t)> callback)
    : m_callback(std::move(callback))
{
}

void
AoiAlarm::RingBy(int64_t time, int64_t now, uint32_t context)
{
    if (m_rings.empty() || time < m_rings.back())
    {
        m_rings.push_back(time);
        Ref(); // the simulator drops a reference after each ring
        Simulator::ScheduleWithContext(context,
                                       TimeStep(time - now),
                                       static_cast<EventImpl*>(this));
    }
}

void
AoiAlarm::Notify()
{
    const int64_t now = m_rings.back();
    m_rings.pop_back();
    m_callback(now);
}
} // namespace ns3
