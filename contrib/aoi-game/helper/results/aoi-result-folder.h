// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RESULT_FOLDER_H
#define AOI_RESULT_FOLDER_H

#include "aoi-file-lock.h"
#include "aoi-manifest.h"

#include <fstream>
#include <functional>
#include <memory>
#include <ostream>
#include <vector>

namespace ns3
{
/// @ingroup aoi-results
/// Results cannot go to the folder that the user has chosen.
struct AoiFolderRefusal : std::runtime_error
{
    using std::runtime_error::runtime_error;
};

/**
 * @ingroup aoi-results
 * The one way in which the program, scripts and Python write results. Files are written aside, in a
 * *stage*, and appear only at Commit.
 *
 * It replaces or removes only files that the folder's AoiManifest covers. A folder holds one kind
 * of results, and another kind goes to a subfolder of that name.
 */
class AoiResultFolder
{
  public:
    /// Tells, by a file's name, whether it belongs with the new results.
    using Test = std::function<bool(const std::string&)>;

    /// Throws an AoiFolderRefusal if the folder cannot be written to.
    /// @param path is created if need be
    /// @param kind a command's name, or "flows"
    /// @param scratch a folder on the same file system. If the path is new, the stage is made there
    /// and renamed whole, which is faster.
    AoiResultFolder(std::filesystem::path path,
                    std::string kind,
                    const std::filesystem::path& scratch = {});
    ~AoiResultFolder();
    AoiResultFolder(const AoiResultFolder&) = delete;
    AoiResultFolder& operator=(const AoiResultFolder&) = delete;

    const std::filesystem::path& GetPath() const
    {
        return m_path;
    }

    /// Where files wait; whatever another writer puts there is committed too.
    const std::filesystem::path& GetStage() const
    {
        return m_stage;
    }

    /// Never replace or remove this file, from which the results are made.
    void Protect(const std::filesystem::path& input)
    {
        m_inputs.push_back(input);
    }

    /// Refuse now, and not after the work, if a user's file stands where one of these, or one in
    /// the stage, is to go.
    void Reserve(const std::vector<std::string>& names) const;
    std::ostream& Create(const std::string& name);

    /// Create, as a function.
    std::function<std::ostream&(const std::string&)> GetOpener()
    {
        return [this](const std::string& name) -> std::ostream& { return Create(name); };
    }

    /// Do not wait for the disk at Commit. A power cut may then leave the files empty.
    void SkipFlushing()
    {
        m_flushes = false;
    }

    /// Whether every write so far has worked.
    bool IsHealthy() const;
    /// Make what was written readable in the stage; returns IsHealthy.
    bool Flush();
    [[noreturn]] void FailWriting(const std::string& name) const;
    /// Shuts out the commits of other processes.
    AoiFileLock Lock() const;
    /// Put the files in place, and remove those of earlier commits unless `keep` wants them.
    void Commit(const AoiFileLock& lock, const Test& keep = {});

  private:
    /// Start a stage, unless the folder is for another kind of results; then return that kind.
    std::string Open();
    /// Remove the stages of dead processes, and return any other kind that has a live one.
    std::string InspectStages() const;
    std::vector<std::string> ListStaged() const;
    bool IsInput(const std::string& name) const;
    /// Why one of these files cannot be put in place; empty if all can.
    std::string FindObstacle(const std::vector<std::string>& names,
                             const AoiManifest& manifest) const;
    void FinishFiles();
    /// Move the staged files to a new subfolder, and return that.
    std::filesystem::path Rescue(const AoiManifest& manifest) const;

    std::filesystem::path m_path;
    std::string m_kind;
    bool m_flushes{true};
    bool m_isNew{false}; ///< the stage is to become the folder
    std::vector<std::filesystem::path> m_inputs;
    std::filesystem::path m_stage;
    std::unique_ptr<AoiFileLock> m_stageLock;
    std::map<std::string, std::ofstream> m_files;
};
} // namespace ns3

#endif // AOI_RESULT_FOLDER_H
