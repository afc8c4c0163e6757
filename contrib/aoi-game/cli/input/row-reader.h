// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_ROW_READER_H
#define AOI_CLI_ROW_READER_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aoi
{
/// Rows of named cells, from a file of any format. Views last until the next call.
class RowReader
{
  public:
    virtual ~RowReader() = default;

    /// As typed.
    virtual const std::vector<std::string>& GetColumns() const = 0;
    /// The column with this name in any case or padding. Two of them are an error.
    std::optional<size_t> FindColumn(const std::string& name) const;

    /// Move to the next row; false after the last.
    virtual bool Next() = 0;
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

    /// Of the row, or before the first row of the header.
    virtual uint64_t GetLine() const = 0;
    /// "file, line 3, column 2 (name)"
    virtual std::string Locate(size_t column) const = 0;
    /// What the user should know of how the file was read. Complete after the last row.
    virtual std::vector<std::string> GetWarnings() const = 0;
};
} // namespace aoi

#endif // AOI_CLI_ROW_READER_H
