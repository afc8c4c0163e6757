// SPDX-License-Identifier: GPL-2.0-only

#include "input/json-lines-reader.h"

#include "input/table-header.h"
#include "support/error.h"
#include "support/text.h"

#include <nlohmann/json.hpp>

#include <set>

namespace aoi
{
namespace
{
std::optional<std::string_view>
ReadContent(LineReader& lines)
{
    std::optional<std::string_view> line = lines.Next();
    while (line && (Trim(*line).empty() || GetCommentText(*line)))
    {
        line = lines.Next();
    }
    return line;
}

/// Collects an object's scalars. Arrays are passed over: no column can be one.
class Flattener : public nlohmann::json_sax<nlohmann::json>
{
  public:
    explicit Flattener(JsonLinesReader::Members& members)
        : m_members(members)
    {
    }

    bool null() override
    {
        return Add("");
    }

    bool boolean(bool value) override
    {
        return Add(value ? "true" : "false");
    }

    bool number_integer(number_integer_t value) override
    {
        return Add(std::to_string(value));
    }

    bool number_unsigned(number_unsigned_t value) override
    {
        return Add(std::to_string(value));
    }

    bool number_float(number_float_t /* value */, const string_t& text) override
    {
        return Add(text);
    }

    bool string(string_t& value) override
    {
        return Add(value);
    }

    bool binary(binary_t& /* value */) override
    {
        return false;
    }

    bool key(string_t& name) override
    {
        m_key.resize(m_prefixLengths.back());
        m_key += name;
        return m_key.size() <= MOST_KEY_BYTES ||
               Fail("a key, with those around it, is longer than the limit of 1000 bytes");
    }

    bool start_object(size_t /* size */) override
    {
        m_key += m_prefixLengths.empty() ? "" : ".";
        m_prefixLengths.push_back(m_key.size());
        return true;
    }

    bool end_object() override
    {
        m_prefixLengths.pop_back();
        return true;
    }

    bool start_array(size_t /* size */) override
    {
        ++m_arrays;
        return IsInObject();
    }

    bool end_array() override
    {
        --m_arrays;
        return true;
    }

    bool parse_error(size_t position,
                     const std::string& /* token */,
                     const nlohmann::json::exception& /* error */) override
    {
        return Fail(
            fmt::format("the JSON is broken at byte {}; each line must hold one whole object",
                        position));
    }

    const std::string& GetFault() const
    {
        return m_fault;
    }

  private:
    static constexpr size_t MOST_KEY_BYTES = 1000;

    bool Fail(std::string fault)
    {
        m_fault = std::move(fault);
        return false;
    }

    bool IsInObject()
    {
        return !m_prefixLengths.empty() || Fail("each line must hold one JSON object");
    }

    bool Add(std::string text)
    {
        if (m_arrays == 0)
        {
            m_members.emplace_back(m_key, std::move(text));
        }
        return IsInObject();
    }

    JsonLinesReader::Members& m_members;
    std::string m_key;
    std::vector<size_t> m_prefixLengths;
    size_t m_arrays{0};
    std::string m_fault;
};

bool
ReadObject(const InputFile& file, LineReader& lines, JsonLinesReader::Members& members)
{
    const std::optional<std::string_view> line = ReadContent(lines);
    members.clear();
    Flattener flattener(members);
    if (line && !nlohmann::json::sax_parse(line->data(), line->data() + line->size(), &flattener))
    {
        throw InputError("{}, line {}: {}",
                         file.GetName(),
                         lines.GetLineNumber(),
                         flattener.GetFault());
    }
    return line.has_value();
}

/// Writers leave out keys that have no value, so the first object may not have them all.
std::vector<std::string>
FindKeys(InputFile& file)
{
    constexpr int OBJECTS_SEARCHED = 200;
    LineReader lines(file);
    JsonLinesReader::Members members;
    std::set<std::string> seen;
    std::vector<std::string> keys;
    for (int searched = 0; searched < OBJECTS_SEARCHED && ReadObject(file, lines, members);
         ++searched)
    {
        for (const auto& member : members)
        {
            if (seen.insert(member.first).second)
            {
                keys.push_back(member.first);
            }
        }
    }
    return keys;
}
} // namespace

bool
JsonLinesReader::Recognises(InputFile& file)
{
    LineReader lines(file);
    const std::string_view first = Trim(ReadContent(lines).value_or(""));
    return StartsWith(first, "{") || StartsWith(first, "[{") || first == "[";
}

JsonLinesReader::JsonLinesReader(InputFile& file)
    : m_file(file),
      m_columns(FindKeys(file)),
      m_lines(file)
{
}

bool
JsonLinesReader::Next()
{
    return ReadObject(m_file, m_lines, m_members);
}

std::string_view
JsonLinesReader::GetCell(size_t column) const
{
    const auto matches = [&](const auto& member) { return member.first == m_columns[column]; };
    const auto found = std::find_if(m_members.begin(), m_members.end(), matches);
    if (found == m_members.end())
    {
        return "";
    }
    if (std::any_of(found + 1, m_members.end(), matches))
    {
        throw InputError("{}: the object has this key twice", Locate(column));
    }
    return found->second;
}

std::string
JsonLinesReader::Locate(size_t column) const
{
    return fmt::format("{}, line {}, key {}",
                       m_file.GetName(),
                       GetLine(),
                       Quote(m_columns[column]));
}
} // namespace aoi
