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

/// The tables of a finished run's folder. Throws an InputError.
/// @param withReport whether to draw its report, or draw it again
Answer PresentRun(const std::filesystem::path& path, bool withReport, bool withPdf);

/// The name of a rate for each slot, as one for each second.
std::string SaySeconds(const std::string& words);
} // namespace aoi

#endif // AOI_RUN_REPORT_H
