// SPDX-License-Identifier: GPL-2.0-only

#include "support/program-test.h"

namespace aoi_test
{
namespace
{
class UnusedSettings : public ProgramTest
{
  protected:
    Json RunBriefly(const std::string& flags) const
    {
        return RunJson("--nodes=3 --frames=1 " + flags + BARE);
    }
};

TEST_F(UnusedSettings, TheProgramsOwnChoicesGiveWay)
{
    for (const auto& [mac, attribute] :
         {std::pair{"--mac=wifi", " --ns3::ConstantRateWifiManager::DataMode=DsssRate11Mbps"},
          {"--mac=wifi --retries=1", " --ns3::ConstantRateWifiManager::DataMode=DsssRate11Mbps"},
          {"--mac=wifi", " --ns3::FixedRssLossModel::Rss=-120"},
          {"--mac=wifi", " --ns3::WifiPhy::TxPowerStart=-200 --ns3::WifiPhy::TxPowerEnd=-200"},
          {"--mac=wifi", " --ns3::WifiPhy::TxGain=-200"},
          {"--mac=pure-aloha", " --ns3::HalfDuplexIdealPhy::Rate=1Mbps"},
          {"--mac=aloha", " --ns3::AoiAlohaPolicy::P=0.01"},
          {"--mac=aloha", " '--ns3::AoiChannel::ErrorModel=ns3::RateErrorModel[ErrorRate=0.1]'"}})
    {
        const std::string common =
            std::string(mac) + (mac == std::string("--mac=aloha") ? "" : " --samplePeriod=10ms");
        const Json changed = RunBriefly(common + attribute);
        EXPECT_NE(changed["mean_age_s"], RunBriefly(common)["mean_age_s"]) << attribute;
        EXPECT_EQ(changed["warnings"], Json::array()) << attribute;
    }
    const Json fast =
        RunBriefly("--mac=pure-aloha --nodes=1 --ns3::HalfDuplexIdealPhy::Rate=2.88Mbps");
    EXPECT_NEAR(fast["deliveries"], fast["attempts"], 1);
    EXPECT_LT(fast["mean_age_s"], 0.0003); // a tenth of the default's
}

TEST_F(UnusedSettings, WhatReachesNothingIsWarnedOf)
{
    for (const std::string flags :
         {"--ns3::AoiSlotKeeperPolicy::MissLimit=2 --mac=aloha",
          "--ns3::AoiAlohaPolicy::P=0.5", // only the sink has that policy
          "--ns3::AoiSource::Jitter=0.1",
          "--ns3::FixedRssLossModel::Rss=-70 --mac=lr-wpan",
          "--ns3::WifiPhy::Sifs=20us --mac=wifi",
          "--ns3::LogDistancePropagationLossModel::Exponent=9 --mac=lr-wpan",
          "--pMin=0.1 --mac=tuned-learner",
          "--ackLoss=0.1 --mac=aloha",
          "--ageThreshold=5 --mac=aloha",
          "--overlaps=phy --mac=wifi"})
    {
        const std::string warning = flags.substr(0, flags.find('=')) + " has no effect";
        const Outcome outcome = Run("--nodes=2 --frames=1 " + flags);
        EXPECT_THAT(outcome.err, HasSubstr(warning));
        EXPECT_THAT(Read("results/summary.json"), HasSubstr(warning));
        EXPECT_THAT(Read("results/report.html"), HasSubstr(warning));
    }
    EXPECT_THAT(Shell("NS_ATTRIBUTE_DEFAULT=ns3::AoiAlohaPolicy::P=0.9 \"$AOI\" --frames=1").err,
                HasSubstr("::P has no effect"));
}

TEST_F(UnusedSettings, WhatOnlyLooksIdleIsNotWarnedOf)
{
    Write("s.csv", "mac,ack_loss\naloha,0.1\nturn-taker,\n");
    for (const std::string flags : {"--scenario=s.csv",
                                    "--mac=aloha --ackLoss=0.1 --rate=0.1",
                                    "--mac=aloha --reception=multi",
                                    "--mac=threshold-aloha --ageThreshold=9 --threshold=2"})
    {
        EXPECT_EQ(Run(flags + " --frames=1" + BARE).err, "") << flags;
    }
}

TEST_F(UnusedSettings, WhatIsTrueButMisleadsIsExplained)
{
    EXPECT_THAT(Run("solve --cost=400").out, HasSubstr("only if you also give --rho1"));
    EXPECT_THAT(Run("solve").out, HasSubstr("in the paper's virtual utility"));
    EXPECT_EQ(RunJson(std::string("--mac=threshold-aloha --nodes=1 --ageThreshold=20 --frames=1") +
                      BARE)["deliveries"],
              50);

    const Json waiting = RunBriefly("--mac=max-weight --rate=0.025");
    EXPECT_THAT(waiting["needs"], HasSubstr("which nodes hold a sample"));
    EXPECT_DOUBLE_EQ(waiting["bound_age_slots"], 39);
    EXPECT_DOUBLE_EQ(RunBriefly("--mac=tdma --rate=0.025 --traffic=periodic")["bound_age_slots"],
                     19.5);
}

TEST_F(UnusedSettings, AStockMacRefusesToKeepTheNewest)
{
    EXPECT_EQ(RunBriefly("--mac=wifi --queuePackets=50")["warnings"], Json::array());
    ExpectRefusal("--queue=newest --mac=wifi --queuePackets=50", "--queue=newest");
    ExpectRefusal("--queue=newest --mac=pure-aloha --rate=0.9", "--queue=newest");
    EXPECT_THAT(Run("compare --queue=newest --rate=0.1 --nodes=2 --shard=0/1000").err,
                HasSubstr("lr-wpan is left out"));
}

TEST_F(UnusedSettings, ATypedDefaultCountsAsGiven)
{
    ExpectRefusal("--loss=0 --ns3::AoiNetDevice::Loss=0.5", "set the same thing");
    ExpectRefusal(std::string("--nodes=10") + JOIN_LEAVE, "cannot be used together");
    ExpectRefusal("--reception=capture --pathLossExponent=3 "
                  "--ns3::LogDistancePropagationLossModel::Exponent=2",
                  "set the same thing");
    ExpectRefusal("--frames=", "needs a value");
    EXPECT_THAT(RunBriefly("--mac=aloha --pMin=0.05")["warnings"].dump(),
                HasSubstr("--pMin has no effect"));
    EXPECT_EQ(RunBriefly("--loss=None --ns3::AoiNetDevice::Loss=0.5")["config"]["loss"], 0.5);
}

TEST_F(UnusedSettings, APolicyThatJoinsLateCounts)
{
    Write("s.csv", "name,mac,join_frame,leave_frame\na,tdma,1,2\na,slot-keeper,2,\n");
    EXPECT_EQ(
        RunJson(std::string("--scenario=s.csv --frames=2 --ns3::AoiSlotKeeperPolicy::MissLimit=2") +
                BARE)["warnings"],
        Json::array());
}

TEST_F(UnusedSettings, AWeightHasAnEffectEvenIfOnlyOnTheWeightedAge)
{
    Write("s.csv", "weight,p\n1,0.4\n,0.05\n");
    EXPECT_EQ(
        Run("sweep --scenario=s.csv --mac=aloha --weight=1,10 --runs=2 --frames=2 --report=false")
            .err,
        "");
}

TEST_F(UnusedSettings, ASweepWarnsOfEqualRowsAndOfWhatNoRunUses)
{
    const auto getWarnings = [&](const std::string& flags) {
        ExpectSuccess("rm -rf results");
        return RunJson("sweep --nodes=3 --frames=1 --runs=1 --report=false " + flags)["warnings"]
            .dump();
    };
    EXPECT_THAT(getWarnings("--mac=wifi --ns3::FixedRssLossModel::Rss=-60,-50"),
                HasSubstr("Rss had no effect from -60 to -50"));
    EXPECT_THAT(getWarnings("--mac=aloha,tdma --ns3::AoiSlotKeeperPolicy::MissLimit=1"),
                HasSubstr("MissLimit has no effect"));
    EXPECT_EQ(getWarnings("--mac=aloha,slot-keeper --ns3::AoiSlotKeeperPolicy::MissLimit=1"), "[]");
}
} // namespace
} // namespace aoi_test
