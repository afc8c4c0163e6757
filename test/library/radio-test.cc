// SPDX-License-Identifier: GPL-2.0-only

// The library's radio, in scripts.

#include "support/simulation-test.h"

#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/single-model-spectrum-channel.h"

#include <boost/math/statistics/univariate_statistics.hpp>

namespace aoi_test
{
namespace
{
using Radio = SimulationTest;

/// Nodes at one spot, and the monitor at the origin.
struct RadioNet
{
    RadioNet(uint32_t count,
             const std::string& policy,
             double distance = 5,
             AoiRadioHelper given = AoiRadioHelper())
        : nodes(count),
          helper(std::move(given))
    {
        const Ptr<Node> gateway = CreateObject<Node>();
        MobilityHelper().Install(NodeContainer(nodes, gateway));
        for (uint32_t node = 0; node < count; ++node)
        {
            Move(node, distance);
        }
        helper.SetPolicy(policy);
        devices = helper.Install(nodes);
        monitor = helper.InstallMonitor(gateway);
    }

    void Move(uint32_t node, double distance) const
    {
        nodes.Get(node)->GetObject<MobilityModel>()->SetPosition({distance, 0, 0});
    }

    Ptr<AoiRadioNetDevice> operator[](uint32_t node) const
    {
        return DynamicCast<AoiRadioNetDevice>(devices.Get(node));
    }

