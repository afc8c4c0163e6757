// SPDX-License-Identifier: GPL-2.0-only

// Capture with several receivers, against a plain model that draws every fade.

#include "support/simulation-test.h"

#include "ns3/aoi-link-judge.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"

#include <numeric>
#include <random>

namespace aoi_test
{
namespace
{
using Space = SimulationTest;

/// Nodes, and for each the receivers that will do.
struct Site
{
    double GetSnr(const Vector& a, const Vector& b) const
    {
        const auto wrap = [this](double offset) {
            return torus > 0 ? std::remainder(offset, torus) : offset;
        };
        return 1e5 *
               std::pow(std::max(std::hypot(wrap(a.x - b.x), wrap(a.y - b.y), a.z - b.z), 1.0),
                        -exponent);
    }

    double exponent;
    double torus;
    std::vector<Vector> nodes{};
    std::vector<Vector> receivers{};
    std::vector<std::vector<size_t>> receiversOf{};
};

constexpr double LEAST_SINR = 2;

Site
ScatterPairs(size_t count, double exponent, bool isTorus, std::mt19937_64& random)
{
    const double side = std::sqrt(static_cast<double>(count) / 0.01);
    std::uniform_real_distribution<double> uniform(0, 1);
    Site site{exponent, isTorus ? side : 0};
    for (size_t node = 0; node < count; ++node)
    {
        // Off a torus, half of the nodes crowd into a corner.
        const double span = !isTorus && node % 2 == 0 ? side / 5 : side;
        site.nodes.emplace_back(span * uniform(random),
                                span * uniform(random),
                                2 * uniform(random));
        site.receivers.push_back(site.nodes.back() +
                                 Vector(12 * uniform(random) - 6, 12 * uniform(random) - 6, 0));
        site.receiversOf.push_back({node});
    }
    return site;
}

/// Three gateways for the first five nodes, one receiver for the next three, and two pairs.
Site
MakeMixedSite()
{
    Site site{3, 0};
    site.nodes = {{0, 3, 0},
                  {4, 1, 0},
                  {9, 2, 0},
                  {15, -2, 0},
                  {7, 9, 0},
                  {20, 20, 0},
                  {23, 20, 0},
                  {20, 24, 0},
                  {0, 15, 0},
                  {10, 18, 0}};
    site.receivers = {{0, 0, 0}, {12, 0, 0}, {6, 6, 0}, {21, 22, 0}, {2, 13, 0}, {10, 14, 0}};
    site.receiversOf.assign(5, {0, 1, 2});
    site.receiversOf.insert(site.receiversOf.end(), {{3}, {3}, {3}, {4}, {5}});
    return site;
}

/// Each node's deliveries, and then the slots with exactly one, if all send with the chance p.
std::vector<double>
DrawEveryFade(const Site& site, double p, int slots)
{
    std::mt19937_64 random(RngSeedManager::GetRun());
    std::exponential_distribution<double> fade;
    std::bernoulli_distribution sends(p);
    std::vector<double> counts(site.nodes.size() + 1);
    for (int slot = 0; slot < slots; ++slot)
    {
        std::vector<size_t> senders;
        for (size_t node = 0; node < site.nodes.size(); ++node)
        {
            senders.resize(senders.size() + (sends(random) ? 1 : 0), node);
        }
        std::set<size_t> decoded;
        for (size_t receiver = 0; receiver < site.receivers.size(); ++receiver)
        {
            std::vector<double> powers;
            powers.reserve(senders.size());
            for (const size_t node : senders)
            {
                powers.push_back(fade(random) *
                                 site.GetSnr(site.nodes[node], site.receivers[receiver]));
            }
            const double total = std::accumulate(powers.begin(), powers.end(), 1.0);
            for (size_t i = 0; i < senders.size(); ++i)
            {
                const std::vector<size_t>& own = site.receiversOf[senders[i]];
                if (powers[i] >= LEAST_SINR * (total - powers[i]) &&
                    std::count(own.begin(), own.end(), receiver) > 0)
                {
                    decoded.insert(senders[i]);
                }
            }
        }
        for (const size_t node : decoded)
        {
            ++counts[node];
        }
        counts.back() += decoded.size() == 1 ? 1 : 0;
    }
    return counts;
}

template <typename Model = ConstantPositionMobilityModel>
Ptr<MobilityModel>
StandAt(const Vector& spot)
{
    const Ptr<MobilityModel> mobility = CreateObject<Model>();
    mobility->SetPosition(spot);
    return mobility;
}

struct SpatialNet : SlottedNet
{
    /// @param mayMove whether the nodes' mobility models rule out the formula
    SpatialNet(const Site& site, double p, bool mayMove = false)
        : SlottedNet(site.nodes.size(), "ns3::AoiAlohaPolicy", "P", DoubleValue(p)),
          capture(
              CreateObjectWithAttributes<AoiCaptureModel>("SnrDb",
                                                          DoubleValue(50),
                                                          "ThresholdDb",
                                                          DoubleValue(10 * std::log10(LEAST_SINR)),
                                                          "TorusSide",
                                                          DoubleValue(site.torus)))
    {
        Config::SetDefault("ns3::LogDistancePropagationLossModel::Exponent",
                           DoubleValue(site.exponent));
        helper.SetChannelAttribute("Reception", PointerValue(capture));
        std::transform(site.receivers.begin(),
                       site.receivers.end(),
                       std::back_inserter(receivers),
                       StandAt<>);
        for (size_t k = 0; site.receiversOf[0].size() > 1 && k < site.receiversOf[0].size(); ++k)
        {
            capture->AddReceiver(receivers[k]);
        }
        for (size_t node = 0; node < site.nodes.size(); ++node)
        {
            nodes.Get(node)->AggregateObject(
                mayMove ? StandAt<ConstantVelocityMobilityModel>(site.nodes[node])
                        : StandAt(site.nodes[node]));
            capture->SetReceiver(nodes.Get(node),
                                 site.receiversOf[node].size() == 1
                                     ? receivers[site.receiversOf[node][0]]
                                     : nullptr);
        }
        helper.AssignStreams(devices, 0);
    }

