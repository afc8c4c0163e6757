// SPDX-License-Identifier: GPL-2.0-only

// Gnuplot's commands for a plot's size, its legend and its names. Gnuplot drops or cuts text that
// does not fit, so room is made for it here.

#ifndef AOI_PLOT_LAYOUT_H
#define AOI_PLOT_LAYOUT_H

#include "pages/gnuplot-script.h"

namespace aoi
{
/// Between double quotes, where octal codes are the one spelling that gnuplot never misreads.
std::string QuoteForGnuplot(const std::string& text, Medium medium);
/// On the screen, in pixels.
int GetWidth(const Plot& plot);
/// The terminal, the margins, the title and the legend.
std::string LayOut(const Plot& plot, ptrdiff_t entries, Medium medium);
/// The range of an axis, with this share more at each end, and its ticks.
std::string MakeAxis(const Plot& plot, char axis, Range extent, double margin, Medium medium);
/// The ticks of its categories or rows.
std::string NameCategories(const Plot& plot, Medium medium);
} // namespace aoi

#endif // AOI_PLOT_LAYOUT_H