    NodeContainer nodes;
    AoiRadioHelper helper;
    NetDeviceContainer devices;
    Ptr<AoiMonitor> monitor;
};

using Readings = std::vector<std::vector<double>>;

/// Eight nodes with a visitor, arrivals, losses and a change of weight, read at odd times.
template <typename Net>
Readings
Play(Net& net, bool isMixed)
{
    Readings history;
    net.helper.SetChannelAttribute("Slot", TimeValue(MicroSeconds(3000)));
    net.helper.SetChannelAttribute("FrameSlots", UintegerValue(250));
    net.helper.AssignStreams(net.devices, 0);
    AoiHelper::Visit(net.devices.Get(7), MicroSeconds(610'300), MilliSeconds(1900));
    for (uint32_t node = 1; isMixed && node < 8; node += 2)
    {
        net[node]->SetAttribute("Traffic", StringValue("bernoulli"));
        for (const char* attribute : {"Rate", "Loss", "AckLoss"})
        {
            net[node]->SetAttribute(attribute, DoubleValue(0.1));
        }
    }
    At(MicroSeconds(996'100), [&] {
        net[2]->TraceConnectWithoutContext("Frame",
                                           Sink<const AoiFrame&>([&](const AoiFrame& frame) {
                                               history.push_back(
                                                   {Simulator::Now().GetSeconds(),
                                                    frame.meanAge,
                                                    frame.cost,
                                                    static_cast<double>(frame.slots)});
                                           }));
    });
    for (int64_t time = 100; time < 3'000'000; time += 100'700)
    {
        At(MicroSeconds(time), [&] {
            for (uint32_t node = 0; node < 8; ++node)
            {
                const AoiCounters counters = net[node]->GetCounters();
                std::vector<double>& row =
                    history.emplace_back(1, static_cast<double>(counters.ageSum));
                for (const uint64_t count : {counters.slots,
                                             counters.attempts,
                                             counters.collided,
                                             counters.lost,
                                             counters.repeated,
                                             net[node]->GetAgeSlots()})
                {
                    row.push_back(static_cast<double>(count));
                }
            }
        });
    }
    net.helper.RunFrames(6);
    history.push_back({net.monitor->GetStatistics().GetMeanAge()});
    Simulator::Destroy();
    return history;
}

std::array<Readings, 2>
PlayBothWays(const std::string& policy, bool isMixed)
{
    const std::string rule = AoiFindPolicyName(TypeId::LookupByName(policy)).rule;
    SlottedNet ideal(8, policy);
    if (!rule.empty())
    {
        ideal.helper.SetRule(rule);
    }
    const Readings expected = Play(ideal, isMixed);
    RadioNet radio(8, policy);
    radio.helper.SetChannelAttribute("DestroyOverlaps", BooleanValue(true));
    if (!rule.empty())
    {
        radio.helper.SetRule(rule);
    }
    return {expected, Play(radio, isMixed)};
}

TEST_F(Radio, WhereOverlapsDestroyEveryPolicyDoesExactlyWhatItDoesOnTheIdealChannel)
{
    for (const AoiPolicyName& policy : AoiListPolicyNames())
    {
        const bool isScheduled = policy.name == "max-weight" || policy.name == "whittle";
        for (const bool isMixed : {false, true})
        {
            // On the ideal channel, the nodes of age-thinning draw from one pool.
            if (policy.name != "age-thinning" && !(isMixed && isScheduled))
            {
                const auto [ideal, radio] = PlayBothWays(policy.type.GetName(), isMixed);
                ASSERT_EQ(radio.size(), ideal.size()) << policy.name;
                for (size_t row = 0; row < ideal.size(); ++row)
                {
                    ASSERT_EQ(radio[row], ideal[row])
                        << policy.name << (isMixed ? ", mixed" : "") << ", row " << row;
                }
            }
        }
    }
}

TEST_F(Radio, AgeThinningHasTheIdealChannelsAge)
{
    constexpr int RUNS = 25;
    std::vector<double> differences;
    for (int run = 1; run <= RUNS; ++run)
    {
        RngSeedManager::SetRun(run);
        const auto [ideal, radio] = PlayBothWays("ns3::AoiAgeThinningPolicy", false);
        differences.push_back(radio.back()[0] - ideal.back()[0]);
    }
    const auto [mean, variance] = boost::math::statistics::mean_and_sample_variance(differences);
    EXPECT_NEAR(mean, 0, SIGMAS * std::sqrt(variance / RUNS));
}

TEST_F(Radio, ASpectrumChannelOfAnEarlierSimulationIsRefused)
{
    const Ptr<SpectrumChannel> air = CreateObject<MultiModelSpectrumChannel>();
    Simulator::Destroy();
    EXPECT_DEATH(RadioNet(1, "ns3::AoiTdmaPolicy", 5, AoiRadioHelper(air)), "earlier simulation");
}

TEST_F(Radio, OfTwoEqualSendersEachWinsHalfOfTheSlots)
{
    const RadioNet net(2, "ns3::AoiAlohaPolicy");
    for (uint32_t node = 0; node < 2; ++node)
    {
        net[node]->GetPolicy()->SetAttribute("P", DoubleValue(1));
    }
    net.helper.RunFrames(4);
    const auto first = static_cast<double>(net[0]->GetCounters().deliveries);
    const auto second = static_cast<double>(net[1]->GetCounters().deliveries);
    EXPECT_GT(first + second, 3000) << "the PHY survives most overlaps of two";
    EXPECT_NEAR(first, second, SIGMAS * std::sqrt(first + second));
}

/// Never sends, and counts what it hears.
class Eavesdropper : public AoiPolicy
{
  public:
    uint32_t GetNeeds() const override
    {
        return AOI_NEEDS_EVERY_SLOT;
    }

    std::array<int, 3> heard{}; ///< idle slots, deliveries and collisions

  protected:
    void OnSlotEnd(uint64_t /* slot */, AoiSlotOutcome outcome) override
    {
        ++heard.at(static_cast<size_t>(outcome));
    }

    AoiPlan Plan(uint64_t /* slot */) override
    {
        return AoiPlan::Silent();
    }
};

TEST_F(Radio, ANodeKnowsOnlyWhatItsRadioDecodesAndTheMonitorOnlyWhatItSenses)
{
    const RadioNet net(4, "ns3::AoiAlohaPolicy");
    const auto near = CreateObject<Eavesdropper>();
    const auto far = CreateObject<Eavesdropper>();
    net[0]->SetPolicy(near);
    net[1]->SetPolicy(far);
    net[2]->SetPolicy(CreateObject<PeriodicPolicy>(4, 0));
    net[3]->SetPolicy(CreateObject<PeriodicPolicy>(4, 1));
    net.Move(1, 1000);
    net.Move(3, 1000);
    net.helper.RunFrames(1);
    EXPECT_THAT(near->heard, testing::ElementsAre(750, 250, 0));
    EXPECT_THAT(far->heard, testing::ElementsAre(0, 0, 1000));
    EXPECT_EQ(net[3]->GetCounters().lost, 250);

    // At 135 m the monitor finds the frames, but cannot decode them.
    net.Move(3, 135);
    near->heard = {};
    net.helper.RunFrames(1);
    const auto lucky = static_cast<int>(net[3]->GetCounters().deliveries);
    EXPECT_THAT(near->heard, testing::ElementsAre(500, 250 + lucky, 250 - lucky));
    EXPECT_LT(lucky, 10);
}

TEST_F(Radio, EnergyIsTheTimeInEachStateTimesItsPower)
{
    RadioNet net(2, "ns3::AoiTdmaPolicy");
    net[0]->SetPolicy(CreateObject<PeriodicPolicy>(10, 0));
    net.helper.SetChannelAttribute("Slot", TimeValue(MilliSeconds(4)));
    net.helper.SetChannelAttribute("FrameSlots", UintegerValue(500));
    net[1]->SetPolicy(CreateObject<Eavesdropper>());
    At(MicroSeconds(1'000'001),
       [&] { net[1]->GetMeter()->SetAttribute("RxCurrentA", DoubleValue(0.01)); });
    AoiHelper::LeaveAt(net.devices.Get(0), Seconds(1));
    net.helper.RunFrames(1);

    const AoiRadioUse sender = net[0]->GetCounters().radio;
    EXPECT_NEAR(sender.seconds, 1, 1e-12);
    EXPECT_NEAR(sender.sendingSeconds, 25 * (26 + 6) * 32e-6, 1e-12);
    EXPECT_NEAR(sender.listeningSeconds, 25 * 192e-6, 1e-12);
    const double listening = 250 * (192e-6 + (11 + 6) * 32e-6 + 16e-6);
    EXPECT_NEAR(net[1]->GetCounters().radio.joules,
                3 * (listening * (0.0188 + 0.01) + 2 * (1 - listening) * 20e-6),
                1e-12);
}

TEST_F(Radio, TwoNetworksOnOneChannelDisturbEachOtherAndKeepTheirFramesApart)
{
    const auto air = CreateObject<MultiModelSpectrumChannel>();
    air->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    const RadioNet weak(3, "ns3::AoiTurnTakerPolicy", 30, AoiRadioHelper(air));
    RadioNet strong(2, "ns3::AoiAlohaPolicy", 2, AoiRadioHelper(air));
    strong.helper.SetChannelAttribute("Slot", TimeValue(MicroSeconds(2730)));
    AoiHelper::Visit(strong.devices,
                     weak.helper.GetNetwork()->GetFrameStart(2),
                     weak.helper.GetNetwork()->GetFrameStart(4));
    weak.helper.RunFrames(1);
    const uint64_t undisturbed = weak[0]->GetCounters().deliveries;
    weak.helper.RunFrames(2);
    const uint64_t disturbed = weak[0]->GetCounters().deliveries - undisturbed;
    weak.helper.RunFrames(1);
    const uint64_t recovering = weak[0]->GetCounters().deliveries;
    weak.helper.RunFrames(1);

    EXPECT_GT(undisturbed, 190);
    EXPECT_LT(disturbed, undisturbed);
    EXPECT_EQ(weak[0]->GetCounters().deliveries - recovering, 200);
    EXPECT_GT(strong[0]->GetCounters().deliveries, 0);
    EXPECT_EQ(weak.monitor->GetSources().size(), 3);
    EXPECT_EQ(strong.monitor->GetSources().size(), 2);
}

TEST_F(Radio, ItCarriesUdpToTheSink)
{
    const NodeContainer all(3);
    const NodeContainer nodes(all.Get(0), all.Get(1));
    MobilityHelper().Install(all);
    AoiRadioHelper helper;
    helper.SetChannelAttribute("PayloadBytes", UintegerValue(68));
    helper.SetDeviceAttribute("SampleAtWill", BooleanValue(false));
    helper.SetPolicy("ns3::AoiTdmaPolicy");
    NetDeviceContainer devices = helper.Install(nodes);
    devices.Add(helper.InstallSink(all.Get(2)));
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(all);
    const Ipv4Address sink =
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices).GetAddress(2);
    const AoiAppHelper apps(all.Get(2), "ns3::UdpSocketFactory", InetSocketAddress(sink, 9));
    apps.InstallSources(nodes);
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    EXPECT_NEAR(apps.GetMonitor()->GetStatistics().GetReceptions(), 200, 2);
    EXPECT_LE(apps.GetMonitor()->GetStatistics().GetMeanDelay(),
              3 * helper.GetNetwork()->GetSlot().GetSeconds());
    EXPECT_DEATH(devices.Get(1)->Send(Create<Packet>(10), devices.Get(0)->GetAddress(), 1),
                 "only to the sink");
}

TEST_F(Radio, AFrameThatIsInFlightForLongerThanTheGuardIsRefused)
{
    Config::SetDefault("ns3::LogDistancePropagationLossModel::Exponent", DoubleValue(0.1));
    RadioNet net(1, "ns3::AoiTdmaPolicy", 20'000);
    EXPECT_DEATH(net.helper.RunFrames(1), "GuardTime");
    net.helper.SetChannelAttribute("GuardTime", TimeValue(MicroSeconds(201)));
    net.helper.RunFrames(1);
    EXPECT_EQ(net[0]->GetCounters().deliveries, 1000);
}

TEST_F(Radio, ANodeKeepsTheLongInterframeSpaceAfterAnAcknowledgement)
{
    const RadioNet net(3, "ns3::AoiLearnerPolicy");
    Time answered = Seconds(-1);
    Time shortest = Seconds(1);
    net[0]->GetPhy()->TraceConnectWithoutContext(
        "PhyRxEnd",
        Sink<Ptr<const Packet>, double>(
            [&](Ptr<const Packet>, double) { answered = Simulator::Now(); }));
    net[0]->GetPhy()->TraceConnectWithoutContext(
        "PhyTxBegin",
        Sink<Ptr<const Packet>>([&](Ptr<const Packet>) {
            shortest = std::min(shortest, Simulator::Now() - answered);
        }));
    net.helper.RunFrames(3);
    EXPECT_GE(shortest, MicroSeconds(640));
    EXPECT_LE(shortest, MicroSeconds(640 + 48));
}

TEST_F(Radio, NoTurnTakerIsSilencedByFades)
{
    for (int seed = 0; seed < 8; ++seed)
    {
        const auto air = CreateObject<SingleModelSpectrumChannel>();
        air->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
        air->AddPropagationLossModel(CreateObject<NakagamiPropagationLossModel>());
        const RadioNet net(5,
                           seed % 2 == 0 ? "ns3::AoiTurnTakerPolicy" : "ns3::AoiGuardedTurnsPolicy",
                           30,
                           AoiRadioHelper(air));
        net.helper.AssignStreams(net.devices, 100 * seed);
        net.helper.RunFrames(4);
        for (uint32_t node = 0; node < 5; ++node)
        {
            // A cycle has seven slots, and a node that loses its place needs a few cycles.
            EXPECT_LT(net[node]->GetCounters().GetMeanAgeSlots(), 7) << "seed " << seed;
        }
        Simulator::Destroy();
    }
}

TEST_F(Radio, WhatItCannotDoIsRefusedByName)
{
    const auto run = [](const std::string& policy, const std::function<void(RadioNet&)>& spoil) {
        RadioNet net(2, policy);
        spoil(net);
        net.helper.RunFrames(1);
    };
    EXPECT_DEATH(run("ns3::AoiTdmaPolicy",
                     [](RadioNet& net) {
                         net.helper.SetChannelAttribute("Slot", TimeValue(MicroSeconds(2447)));
                     }),
                 "too short");
    EXPECT_DEATH(run("ns3::AoiTdmaPolicy",
                     [](RadioNet& net) {
                         net.helper.SetChannelAttribute("PayloadBytes", UintegerValue(16));
                         net[0]->SetAttribute("SampleSize", UintegerValue(17));
                     }),
                 "PayloadBytes");
    EXPECT_DEATH(
        run("ns3::AoiTdmaPolicy", [](RadioNet& net) { net.helper.Install(NodeContainer(1)); }),
        "MobilityModel");
    EXPECT_DEATH(
        run("ns3::AoiMaxWeightPolicy",
            [](RadioNet& net) { net[0]->SetAttribute("SampleAtWill", BooleanValue(false)); }),
        "AoiMaxWeightPolicy needs a scheduler that sees");
}
} // namespace
} // namespace aoi_test
