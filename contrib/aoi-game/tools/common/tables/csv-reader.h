// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CSV_READER_H
#define AOI_CSV_READER_H

#include "files/line-reader.h"
#include "tables/cell-splitter.h"
#include "tables/csv-header.h"
#include "tables/decimal-marks.h"
#include "tables/row-reader.h"
#include "text/error.h"

#include <optional>
#include <string>
#include <vector>

namespace aoi
{
/// Stands in a workbook's table for a formula without a value. It is refused if its cell is used.
constexpr std::string_view UNSTORED_FORMULA = "=NO_STORED_VALUE";

/// Whether a cell is what a spreadsheet, in any common language, calls a row of sums.
bool IsTotal(std::string_view cell);

/// The same for a row of means, extremes or counts.
bool IsStatistic(std::string_view cell);

/// A number was taken as a decimal, but may have had a thousands separator.
struct DecimalMarkError : InputError
{
    DecimalMarkError(const InputError& error, char mark)
        : InputError(error),
          decimalMark(mark)
    {
    }

    char decimalMark; ///< the true one, if the rest of the file has shown it
};

/**
 * Reads a table as people and spreadsheets save it, a row at a time.
 *
 * It skips titles, comments, empty rows and repeated headers; what could have been data among
 * them becomes a warning or an error.
 */
class CsvReader : public RowReader
{
  public:
    struct Options
    {
        ColumnTest isKnown;
        bool shortRowsAllowed{false}; ///< cells that are missing at a row's end read as empty
        char decimalMark{0};          ///< a point or a comma, if the user has said which
        std::string decimalAdvice{"write it with more or fewer than three decimals"};
        bool hasHeader{true};
        /// Knows the cells that, under the header, make a row of units.
        std::function<bool(std::string_view)> isUnit{};
        bool skipsSentences{
            false}; ///< lines of words with no delimiter, as a program prints among its rows
        bool skipsSideCells{
            false}; ///< those beyond the header's names, as a spreadsheet saves them
        bool refusesCommentedRows{false}; ///< those with no space after the comment mark
        bool readsCommentedRows{false};   ///< the same
    };

    CsvReader(InputFile& file, Options options);

    const std::vector<std::string>& GetColumns() const override
    {
        return m_header.names;
    }

    /// Move to the next row; false after the last.
    bool Next();
    void ForEachRow(const std::function<void()>& use) override;
    void Drop() override;
    std::string_view GetCell(size_t column) const override;
    /// Without the apostrophe that guards it from spreadsheets.
    std::string_view GetName(size_t column) const override;
    std::string_view GetNumber(size_t column) override;

    bool HasDecimalPoints() const override
    {
        return m_marks.IsPointShown();
    }

    std::string_view GetUnit(size_t column) const override;

    uint64_t GetLine() const override
    {
        return m_line;
    }

    std::string Locate(size_t column) const override;
    Remarks GetRemarks() const override;

    /// Comments with no space after their mark, that look like rows.
    const Tally& GetCommentedRows() const
    {
        return m_commentedRows;
    }

  private:
    std::string_view GetValue(size_t column) const;
    void SkipToHeader();
    void SplitRecord(std::string_view line);
    bool LooksLikeRow(std::string_view line);
    void CheckComment(std::string_view line, std::string_view text);
    bool Repeats(const std::vector<std::string>& heading) const;
    bool HasSideCells() const;
    /// Whether the row has anything in the table's own columns. Takes note of its shape.
    bool HasOwnCells();
    void CheckWidth();

    InputFile& m_file;
    Options m_options;
    CsvHeader m_header;
    LineReader m_lines;
    CellSplitter m_splitter;
    DecimalMarks m_marks;
    std::string m_longRecord;
    uint64_t m_line{1};
    std::vector<std::string> m_units;
    Tally m_shortRows;
    Tally m_sentences;
    Tally m_sideRows;
    bool m_isRectangle{true}; ///< so far, each row has as many cells as the header
    bool m_isShort{false};    ///< the latest row, which is not counted yet
    Tally m_commentedRows;
};
} // namespace aoi

#endif // AOI_CSV_READER_H
