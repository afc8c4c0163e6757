// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MADE_ROWS_H
#define AOI_MADE_ROWS_H

#include "doubt.h"
#include "files/input-file.h"
#include "sample.h"
#include "tables/row-reader.h"

#include <array>
#include <fmt/format.h>
#include <set>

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

    /// Complete after the last row.
    const std::vector<Doubt>& GetDoubts() const
    {
        return m_doubts;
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
    std::vector<Doubt> m_doubts;
};

/// The rows of a capture or an ascii trace, one for each packet that arrives.
class PacketRows : public MadeRows
{
  public:
    /// After the last row.
    Bound GetBound() const
    {
        return m_bound;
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

    void NoteBound(Bound bound, const std::string& cause)
    {
        m_bound = std::max(m_bound, bound);
        m_remarks.warnings.push_back(fmt::format("{}: every age is {} bound: {}",
                                                 m_file.GetName(),
                                                 bound == Bound::LOWER ? "a lower" : "an upper",
                                                 cause));
    }

    void NoteAggregates()
    {
        NoteBound(Bound::UPPER,
                  "Wi-Fi stamps all frames of an A-MPDU with its end; a trace at the IP layer has "
                  "the true times");
    }

    /// A router's file looks like a receiver's.
    void NotePlace(const std::string& place, const std::set<std::string, std::less<>>& destinations)
    {
        m_remarks.notes.push_back(fmt::format(
            "{}: the ages are those {}{}",
            m_file.GetName(),
            place,
            destinations.empty() || destinations.begin()->empty()
                ? ""
                : ", of packets for " + QuoteAll({destinations.begin(), destinations.end()}, 5) +
                      ". If it passes them on, they are older at their destination"));
    }

    Bound m_bound{Bound::NONE};

    std::array<std::string, 6> m_texts; ///< which the cells view
};

} // namespace aoi

#endif // AOI_MADE_ROWS_H
