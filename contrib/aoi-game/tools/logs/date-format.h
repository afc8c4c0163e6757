// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DATE_FORMAT_H
#define AOI_DATE_FORMAT_H

#include <string>
#include <string_view>

namespace aoi
{
/// The letter after each % in a format of strptime's, in order.
std::string ListFields(std::string_view format);

/// Throws an InputError for a format that strptime would accept, and read wrongly or only in part.
void CheckDateFormat(std::string_view format);
} // namespace aoi

#endif // AOI_DATE_FORMAT_H
