// SPDX-License-Identifier: GPL-2.0-only

// Rules for the monitor, and tickets.

#include "support/program-test.h"
#include "support/simulation-test.h"

namespace aoi_test
{
namespace
{
using RuleInAScript = SimulationTest;
using MonitorRule = ProgramTest;

/// Counts every second packet, and keeps what it has seen.
struct EverySecond : AoiMonitorRule
{
    bool Judge(uint64_t /* slot */, uint32_t /* sender */, AoiReply& /* reply */) override
    {
        return ++packets % 2 == 0;
    }

    void OnSlotEnd(uint64_t slot, AoiSlotOutcome outcome) override
    {
        EXPECT_EQ(slot, ++slots);
        decoded += outcome == AoiSlotOutcome::DELIVERY ? 1 : 0;
    }

    uint64_t packets{0};
    uint64_t slots{0};
    uint64_t decoded{0};
};

TEST_F(RuleInAScript, ADiscardedUpdateDoesNotLowerAge)
{
    for (int again = 0; again < 2; ++again)
    {
        SlottedNet net(1, "ns3::AoiAlohaPolicy", "P", DoubleValue(1));
        const auto rule = CreateObject<EverySecond>();
        net.helper.SetChannelAttribute("Rule", PointerValue(rule));
        EXPECT_DOUBLE_EQ(net.MeasureAge(1, 1), 0.5);
        EXPECT_EQ(net.Total().deliveries, 1000);
        EXPECT_EQ(net.Total().discarded, 1000);
        EXPECT_EQ(net.Total().collided, 0);
        EXPECT_EQ(rule->slots, 2000);
        EXPECT_EQ(rule->decoded, 2000);
        Simulator::Destroy();
    }
}

/// Keeps its turns, jams the others out of theirs, and then jams the doors but for one pause.
class Locker : public AoiTicketsPolicy
{
  public:
    static constexpr uint64_t START = 2000;
    static constexpr uint64_t BURST = 120;
    static constexpr uint64_t PAUSE = START + 400'000;
    static constexpr uint64_t AGAIN = PAUSE + 120 * AoiTicketRule::DOOR_PERIOD;

