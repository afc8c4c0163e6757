// SPDX-License-Identifier: GPL-2.0-only

// The best points of a plain sweep.

#ifndef AOI_BEST_POINTS_H
#define AOI_BEST_POINTS_H

#include "sweep/sweep.h"

namespace aoi
{
/// The best point, and those that cannot be told from it. If the MAC or its settings vary as well
/// as the network, each network has its own.
void AddBest(const std::vector<PointResult>& points, Findings& findings, Page* report);
} // namespace aoi

#endif // AOI_BEST_POINTS_H
