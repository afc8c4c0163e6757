// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ROW_FILTER_H
#define AOI_ROW_FILTER_H

#include "doubt.h"
#include "tables/row-reader.h"

#include <map>
#include <set>

namespace aoi
{

/// Keeps the rows that meet conditions such as type=data,node!=7. Values of one column are
/// alternatives.
class RowFilter
{
  public:
    /// The columns that the conditions name.
    static std::vector<std::string> ListColumns(const std::string& flag,
                                                const std::string& conditions);

    RowFilter(const RowReader& rows,
              std::string flag,
              const std::string& conditions,
              std::optional<bool> ignoresCase);
    bool Keeps();
    /// After the last row. Throws an InputError if none was kept.
    Remarks Finish(const std::string& file, std::vector<Doubt>& doubts) const;

  private:
    struct Condition
    {
        size_t column;
        bool isNegated;
        std::vector<std::string> values{};
        std::set<std::string, std::less<>> others{}; ///< the first few that it saw
        std::map<std::string, bool, std::less<>>
            verdicts{}; ///< whether a cell is among the values, for the first few
    };

    bool IsAmong(std::string_view cell, const Condition& condition);

    std::optional<bool> m_ignoresCase;
    std::optional<Doubt> m_doubt;

    const RowReader& m_rows;
    std::string m_flag;
    std::string m_text;
    std::vector<Condition> m_conditions;
    uint64_t m_seen{0};
    uint64_t m_kept{0};
};

} // namespace aoi

#endif // AOI_ROW_FILTER_H
