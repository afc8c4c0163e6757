// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-own-object.h"

#include "aoi-hooks.h"

#include "ns3/rng-seed-manager.h"

#include <memory>
#include <utility>

namespace ns3
{
namespace
{
/// What a new object of this type depends on.
std::string
DescribeDefaults(TypeId type)
{
    std::string text =
        std::to_string(RngSeedManager::GetSeed()) + ' ' + std::to_string(RngSeedManager::GetRun());
    for (; type.HasParent(); type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            text += ' ' + attribute.initialValue->SerializeToString(attribute.checker);
        }
    }
    return text;
}

class Recipe : public PointerValue
{
  public:
    Ptr<AttributeValue> Copy() const override
    {
        return ns3::Create<Recipe>(*this);
    }

    bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> checker) override
    {
        if (!PointerValue::DeserializeFromString(text, checker))
        {
            return false;
        }
        m_text = text;
        m_defaults =
            std::make_shared<std::string>(DescribeDefaults(GetObject()->GetInstanceTypeId()));
        return true;
    }

    /// The object that was made in reading goes to the first owner, if it is still as a new one
    /// would be. Making another would shift ns-3's random streams, and with them a seed's results.
    PointerValue Take() const
    {
        PointerValue own(GetObject());
        if (m_defaults &&
            std::exchange(*m_defaults, "") != DescribeDefaults(GetObject()->GetInstanceTypeId()))
        {
            own.DeserializeFromString(m_text, nullptr);
        }
        return own;
    }

  private:
    std::string m_text;
    std::shared_ptr<std::string> m_defaults; ///< empty once the object has an owner
};
} // namespace

Ptr<const AttributeAccessor>
MakeAoiOwnObjectAccessor(Ptr<const AttributeAccessor> accessor)
{
    return AoiWrapAccessor(
        accessor,
        [](const AttributeAccessor& inner, ObjectBase* object, const AttributeValue& value) {
            const auto* recipe = dynamic_cast<const Recipe*>(&value);
            return recipe != nullptr ? inner.Set(object, recipe->Take()) : inner.Set(object, value);
        });
}

Ptr<AttributeValue>
MakeAoiObjectRecipe()
{
    return Create<Recipe>();
}
} // namespace ns3
