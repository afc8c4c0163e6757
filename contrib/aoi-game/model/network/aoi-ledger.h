// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LEDGER_H
#define AOI_LEDGER_H

#include "ns3/aoi-counters.h"
#include "ns3/aoi-frame-ledger.h"
#include "ns3/aoi-math.h"
#include "ns3/aoi-penalty.h"
#include "ns3/aoi-plan.h"

#include <cstdint>
#include <memory>
#include <optional>

namespace ns3
{

/// @ingroup aoi-engine
/// A node's totals over the run, and its frame. It does work at deliveries only.
/// `passed` is the number of slots that are over, and `attempts` the node's total so far.
class AoiLedger
{
  public:
    void Join(uint64_t passed);
    void Leave(uint64_t passed);
    /// @param made the slot in which the sample was made; 0 for a packet without one
    void NoteDelivery(uint64_t slot, uint64_t made);

    void NoteRepeat()
    {
        ++m_closed.repeated;
    }

    void NoteLoss()
    {
        ++m_closed.lost;
    }

    void NoteDiscard()
    {
        ++m_closed.discarded;
    }

    /// The cost of each attempt from now on.
    void SetCost(double cost, uint64_t attempts);

    /// Set the weight of the node's age in the slots from now on.
    void SetWeight(double weight, uint64_t passed);
    /// What to measure beside age from now on.
    /// @param firstUncovered the first arrival after GetNewest; nothing if samples do not arrive
    void SetAims(std::shared_ptr<const AoiPenalty> penalty,
                 std::optional<uint64_t> firstUncovered,
                 uint64_t passed);

    /// After NoteDelivery, note the slot of the first arrival after GetNewest.
    void NoteFirstUncovered(uint64_t slot)
    {
        m_firstUncovered = slot;
    }

    bool IsPresent() const
    {
        return m_present;
    }

    uint64_t GetAge(uint64_t passed) const
    {
        return passed - GetNewest();
    }

    /// The slot in which the newest delivered sample was made, or the slot before the join.
    uint64_t GetNewest() const
    {
        return m_frame.GetNewest();
    }

    AoiCounters GetCounters(uint64_t passed, uint64_t attempts) const;

    /// Save the work of the frame's sums until OpenFrame.
    void SkipFrames()
    {
        m_frame.SkipFrames();
    }

    void OpenFrame(uint64_t passed, uint64_t attempts);

    uint64_t GetFrameStart() const
    {
        return m_frame.GetFrameStart();
    }

    /// Fill in what was measured since OpenFrame, and open the next.
    void CloseFrame(uint64_t passed, uint64_t attempts, AoiFrame& frame);

  private:
    /// Count the slots up to this one, in which nothing new was delivered.
    void AddAges(uint64_t slot, AoiCounters& counters) const;
    void AddAims(uint64_t slot, AoiCounters& counters) const;

    AoiFrameLedger m_frame;
    uint64_t m_firstOpen{0}; ///< the first slot that m_closed lacks
    bool m_present{false};
    std::optional<uint64_t> m_firstUncovered;
    std::shared_ptr<const AoiPenalty> m_penalty;
    /// Slots and age up to the last delivery; cost and weights up to their last changes.
    AoiCounters m_closed;

    double m_weight{1};
    uint64_t m_slotsAtWeight{0};
    AoiWideSum m_ageSumAtWeight{0};
};
} // namespace ns3

#endif // AOI_LEDGER_H
