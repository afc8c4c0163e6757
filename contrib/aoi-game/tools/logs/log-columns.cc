// SPDX-License-Identifier: GPL-2.0-only

#include "log-columns.h"

#include "column-names.h"
#include "tables/csv-header.h"
#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace aoi
{

namespace
{
/// As pandas writes for columns that have no names.
bool
CountsFromZero(const std::vector<std::string>& names)
{
    const size_t first = !names.empty() && names[0].empty() ? 1 : 0;
    for (size_t i = first; i < names.size(); ++i)
    {
        if (names[i] != std::to_string(i - first))
        {
            return false;
        }
    }
    return true;
}

/// Nested JSON has more than a message can hold, so later elements go, and times come first.
std::string
ListColumns(std::vector<std::string> names)
{
    constexpr size_t MOST_LISTED = 40;
    const auto isLater = [](const std::string& name) {
        const std::vector<std::string> keys = Split(name, '.');
        return std::any_of(keys.begin() + 1, keys.end(), [](const std::string& key) {
            return key != "0" && IsNumeric(key);
        });
    };
    if (names.size() > MOST_LISTED)
    {
        names.erase(std::remove_if(names.begin(), names.end(), isLater), names.end());
        std::stable_partition(names.begin(), names.end(), [](const std::string& name) {
            return IsGuessable(name.substr(name.rfind('.') + 1));
        });
    }
    return QuoteAll(names, MOST_LISTED);
}

[[noreturn]] void
RefuseRowAsHeader(const std::string& where)
{
    throw InputError("{}: this looks like a row, so the file has no header. For a table, give "
                     "--header=false and the columns' numbers, as in --source=1 --generated=2 "
                     "--received=3; for lines of text, give --pattern",
                     where);
}

class Chooser
{
  public:
    Chooser(const std::string& where, const RowReader& rows, const RowOptions& options, Rows kind)
        : m_where(where),
          m_rows(rows),
          m_names(rows.GetColumns()),
          m_options(options),
          m_kind(kind)
    {
    }

    LogColumns Choose()
    {
        const auto numbers = std::count_if(m_names.begin(), m_names.end(), IsNumeric);
        const auto known =
            std::count_if(m_names.begin(), m_names.end(), [this](const std::string& name) {
                return IsLogColumn(name, m_options);
            });
        if (m_options.hasHeader && numbers > 0 && !CountsFromZero(m_names) &&
            (known < 2 ||
             (IsNumeric(m_names[0]) && 2 * known <= static_cast<ptrdiff_t>(m_names.size()))))
        {
            RefuseRowAsHeader(m_where);
        }
        const bool isSent = m_kind == Rows::SENDS;
        if (m_options.source != "none" || m_rows.FindColumn("none"))
        {
            const bool isOne = m_options.source.empty() || m_rows.FindColumn(m_options.source);
            for (const std::string& name :
                 isOne ? std::vector{m_options.source} : Split(m_options.source, ','))
            {
                if (const std::optional<size_t> column =
                        Take(isSent ? "sentSource" : "source", name))
                {
                    m_columns.source.push_back(*column);
                }
            }
        }
        m_columns.receiver = Take("receiver", m_options.HasReceivers() ? m_options.receiver : "");
        m_columns.key = Take(isSent ? "sentKey" : "key", m_options.key);
        ChooseTimes();
        if (m_kind != Rows::SAMPLES && !m_columns.key && !(m_columns.key = Guess(Role::KEY, "key")))
        {
            Refuse(fmt::format("there is no column to join on; name it with --{}",
                               isSent ? "sentKey" : "key"));
        }
        if (m_options.source.empty())
        {
            GuessSource();
        }
        for (const Role role : {Role::RECEIVER, Role::TYPE})
        {
            const std::vector<size_t> columns = ListFree(role);
            if (!columns.empty() && !isSent && !(role == Role::RECEIVER && m_columns.receiver))
            {
                m_columns.uniform.emplace_back(columns[0], role);
            }
        }
        ChooseUnits();
        for (size_t column = 0; column < m_names.size(); ++column)
        {
            if (m_taken.count(column) == 0)
            {
                m_columns.unused.push_back(column);
            }
        }
        FindFractions();
        return m_columns;
    }

  private:
    /// Unused columns that hold the fractions of a second of a column of times.
    void FindFractions()
    {
        for (const auto& [flag, time] :
             {std::pair("generated", m_columns.generated), {"received", m_columns.received}})
        {
            for (const size_t column : m_columns.unused)
            {
                if (time && time->addends.empty() &&
                    HoldsFractions(m_names[time->index], m_names[column]))
                {
                    m_columns.fractions.push_back(
                        {flag, time->index, column, *FindSuffixUnit(m_names[column])});
                }
            }
        }
    }

    [[noreturn]] void Refuse(const std::string& cause) const
    {
        throw InputError("{}: {}; {}",
                         m_where,
                         cause,
                         m_options.hasHeader ? "found " + ListColumns(m_names)
                                             : "it has " + Count(m_names.size(), "column"));
    }

    std::optional<size_t> Take(const std::string& flag, const std::string& name)
    {
        if (name.empty())
        {
            return std::nullopt;
        }
        if (!m_rows.FindColumn(name))
        {
            Refuse(fmt::format("no column is called {}, as --{} says", Quote(name), flag));
        }
        const size_t column = *m_rows.FindColumn(name);
        if (!m_taken.insert(column).second)
        {
            Refuse(fmt::format(
                "--{} names a column that has another use; the flags must name different columns",
                flag));
        }
        return column;
    }

    /// Returns the first column of a sum, and notes the other.
    std::optional<size_t> TakeSum(const std::string& flag, const std::string& name)
    {
        const size_t plus = m_rows.FindColumn(name) ? std::string::npos : name.find('+');
        if (plus == std::string::npos)
        {
            return Take(flag, name);
        }
        const std::string second = name.substr(plus + 1);
        if (second.find('+') != std::string::npos && !m_rows.FindColumn(second))
        {
            Refuse(fmt::format("--{}: a sum takes only two columns, as in date+time; merge any "
                               "others into those in the file",
                               flag));
        }
        // Two sums may start with the same column, such as the date.
        const std::optional<size_t> first = m_rows.FindColumn(name.substr(0, plus));
        const std::optional<size_t> column =
            first && first == m_startOfSum ? first : Take(flag, name.substr(0, plus));
        if (const auto addend = column ? Take(flag, second) : std::nullopt)
        {
            m_startOfSum = column;
            m_addends[flag] = {{*addend, FindOwnUnit(*addend), true, false, {}, true}};
        }
        return column;
    }

    std::vector<size_t> ListFree(Role role) const
    {
        std::vector<std::string> names = m_names;
        for (const size_t column : m_taken)
        {
            names[column] = "taken";
        }
        return GuessColumns(names, role);
    }

    std::optional<size_t> Guess(Role role, const std::string& flag)
    {
        std::vector<std::string> candidates;
        for (const size_t column : ListFree(role))
        {
            candidates.push_back(m_names[column]);
        }
        candidates.resize(candidates.size() == 2 && HoldsFractions(candidates[0], candidates[1])
                              ? 1
                              : candidates.size());
        const std::optional<size_t> column =
            candidates.empty() ? std::nullopt : Take(flag, candidates[0]);
        if (candidates.size() > 1)
        {
            throw InputError("{0}: the {1} column could be any of {2}; name it with --{1}",
                             m_where,
                             flag,
                             QuoteAll(candidates));
        }
        return column;
    }

    void ChooseTimes()
    {
        std::optional<size_t> generated = TakeSum("generated", m_options.generated);
        std::optional<size_t> received = TakeSum("received", m_options.received);
        const bool isBound = m_options.delay == "0";
        std::optional<size_t> delay = isBound ? std::nullopt : TakeSum("delay", m_options.delay);
        const auto lacksOne = [&] {
            return (generated ? 1 : 0) + (received ? 1 : 0) + (delay || isBound ? 1 : 0) <
                   (m_kind == Rows::SAMPLES ? 2 : 1);
        };
        const auto fill =
            [&](bool allowed, std::optional<size_t>& column, Role role, const char* flag) {
                column = allowed && !column && lacksOne() ? Guess(role, flag) : column;
            };
        fill(m_kind != Rows::SENDS, received, Role::RECEIVED, "received");
        fill(m_kind != Rows::RECEPTIONS && !isBound, generated, Role::GENERATED, "generated");
        fill(m_kind == Rows::SAMPLES, delay, Role::DELAY, "delay");
        fill(m_kind == Rows::SENDS, generated, Role::TIME, "generated");
        fill(m_kind == Rows::RECEPTIONS || generated || delay || isBound,
             received,
             Role::TIME,
             "received");
        if (lacksOne())
        {
            Refuse(DescribeLack(generated || delay || isBound, received.has_value()));
        }
        for (const auto& [flag, index, column] :
             {std::tuple("generated", generated, &m_columns.generated),
              {"received", received, &m_columns.received},
              {"delay", delay, &m_columns.delay}})
        {
            if (index)
            {
                CheckHeader(m_names[*index]);
                *column = TimeColumn{*index,
                                     std::nullopt,
                                     column == &m_columns.delay,
                                     false,
                                     m_addends[flag]};
            }
        }
        m_columns.isEndGuessed = delay && received && m_options.received.empty() &&
                                 GuessColumns({m_names[*received]}, Role::RECEIVED).empty();
    }

    void CheckHeader(const std::string& timeName)
    {
        if (!m_options.hasHeader || !IsNumeric(timeName))
        {
            return;
        }
        if (!CountsFromZero(m_names))
        {
            RefuseRowAsHeader(m_where);
        }
        m_columns.remarks.warnings = {
            m_where + ": this line was taken as the header; if it is a row, give --header=false"};
    }

    std::string DescribeLack(bool hasStart, bool hasEnd) const
    {
        if (m_rows.FindColumn("start") && m_rows.FindColumn("end") && hasStart)
        {
            return "this seems to hold means over intervals, from which no age follows; trace each "
                   "packet. If a row is one packet, name its reception time with --received";
        }
        if (m_kind == Rows::SENDS)
        {
            return "there is no column of send times; name it with --generated";
        }
        if (hasStart || m_kind == Rows::RECEPTIONS)
        {
            return "there is no column of reception times; name it with --received";
        }
        const std::string advice =
            "name it with --generated, or a column of delays with --delay, or join a log of sends "
            "with --sent and --key. For receptions alone, --delay=0 gives lower bounds";
        if (hasEnd || !ListFree(Role::TIME).empty())
        {
            return "this seems to be a log of receptions, with no generation time; " + advice;
        }
        return "no column has the name of a time. In a table, name two with --generated, "
               "--received or --delay; for lines of text, give --pattern";
    }

    void GuessSource()
    {
        const std::optional<size_t> column = Guess(Role::SOURCE, "source");
        if (column)
        {
            m_columns.source = {*column};
            const auto better = std::find_if(m_names.begin(), m_names.end(), SaysSource);
            if (better != m_names.end() && !SaysSource(m_names[*column]) &&
                m_taken.count(better - m_names.begin()) == 0)
            {
                m_columns.doubts.push_back({fmt::format("either {} or {} could be the source",
                                                        Quote(m_names[*column]),
                                                        Quote(*better)),
                                            {{{"source", *better}}},
                                            {{"source", m_names[*column]}}});
            }
        }
    }

    std::optional<TimeUnit> FindOwnUnit(size_t column) const
    {
        const std::optional<TimeUnit> suffix = FindSuffixUnit(m_names[column]);
        const std::optional<TimeUnit> row = TimeUnit::FromWord(m_rows.GetUnit(column));
        if (suffix && row && !(*suffix == *row))
        {
            throw InputError("{}: its name and the row of units disagree", m_rows.Locate(column));
        }
        return row ? row : suffix;
    }

    void ChooseUnits()
    {
        std::vector<TimeColumn*> times;
        for (std::optional<TimeColumn>* column :
             {&m_columns.generated, &m_columns.received, &m_columns.delay})
        {
            if (*column)
            {
                times.push_back(&**column);
                times.back()->unit = FindOwnUnit(times.back()->index);
            }
        }
        const std::vector<std::string> given = Split(m_options.unit, ',');
        if (given.size() > 2)
        {
            throw InputError("--unit: give one, or two for the two columns of times");
        }
        const bool timesHaveUnit = times.front()->unit.has_value();
        // One unit cannot describe two columns that differ, so there it only fills a gap.
        const bool overrides = given.size() == 2 || times.front()->unit == times.back()->unit;
        for (size_t i = 0; i < times.size() && !m_options.unit.empty(); ++i)
        {
            const TimeUnit unit = TimeUnit::FromFlag(
                i == 1 || m_kind == Rows::RECEPTIONS ? given.back() : given.front());
            std::optional<TimeUnit>& own = times[i]->unit;
            if (own && !(*own == unit))
            {
                m_columns.remarks.warnings.push_back(
                    fmt::format("{}: its name and --unit={} disagree; the {} is followed",
                                m_rows.Locate(times[i]->index),
                                m_options.unit,
                                overrides ? "flag" : "name"));
            }
            m_columns.isDelayUnitBorrowed =
                times[i]->isDuration && !own && given.size() == 1 && !timesHaveUnit;
            own = overrides || !own ? unit : own;
        }
    }

    const std::string& m_where;
    const RowReader& m_rows;
    const std::vector<std::string>& m_names;
    const RowOptions& m_options;
    Rows m_kind;
    std::set<size_t> m_taken;
    std::map<std::string, std::vector<TimeColumn>> m_addends; ///< by flag
    std::optional<size_t> m_startOfSum;
    LogColumns m_columns;
};
} // namespace

std::string
ReferToColumn(const RowReader& rows, size_t column)
{
    const std::vector<std::string>& names = rows.GetColumns();
    const std::string normal = NormaliseColumn(names[column]);
    const bool isUnique = std::count_if(names.begin(), names.end(), [&](const std::string& name) {
                              return NormaliseColumn(name) == normal;
                          }) == 1;
    return isUnique && !normal.empty() && normal.find_first_of(",=!+") == std::string::npos
               ? names[column]
               : std::to_string(column + 1);
}

bool
IsLogColumn(const std::string& name, const RowOptions& options)
{
    std::vector<std::string> given = Split(options.source, ',');
    given.insert(given.end(),
                 {options.source,
                  options.generated,
                  options.received,
                  options.delay,
                  options.receiver,
                  options.key});
    for (const std::string& sum : {options.generated, options.received, options.delay})
    {
        given.insert(given.end(), {sum.substr(0, sum.find('+')), sum.substr(sum.find('+') + 1)});
    }
    const std::string normal = NormaliseColumn(name);
    return IsGuessable(name) ||
           (!normal.empty() && !IsNumeric(name) &&
            std::any_of(given.begin(), given.end(), [&](const std::string& each) {
                return NormaliseColumn(each) == normal;
            }));
}

LogColumns
ChooseLogColumns(const std::string& where,
                 const RowReader& rows,
                 const RowOptions& options,
                 Rows kind)
{
    return Chooser(where, rows, options, kind).Choose();
}

} // namespace aoi
