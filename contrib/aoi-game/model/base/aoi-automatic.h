// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_AUTOMATIC_H
#define AOI_AUTOMATIC_H

#include "ns3/attribute.h"

#include <optional>

namespace ns3
{
/// The value of a real attribute that the model is to work out for itself.
constexpr double AOI_AUTOMATIC = -1;

inline std::optional<double>
AoiIfGiven(double attribute)
{
    return attribute == AOI_AUTOMATIC ? std::nullopt : std::optional(attribute);
}

/// Accepts AOI_AUTOMATIC and the range, and nothing between them.
Ptr<const AttributeChecker> MakeAoiAutomaticChecker(double least, double most);
} // namespace ns3

#endif // AOI_AUTOMATIC_H
