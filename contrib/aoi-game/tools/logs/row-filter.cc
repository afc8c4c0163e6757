// SPDX-License-Identifier: GPL-2.0-only

#include "row-filter.h"

#include "name-index.h"
#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <strings.h>

namespace aoi
{

namespace
{
struct Term
{
    std::string column;
    bool isNegated;
    std::string value;
};

std::vector<Term>
ParseTerms(const std::string& flag, const std::string& conditions)
{
    std::vector<Term> terms;
    for (const std::string& part :
         conditions.empty() ? std::vector<std::string>() : Split(conditions, ','))
    {
        const size_t equals = part.find('=');
        if (equals == std::string::npos || equals == 0)
        {
            throw InputError("{}: {} is not COLUMN=VALUE or COLUMN!=VALUE", flag, Quote(part));
        }
        const bool isNegated = part[equals - 1] == '!';
        terms.push_back({part.substr(0, equals - (isNegated ? 1 : 0)),
                         isNegated,
                         std::string(Trim(part.substr(equals + 1)))});
    }
    return terms;
}
} // namespace

std::vector<std::string>
RowFilter::ListColumns(const std::string& flag, const std::string& conditions)
{
    std::vector<std::string> columns;
    for (const Term& term : ParseTerms(flag, conditions))
    {
        columns.push_back(term.column);
    }
    return columns;
}

RowFilter::RowFilter(const RowReader& rows,
                     std::string flag,
                     const std::string& conditions,
                     std::optional<bool> ignoresCase)
    : m_ignoresCase(ignoresCase),
      m_rows(rows),
      m_flag(std::move(flag)),
      m_text(conditions)
{
    for (const Term& term : ParseTerms(m_flag, conditions))
    {
        const std::optional<size_t> column = rows.FindColumn(term.column);
        if (!column)
        {
            throw InputError("{}: no column is called {}; found {}",
                             m_flag,
                             Quote(term.column),
                             QuoteAll(rows.GetColumns()));
        }
        const auto same =
            std::find_if(m_conditions.begin(), m_conditions.end(), [&](const Condition& condition) {
                return condition.column == *column && condition.isNegated == term.isNegated;
            });
        (same != m_conditions.end() ? *same
                                    : m_conditions.emplace_back(Condition{*column, term.isNegated}))
            .values.push_back(term.value);
    }
}

bool
RowFilter::IsAmong(std::string_view cell, const Condition& condition)
{
    const auto find = [&](bool ignoresCase) {
        return std::find_if(condition.values.begin(),
                            condition.values.end(),
                            [&, folded = FoldName(cell, ignoresCase)](const std::string& value) {
                                return FoldName(value, ignoresCase) == folded;
                            });
    };
    if (find(m_ignoresCase.value_or(false)) != condition.values.end())
    {
        return true;
    }
    if (const auto near = find(true); near != condition.values.end() && !m_ignoresCase)
    {
        m_doubt = DoubtCase(*near, std::string(cell));
    }
    return false;
}

bool
RowFilter::Keeps()
{
    constexpr size_t MOST_LISTED = 10;
    ++m_seen;
    for (Condition& condition : m_conditions)
    {
        const std::string_view cell = Trim(m_rows.GetName(condition.column));
        const auto known = condition.verdicts.find(cell);
        const bool isNumber = cell.find_first_not_of("0123456789.") == std::string_view::npos;
        const bool equals =
            known != condition.verdicts.end() ? known->second
            : isNumber ? std::count(condition.values.begin(), condition.values.end(), cell) != 0
                       : IsAmong(cell, condition);
        if (known == condition.verdicts.end() && !isNumber && condition.verdicts.size() < 10'000)
        {
            condition.verdicts.emplace(cell, equals);
        }
        if (equals == condition.isNegated)
        {
            if (condition.others.size() <= MOST_LISTED && condition.others.count(cell) == 0)
            {
                condition.others.emplace(cell);
            }
            return false;
        }
    }
    ++m_kept;
    return true;
}

Remarks
RowFilter::Finish(const std::string& file, std::vector<Doubt>& doubts) const
{
    if (m_doubt)
    {
        doubts.push_back(*m_doubt);
    }
    Remarks remarks;
    std::vector<std::string> refused;
    for (const Condition& condition : m_conditions)
    {
        const std::string name = Quote(m_rows.GetColumns()[condition.column]);
        if (!condition.others.empty())
        {
            refused.push_back(name + " has " +
                              QuoteAll({condition.others.begin(), condition.others.end()}, 10));
        }
    }
    if (m_kept == 0 && m_seen > 0)
    {
        throw InputError("{}: no row of {} is left; {}", m_flag, file, Join(refused, ", and "));
    }
    if (!m_conditions.empty())
    {
        remarks.notes.push_back(
            fmt::format("{}: {} kept {} of {}", file, Quote(m_text), m_kept, Count(m_seen, "row")));
    }
    return remarks;
}

} // namespace aoi
