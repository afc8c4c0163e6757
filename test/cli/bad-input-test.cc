// SPDX-License-Identifier: GPL-2.0-only

#include "support/program-test.h"

namespace aoi_test
{
namespace
{
class BadInput : public ProgramTest
{
  protected:
    void SetUp() override
    {
        RunJson("--frames=2 --report=false");
        ExpectSuccess("cp -r results before");
    }

    void TearDown() override
    {
        ExpectSuccess("diff -r results before");
    }
};

TEST_F(BadInput, AFlagIsNamed)
{
    for (const char* flag : {"--nodes=0",
                             "--nodes=2.5",
                             "--nodes=-3",
                             "--nodes=1000001",
                             "--nodes=ten",
                             "--nodes",
                             "--frames=1e30",
                             "--frames=1e12",
                             "--frameSlots=0",
                             "--slot=0",
                             "--slot=fast",
                             "--slot=0.5ns",
                             "--slot=-1ms",
                             "--pMin=nan",
                             "--pMin=0",
                             "--pMin=0.5",
                             "--cost=inf",
                             "--cost=-1",
                             "--rho2=-1",
                             "--p=1.1",
                             "--loss=2",
                             "--loss=0.1x",
                             "--warmupFrames=-1",
                             "--trace=frame",
                             "--report=maybe",
                             "--mac=token-ring",
                             "--learningRate=fast",
                             "--out=",
                             "--RngSeed=0",
                             "--RngRun=-1",
                             "--SchedulerType=nonsense",
                             "--ns3::AoiAlohaPolicy::P=abc",
                             "--ns3::AoiAlohaPolicy::P=-0.5",
                             "--ns3::AoiChannel::VectorUnit=Abacus",
                             "--ns3::AoiChannel::ErrorModel=none[",
                             "--ns3::AoiMonitor::Warmup=1s",
                             "--ns3::Nothing::Here=1",
                             "--PrintAttributes=ns3::Nothing"})
    {
        const std::string text = flag;
        ExpectRefusal(ShellWord(text), text.substr(0, text.find('=')));
    }
}

TEST_F(BadInput, TheNearestNameIsSuggested)
{
    ExpectRefusal("--pmin=0.1", "nearest is --pMin");
    ExpectRefusal("--mac=alhoa", "nearest is aloha");
    ExpectRefusal("rum", "nearest is run");
    ExpectRefusal("--channels=2", "has no flag --channels (--help lists");
    ExpectRefusal("--mac=csma", "no MAC is called 'csma' (all:");
    ExpectRefusal("--out here", "--out=VALUE");
    ExpectRefusal("run extra", "'extra'");
    ExpectRefusal("--pMin=0.1 --ns3::AoiLearnerPolicy::PMin=0.2", "give one");
}

TEST_F(BadInput, AListWhereOneValueGoesPointsToSweep)
{
    ExpectRefusal("--nodes=2:5", "sweep takes lists");
    ExpectRefusal("--slot=1ms,2ms", "sweep takes lists");
    ExpectRefusal("deviate --mac=aloha --ns3::AoiAlohaPolicy::P=0.1,0.2",
                  "'0.1,0.2' is not a number; give one value");
}

TEST_F(BadInput, AScenarioFaultHasItsFileLineAndColumn)
{
    const std::vector<std::pair<std::string, std::string>> faults{
        {"name,cuont\na,2\n",
         "s.csv, line 1, column 2 (cuont): unknown column; the nearest is count"},
        {"nmae\na\n", "line 1, column 1 (nmae): unknown column; the nearest is name"},
        {"name,join_frame,leave_frame\na,1,5\nb,9,3\n",
         "line 3, column 3 (leave_frame): the leave at frame 3 is not after"},
        {"name,join_frame,leave_frame\na,1,5\na,4,\n",
         "line 3, column 2 (join_frame): 'a' joins at frame 4, before its stay from line 2"},
        {"name,p_min\na,NaN\n", "line 2, column 2 (p_min): 'NaN' is not a number"},
        {"name,count\na,2.5\n", "line 2, column 2 (count)"},
        {"name;count\na;1,000\n", "thousands separator"},
        {"count\n600000\n600000\n", "limit of 1000000 nodes"},
        {"name,mac\na,csma\n", "line 2, column 2 (mac): no MAC is called 'csma'"},
        {"name,count,Count\na,1,2\n", "column 2 has the same name"},
        {"name,count\na,1,2\n", "line 2, column 3: '2' lies beyond"},
        {"name,count\na,2\nSource: my notes\n", "line 3, column 2 (count): the row ends after 1"},
        {"name,count\n", "no rows"},
        {"", "no header"}};
    for (const auto& [content, message] : faults)
    {
        Write("s.csv", content);
        ExpectRefusal("--scenario=s.csv", message);
    }
    ExpectRefusal("--scenario=missing.csv", "cannot read missing.csv");
    ExpectRefusal("--scenario=s.csv --nodes=4", "cannot be used together");
}

TEST_F(BadInput, ASettingThatCouldHaveNoEffectIsRefused)
{
    Write("s.csv", "count,mac\n2,tdma\n");
    ExpectRefusal("--scenario=s.csv --mac=aloha", "every row of the scenario names its own");
    ExpectRefusal("--mac=aloha --p=0.5 --ns3::AoiAlohaPolicy::P=0.1", "give one");
}

TEST_F(BadInput, AResultNeverReplacesItsInput)
{
    const std::string log = "name,generated_s,received_s\na,1,2\n";
    Write("own/nodes.csv", log);
    ExpectRefusal("analyze own/nodes.csv --out=own", "would replace the input file");
    EXPECT_EQ(Read("own/nodes.csv"), log);
    Write("own/nodes.csv", "count\n2\n");
    ExpectRefusal("--scenario=own/nodes.csv --out=own --report=false",
                  "would replace the input file");
    EXPECT_EQ(Read("own/nodes.csv"), "count\n2\n");
}

TEST_F(BadInput, AnUnwritableFolderIsFoundBeforeTheRun)
{
    Write("file", "");
    ExpectRefusal("--frames=1e9 --out=file/results", "--out: cannot write to file/results");
}

TEST_F(BadInput, AFullDiskIsAnErrorAndNoShortFile)
{
    for (const char* flags : {"--trace=frames --frames=1e9",
                              "--trace=pcap --frames=1e6",
                              "--trace=ascii",
                              "--trace=none --nodes=1000 --frames=1",
                              "--trace=none"})
    {
        const Outcome outcome = Shell(std::string("ulimit -f 16; \"$AOI\" ") + flags);
        EXPECT_EQ(outcome.status, 1) << flags;
        EXPECT_THAT(outcome.err, HasSubstr("cannot write results/")) << flags;
    }
    EXPECT_EQ(Run(std::string("--frames=1 --out=other >/dev/full") + BARE).status, 1);
}

TEST_F(BadInput, LimitsAndClashesNameTheirCause)
{
    Write("queues.csv", "queue_packets\n1\n2\n");
    Write("arrivals.csv", "rate\n0.1\n");
    Write("unnamed.csv", "name,,cost\na,3,1\n");
    for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
             {"--mac=wifi --trace=pcap", "for the slotted MACs only"},
             {"--mac=wifi --nodes=2001", "the limit for wifi is 2000"},
             {"--mac=wifi --rate=1 --slot=1ns", "at least 1us apart"},
             {"--mac=wifi --scenario=queues.csv", "all nodes have one size"},
             {"--mac=lr-wpan --sampleBytes=115", "at most 114"},
             {"--mac=pure-aloha --slot=1s", "from 10us to 100ms"},
             {"--trace=pcap --slot=1d --frames=30", "68 years"},
             {"--scenario=unnamed.csv", "a value but no name"},
             {"--scenario=.", "it is a folder"},
             {"solve --scenario=arrivals.csv", "no closed form with arrivals"},
             {"solve --mac=tdma", "has the mac tdma"},
             {"solve --ns3::AoiChannel::FrameSlots=5", "solve has no use for it"},
             {"sweep --nodes=1:2 --runs=600000", "pass the limit"}})
    {
        ExpectRefusal(arguments, cause);
    }
}
} // namespace
} // namespace aoi_test
