// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TABLE_H
#define AOI_TABLE_H

#include "mark.h"

#include <map>
#include <set>
#include <string>
#include <vector>

namespace aoi
{
/// Stands for a figure that is computed from censored ages, and so is not even a bound.
constexpr const char* CENSORED = "censored";

/// A table for people, in the terminal or a report.
struct Table
{
    std::vector<std::string> header; ///< empty for a list of labels and values
    std::vector<std::vector<std::string>> rows;
    std::string note{};                       ///< goes underneath
    std::map<size_t, std::string> headings{}; ///< in a report, above these rows
    std::set<size_t> marked{};                ///< rows that a report makes stand out
    /// By row and column: what a report sorts a cell by, if not by the number that it starts with.
    std::map<std::pair<size_t, size_t>, double> sortValues{};
};

/// Print to standard output, with a blank line after.
void PrintTable(const Table& table);
/// Whether a column holds numbers, which line up on the right.
bool IsNumericColumn(const Table& table, size_t column);
/// A table's note if it shows only some of the rows that a file has; else nothing.
std::string DescribeCut(size_t shown, size_t all, const std::string& file);
/// Add to a table's note what the marks in its cells mean.
void ExplainMarks(Table& table, const char* separator = " ");
} // namespace aoi

#endif // AOI_TABLE_H
