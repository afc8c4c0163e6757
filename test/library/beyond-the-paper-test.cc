// SPDX-License-Identifier: GPL-2.0-only

// The targets of adaptive-aloha and slot-keeper: means of five runs, over the second half of
// 4,000 N slots.

#include "support/simulation-test.h"

#include "ns3/aoi-automatic.h"

namespace aoi_test
{
namespace
{
constexpr int RUNS = 5;

double
GetAlohaAge(double nodes)
{
    return nodes / std::pow(1 - 1 / nodes, nodes - 1) - 1;
}

struct Score
{
    double age{0};
    double fairness{0};
};

/// Of the first `staying` nodes; the others leave at frame 200.
Score
Measure(const char* policy,
        uint32_t nodes,
        uint32_t staying,
        uint64_t warmupFrames,
        uint64_t frames,
        int runs = RUNS)
{
    Score score;
    for (int run = 1; run <= runs; ++run)
    {
        RngSeedManager::SetRun(run);
        const SlottedNet net(nodes, policy);
        for (uint32_t node = staying; node < nodes; ++node)
        {
            AoiHelper::LeaveAt(net.devices.Get(node), Seconds(199));
        }
        net.monitor->SetAttribute("Warmup", TimeValue(Seconds(static_cast<double>(warmupFrames))));
        score.age += net.MeasureAge(warmupFrames, frames) / runs;
        double sum = 0;
        double squares = 0;
        for (uint32_t node = 0; node < staying; ++node)
        {
            const double age = 1000 * net.monitor->GetStatistics(node).GetMeanAge() - 1.5;
            sum += age;
            squares += age * age;
        }
        score.fairness += sum * sum / (staying * squares) / runs;
        Simulator::Destroy();
    }
    return score;
}

class BeyondThePaper : public SimulationTest, public testing::WithParamInterface<uint32_t>
{
  protected:
    /// Large networks average over their own nodes, and one run of them is dear.
    static Score MeasureSteady(const char* policy)
    {
        return Measure(policy,
                       GetParam(),
                       GetParam(),
                       2 * GetParam(),
                       2 * GetParam(),
                       GetParam() > 150 ? 1 : RUNS);
    }
};

TEST_P(BeyondThePaper, AdaptiveAlohaStaysNearTheBestAloha)
{
    const Score score = MeasureSteady(ADAPTIVE);
    EXPECT_LE(score.age, 1.2 * GetAlohaAge(GetParam()));
    EXPECT_GE(score.fairness, 0.9);
}

TEST_P(BeyondThePaper, SlotKeeperBeatsThresholdAloha)
{
    const Score score = MeasureSteady(KEEPER);
    EXPECT_LE(score.age, (GetParam() < 100 ? 1.25 : 0.95) * GetParam());
    EXPECT_GE(score.fairness, 0.8);
}

INSTANTIATE_TEST_SUITE_P(Sizes,
                         BeyondThePaper,
                         testing::Values(3, 4, 5, 9, 17, 37, 100, 129, 1000),
                         testing::PrintToStringParamName());

using OwnOutcomeLearners = SimulationTest;

TEST_F(OwnOutcomeLearners, RecoverAfterChurn)
{
    EXPECT_LE(Measure(ADAPTIVE, 60, 15, 260, 60).age, 1.3 * GetAlohaAge(15));
    EXPECT_LE(Measure(KEEPER, 60, 15, 260, 60).age, 1.35 * 15);
}

TEST_F(OwnOutcomeLearners, TheKeeperResumesWhenItsCapIsLifted)
{
    const SlottedNet net(1, KEEPER);
    At(Seconds(10), [&] {
        Config::Set("/NodeList/*/DeviceList/*/$ns3::AoiNetDevice/Policy/$ns3::AoiSlotKeeperPolicy/"
                    "MaxMeanCost",
                    DoubleValue(0.01));
    });
    At(Seconds(11),
       [&] { net[0]->GetPolicy()->SetAttribute("MaxMeanCost", DoubleValue(AOI_AUTOMATIC)); });
    net.helper.RunFrames(11);
    const uint64_t before = net.Total().attempts;
    EXPECT_GT(net[0]->GetAgeSlots(), 900);
    net.helper.RunFrames(1);
    EXPECT_GT(net.Total().attempts, before);
}

TEST_F(OwnOutcomeLearners, KeepToTheirBudgetAndNeedOnlyTheirOwnOutcomes)
{
    for (const char* policy : {ADAPTIVE, KEEPER})
    {
        for (const double cap : {0.003, 0.05})
        {
            const SlottedNet net(5,
                                 policy,
                                 "Cost",
                                 DoubleValue(2),
                                 "MaxMeanCost",
                                 DoubleValue(cap));
            EXPECT_EQ(net[0]->GetPolicy()->GetNeeds(), AOI_NEEDS_OWN_OUTCOME);
            net.helper.RunFrames(200);
            // The keeper's cap is exact; ALOHA's holds in expectation.
            const double noise = policy == KEEPER ? 0 : SIGMAS * 2 * std::sqrt(cap / 2 / 2e5);
            EXPECT_LE(net[0]->GetCounters().GetMeanCost(), cap + noise) << policy;
            EXPECT_GT(net[0]->GetCounters().GetMeanCost(), cap / 2.5) << policy;
            Simulator::Destroy();
        }
    }
}
} // namespace
} // namespace aoi_test
