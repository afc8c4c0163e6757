// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SETTING_H
#define AOI_SETTING_H

#include "flags/flags.h"
#include "settings/node-spec.h"

#include <functional>

namespace aoi
{
/// How a setting's text becomes its one value in `config`. Errors start with `where`.
struct Reader
{
    enum Kind
    {
        WHOLE,
        REAL,
        TEXT
    };

    Kind kind;
    std::function<Json(const std::string& where, std::string_view text)> read;
};

Reader Whole(int64_t least, int64_t most);
Reader Real(double least, double most);
/// Gives seconds, as text.
Reader Duration(int64_t leastNs);
Reader OneOf(const std::vector<std::string>& words);
/// Of such a duration.
int64_t GetNanoseconds(const Json& duration);

/// One setting of a run. Its flag, column, attributes, place in `config` and warnings all follow.
struct Setting : FlagSpec
{
    using Test = std::function<bool(const NodeSpec&)>;

    Setting(const std::string& flag,
            const std::string& defaultText,
            Reader valueReader,
            const std::string& meaning);

    /// It is a scenario column too.
    Setting& PerNode();
    /// solve takes it too.
    Setting& InGame();
    /// An attribute that means the same, and may be given in its place. A policy or a slotted
    /// device that has it gets the value.
    Setting& Sets(const std::string& attribute);
    /// It sets the attribute that each policy names for its probability.
    Setting& SetsProbability();
    /// An attribute that the program works out from it, and so refuses.
    Setting& Decides(const std::string& attribute);
    /// It has an effect only on some nodes, which `whom` describes.
    Setting& For(const std::string& whom, Test test);
    /// It belongs to a MAC and not to the network, so compare may tune it.
    Setting& Tunable();
    /// ns-3's own MACs refuse it.
    Setting& OnlySlotted();

    /// Whether a node has a value of it other than the default.
    bool IsSetOn(const NodeSpec& node) const;
    /// In snake case.
    std::string GetColumn() const;
    /// The attribute that it sets on a node with this MAC; empty if none.
    std::string FindAttribute(const Mac& mac) const;

    Reader reader;
    bool perNode{false};
    bool inGame{false};
    bool onlySlotted{false};
    bool isTunable{false};
    bool setsProbability{false};
    std::vector<std::pair<std::string, ns3::TypeId>> attributes;
    std::vector<std::string> decided;
    std::string audience;
    Test appliesTo{[](const NodeSpec&) { return true; }};
};

/// In the order of `config`, on which the names of a sweep's folders depend.
const std::vector<Setting>& ListSettings();
const Setting& GetSetting(const std::string& flag);
/// The setting that an attribute stands for, or null. Throws an InputError if it is refused.
const Setting* FindSettingOf(const std::string& where, const std::string& attribute);
} // namespace aoi

#endif // AOI_SETTING_H
