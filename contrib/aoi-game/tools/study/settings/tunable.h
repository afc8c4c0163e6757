// SPDX-License-Identifier: GPL-2.0-only

// Which flags and attributes belong to a MAC, and not to the network.

#ifndef AOI_TUNABLE_H
#define AOI_TUNABLE_H

#include "settings/setting.h"

namespace aoi
{
bool IsTunable(const std::string& name);
/// Whether a flag or attribute that is tunable reaches this node.
bool Takes(const NodeSpec& node, const std::string& name);
} // namespace aoi

#endif // AOI_TUNABLE_H
