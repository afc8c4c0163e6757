// SPDX-License-Identifier: GPL-2.0-only

// Holds this build against what releases made: 0.1.0 in test/release, and later ones in its
// folders.

#include "support/program-test.h"

#include <fmt/format.h>
#include <sstream>

namespace aoi_test
{
namespace
{
class Release : public ProgramTest
{
  protected:
    void SetUp() override
    {
        ExpectSuccess("cp -r \"$SOURCE\"/test/release/. .");
    }

    /// Fairness of censored ages, and theory for frames that are too short for it.
    static bool MayBeWithheld(const std::string& name)
    {
        return name.find("age_fairness") != std::string::npos ||
               name.find("theory_") != std::string::npos;
    }

    /// Later releases may add columns and members, but change no other.
    void ExpectSameColumns(const std::string& stored, const std::string& made) const
    {
        const std::vector<Row> before = ReadCsv(stored);
        const std::vector<Row> now = ReadCsv(made);
        ASSERT_EQ(before.size(), now.size()) << made;
        for (size_t row = 0; row < now.size(); ++row)
        {
            Row kept = before[row];
            for (const auto& [column, cell] : before[row])
            {
                if (now[row].at(column).empty() && MayBeWithheld(column))
                {
                    kept.erase(column);
                }
            }
            EXPECT_THAT(now[row], testing::IsSupersetOf(kept)) << made << ", row " << row;
        }
    }

    void ExpectSameRun(const std::string& stored, const std::string& made) const
    {
        for (const std::string file : {"/frames.csv", "/deliveries.csv", "/nodes.csv"})
        {
            ExpectSameColumns(stored + file, made + file);
        }
        const Json now = Json::parse(Read(made + "/summary.json")).flatten();
        const Json before = Json::parse(Read(stored + "/summary.json")).flatten();
        for (const auto& member : before.items())
        {
            if (member.key() != "/config/version" && member.key() != "/config/loss" &&
                member.key().rfind("/warnings", 0) != 0 && member.key() != "/config/attributes" &&
                !(now.at(member.key()).is_null() && MayBeWithheld(member.key())))
            {
                EXPECT_EQ(now.at(member.key()), member.value()) << made << member.key();
            }
        }
    }

    /// Of two points with two runs each, in the folder sweep.
    /// @param keepsSeeds whether a run that is done again gives the same numbers
    void ExpectSweepToResume(const std::string& sweep, bool keepsSeeds = true) const
    {
        ExpectSuccess("cp -r sweep stored");
        EXPECT_EQ(RunJson(sweep + " --runs=2")["runs_started"], 0);
        ExpectSuccess("diff -r stored/runs sweep/runs");
        ExpectSameColumns("stored/sweep.csv", "sweep/sweep.csv");
        ExpectSameColumns("stored/runs.csv", "sweep/runs.csv");

        ExpectSuccess("rm -r sweep/runs/*/2");
        EXPECT_EQ(RunJson(sweep + " --runs=2")["runs_started"], 2);
        if (keepsSeeds)
        {
            ExpectSameColumns("stored/sweep.csv", "sweep/sweep.csv");
        }
        EXPECT_EQ(RunJson(sweep + " --runs=3")["runs_started"], 2);
    }
};

class SecondRelease : public Release
{
  protected:
    void SetUp() override
    {
        ExpectSuccess("cp -r \"$SOURCE\"/test/release/0.2/. .");
    }
};

class FourthRelease : public Release
{
  protected:
    void SetUp() override
    {
        ExpectSuccess("cp -r \"$SOURCE\"/test/release/0.4/. . && mkdir stored && for file in "
                      "*.tar.gz; do tar xf $file; tar xf $file -C stored; done");
    }

