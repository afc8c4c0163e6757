// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TRAFFIC_H
#define AOI_TRAFFIC_H

// How a node's samples come and wait, and what its link loses.

#include <algorithm>
#include <cstdint>
#include <tuple>

namespace ns3
{

/// When a node makes its samples.
enum AoiTraffic
{
    AOI_TRAFFIC_AT_WILL,   ///< whenever it sends
    AOI_TRAFFIC_BERNOULLI, ///< in each slot, with a chance
    AOI_TRAFFIC_PERIODIC,  ///< evenly, from a random phase
    AOI_TRAFFIC_AUTOMATIC  ///< only for a device's attribute: Bernoulli if it has a rate, and else
                           ///< at will
};

/// @ingroup aoi-mac
/// How a node's samples come and wait.
struct AoiTrafficSettings
{
    bool operator==(const AoiTrafficSettings& other) const
    {
        return std::tie(kind, rate, fifoSize) == std::tie(other.kind, other.rate, other.fifoSize);
    }

    AoiTraffic kind{AOI_TRAFFIC_AT_WILL}; ///< when samples are made
    double rate{1};                       ///< arrivals per slot
    uint32_t fifoSize{0};                 ///< how many samples may wait; 0 to keep only the newest
};

/// How the packets that a device is given wait.
enum AoiQueueOrder
{
    AOI_QUEUE_NEWEST, ///< each datagram is a sample of its flow, and pushes out that flow's oldest
    AOI_QUEUE_FIFO,   ///< the oldest goes first, and a full queue takes no more
    AOI_QUEUE_AUTOMATIC ///< as AOI_QUEUE_NEWEST, but only for packets that hold an AoiSample
};

/// @ingroup aoi-mac
/// What goes wrong between one node and the monitor.
struct AoiLinkSettings
{
    /// Whether neither packets nor acknowledgements are lost.
    bool IsIdeal() const
    {
        return loss == 0 && ackLoss == 0;
    }

    /// The shortest mean burst with which a link can be off for its share of the time.
    double GetLeastBurstSlots() const
    {
        constexpr double ROUNDING = 1e-12; // a loss of 0.8 allows bursts of 4
        return std::max(1.0, loss / (1 - loss) * (1 - ROUNDING));
    }

    bool operator<(const AoiLinkSettings& other) const
    {
        return std::tie(loss, burstSlots, ackLoss) <
               std::tie(other.loss, other.burstSlots, other.ackLoss);
    }

    double loss{0};       ///< the share of slots in which the link is off
    double burstSlots{0}; ///< the mean slots for which it stays off; 0 if slots are independent
    double ackLoss{0};    ///< the chance that a delivery's acknowledgement is lost
};

} // namespace ns3

#endif // AOI_TRAFFIC_H
