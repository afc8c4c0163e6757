// SPDX-License-Identifier: GPL-2.0-only

#include "support/plain-turn-taker.h"
#include "support/simulation-test.h"

#include "ns3/aoi-ledger.h"

namespace aoi_test
{
namespace
{
/// guarded-turns keeps all of turn-taker's promises.
class TurnTaker : public SimulationTest, public testing::WithParamInterface<std::string>
{
  protected:
    static bool IsGuarded()
    {
        return GetParam() == "GuardedTurns";
    }

    const std::string m_policy = "ns3::Aoi" + GetParam() + "Policy";
};

INSTANTIATE_TEST_SUITE_P(Both,
                         TurnTaker,
                         testing::Values("TurnTaker", "GuardedTurns"),
                         [](const auto& info) { return info.param; });

/// The plain rule, on the released hooks.
template <typename Rule>
class PlainPolicy : public AoiPolicy
{
  public:
    uint32_t GetNeeds() const override
    {
        return AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_EVERY_SLOT | AOI_NEEDS_WINNER;
    }

  protected:
    void OnJoin(uint64_t /* slot */) override
    {
        m_rule = Rule();
        if constexpr (std::is_same_v<Rule, PlainGuard>)
        {
            m_rule = PlainGuard(GetOwnNumber());
        }
    }

    void OnOwnOutcome(uint64_t slot, bool delivered) override
    {
        m_attempt = {slot, delivered};
    }

    void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) override
    {
        const auto heard = static_cast<unsigned>(outcome);
        const auto draw = [this] { return DrawUniform(); };
        if constexpr (std::is_same_v<Rule, PlainGuard>)
        {
            m_rule.Hear(heard, GetWinner(), m_attempt.first == slot, m_attempt.second, draw);
        }
        else
        {
            m_rule.Hear(heard, m_attempt.first == slot, m_attempt.second, draw);
        }
    }

    AoiPlan Plan(uint64_t slot) override
    {
        return m_rule.WantsToSend(GetArrivalRate().has_value()) ? AoiPlan::Once(slot)
                                                                : AoiPlan::Silent();
    }

    Rule m_rule;

