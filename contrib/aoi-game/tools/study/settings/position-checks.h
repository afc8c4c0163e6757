// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_POSITION_CHECKS_H
#define AOI_POSITION_CHECKS_H

#include "settings/run-settings.h"

namespace aoi
{
/// Throws an InputError if a run's positions, receivers and placement do not go together. It may
/// add to the run's warnings.
void CheckPositions(RunSettings& settings);

/// The file of --monitors, as an array of pairs of x and y. Throws an InputError.
Json ReadMonitors(const std::string& path,
                  const std::string& encoding,
                  std::vector<std::string>& warnings);
} // namespace aoi

#endif // AOI_POSITION_CHECKS_H
