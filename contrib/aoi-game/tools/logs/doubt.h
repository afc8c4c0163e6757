// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DOUBT_H
#define AOI_DOUBT_H

#include "text/text.h"

#include <string>
#include <utility>
#include <vector>

namespace aoi
{

/// One way to read a log: the flags, with their values, that differ from the present ones.
using Reading = std::vector<std::pair<std::string, std::string>>;

/// A sign that the log has a second reading.
struct Doubt
{
    /// The reading is plainly meant, so it is taken.
    static Doubt Plain(std::string cause, Reading reading)
    {
        return {std::move(cause), {std::move(reading)}, {}, "", true};
    }

    std::string cause;
    std::vector<Reading> others;
    Reading own; ///< the flags that insist on the present reading, if there are any
    /// What to do if none of the others is right. If there is such advice, the doubt stands even if
    /// none of them gives an age.
    std::string advice{};
    bool isPlain{false};
};

/// Of two spellings that differ only in letter case.
inline Doubt
DoubtCase(const std::string& a, const std::string& b)
{
    return {Quote(a) + " and " + Quote(b) + " differ only in letter case",
            {{{"ignoreCase", "true"}}},
            {{"ignoreCase", "false"}}};
}

/// The reading that adds a condition to those of --where.
inline Reading
AddCondition(const std::string& conditions, const std::string& condition)
{
    return {{"where", conditions + (conditions.empty() ? "" : ",") + condition}};
}

} // namespace aoi

#endif // AOI_DOUBT_H
