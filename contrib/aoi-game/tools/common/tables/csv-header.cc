// SPDX-License-Identifier: GPL-2.0-only

#include "tables/csv-header.h"

#include "files/line-reader.h"
#include "tables/cell-splitter.h"
#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <set>
#include <tuple>

namespace aoi
{
namespace
{
constexpr size_t MOST_LINES_SEARCHED = 200;

struct Line
{
    uint64_t number;
    std::string text; ///< without a comment's mark
    bool isComment;
};

std::vector<Line>
ReadFirstLines(InputFile& file)
{
    constexpr size_t MOST_COMMENTS = 10'000;
    LineReader reader(file);
    std::vector<Line> lines;
    for (size_t rows = 0; rows < MOST_LINES_SEARCHED && lines.size() < MOST_COMMENTS;)
    {
        const std::optional<std::string_view> line = reader.Next();
        if (!line)
        {
            break;
        }
        if (const std::optional<std::string_view> comment = GetCommentText(*line);
            !IsEmptyRow(*line))
        {
            rows += comment ? 0 : 1;
            lines.push_back({reader.GetLineNumber(),
                             std::string(comment.value_or(*line)),
                             comment.has_value()});
        }
    }
    return lines;
}

/// Whether the cells are words, and the next line has a value under each.
bool
HeadsRow(const CellSplitter& header, const Line& next, char delimiter)
{
    const auto& cells = header.GetCells();
    CellSplitter splitter;
    const auto& values = splitter.GetCells();
    return !next.isComment && header.CountCells() > 1 &&
           std::none_of(cells.begin(), cells.end(), IsNumeric) &&
           splitter.Split(next.text, delimiter) == CellSplitter::Result::DONE &&
           splitter.CountCells() >= header.CountCells() && splitter.CountCells() <= cells.size() &&
           std::any_of(values.begin(), values.end(), IsNumeric);
}

/// Higher is likelier to be the header: known columns, a row beneath it, no comment, a tie-break.
using Score = std::tuple<size_t, bool, bool, ptrdiff_t>;

Score
ScoreHeader(const std::vector<std::string_view>& cells,
            char delimiter,
            bool comment,
            bool headsRow,
            const ColumnTest& isKnown)
{
    std::set<std::string> known;
    ptrdiff_t others = 0;
    for (const std::string_view cell : cells)
    {
        const std::string name = NormaliseColumn(cell);
        if (isKnown(std::string(cell)))
        {
            known.insert(name);
        }
        else
        {
            others += name.empty() ? 0 : 1;
        }
    }
    // Prose that mentions a column is no header.
    const bool prose = delimiter == CellSplitter::BLANKS || comment;
    if (prose && !headsRow && others > 0 && known.size() < 3)
    {
        known.clear();
    }
    if (known.empty())
    {
        // The widest line is the best guess for an error message.
        return {0,
                headsRow,
                !comment,
                delimiter == CellSplitter::BLANKS ? std::min<ptrdiff_t>(others, 2)
                                                  : 2 * others - 1};
    }
    return {known.size(), headsRow, !comment, -others};
}

bool
HasGap(const std::vector<std::string_view>& cells)
{
    const auto isFilled = [](std::string_view cell) { return !cell.empty(); };
    const auto gap =
        std::find_if_not(std::find_if(cells.begin(), cells.end(), isFilled), cells.end(), isFilled);
    return std::any_of(gap, cells.end(), isFilled);
}

/// The first row shows columns that the header leaves unnamed, and a delimiter that is not the
/// header's.
void
FitToRow(CsvHeader& header, std::string_view headerText)
{
    CellSplitter splitter;
    const auto count = [&](std::string_view line, char delimiter) {
        return splitter.Split(line, delimiter) == CellSplitter::Result::DONE ? splitter.CountCells()
                                                                             : 0;
    };
    const size_t cells = count(header.nextLine, header.delimiter);
    count(headerText, header.delimiter);
    header.cells = splitter.GetCells().size();
    header.names.resize(std::clamp(cells, header.names.size(), header.cells));
    for (const char other : {';', '\t', '|', ','})
    {
        if (cells == 1 && header.names.size() > 2 &&
            count(header.nextLine, other) == header.names.size() &&
            std::any_of(splitter.GetCells().begin(), splitter.GetCells().end(), IsNumeric))
        {
            header.delimiter = other;
            return;
        }
    }
}

} // namespace

std::string
NormaliseColumn(std::string_view name)
{
    // A header may be a comment, whose mark a user then takes for part of the first name.
    name = Trim(name);
    name.remove_prefix(name.size() > 1 && (name[0] == '%' || name[0] == '#') ? 1 : 0);
    std::string normal;
    for (const char letter : Lowercase(name))
    {
        if (std::string_view(" \t\n_-.()[]").find(letter) == std::string_view::npos)
        {
            normal += letter;
        }
        else if (!normal.empty() && normal.back() != '_')
        {
            normal += '_';
        }
    }
    normal.erase(normal.find_last_not_of('_') + 1);
    return normal;
}

bool
IsEmptyRow(std::string_view line)
{
    return Trim(line).find_first_not_of(" \t,;|\"") == std::string_view::npos;
}

bool
IsNumeric(std::string_view cell)
{
    return cell.find_first_of("0123456789") != std::string_view::npos &&
           cell.find_first_not_of("0123456789+-.,:/eETZ ") == std::string_view::npos;
}

std::optional<std::string_view>
GetCommentText(std::string_view line)
{
    line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
    if (StartsWith(line, "```"))
    {
        return "";
    } // around a table that was copied from a chat or a wiki
    if (line.empty() || (line[0] != '#' && line[0] != '%' && line.substr(0, 2) != "//"))
    {
        return std::nullopt;
    }
    return line.substr(std::min(line.find_first_not_of("#%/"), line.size()));
}

CsvHeader
FindHeader(InputFile& file, const ColumnTest& isKnown)
{
    const std::vector<Line> lines = ReadFirstLines(file);
    CellSplitter splitter;
    CsvHeader header;
    std::optional<Score> best;
    for (size_t i = 0; i < lines.size(); ++i)
    {
        const Line& line = lines[i];
        Score delimited;
        for (const char delimiter :
             {CellSplitter::NO_DELIMITER, ',', ';', '\t', '|', CellSplitter::BLANKS})
        {
            const auto& cells = splitter.GetCells();
            // Runs of tabs line columns up.
            if (splitter.Split(line.text, delimiter) != CellSplitter::Result::DONE ||
                (delimiter == '\t' && HasGap(cells)))
            {
                continue;
            }
            const bool headsRow =
                i + 1 < lines.size() && HeadsRow(splitter, lines[i + 1], delimiter);
            const Score score = ScoreHeader(cells, delimiter, line.isComment, headsRow, isKnown);
            // Names with spaces in them fall into more known words than there are columns.
            if (delimiter == CellSplitter::BLANKS && std::get<0>(delimited) > 1 &&
                (std::get<1>(delimited) || !headsRow))
            {
                continue;
            }
            delimited = std::max(delimited, score);
            if (!best || score > *best)
            {
                best = score;
                header = {line.number,
                          delimiter,
                          {cells.data(), cells.data() + splitter.CountCells()},
                          i + 1 < lines.size() ? lines[i + 1].text : ""};
            }
        }
    }
    if (!best)
    {
        throw InputError("{} has no header line that names its columns", file.GetName());
    }
    FitToRow(header, std::find_if(lines.begin(), lines.end(), [&](const Line& line) {
                         return line.number == header.line;
                     })->text);
    return header;
}

CsvHeader
NumberColumns(InputFile& file)
{
    std::vector<Line> lines = ReadFirstLines(file);
    lines.erase(
        std::remove_if(lines.begin(), lines.end(), [](const Line& line) { return line.isComment; }),
        lines.end());
    CellSplitter splitter;
    CsvHeader header;
    for (const char delimiter : {'\t', ';', '|', ',', CellSplitter::BLANKS})
    {
        header.delimiter = delimiter;
        const auto split = [&](const Line& line) {
            return splitter.Split(line.text, delimiter) == CellSplitter::Result::DONE;
        };
        header.cells = !lines.empty() && split(lines[0]) ? splitter.GetCells().size() : 0;
        if (header.cells > 1 && std::any_of(lines.begin(), lines.end(), [&](const Line& line) {
                return split(line) && splitter.CountCells() > 1;
            }))
        {
            break;
        }
    }
    for (const Line& line : lines)
    {
        splitter.Split(line.text, header.delimiter);
        while (header.names.size() < splitter.CountCells())
        {
            header.names.push_back(std::to_string(header.names.size() + 1));
        }
    }
    return header;
}
} // namespace aoi
