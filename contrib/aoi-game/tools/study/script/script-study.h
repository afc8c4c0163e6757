// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SCRIPT_STUDY_H
#define AOI_SCRIPT_STUDY_H

#include "sweep/sweep.h"

namespace aoi
{

/// That of `sweep --script`: every combination of the values of the script's arguments, and of the
/// attributes among the flags.
Study MakeScriptStudy(Flags& flags, const std::vector<std::string>& arguments);

/// Its page and its tables.
Findings PresentScriptSweep(const std::vector<PointResult>& points,
                            Page* report,
                            ResultFolder& folder);

} // namespace aoi

#endif // AOI_SCRIPT_STUDY_H
