// SPDX-License-Identifier: GPL-2.0-only

// The seam between the nodes and the network: with an engine for each node, driven through public
// calls alone, every policy does what it does on the shared channel.

#include "support/simulation-test.h"

#include "ns3/aoi-station.h"

#include <boost/math/statistics/univariate_statistics.hpp>
#include <list>

namespace aoi_test
{
namespace
{
constexpr uint32_t NODES = 8;
constexpr uint64_t FRAME_SLOTS = 250;
constexpr uint64_t SLOTS = 12 * FRAME_SLOTS;

/// The last node is there only between these boundaries.
constexpr uint64_t VISIT_START = 610;
constexpr uint64_t VISIT_END = 1900;

/// Odd nodes have arrivals and a link that loses packets and acknowledgements.
AoiNodeRequest
DescribeNode(uint32_t node, bool isMixed)
{
    AoiNodeRequest request;
    if (isMixed && node % 2 == 1)
    {
        request.samplesAtWill = false;
        request.traffic = {AOI_TRAFFIC_BERNOULLI, 0.1};
        request.link = {0.1, 0, 0.1};
    }
    return request;
}

/// One node, which is node 0 of its engine.
struct LoneNode : AoiNodeGroup
{
    std::optional<double> GetBid()
    {
        const AoiAuction::Bid steady = engine.MakeBid(0);
        return engine.GetRoster().bidders.Contains(0) && !engine.GetRoster()[0].bidFactor
                   ? engine.AskForBid(0).bid
               : steady.node != AOI_NOBODY ? std::optional(steady.GetValue(engine.GetPassed() + 1))
                                           : std::nullopt;
    }

    uint32_t number{0};
    AoiNodeRequest request;
    AoiNodeEngine& engine{m_engine};
    Ptr<AoiPolicy> policy;
};

/// A collision channel between such nodes.
class Air
{
  public:
    void Add(const TypeId& policy, uint64_t key, const AoiNodeRequest& request)
    {
        LoneNode& node = m_nodes.emplace_back();
        node.number = m_nodes.size() - 1;
        node.policy = ObjectFactory(policy.GetName()).Create<AoiPolicy>();
        node.request = request;
        node.request.randomKey = key;
        node.engine.Configure(FRAME_SLOTS, AOI_VECTOR_BEST);
        node.AddNode(node.number);
    }

    std::vector<AoiCounters> Run()
    {
        for (uint64_t passed = 0; passed < SLOTS; ++passed)
        {
            if (passed == 0 || passed == VISIT_START || passed == VISIT_END)
            {
                ChangeTo(passed == VISIT_START ? NODES : NODES - 1);
            }
            Grant();
            RunSlot(passed + 1);
        }
        std::vector<AoiCounters> counters;
        for (LoneNode& node : m_nodes)
        {
            counters.push_back(node.GetCounters(0));
        }
        return counters;
    }

  private:
    /// The first `count` nodes are present from now on.
    void ChangeTo(uint32_t count)
    {
        for (LoneNode& node : m_nodes)
        {
            if (const bool present = node.number < count; present != node.engine.IsPresent(0))
            {
                node.request.strategy =
                    present ? AoiStrategy(*node.policy, node.number) : AoiStrategy();
                node.Change(0, node.request);
            }
            node.engine.TellNodeCount(count);
            node.engine.TellRank(0, node.number);
            node.engine.FinishChanges();
        }
    }

    void Grant()
    {
        const LoneNode* best = nullptr;
        double highest = -HUGE_VAL;
        for (LoneNode& node : m_nodes)
        {
            if (const std::optional<double> bid = node.GetBid(); bid > highest)
            {
                highest = *bid;
                best = &node;
            }
        }
        for (LoneNode& node : m_nodes)
        {
            node.engine.TellGrant(0, &node == best);
        }
    }

    void RunSlot(uint64_t slot)
    {
        std::vector<LoneNode*> senders;
        for (LoneNode& node : m_nodes)
        {
            node.engine.FindNextSlot(true);
            if (node.engine.BeginSlot(slot).senders > 0)
            {
                senders.push_back(&node);
            }
        }
        AoiFeedback feedback{senders.empty() ? AoiSlotOutcome::IDLE : AoiSlotOutcome::COLLISION};
        if (senders.size() == 1 && Carry(*senders[0]))
        {
            feedback = {AoiSlotOutcome::DELIVERY, senders[0]->number};
        }
        for (LoneNode& node : m_nodes)
        {
            node.engine.EndSlot(feedback);
        }
    }

