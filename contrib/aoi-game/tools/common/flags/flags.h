// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLAGS_H
#define AOI_FLAGS_H

#include "flags/attributes.h"
#include "text/number.h"

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace aoi
{
struct FlagSpec
{
    std::string name;
    std::string defaultValue;
    std::string help;
};

using FlagSpecs = std::vector<FlagSpec>;

/// Later lists add to earlier ones, and replace flags of the same name.
FlagSpecs Combine(const std::vector<FlagSpecs>& lists);
/// The flags that every command has.
FlagSpecs GetOutputFlags();
/// For each command that draws plots.
FlagSpec GetReportFlag();
FlagSpec GetPdfFlag();

/**
 * A command's flags and ns-3 attributes, as text, with readers that name the flag in errors.
 *
 * A flag that is set to None counts as not given. Campaign managers such as sem pass every flag,
 * and pass None where --PrintHelp shows no default in brackets.
 */
class Flags
{
  public:
    explicit Flags(FlagSpecs specs);

    /// Parse with ns-3's CommandLine, which exits after --PrintHelp and its kin. Returns the
    /// arguments that are no flags, of which there may be `mostOperands`.
    std::vector<std::string> Parse(const std::string& command,
                                   const std::string& usage,
                                   const std::vector<std::string>& arguments,
                                   size_t mostOperands = 0);

    /// Set a flag or an attribute.
    void Set(const std::string& name, const std::string& text);

    const FlagSpecs& GetSpecs() const
    {
        return *m_specs;
    }

    bool Knows(const std::string& name) const;
    bool IsGiven(const std::string& name) const;
    /// The names of the flags and attributes that were set, in the order of their first setting.
    const std::vector<std::string>& GetOrder() const;

    const std::string& GetText(const std::string& name) const;
    int64_t GetWhole(const std::string& name, int64_t least, int64_t most) const;
    bool GetBool(const std::string& name) const;
    /// Nanoseconds.
    int64_t GetDuration(const std::string& name, int64_t leastNs) const;
    /// Checked, and spelled the same for equal values.
    AttributeTexts GetAttributes() const;

  private:
    const FlagSpec* FindSpec(const std::string& name) const;
    [[noreturn]] void RejectUnknown(const std::string& command, const std::string& name) const;

    std::shared_ptr<const FlagSpecs> m_specs; ///< a sweep has a copy of the flags for each point
    std::map<std::string, std::string> m_values;
    std::vector<std::string> m_order;
};

/// Throws an InputError if there is to be no report.
bool WantsPdf(const Flags& flags);
} // namespace aoi

#endif // AOI_FLAGS_H
