// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_JSON_LINES_READER_H
#define AOI_CLI_JSON_LINES_READER_H

#include "input/line-reader.h"
#include "input/row-reader.h"

#include <algorithm>

namespace aoi
{
/// Reads a JSON object from each line. The keys of the first ones are the columns, with nested
/// keys joined by dots. Numbers keep their text, so that none is rounded to a double.
class JsonLinesReader : public RowReader
{
  public:
    /// Whether the file's first line, comments aside, starts like JSON.
    static bool Recognises(InputFile& file);

    explicit JsonLinesReader(InputFile& file);

    const std::vector<std::string>& GetColumns() const override
    {
        return m_columns;
    }

    bool Next() override;
    /// Empty if the row lacks the key.
    std::string_view GetCell(size_t column) const override;

    uint64_t GetLine() const override
    {
        return std::max<uint64_t>(m_lines.GetLineNumber(), 1);
    }

    std::string Locate(size_t column) const override;

    std::vector<std::string> GetWarnings() const override
    {
        return m_lines.GetWarnings();
    }

    /// Keys and the text of their values.
    using Members = std::vector<std::pair<std::string, std::string>>;

  private:
    InputFile& m_file;
    std::vector<std::string> m_columns;
    LineReader m_lines;
    Members m_members;
};
} // namespace aoi

#endif // AOI_CLI_JSON_LINES_READER_H
