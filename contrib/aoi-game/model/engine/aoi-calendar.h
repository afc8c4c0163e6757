// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CALENDAR_H
#define AOI_CALENDAR_H

#include "ns3/aoi-plan.h"

#include <cstddef>
#include <set>
#include <utility>
#include <vector>

namespace ns3
{
/**
 * @ingroup aoi-engine
 * The one future slot at which each node next needs attention.
 *
 * Near slots hang on a wheel, at constant cost; the wheel grows with the number of nodes, so
 * that few wait in the ordered set of far ones. `passed` is the number of slots that are over.
 */
class AoiCalendar
{
  public:
    AoiCalendar();

    void AddNode(uint64_t passed);
    /// Book a slot after `passed`, in place of any earlier booking; AOI_NEVER only cancels.
    void Book(uint32_t node, uint64_t slot, uint64_t passed);

    bool IsEmpty() const
    {
        return m_onWheel == 0 && m_far.empty();
    }

    /// The first booked slot, or AOI_NEVER.
    uint64_t FindNextSlot(uint64_t passed) const;

    /// One of the nodes booked for a near slot, or else node 0.
    uint32_t GuessNode(uint64_t slot) const
    {
        const uint32_t node = m_wheel[slot & (m_wheel.size() - 1)];
        return node == NONE ? 0 : node;
    }

    /// Visit the nodes booked for a near slot.
    template <typename Visit>
    void ForEachBooked(uint64_t slot, Visit visit) const
    {
        for (uint32_t node = m_wheel[slot & (m_wheel.size() - 1)]; node != NONE;
             node = m_bookings[node].next)
        {
            visit(node);
        }
    }

    /// Move the nodes booked for a slot, before which none is booked, to the end of a list.
    void Take(uint64_t slot, std::vector<uint32_t>& nodes);

  private:
    static constexpr uint32_t NONE = ~uint32_t{0};
    static constexpr uint32_t IN_FAR_SET = NONE - 1;

    struct Booking
    {
        uint64_t slot{AOI_NEVER};
        uint32_t next{NONE};
        uint32_t previous{NONE}; ///< the node before it in its spoke's list, or IN_FAR_SET
    };

    void Cancel(uint32_t node);
    void ResizeWheel(size_t spokes, uint64_t passed);

    std::vector<Booking> m_bookings;
    std::vector<uint32_t> m_wheel;    ///< the first node of each spoke's list
    std::vector<uint64_t> m_occupied; ///< a bit for each spoke
    size_t m_onWheel{0};
    std::set<std::pair<uint64_t, uint32_t>> m_far;
};
} // namespace ns3

#endif // AOI_CALENDAR_H
