// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DATE_TIME_H
#define AOI_DATE_TIME_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace aoi
{
constexpr int64_t NS_PER_DAY = 86'400'000'000'000;

struct DateTime
{
    int64_t ns; ///< since 1970 in UTC, or on its own clock if it has no zone; +-INT64_MAX if out of
                ///< range
    bool hasZone;
    int dayOfMonth{0}; ///< as written; 0 if it is not
};

/// Whether the text starts like a date, and so is no plain number.
bool LooksLikeDate(std::string_view text);
/// ISO 8601, extended or basic: 2014-11-10T13:53:41.69+01:00. A space may stand for the T.
std::optional<DateTime> ParseDateTime(std::string_view text);
/// By a format of strptime's. A fraction may follow %S or %s, and a zone the whole.
/// @param year of a date that has none
std::optional<DateTime> ParseDateTime(std::string_view text,
                                      const std::string& format,
                                      int year = 1970);

/// In UTC, for people; as a duration if it lies within days of 0.
std::string FormatInstant(int64_t ns);

/// Nanoseconds, from 13:53:41.69, 1:53:41.69 PM or 53:41.69.
std::optional<int64_t> ParseClockTime(std::string_view text);
} // namespace aoi

#endif // AOI_DATE_TIME_H
