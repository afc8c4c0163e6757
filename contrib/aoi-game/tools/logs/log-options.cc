// SPDX-License-Identifier: GPL-2.0-only

#include "log-options.h"

#include "date-format.h"
#include "text/error.h"
#include "text/number.h"
#include "text/text.h"

namespace aoi
{

namespace
{
struct TextFlag
{
    const char* name;
    std::string LogOptions::* value;
    const char* help;
};

const std::vector<TextFlag> TEXT_FLAGS{
    {"source",
     &LogOptions::source,
     "The column that names the source, several (a,b), or none for a log of one source"},
    {"generated",
     &LogOptions::generated,
     "The column of generation times, or a sum such as stamp_sec+stamp_nsec"},
    {"received", &LogOptions::received, "The column of reception times, or a sum of two"},
    {"delay",
     &LogOptions::delay,
     "A column of delays, in place of one of those; 0 for a log of receptions alone"},
    {"receiver",
     &LogOptions::receiver,
     "A column, for the age of each source at each receiver; none to pool the receivers"},
    {"where", &LogOptions::where, "Only the rows with COLUMN=VALUE or COLUMN!=VALUE; a comma list"},
    {"unit",
     &LogOptions::unit,
     "s, ms, us, ns, a slot (15ms) or a clock rate (32768Hz); give two, such as ms,us, if the two "
     "columns differ; by default from the column's name, as in sent_ms"},
    {"dateFormat",
     &LogOptions::dateFormat,
     "The form of the dates, as for strptime: %d/%m/%Y %H:%M:%S. A fraction may follow %S"},
    {"timeZone",
     &LogOptions::timeZone,
     "The zone of dates that have none, such as Europe/Berlin or UTC"},
    {"wrap",
     &LogOptions::wrap,
     "The clocks wrap at this value, or after this duration; none if they do not"},
    {"pattern",
     &LogOptions::pattern,
     "A regular expression for text lines, whose named groups are the columns"},
    {"sent", &LogOptions::sent, "A log of sends, which gives the generation times"},
    {"key", &LogOptions::key, "The column that, with the source, joins a reception to its send"},
    {"sentPattern",
     &LogOptions::sentPattern,
     "The pattern of the sends, which may be in the same file"},
    {"sentWhere", &LogOptions::sentWhere, "The rows that are sends, which may be in the same file"},
    {"sentSource",
     &LogOptions::sentSource,
     "The source column of the sends, if it has another name"},
    {"sentKey", &LogOptions::sentKey, "The key column of the sends, if it has another name"},
    {"rows", &LogOptions::rows, "In JSON, the key of the array of rows, or * for all arrays"},
    {"sheet", &LogOptions::sheet, "In a workbook, the sheet, or * for all that hold a log"},
    {"encoding",
     &LogOptions::encoding,
     "The encoding of text that is not UTF-8, as iconv names it"}};

int64_t
ReadClockOffset(std::string_view text)
{
    const bool isBehind = StartsWith(text, "-");
    const int64_t size = ReadDuration("--clockOffset", text.substr(isBehind ? 1 : 0), 0);
    return isBehind ? -size : size;
}
} // namespace

FlagSpecs
GetLogFlags()
{
    FlagSpecs specs;
    for (const TextFlag& flag : TEXT_FLAGS)
    {
        specs.push_back({flag.name, "", flag.help});
    }
    specs.push_back({"clockOffset",
                     "",
                     "The duration by which the receiver's clock is ahead of the sender's, such as "
                     "2h or -35ms"});
    specs.push_back(
        {"header", "true", "false if the table has none; its columns are then numbered from 1"});
    specs.push_back({"decimal", "", "comma or point, where a number such as 1,250 leaves doubt"});
    specs.push_back(
        {"ignoreCase", "", "true if names that differ only in letter case are one name"});
    specs.push_back(
        {"comments", "", "false if a row may start with a comment's mark, as in #2,0,1"});
    return specs;
}

void
SetLogFlag(LogOptions& options, const std::string& name, const std::string& value)
{
    for (const TextFlag& flag : TEXT_FLAGS)
    {
        if (name == flag.name)
        {
            options.*flag.value = value == "None" ? "" : value;
        }
    }
    if (name == "clockOffset")
    {
        options.clockOffset = ReadClockOffset(value);
    }
    else if (name == "header")
    {
        options.hasHeader = ReadBool("--header", value);
    }
    else if (name == "ignoreCase" || name == "comments")
    {
        (name == "comments" ? options.skipsComments : options.ignoresCase) =
            ReadBool("--" + name, value);
    }
    else if (name == "decimal")
    {
        if (Lowercase(value) != "comma" && Lowercase(value) != "point")
        {
            throw InputError("--decimal: {} is neither comma nor point", Quote(value));
        }
        options.decimalMark = Lowercase(value) == "comma" ? ',' : '.';
    }
}

LogOptions
ReadLogOptions(const Flags& flags)
{
    LogOptions options;
    for (const FlagSpec& flag : GetLogFlags())
    {
        if (const std::string& value = flags.GetText(flag.name); !value.empty())
        {
            SetLogFlag(options, flag.name, value);
        }
    }
    CheckDateFormat(options.dateFormat);
    if (options.clockOffset && options.delay == "0")
    {
        throw InputError(
            "--clockOffset has no use with --delay=0, where no time is on the sender's clock");
    }
    for (const char* flag : {"key", "sentKey", "sentSource"})
    {
        if (flags.IsGiven(flag) && !options.IsJoined())
        {
            throw InputError("--{} is for a join; give --sent, --sentPattern or --sentWhere too",
                             flag);
        }
    }
    if (options.IsJoined() && flags.IsGiven("delay"))
    {
        throw InputError("--delay has no use where generation times come from the sends");
    }
    if (flags.IsGiven("generated") && flags.IsGiven("received") && flags.IsGiven("delay"))
    {
        throw InputError(
            "any two of --generated, --received and --delay give the third; give only two");
    }
    return options;
}

} // namespace aoi
