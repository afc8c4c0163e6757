// SPDX-License-Identifier: GPL-2.0-only

// A second network, monitor or kind of packet in one process.

#include "support/program-test.h"
#include "support/simulation-test.h"

#include "ns3/aoi-warning.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"

namespace aoi_test
{
namespace
{
class TwoOfAnything : public ProgramTest
{
  protected:
    void TearDown() override
    {
        Simulator::Destroy();
        Config::Reset();
    }

    Json ReadSummary(const std::string& folder) const
    {
        return Json::parse(Read(folder + "/summary.json"));
    }
};

void
SendEvery(Time period, Ptr<NetDevice> device, Ptr<NetDevice> to)
{
    device->Send(Create<Packet>(40), to->GetAddress(), 0x1234);
    Simulator::Schedule(period, &SendEvery, period, device, to);
}

void
Place(Ptr<Node> node, double metres)
{
    if (!node->GetObject<MobilityModel>())
    {
        node->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    }
    node->GetObject<MobilityModel>()->SetPosition({metres, 0, 0});
}

/// One node that always sends, at this distance.
SlottedNet
MakeCell(double metres)
{
    SlottedNet net(1, "ns3::AoiAlohaPolicy");
    Place(net.monitor->GetNode(), 0);
    Place(net.nodes.Get(0), metres);
    return net;
}

void
ExpectRayleighThroughput(const SlottedNet& net, double metres)
{
    const AoiCounters total = net.Total();
    const double chance = std::exp(-std::pow(10, 0.3) * std::pow(metres, 3) / 100);
    EXPECT_NEAR(total.deliveries,
                chance * total.slots,
                SIGMAS * std::sqrt(chance * (1 - chance) * total.slots))
        << metres;
}

TEST_F(TwoOfAnything, OtherPacketsLeaveTheAgeAndStarveNobody)
{
    for (const char* policy : {"Tdma", "AgeThinning", "ThresholdAloha", "MaxWeight"})
    {
        for (const char* traffic : {"at-will", "periodic"})
        {
            const SlottedNet net(4, fmt::format("ns3::Aoi{}Policy", policy));
            for (uint32_t i = 0; traffic == std::string("periodic") && i < 4; ++i)
            {
                net[i]->SetAttribute("Traffic", StringValue(traffic));
                net[i]->SetAttribute("Rate", DoubleValue(0.01));
            }
            SendEvery(MilliSeconds(15), net[0], net.monitor->GetDevice());
            AoiResultsHelper results(net.monitor, GetPath());
            net.helper.RunFrames(5);
            results.Write();
            for (uint32_t i = 0; i < 4; ++i)
            {
                // Only the join, at which the age in seconds starts a slot lower, parts the two.
                const AoiAgeStatistics age = net.monitor->GetStatistics(i);
                EXPECT_NEAR(net[i]->GetCounters().GetMeanAgeSlots() + 1.5,
                            1000 * age.GetMeanAge(),
                            0.1)
                    << policy << traffic;
                EXPECT_GE(age.GetReceptions(), 45) << policy << traffic;
            }
            EXPECT_TRUE(ReadSummary(".")["theory_age_slots"].is_null());
            Simulator::Destroy();
        }
    }
}

TEST_F(TwoOfAnything, ASourcesSampleAgesInTheQueueBehindAnyHeaders)
{
    for (const uint32_t bytes : {0, 16, 2000})
    {
        Config::SetDefault("ns3::AoiNetDevice::QueueOrder", StringValue("fifo"));
        Config::SetDefault("ns3::AoiNetDevice::QueueSize", UintegerValue(50));
        Config::SetDefault("ns3::AoiNetDevice::SampleAtWill", BooleanValue(false));
        Config::SetDefault("ns3::AoiSource::Period", TimeValue(MilliSeconds(2)));
        Config::SetDefault("ns3::AoiSource::SampleSize", UintegerValue(std::max(bytes, 16U)));
        NodeContainer nodes(2);
        AoiHelper aoi;
        aoi.SetPolicy("ns3::AoiAlohaPolicy", "P", DoubleValue(0.2));
        const auto device = DynamicCast<AoiNetDevice>(aoi.Install(nodes.Get(0)).Get(0));
        const Ptr<NetDevice> sink = aoi.InstallSink(nodes.Get(1));
        InternetStackHelper().Install(nodes);
        const Ipv4Address address =
            Ipv4AddressHelper("10.0.0.0", "255.0.0.0")
                .Assign(NetDeviceContainer(sink, NetDeviceContainer(device)))
                .GetAddress(0);
        const AoiAppHelper apps = bytes == 0 ? AoiAppHelper(sink)
                                             : AoiAppHelper(nodes.Get(1),
                                                            "ns3::UdpSocketFactory",
                                                            InetSocketAddress(address, 9));
        apps.InstallSources(nodes.Get(0));
        aoi.RunFrames(5);
        const double slots = device->GetCounters().GetMeanAgeSlots();
        if (bytes > device->GetMtu())
        {
            EXPECT_TRUE(std::isnan(slots));
            EXPECT_THAT(AoiListWarnings(), testing::Contains(HasSubstr("IP fragments")));
        }
        else
        {
            // A sample waits up to one slot for the first that could carry it.
            EXPECT_NEAR(slots + 2, 1000 * apps.GetMonitor()->GetStatistics().GetMeanAge(), 0.6);
            EXPECT_GT(slots, 20);
        }
        Simulator::Destroy();
    }
}

TEST_F(TwoOfAnything, PacketsWithoutSamplesGiveNoAgeInSlots)
{
    Config::SetDefault("ns3::AoiNetDevice::SampleAtWill", BooleanValue(false));
    const SlottedNet net(1, "ns3::AoiTdmaPolicy");
    AoiHelper elsewhere; // a source that sends on another channel changes nothing
    elsewhere.Install(net.nodes);
    AoiAppHelper(elsewhere.InstallSink(CreateObject<Node>())).InstallSources(net.nodes);
    SendEvery(MilliSeconds(15), net[0], net.monitor->GetDevice());
    AoiResultsHelper results(net.monitor, GetPath());
    net.helper.RunFrames(1);
    results.Write();
    EXPECT_TRUE(ReadSummary(".")["mean_age_slots"].is_null());
    EXPECT_EQ(ReadCsv("frames.csv")[0].at("mean_age_slots"), "");
    EXPECT_THAT(Read("summary.json"), HasSubstr("no age in slots"));
}

TEST_F(TwoOfAnything, CellsKeepTheirOwnDistancesWhateverModelTheyShare)
{
    const PointerValue shared(CreateObject<AoiCaptureModel>());
    const StringValue text("ns3::AoiCaptureModel");
    for (const AttributeValue* model : std::vector<const AttributeValue*>{&text, &shared})
    {
        Config::SetDefault("ns3::AoiChannel::Reception", *model);
        for (const double metres : {1, 3, 5})
        {
            const SlottedNet one = MakeCell(metres);
            const SlottedNet other = MakeCell(6 - metres);
            one.helper.RunFrames(5);
            ExpectRayleighThroughput(one, metres);
            ExpectRayleighThroughput(other, 6 - metres);
            Simulator::Destroy();
        }
    }
}

TEST_F(TwoOfAnything, ASeedGivesOneResultWithRandomModels)
{
    Config::SetDefault("ns3::AoiChannel::Reception", StringValue("ns3::AoiCaptureModel"));
    Config::SetDefault("ns3::AoiChannel::ErrorModel", StringValue("ns3::RateErrorModel"));
    Config::SetDefault("ns3::RateErrorModel::ErrorRate", DoubleValue(0.02));
    Config::SetDefault("ns3::AoiCaptureModel::PropagationLossModel",
                       StringValue("ns3::NakagamiPropagationLossModel"));
    Config::SetDefault("ns3::AoiCaptureModel::ReferenceLossDb", DoubleValue(-15));
    std::set<uint64_t> deliveries;
    for (const int cells : {1, 2, 1})
    {
        const SlottedNet net = MakeCell(1);
        if (cells == 2)
        {
            MakeCell(2);
        }
        net.helper.RunFrames(5);
        deliveries.insert(net.Total().deliveries);
        Simulator::Destroy();
    }
    EXPECT_THAT(deliveries,
                testing::ElementsAre(testing::AllOf(testing::Gt(0), testing::Lt(4000))));

    const std::string flags =
        " --reception=capture --mac=aloha --frames=2 --report=false --RngRun=3 "
        "--ns3::AoiCaptureModel::PropagationLossModel=";
    EXPECT_EQ(RunJson("sweep --runs=1" + flags +
                      "ns3::NakagamiPropagationLossModel")["points"][0]["mean_age_s"],
              RunJson(flags + "ns3::NakagamiPropagationLossModel")["mean_age_s"]);
    EXPECT_THAT(Run("sweep --runs=1 --out=weak" + flags + "'ns3::FixedRssLossModel[Rss=-50]'").err,
                HasSubstr("counts as the SNR"));
}

TEST_F(TwoOfAnything, AChangeThatIsUndoneStillVoidsTheTheory)
{
    using Change = std::function<void(const SlottedNet&, bool)>;
    const std::vector<Change> changes{
        [](const SlottedNet&, bool) {},
        [](const SlottedNet& net, bool isAway) { Place(net.nodes.Get(0), isAway ? 9 : 1); },
        [](const SlottedNet& net, bool isAway) {
            DynamicCast<RateErrorModel>(net.helper.GetChannel()->GetErrorModel())
                ->SetRate(isAway ? 0.9 : 0.1);
        }};
    for (const Change& change : changes)
    {
        for (const double warmup : {0, 3})
        {
            SlottedNet net = MakeCell(1);
            net.helper.SetReception("ns3::AoiCaptureModel");
            net.helper.SetLoss(0.1);
            net.monitor->SetAttribute("Warmup", TimeValue(Seconds(warmup)));
            AoiResultsHelper results(net.monitor, GetPath(), {false, false, false});
            At(Seconds(1), [&] { change(net, true); });
            At(Seconds(2), [&] { change(net, false); });
            net.helper.RunFrames(4);
            results.Write();
            EXPECT_EQ(ReadSummary(".")["theory_age_slots"].is_null(),
                      warmup == 0 && &change != changes.data());
            Simulator::Destroy();
        }
    }
}

/// A source that samples every 10 ms until it stops, and the monitor that hears it.
Ptr<AoiMonitor>
MakeSourceAndMonitor(Time stop)
{
    const NodeContainer nodes(2);
    AoiHelper aoi;
    aoi.SetPolicy("ns3::AoiAlohaPolicy");
    aoi.Install(nodes.Get(0));
    AoiAppHelper apps(aoi.InstallSink(nodes.Get(1)));
    apps.SetSourceAttribute("Period", TimeValue(MilliSeconds(10)));
    apps.InstallSources(nodes.Get(0)).Stop(stop);
    return apps.GetMonitor();
}

TEST_F(TwoOfAnything, ASecondMonitorOnADeviceHearsOfLeaves)
{
    const SlottedNet net(2, "ns3::AoiTdmaPolicy");
    const Ptr<AoiMonitor> second = AoiAppHelper(net.monitor->GetDevice()).GetMonitor();
    AoiHelper::LeaveAt(net.devices.Get(0), Seconds(1));
    AoiHelper::JoinAt(net.devices.Get(0), Seconds(3));
    net.helper.RunFrames(4);
    EXPECT_NEAR(second->GetStatistics(0).GetMeasuredTime(), 2, 0.002);
    EXPECT_NEAR(second->GetStatistics(0).GetMeanAge(), 0.002, 1e-5);
}

TEST_F(TwoOfAnything, ResultsHelpersLeaveTheEndOfTheRunAlone)
{
    const Ptr<AoiMonitor> monitor = MakeSourceAndMonitor(Seconds(5.2));
    AoiResultsHelper one(monitor, GetPath() / "one");
    AoiResultsHelper other(MakeSourceAndMonitor(Seconds(0.9)), GetPath() / "other");
    EXPECT_DEATH(AoiResultsHelper(MakeSourceAndMonitor(Seconds(1)), GetPath() / "one/"),
                 "its own folder");
    Simulator::Run();
    one.Write();
    other.Write();
    // ns-3's clock runs on to the sample that the source has cancelled, a period later at most.
    EXPECT_NEAR(ReadSummary("one")["slots"], 5205, 5);
    EXPECT_EQ(ReadSummary("one")["deliveries"], monitor->GetStatistics().GetReceptions());
    EXPECT_EQ(ReadCsv("one/frames.csv").size(), 6);
}

TEST_F(TwoOfAnything, APartOfAFrameIsWrittenAndTheRunOutlivesItsHelpers)
{
    const SlottedNet net(1, "ns3::AoiTdmaPolicy");
    const std::vector monitors{net.monitor, MakeSourceAndMonitor(Seconds(3))};
    {
        AoiResultsHelper slotted(monitors[0], GetPath() / "0");
        AoiResultsHelper plain(monitors[1], GetPath() / "1");
        net.helper.GetChannel()->StopAfter(Seconds(0.9));
        Simulator::Run();
        slotted.Write();
        plain.Write();
    }
    for (const std::string folder : {"0", "1"})
    {
        const std::vector<Row> frames = ReadCsv(folder + "/frames.csv");
        ASSERT_EQ(frames.size(), 1);
        EXPECT_EQ(Number(frames[0], "deliveries"), ReadSummary(folder)["deliveries"]);
        EXPECT_NEAR(Number(frames[0], "mean_age_s"), ReadSummary(folder)["mean_age_s"], 1e-12);
        RunJson("report " + folder);
        EXPECT_TRUE(Has(folder + "/age.svg"));
    }
    AoiHelper::LeaveAt(net.devices, Seconds(2.9));
    net.helper.RunFrames(3);
    EXPECT_EQ(net.Total().deliveries, 2900);
}

TEST_F(TwoOfAnything, AVisitorCensorsTheNetworkOnlyIfItMakesMostOfTheAge)
{
    Write("brief.csv", "count,join_frame,leave_frame\n3,,\n1,5,6\n");
    Write("mute.csv", "count,join_frame,leave_frame,loss\n3,,,\n1,5,9,1\n");
    const std::string flags = std::string(" --mac=tdma --frames=20 --frameSlots=20") + BARE;
    const Json brief = RunJson("--scenario=brief.csv" + flags);
    EXPECT_EQ(brief["age_censored"], false);
    EXPECT_EQ(brief["nodes"][3]["age_censored"], true);
    EXPECT_EQ(RunJson("--scenario=mute.csv" + flags)["age_censored"], true);
}
} // namespace
} // namespace aoi_test
