// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COLUMN_SURVEY_H
#define AOI_COLUMN_SURVEY_H

#include "doubt.h"
#include "log-columns.h"

#include <map>
#include <set>

namespace aoi
{

/// Watches the columns that have no use, for signs that they should have one.
class ColumnSurvey
{
  public:
    ColumnSurvey(const RowReader& rows,
                 const LogColumns& columns,
                 const RowOptions& options,
                 Rows kind);

    /// At each row that has arrived.
    void Observe(std::string_view source);

    /// After the last row.
    void ListDoubts(std::vector<Doubt>& doubts) const;

  private:
    struct Column
    {
        size_t index;
        std::set<std::string, std::less<>> values{};
        std::string_view last{};
        bool isOpen{true}; ///< it may still hold names, or words for sending and receiving
    };

    /// A column of receivers or of types, which is rightly unused if each source has one value.
    struct Uniform
    {
        size_t index;
        Role role;
        std::map<std::string, std::string, std::less<>> bySource{};
        std::set<std::string, std::less<>> mixed{}; ///< the first few values, once a source has two
    };

    void Observe(Column& column) const;
    void Observe(Uniform& column, std::string_view source) const;
    /// Its word for sending or for receiving, as spelled; empty if it has none.
    static std::string FindDirection(const Column& column, bool isSend);

    const RowReader& m_rows;
    const RowOptions& m_options;
    bool m_seeksSource;
    std::vector<Column> m_columns;
    std::vector<Uniform> m_uniform;
    uint64_t m_count{0};
};

} // namespace aoi

#endif // AOI_COLUMN_SURVEY_H
