// SPDX-License-Identifier: GPL-2.0-only

// Range, and age against distance.

#include "support/flow-test.h"

#include "ns3/constant-acceleration-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/mobility-helper.h"
#include "ns3/rectangle.h"
#include "ns3/waypoint-mobility-model.h"

namespace aoi_test
{
namespace
{
class FlowDistance : public FlowTest
{
  protected:
    Ptr<ConstantVelocityMobilityModel> Drive(uint32_t node, const Vector& from, double speed) const
    {
        const auto motion = CreateObject<ConstantVelocityMobilityModel>();
        motion->SetPosition(from);
        motion->SetVelocity({speed, 0, 0});
        nodes.Get(node)->AggregateObject(motion);
        return motion;
    }
};

TEST_F(FlowDistance, APairThatIsNeverHeardCountsFromWhenItCameIntoRange)
{
    Build(3);
    Drive(0, {0, 0, 0}, 0);
    Drive(1, {-90.5, 30, 0}, 10); // within 50 m from 5.05 s to 13.05 s
    Drive(2, {500, 0, 0}, 0);
    for (const uint32_t node : {1, 2})
    {
        Open(node);
        devices.Get(node)->SetAttribute(
            "ReceiveErrorModel",
            PointerValue(CreateObjectWithAttributes<RateErrorModel>("ErrorRate", DoubleValue(1))));
    }
    Send(Open(0), To("10.0.0.255"), 1, 20);
    age.InstallAll()->SetAttribute("Range", DoubleValue(50));
    Simulator::Run();
    EXPECT_THAT(List(age), testing::ElementsAre("0>1:9 80/0"));
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeasuredTime(), 8, 1e-8);
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeanAge(), 4, 1e-8);
    const std::vector<AoiDistanceBin> bins = age.GetMonitor()->GetDistances();
    ASSERT_EQ(bins.size(), 2);
    EXPECT_EQ(bins[0].from, 30);
    EXPECT_NEAR(bins[0].time, 2 * std::sqrt(40 * 40 - 30 * 30) / 10, 1e-8);
    EXPECT_TRUE(bins[0].IsCensored());
}

TEST_F(FlowDistance, AgeRunsOnWhileThePairIsApart)
{
    Build(2);
    Drive(0, {0, 0, 0}, 0);
    const auto motion = Drive(1, {0, 0, 0}, 10);
    At(Seconds(4), [&] { motion->SetVelocity({-10, 0, 0}); }); // beyond 20 m from 2 s to 6 s
    Open(1);
    const Ptr<Socket> socket = Open(0);
    Send(socket, To("10.0.0.2"), 1, 1);
    Send(socket, To("10.0.0.2"), 6.99, 6.99);
    age.InstallAll()->SetAttribute("Range", DoubleValue(20));
    Simulator::Run();
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeanAge(), (0.5 + 5.5) / 2, 1e-8);
}

