// SPDX-License-Identifier: GPL-2.0-only

#include "files/line-reader.h"
#include "readers/made-rows.h"
#include "readers/readers.h"
#include "text/error.h"
#include "text/text.h"

#include <array>
#include <charconv>
#include <pcre2.h>

namespace aoi
{

namespace
{
std::string
DescribeError(int code)
{
    std::array<PCRE2_UCHAR, 200> text{};
    pcre2_get_error_message(code, text.data(), text.size());
    return reinterpret_cast<const char*>(text.data());
}

/// Any other text stays as it is.
std::string
FromHex(std::string_view text)
{
    uint64_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, 16);
    return error == std::errc() && end == text.data() + text.size() ? std::to_string(number)
                                                                    : std::string(text);
}

class PatternReader : public MadeRows
{
  public:
    PatternReader(InputFile& file, std::string flag, const std::string& pattern)
        : MadeRows(file, {}),
          m_flag(std::move(flag))
    {
        int error = 0;
        size_t offset = 0;
        m_code.reset(pcre2_compile(reinterpret_cast<PCRE2_SPTR>(pattern.data()),
                                   pattern.size(),
                                   PCRE2_UTF,
                                   &error,
                                   &offset,
                                   nullptr));
        if (!m_code)
        {
            throw InputError("{}: {}, at character {}", m_flag, DescribeError(error), offset + 1);
        }
        pcre2_jit_compile(m_code.get(), PCRE2_JIT_COMPLETE); // without it, matching is only slower
        ListGroups();
    }

    void ForEachRow(const std::function<void()>& use) override
    {
        const std::unique_ptr<pcre2_match_data, decltype(&pcre2_match_data_free)> match(
            pcre2_match_data_create_from_pattern(m_code.get(), nullptr),
            pcre2_match_data_free);
        const size_t* ends = pcre2_get_ovector_pointer(match.get());
        LineReader lines(m_file);
        uint64_t others = 0;
        uint64_t rows = 0;
        while (const std::optional<std::string_view> line = lines.Next())
        {
            m_line = lines.GetLineNumber();
            const int status = pcre2_match(m_code.get(),
                                           reinterpret_cast<PCRE2_SPTR>(line->data()),
                                           line->size(),
                                           0,
                                           0,
                                           match.get(),
                                           nullptr);
            if (status == PCRE2_ERROR_NOMATCH)
            {
                ++others;
                continue;
            }
            if (status < 0)
            {
                throw InputError("{}, line {}: {} fails here: {}",
                                 m_file.GetName(),
                                 m_line,
                                 m_flag,
                                 DescribeError(status));
            }
            for (size_t column = 0; column < m_groups.size(); ++column)
            {
                const size_t* group = ends + 2 * m_groups[column];
                m_cells[column] =
                    group[0] == PCRE2_UNSET ? "" : line->substr(group[0], group[1] - group[0]);
                if (m_decimals[column])
                {
                    m_cells[column] = *m_decimals[column] = FromHex(m_cells[column]);
                }
            }
            ++rows;
            use();
        }
        if (rows == 0)
        {
            throw InputError("{}: no line of {} matches", m_flag, m_file.GetName());
        }
        m_remarks.warnings = lines.GetWarnings();
        m_remarks.notes.push_back(fmt::format("{}: {} of {} fit {}",
                                              m_file.GetName(),
                                              rows,
                                              Count(rows + others, "line"),
                                              m_flag));
    }

  private:
    void ListGroups()
    {
        uint32_t count = 0;
        uint32_t entryBytes = 0;
        PCRE2_SPTR entry = nullptr;
        pcre2_pattern_info(m_code.get(), PCRE2_INFO_NAMECOUNT, &count);
        pcre2_pattern_info(m_code.get(), PCRE2_INFO_NAMEENTRYSIZE, &entryBytes);
        pcre2_pattern_info(m_code.get(), PCRE2_INFO_NAMETABLE, &entry);
        if (count == 0)
        {
            throw InputError(
                R"({}: name its groups, as in from (?<source>\S+) sent (?<generated>\S+) at (?<received>\S+))",
                m_flag);
        }
        for (; m_groups.size() < count; entry += entryBytes)
        {
            m_groups.push_back(entry[0] << 8 | entry[1]);
            std::string& name = m_columns.emplace_back(reinterpret_cast<const char*>(entry + 2));
            const bool isHex = EndsWith(name, "_hex");
            name.resize(name.size() - (isHex ? 4 : 0));
            m_decimals.push_back(isHex ? std::optional("") : std::nullopt);
        }
        m_cells.resize(count);
    }

    std::string m_flag;
    std::unique_ptr<pcre2_code, decltype(&pcre2_code_free)> m_code{nullptr, pcre2_code_free};
    std::vector<size_t> m_groups;
    std::vector<std::optional<std::string>> m_decimals; ///< of the groups that are in hexadecimal
};
} // namespace

std::unique_ptr<RowReader>
OpenLines(InputFile& file, const std::string& flag, const std::string& pattern)
{
    return std::make_unique<PatternReader>(file, flag, pattern);
}

} // namespace aoi
