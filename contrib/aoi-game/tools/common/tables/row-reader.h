// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ROW_READER_H
#define AOI_ROW_READER_H

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aoi
{

/// What the user should know of how a file was read.
struct Remarks
{
    /// Without those that it has already.
    void Add(const Remarks& more);
    /// "where: left out 2 rows why", unless there are none.
    void WarnOfLeftOut(const std::string& where,
                       uint64_t count,
                       std::string_view noun,
                       std::string_view why);

    std::vector<std::string> warnings; ///< a result may be wrong
    std::vector<std::string> notes;
};

/// Rows of named cells, from a file of any format. Views last until the next row.
class RowReader
{
  public:
    virtual ~RowReader() = default;

    /// As typed.
    virtual const std::vector<std::string>& GetColumns() const = 0;
    /// The column with this name in any case or padding. Two of them are an error. If no column has
    /// the name, it may be a column's number, from 1.
    std::optional<size_t> FindColumn(const std::string& name) const;

    /// Go through the file, once, and call `use` at each row.
    virtual void ForEachRow(const std::function<void()>& use) = 0;

    /// The row is not wanted, so nothing about it deserves a warning.
    virtual void Drop()
    {
    }

    virtual std::string_view GetCell(size_t column) const = 0;

    /// A name as it was typed.
    virtual std::string_view GetName(size_t column) const
    {
        return GetCell(column);
    }

    /// A number's text, with a decimal point.
    virtual std::string_view GetNumber(size_t column)
    {
        return GetCell(column);
    }

    /// Whether GetNumber can no longer change a number with a point, nor learn anything from one.
    virtual bool HasDecimalPoints() const
    {
        return true;
    }

    /// What a row of units says of the column.
    virtual std::string_view GetUnit(size_t /* column */) const
    {
        return {};
    }

    /// Of the row, or before the first row of the header.
    virtual uint64_t GetLine() const = 0;
    /// "file, line 3, column 2 (name)"
    virtual std::string Locate(size_t column) const = 0;
    /// Complete after the last row.
    virtual Remarks GetRemarks() const = 0;
};

/// Counts rows of one kind, and remembers where the first few are.
class Tally
{
  public:
    void Add(uint64_t place);

    uint64_t GetCount() const
    {
        return m_count;
    }

    /// "file, line 3, line 9 and more"
    std::string Locate(const std::string& file, const std::string& word = "line") const;

  private:
    uint64_t m_count{0};
    std::vector<uint64_t> m_places;
};

} // namespace aoi

#endif // AOI_ROW_READER_H
