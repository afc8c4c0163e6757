// SPDX-License-Identifier: GPL-2.0-only

#include "settings/node-spec.h"

#include "load/user-code.h"
#include "settings/setting.h"

#include "ns3/aoi-monitor-rule.h"
#include "ns3/aoi-needs.h"
#include "ns3/aoi-net-device.h"
#include "ns3/aoi-radio-slot.h"
#include "ns3/object-factory.h"
#include "ns3/string.h"

namespace aoi
{
std::optional<double>
NodeSpec::Find(const std::string& flag) const
{
    return (*this)[flag].is_null() ? std::nullopt : std::optional<double>((*this)[flag]);
}

ns3::AoiPlayer
NodeSpec::GetPlayer() const
{
    return ns3::AoiPlayer::Make((*this)["pMin"], (*this)["cost"], Find("rho1"), Find("rho2"));
}

std::string
NodeSpec::GetTraffic() const
{
    const Json& given = (*this)["traffic"];
    return !given.is_null() ? GetText(given) : Find("rate") ? "bernoulli" : "at-will";
}

ns3::AoiLinkSettings
NodeSpec::GetLink() const
{
    const double loss = (*this)["loss"];
    return {loss, loss > 0 ? Find("burstSlots").value_or(0) : 0, (*this)["ackLoss"]};
}

std::optional<ns3::TypeId>
NodeSpec::GetReception() const
{
    const std::string name = (*this)["reception"];
    if (name == "collision")
    {
        return std::nullopt;
    }
    return ns3::TypeId::LookupByName(name == "capture"     ? "ns3::AoiCaptureModel"
                                     : name == "multi"     ? "ns3::AoiMultiPacketModel"
                                     : name == "mini-slot" ? "ns3::AoiMiniSlotModel"
                                                           : name);
}

std::optional<ns3::TypeId>
NodeSpec::GetRule() const
{
    const Json& name = (*this)["rule"];
    return name.is_null() ? std::nullopt : std::optional(ns3::TypeId::LookupByName(GetText(name)));
}

bool
NodeSpec::IsOnRadio() const
{
    return !(*this)["radio"].is_null();
}

bool
NodeSpec::IsUnderCapture() const
{
    const std::optional<ns3::TypeId> own = GetReception();
    const ns3::TypeId capture = ns3::TypeId::LookupByName("ns3::AoiCaptureModel");
    return own && (*own == capture || own->IsChildOf(capture));
}

bool
NodeSpec::HasSeparateReceivers() const
{
    const bool hasSeveral =
        flags->contains(MONITOR_POSITIONS) && flags->at(MONITOR_POSITIONS).size() > 1;
    return (hasSeveral || (*this)["placement"] == "pairs" || Find("monitorX")) && IsUnderCapture();
}

bool
NodeSpec::HasPosition() const
{
    const Json& reception = (*this)["reception"];
    return IsOnRadio() ||
           (reception != "collision" && reception != "multi" && reception != "mini-slot");
}

int64_t
NodeSpec::GetShortestRadioSlot() const
{
    const std::optional<ns3::TypeId> rule = GetRule();
    return ns3::AoiRadioSlot{
        (*this)["sampleBytes"],
        mac.IsSlotted() ? GetNanoseconds((*this)["guardTime"]) : ns3::AoiRadioSlot::DEFAULT_GUARD,
        rule ? ns3::ObjectFactory(rule->GetName()).Create<ns3::AoiMonitorRule>()->GetReplySize()
             : 0}
        .GetLength();
}

std::string
NodeSpec::FindObstacle(const Mac& candidate) const
{
    if (!candidate.IsSlotted())
    {
        return IsOnRadio() && candidate.name != "lr-wpan"
                   ? "has a PHY of its own, and cannot run on --radio=lr-wpan"
               : (*this)["queue"] == "newest"
                   ? "has a first-in-first-out queue, and cannot run with --queue=newest"
                   : "";
    }
    if (!IsOnRadio() && !HasSeparateReceivers())
    {
        return "";
    }
    NodeSpec node = *this;
    node.mac = candidate;
    return ns3::AoiFindUnmetNeed(node.DescribePolicy().Create<ns3::AoiPolicy>()->GetNeeds(),
                                 GetTraffic() == "at-will",
                                 IsOnRadio() ? ns3::AOI_SETTING_RADIO
                                             : ns3::AOI_SETTING_SEPARATE_RECEIVERS,
                                 candidate.policy->isBuiltIn);
}

ns3::ObjectFactory
NodeSpec::DescribePolicy() const
{
    AttributeTexts attributes = ListAttributes();
    attributes.insert(defaults->begin(), defaults->end());
    ns3::ObjectFactory factory(mac.policy.value().type.GetName());
    for (const auto& [name, text] : attributes)
    {
        const size_t colons = name.rfind("::");
        if (ns3::TypeId owner; ns3::TypeId::LookupByNameFailSafe(name.substr(0, colons), &owner) &&
                               owner != ns3::AoiNetDevice::GetTypeId() && mac.Has(owner))
        {
            factory.Set(name.substr(colons + 2), ns3::StringValue(text));
        }
    }
    return factory;
}

std::vector<ns3::TypeId>
NodeSpec::ListUserTypes() const
{
    std::vector<ns3::TypeId> types;
    for (const std::optional<ns3::TypeId>& type :
         {mac.policy ? std::optional(mac.policy->type) : std::nullopt, GetReception(), GetRule()})
    {
        if (type && IsUserType(*type))
        {
            types.push_back(*type);
        }
    }
    return types;
}

AttributeTexts
NodeSpec::ListAttributes() const
{
    AttributeTexts attributes;
    for (const Setting& setting : ListSettings())
    {
        const std::string attribute = setting.FindAttribute(mac);
        const Json value = setting.name == "traffic" ? Json(GetTraffic()) : (*this)[setting.name];
        if (!attribute.empty() && !value.is_null() && setting.appliesTo(*this))
        {
            attributes[attribute] = GetText(value);
        }
    }
    for (const auto& cell : own.items())
    {
        if (IsAttributeName(cell.key()))
        {
            attributes[cell.key()] = cell.value();
        }
    }
    return attributes;
}
} // namespace aoi
