// SPDX-License-Identifier: GPL-2.0-only

// What a column's name says of it.

#ifndef AOI_COLUMN_NAMES_H
#define AOI_COLUMN_NAMES_H

#include "log-times.h"

namespace aoi
{

enum class Role
{
    SOURCE,
    RECEIVER,
    KEY,
    TYPE, ///< of packet or event
    GENERATED,
    RECEIVED,
    DELAY,
    TIME ///< one that does not say of what
};

/// The columns whose names fit a role best. Of several, none is obvious.
std::vector<size_t> GuessColumns(const std::vector<std::string>& names, Role role);
/// Whether a name fits any role.
bool IsGuessable(const std::string& name);
/// Whether a name says outright that it is the source's, as "node" does not.
bool SaysSource(const std::string& name);
/// Whether a name is that of something measured, such as a size or a signal, and so of no source.
bool IsMeasurement(const std::string& name);

/// Whether two names are those of one time's seconds and of its fraction, as stamp_sec and
/// stamp_nsec are.
bool HoldsFractions(const std::string& seconds, const std::string& fraction);

/// The unit that a name is, or ends with.
std::optional<TimeUnit> FindSuffixUnit(const std::string& name);

} // namespace aoi

#endif // AOI_COLUMN_NAMES_H
