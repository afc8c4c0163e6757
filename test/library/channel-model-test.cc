// SPDX-License-Identifier: GPL-2.0-only

// Holds the channel and the monitor against a plain slot-by-slot model. A first run, with every
// trace on, says who sent when, what arrived and what chance spoilt; the model works out all else;
// later runs with no trace on the channel must match it too.

#include "support/simulation-test.h"

#include "ns3/aoi-intake.h"

#include <array>
#include <deque>
#include <random>
#include <set>

namespace aoi_test
{
namespace
{
constexpr int64_t SLOT_NS = 1000;

/// Changes its probability with each outcome, and lets its plans run out. Its signal is its AoII.
class RestlessPolicy : public AoiPolicy
{
  public:
    uint32_t GetNeeds() const override
    {
        return AOI_NEEDS_OWN_OUTCOME | AOI_NEEDS_AOII | AOI_NEEDS_SIGNAL;
    }

  protected:
    void OnOwnOutcome(uint64_t /* slot */, bool delivered) override
    {
        m_p = delivered ? 0.02 : 0.3;
    }

    double ChooseSignal(uint64_t /* slot */) override
    {
        return static_cast<double>(GetAoii());
    }

    AoiPlan Plan(uint64_t slot) override
    {
        return AoiPlan::WithProbability(m_p).Until(slot + DrawBelow(40));
    }

  private:
    double m_p{0.1};
};

/// The same policy, with the promise that lets the channel run its slots late.
template <typename Policy>
struct Clockless : Policy
{
    using Policy::Policy;

    static TypeId GetTypeId()
    {
        static const TypeId type =
            AoiNamePolicy(TypeId(typeid(Policy).name()).SetParent(Policy::GetTypeId()),
                          typeid(Policy).name(),
                          &typeid(Clockless))
                .NeedsNoClock()
                .type;
        return type;
    }
};

enum Kind
{
    PAPER_LEARNER,
    FIXED_ALOHA,
    ALOHA_ONE_OVER_N,
    PERIODIC,
    RESTLESS,
    KINDS
};

struct Action
{
    enum What
    {
        JOIN,
        LEAVE,
        SET_P,
        READ
    };

    int64_t time;
    uint32_t node;
    What what;
    double p;
};

struct Script
{
    explicit Script(unsigned seed)
    {
        std::mt19937_64 random(seed);
        constexpr std::array<uint64_t, 9> FRAME_LENGTHS{1, 7, 63, 65, 100, 513, 1000, 1025, 2500};
        frameSlots = FRAME_LENGTHS[random() % FRAME_LENGTHS.size()];
        loss = random() % 3 == 0 ? 0.2 : 0;
        // Instants on frame boundaries, on slot boundaries and within slots.
        const auto drawTime = [&](uint64_t slots) {
            const uint64_t slot = random() % slots;
            const std::array<uint64_t, 3> choices{slot / frameSlots * frameSlots * SLOT_NS,
                                                  slot * SLOT_NS,
                                                  slot * SLOT_NS + random() % SLOT_NS};
            return static_cast<int64_t>(choices[random() % choices.size()]);
        };
        stop = 3000 * SLOT_NS + drawTime(3000);
        for (uint64_t count = 1 + random() % 6; count > 0; --count)
        {
            kinds.push_back(static_cast<Kind>(random() % KINDS));
        }
        constexpr std::array PROBABILITIES{0.0, 1.0, 0.0005, 0.05, 0.4};
        for (uint64_t count = random() % 40; count > 0; --count)
        {
            const int64_t time = !actions.empty() && random() % 4 == 0 ? actions.back().time
                                                                       : drawTime(stop / SLOT_NS);
            actions.push_back({time,
                               static_cast<uint32_t>(random() % kinds.size()),
                               static_cast<Action::What>(random() % 4),
                               PROBABILITIES[random() % PROBABILITIES.size()]});
        }
        std::stable_sort(actions.begin(), actions.end(), [](const Action& a, const Action& b) {
            return a.time < b.time;
        });
        // Every other network is ideal.
        constexpr std::array RATES{1.0, 0.3, 0.02, 0.0007};
        for (size_t node = 0; node < kinds.size(); ++node)
        {
            const AoiTrafficSettings arrivals{static_cast<AoiTraffic>(random() % 3),
                                              RATES[random() % RATES.size()],
                                              static_cast<uint32_t>(random() % 4)};
            const AoiLinkSettings link{random() % 2 == 0 ? 0.3 : 0,
                                       random() % 2 == 0 ? 20.0 : 0,
                                       random() % 2 == 0 ? 0.25 : 0};
            traffic.push_back(seed % 2 == 0 ? AoiTrafficSettings() : arrivals);
            links.push_back(seed % 2 == 0 ? AoiLinkSettings() : link);
        }
        decodable = seed % 2 == 0 ? 1 : random() % 3;
        hasMiniSlot = decodable == 1 && seed % 3 == 0;
    }

