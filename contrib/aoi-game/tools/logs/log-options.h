// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LOG_OPTIONS_H
#define AOI_LOG_OPTIONS_H

#include "flags/flags.h"

#include <optional>

namespace aoi
{

/// How one file's rows are to be read. Empty strings leave the choice to the reader.
struct RowOptions
{
    bool HasReceivers() const
    {
        return !receiver.empty() && receiver != "none";
    }

    std::string source;   ///< a column, several, or "none"
    std::string receiver; ///< a column, or "none"
    std::string key;
    std::string generated;
    std::string received;
    std::string delay; ///< a column, or "0"
    std::string where;
    std::string pattern;
    std::string unit;
    std::string rows;
    std::string sheet;
    std::optional<int64_t> clockOffset; ///< nanoseconds by which the receiver's clock is ahead
    std::optional<bool> ignoresCase;    ///< in names
    std::optional<bool> skipsComments;  ///< that look like rows
    bool hasHeader{true};
    char decimalMark{0};
};

struct LogOptions : RowOptions
{
    bool IsJoined() const
    {
        return !sent.empty() || !sentPattern.empty() || !sentWhere.empty();
    }

    std::string sent;
    std::string sentSource;
    std::string sentKey;
    std::string sentWhere;
    std::string sentPattern;
    std::string wrap;
    std::string dateFormat;
    std::string timeZone;
    std::string encoding;
};

FlagSpecs GetLogFlags();
/// Throws an InputError for a bad value.
void SetLogFlag(LogOptions& options, const std::string& name, const std::string& value);
LogOptions ReadLogOptions(const Flags& flags);

} // namespace aoi

#endif // AOI_LOG_OPTIONS_H
