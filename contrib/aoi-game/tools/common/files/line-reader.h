// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LINE_READER_H
#define AOI_LINE_READER_H

#include "files/input-file.h"

#include <cstdint>
#include <iconv.h>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aoi
{
constexpr size_t MOST_LINE_BYTES = 1 << 20;

/// Converts one encoding to UTF-8.
class Decoder
{
  public:
    explicit Decoder(const char* encoding);
    ~Decoder();
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;

    /// Append what `input` decodes to, leaving a cut-off character in it; false on a bad one.
    bool Decode(std::string_view& input, std::string& output);

  private:
    iconv_t m_converter;
};

/// A file's lines in UTF-8, whatever its line ends. The file is in UTF-8 too, unless it names its
/// encoding.
class LineReader
{
  public:
    /// Reads from the file's start. With `inPieces`, a line above the limit comes in several
    /// pieces.
    explicit LineReader(InputFile& file, bool inPieces = false);

    /// Valid until the next call.
    std::optional<std::string_view> Next();

    /// Whether the line goes on in the next piece.
    bool IsCut() const
    {
        return m_isCut;
    }

    uint64_t GetLineNumber() const
    {
        return m_line;
    }

    /// Says if a line was left out for its zero bytes.
    std::vector<std::string> GetWarnings() const;

  private:
    /// Add decoded text to the buffer; false at the end of the file.
    bool Refill();
    /// Pass over a line in which a crash has left zero bytes. Throws if the file seems to be
    /// binary.
    void SkipZeroedLine(bool isPartlyRead);
    std::string_view CheckEncoding(std::string_view line);
    [[noreturn]] void Reject(const std::string& cause) const;

    InputFile& m_file;
    bool m_inPieces;
    bool m_isCut{false};
    std::unique_ptr<Decoder> m_decoder;
    std::string m_undecoded;
    bool m_badCharacter{false};
    std::string m_buffer;
    size_t m_position{0};
    bool m_afterReturn{false};
    uint64_t m_line{0};
    uint64_t m_zeroedLines{0};
    uint64_t m_firstZeroedLine{0};

    Decoder m_utf8{"UTF-8"};
    std::string m_recoded;
};
} // namespace aoi

#endif // AOI_LINE_READER_H