    uint64_t frameSlots;
    double loss;
    int64_t stop;
    std::vector<Kind> kinds;
    std::vector<Action> actions;
    std::vector<AoiTrafficSettings> traffic;
    std::vector<AoiLinkSettings> links;
    int64_t decodable; ///< 0 for capture
    bool hasMiniSlot;
};

/// slots, attempts, deliveries, collided, lost, age sum, repeated, weighted age sum, weighted
/// penalty sum, AoII sum, wrong slots
using Totals = std::array<uint64_t, 11>;

/// By the node's number: none, a square, a deadline, and a script's own function.
uint64_t
GetPenalty(uint32_t node, uint64_t h)
{
    return std::array<uint64_t, 4>{0, h * h, h > 5 ? 1U : 0U, h % 7}[node % 4];
}

/// node, frame, slots, attempts, deliveries, frame age sum, age sum
using FrameTotals = std::array<uint64_t, 7>;
using SlotAndNode = std::pair<uint64_t, uint32_t>;

struct History
{
    std::vector<Totals> totals;
    std::vector<Totals> readings;
    std::vector<std::array<uint64_t, 3>> deliveries; ///< slot, node, and the slot of its sample
    std::array<uint64_t, 2> busyAndCollided{};
    std::set<FrameTotals> heardFrames; ///< of learners
    std::vector<double> areas;         ///< under the age in seconds, in ns^2
    std::set<FrameTotals> frames;
    std::set<SlotAndNode> attempts;
    std::set<SlotAndNode> losses;
    std::set<SlotAndNode> drowned;
    std::set<SlotAndNode> lostAcks;
    std::set<SlotAndNode> arrivals;
    std::set<SlotAndNode> backOffs;
    std::map<SlotAndNode, double> signals; ///< under a mini-slot
    uint64_t events{0};
};

Totals
Read(const Ptr<AoiNetDevice>& device)
{
    const AoiCounters c = device->GetCounters();
    return {c.slots,
            c.attempts,
            c.deliveries,
            c.collided,
            c.lost,
            static_cast<uint64_t>(c.ageSum),
            c.repeated,
            static_cast<uint64_t>(c.weightedAgeSum),
            static_cast<uint64_t>(std::llround(c.penaltySum.Get())),
            static_cast<uint64_t>(c.aoiiSum),
            c.wrongSlots};
}

uint64_t
SlotEndingNow()
{
    EXPECT_EQ(Simulator::Now().GetNanoSeconds() % SLOT_NS, 0);
    return Simulator::Now().GetNanoSeconds() / SLOT_NS;
}

FrameTotals
Sum(uint32_t node, const AoiFrame& f)
{
    const auto sum = [&](double mean) {
        return static_cast<uint64_t>(std::llround(mean * static_cast<double>(f.slots)));
    };
    return {node, f.number, f.slots, f.attempts, f.deliveries, sum(f.frameAge), sum(f.meanAge)};
}

/// Writes down what it is told.
class TellingLearner : public AoiLearnerPolicy
{
  public:
    TellingLearner(uint32_t node, History* history)
        : m_node(node),
          m_history(history)
    {
    }

  protected:
    void OnFrameEnd(const AoiFrame& frame) override
    {
        m_history->heardFrames.insert(Sum(m_node, frame));
        AoiLearnerPolicy::OnFrameEnd(frame);
    }

  private:
    uint32_t m_node;
    History* m_history;
};

/// Writes down who backs off, and every signal.
class TellingMiniSlot : public AoiMiniSlotModel
{
  public:
    explicit TellingMiniSlot(History* history)
        : m_history(history)
    {
    }

