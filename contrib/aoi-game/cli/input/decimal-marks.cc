// SPDX-License-Identifier: GPL-2.0-only

#include "input/decimal-marks.h"

#include <algorithm>

namespace aoi
{
DecimalMarks::DecimalMarks(char delimiter)
    : m_delimiter(delimiter)
{
}

void
DecimalMarks::Declare(char mark)
{
    m_evidence[mark == ',' ? COMMA : POINT].declared = true;
}

size_t
DecimalMarks::FindMark(std::string_view text)
{
    return std::find_if(text.begin(),
                        text.end(),
                        [](char letter) { return letter == '.' || letter == ','; }) -
           text.begin();
}

bool
DecimalMarks::CouldBeGrouped(std::string_view text)
{
    text.remove_prefix(!text.empty() && (text[0] == '-' || text[0] == '+') ? 1 : 0);
    const size_t mark = FindMark(text);
    return mark >= 1 && mark <= 3 && text.size() == mark + 4 && text[0] != '0' &&
           text.find_first_of("eE") == std::string_view::npos;
}

std::optional<DecimalMarks::Doubt>
DecimalMarks::FindDoubt() const
{
    // Semicolons come from places that group with points. Tabs come from anywhere, but a writer of
    // fixed decimals would not put 900 beside 1.250.
    const bool pointsAreSafe =
        m_delimiter != ';' && !(m_delimiter == '\t' && m_sawWhole && m_sawPadding);
    for (const Mark mark : {COMMA, POINT})
    {
        const Evidence& own = m_evidence[mark];
        const Evidence& other = m_evidence[mark == COMMA ? POINT : COMMA];
        const bool shown =
            (own.decimal || (mark == POINT && pointsAreSafe)) && !other.decimal && !other.declared;
        if (own.doubt && !own.declared && !shown)
        {
            return own.doubt;
        }
    }
    return std::nullopt;
}
} // namespace aoi
