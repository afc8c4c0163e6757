// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/run-store.h"

#include "files/result-folder.h"
#include "load/compiler.h"
#include "report/run-files.h"
#include "text/text.h"

#include <fstream>

namespace aoi
{
namespace fs = std::filesystem;

namespace
{
fs::path
GetFailurePath(const fs::path& folder)
{
    return folder.string() + ".failed";
}
} // namespace

std::string
DigestBuild()
{
    return Digest(Digest(ReadWholeFile("/proc/self/exe")) +
                  Digest(ReadWholeFile(FindOwnLibrary())));
}

std::optional<Json>
LoadSummary(const std::filesystem::path& folder)
try
{
    // A power cut may leave a brief run's files empty.
    std::error_code absent;
    if (!fs::exists(folder / SUMMARY_FILE, absent) ||
        fs::file_size(folder / "nodes.csv", absent) == 0)
    {
        return std::nullopt;
    }
    Json summary = ReadSummary(folder, 0).first;
    return summary.at("partial") == false ? std::optional(std::move(summary)) : std::nullopt;
}

catch (const Json::exception&)
{
    return std::nullopt;
}

void
ForgetDamagedSummary(const fs::path& folder)
{
    if (fs::exists(folder) && ns3::AoiManifest::Read(folder).checksums.count(SUMMARY_FILE) != 0 &&
        !LoadSummary(folder))
    {
        fs::remove(folder / SUMMARY_FILE);
    }
}

void
SetRunAside(const fs::path& folder)
{
    fs::path aside = folder;
    while (fs::exists(aside))
    {
        aside += ".old";
    }
    fs::rename(folder, aside);
}

void
RecordFailure(const fs::path& folder, const std::string& error)
{
    // If even this cannot be written, the failure has still been printed.
    std::error_code ignored;
    fs::create_directories(folder.parent_path(), ignored);
    std::ofstream(GetFailurePath(folder)) << error;
}

void
ForgetFailure(const fs::path& folder)
{
    std::error_code ignored;
    fs::remove(GetFailurePath(folder), ignored);
}

std::optional<std::string>
LoadFailure(const fs::path& folder)
{
    std::error_code ignored;
    return fs::exists(GetFailurePath(folder), ignored)
               ? std::optional(ReadWholeFile(GetFailurePath(folder)))
               : std::nullopt;
}

void
RefreshRun(const fs::path& folder)
{
    const fs::path point = folder.parent_path();
    for (const fs::path& level :
         {point.parent_path().parent_path(), point.parent_path(), point, folder})
    {
        std::error_code absent;
        const fs::directory_iterator opened(level, absent);
    }
}
} // namespace aoi
