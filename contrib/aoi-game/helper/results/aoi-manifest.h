// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MANIFEST_H
#define AOI_MANIFEST_H

#include <filesystem>
#include <map>
#include <string>

namespace ns3
{
/// Marks finished work, so it is put in place after every other file.
constexpr const char* AOI_SUMMARY_FILE = "summary.json";

/// @ingroup aoi-results
/// A folder's record of the files that this module has written to it.
struct AoiManifest
{
    /// The kind of results, then a line for each file: its name, a tab and its checksum. It is also
    /// the folder's lock.
    static constexpr const char* FILE_NAME = ".aoi-game";

    /// That of a folder, whichever release wrote it; empty if none did.
    static AoiManifest Read(const std::filesystem::path& folder);
    static std::string FindChecksum(const std::filesystem::path& file);

    /// Returns whether it worked.
    bool Write(const std::filesystem::path& folder) const;
    /// Whether the file is one that this module wrote, and that nobody has changed since.
    bool Covers(const std::filesystem::path& file) const;

    std::string kind{}; ///< a command's name, or "flows"
    /// By name. A file has two while it is being replaced, and an empty one if its release kept
    /// none.
    std::multimap<std::string, std::string> checksums{};
};
} // namespace ns3

#endif // AOI_MANIFEST_H
