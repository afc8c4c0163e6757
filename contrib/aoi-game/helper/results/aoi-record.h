// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RECORD_H
#define AOI_RECORD_H

#include "ns3/aoi-age-statistics.h"

#include <limits>
#include <ostream>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace ns3
{
/// The share of time above each age.
constexpr const char* AOI_TAIL_FILE = "tail.csv";

/// The version of the result files' layout.
constexpr int64_t AOI_RESULT_FORMAT = 1;
/// A number that does not exist: null in JSON, and an empty cell in CSV.
constexpr double AOI_NO_VALUE = std::numeric_limits<double>::quiet_NaN();

using AoiValue = std::variant<double, bool, uint64_t, std::string>;
/// Named results, in the order of their columns.
using AoiRecord = std::vector<std::pair<const char*, AoiValue>>;

/// Add the members that describe an age, under the names that all results give them.
void AoiAddAges(AoiRecord& record, const AoiAgeStatistics& age);

void AoiWriteCsvHeader(std::ostream& out, const AoiRecord& record);
void AoiWriteCsvRow(std::ostream& out, const AoiRecord& record);
/// Write the table of AOI_TAIL_FILE.
void AoiWriteTail(std::ostream& out, const AoiAgeStatistics& age);

std::string AoiJsonText(std::string_view text);
std::string AoiJsonValue(const AoiValue& value);
/// The members of a JSON object, without its braces.
std::string AoiJsonMembers(const AoiRecord& record, const std::string& separator);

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
