// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_TABLE_READER_H
#define AOI_CLI_TABLE_READER_H

#include "input/cell-splitter.h"
#include "input/decimal-marks.h"
#include "input/line-reader.h"
#include "input/row-reader.h"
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
class TableReader : public RowReader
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

    const std::vector<std::string>& GetColumns() const override
    {
        return m_header.names;
    }

    bool Next() override;
    std::string_view GetCell(size_t column) const override;
    /// Without the apostrophe that guards it from spreadsheets.
    std::string_view GetName(size_t column) const override;
    std::string_view GetNumber(size_t column) override;

    uint64_t GetLine() const override
    {
        return m_line;
    }

    std::string Locate(size_t column) const override;
    std::vector<std::string> GetWarnings() const override;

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
    uint64_t m_rows{0};
    uint64_t m_totalLine{0}; ///< if the latest row looks like a spreadsheet's total
    uint64_t m_titleLines{0};
    uint64_t m_commentedRows{0};
    uint64_t m_firstCommentedRow{0};
};
} // namespace aoi

#endif // AOI_CLI_TABLE_READER_H
