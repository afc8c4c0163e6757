// SPDX-License-Identifier: GPL-2.0-only

#include "mark.h"

#include "text/number.h"

#include "ns3/aoi-age-statistics.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace aoi
{
Mark
ReadMark(const nlohmann::ordered_json& results, const char* flag)
{
    const auto is = [&](const char* name, bool value) {
        return results.contains(name) && results[name] == value;
    };
    return is(flag, true) ? Mark::CENSORED : is("settled", false) ? Mark::UNSETTLED : Mark::NONE;
}

std::string
NameMark(Mark mark)
{
    return mark == Mark::CENSORED ? "censored" : mark == Mark::UNSETTLED ? "unsettled" : "";
}

std::string
FormatAge(double age, Mark mark)
{
    return (mark == Mark::NONE || !std::isfinite(age) ? ""
            : mark == Mark::CENSORED                  ? ">= "
                                                      : "~ ") +
           FormatShort(age);
}

std::string
ExplainMark(Mark mark)
{
    return mark == Mark::CENSORED
               ? fmt::format(">= marks a censored age, a lower bound: some node delivered fewer "
                             "than {} samples, or its queue kept growing.",
                             ns3::AOI_CENSORED_BELOW)
           : mark == Mark::UNSETTLED ? "~ marks an unsettled age: it was still rising or falling, "
                                       "so it is not that of the long run. Make the run longer."
                                     : "";
}
} // namespace aoi
