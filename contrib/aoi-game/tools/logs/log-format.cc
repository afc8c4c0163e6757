// SPDX-License-Identifier: GPL-2.0-only

#include "log-format.h"

#include "log-columns.h"
#include "readers/readers.h"
#include "row-filter.h"
#include "tables/csv-reader.h"
#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <filesystem>

namespace aoi
{

namespace
{
/// The output of a known tool, and the flags that it stands for.
struct Recipe
{
    std::string format;
    std::vector<std::string> marks; ///< columns of a table, or words in lines of text
    std::string source;
    std::string generated;
    std::string received;
    std::string delay;
    std::string where{};
    std::string unit{};
    std::string pattern{};
};

const std::vector<Recipe> TABLE_RECIPES{{"ndnSIM delay trace",
                                         {"Time", "Node", "AppId", "Type", "DelayS"},
                                         "Node,AppId",
                                         "",
                                         "Time",
                                         "DelayS",
                                         "Type=LastDelay",
                                         "s"},
                                        {"5G-LENA reception trace",
                                         {"time(s)", "cellId", "rnti", "lcid", "delay(s)"},
                                         "cellId,rnti,lcid",
                                         "",
                                         "time(s)",
                                         "delay(s)"}};

// UdpServer prints six digits of each time, so late in a run only its delay is precise.
const std::vector<Recipe> LINE_RECIPES{
    {"UdpServer log",
     {"TraceDelay: RX"},
     "source",
     "generated",
     "",
     "delay",
     "",
     "",
     R"((?:s (?<receiver>\d+) .*?)?TraceDelay: RX \d+ bytes from (?<source>\S+) .*TXtime: (?<generated>\S+) RXtime: (?<received>\S+) Delay: (?<delay>\S+))"},
    {"MGEN log",
     {" RECV ", "flow>", "sent>"},
     "source,flow",
     "generated",
     "received",
     "",
     "",
     "",
     R"(^(?<received>\S+) RECV .*?flow>(?<flow>\d+) seq>\d+ (?:src>(?<source>[^/ ]+))?.*?sent>(?<generated>\S+))"}};

/// The user's flags stand; the recipe fills in the rest.
void
Follow(const Recipe& recipe, OpenedLog& log)
{
    RowOptions& options = log.options;
    log.format = recipe.format;
    options.source = options.source.empty() ? recipe.source : options.source;
    if (options.generated.empty() && options.delay.empty())
    {
        options.delay = recipe.delay;
        options.generated =
            options.received.empty() || recipe.delay.empty() ? recipe.generated : "";
        options.unit = options.unit.empty() ? recipe.unit : options.unit;
    }
    if (options.received.empty() && (options.generated.empty() || options.delay.empty()))
    {
        options.received = recipe.received;
    }
    const std::vector<std::string> filtered = RowFilter::ListColumns("--where", options.where);
    const auto isTheRecipes = [&](const std::string& column) {
        return StartsWith(Lowercase(recipe.where), Lowercase(column) + "=");
    };
    if (!recipe.where.empty() && std::none_of(filtered.begin(), filtered.end(), isTheRecipes))
    {
        if (options.where.empty())
        {
            log.whereFlag =
                fmt::format("the default --where={} of the {}", recipe.where, recipe.format);
        }
        options.where += (options.where.empty() ? "" : ",") + recipe.where;
    }
}

/// The names that are likeliest to be those of end-to-end delays.
std::vector<std::string>
FindDelayVectors(const std::vector<std::string>& names)
{
    std::vector<std::string> found;
    // Other delays are mostly those of a single queue or link.
    for (const std::vector<std::string>& words :
         {std::vector<std::string>{"endtoenddelay", "end-to-end delay"},
          {"lifetime"},
          {"delay", "latency"}})
    {
        std::copy_if(
            names.begin(),
            names.end(),
            std::back_inserter(found),
            [&](const std::string& name) {
                return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
                    return Lowercase(name).find(word) != std::string::npos;
                });
            });
        if (!found.empty())
        {
            break;
        }
    }
    return found;
}

