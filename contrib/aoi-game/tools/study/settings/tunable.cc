// SPDX-License-Identifier: GPL-2.0-only

#include "settings/tunable.h"

#include "text/text.h"

#include "ns3/aoi-monitor-rule.h"
#include "ns3/aoi-policy.h"

namespace aoi
{
namespace
{
const Setting*
FindSetting(const std::string& name)
{
    for (const Setting& setting : ListSettings())
    {
        if (setting.name == name)
        {
            return &setting;
        }
    }
    return FindSettingOf("--" + name, name);
}

std::optional<ns3::TypeId>
FindOwner(const std::string& attribute)
{
    ns3::TypeId type;
    return ns3::TypeId::LookupByNameFailSafe(attribute.substr(0, attribute.rfind("::")), &type)
               ? std::optional(type)
               : std::nullopt;
}

bool
IsA(const ns3::TypeId& type, const ns3::TypeId& base)
{
    return type == base || type.IsChildOf(base);
}

/// The one of ns-3's own MACs that has objects of this type; empty if none.
std::string
FindStockMac(const ns3::TypeId& type)
{
    return type.GetGroupName() == "Wifi"     ? "wifi"
           : type.GetGroupName() == "LrWpan" ? "lr-wpan"
                                             : "";
}
} // namespace

bool
IsTunable(const std::string& name)
{
    if (const Setting* setting = FindSetting(name))
    {
        return setting->isTunable;
    }
    const std::optional<ns3::TypeId> owner = FindOwner(name);
    return owner &&
           (IsA(*owner, ns3::AoiPolicy::GetTypeId()) ||
            IsA(*owner, ns3::AoiMonitorRule::GetTypeId()) || !FindStockMac(*owner).empty());
}

bool
Takes(const NodeSpec& node, const std::string& name)
{
    if (const Setting* setting = FindSetting(name))
    {
        return setting->appliesTo(node) && !node.own.contains(setting->name);
    }
    const ns3::TypeId owner = FindOwner(name).value();
    const std::optional<ns3::TypeId> rule = node.GetRule();
    return !node.own.contains(name) &&
           (node.mac.Has(owner) || node.mac.name == FindStockMac(owner) ||
            (rule && IsA(*rule, owner)));
}
} // namespace aoi
