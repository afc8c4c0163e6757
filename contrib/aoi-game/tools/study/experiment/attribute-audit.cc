// SPDX-License-Identifier: GPL-2.0-only

#include "experiment/attribute-audit.h"

#include "text/text.h"

#include "ns3/object-ptr-container.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

#include <cstdlib>
#include <fmt/format.h>
#include <set>

namespace aoi
{
namespace
{
using namespace ns3;

bool
IsReadable(const TypeId::AttributeInformation& attribute)
{
    return (attribute.flags & TypeId::ATTR_GET) != 0 && attribute.accessor->HasGetter() &&
           attribute.supportLevel == TypeId::SupportLevel::SUPPORTED;
}

class Audit
{
  public:
    explicit Audit(AttributeTexts wanted)
        : m_wanted(std::move(wanted))
    {
    }

    void Visit(const Ptr<const Object>& object)
    {
        if (!object || m_wanted.empty() || !m_visited.insert(object).second)
        {
            return;
        }
        for (TypeId type = object->GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
        {
            for (size_t i = 0; i < type.GetAttributeN(); ++i)
            {
                Inspect(*object, type.GetAttributeFullName(i), type.GetAttribute(i));
            }
        }
        for (Object::AggregateIterator others = object->GetAggregateIterator(); others.HasNext();)
        {
            Visit(others.Next());
        }
    }

    UnusedSettings Conclude() const
    {
        UnusedSettings unused;
        for (const auto& wanted : m_wanted)
        {
            const std::string& name = wanted.first;
            unused[name] =
                m_found.count(name) != 0
                    ? fmt::format("--{} has no effect: building the network sets it to {}",
                                  name,
                                  Quote(m_found.at(name)))
                    : fmt::format("--{} has no effect that can be seen: the nodes and the channel "
                                  "have no {}",
                                  name,
                                  name.substr(0, name.rfind("::")));
        }
        return unused;
    }

  private:
    void Inspect(const Object& object,
                 const std::string& name,
                 const TypeId::AttributeInformation& attribute)
    {
        const Ptr<AttributeValue> value = attribute.checker->Create();
        const bool wanted = m_wanted.count(name) != 0;
        const auto pointer = DynamicCast<PointerValue>(value);
        const auto container = DynamicCast<ObjectPtrContainerValue>(value);
        const bool read = (wanted || pointer || container) && IsReadable(attribute) &&
                          attribute.accessor->Get(&object, *value);
        if (wanted)
        {
            const Ptr<AttributeValue> given =
                pointer ? attribute.initialValue->Copy()
                        : attribute.checker->CreateValidValue(StringValue(m_wanted[name]));
            // A pointer's text makes a new object each time, so only the types can be compared.
            const auto spell = [&](const Ptr<AttributeValue>& own) {
                const auto object = pointer ? DynamicCast<PointerValue>(own)->GetObject() : nullptr;
                return object ? object->GetInstanceTypeId().GetName()
                              : own->SerializeToString(attribute.checker);
            };
            const bool comparable = read && given && attribute.checker->Check(*given);
            m_found[name] = comparable ? spell(value) : "";
            if (!comparable || m_found[name] == spell(given))
            {
                m_wanted.erase(name);
            }
        }
        if (read && pointer)
        {
            Visit(pointer->GetObject());
        }
        if (read && container)
        {
            std::for_each(container->Begin(), container->End(), [this](const auto& item) {
                Visit(item.second);
            });
        }
    }

    AttributeTexts m_wanted; ///< not yet seen in use
    AttributeTexts m_found;
    std::set<Ptr<const Object>> m_visited;
};
} // namespace

UnusedSettings
AuditAttributes(const AttributeTexts& attributes, const std::vector<Ptr<Object>>& roots)
{
    AttributeTexts wanted;
    const char* const environment = std::getenv("NS_ATTRIBUTE_DEFAULT");
    for (const std::string& item : Split(environment != nullptr ? environment : "", ';'))
    {
        if (const size_t equals = item.find('='); equals != std::string::npos)
        {
            wanted[item.substr(0, equals)] = item.substr(equals + 1);
        }
    }
    for (const auto& [name, text] : attributes)
    {
        if (StartsWith(name, "ns3::"))
        {
            wanted[name] = text;
        }
    }
    Audit audit(wanted);
    for (const Ptr<Object>& root : roots)
    {
        audit.Visit(root);
    }
    return audit.Conclude();
}
} // namespace aoi
