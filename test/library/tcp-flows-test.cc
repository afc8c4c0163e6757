// SPDX-License-Identifier: GPL-2.0-only

// A TCP write has arrived when its last byte is read.

#include "support/flow-test.h"

#include "ns3/aoi-flow-state.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-socket-factory.h"

namespace aoi_test
{
namespace
{
using testing::ElementsAre;

class TcpFlows : public FlowTest
{
  protected:
    Ptr<Application> Serve(uint16_t port) const
    {
        return PacketSinkHelper("ns3::TcpSocketFactory", InetSocketAddress(port))
            .Install(nodes.Get(1))
            .Get(0);
    }

    /// Writes every 100 ms from when it has connected, up to 40 times.
    Ptr<Application> Write(uint16_t port, uint32_t bytes) const
    {
        OnOffHelper helper("ns3::TcpSocketFactory", To("10.0.0.2", port));
        helper.SetConstantRate(DataRate(80ULL * bytes), bytes);
        ApplicationContainer application = helper.Install(nodes.Get(0));
        application.Start(Seconds(1));
        application.Stop(Seconds(5.09));
        return application.Get(0);
    }
};

TEST_F(TcpFlows, TwoConnectionsUnderLossHaveTheAgesOfTheirApplications)
{
    Build(2);
    devices.Get(1)->SetAttribute(
        "ReceiveErrorModel",
        PointerValue(CreateObjectWithAttributes<RateErrorModel>("ErrorRate", DoubleValue(1e-4))));
    constexpr std::array<uint32_t, 2> BYTES{100, 3000};
    std::array<std::vector<double>, 2> writes;
    std::array<std::vector<Arrival>, 2> arrivals;
    std::array<uint32_t, 2> read{};
    for (const size_t i : {0, 1})
    {
        Write(PORT + i, BYTES[i])
            ->TraceConnectWithoutContext("Tx", Sink<Ptr<const Packet>>([&, i](const auto&) {
                                             writes[i].push_back(Simulator::Now().GetSeconds());
                                         }));
        Serve(PORT + i)->TraceConnectWithoutContext(
            "Rx",
            Sink<Ptr<const Packet>, const Address&>([&, i](const auto& packet, const auto&) {
                for (read[i] += packet->GetSize(); arrivals[i].size() < read[i] / BYTES[i];)
                {
                    arrivals[i].emplace_back(writes[i][arrivals[i].size()],
                                             Simulator::Now().GetSeconds());
                }
            }));
    }
    age.InstallAll();
    Simulator::Stop(Seconds(100));
    Simulator::Run();
    EXPECT_EQ(WriteAndWarn(), "[]");
    ASSERT_THAT(List(age), ElementsAre("0>1:9 40/40", "0>1:10 40/40"));
    for (const size_t i : {0, 1})
    {
        EXPECT_NEAR(age.GetMonitor()->GetFlows()[i]->GetStatistics().GetMeanAge(),
                    FindMeanAge(arrivals[i], writes[i][0], arrivals[i].back().second),
                    1e-9);
    }
}

TEST_F(TcpFlows, ManyShortConnectionsMakeOneFlow)
{
    Build(2);
    Config::SetDefault("ns3::TcpSocketBase::MaxSegLifetime", DoubleValue(0.1));
    Serve(PORT);
    BulkSendHelper helper("ns3::TcpSocketFactory", To("10.0.0.2"));
    helper.SetAttribute("MaxBytes", UintegerValue(1024));
    for (int i = 0; i < 150; ++i)
    {
        helper.Install(nodes.Get(0)).Start(Seconds(i));
    }
    age.InstallAll();
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 300/300"));
}

TEST_F(TcpFlows, NeitherEndNeedsATraceOrAReader)
{
    Build(2);
    Serve(PORT);
    Write(PORT, 100);
    Serve(PORT + 1);
    const auto writer = Socket::CreateSocket(nodes.Get(0), TcpSocketFactory::GetTypeId());
    At(Seconds(1), [&] { writer->Connect(To("10.0.0.2", PORT + 1)); });
    Send(writer, Address(), 1.25, 1.65);
    Write(PORT + 2, 100);
    Write(PORT + 3, 100);
    const auto idle = Socket::CreateSocket(nodes.Get(1), TcpSocketFactory::GetTypeId());
    idle->Bind(InetSocketAddress(PORT + 3));
    idle->Listen();
    const auto reader = Socket::CreateSocket(nodes.Get(1), TcpSocketFactory::GetTypeId());
    reader->Bind(InetSocketAddress(PORT + 2));
    reader->Listen();
    reader->SetAcceptCallback(
        {},
        Callback<void, Ptr<Socket>, const Address&>([](const Ptr<Socket>& socket, const Address&) {
            socket->SetRecvCallback(
                Callback<void, Ptr<Socket>>([](const Ptr<Socket>& own) { own->Recv(); }));
        }));
    age.InstallAll();
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    EXPECT_THAT(List(age),
                ElementsAre("0>1:9 40/40", "0>1:10 5/5", "0>1:11 40/40", "0>1:12 40/40"));
    for (const AoiFlow* flow : age.GetMonitor()->GetFlows())
    {
        EXPECT_NEAR(flow->GetStatistics().GetMeanDelay(), 0.01, 1e-8);
    }
}

TEST_F(TcpFlows, AConnectionThatNeverOpensIsOldUntilItsApplicationStops)
{
    Build(2);
    for (const char* address : {"10.0.0.77", "10.9.9.9"})
    {
        ApplicationContainer bulk =
            BulkSendHelper("ns3::TcpSocketFactory", To(address)).Install(nodes.Get(0));
        bulk.Start(Seconds(1));
        bulk.Stop(Seconds(address[3] == '0' ? 5 : 50));
    }
    age.InstallAll();
    Simulator::Stop(Seconds(9));
    Simulator::Run();
    Simulator::Destroy();
    EXPECT_THAT(List(age), ElementsAre("0>-1:9 1/0", "0>-1:9 1/0"));
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeanAge(), (4 * 2 + 8 * 4) / 12.0, 1e-12);
}

TEST_F(TcpFlows, AConnectionThatIsOpenBeforeTheHelperCountsFromThen)
{
    Build(2);
    Serve(PORT);
    Write(PORT, 100);
    At(Seconds(2.005), [&] { age.InstallAll(); });
    Simulator::Run();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 31/31"));
    EXPECT_NEAR(age.GetMonitor()->GetStatistics().GetMeanDelay(), 0.01, 1e-8);
}

TEST_F(TcpFlows, WritesThatNeverArriveMakeACensoredFlow)
{
    Build(2);
    Serve(PORT);
    Write(PORT, 100);
    At(Seconds(1.05), [&] {
        devices.Get(1)->SetAttribute(
            "ReceiveErrorModel",
            PointerValue(CreateObjectWithAttributes<RateErrorModel>("ErrorRate", DoubleValue(1))));
    });
    age.InstallAll();
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    Simulator::Destroy();
    EXPECT_THAT(List(age), ElementsAre("0>1:9 40/0"));
    EXPECT_NEAR(
        age.GetMonitor()->GetStatistics().GetMeanAge(),
        (5.09 -
         static_cast<const AoiFlowState*>(age.GetMonitor()->GetFlows()[0])->GetNewest() / 1e9) /
            2,
        1e-9);
}
} // namespace
} // namespace aoi_test
