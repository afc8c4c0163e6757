// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DRAFT_FOLDER_H
#define AOI_DRAFT_FOLDER_H

#include <filesystem>
#include <fstream>
#include <map>
#include <string>

namespace ns3
{
/// @ingroup aoi-results
/// A script's folder of results. Files are written as hidden drafts, and appear only at Commit.
class AoiDraftFolder
{
  public:
    /// Aborts if another AoiDraftFolder has the same folder and has not yet committed.
    explicit AoiDraftFolder(const std::string& folder);
    /// Removes the drafts that are left.
    ~AoiDraftFolder();
    AoiDraftFolder(const AoiDraftFolder&) = delete;
    AoiDraftFolder& operator=(const AoiDraftFolder&) = delete;

    /// Whether an AoiDraftFolder has yet to commit to a folder.
    static bool IsBusy(const std::string& folder);

    const std::filesystem::path& GetPath() const
    {
        return m_path;
    }

    bool IsCommitted() const
    {
        return m_isCommitted;
    }

    /// Start a draft, and create the folder if need be.
    std::ostream& Open(const std::string& name);
    /// Put the drafts in place, with summary.json last.
    /// @param optional files of an earlier run that must go, even if no draft replaces them
    void Commit(std::initializer_list<const char*> optional);

  private:
    std::filesystem::path GetDraft(const std::string& name) const;

    std::filesystem::path m_path;
    std::map<std::string, std::ofstream> m_drafts;
    bool m_isCommitted{false};
};
} // namespace ns3

#endif // AOI_DRAFT_FOLDER_H
