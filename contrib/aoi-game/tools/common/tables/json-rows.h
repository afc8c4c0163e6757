// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_JSON_ROWS_H
#define AOI_JSON_ROWS_H

// Reading results from JSON records.

#include "tables/table.h"

#include "ns3/aoi-record.h"

#include <functional>
#include <nlohmann/json.hpp>
#include <ostream>
#include <string>
#include <string_view>

namespace aoi
{
using Json = ns3::AoiJson;
/// A number, or NaN for null or a missing key.
double GetNumber(const Json& record, const std::string& key);
/// A string as it is, null as nothing, and anything else as JSON.
std::string GetText(const Json& value);

/// An object's members as labels and values, but for those that are null or empty.
/// @param hasSlots false to leave out those that speak of slots
Table TabulateSettings(const Json& settings, bool hasSlots = true);

} // namespace aoi

#endif // AOI_JSON_ROWS_H
