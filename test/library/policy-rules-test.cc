// SPDX-License-Identifier: GPL-2.0-only

// The rules of the simple rivals, slot by slot, with loss and with nodes that come and go.

#include "support/slot-history.h"

#include "ns3/aoi-automatic.h"

#include <algorithm>
#include <array>

namespace aoi_test
{
namespace
{
constexpr const char* ALOHA = "ns3::AoiAlohaPolicy";
constexpr const char* THRESHOLD = "ns3::AoiThresholdAlohaPolicy";
constexpr const char* BACKOFF = "ns3::AoiBackoffAlohaPolicy";

using PolicyRules = SimulationTest;

/// Four nodes, of which two come and go.
template <typename... Attributes>
std::vector<Stay>
RecordChurn(uint64_t slots, double loss, const char* policy, Attributes&&... attributes)
{
    SlottedNet net(4, policy, std::forward<Attributes>(attributes)...);
    AddLoss(net, loss);
    ComeAndGo(net, 0, 97, 31, slots);
    ComeAndGo(net, 2, 211, 140, slots);
    std::vector<Stay> stays = RecordStays(net, slots);
    Simulator::Destroy();
    return stays;
}

TEST_F(PolicyRules, AlohaSendsWithOneOverNUnlessGivenAProbability)
{
    SendingOdds odds;
    for (const double p : {AOI_AUTOMATIC, 0.0, 0.3, 1.0})
    {
        for (const Stay& stay : RecordChurn(1'000, 0.3, ALOHA, "P", DoubleValue(p)))
        {
            for (const Step& step : stay.steps)
            {
                const double chance = p == AOI_AUTOMATIC ? 1.0 / step.nodes : p;
                ASSERT_NEAR(step.probability, chance, ROUNDING);
                ASSERT_TRUE(odds.Add(p == AOI_AUTOMATIC ? "1/N" : "given", step, chance));
            }
        }
    }
    odds.Check({"1/N", "given"});
}

TEST_F(PolicyRules, AlohaNeedsNOnlyWithoutAProbability)
{
    EXPECT_EQ(SlottedNet(1, ALOHA)[0]->GetPolicy()->GetNeeds(), AOI_NEEDS_NODE_COUNT);
    EXPECT_EQ(SlottedNet(1, ALOHA, "P", DoubleValue(0))[0]->GetPolicy()->GetNeeds(),
              AOI_NEEDS_NOTHING);
}

TEST_F(PolicyRules, TdmaTakesEveryNthSlotByRank)
{
    for (const Stay& stay : RecordChurn(1'000, 0.3, "ns3::AoiTdmaPolicy"))
    {
        for (const Step& step : stay.steps)
        {
            ASSERT_EQ(step.sent, (step.slot - 1) % step.nodes == step.rank) << "slot " << step.slot;
        }
    }
}

TEST_F(PolicyRules, MaxWeightServesOneNodeWithTheLargestWeightTimesAge)
{
    constexpr uint64_t SLOTS = 3'000;
    constexpr std::array WEIGHTS{1.0, 2.5, 0.02, 7.0, 1.0};
    SlottedNet net(WEIGHTS.size(), "ns3::AoiMaxWeightPolicy");
    for (uint32_t node = 0; node < WEIGHTS.size(); ++node)
    {
        net[node]->GetPolicy()->SetAttribute("Weight", DoubleValue(WEIGHTS[node]));
    }
    AddLoss(net, 0.3);
    ComeAndGo(net, 1, 97, 31, SLOTS);
    std::vector<double> largest(SLOTS + 1);
    std::vector<std::vector<double>> served(SLOTS + 1);
    for (const Stay& stay : RecordStays(net, SLOTS))
    {
        double age = 0;
        for (const Step& step : stay.steps)
        {
            const double bid = WEIGHTS[stay.node] * ++age; // as it would be if passed over
            largest[step.slot] = std::max(largest[step.slot], bid);
            if (step.sent)
            {
                served[step.slot].push_back(bid);
            }
            age = step.delivered ? 0 : age;
        }
    }
    for (uint64_t slot = 1; slot <= SLOTS; ++slot)
    {
        ASSERT_THAT(served[slot], testing::ElementsAre(testing::DoubleEq(largest[slot]))) << slot;
    }
}

using OfSize = std::function<double(double nodes)>;

void
ExpectThresholdRule(const std::vector<Stay>& stays,
                    bool randomStart,
                    const OfSize& threshold,
                    const OfSize& chance)
{
    SendingOdds odds;
    for (const Stay& stay : stays)
    {
        bool restIsKnown = !randomStart;
        double age = 0;
        for (const Step& step : stay.steps)
        {
            ASSERT_NEAR(step.probability, chance(step.nodes), ROUNDING);
            const double overdue = ++age - std::round(threshold(step.nodes));
            if (restIsKnown || overdue >= 0)
            {
                ASSERT_TRUE(odds.Add(overdue == 0 ? "just old" : "later",
                                     step,
                                     overdue < 0 ? 0 : chance(step.nodes)));
            }
            restIsKnown = restIsKnown || step.delivered;
            age = step.delivered ? 0 : age;
        }
    }
    odds.Check({"just old", "later"});
}

double
GetDefaultThresholdChance(double nodes)
{
    return std::min(4.1, 1 + 0.65 * std::log(nodes)) / nodes;
}

TEST_F(PolicyRules, ThresholdAlohaRestsUntilItsThreshold)
{
    for (const bool random : {false, true})
    {
        ExpectThresholdRule(
            RecordChurn(3'000, 0.3, THRESHOLD, "RandomStart", BooleanValue(random)),
            random,
            [](double nodes) { return 1 / (1 - 0.3) * (2.2 * nodes - 1.5); },
            GetDefaultThresholdChance);
    }
}

TEST_F(PolicyRules, ThresholdAlohaTakesAGivenThresholdLoadOrProbability)
{
    Config::SetDefault("ns3::AoiThresholdAlohaPolicy::ThresholdPerNode", DoubleValue(3));
    Config::SetDefault("ns3::AoiThresholdAlohaPolicy::Load", DoubleValue(2.5));
    const OfSize threshold = [](double nodes) { return 3 * nodes; };
    ExpectThresholdRule(RecordChurn(3'000, 0.3, THRESHOLD), true, threshold, [](double nodes) {
        return std::min(1.0, 2.5 / nodes);
    });
    ExpectThresholdRule(RecordChurn(3'000, 0.3, THRESHOLD, "P", DoubleValue(0.4)),
                        true,
                        threshold,
                        [](double) { return 0.4; });
}

TEST_F(PolicyRules, ThresholdAlohaCapsItsLoadInLargeNetworks)
{
    for (const uint32_t nodes : {117, 118, 200})
    {
        const SlottedNet net(nodes, THRESHOLD);
        EXPECT_NEAR(RecordStays(net, 1).front().steps.front().probability,
                    GetDefaultThresholdChance(nodes),
                    ROUNDING);
        Simulator::Destroy();
    }
}

TEST_F(PolicyRules, ThresholdAlohaCutsItsFirstRestUniformly)
{
    constexpr uint32_t NODES = 400;
    SlottedNet net(NODES, THRESHOLD, "ThresholdPerNode", DoubleValue(1), "P", DoubleValue(1));
    net.helper.SetLoss(1); // so that each sends in every slot after its rest
    net.helper.RunFrames(1);
    std::vector<double> shares;
    shares.reserve(NODES);
    for (uint32_t node = 0; node < NODES; ++node)
    {
        shares.push_back((1'000.5 - static_cast<double>(net[node]->GetCounters().attempts)) /
                         NODES);
    }
    ExpectUniform(shares);
}

void
FollowBackoff(const std::vector<Stay>& stays, double least, double most, SendingOdds& odds)
{
    for (const Stay& stay : stays)
    {
        double window = least;
        double waited = 0;
        for (const Step& step : stay.steps)
        {
            ASSERT_NEAR(step.probability, 2 / (window + 1), ROUNDING) << "slot " << step.slot;
            // A uniform wait is as likely to end here as in any slot that is left.
            ASSERT_TRUE(odds.Add(window == least ? "least" : "wider", step, 1 / (window - waited)));
            waited = step.sent ? 0 : waited + 1;
            if (step.sent)
            {
                window = step.delivered ? least : std::min(2 * window, most);
            }
        }
    }
}

TEST_F(PolicyRules, BackoffDoublesItsWindowUntilADelivery)
{
    SendingOdds odds;
    FollowBackoff(RecordChurn(4'000, 0.2, BACKOFF), 2, 1'024, odds);
    FollowBackoff(RecordChurn(3'000, 1, BACKOFF), 2, 1'024, odds);
    Config::SetDefault("ns3::AoiBackoffAlohaPolicy::MinWindow", UintegerValue(3));
    Config::SetDefault("ns3::AoiBackoffAlohaPolicy::MaxWindow", UintegerValue(20));
    FollowBackoff(RecordChurn(4'000, 0.2, BACKOFF), 3, 20, odds);
    odds.Check({"least", "wider"});
}

TEST_F(PolicyRules, BackoffKeepsDrawingWhileItHasNothingToSend)
{
    constexpr uint64_t GAP = 40;
    constexpr uint64_t PACKETS = 400;
    const SlottedNet net(1, BACKOFF, "MinWindow", UintegerValue(4));
    net[0]->SetAttribute("SampleAtWill", BooleanValue(false));
    for (uint64_t packet = 1; packet <= PACKETS; ++packet)
    {
        At(MicroSeconds(1'000 * GAP * packet - 250),
           [&] { net[0]->Send(Create<Packet>(16), net[0]->GetBroadcast(), 1); });
    }
    const std::vector<Stay> stays = RecordStays(net, GAP * (PACKETS + 1));
    std::array<int, 4> waits{};
    for (const Step& step : stays.front().steps)
    {
        if (step.sent)
        {
            ASSERT_LT((step.slot - 1) % GAP, waits.size());
            ++waits[(step.slot - 1) % GAP];
        }
    }
    EXPECT_EQ(net.Total().deliveries, PACKETS);
    // Even the rarest wait has a chance of 1/10, if the draws go on as with a full queue.
    EXPECT_THAT(waits, testing::Each(testing::Gt(0)));
}
} // namespace
} // namespace aoi_test
