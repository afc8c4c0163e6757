// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LOG_FORMAT_H
#define AOI_LOG_FORMAT_H

#include "files/input-file.h"
#include "log-options.h"
#include "sample.h"
#include "tables/row-reader.h"

#include <memory>

namespace aoi
{

struct OpenedLog
{
    std::unique_ptr<RowReader> rows;
    std::string format;
    RowOptions options; ///< the user's, and those that the format or its tool implies
    std::string placeWord{"line"};
    bool hasOtherEvents{false}; ///< so a row without a source is no mistake
    Remarks remarks{};
    Bound bound{Bound::NONE};
    std::string whereFlag{"--where"}; ///< for messages, which must not blame the user for a recipe
};

/// Find out what a file is, and open it.
OpenedLog OpenLog(InputFile& file, const RowOptions& options, Rows kind);

} // namespace aoi

#endif // AOI_LOG_FORMAT_H
