// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_AGE_RESULTS_H
#define AOI_AGE_RESULTS_H

#include "aoi-record.h"

#include "ns3/aoi-age-statistics.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3
{

/// The share of time above each age.
constexpr const char* AOI_TAIL_FILE = "tail.csv";

/// The version of the result files' layout.
constexpr int64_t AOI_RESULT_FORMAT = 1;

/// Opens a result file by name. The stream lasts until the results are finished.
using AoiFileOpener = std::function<std::ostream&(const std::string& name)>;

/// Add the members that describe an age, under the names that all results give them.
void AoiAddAges(AoiJson& record, const AoiAgeStatistics& age);

/// The first members of a simulation's summary. The simulation's own warnings follow those given.
AoiJson AoiBeginSummary(AoiJson config, bool isPartial, std::vector<std::string> warnings);

/// A script's settings, followed by ns-3's seed and run number and by this module's version.
AoiJson AoiDescribeScript(AoiJson settings);

/// A time as a setting spells it.
std::string AoiSpellTime(Time time);

/// @ingroup aoi-results
/// The files that all results of age have, be they of a run, of flows or of a log.
struct AoiAgeResults
{
    void Write(const AoiFileOpener& open) const;

    AoiJson summary;
    AoiLists lists; ///< the summary's last members
    const char* tableFile;
    AoiRows table;                        ///< a row for each node or flow
    std::optional<AoiAgeStatistics> tail; ///< the pooled age; nothing to write no tail
    AoiJson exampleRow{};                 ///< for the header of an empty table
};

} // namespace ns3

#endif // AOI_AGE_RESULTS_H
