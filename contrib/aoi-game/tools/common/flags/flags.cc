// SPDX-License-Identifier: GPL-2.0-only

#include "flags/flags.h"

#include "tables/json-rows.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/command-line.h"

#include <algorithm>
#include <set>

namespace aoi
{
namespace
{

bool
IsPrintRequest(const std::string& name, const std::string& value)
{
    static const std::set<std::string> REQUESTS{"help",
                                                "PrintHelp",
                                                "PrintGlobals",
                                                "PrintGroup",
                                                "PrintGroups",
                                                "PrintTypeIds",
                                                "PrintAttributes",
                                                "PrintVersion"};
    ns3::TypeId type;
    if (name == "PrintAttributes" && !ns3::TypeId::LookupByNameFailSafe(value, &type))
    {
        throw InputError("--PrintAttributes: ns-3 has no type {}", Quote(value));
    }
    return REQUESTS.count(name) != 0;
}
} // namespace

FlagSpecs
Combine(const std::vector<FlagSpecs>& lists)
{
    FlagSpecs combined;
    for (const FlagSpecs& list : lists)
    {
        for (const FlagSpec& spec : list)
        {
            const auto found =
                std::find_if(combined.begin(), combined.end(), [&](const FlagSpec& other) {
                    return other.name == spec.name;
                });
            if (found == combined.end())
            {
                combined.push_back(spec);
            }
            else
            {
                *found = spec;
            }
        }
    }
    return combined;
}

FlagSpecs
GetOutputFlags()
{
    return {{"out", "results", "Folder for the results"},
            {"json", "false", "Print one JSON object in place of the table"}};
}

FlagSpec
GetReportFlag()
{
    return {"report", "true", "Write report.html and its plots"};
}

FlagSpec
GetPdfFlag()
{
    return {"pdf", "false", "Also write each plot as a PDF, one column wide and legible in grey"};
}

bool
WantsPdf(const Flags& flags)
{
    if (flags.GetBool("pdf") && flags.Knows("report") && !flags.GetBool("report"))
    {
        throw InputError("--pdf: there are no plots with --report=false");
    }
    return flags.GetBool("pdf");
}

Flags::Flags(FlagSpecs specs)
    : m_specs(std::make_shared<const FlagSpecs>(std::move(specs)))
{
}

std::vector<std::string>
Flags::Parse(const std::string& command,
             const std::string& usage,
             const std::vector<std::string>& arguments,
             size_t mostOperands)
{
    ns3::CommandLine commandLine("aoi-game " + command);
    commandLine.Usage(usage);
    for (const FlagSpec& spec : *m_specs)
    {
        const auto store = [this, &spec](const std::string& text) {
            Set(spec.name, text);
            return true;
        };
        commandLine.AddValue(spec.name,
                             spec.defaultValue.empty()
                                 ? spec.help
                                 : spec.help + " (default " + spec.defaultValue + ")",
                             store,
                             "");
    }

    // CommandLine answers a mistake with its whole help and status 1, so it sees only sound flags.
    std::vector<std::string> operands;
    for (const std::string& argument : arguments)
    {
        if (argument.size() < 2 || argument[0] != '-')
        {
            operands.push_back(argument);
            continue;
        }
        const size_t equals = std::min(argument.find('='), argument.size());
        const size_t dashes = argument[1] == '-' ? 2 : 1;
        const std::string name =
            argument == "-h" ? "help" : argument.substr(dashes, equals - dashes);
        std::string value = argument.substr(std::min(equals + 1, argument.size()));
        const FlagSpec* spec = FindSpec(name);
        if (spec == nullptr && !IsAttributeName(name) && !IsPrintRequest(name, value))
        {
            RejectUnknown(command, name);
        }
        if (spec != nullptr && equals == argument.size() &&
            (spec->defaultValue == "true" || spec->defaultValue == "false"))
        {
            value = "true";
        }
        if (value.empty() && spec != nullptr)
        {
            throw InputError("--{0} needs a value, as in --{0}=VALUE", name);
        }
        if (m_values.count(name) != 0 && name != "load" && m_values[name] != value &&
            value != "None")
        {
            PrintNote(fmt::format("--{} is given twice; the last one counts", name));
        }
        // Attributes wait: a sweep gives them lists. Flags go singly, as ns-3.48 aborts on a
        // repeat.
        if (IsAttributeName(name))
        {
            Set(name, value);
        }
        else
        {
            commandLine.Parse({command, fmt::format("--{}={}", name, value)});
        }
    }
    if (operands.size() > mostOperands)
    {
        throw InputError("{} does not take the argument {}; flags look like --name=value",
                         command,
                         Quote(operands[mostOperands]));
    }
    return operands;
}

void
Flags::RejectUnknown(const std::string& command, const std::string& name) const
{
    std::vector<std::string> names{"RngRun", "RngSeed", "help"};
    for (const FlagSpec& spec : *m_specs)
    {
        names.push_back(spec.name);
    }
    if (Knows("script"))
    {
        throw InputError("{} --script has no flag --{}{}; the script's own arguments go after --",
                         command,
                         Shorten(name, 60),
                         SuggestNearest(name, names, "--"));
    }
    throw InputError("{} has no flag --{}{} (--help lists them all)",
                     command,
                     Shorten(name, 60),
                     SuggestNearest(name, names, "--"));
}

const FlagSpec*
Flags::FindSpec(const std::string& name) const
{
    const auto found = std::find_if(m_specs->begin(), m_specs->end(), [&](const FlagSpec& spec) {
        return spec.name == name;
    });
    return found == m_specs->end() ? nullptr : &*found;
}

bool
Flags::Knows(const std::string& name) const
{
    return FindSpec(name) != nullptr;
}

void
Flags::Set(const std::string& name, const std::string& text)
{
    if (Knows(name) && (text == "None" || text.empty()))
    {
        return;
    }
    if (m_values.insert_or_assign(name, text).second)
    {
        m_order.push_back(name);
    }
}

bool
Flags::IsGiven(const std::string& name) const
{
    return m_values.count(name) != 0;
}

const std::vector<std::string>&
Flags::GetOrder() const
{
    return m_order;
}

const std::string&
Flags::GetText(const std::string& name) const
{
    const auto found = m_values.find(name);
    if (found != m_values.end())
    {
        return found->second;
    }
    const FlagSpec* spec = FindSpec(name);
    if (spec == nullptr)
    {
        throw std::logic_error("the flag --" + name + " is not declared");
    }
    return spec->defaultValue;
}

int64_t
Flags::GetWhole(const std::string& name, int64_t least, int64_t most) const
{
    return ReadWhole("--" + name, GetText(name), least, most);
}

bool
Flags::GetBool(const std::string& name) const
{
    return ReadBool("--" + name, GetText(name));
}

int64_t
Flags::GetDuration(const std::string& name, int64_t leastNs) const
{
    return ReadDuration("--" + name, GetText(name), leastNs);
}

AttributeTexts
Flags::GetAttributes() const
{
    AttributeTexts attributes;
    for (const auto& [name, text] : m_values)
    {
        if (!Knows(name))
        {
            attributes[name] = CheckAttribute(name, text);
        }
    }
    return attributes;
}
} // namespace aoi
