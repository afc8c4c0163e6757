// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CSV_HEADER_H
#define AOI_CSV_HEADER_H

#include "files/input-file.h"

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aoi
{
/// A column's name for matching: lower case, its words joined by underscores.
std::string NormaliseColumn(std::string_view name);
/// A comment line's text after its mark (#, % or //); nothing for any other line.
std::optional<std::string_view> GetCommentText(std::string_view line);

/// Whether a line has nothing but delimiters and quotes.
bool IsEmptyRow(std::string_view line);
/// Whether a cell looks like a number or a time.
bool IsNumeric(std::string_view cell);

/// Whether the caller has a use for a column, by its name as typed.
using ColumnTest = std::function<bool(const std::string&)>;

struct CsvHeader
{
    uint64_t line{0};
    char delimiter{','};
    std::vector<std::string> names; ///< as typed
    std::string nextLine{};         ///< which may hold units
    size_t cells{0};                ///< in its line, or else in the first row, empty ones included
};

/// The line near the top, and the delimiter, that give the most known columns. It may be a comment.
CsvHeader FindHeader(InputFile& file, const ColumnTest& isKnown);
/// For a table that has none: columns named by their numbers, from 1.
CsvHeader NumberColumns(InputFile& file);
} // namespace aoi

#endif // AOI_CSV_HEADER_H
