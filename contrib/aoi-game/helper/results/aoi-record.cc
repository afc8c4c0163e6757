// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-record.h"

#include <array>
#include <charconv>
#include <cmath>

namespace ns3
{

namespace
{
/// Names that only look guarded get a guard too, so that every name survives the round trip.
bool
NeedsFormulaGuard(std::string_view text)
{
    const size_t start = text.find_first_not_of("' \n");
    return start != std::string_view::npos &&
           std::string_view("=+-@\t\r").find(text[start]) != std::string_view::npos;
}

/// Whether a reader would trim it: it has a space or a no-break space at either end.
bool
IsPadded(std::string_view text)
{
    constexpr std::string_view NO_BREAK = "\xC2\xA0";
    return !text.empty() &&
           (text.front() == ' ' || text.back() == ' ' || text.substr(0, 2) == NO_BREAK ||
            (text.size() >= 2 && text.substr(text.size() - 2) == NO_BREAK));
}

std::string
SpellCell(const AoiJson& value)
{
    return value.is_string()            ? AoiCsvText(value.get_ref<const std::string&>())
           : value.is_number_float()    ? AoiCsvNumber(value.get<double>())
           : value.is_number_unsigned() ? std::to_string(value.get<uint64_t>())
           : value.is_null()            ? ""
                                        : value.dump();
}
} // namespace

std::string
AoiDump(const AoiJson& json, int indent)
{
    return json.dump(indent, ' ', false, AoiJson::error_handler_t::replace);
}

void
AoiWriteJson(std::ostream& out, const AoiJson& head, const AoiLists& lists)
{
    const std::string text = AoiDump(head, 2);
    out << text.substr(0, text.rfind("\n}"));
    for (const auto& [name, rows] : lists)
    {
        out << ",\n  " << AoiDump(name) << ": [";
        for (size_t i = 0; i < rows.count; ++i)
        {
            out << (i == 0 ? "\n    " : ",\n    ") << AoiDump(rows.get(i));
        }
        out << "\n  ]";
    }
    out << "\n}\n";
}

void
AoiWriteCsv(std::ostream& out, const AoiRows& rows, const AoiJson& example)
{
    const auto writeLine = [&out](const AoiJson& record, bool isHeader) {
        std::string line;
        for (const auto& [name, value] : record.get_ref<const AoiJson::object_t&>())
        {
            line.append(isHeader ? AoiCsvText(name) : SpellCell(value)).push_back(',');
        }
        line.back() = '\n';
        out << line;
    };
    if (rows.count > 0 || !example.is_null())
    {
        writeLine(rows.count > 0 ? rows.get(0) : example, true);
    }
    for (size_t i = 0; i < rows.count; ++i)
    {
        writeLine(rows.get(i), false);
    }
}

AoiRows
AoiListRows(std::vector<AoiJson> records)
{
    return {records.size(), [records = std::move(records)](size_t i) { return records[i]; }};
}

std::string
AoiCsvText(std::string_view text)
{
    std::string guarded = (NeedsFormulaGuard(text) ? "'" : "") + std::string(text);
    // Other delimiters and comment marks count too: readers differ.
    if (guarded.find_first_of(",;\t\"\r\n") == std::string::npos &&
        guarded.find_first_of("#%/") != 0 && !IsPadded(guarded))
    {
        return guarded;
    }
    std::string quoted = "\"";
    for (const char letter : guarded)
    {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return quoted + '"';
}

std::string_view
AoiRemoveFormulaGuard(std::string_view cell)
{
    return !cell.empty() && cell[0] == '\'' && NeedsFormulaGuard(cell) ? cell.substr(1) : cell;
}

std::string
AoiCsvNumber(double value)
{
    if (!std::isfinite(value))
    {
        return "";
    }
    const bool plain = value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e16);
    std::array<char, 32> digits{};
    return {digits.data(),
            std::to_chars(digits.data(),
                          digits.data() + digits.size(),
                          value,
                          plain ? std::chars_format::fixed : std::chars_format::scientific)
                .ptr};
}

std::string
AoiFormatSeconds(int64_t ns)
{
    constexpr int64_t NS_PER_SECOND = 1'000'000'000;
    std::string fraction = std::to_string(NS_PER_SECOND + std::abs(ns % NS_PER_SECOND));
    fraction[0] = '.';
    fraction.erase(fraction.find_last_not_of('0') + 1);
    return (ns < 0 ? "-" : "") + std::to_string(std::abs(ns / NS_PER_SECOND)) +
           (fraction.size() > 1 ? fraction : "");
}

} // namespace ns3
