// SPDX-License-Identifier: GPL-2.0-only

// Flows between two trace sources, where there is no IP.

#include "support/flow-test.h"

#include "ns3/lr-wpan-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/names.h"

namespace aoi_test
{
namespace
{
using testing::ElementsAre;
using TracedFlows = FlowTest;

TEST_F(TracedFlows, SensorsOn802154HaveTheAgesThatTheirCoordinatorSees)
{
    nodes = NodeContainer(4);
    MobilityHelper().Install(nodes);
    nodes.Get(3)->GetObject<MobilityModel>()->SetPosition({5000, 0, 0});
    LrWpanHelper radios;
    devices = radios.Install(nodes);
    for (uint32_t node = 0; node < nodes.GetN(); ++node)
    {
        devices.Get(node)->SetAddress(Mac16Address(fmt::format("00:0{}", node + 1).c_str()));
    }
    std::map<uint64_t, std::pair<uint32_t, double>> sent;
    std::map<uint32_t, std::vector<Arrival>> arrivals;
    for (uint32_t i = 0; i < 90; ++i)
    {
        At(MilliSeconds(1000 + i / 3 * 100), [&, node = 1 + i % 3] {
            const Ptr<Packet> packet = Create<Packet>(20);
            sent[packet->GetUid()] = {node, Simulator::Now().GetSeconds()};
            devices.Get(node)->Send(packet, Mac16Address("00:01"), 0);
        });
    }
    devices.Get(0)->SetReceiveCallback(NetDevice::ReceiveCallback(
        [&](const Ptr<NetDevice>&, const Ptr<const Packet>& packet, uint16_t, const Address&) {
            const auto [node, time] = sent.at(packet->GetUid());
            arrivals[node].emplace_back(time, Simulator::Now().GetSeconds());
            return true;
        }));
    age.Connect("/NodeList/*/DeviceList/*/Mac/MacTxEnqueue", "/NodeList/*/DeviceList/*/Mac/MacRx");
    Simulator::Run();
    const std::vector<const AoiFlow*> flows = age.GetMonitor()->GetFlows();
    ASSERT_EQ(flows.size(), 3);
    for (const uint32_t node : {1, 2})
    {
        EXPECT_EQ(flows[node - 1]->GetSent(), 30);
        EXPECT_NEAR(flows[node - 1]->GetStatistics().GetMeanAge(),
                    FindMeanAge(arrivals[node], 1, std::max(3.9, arrivals[node].back().second)),
                    1e-9);
    }
    EXPECT_EQ(List(age).back(), "3>-1:1 30/0");
}

TEST_F(TracedFlows, APairCountsFromItsSourcesFirstSendAndACopyCountsOnce)
{
    nodes = NodeContainer(4);
    AoiTraceProbe& probe = age.AddTraceProbe();
    for (const uint32_t node : {1, 2, 3})
    {
        probe.AddReceiver(node);
    }
    const std::array packets{Create<Packet>(), Create<Packet>()};
    At(Seconds(1), [&] { probe.NotifySend(0, packets[0]); });
    At(Seconds(2), [&] { probe.NotifySend(0, packets[1]); });
    At(Seconds(2.5), [&] { probe.NotifySend(0, packets[1]); });
    At(Seconds(3), [&] {
        for (const uint32_t node : {1, 1, 2})
        {
            probe.NotifyReceive(node, packets[1]->Copy());
        }
        probe.NotifyReceive(1, Create<Packet>());
    });
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:1 2/1", "0>2:1 2/1"));
    EXPECT_EQ(age.GetMonitor()->GetStatistics().GetMeanAge(), 1);
    const std::string warnings = WriteAndWarn();
    for (const char* part : {"saw arrive, but not leave", "never heard are left out"})
    {
        EXPECT_THAT(warnings, HasSubstr(part));
    }
}

TEST_F(TracedFlows, APacketThatArrivesAfterItIsForgottenIsRefused)
{
    nodes = NodeContainer(2);
    AoiTraceProbe& probe = age.AddTraceProbe();
    probe.AddReceiver(1);
    const Ptr<Packet> acknowledgement = Create<Packet>(5);
    std::vector<Ptr<Packet>> packets(100'001);
    for (Ptr<Packet>& packet : packets)
    {
        packet = Create<Packet>(30);
        probe.NotifySend(0, packet);
    }
    probe.NotifyReceive(1, packets[1]);
    probe.NotifyReceive(0, acknowledgement);
    EXPECT_THAT(List(age), ElementsAre("0>1:1 100001/1"));
    EXPECT_DEATH(probe.NotifyReceive(1, packets[0]), "arrived later than that");
}

TEST_F(TracedFlows, CopiesOfAPreparedPacketAreNewSamplesAndAcknowledgementsAreNone)
{
    nodes = NodeContainer(2);
    AoiTraceProbe& probe = age.AddTraceProbe();
    probe.AddReceiver(1);
    const Ptr<Packet> prepared = Create<Packet>(30);
    for (int second = 1; second <= 20; ++second)
    {
        // Two are on their way at a time.
        At(Seconds(second), [&] {
            const Ptr<Packet> copy = prepared->Copy();
            probe.NotifySend(0, copy);
            At(Simulator::Now() + Seconds(1.5), [&, copy] {
                probe.NotifyReceive(1, copy);
                probe.NotifyReceive(0, Create<Packet>(5));
            });
        });
    }
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:1 20/20"));
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeanDelay(), 1.5, 1e-12);
    EXPECT_EQ(WriteAndWarn(), "[]");
}

/// Its trace declares a wrong signature, as some of ns-3's own do.
class Misdeclared : public Application
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("aoi_test::Misdeclared")
                                .SetParent<Application>()
                                .AddTraceSource("Tx",
                                                "",
                                                MakeTraceSourceAccessor(&Misdeclared::trace),
                                                "ns3::Packet::TracedCallback");
        return tid;
    }

    TracedCallback<Ptr<const Packet>, uint32_t> trace;
};

TEST_F(TracedFlows, ASourceIsConnectedByItsTrueSignature)
{
    const SlottedNet net(1, "ns3::AoiTdmaPolicy");
    const auto application = CreateObject<Misdeclared>();
    net.nodes.Get(0)->AddApplication(application);
    age.Connect("/NodeList/0/ApplicationList/*/Tx", "/NodeList/1/DeviceList/0/MacRx");
    At(Seconds(1), [&] { application->trace(Create<Packet>(), 7); });
    net.helper.RunFrames(2);
    EXPECT_THAT(List(age), ElementsAre("0>1:1 1/0"));
}

TEST_F(TracedFlows, PathsMayUseNamesAndAWrongOneIsRefused)
{
    nodes = NodeContainer(2);
    MobilityHelper().Install(nodes);
    devices = LrWpanHelper().Install(nodes);
    Names::Add("sensor", nodes.Get(0));
    Names::Add("radio", devices.Get(1));
    age.Connect("/Names/sensor/DeviceList/0/Mac/MacTxEnqueue", "/Names/radio/Mac/MacRx");
    Names::Clear();
    EXPECT_DEATH(age.Connect("/NodeList/*/DeviceList/*/Mac/Typo", "/NodeList/0"),
                 "finds no trace source at .*Typo");
    EXPECT_DEATH(age.Connect("/NodeList/*/DeviceList/*/Mac/MacSentPkt", "/NodeList/0"),
                 "does not know the signature");
}
} // namespace
} // namespace aoi_test
