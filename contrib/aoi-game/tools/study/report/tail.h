// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TAIL_H
#define AOI_TAIL_H

#include "pages/page.h"
#include "pages/tail-plot.h"

namespace aoi
{
/// From a folder's tail.csv; empty if it has none.
Tail ReadTail(const std::filesystem::path& folder);
/// At each age that any of them has. Empty if any of them is.
Tail AverageTails(const std::vector<Tail>& tails);
/// A section for the folder's tail.csv, if it has one.
void AddTail(Page& page,
             const std::filesystem::path& folder,
             const std::string& subject,
             bool isCensored);
} // namespace aoi

#endif // AOI_TAIL_H
