// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-summary.h"

#include "ns3/aoi-warning.h"

#include <algorithm>

namespace ns3
{
std::string
AoiJsonStyle::SpellValue(const AoiValue& value) const
{
    return AoiJsonValue(value);
}

std::string
AoiJsonStyle::SpellTexts(const std::vector<std::string>& texts) const
{
    std::string list;
    for (const std::string& text : texts)
    {
        list.append(list.empty() ? "" : ", ").append(AoiJsonText(text));
    }
    return '[' + list + ']';
}

std::string
AoiJsonStyle::SpellRow(const AoiRecord& row) const
{
    return '{' + AoiJsonMembers(row, ", ") + '}';
}

void
AoiSummary::Write(std::ostream& out, const AoiJsonStyle& style) const
{
    std::vector<std::string> allWarnings = warnings;
    for (const std::string& warning : AoiListWarnings())
    {
        if (std::count(warnings.begin(), warnings.end(), warning) == 0)
        {
            allWarnings.push_back(warning);
        }
    }
    const auto begin = [&out](const char* name) -> std::ostream& {
        return out << ",\n  " << AoiJsonText(name) << ": ";
    };
    out << "{\n  \"format\": " << AOI_RESULT_FORMAT;
    begin("config") << config;
    begin("partial") << style.SpellValue(isPartial);
    begin("warnings") << style.SpellTexts(allWarnings);
    if (!unused.empty())
    {
        begin("unused") << unused;
    }
    for (const auto& [name, value] : results)
    {
        begin(name) << style.SpellValue(value);
    }
    for (const Table& table : tables)
    {
        begin(table.name) << '[';
        for (size_t row = 0; row < table.rowCount; ++row)
        {
            out << (row == 0 ? "\n    " : ",\n    ") << style.SpellRow(table.describeRow(row));
        }
        out << "\n  ]";
    }
    out << "\n}\n";
}
} // namespace ns3
