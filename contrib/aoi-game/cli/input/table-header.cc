// SPDX-License-Identifier: GPL-2.0-only

#include "input/table-header.h"

#include "input/cell-splitter.h"
#include "input/line-reader.h"
#include "support/error.h"
#include "support/text.h"

#include <algorithm>
#include <set>
#include <tuple>

namespace aoi
{
namespace
{
constexpr int MOST_LINES_SEARCHED = 200;

/// Higher is likelier to be the header: known columns, no comment, then a tie-break.
using Score = std::tuple<size_t, bool, ptrdiff_t>;

Score
ScoreHeader(const std::vector<std::string_view>& cells,
            char delimiter,
            bool comment,
            const ColumnTest& isKnown)
{
    std::set<std::string> known;
    ptrdiff_t others = 0;
    for (const std::string_view cell : cells)
    {
        const std::string name = NormaliseColumn(cell);
        if (isKnown(name))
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
    if (prose && others > 0 && known.size() < 3)
    {
        known.clear();
    }
    if (known.empty())
    {
        // The widest line is the best guess for an error message.
        return {0,
                !comment,
                delimiter == CellSplitter::BLANKS ? std::min<ptrdiff_t>(others, 2)
                                                  : 2 * others - 1};
    }
    return {known.size(), !comment, -others};
}

bool
HasGap(const std::vector<std::string_view>& cells)
{
    const auto isFilled = [](std::string_view cell) { return !cell.empty(); };
    const auto gap =
        std::find_if_not(std::find_if(cells.begin(), cells.end(), isFilled), cells.end(), isFilled);
    return std::any_of(gap, cells.end(), isFilled);
}
} // namespace

std::string
NormaliseColumn(std::string_view name)
{
    std::string normal;
    for (const char letter : Lowercase(Trim(name)))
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

std::optional<std::string_view>
GetCommentText(std::string_view line)
{
    line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
    if (line.empty() || (line[0] != '#' && line[0] != '%' && line.substr(0, 2) != "//"))
    {
        return std::nullopt;
    }
    return line.substr(std::min(line.find_first_not_of("#%/"), line.size()));
}

TableHeader
FindHeader(InputFile& file, const ColumnTest& isKnown)
{
    LineReader lines(file);
    CellSplitter splitter;
    TableHeader header;
    std::optional<Score> best;
    for (int searched = 0; searched < MOST_LINES_SEARCHED;)
    {
        const std::optional<std::string_view> line = lines.Next();
        if (!line)
        {
            break;
        }
        const std::optional<std::string_view> comment = GetCommentText(*line);
        if (Trim(*line).empty())
        {
            continue;
        }
        searched += comment ? 0 : 1;
        for (const char delimiter :
             {CellSplitter::NO_DELIMITER, ',', ';', '\t', '|', CellSplitter::BLANKS})
        {
            const auto& cells = splitter.GetCells();
            // Runs of tabs line columns up.
            if (splitter.Split(comment.value_or(*line), delimiter) != CellSplitter::Result::DONE ||
                (delimiter == '\t' && HasGap(cells)))
            {
                continue;
            }
            const Score score = ScoreHeader(cells, delimiter, comment.has_value(), isKnown);
            if (!best || score > *best)
            {
                best = score;
                header = {lines.GetLineNumber(), delimiter, {cells.begin(), cells.end()}};
            }
        }
    }
    if (!best)
    {
        throw InputError("{} has no header line that names its columns", file.GetName());
    }
    while (!header.names.empty() && header.names.back().empty())
    {
        header.names.pop_back();
    }
    return header;
}
} // namespace aoi
