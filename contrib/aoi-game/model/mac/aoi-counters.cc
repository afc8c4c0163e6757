// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-counters.h"

#include <limits>

namespace ns3
{

namespace
{
double
PerSlot(double sum, uint64_t slots)
{
    return slots == 0 ? std::numeric_limits<double>::quiet_NaN() : sum / static_cast<double>(slots);
}
} // namespace

void
AoiRadioUse::Add(const AoiRadioUse& other, double sign)
{
    seconds += sign * other.seconds;
    sendingSeconds += sign * other.sendingSeconds;
    listeningSeconds += sign * other.listeningSeconds;
    joules += sign * other.joules;
}

double
AoiCounters::GetMeanAgeSlots() const
{
    return PerSlot(static_cast<double>(ageSum), hasAge ? slots : 0);
}

double
AoiCounters::GetWeightedMeanAgeSlots() const
{
    return slots == 0 || !hasAge ? std::numeric_limits<double>::quiet_NaN()
                                 : weightedAgeSum / weightedSlots;
}

double
AoiCounters::GetMeanCost() const
{
    return PerSlot(cost, slots);
}

double
AoiCounters::GetMeanPenalty() const
{
    return PerSlot(penaltySum.Get(), hasAge ? penaltySlots : 0);
}

double
AoiCounters::GetMeanAoiiSlots() const
{
    return PerSlot(static_cast<double>(aoiiSum), hasAge ? arrivalSlots : 0);
}

double
AoiCounters::GetWrongShare() const
{
    return PerSlot(static_cast<double>(wrongSlots), hasAge ? arrivalSlots : 0);
}

AoiCounters&
AoiCounters::operator+=(const AoiCounters& other)
{
    slots += other.slots;
    attempts += other.attempts;
    deliveries += other.deliveries;
    collided += other.collided;
    lost += other.lost;
    cost += other.cost;
    ageSum += other.ageSum;
    repeated += other.repeated;
    discarded += other.discarded;
    dropped += other.dropped;
    weightedSlots += other.weightedSlots;
    weightedAgeSum += other.weightedAgeSum;
    hasAge = hasAge && other.hasAge;
    penaltySlots += other.penaltySlots;
    penaltySum.Add(other.penaltySum, 1);
    arrivalSlots += other.arrivalSlots;
    wrongSlots += other.wrongSlots;
    aoiiSum += other.aoiiSum;
    radio.Add(other.radio, 1);
    return *this;
}

AoiCounters&
AoiCounters::operator-=(const AoiCounters& other)
{
    slots -= other.slots;
    attempts -= other.attempts;
    deliveries -= other.deliveries;
    collided -= other.collided;
    lost -= other.lost;
    cost -= other.cost;
    ageSum -= other.ageSum;
    repeated -= other.repeated;
    discarded -= other.discarded;
    dropped -= other.dropped;
    weightedSlots -= other.weightedSlots;
    weightedAgeSum -= other.weightedAgeSum;
    penaltySlots -= other.penaltySlots;
    penaltySum.Add(other.penaltySum, -1);
    arrivalSlots -= other.arrivalSlots;
    wrongSlots -= other.wrongSlots;
    aoiiSum -= other.aoiiSum;
    radio.Add(other.radio, -1);
    return *this;
}

} // namespace ns3
