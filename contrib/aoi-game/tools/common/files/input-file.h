// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_INPUT_FILE_H
#define AOI_INPUT_FILE_H

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <sys/types.h>

struct z_stream_s;

namespace aoi
{
/// A file that can be read many times. Standard input and pipes are copied to a temporary file.
class InputFile
{
  public:
    /// @param path "-" for standard input
    /// @param encoding of its text, as iconv names it; empty for UTF-8
    explicit InputFile(const std::string& path, std::string encoding = "");

    const std::string& GetEncoding() const
    {
        return m_encoding;
    }

    /// A path at which a child process finds the same bytes.
    std::string GetPath() const;
    /// From now on it has this content, in UTF-8.
    void Replace(const std::string& text);

    /// For messages.
    const std::string& GetName() const
    {
        return m_name;
    }

    /// Start, or start again, from the first byte.
    void Rewind();
    /// The next bytes, after any gzip compression is undone; 0 at the end.
    size_t Read(char* buffer, size_t size);
    /// The first bytes. Reading then starts from the beginning.
    std::string ReadHead(size_t size);
    /// How much of the file has been read, from 0 to 1.
    double GetShareRead() const;

  private:
    struct Closer
    {
        void operator()(std::FILE* file) const;
        void operator()(z_stream_s* stream) const;
    };

    void OpenTemporary();
    void Append(const char* bytes, size_t count);
    size_t ReadRaw(char* buffer, size_t size);
    size_t Inflate(char* buffer, size_t size);

    std::string m_name;
    std::string m_encoding;
    std::unique_ptr<std::FILE, Closer> m_file;
    std::unique_ptr<z_stream_s, Closer> m_gzip;
    std::string m_compressed;
    off_t m_offset{0};
};
} // namespace aoi

#endif // AOI_INPUT_FILE_H
