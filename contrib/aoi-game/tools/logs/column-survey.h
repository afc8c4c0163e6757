// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COLUMN_SURVEY_H
#define AOI_COLUMN_SURVEY_H

#include "tables/row-reader.h"

namespace aoi
{

/// Watches for a column that says tx in some rows and rx in others, whatever it is called.
class DirectionWatch
{
  public:
    /// @param ignored columns that name nodes, which may well be called so
    explicit DirectionWatch(std::vector<size_t> ignored)
        : m_ignored(std::move(ignored))
    {
    }

    void Observe(const RowReader& rows);

    struct Mixture
    {
        size_t column;
        std::string send{}; ///< as the log spells them
        std::string reception{};
    };

    /// The first column that has had both.
    std::optional<Mixture> FindMixture() const;

  private:
    std::vector<size_t> m_ignored;
    uint64_t m_rows{0};
    std::vector<Mixture> m_columns;
};

} // namespace aoi

#endif // AOI_COLUMN_SURVEY_H
