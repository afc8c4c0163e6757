// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TEST_PROGRAM_TEST_H
#define AOI_TEST_PROGRAM_TEST_H

#include "support/program.h"

#include <algorithm>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

namespace aoi_test
{
using Json = nlohmann::json;
using testing::HasSubstr;
using testing::Not;

constexpr const char* JOIN_LEAVE = " --scenario=\"$SOURCE\"/examples/scenarios/join-leave.csv";
/// For runs whose files do not matter.
constexpr const char* BARE = " --trace=none --report=false";

inline double
Number(const Row& row, const std::string& column)
{
    return std::stod(row.at(column));
}

class ProgramTest : public testing::Test, public Scratch
{
  protected:
    using Scratch::Run;

    /// Run with --json, which must succeed.
    Json RunJson(const std::string& arguments) const
    {
        const Outcome outcome = Run(arguments + " --json");
        EXPECT_EQ(outcome.status, 0) << arguments << '\n' << outcome.err;
        return Json::parse(outcome.out);
    }

    void ExpectSuccess(const std::string& command) const
    {
        const Outcome outcome = Shell(command);
        EXPECT_EQ(outcome.status, 0) << command << '\n' << outcome.out << outcome.err;
    }

    /// Status 2, and one line on standard error that holds the cause.
    void ExpectRefusal(const std::string& arguments, const std::string& cause) const
    {
        const Outcome outcome = Run(arguments);
        EXPECT_EQ(outcome.status, 2) << arguments << '\n' << outcome.err;
        EXPECT_THAT(outcome.err, HasSubstr(cause)) << arguments;
        EXPECT_EQ(std::count(outcome.err.begin(), outcome.err.end(), '\n'), 1) << outcome.err;
        EXPECT_EQ(outcome.out, "") << arguments;
    }
};
} // namespace aoi_test

#endif // AOI_TEST_PROGRAM_TEST_H
