// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COUNTERS_H
#define AOI_COUNTERS_H

// What a slotted network counts.

#include "ns3/aoi-math.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3
{

/// @ingroup aoi-mac
/// A sum that keeps terms of different sizes apart. Subtracting an earlier reading then leaves the
/// later terms whole, however large the earlier ones were.
class AoiScaledSum
{
  public:
    void Add(double term)
    {
        constexpr int BITS_IN_A_SCALE = 8;
        m_parts[std::ilogb(std::max(term, 1e-300)) / BITS_IN_A_SCALE] += term;
    }

    void Add(const AoiScaledSum& other, double sign)
    {
        for (const auto& [scale, part] : other.m_parts)
        {
            m_parts[scale] += sign * part;
        }
    }

    double Get() const
    {
        double sum = 0;
        for (const auto& part : m_parts)
        {
            sum += part.second;
        }
        return sum;
    }

  private:
    std::map<int, double> m_parts;
};

/// @ingroup aoi-mac
/// Counts of the slots that are over, by their number of senders.
struct AoiSlotCounts
{
    uint64_t busy{0};     ///< slots with one or more senders
    uint64_t collided{0}; ///< slots with two or more senders, even if some got through
};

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

} // namespace ns3

#endif // AOI_COUNTERS_H
