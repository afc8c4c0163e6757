// SPDX-License-Identifier: GPL-2.0-only

#include "analyze/log-columns.h"

#include "input/table-header.h"
#include "support/error.h"
#include "support/number.h"
#include "support/text.h"

#include <map>
#include <set>

namespace aoi
{
namespace
{
struct Role
{
    const char* flag;
    std::string LogOptions::*given;
    /// The likeliest first; of two columns in one set, neither is obvious.
    std::vector<std::set<std::string>> stems;
};

const Role SOURCE{
    "source",
    &LogOptions::sourceColumn,
    {{"source", "src", "sourceid"}, {"node", "nodeid", "sensor", "device", "sender"}, {"name"}}};
const Role GENERATED{
    "generated",
    &LogOptions::generatedColumn,
    {{"generated", "generation", "gen", "gentime", "generationtime", "created", "sampled"},
     {"sent", "send", "sendtime", "tx", "txtime"}}};
const Role RECEIVED{"received",
                    &LogOptions::receivedColumn,
                    {{"received",
                      "reception",
                      "receive",
                      "recv",
                      "rx",
                      "rxtime",
                      "recvtime",
                      "receptiontime",
                      "arrival",
                      "arrived",
                      "delivered"}}};

/// The unit that a normalised name ends with.
std::optional<int>
GetSuffixUnit(const std::string& name)
{
    static const std::map<std::string, std::string> SPELLINGS{{"sec", "s"},
                                                              {"seconds", "s"},
                                                              {"msec", "ms"},
                                                              {"milliseconds", "ms"},
                                                              {"usec", "us"},
                                                              {"\xC2\xB5s", "us"},
                                                              {"\xCE\xBCs", "us"},
                                                              {"microseconds", "us"},
                                                              {"nsec", "ns"},
                                                              {"nanoseconds", "ns"}};
    const size_t underscore = name.rfind('_');
    const std::string suffix = underscore == std::string::npos ? "" : name.substr(underscore + 1);
    return ParseTimeUnit(SPELLINGS.count(suffix) != 0 ? SPELLINGS.at(suffix) : suffix);
}

/// A normalised name without its unit and its filler words.
std::string
GetStem(const std::string& name)
{
    static const std::set<std::string> FILLERS{"time", "timestamp", "ts", "t", "at", "id"};
    std::vector<std::string> words =
        Split(GetSuffixUnit(name) ? name.substr(0, name.rfind('_')) : name, '_');
    words.erase(std::remove_if(words.begin(),
                               words.end(),
                               [](const std::string& word) { return FILLERS.count(word) != 0; }),
                words.end());
    return Join(words, "_");
}

std::string
ListColumns(const std::vector<std::string>& columns)
{
    constexpr size_t MOST_LISTED = 60;
    std::vector<std::string> quoted;
    for (size_t i = 0; i < std::min(columns.size(), MOST_LISTED); ++i)
    {
        quoted.push_back(Quote(columns[i]));
    }
    return Join(quoted, ", ") + (columns.size() > MOST_LISTED ? ", ..." : "");
}

size_t
ChooseColumn(const std::string& where,
             const RowReader& rows,
             const Role& role,
             const std::string& given)
{
    if (!given.empty())
    {
        if (const std::optional<size_t> column = rows.FindColumn(given))
        {
            return *column;
        }
        throw InputError("{}: no column is called {}, as --{} says; found {}",
                         where,
                         Quote(given),
                         role.flag,
                         ListColumns(rows.GetColumns()));
    }
    for (const std::set<std::string>& stems : role.stems)
    {
        std::vector<std::string> candidates;
        std::copy_if(rows.GetColumns().begin(),
                     rows.GetColumns().end(),
                     std::back_inserter(candidates),
                     [&](const std::string& name) {
                         return stems.count(GetStem(NormaliseColumn(name))) != 0;
                     });
        if (!candidates.empty())
        {
            const size_t column = rows.FindColumn(candidates[0]).value();
            if (candidates.size() > 1)
            {
                throw InputError("{}: the {} column could be any of {}; name it with --{}",
                                 where,
                                 role.flag,
                                 ListColumns(candidates),
                                 role.flag);
            }
            return column;
        }
    }
    throw InputError("{}: there is no {} column; name it with --{}; found {}",
                     where,
                     role.flag,
                     role.flag,
                     ListColumns(rows.GetColumns()));
}
} // namespace

bool
IsLogColumn(const std::string& name, const LogOptions& options)
{
    const std::string stem = GetStem(name);
    const auto fits = [&](const Role& role) {
        const std::string& given = options.*role.given;
        return !given.empty()
                   ? name == NormaliseColumn(given)
                   : std::any_of(role.stems.begin(), role.stems.end(), [&](const auto& stems) {
                         return stems.count(stem) != 0;
                     });
    };
    return fits(SOURCE) || fits(GENERATED) || fits(RECEIVED);
}

LogColumns
ChooseLogColumns(const std::string& fileName, const RowReader& rows, const LogOptions& options)
{
    const std::string where = fmt::format("{}, line {}", fileName, rows.GetLine());
    const auto choose = [&](const Role& role) {
        return ChooseColumn(where, rows, role, options.*role.given);
    };
    const auto withUnit = [&](size_t column) {
        return TimeColumn{column, GetSuffixUnit(NormaliseColumn(rows.GetColumns()[column]))};
    };
    LogColumns columns{choose(SOURCE), withUnit(choose(GENERATED)), withUnit(choose(RECEIVED))};
    if (std::set{columns.source, columns.generated.index, columns.received.index}.size() < 3)
    {
        throw InputError(
            "{}: --source, --generated and --received must name three different columns",
            where);
    }

    const std::optional<int> given = ParseTimeUnit(options.unit);
    // One flag cannot describe two columns that differ, so there it only fills a gap.
    const bool overrides = columns.generated.unit == columns.received.unit;
    for (TimeColumn* column : {&columns.generated, &columns.received})
    {
        if (given && column->unit && column->unit != given)
        {
            columns.warnings.push_back(
                fmt::format("{}: its name and --unit={} disagree; the {} is followed",
                            rows.Locate(column->index),
                            options.unit,
                            overrides ? "flag" : "name"));
        }
        column->unit = given && (overrides || !column->unit) ? given : column->unit;
    }
    return columns;
}
} // namespace aoi
