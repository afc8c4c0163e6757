// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-result-folder.h"

#include "ns3/abort.h"

#include <set>

namespace ns3
{
namespace
{
constexpr const char* SUMMARY = "summary.json";

std::set<std::filesystem::path>&
GetBusyFolders()
{
    static std::set<std::filesystem::path> folders;
    return folders;
}

std::filesystem::path
Resolve(const std::string& folder)
{
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::current_path() / folder, ignored) /
           "";
}
} // namespace

AoiDraftFolder::AoiDraftFolder(const std::string& folder)
    : m_path(Resolve(folder))
{
    NS_ABORT_MSG_IF(!GetBusyFolders().insert(m_path).second,
                    "Two AoiResultsHelpers write to " << folder << "; give each its own folder");
}

AoiDraftFolder::~AoiDraftFolder()
{
    if (!m_isCommitted)
    {
        GetBusyFolders().erase(m_path);
    }
    for (const auto& draft : m_drafts)
    {
        std::error_code ignored;
        std::filesystem::remove(GetDraft(draft.first), ignored);
    }
}

bool
AoiDraftFolder::IsBusy(const std::string& folder)
{
    return GetBusyFolders().count(Resolve(folder)) != 0;
}

std::filesystem::path
AoiDraftFolder::GetDraft(const std::string& name) const
{
    return m_path / ("." + name + ".draft");
}

std::ostream&
AoiDraftFolder::Open(const std::string& name)
{
    std::error_code error;
    std::filesystem::create_directories(m_path, error);
    std::ofstream& file = m_drafts[name] = std::ofstream(GetDraft(name), std::ios::binary);
    NS_ABORT_MSG_IF(!file,
                    "Cannot write to the folder " << m_path.string()
                                                  << (error ? ": " + error.message() : ""));
    return file;
}

void
AoiDraftFolder::Commit(std::initializer_list<const char*> optional)
{
    m_isCommitted = true;
    GetBusyFolders().erase(m_path);
    for (auto& [name, file] : m_drafts)
    {
        file.close();
        NS_ABORT_MSG_IF(!file,
                        "Cannot write " << (m_path / name).string()
                                        << "; earlier results are untouched");
    }
    // The summary marks finished work, so it goes first and comes last.
    std::filesystem::remove(m_path / SUMMARY);
    std::filesystem::remove(m_path / "report.html");
    for (const char* name : optional)
    {
        std::filesystem::remove(m_path / name);
    }
    m_drafts.erase(SUMMARY);
    for (const auto& draft : m_drafts)
    {
        std::filesystem::rename(GetDraft(draft.first), m_path / draft.first);
    }
    std::filesystem::rename(GetDraft(SUMMARY), m_path / SUMMARY);
    m_drafts.clear();
}
} // namespace ns3
