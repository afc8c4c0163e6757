// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MADE_ROWS_H
#define AOI_MADE_ROWS_H

#include "files/input-file.h"
#include "tables/row-reader.h"

#include <array>

namespace aoi
{

/// Rows that a reader puts together from a file that is no table.
class MadeRows : public RowReader
{
  public:
    const std::vector<std::string>& GetColumns() const override
    {
        return m_columns;
    }

    std::string_view GetCell(size_t column) const override
    {
        return m_cells[column];
    }

    uint64_t GetLine() const override
    {
        return m_line;
    }

    std::string Locate(size_t column) const override
    {
        return m_file.GetName() + ", line " + std::to_string(m_line) + " (" + m_columns[column] +
               ")";
    }

    Remarks GetRemarks() const override
    {
        return m_remarks;
    }

  protected:
    MadeRows(InputFile& file, std::vector<std::string> columns)
        : m_file(file),
          m_columns(std::move(columns)),
          m_cells(m_columns.size())
    {
    }

    InputFile& m_file;
    std::vector<std::string> m_columns;
    std::vector<std::string_view> m_cells;
    uint64_t m_line{1};
    Remarks m_remarks;
};

/// The rows of a capture or an ascii trace, one for each packet that arrives.
class PacketRows : public MadeRows
{
  public:
    /// After the last row: whether some count as made later than they were.
    virtual bool MissesWaits() const
    {
        return false;
    }

  protected:
    explicit PacketRows(InputFile& file)
        : MadeRows(file, {"source", "generated", "received", "receiver", "destination", "port"})
    {
    }

    void WarnOfFragments(uint64_t incomplete)
    {
        m_remarks.WarnOfLeftOut(m_file.GetName(),
                                incomplete,
                                "datagram",
                                "of which a fragment never came");
    }

    void WarnOfAggregates()
    {
        m_remarks.warnings.push_back(
            m_file.GetName() +
            ": Wi-Fi stamps all frames of an A-MPDU with its end, which makes the age too high by "
            "up to its length; a trace at the IP layer has the true times");
    }

    std::array<std::string, 6> m_texts; ///< which the cells view
};

} // namespace aoi

#endif // AOI_MADE_ROWS_H
