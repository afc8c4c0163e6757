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
    std::string mark(2, '\0');
    m_offset = 0;
    ReadRaw(mark.data(), mark.size());
    m_offset = 0;
    m_gzip.reset(mark == "\x1F\x8B" ? new z_stream() : nullptr);
    constexpr int GZIP_ONLY = MAX_WBITS + 16;
    if (m_gzip && inflateInit2(m_gzip.get(), GZIP_ONLY) != Z_OK)
    {
        throw std::bad_alloc();
    }
}

size_t
InputFile::ReadRaw(char* buffer, size_t size)
{
    const ssize_t count = pread(fileno(m_file.get()), buffer, size, m_offset);
    if (count < 0)
    {
        throw InputError("cannot read {}: {}", m_name, std::strerror(errno));
    }
    m_offset += count;
    return count;
}

// gzread would be shorter, but drops in silence whatever follows the gzip data.
size_t
InputFile::Inflate(char* buffer, size_t size)
{
    z_stream& stream = *m_gzip;
    stream.next_out = reinterpret_cast<Bytef*>(buffer);
    stream.avail_out = size;
    while (stream.avail_out > 0)
    {
        if (stream.avail_in == 0)
        {
            m_compressed.resize(BUFFER_SIZE);
            stream.avail_in = ReadRaw(m_compressed.data(), BUFFER_SIZE);
            stream.next_in = reinterpret_cast<Bytef*>(m_compressed.data());
        }
        if (stream.avail_in == 0 && stream.total_in == 0)
        {
            break;
        }
        const int status = inflate(&stream, Z_NO_FLUSH);
        if ((status == Z_STREAM_END ? inflateReset(&stream) : status) != Z_OK)
        {
            throw InputError("cannot read {}: its gzip data is damaged or cut short, or is "
                             "followed by other data",
                             m_name);
        }
    }
    return size - stream.avail_out;
}

size_t
InputFile::Read(char* buffer, size_t size)
{
    return m_gzip ? Inflate(buffer, size) : ReadRaw(buffer, size);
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
