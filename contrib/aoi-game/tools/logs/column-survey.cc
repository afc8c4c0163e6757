// SPDX-License-Identifier: GPL-2.0-only

#include "column-survey.h"

#include "tables/csv-header.h"
#include "text/error.h"
#include "text/text.h"

#include <algorithm>

namespace aoi
{
namespace
{

constexpr size_t MOST_READINGS = 4;

/// A fault in a column that is not used must not stop the analysis.
std::string_view
PeekCell(const RowReader& rows, size_t column)
try
{
    return rows.GetCell(column);
}
catch (const InputError&)
{
    return {};
}

} // namespace

ColumnSurvey::ColumnSurvey(const RowReader& rows,
                           const LogColumns& columns,
                           const RowOptions& options,
                           Rows kind)
    : m_rows(rows),
      m_options(options),
      m_seeksSource(kind == Rows::SAMPLES && options.source.empty() && columns.source.empty())
{
    for (const size_t column : columns.unused)
    {
        m_columns.push_back({column});
    }
    for (const auto& [column, role] : columns.uniform)
    {
        if (role == Role::RECEIVER ? options.receiver.empty() : options.where.empty())
        {
            m_uniform.push_back({column, role});
        }
    }
}

void
ColumnSurvey::Observe(std::string_view source)
{
    for (Column& column : m_columns)
    {
        Observe(column);
    }
    for (Uniform& column : m_uniform)
    {
        Observe(column, source);
    }
    // Other events may come first. Looking at every cell of a long log would slow it.
    if (constexpr uint64_t ROWS_SEARCHED = 1000; ++m_count % ROWS_SEARCHED == 0)
    {
        const auto isIdle = [this](const Column& column) {
            const bool hasDirection =
                !FindDirection(column, true).empty() || !FindDirection(column, false).empty();
            return !column.isOpen ||
                   !(hasDirection ||
                     (m_seeksSource && !IsMeasurement(m_rows.GetColumns()[column.index])));
        };
        m_columns.erase(std::remove_if(m_columns.begin(), m_columns.end(), isIdle),
                        m_columns.end());
    }
}

void
ColumnSurvey::Observe(Column& column) const
{
    constexpr size_t MOST_VALUES = 10'000;
    const std::string_view cell = column.isOpen ? PeekCell(m_rows, column.index) : "";
    if (cell.empty() || cell == column.last)
    {
        return;
    }
    const auto known = column.values.find(cell);
    column.last = known != column.values.end() ? *known : *column.values.emplace(cell).first;
    const bool isFraction =
        known == column.values.end() && cell.find('.') != std::string_view::npos && ParseReal(cell);
    column.isOpen = !isFraction && column.values.size() <= (m_seeksSource ? MOST_VALUES : 100);
}

void
ColumnSurvey::Observe(Uniform& column, std::string_view source) const
{
    const std::string_view value = m_rows.GetName(column.index);
    if (value.empty() || column.mixed.size() >= MOST_READINGS)
    {
        return;
    }
    const auto first = column.bySource.find(source);
    if (first == column.bySource.end())
    {
        column.bySource.emplace(source, value);
    }
    else if (first->second != value)
    {
        column.mixed.insert({first->second, std::string(value)});
    }
}

std::string
ColumnSurvey::FindDirection(const Column& column, bool isSend)
{
    static const std::set<std::string> SENDS{"tx",
                                             "t",
                                             "s",
                                             "send",
                                             "sent",
                                             "transmit",
                                             "transmitted",
                                             "out",
                                             "outgoing",
                                             "pub",
                                             "publish"};
    static const std::set<std::string>
        RECEPTIONS{"rx", "r", "recv", "rcv", "receive", "received", "in", "incoming", "sub"};
    const auto word =
        std::find_if(column.values.begin(),
                     column.values.end(),
                     [isSend](const std::string& value) {
                         return (isSend ? SENDS : RECEPTIONS).count(Lowercase(Trim(value))) != 0;
                     });
    return word == column.values.end() ? "" : *word;
}

void
ColumnSurvey::ListDoubts(std::vector<Doubt>& doubts) const
{
    const std::vector<std::string>& names = m_rows.GetColumns();
    const auto refer = [&](size_t column) { return ReferToColumn(m_rows, column); };
    std::vector<const Column*> sources;
    for (const Column& column : m_columns)
    {
        const std::string send = column.isOpen ? FindDirection(column, true) : "";
        if (const std::string reception = send.empty() ? "" : FindDirection(column, false);
            !reception.empty())
        {
            const std::string cause = fmt::format("the column {} has both {} and {}",
                                                  Quote(names[column.index]),
                                                  Quote(send),
                                                  Quote(reception));
            const Reading receptions =
                AddCondition(m_options.where, refer(column.index) + "=" + reception);
            // Single letters, and words such as "in", may mean something else.
            const bool isPlain =
                send.size() > 1 && reception.size() > 1 && Lowercase(reception) != "in";
            if (isPlain || m_options.where.empty())
            {
                doubts.push_back(
                    isPlain
                        ? Doubt::Plain(cause, receptions)
                        : Doubt{cause, {receptions}, AddCondition("", refer(column.index) + "!=")});
            }
        }
        if (m_seeksSource && column.isOpen && column.values.size() > 1 &&
            2 * column.values.size() <= m_count && !IsMeasurement(names[column.index]))
        {
            sources.push_back(&column);
        }
    }
    std::stable_sort(sources.begin(), sources.end(), [](const Column* a, const Column* b) {
        return a->values.size() < b->values.size();
    });
    if (!sources.empty())
    {
        Doubt& doubt = doubts.emplace_back(
            Doubt{"no column has the name of a source, but some could tell sources apart",
                  {},
                  {{"source", "none"}}});
        for (size_t i = 0; i < std::min(sources.size(), MOST_READINGS); ++i)
        {
            doubt.others.push_back({{"source", refer(sources[i]->index)}});
        }
    }
    for (const Uniform& column : m_uniform)
    {
        const std::string name = refer(column.index);
        Doubt doubt{fmt::format("the column {} has several values for one source, such as {}",
                                Quote(names[column.index]),
                                QuoteAll({column.mixed.begin(), column.mixed.end()})),
                    {{{"receiver", name}}},
                    {{"receiver", "none"}}};
        if (column.role == Role::TYPE)
        {
            doubt.own = AddCondition("", name + "!=");
            doubt.others.clear();
            for (const std::string& value : column.mixed)
            {
                doubt.others.push_back(AddCondition("", fmt::format("{}={}", name, value)));
            }
        }
        if (!column.mixed.empty())
        {
            doubts.push_back(doubt);
        }
    }
}

} // namespace aoi
