// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-automatic.h"

#include "ns3/double.h"

#include <string>

namespace ns3
{
namespace
{
struct AutomaticChecker : AttributeChecker
{
    bool Check(const AttributeValue& value) const override
    {
        const auto* real = dynamic_cast<const DoubleValue*>(&value);
        return range->Check(value) || (real != nullptr && real->Get() == AOI_AUTOMATIC);
    }

    std::string GetValueTypeName() const override
    {
        return range->GetValueTypeName();
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return range->GetUnderlyingTypeInformation();
    }

    Ptr<AttributeValue> Create() const override
    {
        return range->Create();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        return range->Copy(source, destination);
    }

    Ptr<const AttributeChecker> range;
};
} // namespace

Ptr<const AttributeChecker>
MakeAoiAutomaticChecker(double least, double most)
{
    const Ptr<AutomaticChecker> checker = Create<AutomaticChecker>();
    checker->range = MakeDoubleChecker<double>(least, most);
    return checker;
}
} // namespace ns3
