// SPDX-License-Identifier: GPL-2.0-only

#include "run-length.h"

#include "experiment/stock-macs.h"
#include "setting.h"

#include "ns3/aoi-needs.h"
#include "ns3/aoi-strategy.h"

#include <cmath>

namespace aoi
{
namespace
{
// Work is in nanoseconds of a fast processor. It is only an estimate, from the benchmark's figures.
constexpr double MOST_WORK = 20e9;
/// Where this much work allows, a run has at least PRECISE_SLOTS.
constexpr double SPARE_WORK = 0.2e9;
constexpr double PRECISE_SLOTS = 200'000;
/// Of frames.csv, at about 90 bytes each.
constexpr double MOST_FRAME_ROWS = 1e6;

/// Roughly, on one of ns-3's own MACs. A packet of those that sense the carrier takes about 1 ms,
/// whatever the slot.
double
CountSlotsInPacket(const NodeSpec& node)
{
    return GetStockMac(node.mac.name).sensesCarrier
               ? 1e6 / static_cast<double>(GetNanoseconds(node["slot"]))
               : 1;
}

/// The slots in which a row's nodes settle, and deliver some dozens of samples each.
double
CountSlotsToSettle(const NodeSpec& node, double nodes)
{
    const double rate = node.GetTraffic() == "at-will" ? 1 : node["rate"].get<double>();
    if (!node.mac.IsSlotted())
    {
        const double period = node["samplePeriod"].is_null()
                                  ? 1 / rate
                                  : static_cast<double>(GetNanoseconds(node["samplePeriod"])) /
                                        static_cast<double>(GetNanoseconds(node["slot"]));
        // A full queue must have been served many times over.
        const double packets = nodes * (GetStockMac(node.mac.name).packetsPerNode +
                                        20 * (node["queuePackets"].get<double>() - 1));
        return std::max(std::max(packets, 2000.0) * CountSlotsInPacket(node), 40 * period);
    }
    const bool queues = node["queue"] == "fifo" && node["queuePackets"] > 1;
    const ns3::AoiLinkSettings link = node.GetLink();
    const double p =
        node.Find("p").value_or(0) > 0 && !node.mac.Learns() ? node["p"].get<double>() : 1;
    return std::max(
        {nodes * static_cast<double>(node.mac.policy->slotsPerNode) / std::max(1 - link.loss, 0.1),
         10'000.0,
         (queues ? 10'000 : 200) / rate,
         200 / p,
         200 * link.burstSlots});
}

/// What one of a row's nodes adds to the work of a slot.
double
EstimateWork(const NodeSpec& node, double nodes)
{
    const double forFrames = 500 / node["frameSlots"].get<double>();
    if (!node.mac.IsSlotted())
    {
        const StockMac mac = GetStockMac(node.mac.name);
        return forFrames + mac.workPerNode / CountSlotsInPacket(node);
    }
    const ns3::AoiPolicyName& policy = *node.mac.policy;
    static std::map<ns3::TypeId, uint32_t> known; // a scenario may have a million rows
    const uint32_t needs = known.count(policy.type) != 0 ? known[policy.type]
                                                         : known[policy.type] = node.mac.GetNeeds();
    const bool hearsAll = (needs & ns3::AOI_NEEDS_HEARING_ALL) != 0;
    const double perSlot = policy.workPerNode + (hearsAll && node.IsOnRadio()    ? 2000
                                                 : hearsAll && !policy.isBuiltIn ? 40
                                                                                 : 0);
    const double attempts =
        policy.ignoresCrowds ? 0.5 : node.Find("p").value_or(std::min(2 / nodes, 1.0));
    const bool runsInMasks = node.GetTraffic() == "at-will" && !node.GetReception() &&
                             (needs & ns3::AOI_NEEDS_OWN_OUTCOME) == 0;
    const double perAttempt = node.IsOnRadio()              ? 6000
                              : node.HasSeparateReceivers() ? 300
                              : runsInMasks                 ? 1
                                                            : 50;
    return forFrames + perSlot + attempts * perAttempt + 10 * node.Find("rate").value_or(0);
}

int64_t
ChooseFrames(const Scenario& scenario, Subject subject, const Json& config)
{
    const auto nodes = static_cast<double>(scenario.names.size());
    const double frameSlots = config["frameSlots"];
    double slots = 0;
    double work = 100;
    for (const ScenarioRow& row : scenario.rows)
    {
        const double leastFrames =
            row.spec.mac.policy ? static_cast<double>(row.spec.mac.policy->leastFrames) : 2;
        slots = std::max({slots, CountSlotsToSettle(row.spec, nodes), leastFrames * frameSlots});
        work += static_cast<double>(row.nodes.size()) * EstimateWork(row.spec, nodes);
    }
    slots = subject == Subject::ONE_NODE
                ? 4 * slots
                : std::max(slots, std::min(PRECISE_SLOTS, SPARE_WORK / work));
    const int64_t most = std::min(MOST_SLOTS, TIME_LIMIT_NS / GetNanoseconds(config["slot"])) /
                         config["frameSlots"].get<int64_t>();
    return std::max<int64_t>(
        std::min<int64_t>(std::llround(std::ceil(std::min(slots, MOST_WORK / work) / frameSlots)),
                          most),
        2);
}

/// The first half, or the first tenth on ns-3's own MACs, which have nothing to learn unless they
/// queue.
int64_t
ChooseWarmup(const NodeSpec& node, int64_t frames)
{
    return node.mac.IsSlotted() || node["queuePackets"] > 1 || frames == 1 ? frames / 2
                                                                           : (frames + 9) / 10;
}
} // namespace

void
ChooseLength(const Scenario& scenario, Subject subject, Json& config)
{
    Json& frames = config["frames"];
    Json& warmup = config["warmupFrames"];
    const bool isGiven = !frames.is_null();
    const int64_t end = isGiven ? frames.get<int64_t>() : NEVER_FRAME - 1;
    const bool isSteady =
        std::all_of(scenario.rows.begin(), scenario.rows.end(), [end](const ScenarioRow& row) {
            return (row.joinFrame == 1 || row.joinFrame > end) && row.leaveFrame > end;
        });
    const NodeSpec& node = scenario.rows[0].spec;
    const int64_t chosen = isSteady ? ChooseFrames(scenario, subject, config) : FRAMES_WITH_CHANGES;
    const int64_t chosenWarmup = isSteady ? ChooseWarmup(node, chosen) : 0;
    if (!isGiven)
    {
        frames = warmup.is_null() || !isSteady
                     ? chosen
                     : std::max(chosen, warmup.get<int64_t>() + chosen - chosenWarmup);
    }
    if (warmup.is_null())
    {
        // A run that is meant to be interrupted must get to measure something.
        warmup = std::min(ChooseWarmup(node, frames), 10 * chosenWarmup);
    }
    if (config["trace"] == "auto")
    {
        config["trace"] =
            isGiven || frames.get<double>() * scenario.CountMostPresent(frames) <= MOST_FRAME_ROWS
                ? "frames"
                : "none";
    }
}
} // namespace aoi
