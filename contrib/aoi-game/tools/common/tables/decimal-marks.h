// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DECIMAL_MARKS_H
#define AOI_DECIMAL_MARKS_H

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aoi
{
/**
 * Reads decimal commas and thousands separators, and makes sure that neither passes for the other.
 *
 * A number such as 1,250 is taken as a decimal, but stands only if the rest of the file shows that
 * its mark is the decimal one.
 */
class DecimalMarks
{
  public:
    struct Doubt
    {
        std::string where;
        std::string text;
        char decimalMark{0}; ///< if the file has shown that it is the other one
    };

    /// The table's delimiter says how likely it is that 1.250 means more than a thousand.
    /// @param declared a point or a comma if the user vouches for that mark, or else 0
    DecimalMarks(char delimiter, char declared);

    /// The text with a decimal point, valid until the next call. `where` gives its place.
    template <typename Where>
    std::string_view Normalise(std::string_view text, Where where)
    {
        const bool wasGrouped = Ungroup(text);
        const size_t mark = FindMark(text);
        if (mark == text.size())
        {
            m_sawWhole = true;
            return text;
        }
        m_sawPadding = m_sawPadding || text.back() == '0';
        Evidence& evidence = m_evidence[text[mark] == ',' ? COMMA : POINT];
        if (wasGrouped || !CouldBeGrouped(text))
        {
            evidence.decimal = true;
        }
        else if (!evidence.doubt)
        {
            evidence.doubt = Doubt{where(), std::string(text)};
        }
        if (text[mark] == '.')
        {
            return text;
        }
        m_text = std::string(text);
        m_text[mark] = '.';
        return m_text;
    }

    /// Whether the text reads as thousands too: one to three digits, a mark, and three more.
    static bool CouldBeGrouped(std::string_view text);

    bool IsPointShown() const
    {
        return m_evidence[POINT].decimal && !m_evidence[COMMA].declared;
    }

    /// At the end of the file: the first number that could be read in two ways.
    std::optional<Doubt> FindDoubt() const;
    /// At the end of the file: how its numbers were read, unless plainly.
    std::vector<std::string> Describe() const;

  private:
    enum Mark
    {
        POINT,
        COMMA
    };

    struct Evidence
    {
        bool decimal{false};
        bool declared{false};
        std::optional<Doubt> doubt;
    };

    static size_t FindMark(std::string_view text);
    /// Take out separators that can only be those of thousands; false if there are none.
    bool Ungroup(std::string_view& text);

    char m_delimiter;
    bool m_sawWhole{false};
    bool m_sawPadding{false};
    bool m_sawGroups{false};
    std::array<Evidence, 2> m_evidence;
    std::string m_text;
};
} // namespace aoi

#endif // AOI_DECIMAL_MARKS_H
