// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CELL_SPLITTER_H
#define AOI_CELL_SPLITTER_H

#include <string>
#include <string_view>
#include <vector>

namespace aoi
{
/// Cuts one record into cells. Bare cells lose their padding; quoted ones stay as they are.
class CellSplitter
{
  public:
    enum class Result
    {
        DONE,
        OPEN_QUOTE,      ///< the last cell goes on in the next line
        TEXT_AFTER_QUOTE ///< in the last cell
    };

    /// Stands for any run of spaces and tabs.
    static constexpr char BLANKS = ' ';
    /// For a table of one column.
    static constexpr char NO_DELIMITER = '\0';

    Result Split(std::string_view record, char delimiter);

    /// Valid while the record is, until the next Split.
    const std::vector<std::string_view>& GetCells() const
    {
        return m_cells;
    }

    /// Empty cells at the end aside.
    size_t CountCells() const;

  private:
    /// In one pass; false if the record has a quote, padding or letters beyond ASCII.
    bool SplitPlain(std::string_view record, char delimiter);
    /// Take a cell that starts with a quote off the record; false if it is never closed.
    bool TakeQuoted(std::string_view& record);

    std::vector<std::string_view> m_cells;
    std::string m_unquoted;
};
} // namespace aoi

#endif // AOI_CELL_SPLITTER_H
