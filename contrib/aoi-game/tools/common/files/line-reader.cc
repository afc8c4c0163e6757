// SPDX-License-Identifier: GPL-2.0-only

#include "files/line-reader.h"

#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <utility>

namespace aoi
{
namespace
{
using namespace std::string_view_literals;

constexpr size_t CHUNK_BYTES = 1 << 16;

/// Eight bytes at a time, since every line of a log comes here.
bool
IsAscii(std::string_view text)
{
    uint64_t bits = 0;
    for (uint64_t word = 0; text.size() >= sizeof word; text.remove_prefix(sizeof word))
    {
        std::memcpy(&word, text.data(), sizeof word);
        bits |= word;
    }
    for (const char letter : text)
    {
        bits |= static_cast<unsigned char>(letter);
    }
    return (bits & 0x8080'8080'8080'8080) == 0;
}

constexpr const char* ENCODING_ADVICE =
    "; name its encoding with --encoding, such as Windows-1252 or UTF-16";

void
RefuseOtherFormats(const std::string& name, std::string_view head)
{
    constexpr std::array<std::pair<std::string_view, const char*>, 12> FORMATS{
        {{"PK\x03\x04", "a workbook or a zip archive; save it as CSV, or unpack it"},
         {"\xD0\xCF\x11\xE0", "an old Excel workbook; save it as CSV"},
         {"BZh91AY", "compressed with bzip2; pipe it in through bzcat"},
         {"\xFD\x37zXZ", "compressed with xz; pipe it in through xzcat"},
         {"\x28\xB5\x2F\xFD", "compressed with zstd; pipe it in through zstdcat"},
         {"SQLite format 3", "an SQLite database; export a table with sqlite3 -csv -header"},
         {"PAR1\x15", "a Parquet file; export it as CSV"},
         {"\x89HDF", "an HDF5 file; export it as CSV"},
         {"MATLAB 5.0 MAT", "a MATLAB file; export it with writetable"},
         {"\x93NUMPY", "a NumPy array; export it with savetxt"},
         {"<?xml",
          "XML, as from FlowMonitor, whose totals hold no age; use a pcap or an ascii trace"},
         {"version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"}}};
    for (const auto& [mark, description] : FORMATS)
    {
        if (StartsWith(head, mark))
        {
            throw InputError("{} is {}", name, description);
        }
    }
}
} // namespace

Decoder::Decoder(const char* encoding)
    : m_converter(iconv_open("UTF-8", encoding))
{
    if (reinterpret_cast<intptr_t>(m_converter) == -1)
    {
        throw InputError("the encoding {} is not known; iconv -l lists those that are",
                         Quote(encoding));
    }
}

Decoder::~Decoder()
{
    iconv_close(m_converter);
}

bool
Decoder::Decode(std::string_view& input, std::string& output)
{
    char* in = const_cast<char*>(input.data());
    size_t inLeft = input.size();
    size_t outLeft = 4 * inLeft; // the most that one byte becomes
    output.resize(output.size() + outLeft);
    char* out = output.data() + output.size() - outLeft;
    const bool good = inLeft == 0 ||
                      iconv(m_converter, &in, &inLeft, &out, &outLeft) != static_cast<size_t>(-1) ||
                      errno == EINVAL;
    output.resize(output.size() - outLeft);
    input.remove_prefix(input.size() - inLeft);
    return good;
}

LineReader::LineReader(InputFile& file, bool inPieces)
    : m_file(file),
      m_inPieces(inPieces)
{
    RefuseOtherFormats(file.GetName(), file.ReadHead(256));
    if (!file.GetEncoding().empty())
    {
        m_decoder = std::make_unique<Decoder>(file.GetEncoding().c_str());
    }
}

std::vector<std::string>
LineReader::GetWarnings() const
{
    std::vector<std::string> warnings;
    if (m_zeroedLines > 0)
    {
        warnings.push_back(fmt::format("{}, line {}: left out {} with zero bytes, as a crash or a "
                                       "power cut leaves them; rows may be missing there",
                                       m_file.GetName(),
                                       m_firstZeroedLine,
                                       Count(m_zeroedLines, "line")));
    }
    return warnings;
}

void
LineReader::Reject(const std::string& cause) const
{
    throw InputError("{}, line {}: {}", m_file.GetName(), m_line, cause);
}

bool
LineReader::Refill()
{
    std::string& target = m_decoder ? m_undecoded : m_buffer;
    const size_t kept = target.size();
    target.resize(kept + CHUNK_BYTES);
    const size_t count = m_file.Read(&target[kept], CHUNK_BYTES);
    target.resize(kept + count);
    if (m_decoder)
    {
        // Reported only once the lines before it are out, so that the line number is right.
        if (m_badCharacter || (count == 0 && kept > 0))
        {
            Reject("the text is not in the --encoding " + m_file.GetEncoding() +
                   ", or is cut short");
        }
        std::string_view input = m_undecoded;
        m_badCharacter = !m_decoder->Decode(input, m_buffer);
        m_undecoded = std::string(input);
    }
    return count > 0;
}

std::optional<std::string_view>
LineReader::Next()
{
    const bool goesOn = std::exchange(m_isCut, false);
    m_line += goesOn ? 0 : 1;
    size_t length = 0;
    for (bool more = true;;)
    {
        if (m_afterReturn && m_position < m_buffer.size())
        {
            m_position += m_buffer[m_position] == '\n' ? 1 : 0;
            m_afterReturn = false;
        }
        const char* start = m_buffer.data() + m_position;
        const char* end = m_buffer.data() + m_buffer.size();
        length += std::strcspn(start + length, "\r\n");
        const char* stop = start + length;
        if (stop != end && *stop == '\0')
        {
            SkipZeroedLine(goesOn);
            return "";
        }
        if (m_inPieces && stop == end && length > CHUNK_BYTES)
        {
            const auto startsCharacter = [](char letter) { return (letter & 0xC0) != 0x80; };
            const char* cut = std::find_if(start + length / 2, end, startsCharacter);
            if (cut != end)
            {
                m_isCut = true;
                m_position += cut - start;
                return CheckEncoding({start, static_cast<size_t>(cut - start)});
            }
        }
        if (length > MOST_LINE_BYTES)
        {
            Reject(fmt::format("the line is longer than the limit of {} bytes", MOST_LINE_BYTES));
        }
        if (stop != end || (!more && length > 0))
        {
            m_afterReturn = stop != end && *stop == '\r';
            m_position += length + (stop != end ? 1 : 0);
            return CheckEncoding({start, length});
        }
        if (!more)
        {
            --m_line;
            return std::nullopt;
        }
        m_buffer.erase(0, m_position);
        m_position = 0;
        more = Refill();
    }
}

void
LineReader::SkipZeroedLine(bool isPartlyRead)
{
    // A crash leaves a long run, or one at the end. Binary data has short ones, and has them early.
    constexpr size_t LEAST_ZEROS = 16;
    size_t zeros = 0;
    size_t longestRun = 0;
    char letter = 0;
    bool isBinary = false;
    while (letter != '\n' && letter != '\r')
    {
        if (m_position < m_buffer.size())
        {
            letter = m_buffer[m_position++];
            zeros = letter == 0 ? zeros + 1 : 0;
            longestRun = std::max(longestRun, zeros);
            isBinary = isBinary || (letter > 0 && letter < '\t');
            continue;
        }
        m_buffer.clear();
        m_position = 0;
        if (!Refill())
        {
            break;
        }
    }
    if (m_line == 1 || isPartlyRead || isBinary || (longestRun < LEAST_ZEROS && zeros == 0))
    {
        Reject(std::string("there is a zero byte, so this is not a text file in UTF-8") +
               (m_line == 1 ? ENCODING_ADVICE : ""));
    }
    m_afterReturn = letter == '\r';
    m_firstZeroedLine = m_zeroedLines++ == 0 ? m_line : m_firstZeroedLine;
}

std::string_view
LineReader::CheckEncoding(std::string_view line)
{
    if (IsAscii(line))
    {
        return line;
    }
    // Files that were joined end to end have marks on later lines too.
    constexpr std::string_view BYTE_ORDER_MARK = "\xEF\xBB\xBF";
    while (StartsWith(line, BYTE_ORDER_MARK))
    {
        line.remove_prefix(BYTE_ORDER_MARK.size());
    }
    std::string_view rest = line;
    m_recoded.clear();
    if (!m_utf8.Decode(rest, m_recoded) || !rest.empty())
    {
        Reject(std::string("the text is not UTF-8") + ENCODING_ADVICE);
    }
    return line;
}
} // namespace aoi
