// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_LOG_COLUMNS_H
#define AOI_CLI_LOG_COLUMNS_H

#include "analyze/log.h"
#include "input/row-reader.h"

namespace aoi
{
struct TimeColumn
{
    size_t index;
    std::optional<int> unit; ///< as ParseTimeUnit gives it
};

struct LogColumns
{
    size_t source;
    TimeColumn generated;
    TimeColumn received;
    std::vector<std::string> warnings{};
};

/// Whether a column with this normalised name could be one of the three.
bool IsLogColumn(const std::string& name, const LogOptions& options);
/// Those that the options name, or else the only ones with an obvious name.
LogColumns ChooseLogColumns(const std::string& fileName,
                            const RowReader& rows,
                            const LogOptions& options);
} // namespace aoi

#endif // AOI_CLI_LOG_COLUMNS_H
