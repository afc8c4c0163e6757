// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COMPARE_H
#define AOI_COMPARE_H

#include "sweep/studies.h"
#include "sweep/sweep.h"

namespace aoi
{
/// The flags that were given, as those of sweep, but for the lists of MACs and sizes.
Flags KeepCommonFlags(const Flags& given);
/// A run's frames and warm-up, as far as they were not given. The run is long enough to settle and
/// to deliver some dozens of samples from each node, and no longer where slots are dear.
/// @param factor on that length
FlagValues ChooseLength(const Flags& given,
                        const Mac& mac,
                        const NodeSpec& node,
                        int64_t nodes,
                        int64_t factor = 1);

/// Whether the rows that name no MAC can run this one. If not, it says why.
bool IsFitToCompare(const Mac& mac, const std::vector<ScenarioRow>& rows);

/// Those of sweep, with lists of MACs and sizes.
FlagSpecs GetCompareFlags();
Study MakeComparison(const Flags& flags);

/// The same in every plot, whichever MACs are compared.
int GetColour(const std::string& mac);

/// The Presenter of compare. Its studies are size, join-leave and sampling, or else scenario.
/// @param choices what tuning has found
Findings PresentComparison(const std::vector<PointResult>& results,
                           const Findings& choices,
                           Page* report,
                           ResultFolder& folder);
} // namespace aoi

#endif // AOI_COMPARE_H
