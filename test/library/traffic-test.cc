// SPDX-License-Identifier: GPL-2.0-only

#include "support/simulation-test.h"

#include "ns3/aoi-arrivals.h"
#include "ns3/aoi-closed-forms.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/mobility-helper.h"
#include "ns3/propagation-loss-model.h"

namespace aoi_test
{
namespace
{
using Traffic = SimulationTest;

void
SetOnAll(const SlottedNet& net, const std::string& attribute, const std::string& value)
{
    for (uint32_t node = 0; node < net.devices.GetN(); ++node)
    {
        net[node]->SetAttribute(attribute, StringValue(value));
    }
}

TEST(Arrivals, BernoulliSlotsAreIndependentAndReadTheSameFromAnywhere)
{
    for (const double rate : {1.0, 0.7, 0.3, 0.01})
    {
        constexpr uint64_t SLOTS = 400'000;
        const AoiArrivals arrivals(AOI_TRAFFIC_BERNOULLI, rate, 7);
        double count = 0;
        double inARow = 0;
        for (uint64_t last = 0, next = arrivals.FindNext(0); next <= SLOTS;
             last = std::exchange(next, arrivals.FindNext(next)))
        {
            ++count;
            inARow += next == last + 1 ? 1 : 0;
            ASSERT_EQ(arrivals.FindNext((last + next) / 2), next);
            ASSERT_EQ(arrivals.FindLast(next), next);
            ASSERT_TRUE(last == 0 || arrivals.FindLast(next - 1) == last);
        }
        EXPECT_NEAR(count, rate * SLOTS, SIGMAS * std::sqrt(SLOTS * rate * (1 - rate)));
        EXPECT_NEAR(inARow, rate * count, SIGMAS * std::sqrt(count * rate * (1 - rate)));
    }
}

TEST(Arrivals, PeriodicOnesKeepTheirRateAndSpreadTheirPhases)
{
    std::set<uint64_t> phases;
    for (uint64_t key = 0; key < 200; ++key)
    {
        const AoiArrivals thirds(AOI_TRAFFIC_PERIODIC, 0.3333333333, key);
        const uint64_t first = thirds.FindNext(0);
        phases.insert(first);
        EXPECT_EQ(thirds.FindLast(first + 3'000'000'000'002), first + 3'000'000'000'000);
        const AoiArrivals uneven(AOI_TRAFFIC_PERIODIC, 0.4, key);
        const uint64_t slot = uneven.FindNext(1000);
        EXPECT_EQ(uneven.FindNext(uneven.FindNext(slot)), slot + 5);
    }
    EXPECT_THAT(phases, testing::ElementsAre(1, 2, 3));
}

TEST_F(Traffic, AnArrivalCostsNoEventUnlessItIsTraced)
{
    const SlottedNet net(5, "ns3::AoiAlohaPolicy", "P", DoubleValue(0.001));
    SetOnAll(net, "Traffic", "bernoulli");
    SetOnAll(net, "Rate", "0.5");
    net.helper.RunFrames(100);
    EXPECT_LT(Simulator::GetEventCount(), net.Total().attempts + 50);
    double arrivals = 0;
    net[0]->TraceConnectWithoutContext("Arrival", Sink<uint64_t>([&](uint64_t) { ++arrivals; }));
    net.helper.RunFrames(100);
    EXPECT_NEAR(arrivals, 50'000, SIGMAS * std::sqrt(100'000 * 0.25));
}

/// Sends a sample only in the slot in which it is made.
class ImpatientPolicy : public AoiPolicy
{
  public:
    uint32_t GetNeeds() const override
    {
        return needs;
    }

    uint32_t needs{AOI_NEEDS_SAMPLE_AGE};

