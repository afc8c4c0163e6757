// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SAMPLE_QUEUE_H
#define AOI_SAMPLE_QUEUE_H

#include "aoi-arrivals.h"

#include <list>
#include <tuple>

namespace ns3
{

/**
 * @ingroup aoi-engine
 * The samples that wait at a node, each known by the slot in which it was made.
 *
 * Arrivals are taken in only when somebody asks, so one that is replaced or dropped costs nothing.
 * The slots given to it must not go back.
 */
class AoiSampleQueue
{
  public:
    /// Samples arrive from the slot after `passed`.
    AoiSampleQueue(const AoiTrafficSettings& settings, uint64_t key, uint64_t passed);

    /// Keep what waits, and go on with other settings.
    void Change(const AoiTrafficSettings& settings, uint64_t passed);

    const AoiTrafficSettings& GetSettings() const
    {
        return m_settings;
    }

    const AoiArrivals& GetArrivals() const
    {
        return m_arrivals;
    }

    /// The sample that would be sent in this slot, or 0.
    uint64_t Peek(uint64_t slot);

    /// The same as Peek, but it takes in no arrival, and so changes no plan.
    uint64_t Glance(uint64_t slot) const
    {
        return m_nextArrival > slot       ? m_head
               : m_settings.fifoSize == 0 ? m_arrivals.FindLast(slot)
                                          : FindReadySlot();
    }

    /// The first slot in which there is a sample to send; it may have passed.
    uint64_t FindReadySlot() const
    {
        return m_head != 0 ? m_head : m_nextArrival;
    }

    /// The slot of the first arrival after the slot that was last given to Peek.
    uint64_t GetNextArrival() const
    {
        return m_nextArrival;
    }

    /// Drop the sample that was peeked at.
    void Pop();
    /// The first arrival after a slot, whether or not it was kept. That slot must not lie before
    /// the last sample that was popped.
    uint64_t FindArrivalAfter(uint64_t slot) const;
    /// The samples that have arrived, up to a slot.
    uint64_t CountArrivals(uint64_t passed);
    /// The samples that wait after a slot, if made after the slot `delivered`.
    uint64_t CountWaiting(uint64_t passed, uint64_t delivered);

  private:
    /// Arrivals under former settings.
    struct Era
    {
        AoiArrivals arrivals;
        uint64_t after;
        uint64_t last;
    };

    AoiTrafficSettings m_settings;
    uint64_t m_key;
    AoiArrivals m_arrivals;
    uint64_t m_nextArrival; ///< the slot of the first arrival that is not yet taken in
    uint64_t m_head{0};
    std::list<uint64_t> m_behind;
    uint64_t m_after; ///< m_arrivals holds for the slots after this one
    std::list<Era> m_eras;
    uint64_t m_lastPopped; ///< at first, the slot before the first arrival
    uint64_t m_counted{0}; ///< arrivals up to m_countedTo
    uint64_t m_countedTo;
};

} // namespace ns3

#endif // AOI_SAMPLE_QUEUE_H
