// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LEDGER_H
#define AOI_LEDGER_H

#include "ns3/aoi-frame-ledger.h"
#include "ns3/aoi-math.h"
#include "ns3/aoi-penalty.h"
#include "ns3/aoi-plan.h"
#include "ns3/aoi-scaled-sum.h"

#include <cstdint>
#include <memory>
#include <optional>

namespace ns3
{
/// @ingroup aoi-radio
/// What a node's radio did while the node was present. All is 0 without a radio.
struct AoiRadioUse
{
    /// Add another radio's totals, or with a sign of -1 subtract an earlier reading.
    void Add(const AoiRadioUse& other, double sign);

    double seconds{0}; ///< in all states; the radio slept for what the next two leave
    double sendingSeconds{0};
    double listeningSeconds{0};
    double joules{0};
};

/// @ingroup aoi-mac
/// A node's totals over the slots that have passed while it was present.
struct AoiCounters
{
    uint64_t slots{0};      ///< slots in which the node was present
    uint64_t attempts{0};   ///< transmissions: deliveries + collided + lost + repeated + discarded
    uint64_t deliveries{0}; ///< packets that got through for the first time
    uint64_t collided{0};   ///< transmissions that other senders kept from getting through
    uint64_t lost{0}; ///< transmissions that did not collide, but were corrupted or sent to nobody
    double cost{0};   ///< the total cost of the transmissions
    /// The sum over slots of the age in slots, which is 0 in a slot that delivers a sample made in
    /// it.
    AoiWideSum ageSum{0};
    uint64_t repeated{0};      ///< copies that got through after a lost acknowledgement
    double weightedSlots{0};   ///< the sum over slots of the node's weight
    double weightedAgeSum{0};  ///< the sum over slots of the weight times the age in slots
    bool hasAge{true};         ///< false if the device cannot tell when its samples were made
    uint64_t penaltySlots{0};  ///< slots in which the node had an AoiPenalty
    AoiScaledSum penaltySum{}; ///< the sum over slots of the weight times the penalty
    uint64_t arrivalSlots{0};  ///< slots in which the node's Traffic was Bernoulli or periodic
    uint64_t wrongSlots{0};    ///< slots at whose end the monitor had not heard of an arrival
    AoiWideSum aoiiSum{0};     ///< the sum over slots of the age of incorrect information
    AoiRadioUse radio{};       ///< its radio's time and energy
    uint64_t discarded{0}; ///< packets that got through, but that the monitor's rule did not count

    uint64_t dropped{
        0}; ///< samples that were replaced, found the queue full, or waited when the node left

    /// Get the mean age in slots; NaN without slots, or unless hasAge.
    double GetMeanAgeSlots() const;
    /// Get the mean age in slots, each slot counted by its weight; NaN without slots, or unless
    /// hasAge.
    double GetWeightedMeanAgeSlots() const;
    /// Get the mean cost per slot; NaN without slots.
    double GetMeanCost() const;
    /// Get the mean of the weight times the penalty; NaN without a penalty, or unless hasAge.
    double GetMeanPenalty() const;
    /// Get the mean age of incorrect information: the slots since the first arrival that is newer
    /// than every delivered sample. It is NaN without arrivals, or unless hasAge.
    double GetMeanAoiiSlots() const;
    /// Get the share of slots that ended with an arrival newer than every delivered sample; NaN
    /// without arrivals, or unless hasAge.
    double GetWrongShare() const;

    /// Add the totals of another node, or of another stretch of time.
    AoiCounters& operator+=(const AoiCounters& other);
    /// Subtract an earlier reading to leave out a warm-up.
    AoiCounters& operator-=(const AoiCounters& other);
};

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
