// SPDX-License-Identifier: GPL-2.0-only

#include "text/text.h"

#include <algorithm>
#include <cstdint>
#include <fmt/format.h>
#include <numeric>
#include <utf8proc.h>
#include <utility>

namespace aoi
{
namespace
{
constexpr std::string_view NO_BREAK_SPACE = "\xC2\xA0";

bool
StartsCharacter(char byte)
{
    return (static_cast<unsigned char>(byte) & 0xC0) != 0x80;
}

/// Each control character, and each byte that is not UTF-8, is written in this format.
std::string
SpellOut(std::string_view text, std::string_view format)
{
    std::string spelled;
    while (!text.empty())
    {
        const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
        utf8proc_int32_t code = 0;
        const utf8proc_ssize_t length =
            utf8proc_iterate(bytes, static_cast<utf8proc_ssize_t>(text.size()), &code);
        const bool isPlain = length > 0 && code >= ' ' && code != 0x7F;
        spelled += isPlain ? std::string(text.substr(0, length))
                           : fmt::format(fmt::runtime(format), bytes[0]);
        text.remove_prefix(isPlain ? length : 1);
    }
    return spelled;
}

/// Two letters that have changed places are one edit.
size_t
CountEdits(const std::string& from, const std::string& to)
{
    std::vector<std::vector<size_t>> edits(from.size() + 1, std::vector<size_t>(to.size() + 1));
    std::iota(edits[0].begin(), edits[0].end(), 0);
    for (size_t i = 1; i <= from.size(); ++i)
    {
        edits[i][0] = i;
        for (size_t j = 1; j <= to.size(); ++j)
        {
            const bool isSwap =
                i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1];
            edits[i][j] = std::min({edits[i - 1][j] + 1,
                                    edits[i][j - 1] + 1,
                                    (isSwap ? edits[i - 2][j - 2] : edits[i - 1][j - 1]) +
                                        (from[i - 1] == to[j - 1] ? 0 : 1)});
        }
    }
    return edits.back().back();
}
} // namespace

std::string_view
Trim(std::string_view text)
{
    const auto isPlain = [](char letter) { return letter > ' ' && letter < '\x7F'; };
    if (!text.empty() && isPlain(text.front()) && isPlain(text.back()))
    {
        return text;
    }
    while (!text.empty())
    {
        if (text.front() == ' ' || text.front() == '\t')
        {
            text.remove_prefix(1);
        }
        else if (text.back() == ' ' || text.back() == '\t')
        {
            text.remove_suffix(1);
        }
        else if (StartsWith(text, NO_BREAK_SPACE))
        {
            text.remove_prefix(NO_BREAK_SPACE.size());
        }
        else if (EndsWith(text, NO_BREAK_SPACE))
        {
            text.remove_suffix(NO_BREAK_SPACE.size());
        }
        else
        {
            break;
        }
    }
    return text;
}

std::string
Lowercase(std::string_view text)
{
    std::string lower(text);
    for (char& letter : lower)
    {
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    return lower;
}

bool
StartsWith(std::string_view text, std::string_view prefix)
{
    return text.substr(0, prefix.size()) == prefix;
}

bool
EndsWith(std::string_view text, std::string_view suffix)
{
    return text.size() >= suffix.size() && text.substr(text.size() - suffix.size()) == suffix;
}

std::vector<std::string>
Split(std::string_view text, char separator)
{
    std::vector<std::string> parts(1);
    for (const char letter : text)
    {
        if (letter == separator)
        {
            parts.emplace_back();
        }
        else
        {
            parts.back() += letter;
        }
    }
    return parts;
}

std::string
Count(uint64_t count, std::string_view noun)
{
    return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string
EscapeHtml(std::string_view text)
{
    std::string escaped;
    for (const char letter : Printable(text))
    {
        switch (letter)
        {
        case '&':
            escaped += "&amp;";
            break;
        case '<':
            escaped += "&lt;";
            break;
        case '>':
            escaped += "&gt;";
            break;
        case '"':
            escaped += "&quot;";
            break;
        default:
            escaped += letter;
        }
    }
    return escaped;
}

std::string
QuoteForShell(std::string_view text)
{
    const auto isPlain = [](unsigned char letter) {
        return std::isalnum(letter) != 0 ||
               std::string_view("-_=.,:/+%@").find(static_cast<char>(letter)) !=
                   std::string_view::npos;
    };
    if (Printable(text) != text)
    {
        // A page cannot hold these bytes, so printf makes them.
        const std::string format = Join(Split(Join(Split(text, '\\'), "\\\\"), '%'), "%%");
        return "\"$(printf -- " + QuoteForShell(SpellOut(format, "\\{:03o}")) + ")\"";
    }
    return !text.empty() && std::all_of(text.begin(), text.end(), isPlain)
               ? std::string(text)
               : '\'' + Join(Split(text, '\''), "'\\''") + '\'';
}

std::string
QuoteAll(const std::vector<std::string>& texts, size_t most)
{
    std::vector<std::string> quoted;
    for (size_t i = 0; i < std::min(texts.size(), most); ++i)
    {
        quoted.push_back(Quote(texts[i]));
    }
    return Join(quoted, ", ") + (texts.size() > most ? ", ..." : "");
}

std::string
Join(const std::vector<std::string>& parts, std::string_view separator)
{
    std::string text;
    for (size_t i = 0; i < parts.size(); ++i)
    {
        text.append(i == 0 ? "" : separator).append(parts[i]);
    }
    return text;
}

size_t
CountCharacters(std::string_view text)
{
    return std::count_if(text.begin(), text.end(), StartsCharacter);
}

std::string
Shorten(std::string_view text, size_t characters)
{
    size_t seen = 0;
    for (size_t i = 0; i < text.size(); ++i)
    {
        if (StartsCharacter(text[i]) && ++seen > characters)
        {
            return std::string(text.substr(0, i)) + "...";
        }
    }
    return std::string(text);
}

std::string
Printable(std::string_view text)
{
    return SpellOut(text, "\\x{:02x}");
}

std::string
Quote(std::string_view text)
{
    return "'" + Printable(Shorten(text, 60)) + "'";
}

std::string
SuggestNearest(std::string_view text,
               const std::vector<std::string>& candidates,
               std::string_view prefix)
{
    const std::string wanted = Lowercase(text.substr(0, 100));
    std::string nearest;
    size_t fewest = 1 + std::clamp<size_t>(wanted.size() / 3, 1, 3);
    for (const std::string& candidate : candidates)
    {
        // A cut-off name is nearer than the count of its missing letters suggests.
        const std::string lower = Lowercase(candidate);
        const size_t edits =
            wanted.size() > 2 && StartsWith(lower, wanted) ? 0 : CountEdits(wanted, lower);
        if (edits < fewest)
        {
            fewest = edits;
            nearest = candidate;
        }
    }
    return nearest.empty() ? "" : fmt::format("; the nearest is {}{}", prefix, nearest);
}

std::string
Digest(std::string_view text)
{
    uint64_t hash = 0xCBF29CE484222325;
    for (const char letter : text)
    {
        hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001B3;
    }
    return fmt::format("{:016x}", hash);
}
} // namespace aoi
