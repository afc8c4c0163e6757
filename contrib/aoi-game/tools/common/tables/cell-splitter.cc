// SPDX-License-Identifier: GPL-2.0-only

#include "tables/cell-splitter.h"

#include "text/text.h"

#include <algorithm>

namespace aoi
{
CellSplitter::Result
CellSplitter::Split(std::string_view record, char delimiter)
{
    m_cells.clear();
    if (SplitPlain(record, delimiter))
    {
        return Result::DONE;
    }
    m_cells.clear();
    m_unquoted.clear();
    m_unquoted.reserve(record.size()); // cells point into it, so it must not move
    const auto skipPadding = [&] {
        while (!record.empty() && (record[0] == ' ' || (record[0] == '\t' && delimiter != '\t')))
        {
            record.remove_prefix(1);
        }
    };
    for (;;)
    {
        skipPadding();
        if (delimiter == BLANKS && record.empty())
        {
            return Result::DONE;
        }
        const bool quoted = !record.empty() && record[0] == '"';
        if (quoted && !TakeQuoted(record))
        {
            return Result::OPEN_QUOTE;
        }
        const size_t length =
            std::min(delimiter == BLANKS ? record.find_first_of(" \t") : record.find(delimiter),
                     record.size());
        const std::string_view bare = Trim(record.substr(0, length));
        if (!quoted)
        {
            m_cells.push_back(bare);
        }
        else if (!bare.empty())
        {
            return Result::TEXT_AFTER_QUOTE;
        }
        if (length == record.size())
        {
            return Result::DONE;
        }
        record.remove_prefix(length + 1);
    }
}

bool
CellSplitter::SplitPlain(std::string_view record, char delimiter)
{
    const char* start = record.data();
    for (const char& letter : record)
    {
        if (letter == delimiter && delimiter != BLANKS)
        {
            m_cells.emplace_back(start, &letter - start);
            start = &letter + 1;
        }
        else if (static_cast<signed char>(letter) <= '"')
        {
            return false;
        }
    }
    m_cells.emplace_back(start, record.data() + record.size() - start);
    return delimiter != BLANKS;
}

size_t
CellSplitter::CountCells() const
{
    const auto isFilled = [](std::string_view cell) { return !cell.empty(); };
    return m_cells.rend() - std::find_if(m_cells.rbegin(), m_cells.rend(), isFilled);
}

bool
CellSplitter::TakeQuoted(std::string_view& record)
{
    const size_t start = m_unquoted.size();
    bool closed = false;
    while (!closed)
    {
        const size_t quote = record.find('"', 1);
        if (quote == std::string_view::npos)
        {
            break;
        }
        closed = quote + 1 == record.size() || record[quote + 1] != '"';
        // A doubled quote leaves one in the text, and its twin opens the rest.
        m_unquoted.append(record.substr(1, closed ? quote - 1 : quote));
        record.remove_prefix(quote + 1);
    }
    m_cells.push_back(std::string_view(m_unquoted).substr(start));
    return closed;
}
} // namespace aoi
