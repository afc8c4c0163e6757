// SPDX-License-Identifier: GPL-2.0-only

// Result files from a script, and the report that is drawn from files.

#include "support/program-test.h"
#include "support/simulation-test.h"

namespace aoi_test
{
namespace
{
class ScriptResults : public ProgramTest
{
  protected:
    void TearDown() override
    {
        Simulator::Destroy();
    }
};

TEST_F(ScriptResults, AreTheProgramsFilesButForTheNames)
{
    ExpectSuccess("\"$BUILD\"/examples/aoi-join-leave --out=script");
    const Json run = RunJson(std::string(JOIN_LEAVE) + " --trace=frames,deliveries");
    ExpectSuccess(
        "cmp <(cut -d, -f1,2,4- script/frames.csv) <(cut -d, -f1,2,4- results/frames.csv)");
    for (const char* file : {"deliveries", "nodes"})
    {
        ExpectSuccess(
            fmt::format("cmp <(cut -d, -f2- script/{0}.csv) <(cut -d, -f2- results/{0}.csv)",
                        file));
    }
    const Json script = Json::parse(Read("script/summary.json"));
    for (const auto& member : run.items())
    {
        if (member.key() != "config" && member.key() != "unused" && member.key() != "nodes")
        {
            EXPECT_EQ(script.at(member.key()), member.value()) << member.key();
        }
    }
    EXPECT_EQ(script["nodes"][3]["name"], "3");
    RunJson("report script");
    EXPECT_THAT(Read("script/report.html"), HasSubstr(">equilibrium<"));
}

TEST_F(ScriptResults, CoverWifiAndUdp)
{
    ExpectSuccess("\"$BUILD\"/examples/aoi-wifi-udp --out=wifi");
    const Json summary = Json::parse(Read("wifi/summary.json"));
    double ageSum = 0;
    double deliveries = 0;
    for (const Row& row : ReadCsv("wifi/frames.csv"))
    {
        ageSum += Number(row, "frame") > 2 ? Number(row, "mean_age_s") : 0;
        deliveries += Number(row, "frame") > 2 ? Number(row, "deliveries") : 0;
    }
    EXPECT_NEAR(summary["mean_age_s"], ageSum / (5 * 8), 1e-12);
    EXPECT_EQ(summary["deliveries"], deliveries);
    EXPECT_TRUE(summary["attempts"].is_null());
    EXPECT_EQ(summary["nodes"][0]["mac"], "ns3::WifiNetDevice");
    RunJson("report wifi");
    EXPECT_THAT(Read("wifi/report.html"), HasSubstr("mean age (s)"));
}

TEST_F(ScriptResults, FollowPartsOfFramesAndTheMonitorsWindow)
{
    for (const bool slotted : {true, false})
    {
        NodeContainer nodes;
        nodes.Create(2);
        AoiHelper aoi;
        aoi.SetPolicy("ns3::AoiAlohaPolicy");
        const NetDeviceContainer devices = aoi.Install(nodes);
        Ptr<AoiMonitor> monitor;
        if (slotted)
        {
            monitor = aoi.InstallMonitor(CreateObject<Node>());
        }
        else
        {
            const AoiAppHelper apps(aoi.InstallSink(CreateObject<Node>()));
            apps.InstallSources(nodes);
            monitor = apps.GetMonitor();
        }
        AoiResultOptions options;
        options.nameNode = [](uint32_t node) { return node == 0 ? "=a\"" : "b"; };
        AoiResultsHelper results(monitor, GetPath() / "out", options);
        monitor->SetStopTime(Seconds(4));
        AoiHelper::Visit(devices.Get(1), Seconds(0.25), Seconds(2.5));
        aoi.RunFrames(6);
        results.Write();
        Simulator::Destroy();

        const Json summary = Json::parse(Read("out/summary.json"));
        EXPECT_EQ(summary["slots"], 4000);
        EXPECT_EQ(summary["nodes"][0]["name"], "=a\"");
        EXPECT_EQ(summary["nodes"][1]["slots"], 2250);
        std::vector<double> ages;
        for (const Row& row : ReadCsv("out/frames.csv"))
        {
            if (row.at("node") == "b")
            {
                ages.push_back(Number(row, "mean_age_s"));
            }
        }
        ASSERT_EQ(ages.size(), 3);
        EXPECT_NEAR(summary["nodes"][1]["mean_age_s"],
                    (0.75 * ages[0] + ages[1] + 0.5 * ages[2]) / 2.25,
                    1e-12);
    }
}

TEST_F(ScriptResults, DescribeTheNodesAsTheyWereWhenTheMonitorStopped)
{
    const SlottedNet net(2, "ns3::AoiAlohaPolicy", "P", DoubleValue(0.5));
    net.monitor->SetStopTime(Seconds(1));
    AoiResultsHelper results(net.monitor, GetPath() / "out");
    At(Seconds(1.5), [&] {
        net[0]->SetAttribute("Weight", DoubleValue(7));
        net[0]->GetPolicy()->SetAttribute("P", DoubleValue(0.9));
        net[1]->SetPolicy(CreateObject<AoiTdmaPolicy>());
    });
    net.helper.RunFrames(2);
    results.Write();
    const std::vector<Row> rows = ReadCsv("out/nodes.csv");
    EXPECT_EQ(Number(rows[0], "p_final"), 0.5);
    EXPECT_EQ(rows[0].count("weight"), 0);
    EXPECT_EQ(rows[1].at("mac"), "aloha");
}

TEST_F(ScriptResults, TakeTheirFramesAndCostsFromAProbe)
{
    const SlottedNet net(2, "ns3::AoiTdmaPolicy");
    const auto probe = std::make_shared<AoiMonitorProbe>(net.monitor, MilliSeconds(2), 50);
    probe->NameMac("mine", "nothing");
    probe->SetCost(0, 3);
    net[0]->TraceConnectWithoutContext("MacTx", Sink<Ptr<const Packet>>([&](auto) {
                                           probe->CountAttempt(0);
                                       }));
    AoiResultsHelper results(net.monitor, GetPath(), {}, probe);
    net.helper.RunFrames(1);
    results.Write();
    const Row node = ReadCsv("nodes.csv").at(0);
    EXPECT_EQ(node.at("mac"), "mine");
    EXPECT_EQ(Number(node, "slots"), 500);
    EXPECT_EQ(Number(node, "mean_cost"), 3);
    EXPECT_EQ(ReadCsv("frames.csv").size(), 2 * 10);
}

TEST_F(ScriptResults, TheoryFollowsAChangeOfAttributes)
{
    const SlottedNet net(3, "ns3::AoiLearnerPolicy");
    AoiResultsHelper results(net.monitor, GetPath());
    At(Seconds(1), [] {
        Config::Set(
            "/NodeList/*/DeviceList/0/$ns3::AoiNetDevice/Policy/$ns3::AoiLearnerPolicy/PMin",
            DoubleValue(0.2));
    });
    net.helper.RunFrames(2);
    results.Write();
    const std::vector<Row> rows = ReadCsv("frames.csv");
    EXPECT_NEAR(Number(rows[0], "p_equilibrium"), 0.3660866556, 1e-9);
    EXPECT_NEAR(Number(rows[3], "p_equilibrium"),
                AoiSolveEquilibrium(AoiPlayers(3, AoiPlayer::Make(0.2)))[0],
                1e-12);
}

TEST_F(ScriptResults, ReportRedrawsARunAndOpensAReleasedOne)
{
    RunJson(std::string("--nodes=40 --frames=20"));
    ExpectSuccess("cp -r results before && rm results/report.html results/*.svg");
    RunJson("report results");
    ExpectSuccess("diff -r results before");
    ExpectSuccess("cp -r \"$SOURCE\"/test/release/{run,sweep} .");
    RunJson("report run");
    EXPECT_THAT(Read("run/report.html"), HasSubstr(">resident<"));
    ExpectRefusal("report sweep", "results of 'sweep'");
    ExpectRefusal("report nowhere", "no summary.json");
    Write("bad/summary.json", "{\"format\": 1");
    ExpectRefusal("report bad", "not the summary of a run");
}
} // namespace
} // namespace aoi_test
