// SPDX-License-Identifier: GPL-2.0-only

#include "column-survey.h"

#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <set>

namespace aoi
{

namespace
{
/// A fault in a column that is not used must not stop the analysis.
std::string_view
PeekCell(const RowReader& rows, size_t column)
try
{
    return rows.GetCell(column);
}
catch (const InputError&)
{
    return {};
}

void
NoteDirection(const RowReader& rows, DirectionWatch::Mixture& seen)
{
    static const std::set<std::string> SENDS{"tx",
                                             "t",
                                             "s",
                                             "send",
                                             "sent",
                                             "transmit",
                                             "transmitted",
                                             "out",
                                             "outgoing",
                                             "pub",
                                             "publish"};
    static const std::set<std::string>
        RECEPTIONS{"rx", "r", "recv", "rcv", "receive", "received", "in", "incoming", "sub"};
    const std::string_view cell = PeekCell(rows, seen.column);
    if (cell == seen.send || cell == seen.reception)
    {
        return;
    }
    const std::string word = Lowercase(std::string(Trim(cell)));
    seen.send = SENDS.count(word) != 0 ? cell : seen.send;
    seen.reception = RECEPTIONS.count(word) != 0 ? cell : seen.reception;
}
} // namespace

void
DirectionWatch::Observe(const RowReader& rows)
{
    // Other events may come first. Looking at every cell of a long log would slow it.
    constexpr uint64_t ROWS_SEARCHED = 1000;
    const size_t searched = m_rows++ < ROWS_SEARCHED ? rows.GetColumns().size() : 0;
    for (size_t column = 0; column < searched; ++column)
    {
        const auto isThis = [column](const Mixture& seen) { return seen.column == column; };
        if (std::count(m_ignored.begin(), m_ignored.end(), column) == 0 &&
            std::none_of(m_columns.begin(), m_columns.end(), isThis))
        {
            Mixture seen{column};
            NoteDirection(rows, seen);
            if (!seen.send.empty() || !seen.reception.empty())
            {
                m_columns.push_back(seen);
            }
        }
    }
    for (Mixture& seen : m_columns)
    {
        NoteDirection(rows, seen);
    }
}

std::optional<DirectionWatch::Mixture>
DirectionWatch::FindMixture() const
{
    const auto found = std::find_if(m_columns.begin(), m_columns.end(), [](const Mixture& seen) {
        return !seen.send.empty() && !seen.reception.empty();
    });
    return found == m_columns.end() ? std::nullopt : std::optional(*found);
}

} // namespace aoi
