// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_JSON_TEXT_H
#define AOI_JSON_TEXT_H

#include "files/line-reader.h"

#include <iterator>

namespace aoi
{

/// A file's letters, as strict JSON: without comment lines, NaN or trailing commas.
class JsonText
{
  public:
    /// For nlohmann's parser. The one without a text is the end.
    struct Iterator
    {
        using iterator_category = std::input_iterator_tag;
        using value_type = char;
        using difference_type = ptrdiff_t;
        using pointer = const char*;
        using reference = char;

        char operator*() const
        {
            return text->m_piece[text->m_next];
        }

        Iterator& operator++()
        {
            ++text->m_next;
            return *this;
        }

        bool operator!=(const Iterator& /* end */) const
        {
            return text->m_next < text->m_piece.size() || text->Refill();
        }

        JsonText* text;
    };

    explicit JsonText(InputFile& file)
        : m_lines(file, true)
    {
    }

    const LineReader& GetLines() const
    {
        return m_lines;
    }

    bool HasEnded() const
    {
        return m_hasEnded;
    }

    /// The latest line as it stands; empty if it is too long to be held.
    std::string_view GetLine() const
    {
        return m_line;
    }

    /// Go to the next value at the top; false if the file has no more.
    /// @param take is offered each line that starts there, and returns whether it has read it
    template <typename Take>
    bool SkipToValue(const Take& take)
    {
        while ((m_next = m_piece.find_first_not_of(" \t\n,", m_next)) == std::string::npos)
        {
            const std::optional<std::string_view> piece = NextPiece();
            if (!piece)
            {
                return false;
            }
            m_piece.clear();
            m_next = 0;
            if (m_line.empty() || !(take(m_line) || IsComment()))
            {
                Clean(*piece);
            }
        }
        return true;
    }

  private:
    std::optional<std::string_view> NextPiece();
    bool IsComment() const;
    bool Refill();
    void Clean(std::string_view piece);

    LineReader m_lines;
    std::string_view m_line;
    std::string m_piece;
    size_t m_next{0};
    std::string m_held; ///< a comma or a minus, until the next letter shows whether it stays
    bool m_isInString{false};
    bool m_isEscaped{false};
    bool m_isInNan{false};
    bool m_hasEnded{false};
};

} // namespace aoi

#endif // AOI_JSON_TEXT_H
