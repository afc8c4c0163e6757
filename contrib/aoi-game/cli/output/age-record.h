// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CLI_AGE_RECORD_H
#define AOI_CLI_AGE_RECORD_H

#include "output/records.h"

#include "ns3/aoi-age-statistics.h"

namespace aoi
{
/// Add the members that describe an age, under the same names in every command's results.
inline void
AddAges(Json& record, const ns3::AoiAgeStatistics& age)
{
    record["mean_age_s"] = age.GetMeanAge();
    record["mean_peak_age_s"] = age.GetMeanPeakAge();
    record["p50_age_s"] = age.GetQuantile(0.5);
    record["p90_age_s"] = age.GetQuantile(0.9);
    record["p99_age_s"] = age.GetQuantile(0.99);
    record["max_age_s"] = age.GetMaxAge();
    record["share_above_threshold"] = age.GetShareAboveThreshold();
    record["age_censored"] = age.IsCensored();
}
} // namespace aoi

#endif // AOI_CLI_AGE_RECORD_H
