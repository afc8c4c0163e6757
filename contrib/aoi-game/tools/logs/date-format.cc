// SPDX-License-Identifier: GPL-2.0-only

#include "date-format.h"

#include "text/error.h"

#include <algorithm>
#include <array>

namespace aoi
{
namespace
{
struct DatePart
{
    const char* name;
    std::string_view fields; ///< the letters of those that give it
};

/// From the longest to the shortest.
constexpr std::array<DatePart, 6> DATE_PARTS{{{"year (%Y)", "YyDFcxs"},
                                              {"month (%m)", "mbBhjDFcxs"},
                                              {"day (%d)", "dejDFcxs"},
                                              {"hour (%H)", "HkIlRTrcXs"},
                                              {"minute (%M)", "MRTrcXs"},
                                              {"second (%S)", "STrcXs"}}};
constexpr size_t HOUR_PART = 3;

bool
HasField(std::string_view format, std::string_view letters)
{
    return ListFields(format).find_first_of(letters) != std::string::npos;
}

/// A mistaken letter, such as %m for %M, shows as a part that is doubled, skipped or out of place.
void
CheckDateParts(const std::string& fields)
{
    constexpr size_t ABSENT = std::string::npos;
    std::array<size_t, DATE_PARTS.size()> places{};
    for (size_t part = 0; part < places.size(); ++part)
    {
        places[part] = fields.find_first_of(DATE_PARTS[part].fields);
        if (places[part] != fields.find_last_of(DATE_PARTS[part].fields))
        {
            throw InputError("--dateFormat gives the {} twice; %m is the month, %M the minute, %S "
                             "the second with any fraction, and %s the seconds since 1970",
                             DATE_PARTS[part].name);
        }
    }
    const auto isGiven = [](size_t place) { return place != ABSENT; };
    for (size_t part = 1; part < places.size(); ++part)
    {
        if (!isGiven(places[part]))
        {
            continue;
        }
        const bool skips = !isGiven(places[part - 1]) &&
                           std::any_of(places.begin(), places.begin() + part, isGiven);
        if (skips ||
            (part > HOUR_PART && isGiven(places[part - 1]) && places[part] < places[part - 1]))
        {
            throw InputError("--dateFormat has the {} {} the {}; is a letter mistaken? %m is the "
                             "month, and %M the minute",
                             DATE_PARTS[part].name,
                             skips ? "without" : "before",
                             DATE_PARTS[part - 1].name);
        }
    }
}
} // namespace

std::string
ListFields(std::string_view format)
{
    std::string fields;
    for (size_t at = format.find('%'); at < format.size(); at = format.find('%', at + 1))
    {
        at = std::min(format.find_first_not_of("-_0^#EO", at + 1), format.size() - 1);
        fields += format[at];
    }
    return fields;
}

void
CheckDateFormat(std::string_view format)
{
    if (HasField(format, "Z"))
    {
        throw InputError("--dateFormat: %Z cannot tell a zone's offset from its name. If all dates "
                         "have one zone, write its name, such as CET, in place of %Z. Otherwise "
                         "replace the names in the file with offsets, such as +0100, and use %z");
    }
    if (HasField(format, "pP") && HasField(format, "HkRT"))
    {
        throw InputError("--dateFormat: AM and PM (%p) have no effect on a 24-hour field such as "
                         "%H; write the hour as %I, as in %I:%M:%S %p");
    }
    if (HasField(format, "Il") && !HasField(format, "pP"))
    {
        throw InputError("--dateFormat: %I is an hour from 1 to 12, and needs AM or PM (%p); for a "
                         "24-hour clock, write %H");
    }
    std::string fields = ListFields(format);
    if (HasField(format, "UWVGg") && !HasField(format, "dejDFcxs"))
    {
        // strptime reads such a date, but only by its own weeks, and only if it is complete.
        if (!HasField(format, "UW") || !HasField(format, "aAuw") || !HasField(format, "Yy"))
        {
            throw InputError("--dateFormat: a date by weeks needs %Y, %U or %W, and the day of the "
                             "week; ISO weeks (%G, %V) are not read");
        }
        fields += HasField(format, "mbBh") ? "d" : "md";
    }
    CheckDateParts(fields);
}
} // namespace aoi
