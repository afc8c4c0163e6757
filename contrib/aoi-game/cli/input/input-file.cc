// SPDX-License-Identifier: GPL-2.0-only

#include "input/input-file.h"

#include "support/error.h"

#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cstring>
#include <filesystem>
#include <system_error>
#include <vector>

namespace aoi
{
namespace
{
constexpr size_t BUFFER_SIZE = 1 << 17;
} // namespace

void
InputFile::Closer::operator()(std::FILE* file) const
{
    std::fclose(file);
}

void
InputFile::Closer::operator()(gzFile_s* file) const
{
    gzclose(file);
}

InputFile::InputFile(const std::string& path)
    : m_name(path == "-" ? "standard input" : path)
{
    std::unique_ptr<std::FILE, Closer> file(path == "-" ? fdopen(dup(STDIN_FILENO), "rb")
                                                        : std::fopen(path.c_str(), "rb"));

    struct stat status
    {
    };

    if (!file || fstat(fileno(file.get()), &status) != 0)
    {
        throw InputError("cannot read {}: {}", m_name, std::strerror(errno));
    }
    if (S_ISDIR(status.st_mode))
    {
        throw InputError("cannot read {}: it is a folder", m_name);
    }
    if (S_ISCHR(status.st_mode) && path != "-" && isatty(fileno(file.get())) == 0)
    {
        throw InputError("cannot read {}: it is a device", m_name);
    }
    if (S_ISREG(status.st_mode) && lseek(fileno(file.get()), 0, SEEK_CUR) == 0)
    {
        m_file = std::move(file);
    }
    else
    {
        CopyToTemporary(file.get());
    }
    m_size = static_cast<double>(lseek(fileno(m_file.get()), 0, SEEK_END));
    Rewind();
}

void
InputFile::CopyToTemporary(std::FILE* stream)
{
    std::string path = std::filesystem::temp_directory_path() / "aoi-game-XXXXXX";
    const auto check = [&](bool good) {
        if (!good)
        {
            throw std::system_error(errno,
                                    std::generic_category(),
                                    "cannot copy " + m_name + " to " + path);
        }
    };
    const int descriptor = mkstemp(path.data());
    check(descriptor >= 0);
    unlink(path.c_str());
    m_file.reset(fdopen(descriptor, "w+b"));
    check(m_file != nullptr);
    std::vector<char> buffer(BUFFER_SIZE);
    while (const size_t count = std::fread(buffer.data(), 1, buffer.size(), stream))
    {
        check(std::fwrite(buffer.data(), 1, count, m_file.get()) == count);
    }
    check(std::ferror(stream) == 0 && std::fflush(m_file.get()) == 0);
}

void
InputFile::Rewind()
{
    lseek(fileno(m_file.get()), 0, SEEK_SET);
    m_stream.reset(gzdopen(dup(fileno(m_file.get())), "rb")); // zlib passes other data through
    if (!m_stream)
    {
        throw std::system_error(errno, std::generic_category(), "cannot read " + m_name);
    }
    gzbuffer(m_stream.get(), BUFFER_SIZE);
}

size_t
InputFile::Read(char* buffer, size_t size)
{
    const int count = gzread(m_stream.get(), buffer, static_cast<unsigned>(size));
    int error = Z_OK;
    gzerror(m_stream.get(), &error);
    if (count < 0 || error != Z_OK)
    {
        throw InputError("cannot read {}: {}",
                         m_name,
                         error == Z_ERRNO ? std::strerror(errno)
                                          : "its gzip data is damaged or cut short");
    }
    return count;
}

std::string
InputFile::ReadHead(size_t size)
{
    Rewind();
    std::string head(size, '\0');
    head.resize(Read(head.data(), size));
    Rewind();
    return head;
}

double
InputFile::GetShareRead() const
{
    return m_size > 0 ? static_cast<double>(gzoffset(m_stream.get())) / m_size : 1;
}
} // namespace aoi
