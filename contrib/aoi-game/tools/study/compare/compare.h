// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_COMPARE_H
#define AOI_COMPARE_H

#include "sweep/studies.h"
#include "sweep/sweep.h"

namespace aoi
{
/// The flags that were given, as those of sweep, but for the lists of MACs and sizes.
Flags KeepCommonFlags(const Flags& given);
/// The run length that a MAC gets unless --frames is given: enough to settle and to deliver some
/// dozens of samples from each node, and no more where slots are dear.
/// @param factor on that length
FlagValues ChooseLength(const Mac& mac,
                        int64_t nodes,
                        int64_t frameSlots,
                        double rate,
                        int64_t factor = 1);

/// Whether the rows that name no MAC can run this one. If not, it says why.
bool IsFitToCompare(const Mac& mac, const std::vector<ScenarioRow>& rows);

/// Those of sweep, with lists of MACs and sizes.
FlagSpecs GetCompareFlags();
Study MakeComparison(const Flags& flags);

/// The same in every plot, whichever MACs are compared.
int GetColour(const std::string& mac);

/// The Presenter of compare. Its studies are size, join-leave and sampling, or else scenario.
Findings PresentComparison(const std::vector<PointResult>& results,
                           Page* report,
                           ResultFolder& folder);
} // namespace aoi

#endif // AOI_COMPARE_H
