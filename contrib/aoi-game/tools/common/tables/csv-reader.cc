// SPDX-License-Identifier: GPL-2.0-only

#include "tables/csv-reader.h"

#include "text/error.h"
#include "text/number.h"
#include "text/text.h"

#include "ns3/aoi-record.h"

#include <algorithm>
#include <set>
#include <strings.h>

namespace aoi
{
namespace
{
std::string
FoldLabel(std::string_view cell)
{
    return Lowercase(Trim(cell.substr(0, cell.find_last_not_of(": ") + 1)));
}
} // namespace

bool
IsTotal(std::string_view cell)
{
    static const std::set<std::string> WORDS{"total",
                                             "totals",
                                             "sum",
                                             "grand total",
                                             "subtotal",
                                             "overall",
                                             "summe",
                                             "gesamt",
                                             "gesamtsumme",
                                             "gesamtergebnis",
                                             "ergebnis",
                                             "insgesamt",
                                             "totale",
                                             "totaal",
                                             "totalt",
                                             "somme",
                                             "somma",
                                             "soma",
                                             "suma",
                                             "summa",
                                             "total général",
                                             "total general",
                                             "total geral",
                                             "razem",
                                             "celkem",
                                             "összesen",
                                             "Összesen",
                                             "yhteensä",
                                             "toplam",
                                             "jumlah",
                                             "tổng",
                                             "итого",
                                             "Итого",
                                             "ИТОГО",
                                             "всего",
                                             "Всего",
                                             "сумма",
                                             "Сумма",
                                             "合计",
                                             "总计",
                                             "合計",
                                             "總計",
                                             "総計",
                                             "합계",
                                             "المجموع",
                                             "कुल",
                                             "Σ",
                                             "∑"};
    constexpr size_t LONGEST = 20;
    return cell.size() <= LONGEST && WORDS.count(FoldLabel(cell)) != 0;
}

bool
IsStatistic(std::string_view cell)
{
    static const std::set<std::string> WORDS{"mean",
                                             "average",
                                             "avg",
                                             "median",
                                             "min",
                                             "max",
                                             "minimum",
                                             "maximum",
                                             "count",
                                             "std",
                                             "stdev",
                                             "mittelwert",
                                             "durchschnitt",
                                             "moyenne",
                                             "promedio",
                                             "media"};
    return WORDS.count(FoldLabel(cell)) != 0;
}

CsvReader::CsvReader(InputFile& file, Options options)
    : m_file(file),
      m_options(std::move(options)),
      m_header(m_options.hasHeader ? FindHeader(file, m_options.isKnown) : NumberColumns(file)),
      m_lines(file),
      m_marks(m_header.delimiter, m_options.decimalMark)
{
    if (m_options.hasHeader)
    {
        SkipToHeader();
    }
}

std::string_view
CsvReader::GetUnit(size_t column) const
{
    return column < m_units.size() ? m_units[column] : std::string_view();
}

void
CsvReader::ForEachRow(const std::function<void()>& use)
{
    while (Next())
    {
        use();
    }
}

void
CsvReader::SkipToHeader()
{
    const bool recognised =
        std::any_of(m_header.names.begin(), m_header.names.end(), m_options.isKnown);
    for (m_line = 1; m_line < m_header.line; ++m_line)
    {
        const std::string_view line = m_lines.Next().value_or("");
        if (GetCommentText(line) || IsEmptyRow(line))
        {
            continue;
        }
        if (recognised && LooksLikeRow(line))
        {
            throw InputError(
                "{}, line {}: this looks like a row, but the header comes later, on line {}",
                m_file.GetName(),
                m_line,
                m_header.line);
        }
    }
    m_lines.Next();
    if (m_options.isUnit &&
        m_splitter.Split(m_header.nextLine, m_header.delimiter) == CellSplitter::Result::DONE)
    {
        const auto& cells = m_splitter.GetCells();
        if (std::any_of(cells.begin(), cells.end(), m_options.isUnit) &&
            std::none_of(cells.begin(), cells.end(), IsNumeric) &&
            (m_header.delimiter != CellSplitter::BLANKS || cells.size() == m_header.names.size()))
        {
            m_units.assign(cells.begin(), cells.end());
        }
    }
}

bool
CsvReader::LooksLikeRow(std::string_view line)
{
    const auto& cells = m_splitter.GetCells();
    if (m_splitter.Split(line, m_header.delimiter) != CellSplitter::Result::DONE ||
        cells.size() < m_header.names.size())
    {
        return false;
    }
    const auto filled = std::count_if(cells.begin(), cells.end(), [](std::string_view cell) {
        return !cell.empty();
    });
    const auto numbers =
        std::count_if(cells.begin(),
                      cells.begin() + (HasSideCells() ? m_header.names.size() : cells.size()),
                      IsNumeric);
    // Between blanks, any sentence with a number in it has cells.
    return m_header.delimiter == CellSplitter::BLANKS
               ? cells.size() == m_header.names.size() && numbers > 0 && 2 * numbers >= filled
               : numbers > 0;
}

void
CsvReader::CheckComment(std::string_view line, std::string_view text)
{
    const auto& cells = m_splitter.GetCells();
    if (text.empty() || text[0] == ' ' || text[0] == '\t' ||
        m_splitter.Split(text, m_header.delimiter) != CellSplitter::Result::DONE ||
        Repeats(m_header.names))
    {
        return;
    }
    const bool isCut = m_header.delimiter != CellSplitter::BLANKS && cells.size() > 1;
    if (cells.size() == m_header.names.size() ||
        (isCut && std::any_of(cells.begin(), cells.end(), IsNumeric)))
    {
        throw InputError("{}, line {}: {} could be a row or a comment; put a space after the mark "
                         "of a comment, quote a name, or mend a spreadsheet's error",
                         m_file.GetName(),
                         m_line,
                         Quote(Shorten(std::string(line), 60)));
    }
}

void
CsvReader::Drop()
{
    m_isShort = false;
}

bool
CsvReader::Next()
{
    if (std::exchange(m_isShort, false))
    {
        m_shortRows.Add(m_line);
    }
    while (const std::optional<std::string_view> line = m_lines.Next())
    {
        m_line = m_lines.GetLineNumber();
        if (const std::optional<std::string_view> comment = GetCommentText(*line))
        {
            if (m_options.refusesCommentedRows)
            {
                CheckComment(*line, *comment);
            }
            const bool isRow = !StartsWith(*comment, " ") && LooksLikeRow(*comment);
            if (isRow)
            {
                m_commentedRows.Add(m_line);
            }
            if (!isRow || !m_options.readsCommentedRows)
            {
                continue;
            }
        }
        SplitRecord(*line);
        if (m_options.skipsSentences && m_splitter.GetCells().size() == 1 &&
            m_header.names.size() > 1 &&
            std::isalpha(static_cast<unsigned char>(line->empty() ? 0 : line->front())) != 0 &&
            Trim(*line).find(' ') != std::string_view::npos)
        {
            m_sentences.Add(m_line);
        }
        else if (HasOwnCells() && !Repeats(m_header.names) && !Repeats(m_units))
        {
            CheckWidth();
            return true;
        }
    }
    if (const std::optional<DecimalMarks::Doubt> doubt = m_marks.FindDoubt())
    {
        throw DecimalMarkError(
            InputError("{}: {} could have a decimal mark or a thousands separator; {}",
                       doubt->where,
                       Quote(doubt->text),
                       m_options.decimalAdvice),
            doubt->decimalMark);
    }
    return false;
}

void
CsvReader::SplitRecord(std::string_view line)
{
    CellSplitter::Result result = m_splitter.Split(line, m_header.delimiter);
    if (result == CellSplitter::Result::OPEN_QUOTE)
    {
        m_longRecord = line;
    }
    constexpr int MOST_LINES_IN_ROW = 100;
    for (int lines = 1; result == CellSplitter::Result::OPEN_QUOTE; ++lines)
    {
        const std::optional<std::string_view> more = m_lines.Next();
        if (!more || lines == MOST_LINES_IN_ROW || m_longRecord.size() > MOST_LINE_BYTES)
        {
            throw InputError("{}: the quote that opens this cell is not closed",
                             Locate(m_splitter.GetCells().size() - 1));
        }
        m_longRecord.append("\n").append(*more);
        result = m_splitter.Split(m_longRecord, m_header.delimiter);
    }
    if (result == CellSplitter::Result::TEXT_AFTER_QUOTE)
    {
        throw InputError("{}: text follows the closing quote; write a quote inside a cell twice",
                         Locate(m_splitter.GetCells().size() - 1));
    }
}

bool
CsvReader::Repeats(const std::vector<std::string>& heading) const
{
    const auto& cells = m_splitter.GetCells();
    // In a table of one column, a row may well spell the column's name.
    return m_options.hasHeader && heading.size() > 1 && cells.size() >= heading.size() &&
           std::equal(heading.begin(), heading.end(), cells.begin());
}

/// A spreadsheet pads all lines to one width. A stray delimiter makes one line wider than the rest.
bool
CsvReader::HasSideCells() const
{
    return m_options.skipsSideCells && m_isRectangle &&
           m_splitter.GetCells().size() == m_header.cells &&
           m_splitter.CountCells() > m_header.names.size();
}

bool
CsvReader::HasOwnCells()
{
    const auto& cells = m_splitter.GetCells();
    if (HasSideCells())
    {
        m_sideRows.Add(m_line);
        return std::any_of(cells.begin(),
                           cells.begin() + m_header.names.size(),
                           [](std::string_view cell) { return !cell.empty(); });
    }
    const bool isFilled = m_splitter.CountCells() > 0;
    m_isRectangle = m_isRectangle && (!isFilled || cells.size() == m_header.cells);
    return isFilled;
}

void
CsvReader::CheckWidth()
{
    const auto& cells = m_splitter.GetCells();
    const size_t width = m_header.names.size();
    if (cells.size() < width && !m_options.hasHeader)
    {
        m_isShort = true;
        return;
    }
    // Between blanks there is no telling which cell is the missing one, and a line without any
    // delimiter is more likely a footnote than a row.
    if (cells.size() < width && (!m_options.shortRowsAllowed || cells.size() == 1 ||
                                 m_header.delimiter == CellSplitter::BLANKS))
    {
        throw InputError("{}: the row ends after {} of the header's {} cells",
                         Locate(cells.size()),
                         cells.size(),
                         width);
    }
    for (size_t column = width; column < cells.size(); ++column)
    {
        if (!cells[column].empty() && !HasSideCells())
        {
            throw InputError("{}: {} lies beyond the header's {} columns; quote cells that hold "
                             "the delimiter, or add the missing names to the header",
                             Locate(column),
                             Quote(cells[column]),
                             width);
        }
    }
}

std::string_view
CsvReader::GetCell(size_t column) const
{
    return column < m_splitter.GetCells().size() ? m_splitter.GetCells()[column]
                                                 : std::string_view();
}

std::string_view
CsvReader::GetValue(size_t column) const
{
    const std::string_view cell = GetCell(column);
    if (cell == UNSTORED_FORMULA)
    {
        throw InputError("{}: the formula has no stored value; open the workbook in a spreadsheet "
                         "program and save it, which stores the values",
                         Locate(column));
    }
    return cell;
}

std::string_view
CsvReader::GetName(size_t column) const
{
    return ns3::AoiRemoveFormulaGuard(GetValue(column));
}

std::string_view
CsvReader::GetNumber(size_t column)
{
    return m_marks.Normalise(Trim(GetValue(column)), [&] { return Locate(column); });
}

std::string
CsvReader::Locate(size_t column) const
{
    const bool named =
        m_options.hasHeader && column < m_header.names.size() && !m_header.names[column].empty();
    return fmt::format("{}, line {}, column {}{}",
                       m_file.GetName(),
                       m_line,
                       column + 1,
                       named ? " (" + Shorten(m_header.names[column], 60) + ")" : "");
}

Remarks
CsvReader::GetRemarks() const
{
    std::vector<std::string> warnings = m_lines.GetWarnings();

    if (m_shortRows.GetCount() > 0)
    {
        warnings.push_back(
            fmt::format("{}: {} with fewer than {} cells, which are taken to be the first ones",
                        m_shortRows.Locate(m_file.GetName()),
                        Count(m_shortRows.GetCount(), "row"),
                        m_header.names.size()));
    }
    Remarks remarks{warnings, {}};
    remarks.WarnOfLeftOut(m_sentences.Locate(m_file.GetName()),
                          m_sentences.GetCount(),
                          "line",
                          "of text among the rows");
    if (m_sideRows.GetCount() > 0)
    {
        remarks.notes.push_back(
            fmt::format("{}: cells to the right of the table's {} were not read",
                        m_sideRows.Locate(m_file.GetName()),
                        Count(m_header.names.size(), "column")));
    }
    for (const std::string& note : m_marks.Describe())
    {
        remarks.notes.push_back(m_file.GetName() + ": " + note);
    }
    return remarks;
}
} // namespace aoi
