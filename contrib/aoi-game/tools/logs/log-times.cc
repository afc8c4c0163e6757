// SPDX-License-Identifier: GPL-2.0-only

#include "log-times.h"

#include "tables/csv-header.h"
#include "text/error.h"
#include "text/number.h"
#include "text/text.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

namespace aoi
{

namespace
{
bool
IsMissing(std::string_view cell)
{
    constexpr std::array<std::string_view, 8>
        WORDS{"nat", "na", "n/a", "#n/a", "nan", "null", "none", "-"};
    return cell.empty() || (cell.size() <= 4 && (cell[0] < '0' || cell[0] > '9') &&
                            std::find(WORDS.begin(), WORDS.end(), Lowercase(cell)) != WORDS.end());
}

[[noreturn]] void
Reject(const RowReader& rows, const TimeColumn& column, const std::string& cause)
{
    throw InputError("{}: {} {}",
                     rows.Locate(column.index),
                     Quote(Trim(rows.GetCell(column.index))),
                     cause);
}

/// The forms of date that need no flag, each with its twin where the month may come first.
const std::vector<std::array<std::string, 2>>&
ListDateForms()
{
    static const auto forms = [] {
        std::vector<std::array<std::string, 2>> list;
        for (const std::string time : {" %H:%M:%S",
                                       ", %H:%M:%S",
                                       " %I:%M:%S %p",
                                       ", %I:%M:%S %p",
                                       " %H:%M",
                                       " %I:%M %p",
                                       ""})
        {
            for (const char mark : {'/', '.', '-'})
            {
                list.push_back({fmt::format("%d{0}%m{0}%Y{1}", mark, time),
                                fmt::format("%m{0}%d{0}%Y{1}", mark, time)});
            }
            for (const char* date : {"%d %b %Y",
                                     "%d-%b-%Y",
                                     "%b %d %Y",
                                     "%b %d, %Y",
                                     "%Y-%m-%d",
                                     "%Y/%m/%d",
                                     "%Y.%m.%d"})
            {
                list.push_back({date + time, ""});
            }
        }
        return list;
    }();
    return forms;
}

/// Whether it has three fields or more, as no number has.
bool
CouldBeDate(std::string_view cell)
{
    const auto takeField = [&cell](size_t longest) {
        for (size_t i = 0; i <= longest && i < cell.size(); ++i)
        {
            if (const char mark = cell[i]; mark == '-' || mark == '.' || mark == '/' || mark == ' ')
            {
                cell.remove_prefix(i + 1);
                return true;
            }
        }
        return false;
    };
    if (cell.size() < 8 || cell.back() == 's')
    {
        return false;
    }
    cell.remove_prefix(1); // perhaps a sign
    return takeField(8) && takeField(9);
}

/// For a number that is no usable time, but may be a date without separators.
void
RejectCompactDate(const RowReader& rows, const TimeColumn& column)
{
    const std::string_view cell = Trim(rows.GetCell(column.index));
    const std::string format = "%Y%m%d%H%M%S";
    if (cell.substr(0, cell.find_first_of(".,")).size() == 14 && cell.substr(0, 2) == "20" &&
        ParseDateTime(cell, format))
    {
        Reject(rows, column, "looks like a date; if it is one, give --dateFormat=" + format);
    }
}

/// A spreadsheet's serial date: days since the end of 1899, with a time of day in whole
/// milliseconds.
std::optional<DateTime>
ReadSerialDate(const RowReader& rows, TimeColumn& column, std::string_view digits)
{
    constexpr double DAYS_BEFORE_1970 = 25569;
    constexpr size_t LEAST_DECIMALS = 7;
    const double days = ParseReal(digits).value_or(0);
    const double ms = (days - DAYS_BEFORE_1970) * 86'400'000;
    if (days < 36526 || days > 55153 || std::abs(ms - std::round(ms)) > 0.05)
    {
        return std::nullopt;
    } // from 2000 to 2050
    if (!std::exchange(column.isSerial, true))
    {
        column.serialDoubt = rows.Locate(column.index) + ": " + Quote(digits);
    }
    if (digits.size() - std::min(digits.find('.'), digits.size()) > LEAST_DECIMALS)
    {
        column.serialDoubt.clear();
    }
    return DateTime{std::llround(ms) * 1'000'000, false};
}

DateTime
ReadNumber(RowReader& rows, TimeColumn& column)
{
    std::string_view digits = rows.GetNumber(column.index);
    // ns-3 prints times with their unit: +1.5e+09ns.
    if (!digits.empty() && digits.back() == 's')
    {
        const size_t end = digits.find_last_not_of("smun") + 1;
        const std::optional<int> shift = ParseTimeUnit(digits.substr(end));
        if (const auto number =
                shift ? ParseDecimal(Trim(digits.substr(0, end)), *shift) : std::nullopt)
        {
            return {number->value, true};
        }
    }
    digits = Trim(digits);
    if (const auto date =
            column.unit || column.isDuration ? std::nullopt : ReadSerialDate(rows, column, digits))
    {
        return *date;
    }
    column.usedUnit = true;
    if (const std::optional<int64_t> time = column.unit ? column.unit->Scale(digits) : std::nullopt)
    {
        return {*time, true};
    }
    if (!ParseDecimal(digits, 0))
    {
        Reject(rows,
               column,
               "is neither a number nor a time such as 2014-11-10T13:53:41.69Z or 13:53:41.69; for "
               "another form of date, give --dateFormat");
    }
    if (column.isAddend)
    {
        Reject(rows,
               column,
               "has no known unit; the second column of a sum takes its unit from its name, so end "
               "that name with _s, _ms, _us or _ns");
    }
    RejectCompactDate(rows, column);
    const double number = ParseReal(digits).value_or(0);
    const std::string epoch = FindEpochUnit(number);
    Reject(rows,
           column,
           "has no known unit; " +
               (!epoch.empty() ? "it looks like a time since 1970, for which give --unit=" + epoch
                : number > 36526 && number < 55153
                    ? "give --unit=1d for a spreadsheet's days, or else s, ms, us or ns"
                    : "give it with --unit, as s, ms, us, ns, or a slot such as 15ms") +
               ". If the other column of times or delays has another unit, list both, with a comma "
               "between them");
}
} // namespace

bool
IsDateAlone(std::string_view cell)
{
    const auto fits = [cell](const std::string& format) {
        const auto date = format.empty() ? std::nullopt : ParseDateTime(cell, format);
        return date && date->ns % NS_PER_DAY == 0;
    };
    const auto& forms = ListDateForms();
    return CouldBeDate(cell) &&
           (fits("%Y-%m-%dT%H:%M:%S") || fits("%d/%m/%y") || fits("%m/%d/%y") || fits("%d.%m.%y") ||
            std::any_of(forms.begin(), forms.end(), [&](const auto& form) {
                return fits(form[0]) || fits(form[1]);
            }));
}

std::string
FindEpochUnit(double number)
{
    for (const char* name : {"s", "ms", "us", "ns"})
    {
        if (number >= 1.2e9 && number < 2.1e9)
        {
            return name;
        }
        number /= 1000;
    }
    return "";
}

std::optional<TimeUnit>
TimeUnit::FromWord(std::string_view word)
{
    static const std::map<std::string, std::string> SPELLINGS{{"sec", "s"},
                                                              {"secs", "s"},
                                                              {"seconds", "s"},
                                                              {"msec", "ms"},
                                                              {"millis", "ms"},
                                                              {"milliseconds", "ms"},
                                                              {"usec", "us"},
                                                              {"\u00B5s", "us"},
                                                              {"\u03BCs", "us"},
                                                              {"micros", "us"},
                                                              {"microseconds", "us"},
                                                              {"nsec", "ns"},
                                                              {"nsecs", "ns"},
                                                              {"nanosec", "ns"},
                                                              {"usecs", "us"},
                                                              {"nanos", "ns"},
                                                              {"nanoseconds", "ns"}};
    std::string name = NormaliseColumn(word);
    name = SPELLINGS.count(name) != 0 ? SPELLINGS.at(name) : name;
    const std::optional<int> digits = ParseTimeUnit(name);
    return digits ? std::optional(TimeUnit{name, ParseDecimal("1", *digits)->value, 1, digits})
                  : std::nullopt;
}

TimeUnit
TimeUnit::FromFlag(const std::string& text)
{
    const std::string name = Lowercase(Trim(text));
    if (const std::optional<TimeUnit> unit = FromWord(name))
    {
        return *unit;
    }
    if (name.empty() || name.find_first_of("0123456789.") != 0 || ParseReal(name))
    {
        throw InputError("--unit: {} is not one of s, ms, us, ns, a duration such as 15ms, or a "
                         "rate such as 32768Hz",
                         Quote(text));
    }
    if (EndsWith(name, "hz"))
    {
        return {text,
                NS_PER_SECOND,
                ReadWhole("--unit", name.substr(0, name.size() - 2), 1, 1000 * NS_PER_SECOND)};
    }
    return {text, ReadDuration("--unit", name, 1)};
}

std::optional<int64_t>
TimeUnit::Scale(std::string_view number) const
{
    constexpr int64_t LARGEST = std::numeric_limits<int64_t>::max();
    const std::optional<ScaledDecimal> whole = ParseDecimal(number, digits.value_or(0));
    if (!whole || digits || std::abs(whole->value) == LARGEST)
    {
        return whole ? std::optional(whole->value) : std::nullopt;
    }
    // As many decimals as fit beside the whole part.
    int decimals = 0;
    __int128_t divisor = per;
    for (int64_t room = std::abs(whole->value) + 1; !whole->exact && room < LARGEST / 10;
         room *= 10)
    {
        ++decimals;
        divisor *= 10;
    }
    const int64_t count = decimals == 0 ? whole->value : ParseDecimal(number, decimals)->value;
    const auto size = static_cast<int64_t>(
        std::min<__int128_t>((__int128_t{std::abs(count)} * ns + divisor / 2) / divisor, LARGEST));
    return count < 0 ? -size : size;
}

std::optional<DateTime>
TimeReader::ReadDate(const RowReader& rows, TimeColumn& column, std::string_view cell)
{
    if (m_dateFormat.empty() || column.isDuration)
    {
        return ReadUsualDate(rows, column, cell);
    }
    constexpr int LEAP_YEAR = 1972;
    std::optional<DateTime> date =
        ParseDateTime(cell, m_dateFormat, m_hints.isLeapYear ? LEAP_YEAR : 1970);
    if (!date && !m_hints.isLeapYear && ParseDateTime(cell, m_dateFormat, LEAP_YEAR))
    {
        m_hints.isLeapYear = true;
        throw DateHints(m_hints);
    }
    const bool fits = date.has_value();
    if (fits)
    {
        m_formatSeconds.Add(ToSeconds(date->ns));
        m_formatDays.Add(date->dayOfMonth);
    }
    date = fits ? date : ReadUsualDate(rows, column, cell);
    // With day and month swapped, a format fits only up to the 12th.
    if (date && std::exchange(column.fitsFormat, fits) == !fits)
    {
        Reject(rows,
               column,
               fmt::format("{} --dateFormat={}, unlike the dates above it; are two fields swapped?",
                           fits ? "fits" : "does not fit",
                           m_dateFormat));
    }
    return date;
}

std::optional<DateTime>
TimeReader::ReadUsualDate(const RowReader& rows, const TimeColumn& column, std::string_view cell)
{
    const bool isIso = LooksLikeDate(cell);
    if (const auto date = isIso ? ParseDateTime(cell) : std::nullopt; date || !CouldBeDate(cell))
    {
        return date;
    }
    const auto& forms = ListDateForms();
    for (size_t tried = 0; tried < forms.size() && m_dateFormat.empty();
         ++tried, m_latestForm = (m_latestForm + 1) % forms.size())
    {
        const auto& [dayFirst, monthFirst] = forms[m_latestForm];
        const bool hasTwin = !monthFirst.empty();
        const auto date =
            ParseDateTime(cell, hasTwin && m_hints.monthComesFirst ? monthFirst : dayFirst);
        const auto twin = hasTwin && !m_isOrderShown && !m_hints.monthComesFirst
                              ? ParseDateTime(cell, monthFirst)
                              : std::nullopt;
        if (twin && !date)
        {
            m_hints.monthComesFirst = true;
            throw DateHints(m_hints);
        }
        m_isOrderShown = m_isOrderShown || (date && hasTwin && !twin);
        // Where dates have dots, the day comes first.
        if (twin && twin->ns != date->ns && !m_doubt && dayFirst[2] != '.')
        {
            m_doubt = Doubt{fmt::format("in dates such as {} the day or the month could come first",
                                        Quote(cell)),
                            {{{"dateFormat", monthFirst}}},
                            {{"dateFormat", dayFirst}}};
        }
        if (date)
        {
            return date;
        }
    }
    if (isIso && m_dateFormat.empty())
    {
        Reject(rows,
               column,
               "is not a valid ISO 8601 time, such as 2014-11-10T13:53:41.69+01:00; for another "
               "form, give --dateFormat");
    }
    return std::nullopt;
}

void
TimeReader::Finish(const TimeColumn& column)
{
    if (!column.serialDoubt.empty())
    {
        throw InputError("{} has no known unit; give --unit=1d for a spreadsheet's days, or else "
                         "s, ms, us or ns",
                         column.serialDoubt);
    }
    column.clock.ListZones(m_allowedZones, m_refutedZones);
}

void
TimeReader::Finish(std::vector<Doubt>& doubts,
                   Remarks& remarks,
                   std::set<std::string>& flagsUsed) const
{
    flagsUsed.insert(
        {std::isnan(m_formatSeconds.least) ? "" : "dateFormat", m_someLackZones ? "timeZone" : ""});
    if (m_doubt && !m_isOrderShown)
    {
        doubts.push_back(*m_doubt);
    }
    Doubt summerTime{"the dates have no zone, and may pass a change of summer time",
                     {},
                     {{"timeZone", "UTC"}}};
    for (const std::string& zone : m_allowedZones)
    {
        if (m_refutedZones.count(zone) == 0 && summerTime.others.size() < 3)
        {
            summerTime.others.push_back({{"timeZone", zone}});
        }
    }
    if (!summerTime.others.empty())
    {
        doubts.push_back(summerTime);
    }
    if (m_formatDays.least > 0 && m_formatDays.least == m_formatDays.most &&
        m_formatSeconds.most - m_formatSeconds.least > 27 * ToSeconds(NS_PER_DAY))
    {
        remarks.warnings.emplace_back(
            "by --dateFormat, the month or the year of the dates changes, but never the day");
    }
}

std::optional<int64_t>
TimeReader::Read(RowReader& rows, TimeColumn& column)
{
    // After a column's first number, others like it are spared the search for other forms.
    if (column.usedUnit && column.unit->digits && column.addends.empty() && m_dateFormat.empty())
    {
        const std::string_view cell = rows.GetCell(column.index);
        const std::optional<ScaledDecimal> number = ParseDecimal(cell, *column.unit->digits);
        // GetNumber notes the decimal mark, and drops a point that separates thousands.
        if (number && std::abs(number->value) < TIME_LIMIT_NS &&
            (rows.HasDecimalPoints() || rows.GetNumber(column.index).size() == cell.size()))
        {
            return number->value;
        }
    }
    return ReadAnyForm(rows, column);
}

std::optional<int64_t>
TimeReader::ReadAnyForm(RowReader& rows, TimeColumn& column)
{
    const std::string_view cell = Trim(rows.GetCell(column.index));
    if (IsMissing(cell))
    {
        return std::nullopt;
    }
    DateTime time{0, true};
    if (const std::optional<DateTime> date = ReadDate(rows, column, cell))
    {
        if (column.isDuration)
        {
            Reject(rows, column, "is a date, and no delay");
        }
        time = *date;
    }
    else
    {
        const std::optional<int64_t> clock = cell.substr(0, 5).find(':') != std::string_view::npos
                                                 ? ParseClockTime(cell)
                                                 : std::nullopt;
        if (!clock && !column.isDuration && !m_dateFormat.empty() && CouldBeDate(cell))
        {
            Reject(rows, column, "does not fit --dateFormat=" + m_dateFormat);
        }
        time = clock ? DateTime{*clock, true} : ReadNumber(rows, column);
    }
    for (TimeColumn& addend : column.addends)
    {
        const std::optional<int64_t> more = Read(rows, addend);
        if (!more)
        {
            return std::nullopt;
        }
        time.ns += std::abs(time.ns) < TIME_LIMIT_NS ? *more : 0;
    }
    if (std::abs(time.ns) >= TIME_LIMIT_NS)
    {
        RejectCompactDate(rows, column);
        Reject(rows, column, "is more than 146 years from 0 (or 1970); is the unit right?");
    }
    return column.isDuration ? time.ns : ApplyZone(rows, column, time);
}

int64_t
TimeReader::ApplyZone(const RowReader& rows, TimeColumn& column, const DateTime& time)
{
    const bool hasZone = time.hasZone;
    if (!hasZone && m_zone)
    {
        m_someLackZones = true;
        const std::optional<int64_t> utc = column.clock.Convert(time.ns, *m_zone);
        if (!utc)
        {
            Reject(rows, column, "lies in an hour that the clocks of --timeZone skipped");
        }
        return *utc;
    }
    if (m_zone)
    {
        return time.ns;
    }
    if (std::exchange(column.hasZones, hasZone) == !hasZone)
    {
        Reject(rows,
               column,
               "mixes dates that have no zone with other times in one column; name their zone with "
               "--timeZone");
    }
    (hasZone ? m_someHaveZones : m_someLackZones) = true;
    if (m_someHaveZones && m_someLackZones && !m_knowsOffset)
    {
        Reject(rows,
               column,
               "mixes dates that have no zone with other times, which count as UTC; name their "
               "zone with --timeZone, or say with --clockOffset how far the receiver's clock is "
               "ahead of the sender's");
    }
    if (!hasZone)
    {
        column.clock.Observe(time.ns);
    }
    return time.ns;
}

} // namespace aoi
