// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RECORD_H
#define AOI_RECORD_H

// Results as records, and their way into JSON and CSV files.

#include <cstdint>
#include <functional>
#include <limits>
#include <nlohmann/json.hpp>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ns3
{

/// A number that does not exist: null in JSON, and an empty cell in CSV.
constexpr double AOI_NO_VALUE = std::numeric_limits<double>::quiet_NaN();

/// A result, or a record of named results in the order of their columns.
using AoiJson = nlohmann::ordered_json;

/// @ingroup aoi-results
/// Records that are made one at a time, so that a million need not be in memory together.
struct AoiRows
{
    size_t count;
    std::function<AoiJson(size_t)> get;
};

/// Arrays of records, by their names.
using AoiLists = std::vector<std::pair<std::string, AoiRows>>;

AoiRows AoiListRows(std::vector<AoiJson> records);

/// Bytes that are not UTF-8 are replaced.
std::string AoiDump(const AoiJson& json, int indent = -1);

/// An object with some more members: arrays that have a line for each record.
void AoiWriteJson(std::ostream& out, const AoiJson& head, const AoiLists& lists);

/// The first record's keys make the header, or without any record those of the example.
void AoiWriteCsv(std::ostream& out, const AoiRows& rows, const AoiJson& example = {});

/// Text as a CSV cell: quoted where need be, and safe to open in a spreadsheet.
std::string AoiCsvText(std::string_view text);

/// A cell without the apostrophe that AoiCsvText puts before text that looks like a formula.
std::string_view AoiRemoveFormulaGuard(std::string_view cell);

/// A number with the digits that read back as the same double; empty if it is not finite.
std::string AoiCsvNumber(double value);

/// Seconds, with every digit that the nanoseconds need.
std::string AoiFormatSeconds(int64_t ns);

} // namespace ns3

#endif // AOI_RECORD_H
