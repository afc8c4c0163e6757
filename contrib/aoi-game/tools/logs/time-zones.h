// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TIME_ZONES_H
#define AOI_TIME_ZONES_H

#include "doubt.h"

#include <cctz/time_zone.h>
#include <optional>
#include <set>

namespace aoi
{

/// Throws an InputError for a name that the system does not know.
cctz::time_zone LoadTimeZone(const std::string& name);

/// One column's dates without a zone. Times are in nanoseconds since 1970.
class LocalClock
{
  public:
    /// In UTC; nothing if the zone's clocks skipped that time. Of a time that they showed twice, it
    /// takes the one that follows the column's previous time.
    std::optional<int64_t> Convert(int64_t local, const cctz::time_zone& zone);

    /// In place of Convert, if the zone is not known.
    void Observe(int64_t local);

    /// Adds the common zones whose clocks changed in a way that these times allow.
    void ListZones(std::set<std::string>& allowed, std::set<std::string>& refuted) const;

  private:
    std::optional<int64_t> m_last;
    std::set<int64_t> m_hours;         ///< that have a time
    std::set<int64_t> m_repeatedHours; ///< within which the times step back
};

} // namespace aoi

#endif // AOI_TIME_ZONES_H
