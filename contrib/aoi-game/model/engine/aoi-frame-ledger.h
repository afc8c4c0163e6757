// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FRAME_LEDGER_H
#define AOI_FRAME_LEDGER_H

#include "ns3/aoi-feedback.h"
#include "ns3/aoi-penalty.h"

#include <algorithm>
#include <cstdint>
#include <memory>

namespace ns3
{

/// first + (first + 1) + ..., for this many terms.
template <typename Sum>
Sum
AoiSumRun(uint64_t first, uint64_t count)
{
    // One of the two factors is even. Shifts halve that one, as a branch would be mispredicted.
    const uint64_t ends = 2 * first + count - 1;
    return static_cast<Sum>(count >> (ends & 1)) * (ends >> (count & 1));
}

/**
 * @ingroup aoi-engine
 * A node's age in slots, and its sums over the current frame.
 *
 * It does work at deliveries only: between them, age has a closed form. In all calls, `passed` is
 * the number of slots that are over, and `attempts` the node's total so far.
 */
class AoiFrameLedger
{
  public:
    /// Start the age at 0.
    void Join(uint64_t passed);

    /// @param slot the slot of the delivery
    /// @param made the slot in which the sample was made; 0 for a packet without one
    void NoteDelivery(uint64_t slot, uint64_t made)
    {
        if (m_keepsFrames && slot > m_frameStart) // a trace may have opened it within this slot
        {
            ExtendFrame(slot - 1);
            ++m_deliveries;
            m_firstOpen = slot;
        }
        m_newest = std::max(m_newest, made);
    }

    /// The penalty from now on, or null.
    void SetPenalty(const std::shared_ptr<const AoiPenalty>& penalty, uint64_t passed);

    /// The cost of each attempt from now on.
    void SetCost(double cost, uint64_t attempts);

    double GetCost() const
    {
        return m_cost;
    }

    /// What the attempts since the last SetCost have cost.
    double GetRecentCost(uint64_t attempts) const
    {
        return m_cost * static_cast<double>(attempts - m_attemptsAtCost);
    }

    /// The slot in which the newest delivered sample was made, or the slot before the join.
    uint64_t GetNewest() const
    {
        return m_newest;
    }

    /// The slots that were over when the current frame was opened.
    uint64_t GetFrameStart() const
    {
        return m_frameStart;
    }

    /// Save the work of the frame's sums until OpenFrame.
    void SkipFrames()
    {
        m_keepsFrames = false;
    }

    void OpenFrame(uint64_t passed, uint64_t attempts);
    /// Fill in what was measured since OpenFrame, and open the next frame.
    void CloseFrame(uint64_t passed, uint64_t attempts, AoiFrame& frame);

  private:
    /// Age ran on, with no delivery, to the end of this slot.
    void ExtendFrame(uint64_t slot);
    double GetFrameCost(uint64_t attempts) const;

    uint64_t m_newest{0};
    bool m_keepsFrames{true};
    uint64_t m_firstOpen{0}; ///< the slot of the last delivery, or the first after the join
    uint64_t m_frameStart{0};
    uint64_t m_deliveries{0};
    uint64_t m_frameAgeSum{0};
    double m_carriedAgeSum{0}; ///< what age from before the frame adds to m_frameAgeSum

    double m_cost{0};
    uint64_t m_attemptsAtCost{0};
    uint64_t m_attemptsAtFrame{0};
    double m_frameCost{0}; ///< the frame's cost up to the last change of m_cost
    std::shared_ptr<const AoiPenalty> m_penalty;
    double m_penaltySum{0};
};
} // namespace ns3

#endif // AOI_FRAME_LEDGER_H
