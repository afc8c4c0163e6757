// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-result-folder.h"

#include <algorithm>
#include <cstring>
#include <fcntl.h>
#include <iostream>
#include <string_view>
#include <unistd.h>

namespace fs = std::filesystem;

namespace ns3
{
namespace
{
constexpr std::string_view STAGE_PREFIX = ".aoi-game-stage-";

bool
FlushToDisk(const fs::path& path)
{
    const int descriptor = open(path.c_str(), O_RDONLY);
    const bool flushed = descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL);
    close(descriptor);
    return flushed;
}
} // namespace

AoiResultFolder::AoiResultFolder(fs::path path, std::string kind, const fs::path& scratch)
    : m_path(std::move(path)),
      m_kind(std::move(kind))
{
    try
    {
        if (!scratch.empty() && !fs::exists(m_path))
        {
            m_stage = scratch / ("run-" + std::to_string(getpid()));
            m_isNew = fs::create_directory(m_stage);
        }
        if (m_isNew)
        {
            return;
        }
        for (std::string other = Open(); !other.empty(); other = Open())
        {
            std::cerr << "aoi-game: " + m_path.string() + " holds the results of '" + other +
                             "', so these go to " + (m_path / m_kind).string() + '\n';
            m_path /= m_kind;
        }
    }
    catch (const fs::filesystem_error& error)
    {
        const std::string message =
            "cannot write to " + m_path.string() + ": " + error.code().message();
        if (error.code() == std::errc::no_space_on_device)
        {
            throw std::runtime_error(message);
        }
        throw AoiFolderRefusal(message);
    }
}

std::string
AoiResultFolder::Open()
{
    fs::create_directories(m_path);
    const AoiFileLock lock = Lock();
    for (const std::string& kind : {InspectStages(), AoiManifest::Read(m_path).kind})
    {
        if (!kind.empty() && kind != m_kind)
        {
            return kind;
        }
    }
    std::string stage = m_path / (std::string(STAGE_PREFIX) + m_kind + "-XXXXXX");
    if (mkdtemp(stage.data()) == nullptr)
    {
        throw fs::filesystem_error("cannot create",
                                   std::error_code(errno, std::generic_category()));
    }
    m_stage = stage;
    m_stageLock = std::make_unique<AoiFileLock>(m_stage / AoiManifest::FILE_NAME);
    return "";
}

AoiResultFolder::~AoiResultFolder()
{
    m_files.clear();
    std::error_code ignored;
    fs::remove_all(m_stage, ignored);
}

std::string
AoiResultFolder::InspectStages() const
{
    std::string other;
    for (const fs::directory_entry& entry : fs::directory_iterator(m_path))
    {
        const std::string name = entry.path().filename();
        if (name.rfind(STAGE_PREFIX, 0) != 0)
        {
            continue;
        }
        const std::string kind =
            name.substr(STAGE_PREFIX.size(), name.rfind('-') - STAGE_PREFIX.size());
        std::error_code ignored;
        if (AoiFileLock(entry.path() / AoiManifest::FILE_NAME, false).IsCertain())
        {
            fs::remove_all(entry.path(), ignored);
        }
        else if (kind != m_kind)
        {
            other = kind;
        }
    }
    return other;
}

AoiFileLock
AoiResultFolder::Lock() const
{
    return AoiFileLock((m_isNew ? m_stage : m_path) / AoiManifest::FILE_NAME);
}

std::ostream&
AoiResultFolder::Create(const std::string& name)
{
    std::ofstream& file = m_files[name] = std::ofstream(m_stage / name, std::ios::binary);
    if (!file)
    {
        FailWriting(name);
    }
    return file;
}

bool
AoiResultFolder::IsHealthy() const
{
    return std::all_of(m_files.begin(), m_files.end(), [](const auto& file) {
        return file.second.good();
    });
}

bool
AoiResultFolder::Flush()
{
    for (auto& file : m_files)
    {
        file.second.flush();
    }
    return IsHealthy();
}

void
AoiResultFolder::FailWriting(const std::string& name) const
{
    const std::string cause = errno != 0 ? std::strerror(errno) : "is the disk full?";
    throw std::runtime_error("cannot write " + (m_path / name).string() + ": " + cause +
                             "; earlier results are untouched");
}

std::vector<std::string>
AoiResultFolder::ListStaged() const
{
    std::vector<std::string> names;
    for (const fs::directory_entry& entry : fs::directory_iterator(m_stage))
    {
        if (entry.path().filename() != AoiManifest::FILE_NAME && !entry.is_directory())
        {
            names.push_back(entry.path().filename());
        }
    }
    std::partition(names.begin(), names.end(), [](const std::string& name) {
        return name != AOI_SUMMARY_FILE;
    });
    return names;
}