  private:
    std::pair<uint64_t, bool> m_attempt;
};

void
RunSlots(const SlottedNet& net, int64_t slots)
{
    net.helper.GetChannel()->StopAfter(MilliSeconds(slots));
    Simulator::Run();
}

double
MeasureAge(const SlottedNet& net, int64_t slots)
{
    const AoiCounters before = net.Total();
    RunSlots(net, slots);
    return (net.Total() -= before).GetMeanAgeSlots();
}

/// Joins, leaves, bad links and jammers, at random until slot `until`. The last two nodes ignore
/// the rule.
void
Disturb(const SlottedNet& net, std::mt19937& random, uint64_t until)
{
    const uint32_t count = net.devices.GetN();
    constexpr std::array CHANCES{0.0, 0.0, 0.1, 0.5, 1.0};
    for (uint32_t node = 0; node < count; ++node)
    {
        const Ptr<AoiNetDevice> device = net[node];
        const bool isJammer = node + 2 >= count;
        const uint64_t together = random() % 2 == 0 ? until / 2 : random() % until;
        for (const uint64_t slot : {together, random() % until, random() % until})
        {
            At(MilliSeconds(slot),
               [=, action = random() % 4, chance = CHANCES[random() % CHANCES.size()]] {
                   if (isJammer)
                   {
                       return device->GetPolicy()->SetAttribute("P", DoubleValue(chance));
                   }
                   action == 0   ? device->Leave()
                   : action == 1 ? device->Join()
                                 : device->SetAttribute(action == 2 ? "Loss" : "AckLoss",
                                                        DoubleValue(chance));
               });
        }
        if (isJammer)
        {
            device->SetPolicy(CreateObjectWithAttributes<AoiAlohaPolicy>("P", DoubleValue(0)));
        }
        At(MilliSeconds(until), [=] {
            device->SetAttribute("Loss", DoubleValue(0));
            device->SetAttribute("AckLoss", DoubleValue(0));
            isJammer ? device->Leave() : node == 0 ? device->Join() : void();
        });
    }
}

TEST_P(TurnTaker, SendsExactlyAsNodesThatShareNothingWould)
{
    for (unsigned seed = 0; seed < 120 && !HasFailure(); ++seed)
    {
        std::array<std::set<std::pair<int64_t, uint32_t>>, 2> attempts;
        const bool hasArrivals = seed % 4 == 1;
        const StringValue traffic(hasArrivals ? "bernoulli" : "at-will");
        const DoubleValue rate(hasArrivals ? 0.06 : -1);
        const char* reception = seed % 3 == 1 ? "ns3::AoiCaptureModel" : "ns3::AoiMultiPacketModel";
        const DoubleValue greed(seed % 2 == 0 ? 1 : 0.9);
        for (const int isPlain : {0, 1})
        {
            std::mt19937 random(seed);
            RngSeedManager::SetRun(seed);
            const uint32_t count = 3 + random() % 12;
            SlottedNet net(count, m_policy);
            for (uint32_t node = 0; node < count; ++node)
            {
                if (isPlain == 1)
                {
                    net[node]->SetPolicy(
                        IsGuarded() ? Ptr<AoiPolicy>(CreateObject<PlainPolicy<PlainGuard>>())
                                    : Ptr<AoiPolicy>(CreateObject<PlainPolicy<PlainTurnTaker>>()));
                }
                net[node]->SetAttribute("Traffic", traffic);
                net[node]->SetAttribute("Rate", rate);
                net[node]->TraceConnectWithoutContext(
                    "MacTx",
                    Sink<Ptr<const Packet>>([&, node](Ptr<const Packet>) {
                        attempts[isPlain].emplace(Simulator::Now().GetMilliSeconds(), node);
                    }));
            }
            if (seed % 3 != 0)
            {
                net.helper.SetReception(reception);
                net.helper.AssignStreams(net.devices, 0);
            }
            Disturb(net, random, 1500);
            if (IsGuarded() && seed % 5 == 0) // a cheat that has the channel before the others come
            {
                net[count - 1]->GetPolicy()->SetAttribute("P", greed);
            }
            RunSlots(net, IsGuarded() ? 3000 : 1600);
            Simulator::Destroy();
        }
        const auto [ours, plain] = std::mismatch(attempts[0].begin(),
                                                 attempts[0].end(),
                                                 attempts[1].begin(),
                                                 attempts[1].end());
        EXPECT_TRUE(ours == attempts[0].end() && plain == attempts[1].end())
            << "seed " << seed << ", slot " << (ours != attempts[0].end() ? ours : plain)->first;
    }
}

TEST_P(TurnTaker, HealsWithinTwelveSlotsANodeOfItsLastPause)
{
    for (unsigned seed = 0; seed < 300 && !HasFailure(); ++seed)
    {
        std::mt19937 random(seed);
        RngSeedManager::SetRun(seed);
        const uint32_t most = 1 + random() % (seed % 10 == 0 ? 300 : 30);
        const SlottedNet net(most + 2, m_policy);
        const uint64_t until = 100 + random() % (30 * most);
        Disturb(net, random, until);
        RunSlots(net, static_cast<int64_t>(until) + 12 * most + 200 + (IsGuarded() ? 8192 : 0));
        const int64_t nodes = net.helper.GetChannel()->GetNodeCount();
        const AoiCounters before = net.Total();
        RunSlots(net, nodes + 2);
        EXPECT_EQ((net.Total() -= before).attempts, nodes) << "seed " << seed;
        EXPECT_EQ(MeasureAge(net, nodes + 2), static_cast<double>(nodes + 1) / 2)
            << "seed " << seed;
        Simulator::Destroy();
    }
}

TEST_P(TurnTaker, MeetsItsBarsWhenSteadyUnderLossAndUnderChurn)
{
    for (const int64_t nodes : {1, 2, 3, 10, 37, 100, 363, 1000})
    {
        const auto n = static_cast<double>(nodes);
        SlottedNet net(nodes, m_policy);
        RunSlots(net, 20 * nodes + 200);
        EXPECT_EQ(MeasureAge(net, nodes + 2), (n + 1) / 2) << nodes;
        net.helper.SetLoss(0.1);
        net.helper.AssignStreams(net.devices, 0);
        EXPECT_LE(MeasureAge(net, 50 * nodes + 20'000), 0.6 * n + 1) << nodes;
        net.helper.SetLoss(0);
        std::mt19937 random(1);
        const int64_t slots = 100 * nodes + 20'000;
        for (int64_t slot = 0; slot < slots; slot += 1 + std::geometric_distribution(0.01)(random))
        {
            At(Simulator::Now() + MilliSeconds(slot), [device = net[random() % nodes]] {
                device->Leave();
                device->Join();
            });
        }
        EXPECT_LE(MeasureAge(net, slots), 0.55 * n + 1) << nodes;
        Simulator::Destroy();
    }
}

TEST_P(TurnTaker, SettlesWithinAThousandSlotsOfAnExodusOrACrowd)
{
    for (unsigned seed = 0; seed < 40; ++seed)
    {
        RngSeedManager::SetRun(seed);
        const SlottedNet net(60, m_policy);
        RunSlots(net, 1400 + seed);
        for (const int64_t nodes : {15, 60})
        {
            for (uint32_t node = 15; node < 60; ++node)
            {
                nodes == 15 ? net[node]->Leave() : net[node]->Join();
            }
            RunSlots(net, 1000);
            EXPECT_EQ(MeasureAge(net, nodes + 2), static_cast<double>(nodes + 1) / 2) << seed;
        }
        Simulator::Destroy();
    }
}

TEST_P(TurnTaker, KeepsItsCycleThroughEmptyQueuesAndLinksThatAreOff)
{
    for (const bool hasArrivals : {false, true})
    {
        const SlottedNet net(100, m_policy);
        for (uint32_t node = 0; node < 100; ++node)
        {
            net[node]->SetAttribute("Traffic", StringValue(hasArrivals ? "bernoulli" : "at-will"));
            net[node]->SetAttribute("Rate", DoubleValue(hasArrivals ? 0.03 : -1));
            net[node]->SetAttribute("Loss", DoubleValue(hasArrivals ? 0 : 0.1));
            net[node]->SetAttribute("BurstSlots", DoubleValue(hasArrivals ? -1 : 200));
        }
        // The best ALOHA's, with neither.
        EXPECT_LT(net.MeasureAge(10, 50), AoiMeanAge(0.01 * std::pow(0.99, 99)));
        Simulator::Destroy();
    }
}

TEST_P(TurnTaker, NeitherADeadLinkNorAGreedyNodeStopsTheOthers)
{
    // Guards answer a greedy node with pauses, which the tests of cheats cover.
    for (const bool isGreedy : {false, !IsGuarded()})
    {
        const SlottedNet net(11, m_policy);
        isGreedy
            ? net[10]->SetPolicy(CreateObjectWithAttributes<AoiAlohaPolicy>("P", DoubleValue(0.5)))
            : net[10]->SetAttribute("Loss", DoubleValue(1));
        RunSlots(net, 50'000);
        for (uint32_t node = 0; node < 10; ++node)
        {
            // The best ALOHA beside the same node.
            EXPECT_LT(net[node]->GetCounters().GetMeanAgeSlots(),
                      AoiMeanAge(0.1 * std::pow(0.9, 9) * (isGreedy ? 0.5 : 0.9)));
        }
        Simulator::Destroy();
    }
}

using GuardedTurns = SimulationTest;

/// Knows the cycle as an honest node would, and acts on it by a function.
class Cheat : public PlainPolicy<PlainGuard>
{
  public:
    using Strategy = std::function<double(const PlainGuard&)>;

    explicit Cheat(Strategy strategy)
        : m_strategy(std::move(strategy))
    {
    }

  protected:
    AoiPlan Plan(uint64_t slot) override
    {
        return DrawUniform() < m_strategy(m_rule) ? AoiPlan::Once(slot) : AoiPlan::Silent();
    }

  private:
    Strategy m_strategy;
};

double
Obey(const PlainGuard& rule)
{
    return rule.WantsToSend(false) ? 1 : 0;
}

enum class Others
{
    STEADY,
    COME_LATE, ///< all but one
    CHURN
};

/// The first node's mean age and attempts a slot. Its age runs on when it leaves and joins again.
std::pair<double, double>
MeasureCheat(uint32_t nodes,
             const Cheat::Strategy& strategy,
             Others others,
             int64_t rejoinEvery = 0)
{
    const int64_t slots = others == Others::CHURN ? 100'000 : 6000;
    const SlottedNet net(nodes, "ns3::AoiGuardedTurnsPolicy");
    net[0]->SetPolicy(CreateObject<Cheat>(strategy));
    const auto rejoin = [](Ptr<AoiNetDevice> device) {
        return [device] {
            device->Leave();
            device->Join();
        };
    };
    std::mt19937 random(1);
    for (int64_t slot = 0; others == Others::CHURN && slot < slots;
         slot += 1 + std::geometric_distribution(0.01)(random))
    {
        At(MilliSeconds(slot), rejoin(net[1 + random() % (nodes - 1)]));
    }
    for (uint32_t node = 2; others == Others::COME_LATE && node < nodes; ++node)
    {
        AoiHelper::Visit(net.devices.Get(node), MilliSeconds(100), Seconds(1000));
    }
    for (int64_t slot = rejoinEvery; rejoinEvery > 0 && slot < slots; slot += rejoinEvery)
    {
        At(MilliSeconds(slot), rejoin(net[0]));
    }
    AoiLedger ledger;
    net[0]->TraceConnectWithoutContext("MacTxOk", Sink<Ptr<const Packet>>([&](Ptr<const Packet>) {
                                           ledger.NoteDelivery(Simulator::Now().GetMilliSeconds(),
                                                               Simulator::Now().GetMilliSeconds());
                                       }));
    ledger.Join(0);
    RunSlots(net, 2000);
    const AoiCounters before = ledger.GetCounters(2000, net[0]->GetCounters().attempts);
    RunSlots(net, slots - 2000);
    const AoiCounters counters = ledger.GetCounters(slots, net[0]->GetCounters().attempts) -=
        before;
    Simulator::Destroy();
    return {counters.GetMeanAgeSlots(),
            static_cast<double>(counters.attempts) / static_cast<double>(counters.slots)};
}

void
ExpectNoGain(std::pair<double, double> cheating,
             std::pair<double, double> obeying,
             const std::string& what)
{
    EXPECT_GT(cheating.first, 0.98 * obeying.first) << what;
    EXPECT_GT(cheating.first + cheating.second, 0.98 * (obeying.first + obeying.second)) << what;
}

std::map<std::string, Cheat::Strategy>
ListCheats()
{
    std::map<std::string, Cheat::Strategy> cheats{
        {"poses as a newcomer",
         [](const PlainGuard& rule) {
             return rule.ExpectsSilence() && !rule.HasDelivered() ? 1 : 0;
         }},
        {"fills the pauses",
         [](const PlainGuard& rule) {
             return rule.ExpectsSilence() || rule.IsPaused() ? 1 : Obey(rule);
         }},
        {"never stops", [](const PlainGuard&) { return 1; }},
        {"leaves no two slots idle",
         [](const PlainGuard& rule) { return rule.IsBeat() ? 1 : Obey(rule); }}};
    for (const double p : {1.0, 0.1, 0.01})
    {
        cheats[fmt::format("takes the door, {}", p)] = [p](const PlainGuard& rule) {
            return rule.ExpectsSilence() && !rule.IsBeat() ? p : Obey(rule);
        };
        cheats[fmt::format("takes the last slot, {}", p)] = [p](const PlainGuard& rule) {
            return rule.ExpectsSilence() && rule.IsBeat() ? p : Obey(rule);
        };
        cheats[fmt::format("jams newcomers, {}", p)] = [p](const PlainGuard& rule) {
            return rule.IsSplitting() && !rule.IsPaused() ? std::max(p, Obey(rule)) : Obey(rule);
        };
    }
    for (const int period : {2, 3, 4, 5, 6})
    {
        cheats[fmt::format("keeps a beat of {}", period)] = [period](const PlainGuard&) {
            return Simulator::Now().GetMilliSeconds() % period == 0 ? 1 : 0;
        };
    }
    return cheats;
}

TEST_F(GuardedTurns, NoCheatAimedAtItsRuleGains)
{
    for (const uint32_t nodes : {2, 3, 10, 50})
    {
        for (const Others others : {Others::STEADY, Others::COME_LATE, Others::CHURN})
        {
            if (others == Others::CHURN && nodes != 10)
            {
                continue;
            }
            const auto obeying = MeasureCheat(nodes, Obey, others);
            for (const auto& [name, strategy] : ListCheats())
            {
                ExpectNoGain(
                    MeasureCheat(nodes, strategy, others),
                    obeying,
                    fmt::format("{} among {}, case {}", name, nodes, static_cast<int>(others)));
            }
            for (const int64_t cycles : {3, 10})
            {
                ExpectNoGain(MeasureCheat(nodes, Obey, others, cycles * (nodes + 2)),
                             obeying,
                             "leaves and joins again");
            }
        }
    }
}

/// Checks the rule's premise from outside.
struct OffenceWatch : PlainPolicy<PlainGuard>
{
    AoiPlan Plan(uint64_t /* slot */) override
    {
        pausedSlots += m_rule.IsPaused() ? 1 : 0;
        return AoiPlan::Silent();
    }

    uint64_t pausedSlots{0};
};

TEST_F(GuardedTurns, NoHonestNodeOffendsWhateverIsLost)
{
    for (unsigned seed = 0; seed < 150; ++seed)
    {
        std::mt19937 random(seed);
        RngSeedManager::SetRun(seed);
        const uint32_t count = 4 + random() % 30;
        SlottedNet net(count, "ns3::AoiGuardedTurnsPolicy");
        if (seed % 3 != 0)
        {
            net.helper.SetReception(seed % 3 == 1 ? "ns3::AoiCaptureModel"
                                                  : "ns3::AoiMultiPacketModel");
        }
        for (uint32_t node = 0; seed % 2 == 1 && node < count; ++node)
        {
            net[node]->SetAttribute("Traffic", StringValue("bernoulli"));
            net[node]->SetAttribute("Rate", DoubleValue(0.05));
        }
        Disturb(net, random, 3000);
        const auto watch = CreateObject<OffenceWatch>();
        DynamicCast<AoiNetDevice>(net.helper.Install(NodeContainer(1)).Get(0))->SetPolicy(watch);
        const bool cheatsDeliver = seed == 0;
        for (const uint32_t jammer : {count - 2, count - 1})
        {
            net[jammer]->SetAttribute("Loss", DoubleValue(cheatsDeliver ? 0 : 1));
        }
        if (cheatsDeliver)
        {
            net[count - 1]->GetPolicy()->SetAttribute("P", DoubleValue(0.2));
        }
        RunSlots(net, 2999);
        EXPECT_EQ(watch->pausedSlots > 0, cheatsDeliver) << "seed " << seed;
        Simulator::Destroy();
    }
}
} // namespace
} // namespace aoi_test
