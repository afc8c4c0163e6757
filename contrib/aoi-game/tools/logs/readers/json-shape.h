// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_JSON_SHAPE_H
#define AOI_JSON_SHAPE_H

#include <optional>
#include <string>
#include <vector>

namespace aoi
{

/// What the lines of a JSON log have in common: all but their values. A line that fits a shape
/// needs no parser, which is several times as fast.
class JsonShape
{
  public:
    /// @param line a whole value, which the parser has accepted
    explicit JsonShape(std::string_view line)
    {
        size_t start = 0;
        for (size_t at = 0;
             (at = line.find_first_not_of("{}[]:, \t", at)) != std::string_view::npos;)
        {
            const bool isString = line[at] == '"';
            const size_t first = at + (isString ? 1 : 0);
            const size_t end = first + Measure(line.substr(first), isString);
            at = end + (isString ? 1 : 0);
            if (const size_t next = line.find_first_not_of(" \t", at);
                next == std::string_view::npos || line[next] != ':')
            {
                m_parts.push_back({std::string(line.substr(start, first - start)), isString});
                start = end;
            }
        }
        m_end = line.substr(start);
    }

    /// Cuts out a line's values; false if it does not fit.
    bool Cut(std::string_view line, std::vector<std::string_view>& values) const
    {
        values.clear();
        for (const auto& [before, isString] : m_parts)
        {
            if (line.substr(0, before.size()) != before)
            {
                return false;
            }
            line.remove_prefix(before.size());
            const std::string_view value = line.substr(0, Measure(line, isString));
            const bool isNumber = !value.empty() && value.back() >= '0' && value.back() <= '9';
            const bool isNull = !isString && (value == "null" || value == "NaN");
            if (!isString && !isNumber && !isNull && value != "true" && value != "false")
            {
                return false;
            }
            values.push_back(isNull ? "" : value);
            line.remove_prefix(value.size());
        }
        return line == m_end;
    }

  private:
    /// A string ends early at an escape, so that the line does not fit.
    static size_t Measure(std::string_view text, bool isString)
    {
        size_t size = 0;
        while (size < text.size() && text[size] != '"' &&
               (isString ? text[size] != '\\'
                         : text[size] != ',' && text[size] != '}' && text[size] != ']' &&
                               text[size] > ' '))
        {
            ++size;
        }
        return size;
    }

    std::vector<std::pair<std::string, bool>>
        m_parts; ///< what comes before a value, and whether that is a string
    std::string m_end;
};

} // namespace aoi

#endif // AOI_JSON_SHAPE_H
