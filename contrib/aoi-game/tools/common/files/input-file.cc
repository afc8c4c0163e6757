// SPDX-License-Identifier: GPL-2.0-only

#include "files/input-file.h"

#include "text/error.h"

#include <cstring>
#include <filesystem>
#include <sys/stat.h>
#include <system_error>
#include <unistd.h>
#include <utility>
#include <vector>
#include <zlib.h>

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
InputFile::Closer::operator()(z_stream_s* stream) const
{
    inflateEnd(stream);
    delete stream;
}

InputFile::InputFile(const std::string& path, std::string encoding)
    : m_name(path == "-" ? "standard input" : path),
      m_encoding(std::move(encoding))
{
    std::unique_ptr<std::FILE, Closer> file(path == "-" ? fdopen(dup(STDIN_FILENO), "rb")
                                                        : std::fopen(path.c_str(), "rb"));

    struct stat status{};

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
        OpenTemporary();
        std::vector<char> buffer(BUFFER_SIZE);
        while (const size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get()))
        {
            Append(buffer.data(), count);
        }
        if (std::ferror(file.get()) != 0)
        {
            throw InputError("cannot read {}: {}", m_name, std::strerror(errno));
        }
    }
    Rewind();
}

void
InputFile::OpenTemporary()
{
    std::string path = std::filesystem::temp_directory_path() / "aoi-game-XXXXXX";
    const int descriptor = mkstemp(path.data());
    if (descriptor < 0)
    {
        throw std::system_error(errno,
                                std::generic_category(),
                                "cannot copy " + m_name + " to " + path);
    }
    unlink(path.c_str());
    m_file.reset(fdopen(descriptor, "w+b"));
}

void
InputFile::Append(const char* bytes, size_t count)
{
    if (!m_file || std::fwrite(bytes, 1, count, m_file.get()) != count ||
        std::fflush(m_file.get()) != 0)
    {
        throw std::system_error(errno,
                                std::generic_category(),
                                "cannot copy " + m_name + " to a temporary file");
    }
}

std::string
InputFile::GetPath() const
{
    return "/proc/self/fd/" + std::to_string(fileno(m_file.get()));
}

void
InputFile::Replace(const std::string& text)
{
    m_encoding.clear();
    OpenTemporary();
    Append(text.data(), text.size());
    Rewind();
}

void
InputFile::Rewind()
{
    m_offset = 0;
    m_ready.clear();
    m_used = 0;
    StartMember();
}

std::string_view
InputFile::Peek(size_t count)
{
    if (m_ready.size() - m_used < count)
    {
        m_ready.erase(0, std::exchange(m_used, 0));
        const size_t kept = m_ready.size();
        m_ready.resize(kept + BUFFER_SIZE);
        const ssize_t added = pread(fileno(m_file.get()), &m_ready[kept], BUFFER_SIZE, m_offset);
        if (added < 0)
        {
            throw InputError("cannot read {}: {}", m_name, std::strerror(errno));
        }
        m_ready.resize(kept + added);
        m_offset += added;
    }
    return std::string_view(m_ready).substr(m_used);
}

void
InputFile::StartMember()
{
    m_member.reset(Peek(2).substr(0, 2) == "\x1F\x8B" ? new z_stream() : nullptr);
    constexpr int GZIP_ONLY = MAX_WBITS + 16;
    if (m_member && inflateInit2(m_member.get(), GZIP_ONLY) != Z_OK)
    {
        throw std::bad_alloc();
    }
}

size_t
InputFile::Inflate(char* buffer, size_t size)
{
    const size_t ready = Peek(1).size();
    m_member->next_in = reinterpret_cast<Bytef*>(&m_ready[m_used]);
    m_member->avail_in = ready;
    m_member->next_out = reinterpret_cast<Bytef*>(buffer);
    m_member->avail_out = size;
    const int status = inflate(m_member.get(), Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
    {
        throw InputError("cannot read {}: its gzip data is damaged or cut short", m_name);
    }
    m_used += ready - m_member->avail_in;
    const size_t count = size - m_member->avail_out;
    if (status == Z_STREAM_END)
    {
        // Tapes and some archivers pad with zeros.
        while (!Peek(1).empty() && Peek(1)[0] == '\0')
        {
            ++m_used;
        }
        StartMember();
    }
    return count;
}

size_t
InputFile::Read(char* buffer, size_t size)
{
    size_t count = 0;
    while (count < size && (m_member || !Peek(1).empty()))
    {
        if (m_member)
        {
            count += Inflate(buffer + count, size - count);
            continue;
        }
        const size_t copied = Peek(1).copy(buffer + count, size - count);
        m_used += copied;
        count += copied;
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
    const off_t size = lseek(fileno(m_file.get()), 0, SEEK_END);
    return size > 0 ? static_cast<double>(m_offset) / static_cast<double>(size) : 1;
}
} // namespace aoi
