// SPDX-License-Identifier: GPL-2.0-only

#include "settings/setting.h"

#include "text/error.h"
#include "text/text.h"

#include <algorithm>
#include <cctype>

namespace aoi
{
Reader
Whole(int64_t least, int64_t most)
{
    return {Reader::WHOLE, [=](const std::string& where, std::string_view text) -> Json {
                return ReadWhole(where, text, least, most);
            }};
}

Reader
Real(double least, double most)
{
    return {Reader::REAL, [=](const std::string& where, std::string_view text) -> Json {
                return ReadReal(where, text, {least, most});
            }};
}

Reader
Duration(int64_t leastNs)
{
    return {Reader::TEXT, [=](const std::string& where, std::string_view text) -> Json {
                return ns3::AoiFormatSeconds(ReadDuration(where, text, leastNs)) + "s";
            }};
}

Reader
OneOf(const std::vector<std::string>& words)
{
    return {
        Reader::TEXT,
        [=](const std::string& where, std::string_view text) -> Json {
            if (std::find(words.begin(), words.end(), Lowercase(text)) == words.end())
            {
                throw InputError("{}: {} is not one of {}", where, Quote(text), Join(words, ", "));
            }
            return Lowercase(text);
        }};
}

int64_t
GetNanoseconds(const Json& duration)
{
    return ReadDuration("a duration", GetText(duration), 0);
}

Setting::Setting(const std::string& flag,
                 const std::string& defaultText,
                 Reader valueReader,
                 const std::string& meaning)
    : FlagSpec{flag, defaultText, meaning},
      reader(std::move(valueReader))
{
}

Setting&
Setting::PerNode()
{
    perNode = true;
    return *this;
}

Setting&
Setting::InGame()
{
    inGame = true;
    return *this;
}

Setting&
Setting::Sets(const std::string& attribute)
{
    attributes.emplace_back(attribute,
                            ns3::TypeId::LookupByName(attribute.substr(0, attribute.rfind("::"))));
    return *this;
}

Setting&
Setting::SetsProbability()
{
    setsProbability = true;
    return *this;
}

Setting&
Setting::Decides(const std::string& attribute)
{
    decided.push_back(attribute);
    return *this;
}

Setting&
Setting::For(const std::string& whom, Test test)
{
    audience = whom;
    appliesTo = std::move(test);
    return *this;
}

Setting&
Setting::Tunable()
{
    isTunable = true;
    return *this;
}

Setting&
Setting::OnlySlotted()
{
    onlySlotted = true;
    return *this;
}

bool
Setting::IsSetOn(const NodeSpec& node) const
{
    return node[name] != (defaultValue.empty() ? Json() : reader.read(name, defaultValue));
}

std::string
Setting::GetColumn() const
{
    std::string column;
    for (const char letter : name)
    {
        column.append(std::isupper(letter) != 0 ? "_" : "").push_back(letter);
    }
    return Lowercase(column);
}

std::string
Setting::FindAttribute(const Mac& mac) const
{
    for (const auto& [attribute, owner] : attributes)
    {
        if (mac.Has(owner))
        {
            return attribute;
        }
    }
    return setsProbability ? mac.GetProbabilityAttribute() : "";
}

const Setting&
GetSetting(const std::string& flag)
{
    const std::vector<Setting>& settings = ListSettings();
    return settings.at(std::find_if(settings.begin(),
                                    settings.end(),
                                    [&](const Setting& setting) { return setting.name == flag; }) -
                       settings.begin());
}

const Setting*
FindSettingOf(const std::string& where, const std::string& attribute)
{
    for (const Setting& setting : ListSettings())
    {
        if (std::count(setting.decided.begin(), setting.decided.end(), attribute) != 0)
        {
            throw InputError("{}: the program sets this itself; use --{}", where, setting.name);
        }
        if (std::any_of(setting.attributes.begin(), setting.attributes.end(), [&](const auto& own) {
                return own.first == attribute;
            }))
        {
            return &setting;
        }
    }
    return nullptr;
}
} // namespace aoi