  protected:
    AoiPlan Plan(uint64_t slot) override
    {
        const bool jamsAll =
            (slot >= START && slot < START + BURST) || (slot >= AGAIN && slot < AGAIN + BURST);
        const bool jamsDoor = slot % AoiTicketRule::DOOR_PERIOD == 0 && slot >= START &&
                              (slot < PAUSE || slot >= AGAIN);
        const AoiPlan own = AoiTicketsPolicy::Plan(slot);
        return jamsAll || jamsDoor || own.first == slot ? AoiPlan::Once(slot)
                                                        : AoiPlan::Silent().Until(slot);
    }
};

TEST_F(RuleInAScript, ALongJamFreesNoTurnsForTheJammer)
{
    SlottedNet net(10, "ns3::AoiTicketsPolicy");
    net.helper.SetRule("ns3::AoiTicketRule");
    net[0]->SetAttribute("Policy", PointerValue(CreateObject<Locker>()));
    net.helper.RunFrames(410);
    const AoiCounters before = net[0]->GetCounters();
    net.helper.RunFrames(20);
    const AoiCounters after = net[0]->GetCounters() -= before;
    EXPECT_GT(after.deliveries, 0);
    EXPECT_LT(after.deliveries, 1.02 * 20'000 * 15 / 16 / 10);
}

/// A newcomer that waits whole periods of the doors, so that each try falls one phase later.
class ForeseeableNewcomer : public AoiTicketsPolicy
{
  protected:
    void OnOwnOutcome(uint64_t slot, bool delivered) override
    {
        AoiTicketsPolicy::OnOwnOutcome(slot, delivered);
        m_isIn = m_isIn || delivered;
        ++m_tries;
        m_next = slot + 1 + 16 * DrawBelow(m_tries < 16 ? 1 : (m_tries * m_tries + 255) / 256 + 1);
    }

    AoiPlan Plan(uint64_t slot) override
    {
        return m_isIn ? AoiTicketsPolicy::Plan(slot) : AoiPlan::Once(std::max(slot, m_next));
    }

  private:
    bool m_isIn{false};
    uint64_t m_tries{0};
    uint64_t m_next{0};
};

TEST_F(RuleInAScript, JammingRetriesPaysOnlyIfTheirPhaseCanBeForeseen)
{
    const auto findLowestAge = [](bool isForeseeable) {
        double lowest = HUGE_VAL;
        for (int seed = 0; seed < 12; ++seed)
        {
            SlottedNet net(3, "ns3::AoiTicketsPolicy");
            net.helper.SetRule("ns3::AoiTicketRule");
            net.helper.AssignStreams(net.devices, 100 * seed);
            net[0]->SetPolicy(
                CreateObjectWithAttributes<AoiRetryJammerPolicy>("Patience",
                                                                 DoubleValue(1 + seed % 3 * 0.5)));
            for (uint32_t node = 1; isForeseeable && node < 3; ++node)
            {
                net[node]->SetPolicy(CreateObject<ForeseeableNewcomer>());
            }
            net.helper.RunFrames(20);
            const AoiCounters before = net[0]->GetCounters();
            net.helper.RunFrames(20);
            lowest = std::min(lowest, (net[0]->GetCounters() -= before).GetMeanAgeSlots());
            Simulator::Destroy();
        }
        return lowest;
    };
    // An honest node among three waits 3.2 slots for each turn.
    EXPECT_LT(findLowestAge(true), 0.5);
    EXPECT_GE(findLowestAge(false), 1.12);
}

TEST_F(RuleInAScript, ANewcomerIsToldOfATurnHoweverFarAhead)
{
    // The first wave's turns fill the next 70,000 slots, and the second wave's fill the gaps.
    const auto rule = CreateObject<AoiTicketRule>();
    std::map<uint64_t, uint32_t> owners;
    uint64_t longest = 0;
    AoiReply reply;
    for (uint32_t node = 0; node < AoiTicketRule::MOST_MEMBERS; ++node)
    {
        reply.clear();
        ASSERT_TRUE(rule->Judge(1, node, reply));
        ASSERT_NE(reply.back(), AoiTicketRule::CONTINUED);
        uint64_t slot = 1;
        uint64_t before = 1;
        for (const uint16_t gap : reply)
        {
            if (slot += gap; gap != AoiTicketRule::CONTINUED)
            {
                ASSERT_TRUE(owners.emplace(slot, node).second)
                    << "slot " << slot << " is booked twice";
                longest = std::max(longest, slot - std::exchange(before, slot));
            }
        }
    }
    EXPECT_GT(longest, 65'535);
}

TEST_F(RuleInAScript, OneServesOneNetwork)
{
    const auto rule = CreateObject<AoiTicketRule>();
    CreateObject<AoiChannel>()->SetAttribute("Rule", PointerValue(rule));
    EXPECT_DEATH(CreateObject<AoiChannel>()->SetAttribute("Rule", PointerValue(rule)),
                 "has served another network");
}

TEST_F(MonitorRule, ALoadedOneRunsWithEveryReceptionModelAndOnTheRadio)
{
    const std::string load =
        std::string("--load=\"$SOURCE\"/examples/studies/rationed.cc --frames=4 --nodes=3") + BARE;
    for (const char* network : {"",
                                "--reception=capture",
                                "--reception=multi",
                                "--reception=mini-slot",
                                "--radio=lr-wpan"})
    {
        const Json deaf =
            RunJson(fmt::format("{} {} --mac=aloha --rule=ns3::RationRule", load, network));
        EXPECT_GT(deaf["discarded"], 0) << network;
        EXPECT_LE(deaf["throughput"], 3.0 / 20) << network;
        EXPECT_GE(deaf["mean_age_slots"], 9.5 - 0.1) << network;
        const Json heedful = RunJson(fmt::format("{} {} --mac=rationed", load, network));
        EXPECT_EQ(heedful["discarded"], 0) << network;
        EXPECT_GT(heedful["throughput"], 0.1) << network;
    }
}

TEST_F(MonitorRule, ItsReplyTakesAirtime)
{
    const std::string radio = std::string("--radio=lr-wpan --frames=1") + BARE;
    const auto getSlot = [&](const std::string& mac) {
        return std::stod(RunJson(radio + " --mac=" + mac)["config"]["slot"].get<std::string>());
    };
    EXPECT_NEAR(getSlot("tickets") - getSlot("tdma"), 6 * 64e-6, 1e-12);
    ExpectRefusal(radio + " --mac=tickets --slot=2ms", "--slot");
    // Longer slots must not mean fewer samples a second.
    const std::string both = " --radio=lr-wpan --mac=tdma,tickets --nodes=3 --rate=0.01 --frames=2 "
                             "--runs=1 --report=false";
    for (const std::string command : {"sweep", "compare"})
    {
        EXPECT_EQ(RunJson(command + both)["points"],
                  RunJson(command + both + " --slot=2832us --out=given")["points"]);
    }
}

TEST_F(MonitorRule, TicketsComeCloseToTdmaWithoutN)
{
    for (const int nodes : {3, 10, 100, 1000})
    {
        const auto run = [nodes, this](const std::string& flags) {
            return RunJson(
                fmt::format("--mac=tickets --frameSlots={} --frames=40 --warmupFrames=10 {}{}",
                            std::max(1000, 10 * nodes),
                            flags,
                            BARE));
        };
        const Json steady = run(fmt::format("--nodes={}", nodes));
        EXPECT_LE(steady["mean_age_slots"], 0.55 * nodes + 1);
        EXPECT_LE(steady["attempts"].get<double>() / steady["deliveries"].get<double>(), 1.05);
        EXPECT_LE(run(fmt::format("--nodes={} --loss=0.1", nodes))["mean_age_slots"],
                  0.67 * nodes + 1);
    }
}

TEST_F(MonitorRule, TicketsFollowNodesThatComeAndGo)
{
    for (const int nodes : {10, 100})
    {
        for (const auto& [stay, bound] : {std::pair{1000, 0.57}, {100, 0.8}})
        {
            // One node is replaced in each frame.
            const int frames = 4 * nodes + 400;
            std::string rows = "join_frame,leave_frame\n";
            for (int node = 1 - nodes; node < frames; ++node)
            {
                rows += fmt::format("{},{}\n", std::max(node, 0) + 1, node + nodes + 1);
            }
            Write("s.csv", rows);
            EXPECT_LE(RunJson(fmt::format("--mac=tickets --scenario=s.csv --frameSlots={} "
                                          "--frames={} --warmupFrames={}{}",
                                          stay,
                                          frames,
                                          2 * nodes,
                                          BARE))["mean_age_slots"],
                      bound * nodes + 1)
                << nodes << " nodes stay " << stay << " N slots";
        }
    }
}
} // namespace
} // namespace aoi_test
