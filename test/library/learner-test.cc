// SPDX-License-Identifier: GPL-2.0-only

#include "support/reference.h"
#include "support/simulation-test.h"

#include "ns3/aoi-needs.h"
#include "ns3/aoi-tuning.h"

namespace aoi_test
{
namespace
{
using Learner = SimulationTest;

TEST_F(Learner, EndsAtTheReferenceEquilibrium)
{
    for (const Reference& reference : REFERENCES)
    {
        const SlottedNet net(reference.nodes,
                             "ns3::AoiLearnerPolicy",
                             "PMin",
                             DoubleValue(reference.pMin));
        net.helper.RunFrames(400);
        for (uint32_t node = 0; node < reference.nodes; ++node)
        {
            EXPECT_NEAR(net[node]->GetPolicy()->GetProbability(), reference.p, 0.005)
                << reference.nodes << " nodes at p_min " << reference.pMin;
        }
        Simulator::Destroy();
    }
}

TEST_F(Learner, UnequalNodesReachTheirOwnEquilibria)
{
    const SlottedNet net(4, "ns3::AoiLearnerPolicy");
    net[1]->GetPolicy()->SetAttribute("PMin", DoubleValue(0.2));
    net[2]->GetPolicy()->SetAttribute("Rho1", DoubleValue(2));
    net[2]->GetPolicy()->SetAttribute("Cost", DoubleValue(3));
    net[3]->GetPolicy()->SetAttribute("Rho1", DoubleValue(100)); // held at its floor
    net.helper.RunFrames(400);
    AoiPlayers players;
    for (uint32_t node = 0; node < 4; ++node)
    {
        players.push_back(DynamicCast<AoiLearnerPolicy>(net[node]->GetPolicy())->GetPlayer());
    }
    const AoiProfile equilibrium = AoiSolveEquilibrium(players);
    // Too far apart for one p to pass for two of them.
    EXPECT_GT(equilibrium[1], equilibrium[0] + 2 * 0.005);
    EXPECT_LT(equilibrium[2], equilibrium[0] - 2 * 0.005);
    EXPECT_EQ(equilibrium[3], 0.05);
    for (uint32_t node = 0; node < 4; ++node)
    {
        EXPECT_NEAR(net[node]->GetPolicy()->GetProbability(), equilibrium[node], 0.005);
    }
}

TEST_F(Learner, CostDoesNotMoveItUnderTheDefaults)
{
    std::vector<double> ends;
    for (const double cost : {1.0, 7.3})
    {
        const SlottedNet net(3, "ns3::AoiLearnerPolicy", "Cost", DoubleValue(cost));
        net.helper.RunFrames(20);
        ends.push_back(net[0]->GetPolicy()->GetProbability());
        Simulator::Destroy();
    }
    EXPECT_EQ(ends[0], ends[1]);
}

TEST_F(Learner, LearnsFromWholeFramesOnlyAndAfreshAtEachJoin)
{
    const SlottedNet net(1, "ns3::AoiLearnerPolicy", "InitialP", DoubleValue(1));
    std::vector<AoiFrame> frames;
    net[0]->TraceConnectWithoutContext("Frame", Sink<const AoiFrame&>([&](const AoiFrame& frame) {
                                           frames.push_back(frame);
                                       }));
    AoiHelper::LeaveAt(net.devices, Seconds(5));
    AoiHelper::JoinAt(net.devices, Seconds(5.25));
    net.helper.RunFrames(8);
    ASSERT_EQ(frames.size(), 8);
    EXPECT_EQ(frames[5].slots, 750);
    EXPECT_EQ(frames[6].probability, 1);
    EXPECT_EQ(frames[7].probability, 0.05); // a full first step from p = 1 lands on the floor
}

TEST_F(Learner, TunedItComesWithinFivePercentOfTheBestAloha)
{
    for (const uint32_t nodes : {1, 2, 3, 4, 7, 10, 20, 35, 50, 75, 100})
    {
        const double best = AoiMeanAge(std::pow(1 - 1.0 / nodes, nodes - 1) / nodes);
        EXPECT_NEAR(SlottedNet(nodes, "ns3::AoiTunedLearnerPolicy").MeasureAge(200, 200),
                    best,
                    0.05 * best)
            << nodes;
        Simulator::Destroy();
    }
}

TEST_F(Learner, TunedItFollowsThePapersRuleForTheNodesPresent)
{
    const SlottedNet net(8, "ns3::AoiTunedLearnerPolicy", "InitialP", DoubleValue(0.4));
    AoiHelper::Visit({net.devices.Get(1), net.devices.Get(2)}, Seconds(10), Seconds(20));
    std::vector<AoiFrame> frames;
    net[0]->TraceConnectWithoutContext("Frame", Sink<const AoiFrame&>([&](const AoiFrame& frame) {
                                           frames.push_back(frame);
                                       }));
    net.helper.RunFrames(30);
    EXPECT_EQ(AoiDescribeNeeds(net[0]->GetPolicy()->GetNeeds()), "N + own outcome");
    const auto countNodes = [](size_t frame) { return frame > 10 && frame <= 20 ? 8 : 6; };
    for (size_t t = 1; t < frames.size(); ++t)
    {
        const AoiFrame& frame = frames[t - 1];
        const AoiPlayer player = AoiFindTunedPlayer(countNodes(t));
        const double target =
            std::exp(-player.alpha * frame.cost) - std::exp(-player.rho2) / (1 + frame.frameAge);
        EXPECT_NEAR(frames[t].probability,
                    std::max(player.pMin, frame.probability + (target - frame.probability) / t) *
                        countNodes(t) / countNodes(t + 1),
                    1e-12);
    }
}

TEST_F(Learner, TheBestPlayersEquilibriumIsOneOverN)
{
    for (const uint32_t nodes : {2, 3, 10, 14, 15, 50, 145, 1000, 100'000})
    {
        const AoiPlayer best = AoiFindBestPlayer(nodes, 0.8);
        EXPECT_NEAR(AoiSolveEquilibrium(AoiPlayers(nodes, best), 0.8)[0] * nodes, 1, 1e-9);
        EXPECT_TRUE(nodes > 50 || best.MeetsLemma(best.pMin)) << nodes;
        const AoiPlayers tuned(nodes, AoiFindTunedPlayer(nodes));
        EXPECT_NEAR(AoiSolveEquilibrium(tuned)[0] * nodes, 1, 1e-9);
        EXPECT_LT(AoiContraction(tuned), 1);
    }
}
} // namespace
} // namespace aoi_test
