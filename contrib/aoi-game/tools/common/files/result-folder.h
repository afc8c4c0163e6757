// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FILES_RESULT_FOLDER_H
#define AOI_FILES_RESULT_FOLDER_H

#include "ns3/aoi-result-folder.h"

namespace aoi
{
using ResultFolder = ns3::AoiResultFolder;
constexpr const char* SUMMARY_FILE = ns3::AOI_SUMMARY_FILE;
constexpr const char* REPORT_FILE = "report.html";

/// Gives the path of a result file by its name, or an empty path if the results have none.
using FileFinder = std::function<std::filesystem::path(const std::string&)>;

/// Finds the files of a folder's results, and none that a user has put beside them.
FileFinder FindStoredFiles(const std::filesystem::path& folder);

/// The line that tells the user where to look.
std::string DescribeLocation(const ResultFolder& folder, bool hasReport);

std::string ReadWholeFile(const std::filesystem::path& path);
} // namespace aoi

#endif // AOI_FILES_RESULT_FOLDER_H
