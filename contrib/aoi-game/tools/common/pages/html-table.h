// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_HTML_TABLE_H
#define AOI_HTML_TABLE_H

#include "tables/table.h"

namespace aoi
{
/// Without its note. Each cell that stands for a number stores it, for page.js to sort by.
std::string MakeHtmlTable(const Table& table);
} // namespace aoi

#endif // AOI_HTML_TABLE_H
