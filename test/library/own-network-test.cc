// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/aoi-warning.h"

// The module as a part of a larger network.

#include "support/program.h"
#include "support/simulation-test.h"

#include "ns3/bridge-helper.h"
#include "ns3/csma-helper.h"
#include "ns3/file-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/sixlowpan-helper.h"

#include <sstream>

namespace aoi_test
{
namespace
{
using testing::HasSubstr;

/// A sensor that is sure of its slot, and a gateway with the sink.
class OwnNetwork : public SimulationTest
{
  protected:
    void InstallSlotted(bool samplesAtWill = false)
    {
        m_aoi.SetPolicy("ns3::AoiAlohaPolicy", "P", DoubleValue(0.9));
        m_aoi.SetDeviceAttribute("SampleAtWill", BooleanValue(samplesAtWill));
        m_devices = m_aoi.Install(m_sensor);
        m_sink = m_aoi.InstallSink(m_gateway);
        m_aoi.AssignStreams(m_devices, 0);
    }

    /// Returns the address of the last device.
    Ipv4Address AddSubnet(const NetDeviceContainer& devices)
    {
        m_addresses.NewNetwork();
        return m_addresses.Assign(devices).GetAddress(devices.GetN() - 1);
    }

    static void InstallIp()
    {
        InternetStackHelper().InstallAll();
    }

    AoiAgeStatistics Run(const AoiAppHelper& apps, uint64_t seconds = 10) const
    {
        m_aoi.RunFrames(seconds);
        return apps.GetMonitor()->GetStatistics(m_sensor->GetId());
    }

    /// Half the period, and a delay of one to three slots.
    static void ExpectAgeOfPeriod(const AoiAgeStatistics& age, double period)
    {
        // The wait for the first sample is uniform in a period, and the last wait is cut short.
        EXPECT_NEAR(age.GetMeanAge(),
                    period / 2 + 0.002,
                    0.001 + period * period / 4 / age.GetMeasuredTime());
    }

