// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-threshold-aloha-policy.h"

#include "ns3/aoi-automatic.h"
#include "ns3/aoi-warning.h"
#include "ns3/boolean.h"
#include "ns3/double.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiThresholdAlohaPolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiThresholdAlohaPolicy);
AOI_NAME_POLICY(AoiThresholdAlohaPolicy, "threshold-aloha")
    .NeedsNoClock()
    .TakesProbabilityAs("P")
    .ListedAt(70);

TypeId
AoiThresholdAlohaPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiThresholdAlohaPolicy")
            .SetParent<AoiPolicy>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiThresholdAlohaPolicy>()
            .AddAttribute("ThresholdPerNode",
                          "The threshold in slots, over N; -1 for a value that suits N.",
                          DoubleValue(AOI_AUTOMATIC),
                          Live(MakeDoubleAccessor(&AoiThresholdAlohaPolicy::m_thresholdPerNode)),
                          MakeAoiAutomaticChecker(0, 1e6))
            .AddAttribute("Threshold",
                          "The threshold itself, in place of ThresholdPerNode; -1 to use that.",
                          DoubleValue(AOI_AUTOMATIC),
                          Live(MakeDoubleAccessor(&AoiThresholdAlohaPolicy::m_threshold)),
                          MakeAoiAutomaticChecker(0, 1e12))
            .AddAttribute("Load",
                          "The probability times N; -1 for a value that is safe at N.",
                          DoubleValue(AOI_AUTOMATIC),
                          Live(MakeDoubleAccessor(&AoiThresholdAlohaPolicy::m_load)),
                          MakeAoiAutomaticChecker(0, 1e6))
            .AddAttribute("P",
                          "The probability itself, in place of Load; -1 to use Load.",
                          DoubleValue(AOI_AUTOMATIC),
                          Live(MakeDoubleAccessor(&AoiThresholdAlohaPolicy::m_p)),
                          MakeAoiAutomaticChecker(0, 1))
            .AddAttribute("RandomStart",
                          "Shorten the first silent period at random, so that nodes do not all "
                          "reach the threshold together.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&AoiThresholdAlohaPolicy::m_randomStart),
                          MakeBooleanChecker());
    return tid;
}

uint32_t
AoiThresholdAlohaPolicy::GetNeeds() const
{
    return (AoiIfGiven(m_threshold) && AoiIfGiven(m_p) ? AOI_NEEDS_NOTHING : AOI_NEEDS_NODE_COUNT) |
           AOI_NEEDS_OWN_OUTCOME | NeedSampleAgeIfWaiting();
}

void
AoiThresholdAlohaPolicy::OnJoin(uint64_t slot)
{
    if ((AoiIfGiven(m_threshold) && AoiIfGiven(m_thresholdPerNode)) ||
        (AoiIfGiven(m_p) && AoiIfGiven(m_load)))
    {
        AoiWarn("threshold ALOHA's ThresholdPerNode has no effect beside Threshold, nor has Load "
                "beside P");
    }
    m_restStart = slot - 1;
    m_restShare = m_randomStart ? DrawUniform() : 1;
}

void
AoiThresholdAlohaPolicy::OnOwnOutcome(uint64_t /* slot */, bool delivered)
{
    if (delivered && GetNewestDelivered() > m_restStart)
    {
        m_restStart = GetNewestDelivered();
        m_restShare = 1;
    }
}

double
AoiThresholdAlohaPolicy::GetProbingHelp() const
{
    const double persistence = GetPersistence();
    return persistence == 1 ? 0 : std::min(persistence / 0.38, (1 - persistence) / 0.62);
}

// The defaults are fitted to the lowest ages that sweeps found from 2 to 100 nodes.
double
AoiThresholdAlohaPolicy::GetThreshold() const
{
    if (AoiIfGiven(m_threshold))
    {
        return m_threshold;
    }
    const double nodes = GetNodeCount();
    // The wait for the next arrival is a rest too. To count all of it would make the network
    // bistable.
    const double wait = 1 / GetArrivalRate().value_or(1) - 1;
    // Losses make each round of deliveries longer. A rest that did not grow with it would leave too
    // many nodes contending.
    const double stretch = 1 / std::max(GetAcknowledgedShare(), 0.01);
    return AoiIfGiven(m_thresholdPerNode)
               ? m_thresholdPerNode * nodes
               : std::max(0.0,
                          stretch * ((2.2 - 0.61 * GetProbingHelp()) * nodes - 1.5) - wait / 2);
}

double
AoiThresholdAlohaPolicy::GetChance()
{
    if (AoiIfGiven(m_p))
    {
        return m_p;
    }
    const uint32_t nodes = GetNodeCount();
    if (std::exchange(m_nodesAtLog, nodes) != nodes)
    {
        m_logNodes = AoiLog(nodes);
    }
    const double help = GetProbingHelp() * GetProbingHelp();
    // Nodes whose links are off for long contend all that time.
    const double most = 4 * GetBurstSlots() >= nodes ? 2.5 : 4.1;
    const double safeLoad = std::min(most + 4.4 * help, 1 + (0.65 + 0.6 * help) * m_logNodes);
    const double load = AoiIfGiven(m_load).value_or(safeLoad);
    return std::min(1.0, load / nodes);
}

AoiPlan
AoiThresholdAlohaPolicy::Plan(uint64_t /* slot */)
{
    const AoiPlan plan = AoiPlan::WithProbability(GetChance());
    const uint64_t rest = std::llround(m_restShare * GetThreshold());
    return GetArrivalRate() ? plan.WhenGaining(rest) : plan.From(m_restStart + rest);
}
} // namespace ns3
