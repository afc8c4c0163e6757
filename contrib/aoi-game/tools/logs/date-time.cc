// SPDX-License-Identifier: GPL-2.0-only

// The fields are cut out by hand, as the stream parsers of date libraries take microseconds each.
// The calendar is cctz's.

#include "date-time.h"

#include "date-format.h"
#include "text/number.h"
#include "text/text.h"

#include "ns3/aoi-record.h"

#include <algorithm>
#include <cctz/time_zone.h>
#include <cstdlib>
#include <ctime>

namespace aoi
{
namespace
{
class Cursor
{
  public:
    explicit Cursor(std::string_view text)
        : m_rest(text)
    {
    }

    /// Take one of these characters, if one is next.
    bool Skip(std::string_view letters)
    {
        const bool found = !m_rest.empty() && letters.find(m_rest[0]) != std::string_view::npos;
        m_rest.remove_prefix(found ? 1 : 0);
        return found;
    }

    /// A number of exactly this many digits, no larger than `most`.
    int Take(int digits, int most)
    {
        int value = 0;
        for (int i = 0; i < digits; ++i)
        {
            m_good = m_good && HasDigit();
            value = m_good ? 10 * value + (m_rest[0] - '0') : 0;
            m_rest.remove_prefix(m_good ? 1 : 0);
        }
        m_good = m_good && value <= most;
        return value;
    }

    /// Digits after a decimal mark, in nanoseconds.
    int64_t TakeFraction()
    {
        m_good = m_good && HasDigit();
        int64_t tenths = 0;
        for (int64_t weight = NS_PER_SECOND; HasDigit(); weight /= 10, m_rest.remove_prefix(1))
        {
            tenths += weight * (m_rest[0] - '0');
        }
        return (tenths + 5) / 10;
    }

    bool HasDigit() const
    {
        return !m_rest.empty() && m_rest[0] >= '0' && m_rest[0] <= '9';
    }

    bool IsGood() const
    {
        return m_good;
    }

    std::string_view GetRest() const
    {
        return m_rest;
    }

