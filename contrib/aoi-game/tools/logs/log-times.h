// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_LOG_TIMES_H
#define AOI_LOG_TIMES_H

#include "date-time.h"
#include "log-options.h"
#include "tables/row-reader.h"
#include "text/number.h"
#include "time-zones.h"

namespace aoi
{

/// Nanoseconds, as a fraction: a clock's tick need not be a whole number of them.
struct TimeUnit
{
    /// From a word such as ms or seconds.
    static std::optional<TimeUnit> FromWord(std::string_view word);
    /// Also from a duration or a rate. Throws an InputError.
    static TimeUnit FromFlag(const std::string& text);

    /// A number of this unit in nanoseconds, up to +-INT64_MAX; nothing if it is no number.
    std::optional<int64_t> Scale(std::string_view number) const;

    bool operator==(const TimeUnit& other) const
    {
        return ns == other.ns && per == other.per;
    }

    std::string name;
    int64_t ns;
    int64_t per{1};
    std::optional<int> digits{}; ///< if it is a power of ten
};

struct TimeColumn
{
    size_t index;
    std::optional<TimeUnit> unit{};
    bool isDuration{false};
    bool usedUnit{false};              ///< some cell was a bare number
    std::vector<TimeColumn> addends{}; ///< such as the nanoseconds beside its seconds
    bool isAddend{false};
    std::optional<bool> fitsFormat{}; ///< whether its dates are read by --dateFormat
    std::optional<bool> hasZones{};
    LocalClock clock{};
    bool isSerial{false}; ///< it counts days as a spreadsheet does
    std::string
        serialDoubt{}; ///< why it may not, until a cell has the many decimals of a time of day
};

/// What some date has shown of all. When it does, this is thrown, and the file must be read again.
struct DateHints : std::exception
{
    bool monthComesFirst{false};
    bool isLeapYear{false}; ///< for dates without a year
};

/// The unit in which a number is a time since 1970, from 2008 to 2036; empty if there is none.
std::string FindEpochUnit(double number);

/// Whether a cell holds a date with no time of day, or with midnight as in a workbook.
bool IsDateAlone(std::string_view cell);

/// Reads times, and sees to it that they are all on one clock.
class TimeReader
{
  public:
    TimeReader(const LogOptions& options, DateHints hints)
        : m_knowsOffset(options.clockOffset.has_value()),
          m_dateFormat(options.dateFormat),
          m_hints(std::move(hints))
    {
        if (!options.timeZone.empty())
        {
            m_zone = LoadTimeZone(options.timeZone);
        }
    }

    /// After a column's last row.
    void Finish(const TimeColumn& column);

    /// After the last row of all. Adds to the doubts, the warnings and the flags that had a use.
    void Finish(std::vector<Doubt>& doubts,
                Remarks& remarks,
                std::set<std::string>& flagsUsed) const;

    /// Nothing if the row has no value there.
    std::optional<int64_t> Read(RowReader& rows, TimeColumn& column);

  private:
    std::optional<int64_t> ReadAnyForm(RowReader& rows, TimeColumn& column);
    std::optional<DateTime> ReadDate(const RowReader& rows,
                                     TimeColumn& column,
                                     std::string_view cell);
    std::optional<DateTime> ReadUsualDate(const RowReader& rows,
                                          const TimeColumn& column,
                                          std::string_view cell);
    /// Returns the time in UTC, if its zone is known.
    int64_t ApplyZone(const RowReader& rows, TimeColumn& column, const DateTime& time);

    std::optional<cctz::time_zone> m_zone;
    std::set<std::string> m_allowedZones;
    std::set<std::string> m_refutedZones;

    bool m_knowsOffset;
    bool m_someHaveZones{false}; ///< or need none, as numbers do
    bool m_someLackZones{false};
    std::string m_dateFormat;
    Range m_formatSeconds; ///< of the dates that the format has read
    Range m_formatDays;    ///< of the month, in those dates
    DateHints m_hints;
    bool m_isOrderShown{false};
    std::optional<Doubt> m_doubt; ///< of a date whose day could be its month
    size_t m_latestForm{0};
};

} // namespace aoi

#endif // AOI_LOG_TIMES_H
