// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MACS_H
#define AOI_MACS_H

#include "ns3/aoi-policy-names.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aoi
{
/// Stands for the MAC of nodes that a Python program steers.
constexpr const char* AGENT_MAC = "agent";

/// A MAC that --mac and a scenario's mac column can name.
struct Mac
{
    std::string name;
    std::optional<ns3::AoiPolicyName> policy{}; ///< nothing for one of ns-3's own models

    bool IsSlotted() const
    {
        return policy.has_value();
    }

    /// Whether its nodes have an object of this type: their policy or their slotted device.
    bool Has(const ns3::TypeId& type) const;
    /// What a policy declares with its default attributes.
    uint32_t GetNeeds() const;
    /// Whether it follows the paper's update rule with the parameters that it is given.
    bool Learns() const;
    /// The full name of the attribute that --p sets; empty if it has none.
    std::string GetProbabilityAttribute() const;
};

/// Those with a short name that this build has.
std::vector<Mac> ListMacs();
/// By short name, or by the TypeId of any AoiPolicy. Throws an InputError that starts with `where`.
Mac FindMac(const std::string& where, std::string_view name);
} // namespace aoi

#endif // AOI_MACS_H
