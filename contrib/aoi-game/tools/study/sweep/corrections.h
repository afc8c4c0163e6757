// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CORRECTIONS_H
#define AOI_CORRECTIONS_H

// The changes of rules and defaults after which a stored run may not be pooled or ranked with new
// ones.

#include "settings/run-settings.h"

namespace aoi
{
struct Correction
{
    const char* subject;
    bool (*appliesTo)(const RunSettings& settings);
    /// Whether a stored run was made without it.
    bool (*isNewerThan)(const Json& summary);
};

/// Those that apply to runs with these settings.
std::vector<const Correction*> ListCorrections(const RunSettings& settings);
} // namespace aoi

#endif // AOI_CORRECTIONS_H
