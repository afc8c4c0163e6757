// SPDX-License-Identifier: GPL-2.0-only

#include "flags/attributes.h"

#include "files/process.h"
#include "text/error.h"
#include "text/number.h"
#include "text/text.h"

#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/nstime.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>

namespace aoi
{
namespace
{
using Checker = ns3::Ptr<const ns3::AttributeChecker>;

Checker
FindGlobal(const std::string& name)
{
    const auto found = std::find_if(ns3::GlobalValue::Begin(),
                                    ns3::GlobalValue::End(),
                                    [&](const auto* global) { return global->GetName() == name; });
    return found == ns3::GlobalValue::End() ? nullptr : (*found)->GetChecker();
}

KnownAttribute
FindAttribute(const std::string& name)
{
    std::vector<std::string> known;
    for (const KnownAttribute& attribute : ListAttributes())
    {
        if (attribute.name == name)
        {
            return attribute;
        }
        known.push_back(attribute.name);
    }
    throw InputError("--{}: no such ns-3 attribute{}", name, SuggestNearest(name, known, "--"));
}

/// For types without a reader here: see whether ns-3 survives the value.
void
TryInChild(const std::string& where, const std::string& name, const std::string& text)
{
    ChildProcess trial([&] {
        ApplyAttributes({{name, text}});
        ns3::Simulator::Now(); // builds the simulator and scheduler that the globals name
        return 0;
    });
    if (trial.Wait().status != 0)
    {
        throw InputError("{}: ns-3 cannot use the value {}", where, Quote(text));
    }
}

std::string
Normalise(const std::string& where,
          const std::string& name,
          const Checker& checker,
          const std::string& text)
{
    constexpr int64_t MOST = std::numeric_limits<int64_t>::max() - 1;
    constexpr double HUGE_REAL = std::numeric_limits<double>::max();
    const std::string type = checker->GetValueTypeName();
    if (name == "RngSeed")
    {
        return std::to_string(
            ReadWhole(where, text, 1, 4'294'944'442)); // below MRG32k3a's smaller modulus
    }
    if (name == "RngRun")
    {
        return std::to_string(ReadWhole(where, text, 0, MOST_RNG_RUN));
    }
    if (type == "ns3::UintegerValue")
    {
        return std::to_string(ReadWhole(where, text, 0, MOST));
    }
    if (type == "ns3::IntegerValue")
    {
        return std::to_string(ReadWhole(where, text, -MOST, MOST));
    }
    if (type == "ns3::DoubleValue")
    {
        return fmt::format("{}", ReadReal(where, text, {-HUGE_REAL, HUGE_REAL}));
    }
    if (type == "ns3::BooleanValue")
    {
        return ReadBool(where, text) ? "true" : "false";
    }
    if (type == "ns3::TimeValue")
    {
        return fmt::format("{}ns", ReadDuration(where, text, 0));
    }
    if (StartsWith(type, "ns3::EnumValue"))
    {
        const std::vector<std::string> words = Split(checker->GetUnderlyingTypeInformation(), '|');
        const auto found = std::find_if(words.begin(), words.end(), [&](const std::string& word) {
            return Lowercase(word) == Lowercase(text);
        });
        if (found == words.end())
        {
            throw InputError("{}: {} is not one of {}", where, Quote(text), Join(words, ", "));
        }
        return *found;
    }
    TryInChild(where, name, text);
    return text;
}
} // namespace

bool
IsAttributeName(const std::string& name)
{
    return StartsWith(name, "ns3::") || FindGlobal(name);
}

const std::vector<KnownAttribute>&
ListAttributes()
{
    static std::vector<KnownAttribute> attributes;
    static uint16_t typesListed = 0; // more may be registered at any time
    for (; typesListed < ns3::TypeId::GetRegisteredN(); ++typesListed)
    {
        const ns3::TypeId type = ns3::TypeId::GetRegistered(typesListed);
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const ns3::TypeId::AttributeInformation info = type.GetAttribute(i);
            if ((info.flags & ns3::TypeId::ATTR_CONSTRUCT) != 0 &&
                info.supportLevel != ns3::TypeId::SupportLevel::OBSOLETE)
            {
                attributes.push_back({type.GetAttributeFullName(i), type, info.checker});
            }
        }
    }
    return attributes;
}

std::string
CheckAttribute(const std::string& where, const KnownAttribute& attribute, const std::string& text)
{
    std::string value = Normalise(where, attribute.name, attribute.checker, text);
    if (!attribute.checker->CreateValidValue(ns3::StringValue(value)))
    {
        throw InputError("{}: {} is out of range ({})",
                         where,
                         Quote(text),
                         attribute.checker->GetUnderlyingTypeInformation());
    }
    return value;
}

std::string
CheckAttribute(const std::string& name, const std::string& text)
{
    return CheckAttribute("--" + name,
                          StartsWith(name, "ns3::") ? FindAttribute(name)
                                                    : KnownAttribute{name, {}, FindGlobal(name)},
                          text);
}

void
RefuseAttributes(const std::string& command, const AttributeTexts& attributes)
{
    for (const auto& attribute : attributes)
    {
        if (StartsWith(attribute.first, "ns3::"))
        {
            throw InputError("--{}: {} has no use for it", attribute.first, command);
        }
    }
}

std::function<void()>
RememberDefaults()
{
    std::vector<std::tuple<ns3::TypeId, size_t, ns3::Ptr<const ns3::AttributeValue>>> changed;
    for (uint16_t number = 0; number < ns3::TypeId::GetRegisteredN(); ++number)
    {
        const ns3::TypeId type = ns3::TypeId::GetRegistered(number);
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            if (type.GetAttribute(i).initialValue != type.GetAttribute(i).originalInitialValue)
            {
                changed.emplace_back(type, i, type.GetAttribute(i).initialValue);
            }
        }
    }
    return [changed]() mutable {
        for (auto& [type, i, value] : changed)
        {
            type.SetAttributeInitialValue(i, value);
        }
    };
}

OwnDefaults::OwnDefaults()
{
    for (auto global = ns3::GlobalValue::Begin(); global != ns3::GlobalValue::End(); ++global)
    {
        (*global)->GetValue(
            m_globals.emplace_back((*global)->GetName(), ns3::StringValue()).second);
    }
    ns3::Config::Reset();
}

OwnDefaults::~OwnDefaults()
{
    ns3::Config::Reset();
    m_restore();
    for (const auto& [name, value] : m_globals)
    {
        ns3::GlobalValue::BindFailSafe(name, value);
    }
}

void
ApplyAttributes(const AttributeTexts& attributes)
{
    for (const auto& [name, text] : attributes)
    {
        const ns3::StringValue value(text);
        if (!ns3::Config::SetGlobalFailSafe(name, value) &&
            !ns3::Config::SetDefaultFailSafe(name, value))
        {
            throw InputError("--{}: ns-3 refuses {}", name, Quote(text));
        }
    }
}
} // namespace aoi
