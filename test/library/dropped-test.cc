// SPDX-License-Identifier: GPL-2.0-only

// The count of dropped samples, against a plain queue that follows each node's traces.

#include "support/simulation-test.h"

#include <deque>
#include <random>

namespace aoi_test
{
namespace
{
using Dropped = SimulationTest;

struct PlainQueue
{
    void Arrive()
    {
        if (fifoSize > 0 && waiting.size() == fifoSize)
        {
            ++dropped;
            return;
        }
        if (fifoSize == 0)
        {
            Clear();
        }
        waiting.push_back(false);
    }

    void Clear()
    {
        dropped += std::count(waiting.begin(), waiting.end(), false);
        waiting.clear();
    }

    size_t fifoSize{0};
    std::deque<bool> waiting{}; ///< whether each has been delivered, unknown to the node
    uint64_t dropped{0};
};

TEST_F(Dropped, EverySampleIsDeliveredDroppedOrStillWaits)
{
    std::mt19937 random(1);
    uint64_t total = 0;
    for (int trial = 0; trial < 60; ++trial)
    {
        constexpr std::array POLICIES{"ns3::AoiAlohaPolicy",
                                      "ns3::AoiThresholdAlohaPolicy",
                                      "ns3::AoiMaxWeightPolicy",
                                      "ns3::AoiWhittlePolicy"};
        const SlottedNet net(4, POLICIES[trial % POLICIES.size()]);
        net.helper.AssignStreams(net.devices, 100 * trial);
        const Ptr<AoiNetDevice> device = net[0];
        PlainQueue queue{random() % 2 == 0 ? 0 : 1 + random() % 5};
        device->SetAttribute(
            "Rate",
            DoubleValue(trial % 10 == 0 ? 1 : std::pow(0.5, random() % 70 / 10.0)));
        device->SetAttribute("Traffic", StringValue(random() % 3 == 0 ? "periodic" : "bernoulli"));
        device->SetAttribute("QueueOrder", StringValue(queue.fifoSize > 0 ? "fifo" : "newest"));
        device->SetAttribute("QueueSize", UintegerValue(std::max<size_t>(queue.fifoSize, 1)));
        device->SetAttribute("AckLoss", DoubleValue(0.2 * (random() % 2)));
        AoiHelper::LeaveAt(NetDeviceContainer(device), MicroSeconds(700'500));
        AoiHelper::JoinAt(NetDeviceContainer(device), MicroSeconds(900'500));
        At(MicroSeconds(1'400'500), [&] { device->SetAttribute("Rate", DoubleValue(0.3)); });

        // A slot's traces fire at its end, which is also the instant of the next slot's arrival.
        std::map<int64_t, std::array<bool, 4>> slots;
        const auto note = [&](const char* trace, int event) {
            device->TraceConnectWithoutContext(
                trace,
                Sink<Ptr<const Packet>>([&slots, event](Ptr<const Packet>) {
                    slots[Simulator::Now().GetMilliSeconds()][event] = true;
                }));
        };
        device->TraceConnectWithoutContext("Arrival", Sink<uint64_t>([&](uint64_t slot) {
                                               slots[static_cast<int64_t>(slot)][0] = true;
                                           }));
        note("MacTx", 1);
        note("MacTxCollided", 2);
        note("MacTxAckLost", 3);
        std::map<int64_t, uint64_t> readings;
        for (int64_t slot = 37; slot < 2000; slot += 37)
        {
            At(MicroSeconds(1000 * slot + 100),
               [&, slot] { readings[slot] = device->GetCounters().dropped; });
        }
        net.helper.RunFrames(2);
        for (int64_t slot = 1; slot < 2000; ++slot)
        {
            const auto [arrives, sends, collides, missesAnswer] = slots[slot];
            if (arrives)
            {
                queue.Arrive();
            }
            if (sends && !collides)
            {
                ASSERT_FALSE(queue.waiting.empty()) << "slot " << slot << " of trial " << trial;
                missesAnswer ? void(queue.waiting.front() = true) : queue.waiting.pop_front();
            }
            if (slot == 701)
            {
                queue.Clear();
            }
            ASSERT_TRUE(readings.count(slot) == 0 || readings[slot] == queue.dropped)
                << readings[slot] << " for " << queue.dropped << " in slot " << slot << " of trial "
                << trial;
        }
        total += queue.dropped;
        Simulator::Destroy();
    }
    EXPECT_GT(total, 10'000);
}
} // namespace
} // namespace aoi_test
