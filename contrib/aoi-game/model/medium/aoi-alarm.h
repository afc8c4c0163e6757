// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ALARM_H
#define AOI_ALARM_H

#include "ns3/event-impl.h"
#include "ns3/ptr.h"

#include <cstdint>
#include <functional>
#include <vector>

namespace ns3
{
/**
 * @ingroup aoi-engine
 * Calls back no later than asked, in a chosen node's context.
 *
 * ns-3 cannot cancel an event that has a context, so an alarm that was moved still rings: the
 * callback must bear being called early. One event object serves every ring.
 */
class AoiAlarm : public EventImpl
{
  public:
    /// @param callback is told the time
    explicit AoiAlarm(std::function<void(int64_t)> callback);

    /// Have the callback called no later than `time`. Times are in ns-3's time steps.
    void RingBy(int64_t time, int64_t now, uint32_t context);

  private:
    void Notify() override;

    std::function<void(int64_t)> m_callback;
    std::vector<int64_t> m_rings; ///< the times of the scheduled rings, the soonest last
};
} // namespace ns3

#endif // AOI_ALARM_H
