// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RUN_STORE_H
#define AOI_RUN_STORE_H

// A run's traces in a sweep's folder: runs/POINT/RUN/ and runs/POINT/RUN.failed.

#include "tables/json-rows.h"

#include <filesystem>
#include <optional>

namespace aoi
{
/// Of the program's and the library's files. Unlike the version, it follows a user's own edits.
std::string DigestBuild();

/// A run's summary.json without its nodes; nothing if it is absent, damaged or partial.
std::optional<Json> LoadSummary(const std::filesystem::path& folder);

/// Remove one that cannot be read, so that the run may be done again.
void ForgetDamagedSummary(const std::filesystem::path& folder);

/// Move a run aside, to RUN.old, so that it may be done again and is not lost.
void SetRunAside(const std::filesystem::path& folder);

/// Keep why a run failed beside its folder, so that no shard waits for it.
void RecordFailure(const std::filesystem::path& folder, const std::string& error);
void ForgetFailure(const std::filesystem::path& folder);
std::optional<std::string> LoadFailure(const std::filesystem::path& folder);

/**
 * Have the file system look at a run's folder afresh.
 *
 * An NFS client remembers a failed look-up until it notices that the parent folder has changed,
 * which can take a minute. Opening that folder makes it ask the server: see nfs(5).
 */
void RefreshRun(const std::filesystem::path& folder);
} // namespace aoi

#endif // AOI_RUN_STORE_H