bool
AoiResultFolder::IsInput(const std::string& name) const
{
    std::error_code absent;
    return std::any_of(m_inputs.begin(), m_inputs.end(), [&](const fs::path& input) {
        return fs::equivalent(m_path / name, input, absent);
    });
}

std::string
AoiResultFolder::FindObstacle(const std::vector<std::string>& names,
                              const AoiManifest& manifest) const
{
    for (const std::string& name : names)
    {
        const fs::path file = m_path / name;
        if (IsInput(name))
        {
            return "the result " + file.string() +
                   " would replace the input file; choose another folder";
        }
        const fs::file_status status = fs::symlink_status(file);
        if (fs::exists(status) && !(fs::is_regular_file(status) && fs::is_empty(file)) &&
            !manifest.Covers(file))
        {
            return "a result would replace " + file.string() + ", which " +
                   (manifest.checksums.count(name) != 0 ? "was changed after aoi-game wrote it"
                                                        : "aoi-game did not write") +
                   "; move it, or choose another folder";
        }
    }
    return "";
}

void
AoiResultFolder::Reserve(const std::vector<std::string>& names) const
{
    if (m_isNew)
    {
        return;
    }
    std::vector<std::string> all = ListStaged();
    all.insert(all.end(), names.begin(), names.end());
    const AoiFileLock lock = Lock();
    if (const std::string obstacle = FindObstacle(all, AoiManifest::Read(m_path));
        !obstacle.empty())
    {
        throw AoiFolderRefusal(obstacle);
    }
}

void
AoiResultFolder::FinishFiles()
{
    for (auto& [name, file] : m_files)
    {
        errno = 0;
        file.close(); // tries a failed write again, which sets errno
        if (!file)
        {
            FailWriting(name);
        }
    }
    m_files.clear();
}

fs::path
AoiResultFolder::Rescue(const AoiManifest& manifest) const
{
    fs::path folder;
    for (int number = 1; folder.empty() || fs::exists(fs::symlink_status(folder)); ++number)
    {
        folder = m_path / ("new-" + std::to_string(number));
    }
    manifest.Write(m_stage);
    fs::permissions(m_stage, fs::status(m_path).permissions());
    fs::rename(m_stage, folder);
    return folder;
}

void
AoiResultFolder::Commit(const AoiFileLock& /* lock */, const Test& keep)
{
    FinishFiles();
    const std::vector<std::string> names = ListStaged();
    AoiManifest after{m_kind};
    for (const std::string& name : names)
    {
        if (m_flushes && !FlushToDisk(m_stage / name))
        {
            FailWriting(name);
        }
        after.checksums.emplace(name, AoiManifest::FindChecksum(m_stage / name));
    }
    if (m_isNew)
    {
        if (!after.Write(m_stage))
        {
            FailWriting(AoiManifest::FILE_NAME);
        }
        fs::create_directories(m_path.parent_path());
        std::error_code isTaken;
        if (fs::rename(m_stage, m_path, isTaken); !isTaken)
        {
            return m_stage.clear();
        }
        // Another process has made the folder meanwhile.
        m_isNew = false;
        return Commit(Lock(), keep);
    }
    const AoiManifest before = AoiManifest::Read(m_path);
    const bool hasSummary = after.checksums.count(AOI_SUMMARY_FILE) != 0;
    if (const std::string obstacle = FindObstacle(names, before); !obstacle.empty())
    {
        throw AoiFolderRefusal(
            obstacle + (hasSummary ? ". The new results are in " + Rescue(after).string() : ""));
    }

    // A process that is killed from here on must leave no file of its own unlisted.
    AoiManifest during = after;
    during.checksums.insert(before.checksums.begin(), before.checksums.end());
    if (!during.Write(m_path))
    {
        FailWriting(AoiManifest::FILE_NAME);
    }
    if (hasSummary)
    {
        fs::remove(m_path / AOI_SUMMARY_FILE);
    }
    for (const auto& [name, checksum] : before.checksums)
    {
        if (std::count(names.begin(), names.end(), name) != 0)
        {
            continue;
        }
        if (keep && keep(name))
        {
            after.checksums.emplace(name,
                                    checksum.empty() ? AoiManifest::FindChecksum(m_path / name)
                                                     : checksum);
        }
        else if (!IsInput(name) && before.Covers(m_path / name))
        {
            fs::remove(m_path / name);
        }
    }
    for (const std::string& name : names)
    {
        fs::rename(m_stage / name, m_path / name);
    }
    after.Write(m_path);
}
} // namespace ns3
