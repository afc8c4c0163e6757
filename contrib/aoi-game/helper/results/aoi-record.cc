// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-record.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>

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
Spell(const AoiValue& value, bool asJson)
{
    if (const auto* text = std::get_if<std::string>(&value))
    {
        return asJson ? AoiJsonText(*text) : AoiCsvText(*text);
    }
    if (const auto* real = std::get_if<double>(&value))
    {
        return asJson && !std::isfinite(*real) ? "null" : AoiCsvNumber(*real);
    }
    if (const auto* truth = std::get_if<bool>(&value))
    {
        return *truth ? "true" : "false";
    }
    return std::to_string(std::get<uint64_t>(value));
}
} // namespace

void
AoiWriteCsvHeader(std::ostream& out, const AoiRecord& record)
{
    for (const auto& member : record)
    {
        out << member.first << (&member == &record.back() ? '\n' : ',');
    }
}

void
AoiWriteTail(std::ostream& out, const AoiAgeStatistics& age)
{
    out << "age_s,share_above\n";
    for (const AoiTailPoint& point : age.GetTail())
    {
        AoiWriteCsvRow(out, {{"age_s", point.age}, {"share_above", point.shareAbove}});
    }
}

void
AoiWriteCsvRow(std::ostream& out, const AoiRecord& record)
{
    std::string row;
    for (const auto& member : record)
    {
        row.append(Spell(member.second, false)).push_back(&member == &record.back() ? '\n' : ',');
    }
    out << row;
}

std::string
AoiJsonText(std::string_view text)
{
    std::string quoted = "\"";
    for (const char letter : text)
    {
        std::array<char, 8> code{letter};
        if (letter == '"' || letter == '\\' || static_cast<unsigned char>(letter) < ' ')
        {
            std::snprintf(code.data(), code.size(), "\\u%04x", static_cast<unsigned char>(letter));
        }
        quoted += code.data();
    }
    return quoted + '"';
}

std::string
AoiJsonValue(const AoiValue& value)
{
    return Spell(value, true);
}

std::string
AoiJsonMembers(const AoiRecord& record, const std::string& separator)
{
    std::string text;
    for (const auto& [name, value] : record)
    {
        text.append(text.empty() ? "" : separator)
            .append(AoiJsonText(name))
            .append(": ")
            .append(Spell(value, true));
    }
    return text;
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
