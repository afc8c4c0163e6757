// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_JSON_ROWS_H
#define AOI_JSON_ROWS_H

// Results as JSON records, and their way into JSON and CSV files.

#include "tables/table.h"

#include "ns3/aoi-record.h"

#include <functional>
#include <nlohmann/json.hpp>
#include <ostream>
#include <string>
#include <string_view>

namespace aoi
{
using Json = nlohmann::ordered_json;

/// NaN stays NaN, which is written as null.
Json ToJson(const ns3::AoiRecord& record);
/// A number, or NaN for null or a missing key.
double GetNumber(const Json& record, const std::string& key);
std::string Dump(const Json& json, int indent = -1);
/// A string as it is, null as nothing, and anything else as JSON.
std::string GetText(const Json& value);

/// An object's members as labels and values, but for those that are null or empty.
Table TabulateSettings(const Json& settings);

/// Records that are made one at a time, so that a million need not be in memory together.
struct JsonRows
{
    size_t count;
    std::function<Json(size_t)> get;
};

JsonRows ListRows(std::vector<Json> records);
/// The first record's keys make the header.
void WriteCsv(std::ostream& out, const JsonRows& records);
/// An object with one more member, an array that has a line for each record.
void WriteJson(std::ostream& out,
               const Json& head,
               const std::string& key,
               const JsonRows& records);
} // namespace aoi

#endif // AOI_JSON_ROWS_H
