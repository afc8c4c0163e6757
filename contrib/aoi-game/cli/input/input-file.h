// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_INPUT_FILE_H
#define AOI_CLI_INPUT_FILE_H

#include <cstdio>
#include <memory>
#include <string>

struct gzFile_s;

namespace aoi
{
/// A file that can be read many times. Standard input and pipes are copied to a temporary file.
class InputFile
{
  public:
    /// @param path "-" for standard input
    explicit InputFile(const std::string& path);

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
        void operator()(gzFile_s* file) const;
    };

    void CopyToTemporary(std::FILE* stream);

    std::string m_name;
    std::unique_ptr<std::FILE, Closer> m_file;
    std::unique_ptr<gzFile_s, Closer> m_stream;
    double m_size{0};
};
} // namespace aoi

#endif // AOI_CLI_INPUT_FILE_H
