// SPDX-License-Identifier: GPL-2.0-only

#include "result-folder.h"

#include "text/text.h"

#include <sstream>

namespace fs = std::filesystem;

namespace aoi
{
FileFinder
FindStoredFiles(const fs::path& folder)
{
    return [folder, manifest = ns3::AoiManifest::Read(folder)](const std::string& name) {
        return manifest.checksums.count(name) != 0 && fs::exists(folder / name) ? folder / name
                                                                                : fs::path();
    };
}

std::string
DescribeLocation(const ResultFolder& folder, bool hasReport)
{
    return (hasReport ? "Report: " : "Results: ") +
           Printable((hasReport ? folder.GetPath() / REPORT_FILE : folder.GetPath()).string());
}

std::string
ReadWholeFile(const fs::path& path)
{
    std::ostringstream text;
    text << std::ifstream(path, std::ios::binary).rdbuf();
    return text.str();
}
} // namespace aoi
