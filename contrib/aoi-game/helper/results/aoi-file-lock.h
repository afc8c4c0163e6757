// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FILE_LOCK_H
#define AOI_FILE_LOCK_H

#include <filesystem>

namespace ns3
{
/// @ingroup aoi-results
/// An exclusive lock between processes, which ends with its holder even if that is killed.
class AoiFileLock
{
  public:
    /// Creates the file if need be. Where the file system has no locks, it holds trivially.
    explicit AoiFileLock(const std::filesystem::path& path, bool wait = true);
    ~AoiFileLock();
    AoiFileLock(const AoiFileLock&) = delete;
    AoiFileLock& operator=(const AoiFileLock&) = delete;

    /// Whether the file system has confirmed that nobody else holds it.
    bool IsCertain() const
    {
        return m_certain;
    }

  private:
    int m_descriptor;
    bool m_certain{false};
};
} // namespace ns3

#endif // AOI_FILE_LOCK_H
