// SPDX-License-Identifier: GPL-2.0-only

#include "tables/json-rows.h"

#include "text/number.h"
#include "text/text.h"

namespace aoi
{

double
GetNumber(const Json& record, const std::string& key)
{
    const auto found = record.find(key);
    return found != record.end() && found->is_number() ? found->get<double>() : NO_VALUE;
}

std::string
GetText(const Json& value)
{
    return value.is_string() ? value.get<std::string>()
           : value.is_null() ? ""
                             : ns3::AoiDump(value);
}

Table
TabulateSettings(const Json& settings, bool hasSlots)
{
    Table table;
    for (const auto& item : settings.items())
    {
        if (!item.value().empty() && !item.value().is_array() &&
            (hasSlots || Lowercase(item.key()).find("slot") == std::string::npos))
        {
            table.rows.push_back({item.key(), GetText(item.value())});
        }
    }
    return table;
}

} // namespace aoi
