// SPDX-License-Identifier: GPL-2.0-only

#include "tables/table.h"

#include "text/number.h"
#include "text/text.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <iostream>

namespace aoi
{
bool
IsNumericColumn(const Table& table, size_t column)
{
    return !table.header.empty() &&
           std::all_of(table.rows.begin(),
                       table.rows.end(),
                       [column](const std::vector<std::string>& row) {
                           return row[column].empty() || row[column] == CENSORED ||
                                  row[column].find_first_of("0123456789->~") == 0;
                       });
}

void
PrintTable(const Table& table)
{
    std::vector<std::vector<std::string>> lines = table.rows;
    if (!table.header.empty())
    {
        lines.insert(lines.begin(), table.header);
    }
    for (size_t column = 0; !lines.empty() && column < lines[0].size(); ++column)
    {
        size_t width = 0;
        for (std::vector<std::string>& line : lines)
        {
            line[column] = Printable(Shorten(line[column], 100));
            width = std::max(width, CountCharacters(line[column]));
        }
        const bool right = IsNumericColumn(table, column);
        for (std::vector<std::string>& line : lines)
        {
            line[column].insert(right ? 0 : line[column].size(),
                                width - CountCharacters(line[column]),
                                ' ');
        }
    }
    for (const std::vector<std::string>& line : lines)
    {
        const std::string text = Join(line, "  ");
        std::cout << text.substr(0, text.find_last_not_of(' ') + 1) << '\n';
    }
    std::cout << (table.note.empty() ? "" : table.note + '\n') << '\n';
}

std::string
DescribeCut(size_t shown, size_t all, const std::string& file)
{
    return all > shown ? fmt::format("The first {} of {}; {} has them all.", shown, all, file) : "";
}

void
ExplainMarks(Table& table, const char* separator)
{
    for (const auto& [mark, sign] : {std::pair{Mark::CENSORED, ">= "}, {Mark::UNSETTLED, "~ "}})
    {
        const auto hasSign = [sign = sign](const std::vector<std::string>& row) {
            return Join(row, "").find(sign) != std::string::npos;
        };
        if (std::any_of(table.rows.begin(), table.rows.end(), hasSign))
        {
            table.note.append(table.note.empty() ? "" : separator).append(ExplainMark(mark));
        }
    }
}
} // namespace aoi