TEST_F(FlowDistance, TheTableIsThatOfLookingEveryMillisecond)
{
    constexpr uint32_t NODES = 4;
    constexpr double RANGE = 45;
    Build(NODES);
    MobilityHelper mobility;
    mobility.SetMobilityModel("ns3::RandomWalk2dMobilityModel",
                              "Bounds",
                              RectangleValue({-40, 40, -40, 40}),
                              "Speed",
                              StringValue("ns3::ConstantRandomVariable[Constant=30]"),
                              "Distance",
                              DoubleValue(9));
    mobility.Install(nodes);
    for (uint32_t node = 0; node < NODES; ++node)
    {
        Send(Open(node), To("10.0.0.255"), 0, 100);
        devices.Get(node)->SetAttribute(
            "ReceiveErrorModel",
            PointerValue(
                CreateObjectWithAttributes<RateErrorModel>("ErrorRate", DoubleValue(0.005))));
    }
    std::array<std::array<double, NODES>, NODES> newest{};
    age.InstallAll()->SetAttribute("Range", DoubleValue(RANGE));
    age.GetMonitor()->TraceConnectWithoutContext(
        "Sample",
        Sink<const AoiFlowKey&, Time>([&](const AoiFlowKey& flow, const Time& sent) {
            newest[flow.source][flow.receiver] = sent.GetSeconds();
        }));
    std::array<AoiDistanceBin, 5> looked{};
    std::array<std::array<size_t, NODES>, NODES> lastBin{};
    std::array<double, 6> crossings{};
    std::function<void()> look = [&] {
        for (uint32_t pair = 0; pair < NODES * NODES; ++pair)
        {
            const uint32_t a = pair / NODES;
            const uint32_t b = pair % NODES;
            const double distance =
                MobilityHelper::GetDistanceSquaredBetween(nodes.Get(a), nodes.Get(b));
            const size_t bin =
                distance > RANGE * RANGE ? 5 : static_cast<size_t>(std::sqrt(distance) / 10);
            if (const size_t last = std::exchange(lastBin[a][b], bin); last != bin)
            {
                ++crossings[last];
                ++crossings[bin];
            }
            if (a != b && bin < 5)
            {
                looked[bin].time += 1e-3;
                looked[bin].area += 1e-3 * (Simulator::Now().GetSeconds() - newest[a][b]);
            }
        }
        At(Simulator::Now() + MilliSeconds(1), look);
    };
    At(MicroSeconds(500), look);
    Simulator::Stop(Seconds(100) + TimeStep(1));
    Simulator::Run();
    const std::vector<AoiDistanceBin> bins = age.GetMonitor()->GetDistances();
    const AoiAgeStatistics all = age.GetMonitor()->GetStatistics();
    ASSERT_EQ(bins.size(), looked.size());
    EXPECT_EQ(bins.back().to, RANGE);
    AoiDistanceBin sum;
    for (size_t i = 0; i < bins.size(); ++i)
    {
        // Looking misplaces each crossing by up to half a millisecond, the same for both
        // directions.
        const double error = SIGMAS * 1e-3 * std::sqrt(2 * crossings[i] / 12);
        EXPECT_NEAR(bins[i].time, looked[i].time, error) << i;
        EXPECT_NEAR(bins[i].area, looked[i].area, error * all.GetMaxAge()) << i;
        sum.Add(bins[i]);
    }
    EXPECT_NEAR(sum.GetMeanAge(), all.GetMeanAge(), 1e-9);
    EXPECT_NEAR(sum.time, all.GetMeasuredTime(), 1e-6);
}

TEST_F(FlowDistance, AModelThatTurnsWithoutItsTraceIsAsked)
{
    Build(2);
    Drive(0, {0, 0, 0}, 0);
    const auto motion = CreateObject<ConstantAccelerationMobilityModel>();
    motion->SetVelocityAndAcceleration({0, 0, 0}, {2, 0, 0});
    nodes.Get(1)->AggregateObject(motion);
    Open(1);
    Send(Open(0), To("10.0.0.2"), 0, 20);
    age.InstallAll()->SetAttribute("Range", DoubleValue(50));
    Simulator::Run();
    // A chord of 0.1 s is off by 2.5 mm at most, at 14 m/s.
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeasuredTime(), std::sqrt(50), 0.0025 / 14);
}

TEST_F(FlowDistance, APacketArrivesInTheBinInWhichItWasSentEvenIfItsNodeJumpsThen)
{
    Build(2);
    const auto motion = Drive(0, {0, 0, 0}, 0);
    Drive(1, {5, 0, 0}, 0);
    Open(1);
    Send(Open(0), To("10.0.0.2"), 0, 2);
    At(Seconds(1), [&] { motion->SetPosition({50, 0, 0}); });
    age.InstallAll();
    Simulator::Run();
    const std::vector<AoiDistanceBin> bins = age.GetMonitor()->GetDistances();
    ASSERT_EQ(bins.size(), 2);
    EXPECT_EQ(bins[0].GetShareReceived(), 1);
    EXPECT_EQ(bins[1].GetShareReceived(), 1);
}