    void Decode(std::vector<AoiSender>& senders, const AoiNetDevice* sink) override
    {
        AoiMiniSlotModel::Decode(senders, sink);
        for (const AoiSender& sender : senders)
        {
            const SlotAndNode attempt{SlotEndingNow(), sender.device->GetIndex()};
            m_history->signals[attempt] = sender.GetSignal();
            if (sender.HasBackedOff())
            {
                m_history->backOffs.insert(attempt);
            }
        }
    }

  private:
    History* m_history;
};

void
Trace(const Ptr<AoiNetDevice>& device, uint32_t node, History& history)
{
    for (const auto& [trace, events] : {std::pair{"MacTx", &history.attempts},
                                        {"MacTxLost", &history.losses},
                                        {"MacTxCollided", &history.drowned},
                                        {"MacTxAckLost", &history.lostAcks}})
    {
        device->TraceConnectWithoutContext(
            trace,
            Sink<Ptr<const Packet>>([events = events, node](Ptr<const Packet>) {
                events->emplace(SlotEndingNow(), node);
            }));
    }
    device->TraceConnectWithoutContext("Arrival", Sink<uint64_t>([&history, node](uint64_t slot) {
                                           EXPECT_EQ(slot, SlotEndingNow() + 1);
                                           EXPECT_TRUE(history.arrivals.emplace(slot, node).second);
                                       }));
    device->TraceConnectWithoutContext(
        "Frame",
        Sink<const AoiFrame&>(
            [&history, node](const AoiFrame& frame) { history.frames.insert(Sum(node, frame)); }));
}

void
Equip(AoiNetDevice& device, const AoiTrafficSettings& traffic, const AoiLinkSettings& link)
{
    device.SetAttribute("Traffic", EnumValue(traffic.kind));
    device.SetAttribute("Rate",
                        DoubleValue(traffic.kind == AOI_TRAFFIC_AT_WILL ? -1 : traffic.rate));
    device.SetAttribute("QueueOrder", StringValue(traffic.fifoSize > 0 ? "fifo" : "newest"));
    device.SetAttribute("QueueSize", UintegerValue(std::max(traffic.fifoSize, 1U)));
    device.SetAttribute("Loss", DoubleValue(link.loss));
    device.SetAttribute("BurstSlots",
                        DoubleValue(link.loss * link.burstSlots > 0 ? link.burstSlots : -1));
    device.SetAttribute("AckLoss", DoubleValue(link.ackLoss));
    device.SetAttribute("Weight", DoubleValue(device.GetIndex() + 1));
    if (const uint32_t node = device.GetIndex(); node % 4 == 3)
    {
        device.SetPenalty([](uint64_t h) { return static_cast<double>(GetPenalty(3, h)); });
    }
    else if (node % 4 > 0)
    {
        device.SetAttribute("Penalty", StringValue(node % 4 == 1 ? "power" : "step"));
        device.SetAttribute("PenaltyParameter", DoubleValue(node % 4 == 1 ? 2 : 5));
    }
}

History
Simulate(const Script& script,
         bool traced,
         bool reading,
         const char* vectorUnit,
         const char* packets = "all")
{
    History history;
    const SlottedNet net(script.kinds.size(), "ns3::AoiAlohaPolicy", "P", DoubleValue(0.1));
    const Ptr<AoiChannel> channel = net.helper.GetChannel();
    channel->SetAttribute("Slot", TimeValue(NanoSeconds(SLOT_NS)));
    channel->SetAttribute("FrameSlots", UintegerValue(script.frameSlots));
    channel->SetAttribute("VectorUnit", StringValue(vectorUnit));
    channel->SetAttribute("Packets", StringValue(packets));
    channel->SetAttribute("FixedModels", BooleanValue(!script.hasMiniSlot)); // ours reads the clock
    AoiHelper(net.helper).SetLoss(script.loss);
    if (script.decodable != 1)
    {
        AoiHelper(net.helper)
            .SetReception(script.decodable == 0 ? "ns3::AoiCaptureModel"
                                                : "ns3::AoiMultiPacketModel");
    }
    if (script.hasMiniSlot)
    {
        channel->SetAttribute("Reception", PointerValue(CreateObject<TellingMiniSlot>(&history)));
    }
    net.helper.AssignStreams(net.devices, 0);
    for (uint32_t node = 0; node < script.kinds.size(); ++node)
    {
        const std::array<Ptr<AoiPolicy>, KINDS> policies{
            CreateObject<Clockless<TellingLearner>>(node, &history),
            net[node]->GetPolicy(),
            CreateObject<AoiAlohaPolicy>(),
            CreateObject<Clockless<PeriodicPolicy>>(node + 3, node),
            CreateObject<Clockless<RestlessPolicy>>()};
        net[node]->SetPolicy(policies[script.kinds[node]]);
        Equip(*net[node], script.traffic[node], script.links[node]);
        if (traced)
        {
            Trace(net[node], node, history);
        }
    }
    AoiIntake::Of(*net.monitor)
        .ages.AddFollower([&](uint32_t source, int64_t time, int64_t, int64_t age) {
            history.deliveries.push_back({static_cast<uint64_t>(time / SLOT_NS),
                                          source,
                                          static_cast<uint64_t>((time - age) / SLOT_NS + 1)});
        });
    for (const Action& action : script.actions)
    {
        At(NanoSeconds(action.time), [&, action] {
            const Ptr<AoiNetDevice> device = net[action.node];
            if (action.what == Action::JOIN)
            {
                device->Join();
            }
            else if (action.what == Action::LEAVE)
            {
                device->Leave();
            }
            else if (action.what == Action::SET_P && script.kinds[action.node] == FIXED_ALOHA)
            {
                device->GetPolicy()->SetAttribute("P", DoubleValue(action.p));
            }
            else if (action.what == Action::SET_P && !device->SamplesAtWill())
            {
                device->SetAttribute("Rate", DoubleValue(std::max(action.p, 0.01)));
            }
            else if (action.what == Action::READ && reading)
            {
                history.readings.push_back(Read(device));
                channel->CountSlots();
            }
            else if (action.what == Action::READ)
            {
                net.monitor->GetStatistics(action.node);
            }
        });
    }
    channel->StopAfter(NanoSeconds(script.stop));
    Simulator::Run();
    for (uint32_t node = 0; node < script.kinds.size(); ++node)
    {
        history.totals.push_back(Read(net[node]));
        const AoiAgeStatistics age = net.monitor->GetStatistics(node);
        history.areas.push_back(
            age.GetMeasuredTime() > 0 ? age.GetMeanAge() * age.GetMeasuredTime() * 1e18 : 0);
    }
    history.events = Simulator::GetEventCount();
    history.busyAndCollided = {channel->CountSlots().busy, channel->CountSlots().collided};
    Simulator::Destroy();
    return history;
}

class PlainModel
{
  public:
    PlainModel(const Script& script, const History& coins)
        : m_script(script),
          m_coins(coins),
          m_nodes(script.kinds.size())
    {
        const uint64_t slots = script.stop / SLOT_NS;
        for (uint64_t passed = 0; passed <= slots; ++passed)
        {
            const int64_t now = static_cast<int64_t>(passed) * SLOT_NS;
            CrossBoundary(passed, now);
            for (const Action& action : script.actions)
            {
                if (action.what == Action::READ && action.time / SLOT_NS == now / SLOT_NS)
                {
                    m_history.readings.push_back(m_nodes[action.node].totals);
                }
            }
            AddArea(static_cast<double>(std::min(SLOT_NS, script.stop - now)));
            if (passed < slots)
            {
                RunSlot(passed + 1);
            }
        }
        for (const NodeState& node : m_nodes)
        {
            m_history.totals.push_back(node.totals);
            m_history.areas.push_back(node.area);
        }
    }

