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
    TypeId type;                        ///< the policy's class
    std::string name;                   ///< for --mac and the mac column
    std::string alias{};                ///< see AlsoCalled
    std::string probabilityAttribute{}; ///< what --p sets
    int64_t slotsPerNode{4000};         ///< see SettlesWithin
    int64_t leastFrames{2};             ///< see SettlesWithin
    int place{1000};                    ///< see ListedAt
    /// The C++ class that was named, which tells it from a subclass without a TypeId of its own.
    const std::type_info* cppType{nullptr};
    bool needsClock{true}; ///< see NeedsNoClock
    bool isBuiltIn{false}; ///< whether the policy is part of this module
    /// Gives the closed form that a policy follows; see Follows.
    std::function<AoiClosedForm(const AoiPolicy&)> describeForm{};
    std::string rule{};        ///< see RunsUnder
    double workPerNode{0};     ///< see TakesPerNode
    bool ignoresCrowds{false}; ///< see IgnoresCrowds

    /// Give the policy a second name that --mac accepts.
    AoiPolicyName& AlsoCalled(const std::string& other);
    /// Name the policy's attribute that the flag --p sets.
    AoiPolicyName& TakesProbabilityAs(const std::string& attribute);
    /// Say how long a default run must be. The policy must settle in its first half, and deliver
    /// some dozens of samples from each node in the second.
    /// @param slotsForEachNode the least number of slots, divided by the number of nodes
    /// @param frames the least number of frames
    AoiPolicyName& SettlesWithin(int64_t slotsForEachNode, int64_t frames = 2);
    /// Say that the policy takes about this many nanoseconds for each node in every slot. The
    /// program shortens a default run that would take too long.
    AoiPolicyName& TakesPerNode(double nanoseconds);
    /// Say, for the same purpose, that a node sends in a large share of the slots however many
    /// nodes there are.
    AoiPolicyName& IgnoresCrowds();
    /// Name the TypeId of the AoiMonitorRule that the program installs for this policy, unless
    /// --rule names another.
    AoiPolicyName& RunsUnder(const std::string& ruleType);

    /// Set the policy's place in lists. Lower positions come first, and ties go by name.
    AoiPolicyName& ListedAt(int position);
    /// Promise that the policy reads and changes nothing but its own state and its listener: no
    /// Simulator::Now, event, trace or other ns-3 object. The channel may then run its slots late,
    /// many at once. A subclass does not inherit this.
    AoiPolicyName& NeedsNoClock();
    /// Name the closed form that results give beside the measured ages of the policy's nodes. Only
    /// built-in policies are believed, since an edited copy of one would keep the declaration.
    AoiPolicyName& Follows(AoiClosedForm::Role role);

    /// Name a closed form that has parameters. Only built-in policies are believed.
    /// @param describe the policy's method that gives the form and its parameters
    template <typename Policy>
    AoiPolicyName& Follows(AoiClosedForm (Policy::*describe)() const)
    {
        describeForm = [describe](const AoiPolicy& policy) {
            return (static_cast<const Policy&>(policy).*describe)();
        };
        return *this;
    }

    /// For AOI_NAME_POLICY: say whether the policy is part of this module.
    AoiPolicyName& MarkBuiltIn(bool builtIn);
};

/// Register a policy's short name. Call it through AOI_NAME_POLICY.
AoiPolicyName& AoiNamePolicy(const TypeId& type,
                             const std::string& name,
                             const std::type_info* cppType = nullptr);
/// Whether a policy's hooks must be called at the simulated time of their slots: true unless this
/// very class has declared NeedsNoClock.
bool AoiNeedsClock(const TypeId& type, const std::type_info& cppType);
/// Get a policy's closed form. The role is OTHER unless its class is built in and has declared one.
AoiClosedForm AoiFindClosedForm(const AoiPolicy& policy);
/// Get all policies that have a short name, in the order of ListedAt.
std::vector<AoiPolicyName> AoiListPolicyNames();
/// Get what is known of a policy. One without a short name goes by the name of its TypeId.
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
