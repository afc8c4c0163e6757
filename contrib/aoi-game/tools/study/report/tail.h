// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TAIL_H
#define AOI_TAIL_H

#include "pages/page.h"
#include "pages/tail-plot.h"

namespace aoi
{
/// From a tail.csv; empty if there is no such file.
Tail ReadTail(const std::filesystem::path& file);
/// At each age that any of them has. Empty if any of them is.
Tail AverageTails(const std::vector<Tail>& tails);
/// A section for a tail.csv, if that exists.
void AddTail(Page& page, const std::filesystem::path& file, const std::string& subject, Mark mark);
} // namespace aoi

#endif // AOI_TAIL_H
