// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-policy-names.h"

#include "aoi-policy.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace ns3
{
namespace
{
std::map<TypeId, AoiPolicyName>&
GetNames()
{
    static std::map<TypeId, AoiPolicyName> names;
    return names;
}
} // namespace

AoiPolicyName&
AoiPolicyName::AlsoCalled(const std::string& other)
{
    alias = other;
    return *this;
}

AoiPolicyName&
AoiPolicyName::TakesProbabilityAs(const std::string& attribute)
{
    probabilityAttribute = attribute;
    return *this;
}

AoiPolicyName&
AoiPolicyName::SettlesWithin(int64_t slotsForEachNode, int64_t frames)
{
    slotsPerNode = slotsForEachNode;
    leastFrames = frames;
    return *this;
}

AoiPolicyName&
AoiPolicyName::TakesPerNode(double nanoseconds)
{
    workPerNode = nanoseconds;
    return *this;
}

AoiPolicyName&
AoiPolicyName::IgnoresCrowds()
{
    ignoresCrowds = true;
    return *this;
}

AoiPolicyName&
AoiPolicyName::RunsUnder(const std::string& ruleType)
{
    rule = ruleType;
    return *this;
}

AoiPolicyName&
AoiPolicyName::ListedAt(int position)
{
    place = position;
    return *this;
}

AoiPolicyName&
AoiPolicyName::NeedsNoClock()
{
    needsClock = false;
    return *this;
}

AoiPolicyName&
AoiPolicyName::Follows(AoiClosedForm::Role role)
{
    describeForm = [role](const AoiPolicy&) { return AoiClosedForm{role}; };
    return *this;
}

AoiPolicyName&
AoiPolicyName::MarkBuiltIn(bool builtIn)
{
    isBuiltIn = builtIn;
    return *this;
}

AoiPolicyName&
AoiNamePolicy(const TypeId& type, const std::string& name, const std::type_info* cppType)
{
    AoiPolicyName& entry = GetNames()[type] = {type, name};
    entry.cppType = cppType;
    return entry;
}

bool
AoiNeedsClock(const TypeId& type, const std::type_info& cppType)
{
    const auto found = GetNames().find(type);
    return found == GetNames().end() || found->second.needsClock ||
           found->second.cppType != &cppType;
}

AoiClosedForm
AoiFindClosedForm(const AoiPolicy& policy)
{
    const auto found = GetNames().find(policy.GetInstanceTypeId());
    const bool isDeclared = found != GetNames().end() && found->second.isBuiltIn &&
                            found->second.describeForm && *found->second.cppType == typeid(policy);
    return isDeclared ? found->second.describeForm(policy) : AoiClosedForm();
}

std::vector<AoiPolicyName>
AoiListPolicyNames()
{
    std::vector<AoiPolicyName> names;
    for (const auto& entry : GetNames())
    {
        // The cheats of deviate are no MACs.
        if (!entry.second.isBuiltIn || entry.second.name != entry.first.GetName())
        {
            names.push_back(entry.second);
        }
    }
    std::sort(names.begin(), names.end(), [](const AoiPolicyName& a, const AoiPolicyName& b) {
        return std::tie(a.place, a.name) < std::tie(b.place, b.name);
    });
    return names;
}

AoiPolicyName
AoiFindPolicyName(const TypeId& type)
{
    const auto found = GetNames().find(type);
    return found != GetNames().end() ? found->second : AoiPolicyName{type, type.GetName()};
}
} // namespace ns3
