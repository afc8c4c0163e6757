// SPDX-License-Identifier: GPL-2.0-only

// Every result of a run, each declared once. A new one goes at the end of MakeTable, and then
// stands after the other results in each file.

#include "aoi-result.h"

#include <algorithm>
#include <sstream>

namespace ns3
{
namespace
{
using Measured = const AoiMeasurement&;
using Traits = const AoiNetworkTraits&;

template <typename Value>
AoiJson
If(bool isKnown, Value value)
{
    return isKnown ? AoiJson(value) : AoiJson(AOI_NO_VALUE);
}

double
PerSlot(Measured m, uint64_t count)
{
    return static_cast<double>(count) / static_cast<double>(m.slots);
}

std::vector<AoiResult>
MakeTable()
{
    using R = AoiResult;
    const char* const censored = "age_censored";
    const auto unlessPlain = [](Traits network) { return !network.isPlain; };
    const auto withArrivals = [](Traits network) { return network.hasArrivals; };
    const auto withPenalty = [](Traits network) { return network.hasPenalty; };
    const auto withChangingWeight = [](Traits network) { return network.hasChangingWeight; };
    const auto withRadio = [](Traits network) { return network.hasRadio; };
    const auto withPositions = [](Traits network) { return network.hasPositions; };
    const auto withOwnReceivers = [](Traits network) { return network.hasOwnReceivers; };
    const auto getFinalP = [](Measured m) { return m.facts.pFinal; };
    const auto getEquilibriumP = [](Measured m) { return m.facts.pEquilibrium; };
    return {
        // Who and when.
        R("name", "node", "", [](Measured m) { return m.name; }).OfNodes(),
        R("mac", "mac", "", [](Measured m) { return m.facts.mac; }).OfNodes(),
        R("needs", "the MAC relies on", "", [](Measured m) { return m.facts.needs; })
            .OfNodes()
            .OfNetwork()
            .Pooled(R::JOINED_NEEDS),
        R("slots_run", "slots run", "", [](Measured m) { return m.slotsRun; }).OfNetwork(),
        R("slots", "slots measured", "", [](Measured m) { return m.slots; }).OfNodes().OfNetwork(),

        // Sending.
        R("p_final", "final p", "", getFinalP).OfNodes(),
        R("p_equilibrium", "equilibrium p", "", getEquilibriumP).OfNodes(),
        R("mean_p_final", "final transmission probability", "", getFinalP)
            .Swept(R::SHARE)
            .Pooled(R::MEAN_OVER_NODES, {"p_final"}),
        R("mean_p_equilibrium", "transmission probability in equilibrium", "", getEquilibriumP)
            .Swept(R::SHARE)
            .Pooled(R::MEAN_OVER_NODES, {"p_equilibrium"}),
        R("attempts",
          "attempts",
          "",
          [](Measured m) { return If(m.network.countsAttempts, m.counters.attempts); })
            .OfNodes()
            .OfNetwork(),
        R("deliveries", "deliveries", "", [](Measured m) { return m.counters.deliveries; })
            .OfNodes()
            .OfNetwork(),
        R("collided",
          "attempts that collided",
          "",
          [](Measured m) { return If(m.network.isSlotted, m.counters.collided); })
            .OfNodes()
            .OfNetwork(),
        R("lost",
          "attempts that were lost",
          "",
          [](Measured m) { return If(m.network.isSlotted, m.counters.lost); })
            .OfNodes()
            .OfNetwork(),
        R("repeated",
          "samples delivered again",
          "",
          [](Measured m) { return If(m.network.isSlotted, m.counters.repeated); })
            .OfNodes(unlessPlain)
            .OfNetwork(),
        R("attempt_rate", "attempts", "a node and slot", nullptr)
            .Pooled(R::SUM_PER_NODE_SLOT, {"attempts"}),
        R("mean_cost",
          "mean cost",
          "a node and slot",
          [](Measured m) { return If(m.network.countsAttempts, m.counters.GetMeanCost()); })
            .OfNodes()
            .Swept()
            .Pooled(R::MEAN_OVER_SLOTS)
            .OnAxis("cost a node and slot"),
        R("throughput",
          "throughput",
          "deliveries a slot",
          [](Measured m) { return PerSlot(m, m.counters.deliveries); })
            .Swept(R::PER_SLOT)
            .Pooled(R::SUM_PER_SLOT, {"deliveries"})
            .InTheory("theory_throughput")
            .OnAxis("deliveries a slot"),

        // Age.
        R("mean_age_slots",
          "mean age",
          "slots",
          [](Measured m) { return If(m.network.isSlotted, m.counters.GetMeanAgeSlots()); })
            .OfNodes()
            .Swept(R::PLAIN_AGE)
            .Pooled(R::MEAN_OVER_SLOTS)
            .CensoredBy(censored)
            .InTheory("theory_age_slots"),
        R("mean_age_s", "mean age", "s", [](Measured m) { return m.age.GetMeanAge(); })
            .OfAnyAge()
            .Swept(R::PLAIN_AGE)
            .Pooled(R::MEAN_OVER_SLOTS)
            .CensoredBy(censored)
            .InTheory("theory_age_slots"),
        R("mean_peak_age_s",
          "mean peak age",
          "s",
          [](Measured m) { return m.age.GetMeanPeakAge(); })
            .OfAnyAge()
            .Swept()
            .Pooled(R::MEAN_OVER_DELIVERIES)
            .CensoredBy(censored),
        R("p50_age_s", "median age", "s", [](Measured m) { return m.age.GetQuantile(0.5); })
            .OfAnyAge()
            .CensoredBy(censored),
        R("p90_age_s",
          "90th percentile of age",
          "s",
          [](Measured m) { return m.age.GetQuantile(0.9); })
            .OfAnyAge()
            .CensoredBy(censored),
        R("p99_age_s",
          "99th percentile of age",
          "s",
          [](Measured m) { return m.age.GetQuantile(0.99); })
            .OfAnyAge()
            .Swept()
            .CensoredBy(censored),
        R("max_age_s", "highest age", "s", [](Measured m) { return m.age.GetMaxAge(); })
            .OfAnyAge()
            .CensoredBy(censored),
        R("share_above_threshold",
          "age above the threshold for",
          "of the time",
          [](Measured m) { return m.age.GetShareAboveThreshold(); })
            .OfAnyAge()
            .Swept(R::SHARE)
            .Pooled(R::MEAN_OVER_SLOTS)
            .CensoredBy(censored),
        R(censored, "age is censored", "", [](Measured m) { return m.age.IsCensored(); })
            .OfAnyAge()
            .Pooled(R::ANY),
        R("age_fairness",
          "fairness of ages",
          "(Jain's index; 1 is equal)",
          [](Measured m) { return m.fairness; })
            .Swept(R::SHARE)
            .Pooled(R::FAIRNESS, {"mean_age_slots", "mean_age_s"})
            .CensoredBy(censored)
            .OnAxis("fairness of ages (Jain's index)"),

        // Weights.
        R("weight", "weight", "", [](Measured m) { return m.facts.weight; }).OfNodes(unlessPlain),
        R("mean_weight",
          "mean weight",
          "",
          [](Measured m) {
              return m.weighted.time / m.age.GetMeasuredTime();
          }).OfNodes(withChangingWeight),
        R("weighted_mean_age_slots",
          "weighted mean age",
          "slots",
          [](Measured m) { return If(m.network.isSlotted, m.counters.GetWeightedMeanAgeSlots()); })
            .OfNodes(withChangingWeight)
            .Swept(R::WEIGHTED_AGE)
            .Pooled(R::MEAN_OVER_WEIGHTED_SLOTS, {"weighted_mean_age_slots", "mean_age_slots"})
            .CensoredBy(censored),
        R("weighted_mean_age_s",
          "weighted mean age",
          "s",
          [](Measured m) { return m.weighted.area / m.weighted.time; })
            .OfNodes(withChangingWeight)
            .Swept(R::WEIGHTED_AGE)
            .Pooled(R::MEAN_OVER_WEIGHTED_SLOTS, {"weighted_mean_age_s", "mean_age_s"})
            .CensoredBy(censored)
            .Featured("weighted age"),

        // Theory.
        R("theory_age_slots",
          "mean age in theory",
          "slots",
          [](Measured m) { return m.facts.theoryAgeSlots; })
            .OfNodes(unlessPlain)
            .Swept()
            .Pooled(R::MEAN_OVER_SLOTS),
        R("theory_throughput",
          "throughput in theory",
          "deliveries a slot",
          [](Measured m) {
              return m.theoryThroughput;
          }).Swept(),
        R("bound_age_slots",
          "lowest age of any policy",
          "slots",
          [](Measured m) {
              return m.boundAgeSlots;
          }).Swept(),

        // Other aims.
        R("mean_penalty",
          "mean penalty",
          "",
          [](Measured m) { return m.counters.GetMeanPenalty(); })
            .OfNodes(withPenalty)
            .Swept()
            .Pooled(R::MEAN_OVER_SLOTS)
            .CensoredBy("penalty_censored")
            .InTheory("theory_penalty")
            .Featured("penalty"),
        R("penalty_censored",
          "the penalty is censored",
          "",
          [](Measured m) { return m.isPenaltyCensored; })
            .OfNodes(withPenalty)
            .OfNetwork()
            .Pooled(R::ANY),
        R("theory_penalty",
          "mean penalty in theory",
          "",
          [](Measured m) { return m.facts.theoryPenalty; })
            .OfNodes(withPenalty)
            .Swept()
            .Pooled(R::MEAN_OVER_SLOTS)
            .Listed(),
        R("mean_aoii_slots",
          "age of incorrect information",
          "slots",
          [](Measured m) { return m.counters.GetMeanAoiiSlots(); })
            .OfNodes(withArrivals)
            .Swept()
            .Pooled(R::MEAN_OVER_SLOTS)
            .CensoredBy(censored)
            .Listed()
            .Featured("AoII"),
        R("wrong_share",
          "monitor wrong in",
          "of all slots",
          [](Measured m) { return m.counters.GetWrongShare(); })
            .OfNodes(withArrivals)
            .Swept(R::SHARE)
            .Pooled(R::MEAN_OVER_SLOTS)
            .Listed(),

        // The channel.
        R("offered_load",
          "offered load",
          "attempts a slot",
          [](Measured m) { return If(m.network.countsAttempts, PerSlot(m, m.counters.attempts)); })
            .Swept()
            .Pooled(R::SUM_PER_SLOT, {"attempts"})
            .Listed()
            .OnAxis("offered load (attempts a slot)"),
        R("idle_share",
          "idle slots",
          "(a share of all slots)",
          [](Measured m) {
              return If(m.network.isSlotted, PerSlot(m, m.slots - m.slotCounts.busy));
          })
            .Swept(R::SHARE)
            .Listed()
            .OnAxis("share of idle slots"),
        R("collision_share",
          "slots with several senders",
          "(a share of all slots)",
          [](Measured m) { return If(m.network.isSlotted, PerSlot(m, m.slotCounts.collided)); })
            .Swept(R::SHARE)
            .Listed()
            .OnAxis("share of slots with several senders"),

        // Radios and positions.
        R("mean_power_w",
          "mean power of a node's radio",
          "W",
          [](Measured m) { return m.counters.radio.joules / m.counters.radio.seconds; })
            .OfNodes(withRadio)
            .Swept()
            .Pooled(R::MEAN_OVER_SLOTS)
            .Listed()
            .Featured("power")
            .OnAxis("mean power of a radio (W)"),
        R("sending_share",
          "a radio sends for",
          "of the time",
          [](Measured m) { return m.counters.radio.sendingSeconds / m.counters.radio.seconds; })
            .OfNodes(withRadio)
            .Swept(R::SHARE)
            .Pooled(R::MEAN_OVER_SLOTS)
            .Listed(),
        R("listening_share",
          "a radio listens for",
          "of the time",
          [](Measured m) { return m.counters.radio.listeningSeconds / m.counters.radio.seconds; })
            .OfNodes(withRadio)
            .Swept(R::SHARE)
            .Pooled(R::MEAN_OVER_SLOTS)
            .Listed(),
        R("asleep_share",
          "a radio sleeps for",
          "of the time",
          [](Measured m) {
              const AoiRadioUse& radio = m.counters.radio;
              return 1 - (radio.sendingSeconds + radio.listeningSeconds) / radio.seconds;
          })
            .OfNodes(withRadio)
            .Swept(R::SHARE)
            .Pooled(R::MEAN_OVER_SLOTS)
            .Listed(),
        R("x", "x", "m", [](Measured m) { return m.facts.x; }).OfNodes(withPositions),
        R("y", "y", "m", [](Measured m) { return m.facts.y; }).OfNodes(withPositions),
        R("monitor_x", "its receiver's x", "m", [](Measured m) { return m.facts.monitorX; })
            .OfNodes(withOwnReceivers),
        R("monitor_y", "its receiver's y", "m", [](Measured m) { return m.facts.monitorY; })
            .OfNodes(withOwnReceivers),
        R("poisson_age_slots",
          "mean age over Poisson placements",
          "slots",
          [](Measured m) { return m.poissonAgeSlots; })
            .Swept()
            .Listed(),

        // The monitor's rule.
        R("discarded",
          "discarded by the monitor's rule",
          "packets",
          [](Measured m) { return If(m.network.hasRule, m.counters.discarded); })
            .OfNodes([](Traits network) { return network.hasRule; })
            .OfNetwork()
            .Listed(),

        // How far to trust the age.
        R("settled",
          "age has settled",
          "",
          [](Measured m) { return If(m.hasSettled.has_value(), m.hasSettled == true); })
            .OfNodes()
            .OfNetwork()
            .Pooled(R::ALL),
        R("dropped",
          "dropped by their nodes",
          "samples",
          [](Measured m) { return If(m.network.countsDrops, m.counters.dropped); })
            .OfNodes()
            .Swept()
            .Pooled(R::SUM)
            .Listed(),
    };
}

// The orders in which releases have written their columns. They never change.
constexpr const char* NODE_ORDER =
    "name mac needs slots p_final p_equilibrium attempts deliveries collided lost mean_cost "
    "mean_age_slots mean_age_s mean_peak_age_s p50_age_s p90_age_s p99_age_s max_age_s "
    "share_above_threshold age_censored weight repeated theory_age_slots mean_aoii_slots "
    "wrong_share mean_penalty theory_penalty penalty_censored";
constexpr const char* NETWORK_ORDER =
    "needs slots_run slots throughput mean_p_final mean_p_equilibrium attempts deliveries collided "
    "lost mean_cost mean_age_slots mean_age_s mean_peak_age_s p50_age_s p90_age_s p99_age_s "
    "max_age_s share_above_threshold age_censored age_fairness weighted_mean_age_s "
    "weighted_mean_age_slots bound_age_slots theory_age_slots theory_throughput offered_load "
    "idle_share collision_share repeated mean_aoii_slots wrong_share mean_penalty theory_penalty "
    "penalty_censored";
constexpr const char* SWEEP_ORDER =
    "throughput mean_age_slots mean_age_s mean_peak_age_s p99_age_s share_above_threshold "
    "age_fairness mean_cost mean_p_final mean_p_equilibrium weighted_mean_age_slots "
    "weighted_mean_age_s bound_age_slots theory_age_slots theory_throughput offered_load "
    "idle_share collision_share mean_aoii_slots wrong_share mean_penalty theory_penalty";

/// The results that are named, and then the others for which the member is set.
template <typename Member>
std::vector<const AoiResult*>
Arrange(const char* order, Member AoiResult::* belongs)
{
    std::vector<const AoiResult*> results;
    std::istringstream names(order);
    for (std::string name; names >> name;)
    {
        results.push_back(&AoiFindResult(name));
    }
    for (const AoiResult& result : AoiListResults())
    {
        if (result.*belongs && std::count(results.begin(), results.end(), &result) == 0)
        {
            results.push_back(&result);
        }
    }
    return results;
}
} // namespace

const std::vector<AoiResult>&
AoiListResults()
{
    static const std::vector<AoiResult> table = MakeTable();
    return table;
}

const std::vector<const AoiResult*>&
AoiListNodeResults()
{
    static const auto results = Arrange(NODE_ORDER, &AoiResult::isOfNodes);
    return results;
}

const std::vector<const AoiResult*>&
AoiListNetworkResults()
{
    static const auto results = Arrange(NETWORK_ORDER, &AoiResult::isOfNetwork);
    return results;
}

const std::vector<const AoiResult*>&
AoiListSweptResults()
{
    static const auto results = Arrange(SWEEP_ORDER, &AoiResult::isSwept);
    return results;
}
} // namespace ns3
