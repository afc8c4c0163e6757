// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RUN_REPORT_H
#define AOI_RUN_REPORT_H

#include "files/result-folder.h"
#include "tables/answer.h"

namespace aoi
{
constexpr const char* TIMELINE_FILE = "timeline.csv";

// A run's head is its summary.json without the nodes.

Table TabulateNetwork(const Json& head);
Table TabulateNodes(const ns3::AoiRows& nodes, size_t mostRows);
/// @param find gives the files to draw; without a timeline the report has no plots
void WriteRunReport(ResultFolder& folder,
                    const Json& head,
                    const ns3::AoiRows& nodes,
                    const FileFinder& find,
                    bool withPdf);

/// Draw the report of a finished run's folder again. Throws an InputError.
Answer RedrawRunReport(const std::filesystem::path& path, bool withPdf);
} // namespace aoi

#endif // AOI_RUN_REPORT_H
