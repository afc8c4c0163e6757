// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TAIL_PLOT_H
#define AOI_TAIL_PLOT_H

#include "pages/plot.h"

#include "ns3/aoi-age-histogram.h"

namespace aoi
{
using Tail = std::vector<ns3::AoiTailPoint>;

/// For a caption.
constexpr const char* TAIL_CAPTION = "How often age is above a deadline. The far end rests on a "
                                     "few long waits, so it varies from run to run.";

/// Enough of a tail's points to draw it, down to a share of a millionth.
std::vector<Point> ThinTail(const Tail& tail);
/// The share of time above each age, on a logarithmic axis.
Plot PlotTails(const std::string& name, std::vector<Series> tails);
} // namespace aoi

#endif // AOI_TAIL_PLOT_H
