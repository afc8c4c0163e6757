// SPDX-License-Identifier: GPL-2.0-only

// Rows of a scenario, or of --monitors, that are not what they seem.

#include "support/program-test.h"

namespace aoi_test
{
namespace
{
using ScenarioRows = ProgramTest;
constexpr const char* RUN_ROWS =
    "--mac=tdma --scenario=s.csv --frames=2 --trace=none --report=false";

TEST_F(ScenarioRows, ThoseOfSumsAndTrueCommentsAreNoNodes)
{
    for (const char* rows : {"a,2\nb,3\nTotal,5\n",
                             "a,2\nb,3\n\nSumme:,5\n",
                             "a,2\nb,3\nИтого,5\n",
                             "a,1\nb,1\nSubtotal,2\nc,3\nSubtotal,3\nGrand Total,5\n",
                             "a,2\n# b,7\n\"#c\",3\n#remark\n"})
    {
        Write("s.csv", std::string("name,count\n") + rows);
        const Json run = RunJson(RUN_ROWS);
        EXPECT_EQ(run["config"]["nodes"], 5) << rows;
        EXPECT_EQ(run["warnings"], Json::array()) << rows;
    }
    Write("s.csv", "name,count\na,2\nb,3\nc,5\n");
    EXPECT_EQ(RunJson(RUN_ROWS)["config"]["nodes"], 10);
}

TEST_F(ScenarioRows, ThoseWithTwoReadingsAreRefused)
{
    for (const auto& [rows, cause] : {std::pair{"a,2\nb,3\nTotal,\n", "may hold the sums"},
                                      {"a,2\nb,3\n,5\n", "may hold the sums"},
                                      {"Total,5\na,2\nb,3\n", "may hold the sums"},
                                      {"#1,2\n#2,1\nc,2\n", "line 2: '#1,2' could be a row"}})
    {
        Write("s.csv", std::string("name,count\n") + rows);
        ExpectRefusal(RUN_ROWS, cause);
    }
    for (const auto& [rows, cause] : {std::pair{"x,y\n#DIV/0!,0\n1,2\n", "could be a row"},
                                      {"x,y\n1,2\n#N/A,#N/A\n", "could be a row"},
                                      {"name,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "holds sums"}})
    {
        Write("m.csv", rows);
        ExpectRefusal("--reception=capture --monitors=m.csv", cause);
    }
}
} // namespace
} // namespace aoi_test