    const History& GetHistory() const
    {
        return m_history;
    }

  private:
    /// Ages as the monitor has them, or as the node has heard of them.
    struct View
    {
        /// @param sampleAge of the sample that is delivered, if one is
        void Step(uint64_t sends, std::optional<uint64_t> sampleAge)
        {
            age = sampleAge.value_or(age + 1);
            const uint64_t frameAge = std::min(age, frame[2] + 1);
            const FrameTotals step{0, 0, 1, sends, sampleAge ? 1U : 0U, frameAge, age};
            std::transform(step.begin(), step.end(), frame.begin(), frame.begin(), std::plus<>());
        }

        /// Before any delivery in this slot.
        uint64_t GetAoii(uint64_t slot) const
        {
            return uncovered.empty() ? 0 : slot + 1 - *uncovered.begin();
        }

        void Cover(uint64_t made)
        {
            uncovered.erase(uncovered.begin(), uncovered.upper_bound(made));
        }

        uint64_t age{0};
        FrameTotals frame{};
        std::set<uint64_t> uncovered; ///< arrivals
    };

    struct NodeState
    {
        bool wanted{true};
        bool present{false};
        double p{0.1};
        View truth;
        View heard;
        std::deque<uint64_t> waiting;
        uint64_t delivered{0};
        double ageNs{0};
        double area{0};
        Totals totals{};
    };

