// SPDX-License-Identifier: GPL-2.0-only

#include "tables/json-rows.h"

#include "text/number.h"
#include "text/text.h"

namespace aoi
{
namespace
{
std::string
CsvCell(const Json& value)
{
    if (value.is_string())
    {
        return ns3::AoiCsvText(value.get_ref<const std::string&>());
    }
    if (value.is_number_float())
    {
        return ns3::AoiCsvNumber(value.get<double>());
    }
    return value.is_null() ? "" : value.dump();
}
} // namespace

Json
ToJson(const ns3::AoiRecord& record)
{
    Json json = Json::object();
    for (const auto& member : record)
    {
        std::visit([&](const auto& value) { json[member.first] = value; }, member.second);
    }
    return json;
}

double
GetNumber(const Json& record, const std::string& key)
{
    const auto found = record.find(key);
    return found != record.end() && found->is_number() ? found->get<double>() : NO_VALUE;
}

std::string
Dump(const Json& json, int indent)
{
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

std::string
GetText(const Json& value)
{
    return value.is_string() ? value.get<std::string>() : value.is_null() ? "" : Dump(value);
}

Table
TabulateSettings(const Json& settings)
{
    Table table;
    for (const auto& item : settings.items())
    {
        if (!item.value().empty() && !item.value().is_array())
        {
            table.rows.push_back({item.key(), GetText(item.value())});
        }
    }
    return table;
}

JsonRows
ListRows(std::vector<Json> records)
{
    return {records.size(), [records = std::move(records)](size_t i) { return records[i]; }};
}

void
WriteCsv(std::ostream& out, const JsonRows& records)
{
    for (size_t i = 0; i < records.count; ++i)
    {
        const Json record = records.get(i);
        std::vector<std::string> cells;
        if (i == 0)
        {
            for (const auto& item : record.items())
            {
                cells.push_back(ns3::AoiCsvText(item.key()));
            }
            out << Join(cells, ",") << '\n';
            cells.clear();
        }
        for (const Json& value : record)
        {
            cells.push_back(CsvCell(value));
        }
        out << Join(cells, ",") << '\n';
    }
}

void
WriteJson(std::ostream& out, const Json& head, const std::string& key, const JsonRows& records)
{
    const std::string text = Dump(head, 2);
    out << text.substr(0, text.rfind("\n}")) << ",\n  " << Dump(key) << ": [";
    for (size_t i = 0; i < records.count; ++i)
    {
        out << (i == 0 ? "\n    " : ",\n    ") << Dump(records.get(i));
    }
    out << "\n  ]\n}\n";
}
} // namespace aoi