  private:
    std::string_view m_rest;
    bool m_good{true};
};

/// Seconds ahead of UTC.
std::optional<int>
ParseZone(std::string_view text)
{
    if (text == "Z" || text == "z" || text == "UTC" || text == "GMT")
    {
        return 0;
    }
    Cursor cursor(text);
    const bool west = cursor.Skip("-");
    if (!west && !cursor.Skip("+"))
    {
        return std::nullopt;
    }
    const int hours = cursor.Take(2, 23);
    const int minutes = cursor.Skip(":") || cursor.HasDigit() ? cursor.Take(2, 59) : 0;
    if (!cursor.IsGood() || !cursor.GetRest().empty())
    {
        return std::nullopt;
    }
    return (west ? -60 : 60) * (60 * hours + minutes);
}

/// @param zone seconds ahead of UTC, unless the text that is left names one
std::optional<DateTime>
Assemble(const std::tm& time, int64_t fraction, std::string_view rest, std::optional<int> zone)
{
    const int year = time.tm_year + 1900;
    const int month = time.tm_mon + 1;
    zone = Trim(rest).empty() ? zone : ParseZone(Trim(rest));
    if ((!zone && !Trim(rest).empty()) || month == 0 || time.tm_mday == 0 || year < 100)
    {
        return std::nullopt;
    }
    if (year < 1700 || year > 2200)
    {
        return DateTime{(year < 1970 ? -1 : 1) * std::numeric_limits<int64_t>::max(),
                        zone.has_value()};
    }
    const cctz::civil_day day(year, month, time.tm_mday);
    if (day.day() != time.tm_mday)
    {
        return std::nullopt;
    }
    const int64_t days = day - cctz::civil_day();
    return DateTime{
        (((days * 24 + time.tm_hour) * 60 + time.tm_min) * 60 + time.tm_sec - zone.value_or(0)) *
                NS_PER_SECOND +
            fraction,
        zone.has_value(),
        time.tm_mday};
}

/// Takes the fraction of a second out of the text, and any %f out of the format, as strptime knows
/// neither. Returns its nanoseconds.
int64_t
CutFraction(std::string& text, std::string& format)
{
    const size_t seconds = std::min({format.find("%S"), format.find("%T"), format.find("%s")});
    if (seconds == std::string::npos)
    {
        return 0;
    }
    std::tm unused{};
    const char* end = strptime(text.c_str(), format.substr(0, seconds + 2).c_str(), &unused);
    const bool isSpelled = format.find("%f") == seconds + 3;
    int64_t fraction = 0;
    if (Cursor cursor(end != nullptr ? end : "");
        cursor.Skip(isSpelled ? format.substr(seconds + 2, 1) : ".,") && cursor.HasDigit())
    {
        fraction = cursor.TakeFraction();
        text = std::string(text.c_str(), end).append(cursor.GetRest());
    }
    format.erase(seconds + 2, isSpelled ? 3 : 0);
    return fraction;
}

/// For a text that fits its format. strptime would turn %s into this machine's local time.
DateTime
ReadUnixTime(const std::string& text, const std::string& formatBefore, int64_t fraction)
{
    std::tm unused{};
    const char* digits = strptime(text.c_str(), formatBefore.c_str(), &unused);
    const int64_t seconds = std::strtoll(digits != nullptr ? digits : "", nullptr, 10);
    return {std::clamp<int64_t>(seconds, 0, TIME_LIMIT_NS / NS_PER_SECOND + 1) * NS_PER_SECOND +
                fraction,
            true};
}
} // namespace

bool
LooksLikeDate(std::string_view text)
{
    return text.size() >= 10 &&
           (((text[4] == '-' || text[4] == '/') && text[7] == text[4]) || text[8] == 'T');
}

std::optional<DateTime>
ParseDateTime(std::string_view text)
{
    Cursor cursor(text);
    std::tm time{};
    time.tm_year = cursor.Take(4, 9999) - 1900;
    cursor.Skip("-/");
    time.tm_mon = cursor.Take(2, 12) - 1;
    cursor.Skip("-/");
    time.tm_mday = cursor.Take(2, 31);
    const bool hasTime = cursor.Skip("Tt ");
    time.tm_hour = cursor.Take(2, 23);
    cursor.Skip(":");
    time.tm_min = cursor.Take(2, 59);
    const bool hasSeconds = cursor.Skip(":") || cursor.HasDigit();
    time.tm_sec = hasSeconds ? cursor.Take(2, 60) : 0;
    const int64_t fraction = hasSeconds && cursor.Skip(".,") ? cursor.TakeFraction() : 0;
    return cursor.IsGood() && hasTime ? Assemble(time, fraction, cursor.GetRest(), std::nullopt)
                                      : std::nullopt;
}

std::optional<DateTime>
ParseDateTime(std::string_view text, const std::string& format, int year)
{
    std::string whole(text);
    std::string plain = format;
    const int64_t fraction = CutFraction(whole, plain);
    std::tm time{};
    time.tm_year = year - 1900;
    time.tm_mday = 1;
    const char* rest = strptime(whole.c_str(), plain.c_str(), &time);
    if (rest == nullptr)
    {
        return std::nullopt;
    }
    const auto has = [fields = ListFields(plain)](std::string_view letters) {
        return std::find_first_of(fields.begin(), fields.end(), letters.begin(), letters.end()) !=
               fields.end();
    };
    // A time of day, like a number, needs no zone.
    const bool knowsZone = has("z") || !has("dejDFcx");
    // strptime places the day of the year only if it has the year.
    const int64_t days = has("j") && !has("YyC") ? time.tm_yday : 0;
    if (days > 0)
    {
        time.tm_mon = 0;
        time.tm_mday = 1;
    }
    const std::optional<DateTime> date =
        Assemble(time,
                 fraction,
                 rest,
                 knowsZone ? std::optional<int>(time.tm_gmtoff) : std::nullopt);
    if (date && has("s"))
    {
        return ReadUnixTime(whole, plain.substr(0, plain.find("%s")), fraction);
    }
    return date && days > 0 ? DateTime{date->ns + days * NS_PER_DAY, date->hasZone} : date;
}

std::string
FormatInstant(int64_t ns)
{
    const std::string seconds = ns3::AoiFormatSeconds(ns);
    return ns < 1'000'000 * NS_PER_SECOND ? seconds + " s"
                                          : cctz::format("%Y-%m-%d %H:%M:%E*S",
                                                         cctz::time_point<std::chrono::nanoseconds>(
                                                             std::chrono::nanoseconds(ns)),
                                                         cctz::utc_time_zone());
}

std::optional<int64_t>
ParseClockTime(std::string_view text)
{
    Cursor cursor(text);
    const size_t digits = text.find(':');
    int64_t seconds = digits >= 1 && digits <= 4 ? cursor.Take(static_cast<int>(digits), 9999) : 0;
    int colons = 0;
    for (; colons < 2 && cursor.Skip(":"); ++colons)
    {
        seconds = 60 * seconds + cursor.Take(2, 59);
    }
    const bool hasFraction = cursor.Skip(".,");
    const int64_t fraction = hasFraction ? cursor.TakeFraction() : 0;
    const std::string half = Lowercase(Trim(cursor.GetRest()));
    if (constexpr int64_t NOON = 43'200; cursor.IsGood() && colons == 2 && digits > 0 &&
                                         seconds < NOON + 3600 && (half == "am" || half == "pm"))
    {
        return (seconds % NOON + (half == "pm" ? NOON : 0)) * NS_PER_SECOND + fraction;
    }
    // 10:30 could be hours or minutes.
    if (!cursor.IsGood() || !cursor.GetRest().empty() || digits == 0 ||
        colons < (hasFraction ? 1 : 2))
    {
        return std::nullopt;
    }
    return seconds * NS_PER_SECOND + fraction;
}
} // namespace aoi
