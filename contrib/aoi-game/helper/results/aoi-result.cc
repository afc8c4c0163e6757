// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-result.h"

#include "aoi-age-results.h"

#include <stdexcept>

namespace ns3
{
AoiResult::AoiResult(const char* resultName,
                     const char* words,
                     const char* unitWords,
                     Getter getter)
    : name(resultName),
      label(words),
      unit(unitWords),
      axisLabel(unit == "s" || unit == "slots" ? label + " (" + unit + ")" : label),
      get(std::move(getter))
{
}

AoiResult&
AoiResult::OfNodes(Test test)
{
    isOfNodes = std::move(test);
    return *this;
}

AoiResult&
AoiResult::OfNetwork()
{
    isOfNetwork = true;
    return *this;
}

AoiResult&
AoiResult::OfAnyAge()
{
    OfNodes().OfNetwork();
    isOfAnyAge = true;
    return *this;
}

AoiResult&
AoiResult::Swept(Range possible)
{
    isOfNetwork = isSwept = true;
    range = possible;
    return *this;
}

AoiResult&
AoiResult::Pooled(Pooling how, std::vector<const char*> columns)
{
    pooling = how;
    pooledColumns = columns.empty() ? std::vector{name} : std::move(columns);
    return *this;
}

AoiResult&
AoiResult::CensoredBy(const char* flag)
{
    censoredBy = flag;
    return *this;
}

AoiResult&
AoiResult::InTheory(const char* result)
{
    theory = result;
    return *this;
}

AoiResult&
AoiResult::Listed()
{
    isListed = true;
    return *this;
}

AoiResult&
AoiResult::Featured(const char* heading)
{
    featuredAs = heading;
    return *this;
}

AoiResult&
AoiResult::OnAxis(const char* words)
{
    axisLabel = words;
    return *this;
}

bool
AoiResult::IsInSeconds() const
{
    return unit == "s";
}

const AoiResult&
AoiFindResult(std::string_view name)
{
    for (const AoiResult& result : AoiListResults())
    {
        if (result.name == name)
        {
            return result;
        }
    }
    throw std::out_of_range("there is no result " + std::string(name));
}

AoiJson
AoiDescribeNode(const AoiMeasurement& node)
{
    AoiJson record = AoiJson::object();
    // As a list, which spares a search for each name.
    auto& members = record.get_ref<AoiJson::object_t&>();
    members.reserve(AoiListNodeResults().size());
    for (const AoiResult* result : AoiListNodeResults())
    {
        if (result->isOfNodes(node.network))
        {
            members.emplace_back(result->name, result->get(node));
        }
    }
    return record;
}

AoiJson
AoiDescribeNetwork(const AoiMeasurement& network)
{
    AoiJson record;
    for (const AoiResult* result : AoiListNetworkResults())
    {
        const AoiJson value = result->get(network);
        record[result->name] =
            value.is_number_float() && !std::isfinite(value.get<double>()) ? AoiJson() : value;
    }
    return record;
}

void
AoiAddAges(AoiJson& record, const AoiAgeStatistics& age)
{
    const AoiMeasurement measurement{age};
    for (const AoiResult* result : AoiListNetworkResults())
    {
        if (result->isOfAnyAge)
        {
            record[result->name] = result->get(measurement);
        }
    }
}
} // namespace ns3