TEST_F(FlowDistance, BinsWidenForFarNodesAndNothingIsLost)
{
    Build(2);
    Drive(0, {0, 0, 0}, 0);
    Drive(1, {0, 0, 0}, 7000);
    Open(1);
    Send(Open(0), To("10.0.0.2"), 0, 10);
    age.InstallAll();
    Simulator::Run();
    AoiDistanceBin sum;
    for (const AoiDistanceBin& bin : age.GetMonitor()->GetDistances())
    {
        EXPECT_EQ(bin.to - bin.from, 80);
        sum.Add(bin);
    }
    EXPECT_NEAR(sum.time, 10.01, 1e-9);
    EXPECT_EQ(sum.received, 101);
    EXPECT_THAT(WriteAndWarn(), HasSubstr("wider than DistanceStep"));
}

TEST_F(FlowDistance, ADefaultMayBeSetAfterTheHelper)
{
    Build(2);
    Open(1);
    Send(Open(0), To("10.0.0.2"), 0, 2);
    Config::SetDefault("ns3::AoiFlowMonitor::DistanceStep", DoubleValue(5));
    age.InstallAll();
    Config::SetDefault("ns3::AoiFlowMonitor::Warmup", TimeValue(Seconds(1)));
    Simulator::Run();
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeasuredTime(), 1.01, 1e-12);
}

TEST_F(FlowDistance, WaypointsAreFollowedHoweverTheyAreDriven)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 40; ++trial)
    {
        age = {};
        Build(2);
        Drive(0, {0, 0, 0}, 0);
        // Nothing asks the node's own model, but it has a twin. Asking a lazy one would change its
        // path.
        const BooleanValue isLazy(trial % 2 == 0);
        const std::array models{
            CreateObjectWithAttributes<WaypointMobilityModel>("LazyNotify", isLazy),
            CreateObjectWithAttributes<WaypointMobilityModel>("LazyNotify", isLazy)};
        nodes.Get(1)->AggregateObject(models[0]);
        int jumps = 0;
        int legs = 0;
        for (int64_t ms = 0, last = 0; ms < 10'000;
             last = std::exchange(ms, ms + 100 + random() % 1500))
        {
            const Vector place(random() % 100, random() % 50, 0);
            const uint32_t kind = ms == 0 ? 0 : random() % 4;
            jumps += kind > 0 ? 1 : 0;
            ++legs;
            At(kind == 0 && jumps == 0 ? Seconds(0) : MilliSeconds(last) + MicroSeconds(30'300),
               [=] {
                   for (const auto& model : models)
                   {
                       kind == 1 ? model->SetPosition(place)
                                 : model->AddWaypoint({MilliSeconds(ms), place});
                   }
               });
        }
        double inRange = 0;
        for (int64_t us = 500; us < 10'000'000; us += 1000)
        {
            At(MicroSeconds(us), [&] {
                inRange +=
                    (isLazy.Get() ? CopyObject(models[1]) : models[1])->GetPosition().GetLength() <=
                            50
                        ? 1e-3
                        : 0;
            });
        }
        const Ptr<Socket> socket = Open(0);
        for (int64_t ms = 0; ms <= 10'000; ms += 2)
        {
            Send(socket, To("10.0.0.2"), ms / 1e3, ms / 1e3);
        }
        age.InstallAll()->SetAttribute("Range", DoubleValue(50));
        Simulator::Run();
        // A jump is seen at the next send. Looking misplaces each of two crossings a leg by half a
        // millisecond.
        EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeasuredTime(),
                    inRange,
                    2e-3 * jumps + 1e-3 * legs)
            << trial;
        Simulator::Destroy();
    }
}

TEST_F(FlowDistance, RangeWithoutPositionsIsWarnedOf)
{
    Build(2);
    Open(1);
    Send(Open(0), To("10.0.0.2"), 0, 2);
    age.InstallAll()->SetAttribute("Range", DoubleValue(50));
    Simulator::Run();
    EXPECT_THAT(WriteAndWarn(), HasSubstr("Range has no effect"));
}
} // namespace
} // namespace aoi_test
