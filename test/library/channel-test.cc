// SPDX-License-Identifier: GPL-2.0-only

#include "support/simulation-test.h"

namespace aoi_test
{
namespace
{
using Channel = SimulationTest;

TEST_F(Channel, TwoCertainSendersDeliverNothing)
{
    const SlottedNet net(2, "ns3::AoiAlohaPolicy", "P", DoubleValue(1));
    net.helper.RunFrames(5);
    EXPECT_EQ(net.Total().attempts, 10'000);
    EXPECT_EQ(net.Total().collided, 10'000);
    EXPECT_EQ(net.monitor->GetStatistics().GetReceptions(), 0);
    EXPECT_DOUBLE_EQ(net.Total().GetMeanAgeSlots(), 2500.5);
    EXPECT_TRUE(net.monitor->GetStatistics().IsCensored());
}

TEST_F(Channel, MeasuredAgeAgreesWithTheory)
{
    for (const auto& [nodes, p, loss] :
         {std::tuple{3, 0.366, 0.0}, {10, 0.1, 0.25}, {2, 0.0005, 0.0}})
    {
        SlottedNet net(nodes, "ns3::AoiAlohaPolicy", "P", DoubleValue(p));
        net.helper.SetLoss(loss);
        net.helper.AssignStreams(net.devices, 0);
        const uint64_t frames = p < 0.01 ? 100'000 : 500;
        net.helper.RunFrames(frames);
        const double v = p * std::pow(1 - p, nodes - 1) * (1 - loss);
        const double interval = SIGMAS * AgeStandardError(v, 1000.0 * static_cast<double>(frames));
        EXPECT_NEAR(net[0]->GetCounters().GetMeanAgeSlots(), (1 - v) / v, interval);
        EXPECT_NEAR(net.monitor->GetStatistics(0).GetMeanAge() * 1000, (1 - v) / v + 1.5, interval);
        Simulator::Destroy();
    }
}

TEST_F(Channel, APlainStopCountsTheSlotsThatHaveEnded)
{
    const SlottedNet net(1, "ns3::AoiAlohaPolicy", "P", DoubleValue(1));
    Simulator::Stop(MicroSeconds(70'500));
    Simulator::Run();
    EXPECT_EQ(net[0]->GetCounters().attempts, 70);
    Simulator::Stop(MicroSeconds(29'500));
    Simulator::Run();
    EXPECT_EQ(net[0]->GetCounters().deliveries, 100);
    net.helper.RunFrames(1);
    EXPECT_EQ(net.monitor->GetStatistics().GetReceptions(), 1100);
}

TEST_F(Channel, ANodeCanBeCreatedWhileTheSimulationRuns)
{
    const SlottedNet net(1, "ns3::AoiAlohaPolicy", "P", DoubleValue(1));
    Ptr<AoiNetDevice> late;
    At(MicroSeconds(299'400),
       [&] { late = DynamicCast<AoiNetDevice>(net.helper.Install(CreateObject<Node>()).Get(0)); });
    net.helper.RunFrames(1);
    EXPECT_EQ(net[0]->GetCounters().deliveries, 300);
    EXPECT_EQ(late->GetCounters().collided, 700);
    EXPECT_DOUBLE_EQ(net.monitor->GetStatistics(late->GetNode()->GetId()).GetMeanAge(), 0.35);
}

TEST_F(Channel, TheMonitorLeavesOutItsWarmupAndOutlivesTheSimulator)
{
    const SlottedNet net(1, "ns3::AoiAlohaPolicy", "P", DoubleValue(0));
    net[0]->SetPolicy(CreateObject<PeriodicPolicy>(10, 0));
    net.monitor->SetAttribute("Warmup", TimeValue(Seconds(1)));
    net.monitor->SetAttribute("Threshold", TimeValue(MilliSeconds(8)));
    net.helper.RunFrames(3);
    Simulator::Destroy();
    // Age runs from 1 ms to 11 ms.
    const AoiAgeStatistics age = net.monitor->GetStatistics(0);
    EXPECT_EQ(age.GetReceptions(), 200);
    EXPECT_DOUBLE_EQ(age.GetMeanAge(), 0.006);
    EXPECT_DOUBLE_EQ(age.GetMeanPeakAge(), 0.011);
    EXPECT_DOUBLE_EQ(age.GetShareAboveThreshold(), 0.3);
    EXPECT_DOUBLE_EQ(age.GetQuantile(0.99), 0.0109);
}

TEST_F(Channel, CostFollowsAChangeFromTheNextSlot)
{
    const SlottedNet net(1, "ns3::AoiAlohaPolicy", "P", DoubleValue(1));
    At(MicroSeconds(99'001), [&] { net[0]->GetPolicy()->SetAttribute("Cost", DoubleValue(3)); });
    double frameCost = 0;
    net[0]->TraceConnectWithoutContext("Frame", Sink<const AoiFrame&>([&](const AoiFrame& frame) {
                                           frameCost = frame.cost;
                                       }));
    net.helper.RunFrames(1);
    EXPECT_EQ(net[0]->GetCounters().cost, 100 + 3 * 900);
    EXPECT_DOUBLE_EQ(frameCost, 2.8);
}

TEST_F(Channel, AgesStartWhenTheMonitorDoes)
{
    const SlottedNet net(2, "ns3::AoiTdmaPolicy");
    net.monitor->SetStartTime(Seconds(1.0005));
    net.helper.RunFrames(2);
    EXPECT_DOUBLE_EQ(net.monitor->GetStatistics().GetMaxAge(), 0.003);
}

TEST_F(Channel, PollingTheAgeOnBoundariesDoesNotDependOnTheOrderOfEvents)
{
    const SlottedNet net(1, "ns3::AoiTdmaPolicy");
    std::vector<Time> ages;
    const auto poll = [&] { ages.push_back(net.monitor->GetAge(0).value()); };
    At(MilliSeconds(5), poll);                                  // ahead of the channel's event
    At(MicroSeconds(4500), [&] { At(MilliSeconds(5), poll); }); // behind it
    net.helper.RunFrames(1);
    EXPECT_THAT(ages, testing::ElementsAre(MilliSeconds(2), MilliSeconds(2)));
}

TEST_F(Channel, VisitsMayTouchAndBeBookedInAnyOrder)
{
    const SlottedNet net(1, "ns3::AoiTdmaPolicy");
    AoiHelper::Visit(net.devices, Seconds(2), Seconds(5));
    AoiHelper::Visit(net.devices, Seconds(1), Seconds(2));
    At(Seconds(3), [&] { AoiHelper::Visit(net.devices, Seconds(7), Seconds(8)); });
    net.helper.RunFrames(10);
    EXPECT_EQ(net[0]->GetCounters().slots, 5000);
}

TEST_F(Channel, WorkFollowsDeliveriesAndNotSlots)
{
    const SlottedNet net(100, "ns3::AoiAlohaPolicy", "P", DoubleValue(1e-9));
    net.helper.RunFrames(10'000'000);
    const uint64_t setUpEvents = 400;
    EXPECT_GT(net.Total().attempts, 0);
    EXPECT_LT(Simulator::GetEventCount(), net.Total().attempts + setUpEvents);
}

/// Records what it is told, and can ask for what it has not declared.
class NosyPolicy : public AoiPolicy
{
  public:
    NosyPolicy(uint32_t needs, bool asksForSize)
        : m_needs(needs),
          m_asksForSize(asksForSize)
    {
    }

    uint32_t GetNeeds() const override
    {
        return m_needs;
    }

    std::array<int, 3> calls{};

  protected:
    void OnFrameEnd(const AoiFrame& /* frame */) override
    {
        ++calls[0];
    }

    void OnOwnOutcome(uint64_t /* slot */, bool /* delivered */) override
    {
        ++calls[1];
    }

    void OnSlotEnd(uint64_t /* slot */, AoiSlotOutcome /* outcome */) override
    {
        ++calls[2];
    }

    AoiPlan Plan(uint64_t /* slot */) override
    {
        return AoiPlan::WithProbability(m_asksForSize ? GetNodeCount() : 1).Every(4, 0);
    }

  private:
    uint32_t m_needs;
    bool m_asksForSize;
};

TEST_F(Channel, APolicyHearsOnlyWhatItDeclares)
{
    const SlottedNet net(4, "ns3::AoiAlohaPolicy");
    std::vector<Ptr<NosyPolicy>> policies;
    for (const uint32_t needs :
         {AOI_NEEDS_NOTHING, AOI_NEEDS_OWN_FRAMES, AOI_NEEDS_OWN_OUTCOME, AOI_NEEDS_EVERY_SLOT})
    {
        const Ptr<AoiNetDevice> device = net[policies.size()];
        device->SetPolicy(policies.emplace_back(CreateObject<NosyPolicy>(needs, false)));
        device->TraceConnectWithoutContext("Frame", Sink<const AoiFrame&>([](const AoiFrame&) {}));
    }
    net.helper.RunFrames(2);
    EXPECT_THAT(policies[0]->calls, testing::ElementsAre(0, 0, 0));
    EXPECT_THAT(policies[1]->calls, testing::ElementsAre(2, 0, 0));
    EXPECT_THAT(policies[2]->calls, testing::ElementsAre(0, 500, 0));
    EXPECT_THAT(policies[3]->calls, testing::ElementsAre(0, 0, 2000));
    EXPECT_EQ(CreateObject<AoiLearnerPolicy>()->GetNeeds(), AOI_NEEDS_OWN_FRAMES);
}

using ChannelDeathTest = SimulationTest;

TEST_F(ChannelDeathTest, MisuseIsNamed)
{
    const SlottedNet net(2, "ns3::AoiAlohaPolicy");
    net[0]->SetPolicy(CreateObject<NosyPolicy>(AOI_NEEDS_OWN_OUTCOME, true));
    EXPECT_DEATH(net.helper.RunFrames(1), "asked for the number of nodes");
    net[0]->SetPolicy(CreateObject<NosyPolicy>(AOI_NEEDS_NODE_COUNT, true));
    EXPECT_DEATH(net.helper.RunFrames(1), "impossible plan at slot 1: probability 2");
    EXPECT_DEATH(net[0]->SetPolicy(net[1]->GetPolicy()), "a policy object of its own");
    EXPECT_DEATH(AoiHelper::Visit(net.devices, Seconds(2), Seconds(1)), "not after its join");
    Simulator::Destroy();
    EXPECT_DEATH(net.helper.Install(CreateObject<Node>()), "needs a new AoiHelper");
}

TEST_F(Channel, ANetworkTooLargeForTheCacheKeepsItsTurns)
{
    // The measured slots are a whole number of cycles.
    const SlottedNet net(2500, "ns3::AoiTdmaPolicy");
    EXPECT_DOUBLE_EQ(net.MeasureAge(3, 5), 2499.0 / 2);
}
} // namespace
} // namespace aoi_test
