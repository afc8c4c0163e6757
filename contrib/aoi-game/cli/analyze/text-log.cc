// SPDX-License-Identifier: GPL-2.0-only

#include "analyze/log-columns.h"
#include "input/date-time.h"
#include "input/json-lines-reader.h"
#include "input/table-reader.h"
#include "support/error.h"
#include "support/number.h"
#include "support/text.h"

#include <array>

namespace aoi
{
namespace
{
bool
IsMissing(std::string_view cell)
{
    constexpr std::array<std::string_view, 7>
        WORDS{"nat", "na", "n/a", "#n/a", "nan", "null", "none"};
    return cell.empty() || (cell.size() <= 4 &&
                            std::find(WORDS.begin(), WORDS.end(), Lowercase(cell)) != WORDS.end());
}

/// Reads times, and sees to it that they are all on one clock.
class TimeReader
{
  public:
    explicit TimeReader(RowReader& rows)
        : m_rows(rows)
    {
    }

    int64_t Read(const TimeColumn& column)
    {
        const std::string_view cell = Trim(m_rows.GetCell(column.index));
        const DateTime time =
            LooksLikeDate(cell) ? ReadDate(column, cell) : DateTime{ReadNumber(column, cell), true};
        if (std::abs(time.ns) >= TIME_LIMIT_NS)
        {
            Reject(column, cell, "is more than 146 years from 0 (or 1970); is the unit right?");
        }
        if (time.hasZone != m_hasZones.value_or(time.hasZone))
        {
            Reject(column, cell, "mixes dates that have no zone with other times; add the zone");
        }
        m_hasZones = time.hasZone;
        return time.ns;
    }

    bool LacksZones() const
    {
        return m_hasZones == false;
    }

  private:
    [[noreturn]] void Reject(const TimeColumn& column,
                             std::string_view cell,
                             const char* cause) const
    {
        throw InputError("{}: {} {}", m_rows.Locate(column.index), Quote(cell), cause);
    }

    DateTime ReadDate(const TimeColumn& column, std::string_view cell) const
    {
        const std::optional<DateTime> time = ParseDateTime(cell);
        if (!time)
        {
            Reject(column,
                   cell,
                   "is not a valid ISO 8601 time, such as 2014-11-10T13:53:41.69+01:00");
        }
        return *time;
    }

    int64_t ReadNumber(const TimeColumn& column, std::string_view cell)
    {
        std::string_view digits = m_rows.GetNumber(column.index);
        std::optional<int> unit = column.unit;
        // ns-3 prints times with their unit: +1.5e+09ns.
        if (!digits.empty() && digits.back() == 's')
        {
            const size_t end = digits.find_last_not_of("smun") + 1;
            unit = ParseTimeUnit(digits.substr(end));
            digits = unit ? Trim(digits.substr(0, end)) : digits;
        }
        const std::optional<ScaledDecimal> number = ParseDecimal(digits, unit.value_or(0));
        if (!number)
        {
            Reject(column,
                   cell,
                   "is neither a number (without thousands separators) nor an ISO 8601 time");
        }
        if (!unit)
        {
            Reject(column, cell, "has no known unit; give --unit=s, ms, us or ns");
        }
        return number->value;
    }

    RowReader& m_rows;
    std::optional<bool> m_hasZones;
};

std::unique_ptr<RowReader>
OpenRows(InputFile& file, const LogOptions& options)
{
    if (JsonLinesReader::Recognises(file))
    {
        return std::make_unique<JsonLinesReader>(file);
    }
    return std::make_unique<TableReader>(
        file,
        TableReader::Options{
            [&options](const std::string& name) { return IsLogColumn(name, options); },
            false,
            options.decimalMark,
            "if it is a decimal, give --decimal=comma or --decimal=point"});
}
} // namespace

std::vector<std::string>
ReadTextLog(InputFile& file, const LogOptions& options, const ReceptionSink& sink)
{
    const std::unique_ptr<RowReader> rows = OpenRows(file, options);
    LogColumns columns = ChooseLogColumns(file.GetName(), *rows, options);
    TimeReader times(*rows);
    while (rows->Next())
    {
        Reception reception{rows->GetName(columns.source),
                            times.Read(columns.generated),
                            std::nullopt,
                            rows->GetLine()};
        if (reception.source.empty())
        {
            throw InputError("{}: the source has no name", rows->Locate(columns.source));
        }
        if (!IsMissing(Trim(rows->GetCell(columns.received.index))))
        {
            reception.received = times.Read(columns.received);
        }
        sink(reception);
    }
    for (const std::string& warning : rows->GetWarnings())
    {
        columns.warnings.push_back(warning);
    }
    if (times.LacksZones())
    {
        columns.warnings.push_back(
            file.GetName() +
            ": the dates have no zone, and are taken to be on one clock that never jumps");
    }
    return columns.warnings;
}
} // namespace aoi
