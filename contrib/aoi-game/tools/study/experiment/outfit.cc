// SPDX-License-Identifier: GPL-2.0-only

#include "experiment/outfit.h"

#include "settings/setting.h"
#include "text/text.h"

#include "ns3/aoi-reception-model.h"

namespace aoi
{

Outfit::Outfit(const NodeSpec& spec)
    : policy(spec.DescribePolicy())
{
    constexpr std::string_view DEVICE_PREFIX = "ns3::AoiNetDevice::";
    for (const auto& [name, text] : spec.ListAttributes())
    {
        if (StartsWith(name, DEVICE_PREFIX))
        {
            device[name.substr(DEVICE_PREFIX.size())] = text;
        }
    }
}

ns3::ObjectFactory
DescribeReception(const NodeSpec& spec)
{
    ns3::ObjectFactory factory(spec.GetReception()->GetName());
    for (const Setting& setting : ListSettings())
    {
        for (const auto& [attribute, owner] : setting.attributes)
        {
            if (owner.IsChildOf(ns3::AoiReceptionModel::GetTypeId()) && setting.appliesTo(spec))
            {
                factory.Set(attribute.substr(attribute.rfind(':') + 1),
                            ns3::StringValue(GetText(spec[setting.name])));
            }
        }
    }
    return factory;
}

void
ApplyRunAttributes(const RunSettings& settings)
{
    if (settings.given.count("pathLossExponent") != 0 &&
        settings.scenario.rows[0].spec.HasPosition())
    {
        ApplyAttributes({{EXPONENT_ATTRIBUTE, GetText(settings.config["pathLossExponent"])}});
    }
    ApplyAttributes(settings.attributes);
}

RowChanges
ListRowChanges(const Scenario& scenario, int64_t frames)
{
    RowChanges changes;
    for (uint32_t row = 0; row < scenario.rows.size(); ++row)
    {
        changes[scenario.rows[row].joinFrame].joining.push_back(row);
        changes[scenario.rows[row].leaveFrame].leaving.push_back(row);
    }
    changes.erase(changes.upper_bound(frames), changes.end());
    return changes;
}

} // namespace aoi
