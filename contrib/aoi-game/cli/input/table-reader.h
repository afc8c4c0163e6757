// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_TABLE_READER_H
#define AOI_CLI_TABLE_READER_H

#include "input/cell-splitter.h"
#include "input/decimal-marks.h"
#include "input/line-reader.h"
#include "input/table-header.h"

#include <optional>
#include <string>
#include <vector>

namespace aoi
{
/**
 * Reads a table as people and spreadsheets save it, a row at a time.
 *
 * It skips titles, comments, empty rows and repeated headers; what could have been data among
 * them becomes a warning or an error.
 */
class TableReader
{
  public:
    struct Options
    {
        ColumnTest isKnown;
        bool shortRowsAllowed{false}; ///< cells that are missing at a row's end read as empty
        char decimalMark{0};          ///< a point or a comma, if the user has said which
        std::string decimalAdvice{"write it with more or fewer than three decimals"};
    };

    TableReader(InputFile& file, Options options);

    /// As typed.
    const std::vector<std::string>& GetColumns() const
    {
        return m_header.names;
    }

    /// The column with this name in any case or padding. Two of them are an error.
    std::optional<size_t> FindColumn(const std::string& name) const;

    /// Move to the next row; false after the last.
    bool Next();
    std::string_view GetCell(size_t column) const;
    /// A name as it was typed, without the apostrophe that guards it from spreadsheets.
    std::string_view GetName(size_t column) const;
    /// A number's text with a decimal point, valid until the next call.
    std::string_view GetNumber(size_t column);

    /// Of the row, or before the first row of the header.
    uint64_t GetLine() const
    {
        return m_line;
    }

    /// "file, line 3, column 2 (name)"
    std::string Locate(size_t column) const;
    /// What the user should know of how the file was read. Complete after the last row.
    std::vector<std::string> GetWarnings() const;

  private:
    void SkipToHeader();
    void SplitRecord(std::string_view line);
    bool LooksLikeRow(std::string_view line);
    bool RepeatsHeader() const;
    void CheckWidth() const;

    InputFile& m_file;
    Options m_options;
    TableHeader m_header;
    LineReader m_lines;
    CellSplitter m_splitter;
    DecimalMarks m_marks;
    std::string m_longRecord;
    uint64_t m_line{0};
    uint64_t m_titleLines{0};
    uint64_t m_commentedRows{0};
    uint64_t m_firstCommentedRow{0};
};
} // namespace aoi

#endif // AOI_CLI_TABLE_READER_H
