// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_DATE_FORMAT_H
#define AOI_DATE_FORMAT_H

#include <string_view>

namespace aoi
{
/// Whether a format of strptime's has a % with one of these letters.
bool HasField(std::string_view format, std::string_view letters);

/// Throws an InputError for a format that strptime would accept, and read wrongly or only in part.
void CheckDateFormat(std::string_view format);
} // namespace aoi

#endif // AOI_DATE_FORMAT_H