    void CloseFrame(uint32_t index, uint64_t passed)
    {
        NodeState& node = m_nodes[index];
        for (View* view : {&node.truth, &node.heard})
        {
            FrameTotals frame = std::exchange(view->frame, {});
            frame[0] = index;
            frame[1] = (passed - 1) / m_script.frameSlots + 1;
            const bool learns =
                m_script.kinds[index] == PAPER_LEARNER && passed % m_script.frameSlots == 0;
            if (frame[2] > 0 && (view == &node.truth || learns))
            {
                (view == &node.truth ? m_history.frames : m_history.heardFrames).insert(frame);
            }
        }
    }

    void CrossBoundary(uint64_t passed, int64_t now)
    {
        for (const Action& action : m_script.actions)
        {
            if (action.time > now || action.time <= now - SLOT_NS)
            {
                continue;
            }
            NodeState& node = m_nodes[action.node];
            node.wanted =
                action.what == Action::JOIN || (node.wanted && action.what != Action::LEAVE);
            node.p = action.what == Action::SET_P ? action.p : node.p;
            if (action.what == Action::LEAVE)
            {
                CloseFrame(action.node, passed);
                node.present = false;
            }
        }
        for (uint32_t index = 0; index < m_nodes.size(); ++index)
        {
            NodeState& node = m_nodes[index];
            if (passed % m_script.frameSlots == 0)
            {
                CloseFrame(index, passed);
            }
            if (node.wanted && !node.present)
            {
                node.present = true;
                node.truth.age = node.heard.age = 0;
                node.waiting.clear();
                node.truth.uncovered.clear();
                node.heard.uncovered.clear();
                node.ageNs = 0;
            }
        }
    }

    void AddArea(double span)
    {
        for (NodeState& node : m_nodes)
        {
            node.area += node.present ? span * (node.ageNs + span / 2) : 0;
            node.ageNs += span;
        }
    }

    /// Where no coin is involved, the model knows who must send.
    void CheckAttempt(uint32_t index, uint64_t slot, bool sends) const
    {
        const NodeState& node = m_nodes[index];
        const Kind kind = m_script.kinds[index];
        if (!node.present || node.waiting.empty())
        {
            EXPECT_FALSE(sends) << "slot " << slot;
        }
        else if (kind == PERIODIC)
        {
            EXPECT_EQ(sends, slot % (index + 3) == index) << "slot " << slot;
        }
        else if (kind == FIXED_ALOHA && (node.p == 0 || node.p == 1))
        {
            EXPECT_EQ(sends, node.p == 1) << "slot " << slot;
        }
    }

    void Arrive(uint32_t index, uint64_t slot)
    {
        std::deque<uint64_t>& waiting = m_nodes[index].waiting;
        const AoiTrafficSettings& traffic = m_script.traffic[index];
        const bool atWill = traffic.kind == AOI_TRAFFIC_AT_WILL;
        const bool arrives = atWill || m_coins.arrivals.count({slot, index}) != 0;
        if (arrives && !atWill)
        {
            m_nodes[index].truth.uncovered.insert(slot);
            m_nodes[index].heard.uncovered.insert(slot);
        }
        if (arrives && (atWill || traffic.fifoSize == 0))
        {
            waiting = {slot};
        }
        else if (arrives && waiting.size() < traffic.fifoSize)
        {
            waiting.push_back(slot);
        }
    }

