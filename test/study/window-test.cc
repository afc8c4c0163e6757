// SPDX-License-Identifier: GPL-2.0-only

// The report's picture of a window of slots.

#include "support/program-test.h"

#include <set>

namespace aoi_test
{
namespace
{
using Window = ProgramTest;

TEST_F(Window, AgreesWithTheDeliveriesAndTheRulesOfTheChannel)
{
    Write("s.csv", "name,p,join_frame,leave_frame\na,0.3,,\nb,0.4,,3\nc,0.2,2,\n");
    RunJson("--scenario=s.csv --mac=aloha --frames=4 --frameSlots=50 --trace=deliveries "
            "--windowStart=31 --windowSlots=150");
    std::set<std::pair<std::string, int64_t>> delivered;
    for (const Row& row : ReadCsv("results/deliveries.csv"))
    {
        delivered.emplace(row.at("source"), std::llround(Number(row, "received_s") * 1000));
    }
    std::map<int64_t, double> senders;
    std::map<int64_t, double> winners;
    std::map<std::string, double> ages;
    std::map<std::string, int> slots;
    for (const Row& row : ReadCsv("results/window.csv"))
    {
        const std::string& node = row.at("node");
        const int64_t slot = std::llround(Number(row, "slot"));
        const bool gotThrough = delivered.count({node, slot}) == 1;
        EXPECT_EQ(Number(row, "got_through"), gotThrough ? 1 : 0) << node << slot;
        if (ages.count(node) == 1)
        {
            EXPECT_EQ(Number(row, "age_slots"), gotThrough ? 0 : ages[node] + 1) << node << slot;
        }
        ages[node] = Number(row, "age_slots");
        senders[slot] += Number(row, "sent");
        winners[slot] += Number(row, "got_through");
        ++slots[node];
    }
    EXPECT_EQ(senders.begin()->first, 31);
    EXPECT_EQ(slots, (std::map<std::string, int>{{"a", 150}, {"b", 70}, {"c", 130}}));
    for (const auto& [slot, count] : senders)
    {
        EXPECT_EQ(winners[slot], count == 1 ? 1 : 0) << slot;
    }
    EXPECT_THAT(Read("results/report.html"), HasSubstr("did not get through"));
}

TEST_F(Window, ChangesNoResult)
{
    for (const std::string mac : {"learner", "guarded-turns --loss=0.1", "max-weight --rate=0.05"})
    {
        std::set<std::string> results;
        for (const char* window : {"--report=false", "", "--windowStart=950 --windowSlots=77"})
        {
            RunJson("--frames=3 --mac=" + mac + " " + window);
            results.insert(Read("results/nodes.csv") + Read("results/frames.csv"));
        }
        EXPECT_EQ(results.size(), 1) << mac;
    }
}

TEST_F(Window, MustStartWithinTheRunAndEndsWithIt)
{
    RunJson("--frames=2 --windowStart=1802");
    EXPECT_EQ(ReadCsv("results/window.csv").size(), 10 * 199);
    ExpectRefusal("--frames=2 --windowStart=2001", "--windowStart");
}
} // namespace
} // namespace aoi_test
