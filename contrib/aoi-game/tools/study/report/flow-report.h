// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_REPORT_H
#define AOI_FLOW_REPORT_H

#include "tables/answer.h"

#include "ns3/aoi-flow.h"

#include <filesystem>

namespace aoi
{
/// Whether AoiFlowHelper has written this summary.
bool IsOfFlows(const Json& summary);
Table TabulateFlows(const Json& summary);

/// The bins of a distance.csv.
std::vector<ns3::AoiDistanceBin> ReadDistances(const std::filesystem::path& path);

/// Draw the report of a folder that AoiFlowHelper has written. Throws an InputError.
Answer DrawFlowReport(const std::filesystem::path& path, const Json& summary, bool withPdf);
} // namespace aoi

#endif // AOI_FLOW_REPORT_H