    void RunNode(uint32_t index, uint64_t slot, int64_t senders)
    {
        NodeState& node = m_nodes[index];
        const uint64_t sends = m_coins.attempts.count({slot, index});
        const bool isDrowned = m_script.decodable == 0
                                   ? senders > 1 && m_coins.drowned.count({slot, index}) != 0
                                   : senders > m_script.decodable;
        const uint64_t collided = isDrowned ? sends : 0;
        const uint64_t lost = isDrowned ? 0 : m_coins.losses.count({slot, index});
        const bool getsThrough = sends - collided - lost == 1 && !node.waiting.empty();
        const uint64_t made = getsThrough ? node.waiting.front() : 0;
        const bool delivers = getsThrough && std::exchange(node.delivered, made) != made;
        const bool hears = getsThrough && m_coins.lostAcks.count({slot, index}) == 0;
        if (m_script.hasMiniSlot && sends + m_coins.backOffs.count({slot, index}) > 0)
        {
            m_history.signals[{slot, index}] = m_script.kinds[index] == RESTLESS
                                                   ? static_cast<double>(node.heard.GetAoii(slot))
                                                   : 1;
        }
        node.truth.Cover(made);
        node.heard.Cover(hears ? made : 0);
        node.truth.Step(sends, delivers ? std::optional(slot - made) : std::nullopt);
        node.heard.Step(sends, hears ? std::optional(slot - made) : std::nullopt);
        if (delivers)
        {
            node.ageNs = static_cast<double>((slot - made + 1) * SLOT_NS);
            m_history.deliveries.push_back({slot, index, made});
        }
        if (hears)
        {
            node.waiting.pop_front();
        }
        const Totals step{1,
                          sends,
                          delivers ? 1U : 0U,
                          collided,
                          lost,
                          node.truth.age,
                          getsThrough && !delivers ? 1U : 0U,
                          (index + 1) * node.truth.age,
                          (index + 1) * GetPenalty(index, node.truth.age + 1),
                          node.truth.GetAoii(slot),
                          std::min<uint64_t>(node.truth.GetAoii(slot), 1)};
        std::transform(step.begin(),
                       step.end(),
                       node.totals.begin(),
                       node.totals.begin(),
                       std::plus<>());
    }

    void RunSlot(uint64_t slot)
    {
        const auto senders = std::distance(m_coins.attempts.lower_bound({slot, 0}),
                                           m_coins.attempts.lower_bound({slot + 1, 0}));
        m_history.busyAndCollided[0] += senders > 0 ? 1 : 0;
        m_history.busyAndCollided[1] += senders > 1 ? 1 : 0;
        for (uint32_t index = 0; index < m_nodes.size(); ++index)
        {
            Arrive(index, slot);
            CheckAttempt(
                index,
                slot,
                m_coins.attempts.count({slot, index}) + m_coins.backOffs.count({slot, index}) == 1);
            if (m_nodes[index].present)
            {
                RunNode(index, slot, senders);
            }
        }
    }

    const Script& m_script;
    const History& m_coins;
    std::vector<NodeState> m_nodes;
    History m_history;
};

void
ExpectSame(const History& actual, const History& model)
{
    EXPECT_EQ(actual.totals, model.totals);
    EXPECT_EQ(actual.deliveries, model.deliveries);
    EXPECT_EQ(actual.busyAndCollided, model.busyAndCollided);
    EXPECT_EQ(actual.heardFrames, model.heardFrames);
    EXPECT_EQ(actual.signals, model.signals);
    for (size_t node = 0; node < model.areas.size(); ++node)
    {
        EXPECT_NEAR(actual.areas[node], model.areas[node], 1e-12 * model.areas[node]);
    }
}

using ChannelModel = SimulationTest;

TEST_F(ChannelModel, MatchesThePlainModelWhoeverIsWatching)
{
    uint64_t shortRuns = 0;
    for (unsigned seed = 0; seed < 300 && !HasFailure(); ++seed)
    {
        SCOPED_TRACE("seed " + std::to_string(seed));
        RngSeedManager::SetRun(seed);
        const Script script(seed);
        const History traced = Simulate(script, true, false, "Best");
        const History model = PlainModel(script, traced).GetHistory();
        ExpectSame(traced, model);
        EXPECT_EQ(traced.frames, model.frames);
        const History untraced =
            Simulate(script, false, false, "Portable", seed % 4 < 2 ? "all" : "watched");
        ExpectSame(untraced, model);
        const History read =
            Simulate(script, false, true, "Avx2", seed % 4 < 2 ? "watched" : "all");
        ExpectSame(read, model);
        EXPECT_EQ(read.readings, model.readings);
        shortRuns +=
            2 * std::min(untraced.events, read.events) < std::max(untraced.events, read.events) ? 1
                                                                                                : 0;
    }
    EXPECT_GT(shortRuns, 150);
}
} // namespace
} // namespace aoi_test
