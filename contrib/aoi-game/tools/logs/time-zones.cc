// SPDX-License-Identifier: GPL-2.0-only

#include "time-zones.h"

#include "text/error.h"
#include "text/number.h"
#include "text/text.h"

namespace aoi
{
namespace
{

constexpr int64_t NS_PER_HOUR = 3600 * NS_PER_SECOND;
/// Rows may be out of order by this much.
constexpr int64_t DISORDER_NS = 60 * NS_PER_SECOND;

cctz::time_point<cctz::seconds>
ToTimePoint(int64_t ns)
{
    return cctz::time_point<cctz::seconds>(cctz::seconds(ns / NS_PER_SECOND));
}

} // namespace

cctz::time_zone
LoadTimeZone(const std::string& name)
{
    cctz::time_zone zone;
    if (!cctz::load_time_zone(name, &zone))
    {
        throw InputError("--timeZone: {} is not known; give a name such as Europe/Berlin, "
                         "America/New_York or UTC",
                         Quote(name));
    }
    return zone;
}

std::optional<int64_t>
LocalClock::Convert(int64_t local, const cctz::time_zone& zone)
{
    const cctz::time_zone::civil_lookup found =
        zone.lookup(cctz::civil_second() + local / NS_PER_SECOND);
    const auto toNs = [local](const cctz::time_point<cctz::seconds>& time) {
        return time.time_since_epoch().count() * NS_PER_SECOND + local % NS_PER_SECOND;
    };
    if (found.kind == cctz::time_zone::civil_lookup::SKIPPED)
    {
        return std::nullopt;
    }
    return m_last =
               toNs(m_last && toNs(found.pre) < *m_last - DISORDER_NS ? found.post : found.pre);
}

void
LocalClock::Observe(int64_t local)
{
    const int64_t hour = local / NS_PER_HOUR;
    if (!m_last || *m_last / NS_PER_HOUR != hour)
    {
        m_hours.insert(hour);
    }
    else if (local < *m_last - DISORDER_NS)
    {
        m_repeatedHours.insert(hour);
    }
    m_last = local;
}

void
LocalClock::ListZones(std::set<std::string>& allowed, std::set<std::string>& refuted) const
{
    // One for each common rule of summer time.
    for (const char* name : {"Europe/Berlin",
                             "Europe/London",
                             "Europe/Athens",
                             "America/New_York",
                             "Australia/Sydney",
                             "Pacific/Auckland"})
    {
        cctz::time_zone zone;
        if (m_hours.empty() || !cctz::load_time_zone(name, &zone))
        {
            continue;
        }
        cctz::time_zone::civil_transition change;
        for (auto time = ToTimePoint((*m_hours.begin() - 24) * NS_PER_HOUR);
             zone.next_transition(time, &change);
             time = zone.lookup(change.to + 7200).pre)
        {
            // The hour that was skipped, or shown twice.
            const int64_t hour = (std::min(change.from, change.to) - cctz::civil_second()) / 3600;
            if (hour > *m_hours.rbegin())
            {
                break;
            }
            if (hour >= *m_hours.begin())
            {
                const bool fits = m_hours.count(hour) == 0 ||
                                  (change.to < change.from && m_repeatedHours.count(hour) != 0);
                if (fits || change.from < change.to)
                {
                    (fits ? allowed : refuted).insert(name);
                }
            }
        }
    }
}

} // namespace aoi
