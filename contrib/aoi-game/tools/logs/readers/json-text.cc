// SPDX-License-Identifier: GPL-2.0-only

#include "readers/json-text.h"

#include "tables/csv-header.h"

namespace aoi
{

std::optional<std::string_view>
JsonText::NextPiece()
{
    const bool goesOn = m_lines.IsCut();
    const std::optional<std::string_view> piece = m_hasEnded ? std::nullopt : m_lines.Next();
    m_hasEnded = !piece;
    m_line = goesOn || m_lines.IsCut() ? "" : piece.value_or("");
    return piece;
}

bool
JsonText::IsComment() const
{
    return GetCommentText(m_line).has_value();
}

bool
JsonText::Refill()
{
    m_piece.clear();
    m_next = 0;
    while (m_piece.empty() && !m_hasEnded)
    {
        if (const std::optional<std::string_view> piece = NextPiece())
        {
            Clean(*piece);
        }
    }
    return !m_piece.empty();
}

void
JsonText::Clean(std::string_view piece)
{
    for (const char letter : piece)
    {
        if (m_isInString)
        {
            m_isInString = m_isEscaped || letter != '"';
            m_isEscaped = !m_isEscaped && letter == '\\';
            m_piece += letter;
            continue;
        }
        if ((m_isInNan = m_isInNan && std::isalpha(static_cast<unsigned char>(letter)) != 0))
        {
            continue;
        }
        if (letter == ',' || (letter == '-' && (m_piece.empty() || (m_piece.back() | ' ') != 'e' ||
                                                !m_held.empty())))
        {
            m_held += letter;
            continue;
        }
        // Python writes NaN, Infinity and -Infinity.
        m_isInNan = letter == 'N' || letter == 'I';
        m_isInString = letter == '"';
        if (!m_held.empty() && letter != ' ' && letter != '\t')
        {
            const bool dropsLast =
                m_held.back() == ',' ? letter == ']' || letter == '}' : m_isInNan;
            m_piece.append(m_held, 0, m_held.size() - (dropsLast ? 1 : 0));
            m_held.clear();
        }
        m_isInNan ? m_piece += "null" : m_piece += letter;
    }
    m_piece.append(m_lines.IsCut() ? 0 : 1, '\n');
}

} // namespace aoi
