// SPDX-License-Identifier: GPL-2.0-only

#include "settings/macs.h"

#include "experiment/stock-macs.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-learner-policy.h"
#include "ns3/aoi-net-device.h"
#include "ns3/object-factory.h"

namespace aoi
{
bool
Mac::Has(const ns3::TypeId& type) const
{
    return policy && (policy->type == type || policy->type.IsChildOf(type) ||
                      type == ns3::AoiNetDevice::GetTypeId());
}

uint32_t
Mac::GetNeeds() const
{
    return ns3::ObjectFactory(policy.value().type.GetName()).Create<ns3::AoiPolicy>()->GetNeeds();
}

bool
Mac::Learns() const
{
    return Has(ns3::AoiLearnerPolicy::GetTypeId());
}

std::string
Mac::GetProbabilityAttribute() const
{
    ns3::TypeId::AttributeInformation found;
    if (!policy || !policy->type.LookupAttributeByName(policy->probabilityAttribute, &found))
    {
        return "";
    }
    ns3::TypeId owner = policy->type;
    while (owner.GetParent().LookupAttributeByName(found.name, &found))
    {
        owner = owner.GetParent();
    }
    return owner.GetName() + "::" + policy->probabilityAttribute;
}

std::vector<Mac>
ListMacs()
{
    std::vector<Mac> macs;
    for (const ns3::AoiPolicyName& policy : ns3::AoiListPolicyNames())
    {
        macs.push_back({policy.name, policy});
    }
    for (const StockMac& mac : ListStockMacs())
    {
        macs.push_back({mac.name});
    }
    return macs;
}

Mac
FindMac(const std::string& where, std::string_view name)
{
    ns3::TypeId type;
    if (ns3::TypeId::LookupByNameFailSafe(std::string(name), &type) && type.HasConstructor() &&
        type.IsChildOf(ns3::AoiPolicy::GetTypeId()))
    {
        const ns3::AoiPolicyName policy = ns3::AoiFindPolicyName(type);
        return {policy.name, policy};
    }
    std::vector<std::string> names;
    for (const Mac& mac : ListMacs())
    {
        if (Lowercase(mac.name) == Lowercase(name) ||
            (mac.policy && !name.empty() && mac.policy->alias == Lowercase(name)))
        {
            return mac;
        }
        names.push_back(mac.name);
    }
    if (name == "wifi" || name == "lr-wpan" || name == "pure-aloha")
    {
        throw InputError("{}: this build has no {}, as its ns-3 lacks the module", where, name);
    }
    throw InputError("{}: no MAC is called {}{} (all: {})",
                     where,
                     Quote(name),
                     SuggestNearest(name, names),
                     Join(names, ", "));
}
} // namespace aoi
