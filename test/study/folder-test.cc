// SPDX-License-Identifier: GPL-2.0-only

// No command and no script replaces or removes a file that it cannot show to be its own.

#include "support/program-test.h"

#include "ns3/aoi-result-folder.h"

#include <fmt/format.h>
#include <random>

namespace aoi_test
{
namespace
{
class Folders : public ProgramTest
{
  protected:
    static constexpr const char* SCRIPT = "\"$BUILD\"/examples/aoi-join-leave --out=results";
};

TEST_F(Folders, AUsersFileIsRefusedByEveryCommandThatWouldReplaceIt)
{
    Write("log.csv", "source,generated_s,received_s\na,0,1\na,1,2\n");
    for (const auto& [command, name] : std::vector<std::pair<std::string, std::string>>{
             {"run --frames=2", "nodes.csv"},
             {"run --frames=2", "frames.csv"},
             {"run --frames=2", "report.html"},
             {"run --frames=2", "summary.json"},
             {"solve", "solution.csv"},
             {"analyze log.csv", "nodes.csv"},
             {"sweep --frames=2 --runs=1", "runs.csv"},
             {"compare --mac=aloha --nodes=3 --p=0.1,0.3,0.9 --frames=2 --runs=1 --report=false",
              "best.csv"}})
    {
        ExpectSuccess("rm -rf results && mkdir results");
        Write("results/" + name, "mine");
        ExpectRefusal(command, name + ", which aoi-game did not write");
        EXPECT_EQ(Read("results/" + name), "mine");
        ExpectSuccess(fmt::format("mv results/{} . && \"$AOI\" {}", name, command));
    }
}

TEST_F(Folders, AUsersFileBesideTheResultsIsNeitherRemovedNorDrawn)
{
    ExpectSuccess("\"$AOI\" --frames=2 --out=other && mkdir results && cp other/window.csv . && "
                  "echo mine >results/report.html");
    RunJson(std::string("--frames=2") + BARE);
    ExpectSuccess("cp window.csv results");
    RunJson(std::string("--frames=3") + BARE);
    EXPECT_EQ(Read("results/report.html"), "mine\n");
    ExpectSuccess("rm results/report.html && \"$AOI\" report && cmp window.csv results/window.csv");
    EXPECT_FALSE(Has("results/window.svg"));
}

TEST_F(Folders, AnEditedPlotSurvivesAndSoDoTheNewResults)
{
    RunJson("--frames=2");
    ExpectSuccess("echo '# mine' >>results/age.gp && cp -r results before");
    ExpectRefusal("--frames=3",
                  "was changed after aoi-game wrote it; move it, or choose another folder. The new "
                  "results are in results/new-1");
    ExpectSuccess("diff -r -x new-1 before results && \"$AOI\" report results/new-1");
    EXPECT_EQ(Json::parse(Read("results/new-1/summary.json"))["slots_run"], 3000);
}

TEST_F(Folders, AScriptLeavesNothingOfAnEarlierRunAndSparesAUsersFile)
{
    RunJson("--nodes=4 --frames=2");
    ExpectSuccess(std::string(SCRIPT) + " && \"$AOI\" report && mv results reused && " + SCRIPT +
                  " && \"$AOI\" report && diff -r reused results");
    Write("results/nodes.csv", "mine");
    const Outcome outcome = Shell(SCRIPT);
    EXPECT_NE(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("nodes.csv, which was changed"));
    EXPECT_EQ(Read("results/nodes.csv"), "mine");
}

TEST_F(Folders, ThoseOfEarlierReleasesAreKnownAsOurs)
{
    for (const std::string stored :
         {"run", "0.2/script-slotted", "0.3/script-short-way", "0.4/run"})
    {
        ExpectSuccess("rm -rf results && cp -r \"$SOURCE\"/test/release/" + stored + " results");
        Write("results/window.csv", "mine");
        RunJson("report");
        RunJson(std::string("--frames=2") + BARE);
        EXPECT_EQ(Shell("ls results").out, "nodes.csv\nsummary.json\nwindow.csv\n") << stored;
    }
    ExpectSuccess("cp -r \"$SOURCE\"/test/release/0.4/flows . && cp -r flows stored");
    RunJson("report flows");
    RunJson("report flows");
    EXPECT_TRUE(Has("flows/sawtooth-1.svg"));
    RunJson("--frames=2 --out=flows");
    ExpectSuccess("cd stored && for file in *; do cmp $file ../flows/$file || exit; done");
    EXPECT_TRUE(Has("flows/run/summary.json"));
}

TEST_F(Folders, RandomCommitsAndEditsLoseNoFileAndMixNoResults)
{
    std::mt19937 random(1);
    const auto pick = [&] { return "f" + std::to_string(random() % 8); };
    std::map<std::string, std::string> users;
    std::map<std::string, std::string> ours;
    int refusals = 0;
    for (int step = 100; step < 400; ++step)
    {
        const std::string text = std::to_string(step);
        if (random() % 4 == 0)
        {
            const std::string name = pick();
            Write(name, users[name] = text);
            ours.erase(name);
        }
        else if (!users.empty() && random() % 2 == 0)
        {
            std::filesystem::remove(GetPath() / users.begin()->first);
            users.erase(users.begin());
        }
        else
        {
            ns3::AoiResultFolder folder(GetPath(), "run");
            const std::map<std::string, std::string> files{{pick(), text}, {pick(), text}};
            bool collides = false;
            for (const auto& file : files)
            {
                folder.Create(file.first) << text;
                collides = collides || users.count(file.first) != 0;
            }
            if (collides)
            {
                EXPECT_THROW(folder.Commit(folder.Lock()), ns3::AoiFolderRefusal);
                ++refusals;
            }
            else
            {
                folder.Commit(folder.Lock());
                ours = files;
            }
        }
        std::map<std::string, std::string> expected = users;
        expected.insert(ours.begin(), ours.end());
        std::map<std::string, std::string> found;
        for (const auto& entry : std::filesystem::directory_iterator(GetPath()))
        {
            if (const std::string name = entry.path().filename(); name[0] == 'f')
            {
                found[name] = Read(name);
            }
        }
        ASSERT_EQ(found, expected) << "step " << step;
    }
    EXPECT_GT(refusals, 10);
}
} // namespace
} // namespace aoi_test
