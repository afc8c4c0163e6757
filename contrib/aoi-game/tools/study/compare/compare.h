// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COMPARE_H
#define AOI_COMPARE_H

#include "sweep/studies.h"
#include "sweep/sweep.h"

namespace aoi
{
/// The flags that were given, as those of sweep, but for the lists of MACs and sizes.
Flags KeepCommonFlags(const Flags& given);

/// Whether --mac names some MACs, in place of all.
bool ListsMacs(const Flags& given);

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