Recipe
MakeVectorRecipe(InputFile& file, const RowOptions& options)
{
    const std::map<std::string, bool> hasValues = ListVectors(file);
    Recipe recipe{"OMNeT++ vectors", {}, "module,name", "", "time", "value"};
    if (hasValues.empty())
    {
        throw InputError("{} is from OMNeT++ but holds no vectors, and scalars give no age; record "
                         "a delay as a vector",
                         file.GetName());
    }
    std::vector<std::string> names;
    names.reserve(hasValues.size());
    for (const auto& vector : hasValues)
    {
        names.push_back(vector.first);
    }
    const std::vector<std::string> delays = FindDelayVectors(names);
    recipe.where = delays.empty() ? "" : "name=" + Join(delays, ",name=");
    const std::vector<std::string> filtered = RowFilter::ListColumns("--where", options.where);
    const auto chosen = std::count(filtered.begin(), filtered.end(), "name");
    if (delays.empty() && chosen == 0)
    {
        throw InputError("{} holds OMNeT++ vectors, but none is called a delay; choose one of {} "
                         "with --where=name=NAME",
                         file.GetName(),
                         QuoteAll(names));
    }
    if (chosen == 0 && std::none_of(delays.begin(), delays.end(), [&](const std::string& name) {
            return hasValues.at(name);
        }))
    {
        throw InputError(
            "{}: the vector {} has no values, so no packet arrived or none was recorded",
            file.GetName(),
            QuoteAll(delays));
    }
    if (chosen == 1 || (chosen == 0 && delays.size() == 1))
    {
        recipe.source = "module";
    }
    return recipe;
}

const Recipe*
FindLineRecipe(InputFile& file)
{
    constexpr size_t BYTES_SEARCHED = 1 << 22;
    LineReader lines(file, true);
    for (size_t bytes = 0; bytes < BYTES_SEARCHED;)
    {
        const std::optional<std::string_view> line = lines.Next();
        for (const Recipe& recipe : LINE_RECIPES)
        {
            if (line &&
                std::all_of(recipe.marks.begin(), recipe.marks.end(), [&](const std::string& mark) {
                    return line->find(mark) != std::string_view::npos;
                }))
            {
                return &recipe;
            }
        }
        bytes += line ? line->size() + 1 : BYTES_SEARCHED;
    }
    return nullptr;
}

void
OpenTable(InputFile& file, OpenedLog& log)
{
    log.format = "table";
    log.rows = std::make_unique<CsvReader>(
        file,
        CsvReader::Options{
            [options = log.options](const std::string& name) { return IsLogColumn(name, options); },
            false,
            log.options.decimalMark,
            "say which is the decimal mark with --decimal=comma or --decimal=point",
            log.options.hasHeader,
            [](std::string_view cell) { return TimeUnit::FromWord(cell).has_value(); },
            true,
            true,
            false,
            !log.options.skipsComments.value_or(true)});
    const std::vector<std::string>& columns = log.rows->GetColumns();
    for (const Recipe& recipe : TABLE_RECIPES)
    {
        if (std::all_of(recipe.marks.begin(), recipe.marks.end(), [&](const std::string& mark) {
                return std::count(columns.begin(), columns.end(), mark) == 1;
            }))
        {
            Follow(recipe, log);
        }
    }
    // No number tells these from the PDCP trace, which has the same columns.
    if (StartsWith(log.format, "5G-LENA") &&
        Lowercase(std::filesystem::path(file.GetName()).filename().string()).find("rlc") !=
            std::string::npos)
    {
        log.bound = Bound::LOWER;
        log.remarks.warnings.push_back(
            file.GetName() + ": the rows of an RLC trace are segments of packets, so this age is a "
                             "lower bound; analyze the PDCP trace, such as NrUlPdcpRxStats.txt");
    }
}
} // namespace

OpenedLog
OpenLog(InputFile& file, const RowOptions& options, Rows kind)
{
    const std::string patternFlag = kind == Rows::SENDS ? "--sentPattern" : "--pattern";
    if (!options.pattern.empty())
    {
        return {OpenLines(file, patternFlag, options.pattern), "text lines", options};
    }
    if (IsCapture(file))
    {
        return {OpenCapture(file, options.delay == "0", kind), "capture", options, "packet"};
    }
    if (IsJson(file))
    {
        return {OpenJson(file, options.rows), "JSON", options, "line", true};
    }
    if (IsAsciiTrace(file))
    {
        return {OpenAsciiTrace(file), "ns-3 ascii trace", options};
    }
    OpenedLog log{nullptr, "", options};
    if (IsVectorFile(file))
    {
        Follow(MakeVectorRecipe(file, log.options), log);
        log.rows = OpenVectors(file);
    }
    else if (const Recipe* recipe = FindLineRecipe(file))
    {
        Follow(*recipe, log);
        log.rows = OpenLines(file, "the pattern of the " + recipe->format, recipe->pattern);
    }
    else
    {
        OpenTable(file, log);
    }
    return log;
}

} // namespace aoi
