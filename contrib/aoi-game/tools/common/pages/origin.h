// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ORIGIN_H
#define AOI_ORIGIN_H

#include "flags/flags.h"
#include "tables/json-rows.h"

namespace aoi
{

/// What reproduces a report.
struct Origin
{
    std::string command; ///< empty if a user's own program made the run
    std::string version{AOI_GAME_VERSION};
    std::string seed{}; ///< in words
};

/// @param words the command's name, and its operands
/// @param config of its first run; null if it draws no random numbers
Origin DescribeOrigin(const std::vector<std::string>& words,
                      const Flags& flags,
                      const Json& config = {});

/// The words after -- in a command, with that mark and a space before each; empty if there are
/// none.
std::string QuoteArguments(const std::vector<std::string>& arguments);

/// That of a script's run, from its summary's config.
Origin DescribeScriptOrigin(const Json& config);

} // namespace aoi

#endif // AOI_ORIGIN_H
