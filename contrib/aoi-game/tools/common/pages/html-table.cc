// SPDX-License-Identifier: GPL-2.0-only

#include "pages/html-table.h"

#include "text/number.h"
#include "text/text.h"

#include <algorithm>
#include <fmt/format.h>

namespace aoi
{
namespace
{
std::optional<double>
FindSortValue(const Table& table, size_t row, size_t column)
{
    if (const auto stored = table.sortValues.find({row, column}); stored != table.sortValues.end())
    {
        return stored->second;
    }
    const std::string& cell = table.rows[row][column];
    const std::string number = cell.substr(StartsWith(cell, ">= ")  ? 3
                                           : StartsWith(cell, "~ ") ? 2
                                                                    : 0);
    return ParseReal(number.substr(0, number.find_first_of(" %,")));
}
} // namespace

std::string
MakeHtmlTable(const Table& table)
{
    std::vector<bool> numeric(table.header.size());
    for (size_t column = 0; column < table.header.size(); ++column)
    {
        numeric[column] = IsNumericColumn(table, column);
    }
    // The column that names a row stays in view. A rank may come before it.
    const size_t naming = numeric.size() > 1 && numeric[0] && !numeric[1] ? 1 : 0;
    const auto makeCell =
        [&](const char* tag, const std::string& text, size_t column, std::optional<double> value) {
            const bool isWord = text.size() < 24 && text.find(' ') == std::string::npos;
            return fmt::format("<{0} class=\"{1}{2}\"{3}>{4}</{0}>",
                               tag,
                               column < numeric.size() && numeric[column] ? "number"
                               : isWord                                   ? "name"
                                                                          : "words",
                               column == naming ? " naming" : "",
                               value ? fmt::format(" data-value=\"{}\"", *value) : "",
                               EscapeHtml(Shorten(text, 400)));
        };
    std::string html;
    for (size_t column = 0; column < table.header.size(); ++column)
    {
        html += makeCell("th", table.header[column], column, std::nullopt);
    }
    html = html.empty() ? "<table class=\"pairs\">\n"
                        : fmt::format("<table{}>\n<thead><tr>{}</tr>\n</thead>\n",
                                      table.header.size() > 8 ? " class=\"wide\"" : "",
                                      html);
    html += "<tbody>\n";
    for (size_t row = 0; row < table.rows.size(); ++row)
    {
        if (const auto heading = table.headings.find(row); heading != table.headings.end())
        {
            html +=
                fmt::format("<tr class=\"group\"><th colspan=\"{}\"><span>{}</span></th></tr>\n",
                            table.header.size(),
                            EscapeHtml(heading->second));
        }
        html += table.marked.count(row) != 0 ? "<tr class=\"marked\">" : "<tr>";
        for (size_t column = 0; column < table.rows[row].size(); ++column)
        {
            html +=
                makeCell("td", table.rows[row][column], column, FindSortValue(table, row, column));
        }
        html += "</tr>\n";
    }
    return "<div class=\"table\">" + html + "</tbody></table></div>\n";
}
} // namespace aoi
