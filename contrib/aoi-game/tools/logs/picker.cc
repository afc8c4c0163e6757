// SPDX-License-Identifier: GPL-2.0-only

#include "picker.h"

#include "readers/made-rows.h"
#include "row-filter.h"
#include "tables/csv-reader.h"
#include "text/error.h"
#include "text/text.h"

namespace aoi
{

Picker::Picker(InputFile& file, const RowOptions& options, Rows kind, TimeReader& times)
    : m_file(file),
      m_log(OpenLog(file, options, kind)),
      m_rows(*m_log.rows),
      m_kind(kind),
      m_times(times),
      m_columns(ChooseLogColumns(
          fmt::format("{}, {} {}", file.GetName(), m_log.placeWord, m_rows.GetLine()),
          m_rows,
          m_log.options,
          kind)),
      m_survey(m_rows, m_columns, m_log.options, kind)
{
}

std::string
Picker::NameSourceColumns() const
{
    std::vector<std::string> names;
    names.reserve(m_columns.source.size());
    for (const size_t column : m_columns.source)
    {
        names.push_back(m_rows.GetColumns()[column]);
    }
    return names.empty() ? "none" : Join(names, ",");
}

bool
Picker::HasColumns(const std::string& names) const
{
    const std::vector<std::string> list = Split(names, ',');
    return std::all_of(list.begin(), list.end(), [this](const std::string& name) {
        return m_rows.FindColumn(name);
    });
}

void
Picker::Read(const SampleSink& sink, LogFindings& findings)
{
    RowFilter filter(m_rows,
                     m_kind == Rows::SENDS ? "--sentWhere" : m_log.whereFlag,
                     m_log.options.where,
                     m_log.options.ignoresCase);
    m_rows.ForEachRow([&] {
        if (!filter.Keeps())
        {
            m_rows.Drop();
        }
        else if (Sample sample; Pick(sample))
        {
            sink(sample);
        }
    });
    findings.Add(m_columns.remarks);
    findings.Add(m_rows.GetRemarks());
    findings.Add(filter.Finish(m_file.GetName(), findings.doubts));
    const char* lack = m_kind != Rows::SAMPLES ? "a key or a time"
                       : m_columns.generated   ? "a generation time"
                                               : "a time or a delay";
    findings.leftOut["without_generation"] += m_incomplete.GetCount();
    findings.WarnOfLeftOut(
        Locate(m_incomplete),
        m_incomplete.GetCount(),
        "row",
        fmt::format("without {}{}", m_log.hasOtherEvents ? "a source or " : "", lack));
    findings.Add(m_log.remarks);
    Describe(findings);
    if (m_kind != Rows::SENDS)
    {
        ListDoubts(findings);
    }
}

void
Picker::ListDoubts(LogFindings& findings) const
{
    std::vector<Doubt>& doubts = findings.doubts;
    if (m_dateChanges)
    {
        doubts.push_back(Doubt::Plain("the times of day have a date that changes", m_withDates));
    }
    Reading sums;
    for (const LogColumns::Fraction& fraction : m_columns.fractions)
    {
        sums.emplace_back(fraction.flag,
                          ReferToColumn(m_rows, fraction.seconds) + "+" +
                              ReferToColumn(m_rows, fraction.column));
    }
    if (!sums.empty())
    {
        doubts.push_back(
            Doubt::Plain("the fractions of its seconds are in a column of their own", sums));
    }
    if (const auto* table = dynamic_cast<const CsvReader*>(&m_rows))
    {
        if (const Tally& rows = table->GetCommentedRows();
            rows.GetCount() > 0 && !m_log.options.skipsComments)
        {
            doubts.push_back({fmt::format("{} could be rows or comments ({})",
                                          Count(rows.GetCount(), "line"),
                                          rows.Locate("").substr(2)),
                              {{{"comments", "false"}}},
                              {{"comments", "true"}}});
        }
        const size_t time = (m_columns.generated ? m_columns.generated : m_columns.received)->index;
        if (IsTotal(m_label) || IsStatistic(m_label))
        {
            findings.summaryRow = {m_label, ReferToColumn(m_rows, 0) + "!=" + m_label};
        }
        else if (m_isSum && m_sumCell.find(',') == std::string::npos)
        {
            findings.summaryRow = {m_label, ReferToColumn(m_rows, time) + "!=" + m_sumCell};
        }
        else if (m_isSum)
        {
            throw InputError("{}: the last row is the sum of the others; delete it",
                             m_file.GetName());
        }
    }
    if (const auto* made = dynamic_cast<const MadeRows*>(&m_rows))
    {
        doubts.insert(doubts.end(), made->GetDoubts().begin(), made->GetDoubts().end());
    }
    doubts.insert(doubts.end(), m_columns.doubts.begin(), m_columns.doubts.end());
    m_survey.ListDoubts(doubts);
}

/// A spreadsheet's totals row may have a label in any language, or none.
void
Picker::WatchSums(const Sample& sample)
{
    const std::array times{static_cast<double>(sample.generated.value_or(0)),
                           static_cast<double>(sample.received.value_or(0))};
    const auto isSum = [&](size_t end) {
        return times[end] > 0 && std::abs(times[end] - m_sums[end]) <= 1e-6 * times[end];
    };
    m_isSum = ++m_summed > 4 && isSum(0) && isSum(1);
    m_sums = {m_sums[0] + times[0], m_sums[1] + times[1]};
    const std::string_view first = m_rows.GetCell(0);
    if (m_isSum)
    {
        m_sumCell =
            m_rows.GetCell((m_columns.generated ? m_columns.generated : m_columns.received)->index);
    }
    // Most first cells are numbers, or as in the row before.
    if (m_isSum || (!first.empty() && (first[0] < '0' || first[0] > '9') && m_summed > 1))
    {
        m_label = first;
    }
    else
    {
        m_label.clear();
    }
}

/// Forgets a column of fractions once a row shows that it is none.
void
Picker::WatchFractions()
{
    std::vector<LogColumns::Fraction>& fractions = m_columns.fractions;
    const auto isRefuted = [this](const LogColumns::Fraction& fraction) {
        const std::optional<ScaledDecimal> whole =
            ParseDecimal(Trim(m_rows.GetCell(fraction.seconds)), 0);
        return whole &&
               (!whole->exact ||
                fraction.unit.Scale(Trim(m_rows.GetCell(fraction.column))).value_or(INT64_MAX) >=
                    NS_PER_SECOND);
    };
    fractions.erase(std::remove_if(fractions.begin(), fractions.end(), isRefuted), fractions.end());
}

bool
Picker::Pick(Sample& sample)
{
    sample.place = m_rows.GetLine();
    sample.key = m_columns.key ? Trim(m_rows.GetName(*m_columns.key)) : "";
    PickSource(sample);
    const bool lacksSource =
        !m_columns.source.empty() &&
        sample.source.find_first_not_of(NAME_SEPARATOR) == std::string_view::npos;
    if (!PickTimes(sample) || (m_columns.key && sample.key.empty()) ||
        (lacksSource && m_log.hasOtherEvents))
    {
        m_incomplete.Add(sample.place);
        return false;
    }
    if (m_log.format == "table")
    {
        WatchSums(sample);
    }
    if (lacksSource && !m_isSum && !IsTotal(m_label))
    {
        throw InputError("{}: the source has no name", m_rows.Locate(m_columns.source[0]));
    }
    if (m_columns.receiver)
    {
        sample.receiver = m_rows.GetName(*m_columns.receiver);
        sample.receiver = sample.receiver.empty() ? "?" : sample.receiver;
    }
    if (sample.received)
    {
        m_survey.Observe(sample.source);
    }
    if (!m_columns.fractions.empty())
    {
        WatchFractions();
    }
    WatchDates(sample);
    return true;
}

/// If the column holds a time of day, notes the nearest column that holds a date.
void
Picker::FindDates(const char* flag,
                  const std::optional<TimeColumn>& column,
                  std::optional<int64_t> time)
{
    // A workbook gives a time of day as seconds, such as 3600s.
    if (!column || !time || *time >= NS_PER_DAY ||
        m_rows.GetCell(column->index).find_first_of(":s") == std::string_view::npos)
    {
        return;
    }
    m_hasTimesOfDay = true;
    const std::vector<std::string>& names = m_rows.GetColumns();
    for (size_t step = 2; step < 2 * names.size(); ++step)
    {
        const size_t other = step % 2 == 0 ? column->index - step / 2 : column->index + step / 2;
        if (other < names.size() && IsDateAlone(Trim(m_rows.GetCell(other))))
        {
            m_firstDates.emplace(other, m_rows.GetCell(other));
            m_withDates.emplace_back(flag,
                                     ReferToColumn(m_rows, other) + '+' +
                                         ReferToColumn(m_rows, column->index));
            return;
        }
    }
}

/// Times of day are right without their date, as long as it stays the same.
void
Picker::WatchDates(const Sample& sample)
{
    if (!m_hasSoughtDates)
    {
        FindDates("generated", m_columns.generated, sample.generated);
        FindDates("received",
                  m_columns.received,
                  sample.received
                      ? std::optional(*sample.received + m_log.options.clockOffset.value_or(0))
                      : std::nullopt);
        m_hasSoughtDates = sample.received || m_kind == Rows::SENDS;
        m_withDates.resize(m_hasSoughtDates ? m_withDates.size() : 0);
    }
    for (const auto& [column, first] : m_firstDates)
    {
        const std::string_view date = m_rows.GetCell(column);
        m_dateChanges = m_dateChanges || (date != first && IsDateAlone(Trim(date)));
    }
}

/// Where both times share a date, it fits only one end of a sample that is under way at midnight.
/// That is the end near the row before; if neither is near, the delay stays negative.
void
Picker::CrossMidnight(Sample& sample)
{
    const auto isNear = [this](int64_t time) {
        return m_lastReceived && std::abs(time - *m_lastReceived) < NS_PER_DAY / 24;
    };
    if (const int64_t lead = *sample.generated - *sample.received;
        lead > NS_PER_DAY / 2 && lead <= NS_PER_DAY)
    {
        *sample.received += isNear(*sample.generated) ? NS_PER_DAY : 0;
        *sample.generated -= isNear(*sample.generated - lead) ? NS_PER_DAY : 0;
    }
    else if (lead < -NS_PER_DAY / 2 && m_log.options.clockOffset.value_or(0) < 0)
    {
        // A receiver whose clock is behind passes midnight after the sender.
        const bool isSendersDate = isNear(*sample.generated);
        *sample.received -= isSendersDate ? NS_PER_DAY : 0;
        *sample.generated += isSendersDate ? 0 : NS_PER_DAY;
    }
    m_lastReceived = sample.received;
}

void
Picker::PickSource(Sample& sample)
{
    if (m_columns.source.size() == 1)
    {
        sample.source = m_rows.GetName(m_columns.source[0]);
        return;
    }
    m_source.clear();
    for (const size_t column : m_columns.source)
    {
        m_source.append(column == m_columns.source[0] ? 0 : 1, NAME_SEPARATOR)
            .append(m_rows.GetName(column));
    }
    sample.source = m_source;
}

bool
Picker::PickTimes(Sample& sample)
{
    const auto read = [this](std::optional<TimeColumn>& column) {
        return column ? m_times.Read(m_rows, *column) : std::nullopt;
    };
    sample.generated = read(m_columns.generated);
    sample.received = read(m_columns.received);
    const bool sharesDate = sample.generated && sample.received &&
                            m_columns.generated->index == m_columns.received->index;
    const std::optional<int64_t> delay = m_log.options.delay == "0" ? 0 : read(m_columns.delay);
    if (delay && sample.received)
    {
        sample.generated = *sample.received - *delay;
    }
    else if (delay && sample.generated)
    {
        sample.received = *sample.generated + *delay;
    }
    if (delay && sample.generated &&
        std::max(std::abs(*sample.generated), std::abs(*sample.received)) >= TIME_LIMIT_NS)
    {
        throw InputError("{}: the delay leads more than 146 years from 0 (or 1970)",
                         m_rows.Locate(m_columns.delay->index));
    }
    if (sample.received && m_log.options.clockOffset)
    {
        *sample.received -= *m_log.options.clockOffset;
        if (std::abs(*sample.received) >= TIME_LIMIT_NS)
        {
            throw InputError("--clockOffset leads more than 146 years from 0 (or 1970)");
        }
    }
    if (sharesDate)
    {
        CrossMidnight(sample);
    }
    return (m_kind == Rows::RECEPTIONS ? sample.received : sample.generated).has_value();
}

void
Picker::Describe(LogFindings& findings) const
{
    const std::vector<std::string>& names = m_rows.GetColumns();
    const std::string prefix = m_kind == Rows::SENDS ? "sent_" : "";
    findings.columns.emplace_back(prefix + "source", NameSourceColumns());
    findings.guessedEnd = m_columns.isEndGuessed ? names[m_columns.received->index] : "";
    findings.isDelayUnitBorrowed =
        m_columns.isDelayUnitBorrowed && m_columns.delay->usedUnit &&
        (m_columns.received ? m_columns.received : m_columns.generated)->usedUnit;
    findings.hasTimesOfDay = findings.hasTimesOfDay || m_hasTimesOfDay;
    findings.hasChangingDate = findings.hasChangingDate || m_dateChanges;
    findings.bound = std::max(findings.bound, m_log.bound);
    if (m_columns.receiver)
    {
        findings.columns.emplace_back("receiver", names[*m_columns.receiver]);
    }
    if (m_columns.key)
    {
        findings.columns.emplace_back(prefix + "key", names[*m_columns.key]);
    }
    for (const auto& [use, column] : {std::pair("generated", m_columns.generated),
                                      {"received", m_columns.received},
                                      {"delay", m_columns.delay}})
    {
        if (column)
        {
            findings.columns.emplace_back(
                use,
                names[column->index] +
                    (column->addends.empty() ? "" : "+" + names[column->addends[0].index]));
        }
        if (column && !column->isDuration)
        {
            m_times.Finish(*column);
        }
        if (column && column->usedUnit)
        {
            findings.units[use] = column->unit->name;
            findings.flagsUsed.insert("unit");
        }
    }
    findings.format = m_log.format;
    if (const auto* packets = dynamic_cast<const PacketRows*>(&m_rows))
    {
        findings.bound = std::max(findings.bound, packets->GetBound());
    }
    if (dynamic_cast<const CsvReader*>(&m_rows) != nullptr)
    {
        findings.flagsUsed.insert({"header", "decimal"});
    }
    findings.flagsUsed.insert(
        {m_log.format == "JSON" ? "rows" : "",
         m_log.format == "capture" || m_file.GetEncoding().empty() ? "" : "encoding"});
}

} // namespace aoi
