// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_ANALYZE_COMMAND_H
#define AOI_CLI_ANALYZE_COMMAND_H

#include <string>
#include <vector>

namespace aoi
{
int AnalyzeCommand(const std::vector<std::string>& arguments);
} // namespace aoi

#endif // AOI_CLI_ANALYZE_COMMAND_H
