// SPDX-License-Identifier: GPL-2.0-only

#include "files/result-folder.h"

#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <cstring>
#include <fcntl.h>
#include <set>
#include <sstream>
#include <sys/file.h>
#include <unistd.h>

namespace aoi
{
namespace fs = std::filesystem;

namespace
{
/// The owning command's name, then a line for each file that it wrote. Also the folder's lock.
constexpr const char* MANIFEST = ".aoi-game";
constexpr const char* STAGE_PREFIX = ".aoi-game-stage-";

std::vector<std::string>
ReadManifest(const fs::path& folder)
{
    return Split(ReadWholeFile(folder / MANIFEST), '\n');
}

bool
FlushToDisk(const fs::path& path)
{
    const int descriptor = open(path.c_str(), O_RDONLY);
    const bool flushed = descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL);
    close(descriptor);
    return flushed;
}
} // namespace

std::string
ReadWholeFile(const fs::path& path)
{
    std::ostringstream text;
    text << std::ifstream(path, std::ios::binary).rdbuf();
    return text.str();
}

std::string
FindOwner(const fs::path& folder)
{
    return ReadManifest(folder)[0];
}

FileLock::FileLock(const fs::path& path, bool wait)
    : m_descriptor(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)),
      m_certain(false)
{
    if (m_descriptor < 0 && wait)
    {
        throw fs::filesystem_error("cannot lock",
                                   path,
                                   std::error_code(errno, std::generic_category()));
    }
    m_certain = flock(m_descriptor, LOCK_EX | (wait ? 0 : LOCK_NB)) == 0;
}

FileLock::~FileLock()
{
    close(m_descriptor);
}

ResultFolder::ResultFolder(const fs::path& path, std::string command)
    : m_path(path),
      m_command(std::move(command))
{
    try
    {
        for (std::string owner = Open(); !owner.empty(); owner = Open())
        {
            PrintNote(fmt::format("{} holds the results of '{}', so these go to {}",
                                  m_path.string(),
                                  owner,
                                  (m_path / m_command).string()));
            m_path /= m_command;
        }
    }
    catch (const fs::filesystem_error& error)
    {
        const std::string message =
            fmt::format("--out: cannot write to {}: {}", m_path.string(), error.code().message());
        if (error.code() == std::errc::no_space_on_device)
        {
            throw std::runtime_error(message);
        }
        throw InputError("{}", message);
    }
}

std::string
ResultFolder::Open()
{
    fs::create_directories(m_path);
    const FileLock lock = Lock();
    for (const std::string& owner : {InspectStages(), FindOwner(m_path)})
    {
        if (!owner.empty() && owner != m_command)
        {
            return owner;
        }
    }
    std::string stage = m_path / (STAGE_PREFIX + m_command + "-XXXXXX");
    if (mkdtemp(stage.data()) == nullptr)
    {
        throw fs::filesystem_error("cannot create",
                                   std::error_code(errno, std::generic_category()));
    }
    m_stage = stage;
    m_stageLock = std::make_unique<FileLock>(m_stage / MANIFEST);
    return "";
}

ResultFolder::~ResultFolder()
{
    m_files.clear();
    std::error_code ignored;
    fs::remove_all(m_stage, ignored);
}

std::string
ResultFolder::InspectStages() const
{
    std::string other;
    for (const fs::directory_entry& entry : fs::directory_iterator(m_path))
    {
        const std::string name = entry.path().filename();
        if (!StartsWith(name, STAGE_PREFIX))
        {
            continue;
        }
        const std::string command = Split(name.substr(std::strlen(STAGE_PREFIX)), '-')[0];
        std::error_code ignored;
        if (FileLock(entry.path() / MANIFEST, false).IsCertain())
        {
            fs::remove_all(entry.path(), ignored);
        }
        else if (command != m_command)
        {
            other = command;
        }
    }
    return other;
}

bool
ResultFolder::IsInput(const std::string& name) const
{
    std::error_code absent;
    return std::any_of(m_inputs.begin(), m_inputs.end(), [&](const fs::path& input) {
        return fs::equivalent(m_path / name, input, absent);
    });
}

FileLock
ResultFolder::Lock() const
{
    return FileLock(m_path / MANIFEST);
}

std::ostream&
ResultFolder::Create(const std::string& name)
{
    std::ofstream& file = m_files[name] = std::ofstream(m_stage / name, std::ios::binary);
    if (!file)
    {
        FailWriting(name);
    }
    return file;
}

bool
ResultFolder::IsHealthy() const
{
    return std::all_of(m_files.begin(), m_files.end(), [](const auto& file) {
        return file.second.good();
    });
}

bool
ResultFolder::Flush()
{
    for (auto& file : m_files)
    {
        file.second.flush();
    }
    return IsHealthy();
}

void
ResultFolder::FailWriting(const std::string& name) const
{
    throw std::runtime_error(fmt::format("cannot write {}: {}; earlier results are untouched",
                                         (m_path / name).string(),
                                         errno != 0 ? std::strerror(errno) : "is the disk full?"));
}

std::vector<std::string>
ResultFolder::FinishFiles()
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
    std::vector<std::string> names;
    for (const fs::directory_entry& entry : fs::directory_iterator(m_stage))
    {
        const std::string name = entry.path().filename();
        if (name == MANIFEST)
        {
            continue;
        }
        if (fs::is_directory(m_path / name))
        {
            throw InputError("--out: {} is a folder, where a result file belongs",
                             (m_path / name).string());
        }
        if (IsInput(name))
        {
            throw InputError(
                "--out: the result {} would replace the input file; choose another folder",
                (m_path / name).string());
        }
        if (!FlushToDisk(entry.path()))
        {
            FailWriting(name);
        }
        names.push_back(name);
    }
    return names;
}

std::string
ResultFolder::DescribeLocation(bool hasReport) const
{
    return (hasReport ? "Report: " : "Results: ") +
           Printable((hasReport ? m_path / "report.html" : m_path).string());
}

void
ResultFolder::Commit(const FileLock& /* lock */,
                     const std::function<bool(const std::string&)>& keep)
{
    std::vector<std::string> names = FinishFiles();
    std::partition(names.begin(), names.end(), [](const std::string& name) {
        return name != SUMMARY_FILE;
    });
    const std::vector<std::string> manifest = ReadManifest(m_path);
    std::set<std::string> listed(names.begin(), names.end());
    std::set<std::string> outdated;
    for (size_t i = 1; i < manifest.size(); ++i)
    {
        if (!manifest[i].empty() && manifest[i].find('/') == std::string::npos &&
            listed.count(manifest[i]) == 0 && !IsInput(manifest[i]))
        {
            (keep && keep(manifest[i]) ? listed : outdated).insert(manifest[i]);
        }
    }

    // Written over in place, as a new file would not carry the lock.
    const std::string text = m_command + '\n' + Join({listed.begin(), listed.end()}, "\n") + '\n';
    if (!(std::fstream(m_path / MANIFEST, std::ios::in | std::ios::out) << text << std::flush))
    {
        FailWriting(MANIFEST);
    }
    fs::resize_file(m_path / MANIFEST, text.size());
    for (const std::string& name : outdated)
    {
        std::error_code ignored;
        fs::remove(m_path / name, ignored);
    }
    for (const std::string& name : names)
    {
        fs::rename(m_stage / name, m_path / name);
    }
}
} // namespace aoi