    Ptr<Node> m_sensor{CreateObject<Node>()};
    Ptr<Node> m_gateway{CreateObject<Node>()};
    Ptr<Node> m_server{CreateObject<Node>()};
    AoiHelper m_aoi;
    NetDeviceContainer m_devices;
    Ptr<AoiNetDevice> m_sink;
    Ipv4AddressHelper m_addresses{"10.0.0.0", "255.255.255.0"};
};

TEST_F(OwnNetwork, AMonitorBeyondAGatewayFollowsAVisit)
{
    InstallIp();
    // The sources come first, and the monitor listens on any address.
    const AoiAppHelper apps(m_server,
                            "ns3::UdpSocketFactory",
                            InetSocketAddress(Ipv4Address::GetAny(), 9));
    apps.InstallSources(m_sensor);
    AddSubnet(CsmaHelper().Install(NodeContainer(m_sensor))); // leads nowhere
    InstallSlotted();
    AddSubnet({m_devices, NetDeviceContainer(m_sink)});
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
    AddSubnet(wire.Install(m_gateway, m_server));
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    AoiHelper::Visit(m_devices, Seconds(2), Seconds(5));
    const AoiAgeStatistics age = Run(apps);
    EXPECT_DOUBLE_EQ(age.GetMeasuredTime(), 3);
    ExpectAgeOfPeriod(age, 0.1);
}

TEST_F(OwnNetwork, ASourceThatSendsByWireIgnoresItsSlottedDevice)
{
    InstallSlotted();
    InstallIp();
    AddSubnet({m_devices, NetDeviceContainer(m_sink)});
    const Ipv4Address wired = AddSubnet(PointToPointHelper().Install(m_sensor, m_gateway));
    const AoiAppHelper apps(m_gateway, "ns3::UdpSocketFactory", InetSocketAddress(wired, 9));
    apps.InstallSources(m_sensor);
    AoiHelper::Visit(m_devices, Seconds(2), Seconds(5));
    EXPECT_DOUBLE_EQ(Run(apps).GetMeasuredTime(), 10);
}

TEST_F(OwnNetwork, ANodeIsPresentWhileAnyOfItsSourcesIs)
{
    InstallSlotted();
    const AoiAppHelper apps(m_sink);
    apps.InstallSources(m_sensor).Stop(Seconds(1));
    apps.InstallSources(m_sensor);
    const AoiAgeStatistics age = Run(apps);
    EXPECT_DOUBLE_EQ(age.GetMeasuredTime(), 10);
    EXPECT_NEAR(age.GetReceptions(), 110, 1); // the last may be on its way
}

TEST_F(OwnNetwork, StaysThatTouchStartAfreshInEitherOrder)
{
    std::vector<double> ages;
    for (const bool earlyFirst : {true, false})
    {
        m_sensor = CreateObject<Node>();
        m_gateway = CreateObject<Node>();
        m_aoi = AoiHelper();
        InstallSlotted();
        AoiAppHelper apps(m_sink);
        apps.SetSourceAttribute("Period", TimeValue(Seconds(1e6))); // so that no sample comes
        for (const bool early : {earlyFirst, !earlyFirst})
        {
            ApplicationContainer source = apps.InstallSources(m_sensor);
            source.Start(Seconds(early ? 1 : 5));
            source.Stop(Seconds(early ? 5 : 7));
        }
        ages.push_back(Run(apps).GetMeanAge());
        Simulator::Destroy();
    }
    EXPECT_THAT(ages, testing::Each(testing::DoubleEq((4 * 2.0 + 2 * 1.0) / 6)));
}

TEST_F(OwnNetwork, ASourceTakesOverFromSamplesMadeAtWill)
{
    InstallSlotted(true);
    AoiAppHelper apps(m_sink);
    apps.SetSourceAttribute("Period", TimeValue(Seconds(1)));
    apps.InstallSources(m_sensor);
    ExpectAgeOfPeriod(Run(apps, 100), 1);
}

TEST_F(OwnNetwork, SoDoesASourceThatSendsByUdp)
{
    InstallSlotted(true);
    InstallIp();
    const Ipv4Address gateway = AddSubnet({m_devices, NetDeviceContainer(m_sink)});
    AoiAppHelper apps(m_gateway, "ns3::UdpSocketFactory", InetSocketAddress(gateway, 9));
    apps.SetSourceAttribute("Period", TimeValue(Seconds(1)));
    apps.InstallSources(m_sensor);
    ExpectAgeOfPeriod(Run(apps, 100), 1);
    EXPECT_FALSE(DynamicCast<AoiNetDevice>(m_devices.Get(0))->SamplesAtWill());
}

TEST_F(OwnNetwork, ANodeThatMonitorsCountsItsOwnAgeOnlyIfItCanHearItself)
{
    const NodeContainer both(m_sensor, m_gateway);
    const NetDeviceContainer wire = CsmaHelper().Install(both);
    InstallIp();
    const Ipv4Address own = AddSubnet(wire);
    const AoiAppHelper byDevice(wire.Get(1));
    byDevice.InstallSources(both);
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    EXPECT_THAT(byDevice.GetMonitor()->GetSources(), testing::ElementsAre(m_sensor->GetId()));
    EXPECT_LT(byDevice.GetMonitor()->GetStatistics().GetMaxAge(), 0.11);
    EXPECT_THAT(AoiListWarnings(), testing::ElementsAre(HasSubstr("leaves its age out")));

    // IP loops a node's packets back to it.
    const AoiAppHelper byUdp(m_gateway, "ns3::UdpSocketFactory", InetSocketAddress(own, 9));
    byUdp.InstallSources(both);
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    EXPECT_NEAR(byUdp.GetMonitor()->GetStatistics(m_gateway->GetId()).GetMeasuredTime(), 10, 1e-9);
    EXPECT_THAT(byDevice.GetMonitor()->GetSources(), testing::ElementsAre(m_sensor->GetId()));
}

TEST_F(OwnNetwork, AMonitorListensToFramesWithoutAProtocolNumber)
{
    const NodeContainer both(m_sensor, m_gateway);
    MobilityHelper().Install(both);
    LrWpanHelper radio;
    const NetDeviceContainer devices = radio.Install(both);
    for (uint32_t i = 0; i < 2; ++i)
    {
        devices.Get(i)->SetAddress(Mac16Address::Allocate());
    }
    AoiAppHelper apps(devices.Get(1));
    apps.InstallSources(m_sensor);
    const auto listener = CreateObject<AoiMonitor>();
    listener->Listen(devices.Get(1));
    m_gateway->AddApplication(listener);
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    EXPECT_GE(listener->GetStatistics().GetReceptions(), 99);
    EXPECT_EQ(listener->GetStatistics().GetReceptions(),
              apps.GetMonitor()->GetStatistics().GetReceptions());
}

TEST_F(OwnNetwork, SamplesThatARelayCannotForwardAndAMonitorWithoutAnyAreWarnedOf)
{
    InstallSlotted(true);
    const NetDeviceContainer wire = PointToPointHelper().Install(m_gateway, m_server);
    InstallIp();
    const AoiAppHelper apps(m_server,
                            "ns3::UdpSocketFactory",
                            InetSocketAddress(AddSubnet(wire), 9));
    Run(apps);
    EXPECT_THAT(AoiListWarnings(), testing::ElementsAre(HasSubstr("a relay cannot forward")));
    testing::internal::CaptureStderr();
    Simulator::Destroy();
    EXPECT_THAT(testing::internal::GetCapturedStderr(), HasSubstr("has received no sample"));
}

TEST_F(OwnNetwork, ADeviceThatCarriesOnlyIpPointsToUdp)
{
    LrWpanHelper radio;
    const NetDeviceContainer devices = SixLowPanHelper().Install(radio.Install(m_gateway));
    EXPECT_DEATH(AoiAppHelper{devices.Get(0)}, "carries only IP.*UdpSocketFactory");
}

TEST_F(OwnNetwork, DefaultsSetAfterTheHelperReachItsChannel)
{
    const AoiHelper copy = m_aoi;
    m_aoi.SetLoss(0.5);
    m_aoi.SetChannelAttribute("FrameSlots", UintegerValue(7));
    Config::SetDefault("ns3::AoiChannel::Slot", TimeValue(MilliSeconds(5)));
    InstallSlotted();
    EXPECT_EQ(m_aoi.GetChannel()->GetFrameStart(2), MilliSeconds(35));
    EXPECT_TRUE(m_aoi.GetChannel()->GetErrorModel());
    EXPECT_EQ(copy.GetChannel(), m_aoi.GetChannel());
}

TEST_F(OwnNetwork, PacketSocketsFindTheirDeviceAmongOtherLinks)
{
    PointToPointHelper().Install(m_gateway, m_server);
    PointToPointHelper().Install(m_gateway, m_server);
    InternetStackHelper().Install(m_sensor); // its first device is the loopback
    InstallSlotted();
    const AoiAppHelper apps(m_sink);
    apps.InstallSources(m_sensor);
    ExpectAgeOfPeriod(Run(apps), 0.1);
}

TEST_F(OwnNetwork, TheAnyAddressWorksInIpv6)
{
    InstallSlotted();
    InstallIp();
    Ipv6AddressHelper().Assign({m_devices, NetDeviceContainer(m_sink)});
    const AoiAppHelper apps(m_gateway,
                            "ns3::UdpSocketFactory",
                            Inet6SocketAddress(Ipv6Address::GetAny(), 9));
    apps.InstallSources(m_sensor).Start(Seconds(15)); // by then IPv6 has checked its addresses
    ExpectAgeOfPeriod(Run(apps, 25), 0.1);
}

TEST_F(OwnNetwork, AnAddressThatCannotWorkIsNamed)
{
    InstallSlotted();
    InstallIp();
    AddSubnet({m_devices, NetDeviceContainer(m_sink)});
    const AoiAppHelper apps(m_gateway,
                            "ns3::UdpSocketFactory",
                            InetSocketAddress(Ipv4Address::GetLoopback(), 9));
    apps.InstallSources(m_sensor);
    testing::internal::CaptureStderr();
    Run(apps, 1);
    EXPECT_THAT(testing::internal::GetCapturedStderr(),
                HasSubstr("127.0.0.1, which is not an address"));
    m_sensor->AddApplication(CreateObjectWithAttributes<AoiSource>(
        "Remote",
        AddressValue(InetSocketAddress(Ipv4Address::GetAny(), 9))));
    EXPECT_DEATH(Run(apps, 1), "cannot send to the any-address");
}

TEST_F(OwnNetwork, ABridgeCarriesPacketsBothWays)
{
    InstallSlotted();
    const NetDeviceContainer wired = CsmaHelper().Install(NodeContainer(m_gateway, m_server));
    BridgeHelper().Install(m_gateway, {wired.Get(0), NetDeviceContainer(m_sink)});
    const AoiAppHelper up(wired.Get(1));
    up.InstallSources(m_sensor).Stop(Seconds(10));
    const AoiAppHelper down(m_devices.Get(0));
    down.InstallSources(m_server).Stop(Seconds(10));
    EXPECT_NEAR(Run(up, 11).GetReceptions(), 100, 1); // the last may come after the stop
    EXPECT_NEAR(down.GetMonitor()->GetStatistics().GetReceptions(), 100, 1);
}

TEST_F(OwnNetwork, FileHelperRecordsTheExactSawtooth)
{
    const SlottedNet net(3, "ns3::AoiAlohaPolicy");
    const uint32_t watched = net.nodes.Get(1)->GetId();
    net.monitor->WatchSource(watched);
    const Scratch scratch;
    const std::string path = "/NodeList/" + std::to_string(net.monitor->GetNode()->GetId()) +
                             "/ApplicationList/0/$ns3::AoiMonitor/";
    {
        std::array<FileHelper, 2> files;
        files[0].ConfigureFile(scratch.GetPath() / "mean");
        files[0].WriteProbe("ns3::TimeProbe", path + "MeanAge", "Output");
        files[1].ConfigureFile(scratch.GetPath() / "one");
        files[1].WriteProbe("ns3::TimeProbe",
                            path + "SourceList/" + std::to_string(watched) + "/Age",
                            "Output");
        AoiHelper::LeaveAt(net.devices, Seconds(1));
        net.helper.RunFrames(2);
        Simulator::Destroy();
    }
    const auto integrate = [&](const std::string& name) {
        std::istringstream corners(scratch.Read(name));
        double area = 0;
        for (double time = 0, age = 0, lastTime = 0, lastAge = 0; corners >> time >> age;
             lastTime = time, lastAge = age)
        {
            area += (time - lastTime) * (age + lastAge) / 2;
        }
        return area;
    };
    // The files have six digits.
    EXPECT_NEAR(integrate("mean.txt"), net.monitor->GetStatistics().GetMeanAge(), 1e-7);
    EXPECT_NEAR(integrate("one.txt"), net.monitor->GetStatistics(watched).GetMeanAge(), 1e-7);
}

TEST_F(OwnNetwork, ASourceTakesStreamsAsAnApplication)
{
    const Ptr<AoiApplication> source = CreateObject<AoiSource>();
    EXPECT_EQ(source->AssignStreams(5), 1);
}
} // namespace
} // namespace aoi_test