  protected:
    AoiPlan Plan(uint64_t slot) override
    {
        const std::optional<AoiWaitingSample> sample = GetWaitingSample();
        return sample && sample->age == 0 ? AoiPlan::Once(slot) : AoiPlan::Silent();
    }
};

TEST_F(Traffic, APolicySeesItsSampleOnlyIfItSaysSo)
{
    const SlottedNet net(1, "ns3::AoiAlohaPolicy");
    const auto policy = CreateObject<ImpatientPolicy>();
    net[0]->SetPolicy(policy);
    SetOnAll(net, "Traffic", "periodic");
    SetOnAll(net, "Rate", "0.1");
    SetOnAll(net, "Loss", "0.5");
    net.monitor->TraceConnectWithoutContext("Sample", Sink<uint32_t, Time>([](uint32_t, Time made) {
                                                EXPECT_EQ(Simulator::Now() - made, MilliSeconds(1));
                                            }));
    net.helper.RunFrames(10);
    EXPECT_EQ(net.Total().attempts, 1000);
    policy->NotifyChange();
    policy->needs = AOI_NEEDS_NOTHING;
    EXPECT_DEATH(net.helper.RunFrames(1),
                 "asked for its waiting sample, which its GetNeeds does not declare");
}

TEST_F(Traffic, ThresholdsAreHeldAgainstTheGain)
{
    // Alone, each sends for certain once it may. Samples come every 2 slots.
    for (const auto& [policy, gap] :
         std::map<std::string, int64_t>{{"ns3::AoiThresholdAlohaPolicy", 8},
                                        {"ns3::AoiAgeThinningPolicy", 2}})
    {
        Config::SetDefault("ns3::AoiThresholdAlohaPolicy::ThresholdPerNode", DoubleValue(7));
        const SlottedNet net(1, policy);
        SetOnAll(net, "Traffic", "periodic");
        SetOnAll(net, "Rate", "0.5");
        EXPECT_DOUBLE_EQ(net.MeasureAge(1, 8), static_cast<double>(gap - 1) / 2) << policy;
        Simulator::Destroy();
    }
    // Among 10, age-thinning's threshold is floor(10 e - 1/rate + 1) = 24.
    const SlottedNet net(10, "ns3::AoiAgeThinningPolicy");
    SetOnAll(net, "Traffic", "bernoulli");
    SetOnAll(net, "Rate", "0.25");
    std::map<uint32_t, Time> newest;
    Time leastGain = Time::Max();
    net.monitor->TraceConnectWithoutContext(
        "Sample",
        Sink<uint32_t, Time>([&](uint32_t node, Time made) {
            leastGain = std::min(leastGain,
                                 made - newest.try_emplace(node, MilliSeconds(-1)).first->second);
            newest[node] = made;
        }));
    net.helper.RunFrames(20);
    EXPECT_EQ(leastGain, MilliSeconds(24));
}

TEST_F(Traffic, MaxWeightServesTheLargestWeightedGain)
{
    const std::vector<double> weights{9, 4, 1, 1};
    const std::vector<double> losses{0.5, 0, 0.2, 0};
    const SlottedNet net(4, "ns3::AoiMaxWeightPolicy");
    SetOnAll(net, "Traffic", "bernoulli");
    SetOnAll(net, "Rate", "0.3");
    std::vector<std::set<uint64_t>> arrivals(4);
    std::map<uint64_t, std::pair<uint32_t, bool>> served;
    for (uint32_t node = 0; node < 4; ++node)
    {
        net[node]->SetAttribute("Weight", DoubleValue(weights[node]));
        net[node]->SetAttribute("Loss", DoubleValue(losses[node]));
        net[node]->TraceConnectWithoutContext("Arrival", Sink<uint64_t>([&, node](uint64_t slot) {
                                                  arrivals[node].insert(slot);
                                              }));
        for (const bool ok : {false, true})
        {
            net[node]->TraceConnectWithoutContext(
                ok ? "MacTxOk" : "MacTxLost",
                Sink<Ptr<const Packet>>([&, node, ok](Ptr<const Packet>) {
                    served[Simulator::Now().GetMilliSeconds()] = {node, ok};
                }));
        }
    }
    net.helper.RunFrames(5);
    std::vector<uint64_t> waiting(4);
    std::vector<uint64_t> delivered(4);
    for (uint64_t slot = 1; slot <= 5000; ++slot)
    {
        std::vector<double> bids;
        for (uint32_t node = 0; node < 4; ++node)
        {
            waiting[node] = arrivals[node].count(slot) != 0 ? slot : waiting[node];
            bids.push_back(std::sqrt(weights[node] * (1 - losses[node])) *
                           static_cast<double>(waiting[node] - delivered[node]));
        }
        const auto best = std::max_element(bids.begin(), bids.end());
        ASSERT_EQ(served.count(slot), *best > 0 ? 1 : 0) << slot;
        if (*best > 0)
        {
            const auto [node, ok] = served[slot];
            ASSERT_EQ(node, best - bids.begin()) << slot;
            delivered[node] = ok ? waiting[node] : delivered[node];
        }
    }
}

TEST_F(Traffic, OurLearnersStaySaneWhenIdleAndRecoverWhenBusy)
{
    for (const char* policy : {"ns3::AoiAdaptiveAlohaPolicy", "ns3::AoiSlotKeeperPolicy"})
    {
        const SlottedNet net(30, policy);
        SetOnAll(net, "Traffic", "bernoulli");
        SetOnAll(net, "Rate", "0.003");
        // No better than the arrivals allow, and no worse than ALOHA that knows N.
        const double idle = 1 / 0.003 + 1 / AoiWaitingAlohaChance(30, 1.0 / 30, 0.003, 1) - 2;
        EXPECT_THAT(net.MeasureAge(100, 400),
                    testing::AllOf(testing::Gt(0.95 / 0.003), testing::Lt(idle)))
            << policy;
        SetOnAll(net, "Rate", "1");
        // The bar that they meet at will.
        EXPECT_LT(net.MeasureAge(30, 100), 1.2 * AoiMeanAge(std::pow(29.0 / 30, 29) / 30))
            << policy;
        Simulator::Destroy();
    }
}

TEST_F(Traffic, APacketWhoseAcknowledgementIsLostArrivesOnce)
{
    const SlottedNet net(1, "ns3::AoiAlohaPolicy");
    SetOnAll(net, "SampleAtWill", "false");
    SetOnAll(net, "AckLoss", "0.75");
    for (int packet = 0; packet < 1000; ++packet)
    {
        At(MilliSeconds(100 * packet), [&] {
            net[0]->Send(AoiSample{0, Simulator::Now().GetNanoSeconds()}.MakePacket(16),
                         net.helper.GetChannel()->GetSink()->GetAddress(),
                         AOI_PROTOCOL);
        });
    }
    net.helper.RunFrames(100);
    EXPECT_EQ(net.monitor->GetStatistics(0).GetReceptions(), 1000);
    EXPECT_EQ(net.Total().deliveries, 1000);
    EXPECT_NEAR(net.Total().repeated, 3000, SIGMAS * std::sqrt(1000 * 12));
}

TEST_F(Traffic, ALostAcknowledgementSoundsLikeACollisionToAll)
{
    struct Listener : AoiPolicy
    {
        uint32_t GetNeeds() const override
        {
            return AOI_NEEDS_EVERY_SLOT;
        }

        AoiPlan Plan(uint64_t /* slot */) override
        {
            return AoiPlan::Silent();
        }

        void OnSlotEnd(uint64_t /* slot */, AoiSlotOutcome outcome) override
        {
            collisions += outcome == AoiSlotOutcome::COLLISION ? 1 : 0;
        }

        int collisions{0};
    };

    const SlottedNet net(2, "ns3::AoiAlohaPolicy", "P", DoubleValue(1));
    const auto listener = CreateObject<Listener>();
    net[1]->SetPolicy(listener);
    net[0]->SetAttribute("AckLoss", DoubleValue(1));
    net.helper.RunFrames(1);
    EXPECT_EQ(listener->collisions, 1000);
    EXPECT_EQ(net[0]->GetCounters().deliveries, 1000);
    EXPECT_EQ(net[0]->GetCounters().GetMeanAgeSlots(), 0);
}

TEST_F(Traffic, CaptureFollowsAUsersLossModelAndNodesThatMove)
{
    // Node 0 stands at 10 m. Node 1 walks away from 2 m: it is 3 dB stronger until 7.08 m, and as
    // much weaker from 14.13 m.
    SlottedNet net(2, "ns3::AoiAlohaPolicy", "P", DoubleValue(1));
    net.helper.SetReception("ns3::AoiCaptureModel",
                            "PropagationLossModel",
                            PointerValue(CreateObject<FriisPropagationLossModel>()),
                            "RayleighFading",
                            BooleanValue(false),
                            "SnrDb",
                            DoubleValue(200));
    MobilityHelper mobility;
    mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
    mobility.InstallAll();
    net.nodes.Get(0)->GetObject<MobilityModel>()->SetPosition({10, 0, 0});
    const auto walker = net.nodes.Get(1)->GetObject<ConstantVelocityMobilityModel>();
    walker->SetPosition({2, 0, 0});
    walker->SetVelocity({1, 0, 0});
    net.helper.RunFrames(20);
    EXPECT_EQ(net[1]->GetCounters().deliveries, std::floor(1000 * (10 / std::pow(10, 0.15) - 2)));
    EXPECT_EQ(net[0]->GetCounters().deliveries, std::ceil(1000 * (22 - 10 * std::pow(10, 0.15))));
}

TEST_F(Traffic, CaptureNoticesThatAStandingNodeWasMoved)
{
    SlottedNet net(1, "ns3::AoiAlohaPolicy");
    net.helper.SetReception("ns3::AoiCaptureModel", "RayleighFading", BooleanValue(false));
    MobilityHelper().InstallAll();
    net.helper.RunFrames(1);
    net.nodes.Get(0)->GetObject<MobilityModel>()->SetPosition({4, 0, 0}); // 18 dB down
    net.helper.RunFrames(1);
    EXPECT_EQ(net.Total().deliveries, 1000);
    EXPECT_EQ(net.Total().lost, 1000);
}

TEST_F(Traffic, AtWillAPlanThatWaitsForAGainIsAnAgeThreshold)
{
    struct Patient : AoiPolicy
    {
        uint32_t GetNeeds() const override
        {
            return AOI_NEEDS_SAMPLE_AGE;
        }

        AoiPlan Plan(uint64_t /* slot */) override
        {
            return AoiPlan::WithProbability(1).WhenGaining(50);
        }
    };

    const SlottedNet net(1, "ns3::AoiAlohaPolicy");
    net[0]->SetPolicy(CreateObject<Patient>());
    net.helper.RunFrames(10);
    EXPECT_EQ(net.Total().attempts, 200);
}

TEST_F(Traffic, TheHelperSetsTrafficAndLinks)
{
    AoiHelper helper;
    helper.SetTraffic(AOI_TRAFFIC_PERIODIC, 0.25);
    helper.SetLink({0.1, 5, 0.2});
    const auto install = [&] {
        return DynamicCast<AoiNetDevice>(
            helper.Install(NodeContainer(CreateObject<Node>())).Get(0));
    };
    const Ptr<AoiNetDevice> first = install();
    helper.SetTraffic(AOI_TRAFFIC_AT_WILL, 0);
    helper.SetLink({});
    const Ptr<AoiNetDevice> second = install();
    helper.InstallMonitor(CreateObject<Node>());
    helper.RunFrames(1);
    EXPECT_EQ(first->GetTraffic().kind, AOI_TRAFFIC_PERIODIC);
    EXPECT_EQ(first->GetTraffic().rate, 0.25);
    const AoiLinkSettings link = first->GetLink();
    EXPECT_EQ(std::tuple(link.loss, link.burstSlots, link.ackLoss), std::tuple(0.1, 5.0, 0.2));
    EXPECT_EQ(second->GetTraffic().kind, AOI_TRAFFIC_AT_WILL);
    EXPECT_TRUE(second->GetLink().IsIdeal());
}
} // namespace
} // namespace aoi_test
