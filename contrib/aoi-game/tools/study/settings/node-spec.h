// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_NODE_SPEC_H
#define AOI_NODE_SPEC_H

#include "flags/attributes.h"
#include "settings/macs.h"
#include "tables/json-rows.h"

#include "ns3/aoi-player.h"
#include "ns3/aoi-traffic.h"
#include "ns3/object-factory.h"

#include <memory>

namespace aoi
{
/// The member of a run's config that holds what the file of --monitors says.
constexpr const char* MONITOR_POSITIONS = "monitor_positions";

/// How the nodes of one row behave.
struct NodeSpec // NOLINT(bugprone-exception-escape): moving a Json does not throw
{
    Mac mac;
    std::shared_ptr<const Json> flags; ///< the value of every setting, by its flag's name
    Json own = Json::object();         ///< the row's cells, by a flag's or an attribute's name

    std::shared_ptr<const AttributeTexts> defaults{}; ///< the attributes on the command line

    /// A setting's value; null if it has none.
    const Json& operator[](const std::string& flag) const
    {
        return own.contains(flag) ? own[flag] : flags->at(flag);
    }

    std::optional<double> Find(const std::string& flag) const;
    ns3::AoiPlayer GetPlayer() const;
    /// As given, or as the rate implies.
    std::string GetTraffic() const;
    ns3::AoiLinkSettings GetLink() const;
    /// Nothing for the collision rule.
    std::optional<ns3::TypeId> GetReception() const;
    /// The monitor's; nothing if it has none.
    std::optional<ns3::TypeId> GetRule() const;
    bool IsOnRadio() const;
    bool IsUnderCapture() const;
    bool HasSeparateReceivers() const;
    /// Whether its position has any effect.
    bool HasPosition() const;
    /// In nanoseconds.
    int64_t GetShortestRadioSlot() const;
    /// Why it cannot run a MAC on this network, in words that follow the MAC's name; empty if it
    /// can.
    std::string FindObstacle(const Mac& candidate) const;
    /// Makes its policy. Attributes on the command line count even if ns-3 has yet to be given
    /// them.
    ns3::ObjectFactory DescribePolicy() const;
    /// Those of its policy, reception model and monitor's rule that come from --load.
    std::vector<ns3::TypeId> ListUserTypes() const;
    /// What its policy and device are to be given, by full name.
    AttributeTexts ListAttributes() const;
};
} // namespace aoi

#endif // AOI_NODE_SPEC_H