    Ptr<AoiCaptureModel> capture;
    std::vector<Ptr<MobilityModel>> receivers;
};

void
ExpectTheSameShare(double a, double b, double trials, const std::string& what)
{
    const double share = (a + b) / (2 * trials);
    EXPECT_NEAR(a, b, SIGMAS * std::sqrt(2 * trials * share * (1 - share)) + 1) << what;
}

TEST_F(Space, DeliveriesAreThoseOfAModelThatDrawsEveryFadeAndOfTheClosedForm)
{
    constexpr int SLOTS = 20'000;
    constexpr double P = 0.3;
    std::mt19937_64 random(RngSeedManager::GetRun());
    for (const Site& site : {MakeMixedSite(), ScatterPairs(12, 3.5, true, random)})
    {
        const std::vector<double> plain = DrawEveryFade(site, P, SLOTS);
        for (const bool mayMove : {false, true})
        {
            const SpatialNet net(site, P, mayMove);
            std::map<Time, int> bySlot;
            net.monitor->TraceConnectWithoutContext(
                "Sample",
                Sink<uint32_t, Time>([&](uint32_t, Time made) { ++bySlot[made]; }));
            net.helper.RunFrames(SLOTS / 1000);
            const auto space = AoiSpace::Find(*net.capture, *net.helper.GetChannel());
            EXPECT_EQ(space == nullptr, mayMove);
            std::vector<double> probabilities(site.nodes.size(), P);
            probabilities.push_back(0); // the sink
            for (uint32_t node = 0; node < site.nodes.size(); ++node)
            {
                ExpectTheSameShare(static_cast<double>(net[node]->GetCounters().deliveries),
                                   plain[node],
                                   SLOTS,
                                   fmt::format("node {}", node));
                if (space)
                {
                    const double v = P * space->FindClearChance(node, probabilities);
                    EXPECT_NEAR(plain[node], SLOTS * v, SIGMAS * std::sqrt(SLOTS * v * (1 - v)))
                        << node;
                }
            }
            const auto singles = std::count_if(bySlot.begin(), bySlot.end(), [](const auto& slot) {
                return slot.second == 1;
            });
            ExpectTheSameShare(static_cast<double>(singles),
                               plain.back(),
                               SLOTS,
                               "slots with one delivery");
            Simulator::Destroy();
        }
    }
}

TEST_F(Space, TheBoundsNeverChangeADecisionOfTheFullProduct)
{
    std::mt19937_64 random(RngSeedManager::GetRun());
    for (const auto& [exponent, isTorus] : {std::pair{4.0, true}, {3.0, false}, {2.2, true}})
    {
        const Site site = ScatterPairs(isTorus ? 2000 : 2100,
                                       exponent,
                                       isTorus,
                                       random); // with and without a table
        AoiSpace space{{1e5, 1, exponent, site.torus}, LEAST_SINR};
        std::vector<uint32_t> senders;
        for (uint32_t node = 0; node < site.nodes.size(); ++node)
        {
            space.nodes.push_back(space.terrain.Fold(site.nodes[node]));
            space.receivers.push_back(space.terrain.Fold(site.receivers[node]));
            space.receiverOf.push_back(node);
            senders.resize(senders.size() + (random() % 8 == 0 ? 1 : 0), node);
        }
        AoiLinkJudge judge(space);
        for (const uint32_t node : senders)
        {
            const double scale = LEAST_SINR / site.GetSnr(site.nodes[node], site.receivers[node]);
            double chance = std::exp(-scale);
            for (const uint32_t other : senders)
            {
                chance /= other == node
                              ? 1
                              : 1 + scale * site.GetSnr(site.nodes[other], site.receivers[node]);
            }
            for (const double margin : {1e-10, 1e-4, 1e-2, 0.1, 0.5})
            {
                bool below = false;
                bool above = true;
                judge.Decide(
                    senders,
                    {{node, chance * (1 - margin), &below}, {node, chance * (1 + margin), &above}});
                EXPECT_TRUE(below && !above) << exponent << ", " << margin;
            }
        }
    }
}

TEST_F(Space, MovesNewNodesAndNewReceiversCountFromThenOn)
{
    SpatialNet net({4, 0, {{0, 0, 0}}, {{1, 0, 0}}, {{0}}}, 1);
    net.helper.SetChannelAttribute("Packets", StringValue("watched"));
    const auto countDeliveries = [&] {
        const uint64_t before = net[0]->GetCounters().deliveries;
        net.helper.RunFrames(1);
        return net[0]->GetCounters().deliveries - before;
    };
    EXPECT_GT(countDeliveries(), 990);
    net.receivers[0]->SetPosition({1000, 0, 0});
    EXPECT_EQ(countDeliveries(), 0);
    net.capture->SetReceiver(net.nodes.Get(0), StandAt({0, 2, 0}));
    EXPECT_GT(countDeliveries(), 990);

    const Ptr<Node> jammer = CreateObject<Node>();
    jammer->AggregateObject(StandAt({0, 4, 0}));
    net.capture->SetReceiver(jammer, StandAt({0, 5, 0}));
    net.helper.Install(jammer);
    // An equal signal leaves a chance of 1 / (1 + threshold).
    EXPECT_NEAR(static_cast<double>(countDeliveries()),
                1000 / 3.0,
                SIGMAS * std::sqrt(1000 * 2 / 9.0));
}

TEST_F(Space, WhatItCannotDoIsRefusedByName)
{
    const auto run = [](const std::function<void(const SpatialNet&)>& spoil) {
        const SpatialNet net(MakeMixedSite(), 0.5);
        spoil(net);
        net.helper.RunFrames(1);
    };
    EXPECT_DEATH(
        run([](const SpatialNet& net) { net[2]->SetPolicy(CreateObject<AoiTurnTakerPolicy>()); }),
        "AoiTurnTakerPolicy needs every slot's outcome");
    EXPECT_DEATH(run([](const SpatialNet& net) { net.helper.Install(NodeContainer(1)); }),
                 "no MobilityModel");
    EXPECT_DEATH(
        run([](const SpatialNet& net) { net.receivers[1]->SetPosition({std::nan(""), 0, 0}); }),
        "not finite");
}
} // namespace
} // namespace aoi_test
