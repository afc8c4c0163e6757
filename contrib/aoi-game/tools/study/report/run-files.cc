// SPDX-License-Identifier: GPL-2.0-only

#include "report/run-files.h"

#include "files/result-folder.h"

namespace aoi
{
std::pair<Json, size_t>
ReadSummary(const std::filesystem::path& folder, size_t mostNodes)
{
    bool inNodes = false;
    size_t count = 0;
    Json summary = Json::parse(
        std::ifstream(folder / SUMMARY_FILE),
        [&](int depth, Json::parse_event_t event, const Json& parsed) {
            inNodes = depth == 1 && event == Json::parse_event_t::key ? parsed == "nodes" : inNodes;
            return !inNodes || depth != 2 || event != Json::parse_event_t::object_start ||
                   ++count <= mostNodes;
        });
    return {std::move(summary), count};
}

RunCsv::RunCsv(const std::filesystem::path& path)
    : m_file(path),
      m_table(m_file,
              {[](const std::string& name) {
                   return name == "node" || name == "p" || name == "mac" || name == "source" ||
                          name == "from_m" || name == "age_s";
               },
               false,
               '.'})
{
}

std::string
RunCsv::GetName(const std::string& column)
{
    return std::string(m_table.GetName(Find(column)));
}

double
RunCsv::Get(const std::string& column, Range range)
{
    const std::string_view cell = m_table.GetCell(Find(column));
    const double value = ParseReal(cell).value_or(NO_VALUE);
    const bool fits =
        (value >= range.least && value <= range.most) || (cell.empty() && range.least == 0);
    return fits ? value : ReadReal(m_table.Locate(Find(column)), cell, range);
}

bool
RunCsv::Has(const std::string& column)
{
    const auto known = m_columns.find(column);
    return (known != m_columns.end() ? known->second
                                     : m_columns[column] = m_table.FindColumn(column))
        .has_value();
}

size_t
RunCsv::Find(const std::string& column)
{
    if (!Has(column))
    {
        throw InputError("{} has no column {}", m_file.GetName(), column);
    }
    return *m_columns[column];
}
} // namespace aoi
