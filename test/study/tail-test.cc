// SPDX-License-Identifier: GPL-2.0-only

// The share of time above each age.

#include "support/program-test.h"

#include <fmt/format.h>

namespace aoi_test
{
namespace
{
using Tail = ProgramTest;

TEST_F(Tail, EachRowIsWhatItsThresholdGives)
{
    const std::string run = "--mac=aloha --nodes=5 --frames=20 --warmupFrames=2";
    const Json summary = RunJson(run);
    const std::vector<Row> rows = ReadCsv("results/tail.csv");
    ASSERT_GT(rows.size(), 100);
    EXPECT_GE(Number(rows.front(), "share_above"), 1 - 1e-4);
    EXPECT_EQ(Number(rows.back(), "share_above"), 0);
    EXPECT_EQ(Number(rows.back(), "age_s"), summary["max_age_s"]);
    for (size_t row = 1; row < rows.size(); row += 25)
    {
        EXPECT_NEAR(Number(rows[row], "share_above"),
                    RunJson(fmt::format("{} --threshold={:.9f} --out=one{}",
                                        run,
                                        Number(rows[row], "age_s"),
                                        BARE))["share_above_threshold"],
                    1e-12);
    }
    EXPECT_TRUE(Has("results/tail.svg"));
    EXPECT_FALSE(Has("one/tail.csv"));
}

TEST_F(Tail, AComparisonHasEachMacs)
{
    RunJson("compare --mac=tdma,aloha --nodes=3,10 --runs=2 --report=false");
    std::map<std::string, size_t> counts;
    for (const Row& row : ReadCsv("results/tail.csv"))
    {
        ++counts[row.at("mac")];
        if (row.at("mac") == "tdma")
        {
            // Its age is uniform from 1 to 11 ms.
            EXPECT_NEAR(Number(row, "share_above"),
                        std::min(1.0, 1.1 - 100 * Number(row, "age_s")),
                        1e-9);
        }
    }
    EXPECT_GT(counts["tdma"], 50);
    EXPECT_GT(counts["aloha"], counts["tdma"]);
}

TEST_F(Tail, ALogHasOneAndItsPlotsShowTheStalestSources)
{
    for (const int sources : {8, 1200})
    {
        std::string log = "source,generated_s,received_s\n";
        for (int step = 0; step < 12; ++step)
        {
            for (int source = 1; source <= sources; ++source)
            {
                log += fmt::format("s{},{},{}.5\n",
                                   source,
                                   step * (source == sources ? 9 : 1),
                                   step * (source == sources ? 9 : 1));
            }
        }
        Write("log.csv", log);
        RunJson("analyze log.csv");
        for (const char* plot : {"sawtooth", "delays", "distribution"})
        {
            EXPECT_THAT(Read(fmt::format("results/{}.gp", plot)),
                        HasSubstr(fmt::format("title \"s{}\"", sources)));
        }
        EXPECT_THAT(Read("results/sawtooth.gp"), HasSubstr("\n9 9.5 "));
        for (const Row& row : ReadCsv("results/tail.csv"))
        {
            const double age = Number(row, "age_s");
            const double above =
                (sources - 1) * std::clamp(1.5 - age, 0.0, 1.0) + std::clamp(9.5 - age, 0.0, 9.0);
            EXPECT_NEAR(Number(row, "share_above"), above / (sources + 8), 1e-12);
        }
        EXPECT_GT(ReadCsv("results/tail.csv").size(), 100);
    }
}
} // namespace
} // namespace aoi_test
