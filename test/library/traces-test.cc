// SPDX-License-Identifier: GPL-2.0-only

#include "support/simulation-test.h"

#include <malloc.h>

namespace aoi_test
{
namespace
{
using testing::ElementsAre;
using Traces = SimulationTest;

std::string
Stamp(const std::string& text)
{
    return std::to_string(Simulator::Now().GetMilliSeconds()) + " " + text;
}

TEST_F(Traces, EveryPathFiresWithTheRightValues)
{
    // Node 0 sends in slots 2, 4, 6 and 8; node 1 in slots 3 and 6, and then leaves.
    const SlottedNet net(2, "ns3::AoiAlohaPolicy");
    net[0]->SetPolicy(CreateObject<PeriodicPolicy>(2, 0));
    net[1]->SetPolicy(CreateObject<PeriodicPolicy>(3, 0));
    const auto errors = CreateObject<ReceiveListErrorModel>();
    errors->SetList({2}); // the third lone packet, in slot 4
    net.helper.GetChannel()->SetAttribute("ErrorModel", PointerValue(errors));
    net.helper.GetChannel()->SetAttribute("FrameSlots", UintegerValue(8));
    AoiHelper::LeaveAt(net.devices.Get(1), MicroSeconds(6500));

    std::map<std::string, std::vector<std::string>> log;
    const auto device = [](int node, const std::string& trace) {
        return fmt::format("/NodeList/{}/DeviceList/0/$ns3::AoiNetDevice/{}", node, trace);
    };
    for (const auto& [node, trace] : {std::pair{0, "MacTx"},
                                      {0, "MacTxOk"},
                                      {0, "MacTxCollided"},
                                      {0, "MacTxLost"},
                                      {2, "MacRx"}})
    {
        Config::ConnectWithoutContext(
            device(node, trace),
            Sink<Ptr<const Packet>>([&log, name = trace](Ptr<const Packet> packet) {
                const AoiSample sample = AoiSample::Peek(*packet).value();
                EXPECT_EQ(NanoSeconds(sample.generatedNs), Simulator::Now() - MilliSeconds(1));
                log[name].push_back(Stamp(std::to_string(sample.source)));
            }));
    }
    Config::ConnectWithoutContext(device(1, "Sniffer"),
                                  Sink<Ptr<const Packet>>([&](Ptr<const Packet> packet) {
                                      log["Sniffer"].push_back(
                                          Stamp(std::to_string(packet->GetSize())));
                                  }));
    for (const char* trace : {"Join", "Leave"})
    {
        Config::ConnectWithoutContext(device(1, trace), Sink<>([&log, trace] {
                                          log["presence"].push_back(Stamp(trace));
                                      }));
        Config::ConnectWithoutContext(std::string("/ChannelList/0/$ns3::AoiChannel/") + trace,
                                      Sink<Ptr<AoiNetDevice>>([&log, trace](Ptr<AoiNetDevice> who) {
                                          log[trace].push_back(
                                              Stamp(std::to_string(who->GetNode()->GetId())));
                                      }));
    }
    Config::ConnectWithoutContext("/NodeList/*/DeviceList/0/$ns3::AoiNetDevice/Frame",
                                  Sink<const AoiFrame&>([&](const AoiFrame& f) {
                                      log["Frame"].push_back(
                                          Stamp(fmt::format("{} {} {} {} {} {:.3f} {:.3f}",
                                                            f.number,
                                                            f.slots,
                                                            f.whole,
                                                            f.attempts,
                                                            f.deliveries,
                                                            f.cost,
                                                            f.frameAge)));
                                  }));
    Config::ConnectWithoutContext(device(0, "Policy/Probability"),
                                  Sink<double, double>([&](double from, double to) {
                                      log["Probability"].push_back(
                                          Stamp(fmt::format("{:g} {:g}", from, to)));
                                  }));
    Config::ConnectWithoutContext("/ChannelList/0/$ns3::AoiChannel/Collision",
                                  Sink<uint64_t, uint32_t>([&](uint64_t slot, uint32_t senders) {
                                      log["Collision"].push_back(
                                          Stamp(fmt::format("{} {}", slot, senders)));
                                  }));
    const std::string monitor = "/NodeList/2/ApplicationList/0/$ns3::AoiMonitor/";
    Config::ConnectWithoutContext(
        monitor + "Sample",
        Sink<uint32_t, Time>([&](uint32_t source, Time made) {
            log["Sample"].push_back(Stamp(fmt::format("{} {}", source, made.GetMilliSeconds())));
        }));
    Config::ConnectWithoutContext(
        monitor + "Age",
        Sink<uint32_t, Time, Time>([&](uint32_t source, Time before, Time after) {
            log["Age"].push_back(Stamp(fmt::format("{} {} {}",
                                                   source,
                                                   before.GetMilliSeconds(),
                                                   after.GetMilliSeconds())));
        }));
    net.helper.RunFrames(1);

    EXPECT_THAT(log["MacTx"], ElementsAre("2 0", "4 0", "6 0", "8 0"));
    EXPECT_THAT(log["MacTxOk"], ElementsAre("2 0", "8 0"));
    EXPECT_THAT(log["MacTxLost"], ElementsAre("4 0"));
    EXPECT_THAT(log["MacTxCollided"], ElementsAre("6 0"));
    EXPECT_THAT(log["MacRx"], ElementsAre("2 0", "3 1", "8 0"));
    EXPECT_THAT(log["Sniffer"], ElementsAre("3 30"));
    EXPECT_THAT(log["presence"], ElementsAre("0 Join", "7 Leave"));
    EXPECT_THAT(log["Join"], ElementsAre("0 0", "0 1"));
    EXPECT_THAT(log["Leave"], ElementsAre("7 1"));
    EXPECT_THAT(log["Frame"],
                ElementsAre("7 1 7 false 2 1 0.286 1.857", "8 1 8 true 4 2 0.500 2.000"));
    EXPECT_THAT(log["Probability"], ElementsAre("0 0 1"));
    EXPECT_THAT(log["Collision"], ElementsAre("6 6 2"));
    EXPECT_THAT(log["Sample"], ElementsAre("2 0 1", "3 1 2", "8 0 7"));
    EXPECT_THAT(log["Age"], ElementsAre("2 0 2 1", "3 1 3 1", "8 0 7 1"));
}

TEST_F(Traces, ASinkConnectedMidRunMissesNothingAndIsFreeBefore)
{
    const SlottedNet net(2, "ns3::AoiAlohaPolicy", "P", DoubleValue(1));
    uint64_t attempts = 0;
    At(MicroSeconds(9'100'500), [&] {
        EXPECT_LT(Simulator::GetEventCount(), 100);
        net[0]->TraceConnectWithoutContext("MacTx", Sink<Ptr<const Packet>>([&](Ptr<const Packet>) {
                                               ++attempts;
                                           }));
    });
    net.helper.RunFrames(10);
    EXPECT_EQ(attempts, 900);
}

TEST_F(Traces, TheHeapDoesNotGrowWithTheRun)
{
    const SlottedNet net(10, "ns3::AoiAlohaPolicy");
    net[0]->SetPolicy(CreateObject<AoiSlotKeeperPolicy>());
    net[1]->TraceConnectWithoutContext("MacTx", Sink<Ptr<const Packet>>([](Ptr<const Packet>) {}));
    net[2]->TraceConnectWithoutContext("Frame", Sink<const AoiFrame&>([&](const AoiFrame& frame) {
                                           frame.number % 2 == 0 ? net[3]->Join() : net[3]->Leave();
                                       }));
    net.helper.RunFrames(20);
    const size_t early = mallinfo2().uordblks;
    net.helper.RunFrames(200);
    // Rarer, higher ages add a few pages of bins; one byte for each delivery would add more.
    EXPECT_LT(mallinfo2().uordblks, early + net.Total().deliveries / 2);
}

TEST_F(Traces, ASinkMayChangeTheNetwork)
{
    const SlottedNet net(1, "ns3::AoiAlohaPolicy", "P", DoubleValue(1));
    net[0]->TraceConnectWithoutContext("MacTxOk", Sink<Ptr<const Packet>>([&](Ptr<const Packet>) {
                                           if (net[0]->GetCounters().deliveries == 5)
                                           {
                                               net[0]->Leave();
                                               net.helper.Install(CreateObject<Node>());
                                           }
                                       }));
    net.helper.RunFrames(1);
    EXPECT_EQ(net[0]->GetCounters().slots, 5);
    EXPECT_EQ(net.monitor->GetStatistics().GetReceptions(), 1000);
}

TEST_F(Traces, ASinkWithContextHearsOnlyWhileItIsConnected)
{
    const SlottedNet net(2, "ns3::AoiAlohaPolicy", "P", DoubleValue(1));
    std::vector<std::string> log;
    const auto sink = Sink<std::string, Ptr<const Packet>>(
        [&](std::string context, Ptr<const Packet>) { log.push_back(Stamp(context)); });
    At(MicroSeconds(2500), [&] { net[1]->TraceConnect("MacTxCollided", "b", sink); });
    At(MicroSeconds(4500), [&] { net[1]->TraceDisconnect("MacTxCollided", "b", sink); });
    net.helper.RunFrames(1);
    EXPECT_THAT(log, ElementsAre("3 b", "4 b"));
}
} // namespace
} // namespace aoi_test
