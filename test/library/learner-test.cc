// SPDX-License-Identifier: GPL-2.0-only

#include "support/reference.h"
#include "support/simulation-test.h"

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
} // namespace
} // namespace aoi_test