    /// Returns whether the sender hears of a delivery.
    static bool Carry(LoneNode& sender)
    {
        const AoiCargo cargo = sender.engine.GetCargo(0);
        if (sender.Judge(0, {cargo}) == AoiFate::CORRUPTED || sender.LosesAnswer(0))
        {
            return false;
        }
        sender.engine.TellAcknowledgement(0, cargo);
        return true;
    }

    std::list<LoneNode> m_nodes;
};

/// Each node's counters on the shared channel, and then with an engine of its own.
std::array<std::vector<AoiCounters>, 2>
RunBothWays(const TypeId& policy, bool isMixed)
{
    SlottedNet net(NODES, policy.GetName());
    net.helper.SetChannelAttribute("FrameSlots", UintegerValue(FRAME_SLOTS));
    AoiHelper::Visit(net.devices.Get(NODES - 1),
                     MilliSeconds(VISIT_START),
                     MilliSeconds(VISIT_END));
    Air air;
    for (uint32_t node = 0; node < NODES; ++node)
    {
        const AoiNodeRequest request = DescribeNode(node, isMixed);
        if (!request.samplesAtWill)
        {
            net[node]->SetAttribute("Traffic", StringValue("bernoulli"));
            net[node]->SetAttribute("Rate", DoubleValue(request.traffic.rate));
            net[node]->SetAttribute("Loss", DoubleValue(request.link.loss));
            net[node]->SetAttribute("AckLoss", DoubleValue(request.link.ackLoss));
        }
        air.Add(policy, AoiStation::Of(*net[node]).DrawRandomKey(), request);
    }
    net.helper.RunFrames(SLOTS / FRAME_SLOTS);
    std::array<std::vector<AoiCounters>, 2> both{{{}, air.Run()}};
    for (uint32_t node = 0; node < NODES; ++node)
    {
        both[0].push_back(net[node]->GetCounters());
    }
    Simulator::Destroy();
    return both;
}

using OwnEngines = SimulationTest;

/// Its nodes draw from one pool while they share an engine, so only its statistics can agree.
constexpr const char* POOLED = "age-thinning";

TEST_F(OwnEngines, EveryPolicyDoesExactlyWhatItDoesOnTheSharedChannel)
{
    const auto describe = [](const AoiCounters& counters) {
        return std::tuple(counters.slots,
                          counters.attempts,
                          counters.deliveries,
                          counters.repeated,
                          counters.lost,
                          static_cast<double>(counters.ageSum),
                          static_cast<double>(counters.aoiiSum));
    };
    for (const AoiPolicyName& policy : AoiListPolicyNames())
    {
        // This harness has no monitor. The radio's tests, which have one, cover its rules.
        if (!policy.rule.empty())
        {
            continue;
        }
        for (const bool isMixed : {false, true})
        {
            const auto [shared, own] = RunBothWays(policy.type, isMixed);
            for (uint32_t node = 0; node < NODES && policy.name != POOLED; ++node)
            {
                EXPECT_GT(own[node].attempts, 0) << policy.name;
                EXPECT_EQ(describe(own[node]), describe(shared[node]))
                    << policy.name << (isMixed ? ", mixed" : "") << ", node " << node;
            }
        }
    }
}

TEST_F(OwnEngines, APolicyWithASharedProbabilityHasTheSameAge)
{
    constexpr int RUNS = 100;
    for (const bool isMixed : {false, true})
    {
        std::vector<double> differences;
        for (int run = 1; run <= RUNS; ++run)
        {
            RngSeedManager::SetRun(run);
            std::array<AoiCounters, 2> totals;
            const auto both = RunBothWays(AoiAgeThinningPolicy::GetTypeId(), isMixed);
            for (uint32_t node = 0; node < NODES; ++node)
            {
                totals[0] += both[0][node];
                totals[1] += both[1][node];
            }
            differences.push_back(totals[0].GetMeanAgeSlots() - totals[1].GetMeanAgeSlots());
        }
        const auto [mean, variance] =
            boost::math::statistics::mean_and_sample_variance(differences);
        EXPECT_NEAR(mean, 0, SIGMAS * std::sqrt(variance / RUNS));
    }
}

} // namespace
} // namespace aoi_test