    /// With the command that made it.
    void ExpectToOpenWhole(const std::string& folder, const std::string& command) const
    {
        EXPECT_EQ(RunJson(command + " --out=" + folder)["runs_started"], 0);
        ExpectSuccess(fmt::format("diff -r stored/{0}/runs {0}/runs", folder));
        ExpectSameColumns("stored/" + folder + "/sweep.csv", folder + "/sweep.csv");
    }
};

class ThirdRelease : public Release
{
  protected:
    void SetUp() override
    {
        ExpectSuccess("cp -r \"$SOURCE\"/test/release/0.3/. .");
    }
};

TEST_F(Release, TheRunsAndScriptResultsOfEveryReleaseAreDrawnAndLeftAsTheyAre)
{
    for (const std::string folder : {"run",
                                     "0.2/run",
                                     "0.2/script-slotted",
                                     "0.2/script-sources",
                                     "0.3/run",
                                     "0.3/script-short-way",
                                     "0.4/run",
                                     "0.4/flows"})
    {
        ExpectSuccess("\"$AOI\" report " + folder);
        EXPECT_THAT(Read(folder + "/report.html"), HasSubstr("mean age")) << folder;
        ExpectSuccess(fmt::format("cd \"$SOURCE\"/test/release && for file in {0}/*; do cmp $file "
                                  "\"$OLDPWD\"/$file || exit; done",
                                  folder));
    }
}

TEST_F(Release, ItsScenarioGivesTheSameFiles)
{
    // Its --loss=0.1 drew the random numbers of this error model.
    RunJson("--scenario=scenario.csv --frames=8 --frameSlots=20 "
            "'--ns3::AoiChannel::ErrorModel=ns3::RateErrorModel[ErrorRate=0.1|ErrorUnit=ERROR_UNIT_"
            "PACKET]' "
            "--trace=frames,deliveries --report=false");
    ExpectSameRun("run", "results");
}

TEST_F(Release, ItsSweepResumesWithoutRedoingARun)
{
    ExpectSweepToResume(
        "sweep --scenario=scenario.csv --mac=learner,slot-keeper --frames=8 "
        "--loss=0.1 --learningRate=power --ns3::AoiSlotKeeperPolicy::MissLimit=2 --out=sweep",
        false);
}

TEST_F(SecondRelease, ItsPoliciesGiveTheSameRunAndResumeTheirSweep)
{
    RunJson(
        "--scenario=scenario.csv --load=policy.cc --mac=aloha --reception=capture --captureDb=2 "
        "--frames=6 --frameSlots=50 --trace=frames,deliveries --report=false");
    ExpectSameRun("run", "results");
    ExpectSweepToResume(
        "sweep --scenario=scenario.csv --load=policy.cc --mac=turn-taker,age-thinning "
        "--reception=ns3::Lottery --frames=6 --report=false --out=sweep");
}

TEST_F(ThirdRelease, ItsPolicyWithASignalGivesTheSameRunAndResumesItsSweep)
{
    const std::string flags = " --scenario=scenario.csv --load=policy.cc --frames=6 "
                              "--reception=ns3::Strongest --frameSlots=50 --report=false";
    RunJson("--mac=guarded-turns --trace=frames,deliveries" + flags);
    ExpectSameRun("run", "results");
    ExpectSweepToResume("sweep --mac=urgent,whittle --out=sweep" + flags);
}

TEST_F(ThirdRelease, ItsDeviateFolderResumes)
{
    ExpectSuccess("tar xf deviate.tar.gz && cp -r deviate stored");
    const Json result = RunJson(
        "deviate --mac=aloha --nodes=3 --frames=2 --warmupFrames=0 --frameSlots=200 --runs=2 "
        "--report=false --out=deviate");
    ExpectSuccess("for run in stored/runs/*/*; do diff -r $run deviate/${run#*/} || exit; done");
    EXPECT_EQ(result["runs_started"],
              std::stoi(Shell("ls -d deviate/runs/*/* | wc -l").out) -
                  std::stoi(Shell("ls -d stored/runs/*/* | wc -l").out));
    const std::vector<Row> now = ReadCsv("deviate/deviations.csv");
    double gain = 0;
    for (const Row& stored : ReadCsv("stored/deviations.csv"))
    {
        if (stored.at("stage") == "search")
        {
            EXPECT_THAT(now, testing::Contains(testing::IsSupersetOf(stored)));
        }
        else if (stored.at("deviation") == "always send")
        {
            gain = Number(stored, "gain");
        }
    }
    EXPECT_GT(gain, 0);
    EXPECT_GE(result["macs"][0]["gain"], gain);
}

TEST_F(FourthRelease, ItsTunedComparisonResumesWithItsOwnLengths)
{
    const std::string command =
        "compare --mac=aloha,threshold-aloha,tdma --nodes=3,5 --p=0.1,0.3,0.6";
    ExpectToOpenWhole("compare", command + " --runs=2");
    ExpectSameColumns("stored/compare/best.csv", "compare/best.csv");
    EXPECT_THAT(Run(command + " --runs=3 --out=compare --report=false").out,
                HasSubstr("6 to 10 for tdma; 11 to 20 for threshold-aloha, aloha"));
}

TEST_F(FourthRelease, ItsDeviateFolderKeepsEveryRunAndRedoesThoseOfTickets)
{
    const std::string command =
        "deviate --mac=tickets,aloha --nodes=3 --runs=2 --report=false --out=deviate";
    const Json result = RunJson(command);
    EXPECT_NEAR(result["macs"][1]["gain"], 0.633, 0.0005);
    ExpectSuccess("cd stored && for run in deviate/runs/*/*; do kept=../$run; [ -d $kept.old ] && "
                  "kept=$kept.old; diff -r $run $kept || exit; done");
    EXPECT_THAT(Read("deviate/deviations.csv"), HasSubstr("jam the next phase"));
    ExpectSuccess("for old in deviate/runs/*/*.old; do grep -q '\"mac\": \"tickets\"' "
                  "$old/summary.json || exit; done");
    EXPECT_EQ(RunJson(command)["runs_started"], 0);
}

TEST_F(FourthRelease, FoldersWithSettingsThatAreNowRefusedOpenButDoNotGrow)
{
    const std::string radio =
        " --radio=lr-wpan --mac=tdma,tickets --nodes=3 --rate=0.05 --frames=2";
    ExpectToOpenWhole("radio-sweep", "sweep --runs=2" + radio);
    ExpectToOpenWhole("radio-compare", "compare --frameSlots=200 --runs=1" + radio);
    ExpectToOpenWhole("pairs",
                      "compare --mac=aloha,learner --nodes=6 --reception=capture --placement=pairs "
                      "--density=0.01 --snrDb=300 --frames=2 --runs=1");
    const Outcome grown = Run("sweep --runs=3 --out=radio-sweep" + radio);
    EXPECT_EQ(grown.status, 2);
    EXPECT_THAT(grown.err, HasSubstr("no run can be added"));
    ExpectToOpenWhole("radio-sweep", "sweep --runs=2" + radio);
}

TEST_F(Release, EachSlottedMacKeepsItsFingerprintWithAndWithoutPackets)
{
    std::istringstream macs(
        Shell("\"$AOI\" --mac=? 2>&1 | grep -oP 'all: \\K[^)]*' | tr -s ', ' '\\n' | "
              "grep -vxE 'wifi|lr-wpan|pure-aloha'")
            .out);
    Write("links.csv",
          "count,join_frame,leave_frame,loss,burst_slots,weight,distance\n3,,,0.2,9,2,\n4,2,5,,,,"
          "2\n");
    std::map<std::string, std::string> made;
    for (std::string mac; macs >> mac;)
    {
        made[mac] = Shell("./fingerprint.sh \"$AOI\" " + mac).out.substr(0, 16);
        EXPECT_EQ(Shell("./fingerprint.sh \"$AOI\" --packets=all " + mac).out.substr(0, 16),
                  made[mac])
            << mac;
        // And on every kind of network, with all the columns.
        for (const char* network :
             {"--scenario=links.csv --rate=0.2 --ackLoss=0.1 --reception=capture",
              "--scenario=links.csv --reception=mini-slot --penalty=power --penaltyParameter=1.5",
              "--rate=0.3 --traffic=periodic --queue=fifo --queuePackets=3 --loss=0.1 "
              "--reception=multi"})
        {
            ExpectSuccess(fmt::format(
                "rm -rf all watched; for way in all watched; do \"$AOI\" --mac={} {} --frames=6 "
                "--frameSlots=150 "
                "--warmupFrames=1 --trace=frames,deliveries --report=false --packets=$way "
                "--out=$way || exit; done; sed -i 's/\"packets\": "
                "*\"all\"/\"packets\":\"watched\"/' "
                "all/summary.json; diff -rw -x .aoi-game all watched",
                mac,
                network));
        }
    }
    std::map<std::string, std::string> stored;
    for (const Row& row : ReadCsv("fingerprints.csv"))
    {
        stored[row.at("mac")] = row.at("fingerprint");
    }
    EXPECT_EQ(made, stored) << "Change test/release/fingerprints.csv only on purpose";
}
} // namespace
} // namespace aoi_test
