// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MAP_H
#define AOI_MAP_H

#include "pages/page.h"
#include "tables/json-rows.h"

#include <filesystem>

namespace aoi
{
/// If a run's nodes.csv has positions, add a map of the nodes' ages and their spread to its report.
void AddMap(Page& report, const std::filesystem::path& nodes, const Json& config);
} // namespace aoi

#endif // AOI_MAP_H
