// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_POLICY_NAMES_H
#define AOI_POLICY_NAMES_H

#include "ns3/aoi-closed-form.h"
#include "ns3/type-id.h"

#include <functional>
#include <string>
#include <typeinfo>
#include <vector>

namespace ns3
{
class AoiPolicy;

/// @ingroup aoi-policies
/// What the program and the result files know of a kind of policy, beyond its TypeId.
struct AoiPolicyName
{
    TypeId type;
    std::string name; ///< for --mac and the mac column
    std::string alias{};
    std::string probabilityAttribute{}; ///< what --p sets
    int64_t slotsPerNode{4000};         ///< the length of its runs in compare
    int64_t leastFrames{2};
    int place{1000}; ///< in lists; ties go by name
    const std::type_info* cppType{nullptr};
    bool needsClock{true};
    bool isBuiltIn{false};
    std::function<AoiClosedForm(const AoiPolicy&)> describeForm{};

    AoiPolicyName& AlsoCalled(const std::string& other);
    AoiPolicyName& TakesProbabilityAs(const std::string& attribute);
    /// It settles, and delivers some dozens of samples from each node, within both of these.
    AoiPolicyName& SettlesWithin(int64_t slotsForEachNode, int64_t frames = 2);
    AoiPolicyName& ListedAt(int position);
    /// It reads and changes nothing but its own state and its listener: no Simulator::Now, event,
    /// trace or other ns-3 object. The channel may then run its slots late, many at once. A
    /// subclass does not inherit this.
    AoiPolicyName& NeedsNoClock();
    /// Results give this closed form beside its nodes' ages. Only built-in policies are believed,
    /// since an edited copy of one would keep the declaration.
    AoiPolicyName& Follows(AoiClosedForm::Role role);

    /// The same for a form with parameters, which this method of the policy gives.
    template <typename Policy>
    AoiPolicyName& Follows(AoiClosedForm (Policy::*describe)() const)
    {
        describeForm = [describe](const AoiPolicy& policy) {
            return (static_cast<const Policy&>(policy).*describe)();
        };
        return *this;
    }

    /// For AOI_NAME_POLICY.
    AoiPolicyName& MarkBuiltIn(bool builtIn);
};

/// Use AOI_NAME_POLICY.
AoiPolicyName& AoiNamePolicy(const TypeId& type,
                             const std::string& name,
                             const std::type_info* cppType = nullptr);
/// Unless this very class has declared otherwise.
bool AoiNeedsClock(const TypeId& type, const std::type_info& cppType);
/// The role is OTHER unless this very class has declared a form.
AoiClosedForm AoiFindClosedForm(const AoiPolicy& policy);
/// In the order of lists.
std::vector<AoiPolicyName> AoiListPolicyNames();
/// A policy without a short name goes by its TypeId's.
AoiPolicyName AoiFindPolicyName(const TypeId& type);
} // namespace ns3

#ifndef AOI_IS_BUILT_IN
/// True while the library itself is compiled.
#define AOI_IS_BUILT_IN false
#endif

/// Give a policy a short name, in its own file. AoiPolicyName's setters may follow.
#define AOI_NAME_POLICY(Type, shortName)                                                           \
    [[maybe_unused]] static const ns3::AoiPolicyName& g_nameOf##Type =                             \
        ns3::AoiNamePolicy(Type::GetTypeId(), shortName, &typeid(Type))                            \
            .MarkBuiltIn(AOI_IS_BUILT_IN)

#endif // AOI_POLICY_NAMES_H
