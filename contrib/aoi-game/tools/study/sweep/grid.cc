// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/grid.h"

#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <filesystem>
#include <set>

namespace aoi
{
namespace
{

/// Commas within an ns-3 object's [attributes] belong to it.
std::vector<std::string>
SplitList(const std::string& text)
{
    std::vector<std::string> items;
    ptrdiff_t depth = 0;
    for (const std::string& part : Split(text, ','))
    {
        if (depth > 0)
        {
            items.back() += ',' + part;
        }
        else
        {
            items.emplace_back(Trim(part));
        }
        depth +=
            std::count(part.begin(), part.end(), '[') - std::count(part.begin(), part.end(), ']');
    }
    return items;
}

std::string
GetUnit(const std::string& text)
{
    return text.substr(text.find_last_of("0123456789.") + 1);
}

/// Steps are taken in whole numbers, so that 0.1:0.3:0.1 ends on 0.3.
void
ExpandRange(const std::string& flag, const std::string& text, std::vector<std::string>& values)
{
    std::vector<std::string> parts = Split(text, ':');
    const std::string unit = GetUnit(parts[0]);
    const bool hasStep = parts.size() > 2;
    if (!hasStep)
    {
        parts.push_back("1" + unit);
    }
    constexpr int MOST_DECIMALS = 18;
    for (int decimals = 0; parts.size() == 3 && decimals <= MOST_DECIMALS; ++decimals)
    {
        std::vector<int64_t> scaled;
        for (const std::string& part : parts)
        {
            const auto number =
                ParseDecimal(part.substr(0, part.size() - GetUnit(part).size()), decimals);
            if (number && number->exact && GetUnit(part) == unit &&
                std::abs(number->value) < TIME_LIMIT_NS)
            {
                scaled.push_back(number->value);
            }
        }
        if (scaled.size() < 3)
        {
            continue;
        }
        if (scaled[2] <= 0 ||
            (scaled[1] - scaled[0] < scaled[2] && (scaled[1] != scaled[0] || hasStep)))
        {
            break;
        }
        if (values.size() + (scaled[1] - scaled[0]) / scaled[2] >= MOST_SWEPT_POINTS)
        {
            throw InputError("--{}: {} passes the limit of {} points",
                             flag,
                             Quote(text),
                             MOST_SWEPT_POINTS);
        }
        for (int64_t value = scaled[0]; value <= scaled[1]; value += scaled[2])
        {
            values.push_back(
                (decimals == 0
                     ? std::to_string(value)
                     : fmt::format("{}", *ParseReal(fmt::format("{}e-{}", value, decimals)))) +
                unit);
        }
        return;
    }
    throw InputError("--{}: {} is not a rising range FIRST:LAST:STEP in one unit, with room for a "
                     "step (1 if left out)",
                     flag,
                     Quote(text));
}

} // namespace

Json
ToLabel(const std::string& value)
{
    const std::optional<ScaledDecimal> whole = ParseDecimal(value, 0);
    if (whole && whole->exact && std::abs(whole->value) < TIME_LIMIT_NS)
    {
        return whole->value;
    }
    const std::optional<double> real = ParseReal(value);
    return real ? Json(*real) : Json(value);
}

std::vector<std::string>
ExpandValues(const std::string& flag, const std::string& text)
{
    std::error_code ignored;
    const bool isFile = flag == "scenario" || flag == "monitors";
    if (isFile && std::filesystem::exists(text, ignored))
    {
        return {text};
    }
    std::vector<std::string> values;
    for (const std::string& item : SplitList(text))
    {
        if (item.empty() && !text.empty())
        {
            throw InputError("--{}: the list {} has an empty item", flag, Quote(text));
        }
        if (!isFile && item.find(':') != std::string::npos &&
            item.find_first_of("0123456789+-.") == 0)
        {
            ExpandRange(flag, item, values);
        }
        else
        {
            values.push_back(item);
        }
    }
    std::set<std::string> seen;
    for (const std::string& value : values)
    {
        if (!seen.insert(ns3::AoiDump(ToLabel(value))).second)
        {
            throw InputError("--{}: {} comes twice", flag, Quote(value));
        }
    }
    return values;
}

std::vector<FlagValues>
Cross(const FlagLists& lists, size_t pointsForEach)
{
    size_t count = pointsForEach;
    for (const auto& [name, values] : lists)
    {
        if ((count *= values.size()) > MOST_SWEPT_POINTS)
        {
            throw InputError("--{}: the sweep passes the limit of {} points",
                             name,
                             MOST_SWEPT_POINTS);
        }
    }
    std::vector<FlagValues> all{{}};
    for (const auto& [name, values] : lists)
    {
        std::vector<FlagValues> crossed;
        for (const FlagValues& earlier : all)
        {
            for (const std::string& value : values)
            {
                crossed.emplace_back(earlier).emplace_back(name, value);
            }
        }
        all = std::move(crossed);
    }
    return all;
}

std::vector<SweepPoint>
ExpandGrid(const Flags& flags)
{
    static const std::set<std::string> NEVER_SWEPT{"out",
                                                   "json",
                                                   "report",
                                                   "pdf",
                                                   "trace",
                                                   "runs",
                                                   "jobs",
                                                   "shard",
                                                   "RngRun",
                                                   "load",
                                                   "script"};
    FlagLists lists;
    for (const std::string& flag : flags.GetOrder())
    {
        if (NEVER_SWEPT.count(flag) == 0)
        {
            lists.emplace_back(flag, ExpandValues(flag, flags.GetText(flag)));
        }
    }
    std::vector<SweepPoint> points;
    for (const FlagValues& values : Cross(lists))
    {
        SweepPoint& point = points.emplace_back(SweepPoint{flags, Json::object()});
        for (size_t i = 0; i < values.size(); ++i)
        {
            const auto& [flag, value] = values[i];
            point.flags.Set(flag, value);
            if (lists[i].second.size() > 1)
            {
                point.labels[flag] = ToLabel(value);
            }
        }
    }
    return points;
}

double
GetLabelNumber(const Json& label)
{
    if (!label.is_string())
    {
        return label.is_number() ? label.get<double>() : NO_VALUE;
    }
    try
    {
        return ToSeconds(ReadDuration("", label.get<std::string>(), 0));
    }
    catch (const InputError&)
    {
        return NO_VALUE;
    }
}

} // namespace aoi
