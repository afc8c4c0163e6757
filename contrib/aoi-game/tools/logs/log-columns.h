// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LOG_COLUMNS_H
#define AOI_LOG_COLUMNS_H

#include "column-names.h"
#include "doubt.h"
#include "log-options.h"
#include "sample.h"

namespace aoi
{

struct LogColumns
{
    std::vector<size_t> source; ///< none if there is only one, or the other log names it
    std::optional<size_t> receiver;
    std::optional<size_t> key;
    std::optional<TimeColumn> generated;
    std::optional<TimeColumn> received;
    std::optional<TimeColumn> delay;
    std::vector<std::pair<size_t, Role>>
        uniform;                     ///< unused, and rightly so only if they have one value
    bool isEndGuessed{false};        ///< the reception time's name does not say which end it is
    bool isDelayUnitBorrowed{false}; ///< from the one --unit, which the times need too
    std::vector<size_t> unused;

    /// A column of whole seconds, and an unused one that seems to hold their fractions.
    struct Fraction
    {
        const char* flag;
        size_t seconds;
        size_t column;
        TimeUnit unit;
    };

    std::vector<Fraction> fractions;
    Remarks remarks;
    std::vector<Doubt> doubts;
};

/// As a flag can name it: by its name, or else by its number.
std::string ReferToColumn(const RowReader& rows, size_t column);

/// Whether a column with this name could be one of those.
bool IsLogColumn(const std::string& name, const RowOptions& options);
/// Those that the options name, or else the only ones with an obvious name.
LogColumns ChooseLogColumns(const std::string& where,
                            const RowReader& rows,
                            const RowOptions& options,
                            Rows kind);

} // namespace aoi

#endif // AOI_LOG_COLUMNS_H
