// SPDX-License-Identifier: GPL-2.0-only

#include "compare/tuning.h"

#include "settings/tunable.h"
#include "sweep/selection.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-needs.h"
#include "ns3/aoi-strategy.h"

#include <algorithm>
#include <set>

namespace aoi
{
namespace
{
constexpr size_t MOST_CANDIDATES = 10'000;

/// An attribute whose one value holds commas keeps them.
bool
IsOneValue(const Flags& flags, const std::string& name)
try
{
    if (flags.Knows(name))
    {
        const std::vector<Setting>& settings = ListSettings();
        return name == "nodes" ||
               std::none_of(settings.begin(), settings.end(), [&](const Setting& setting) {
                   return setting.name == name &&
                          (setting.isTunable || setting.reader.kind != Reader::TEXT);
               });
    }
    CheckAttribute(name, flags.GetText(name));
    return true;
}
catch (const InputError&)
{
    return false;
}

std::string
Spell(const FlagValues& values)
{
    std::vector<std::string> parts;
    for (const auto& [name, value] : values)
    {
        parts.push_back(fmt::format("{}={}", name, value));
    }
    return Join(parts, " ");
}

SweepPoint
Apply(SweepPoint point, const FlagValues& values)
{
    for (const auto& [name, value] : values)
    {
        point.flags.Set(name, value);
    }
    return point;
}

SweepPoint
MakeCandidate(const SweepPoint& point, const FlagValues& values)
{
    SweepPoint candidate = Apply(point, values);
    candidate.labels = {{"study", "tuning"},
                        {"setting", Trim(GetText(point.labels["setting"]) + ' ' + Spell(values))}};
    candidate.keepsTail = false;
    SetStage(candidate, Stage::SEARCH);
    return candidate;
}

/// Finds a point's result by its labels and its MAC.
class ResultIndex
{
  public:
    explicit ResultIndex(const std::vector<PointResult>& results)
    {
        for (const PointResult& result : results)
        {
            m_results.try_emplace({ns3::AoiDump(result.labels), GetText(result.config["mac"])},
                                  &result);
        }
    }

    const PointResult* Find(const SweepPoint& point) const
    {
        return m_results.at({ns3::AoiDump(point.labels), point.flags.GetText("mac")});
    }

  private:
    std::map<std::pair<std::string, std::string>, const PointResult*> m_results;
};
} // namespace

Tuning::Tuning(const Flags& given)
    : m_fixed(given.GetSpecs())
{
    size_t candidates = 1;
    for (const std::string& name : given.GetOrder())
    {
        const std::vector<std::string> values = IsOneValue(given, name)
                                                    ? std::vector<std::string>()
                                                    : ExpandValues(name, given.GetText(name));
        if (values.size() < 2)
        {
            m_fixed.Set(name, given.GetText(name));
            continue;
        }
        if (!IsTunable(name))
        {
            throw InputError(
                "--{}: compare tunes only a MAC's own settings; give one value, or use sweep",
                name);
        }
        if ((candidates *= values.size()) > MOST_CANDIDATES)
        {
            throw InputError("--{}: the tuning passes the limit of {} combinations",
                             name,
                             MOST_CANDIDATES);
        }
        m_values.emplace_back(name, values);
    }
}

void
Tuning::SetFirstValues(Flags& flags) const
{
    for (const auto& [name, values] : m_values)
    {
        flags.Set(name, values[0]);
    }
}

std::vector<FlagValues>
Tuning::ListCandidates(const Flags& flags) const
{
    // Whether a MAC takes one setting may depend on the value of another.
    std::vector<FlagValues> candidates;
    std::set<FlagValues> seen;
    for (FlagValues& values : Cross(m_values))
    {
        Flags resolved = Apply({flags, {}}, values).flags;
        ResolveAttributes(resolved);
        const Scenario scenario = ReadScenario(resolved);
        const auto isForOthers = [&](const auto& value) {
            bool isTaken = false;
            for (const ScenarioRow& row : scenario.rows)
            {
                if (Takes(row.spec, value.first) && row.NamesItsMac())
                {
                    throw InputError("--{}: tuning it would also change the scenario's {} nodes; "
                                     "give them a value of their own",
                                     value.first,
                                     Quote(row.label));
                }
                isTaken = isTaken || Takes(row.spec, value.first);
            }
            return !isTaken;
        };
        values.erase(std::remove_if(values.begin(), values.end(), isForOthers), values.end());
        if (seen.insert(values).second)
        {
            candidates.push_back(values);
        }
    }
    return candidates;
}

std::vector<SweepPoint>
Tuning::Enter(SweepPoint point)
{
    if (!IsActive())
    {
        return {point};
    }
    const Entry& entry = m_entries.emplace_back(Entry{point, ListCandidates(point.flags)});
    if ((m_pointCount += entry.candidates.size() + 1) > MOST_SWEPT_POINTS)
    {
        throw InputError("--{}: tuning it for these MACs and sizes passes the limit of {} points",
                         m_values.back().first,
                         MOST_SWEPT_POINTS);
    }
    if (entry.candidates.size() == 1)
    {
        // So that all MACs meet the same placements and arrivals.
        SetStage(point, Stage::FRESH);
        return {point};
    }
    std::vector<SweepPoint> points;
    points.reserve(entry.candidates.size());
    for (const FlagValues& values : entry.candidates)
    {
        points.push_back(MakeCandidate(point, values));
    }
    return points;
}

void
Tuning::CheckUse() const
{
    std::set<std::string> taken;
    for (const Entry& entry : m_entries)
    {
        for (const FlagValues& values : entry.candidates)
        {
            for (const auto& value : values)
            {
                taken.insert(value.first);
            }
        }
    }
    for (const auto& list : m_values)
    {
        if (taken.count(list.first) == 0)
        {
            throw InputError("--{}: none of these MACs takes it, so there is nothing to tune",
                             list.first);
        }
    }
}

std::vector<SweepPoint>
Tuning::Choose(const std::vector<PointResult>& results)
{
    const ResultIndex index(results);
    std::vector<SweepPoint> winners;
    for (Entry& entry : m_entries)
    {
        if (entry.candidates.size() == 1)
        {
            continue;
        }
        Points tried;
        for (const FlagValues& values : entry.candidates)
        {
            tried.push_back(index.Find(MakeCandidate(entry.point, values)));
        }
        // If all runs failed, those of the first candidate say why.
        const size_t winner =
            (std::find(tried.begin(), tried.end(), FindBest(tried)) - tried.begin()) % tried.size();
        entry.choice = entry.candidates[winner];
        Doubt(entry, tried, winner);
        SetStage(winners.emplace_back(Apply(entry.point, entry.choice)), Stage::FRESH);
    }
    return winners;
}

void
Tuning::Doubt(Entry& entry, const Points& tried, size_t winner)
{
    const std::string who = GetText(tried[winner]->config["mac"]) + " at " +
                            Count(tried[winner]->config["nodes"], "node");
    for (size_t setting = 0; setting < entry.choice.size(); ++setting)
    {
        const auto& [name, chosen] = entry.choice[setting];
        TriedRange range(*tried[winner], ToLabel(chosen));
        for (size_t other = 0; other < tried.size(); ++other)
        {
            FlagValues values = entry.candidates[other];
            if (setting < values.size() && values[setting].first == name)
            {
                const std::string value = std::exchange(values[setting].second, chosen);
                if (values == entry.choice)
                {
                    range.Add(*tried[other], ToLabel(value));
                }
            }
        }
        if (!range.HasEffect())
        {
            entry.warnings.push_back(fmt::format("--{} had no effect on {}", name, who));
        }
        else if (const char* beyond = range.FindEdge())
        {
            entry.warnings.push_back(fmt::format("the best --{} for {} is {} and lies at the edge "
                                                 "of its range; a {} value may do better",
                                                 name,
                                                 who,
                                                 chosen,
                                                 beyond));
        }
    }
}

FlagValues
Tuning::GetChoice(const std::string& mac, int64_t nodes) const
{
    const Entry* nearest = FindLeast(m_entries, [&](const Entry& entry) {
        const Flags& flags = entry.point.flags;
        return flags.GetText("mac") == mac ? std::abs(std::log(*ParseReal(flags.GetText("nodes")) /
                                                               static_cast<double>(nodes)))
                                           : NO_VALUE;
    });
    return nearest != nullptr ? nearest->choice : FlagValues();
}

void
Tuning::AddNeeds(std::vector<PointResult>& results) const
{
    for (PointResult& point : results)
    {
        std::vector<FlagValues> choices;
        for (const Entry& entry : m_entries)
        {
            if (point.config["mac"] == entry.point.flags.GetText("mac") && !entry.choice.empty())
            {
                choices.push_back(entry.choice);
            }
        }
        if (choices.size() == 1 || std::set(choices.begin(), choices.end()).size() > 1)
        {
            point.ownNeeds = ns3::AoiDescribeNeeds(ns3::AoiReadNeeds(point.GetOwnNeeds()) |
                                                   ns3::AOI_NEEDS_NODE_COUNT);
        }
    }
}

void
Tuning::Present(const std::vector<PointResult>& results,
                Findings& findings,
                ResultFolder& folder) const
{
    const ResultIndex index(results);
    Points measured;
    for (const Entry& entry : m_entries)
    {
        measured.push_back(index.Find(entry.point));
    }
    const ns3::AoiResult& aim = ChooseAim(measured);
    const AgeUnit unit = ChooseAgeUnit(measured);
    Table table{
        {"mac",
         "nodes",
         "best setting",
         aim.IsInSeconds() ? fmt::format("{} ({})", aim.label, unit.name) : aim.label},
        {},
        "A search chose each setting. Its figures, here and in the ranking, are from fresh runs."};
    std::vector<Json> rows;
    for (size_t i = 0; i < m_entries.size(); ++i)
    {
        const Entry& entry = m_entries[i];
        const PointResult& point = *measured[i];
        Json& row =
            rows.emplace_back(Json{{"mac", point.config["mac"]}, {"nodes", point.config["nodes"]}});
        for (const auto& list : m_values)
        {
            row[list.first] = nullptr;
        }
        for (const auto& [name, value] : entry.choice)
        {
            row[name] = ToLabel(value);
        }
        const Estimate estimate = point.Get(aim.name);
        const std::string metric = aim.name;
        row.update({{metric, estimate.mean},
                    {metric + "_low", estimate.low},
                    {metric + "_high", estimate.high},
                    {"censored", point.IsCensored(metric)},
                    {"warning", Join(entry.warnings, "; ")},
                    {"needs", point.GetOwnNeeds()},
                    {"settled", point.HasSettled()}});
        if (!entry.choice.empty())
        {
            table.rows.push_back(
                {GetText(row["mac"]),
                 ns3::AoiDump(row["nodes"]),
                 Spell(entry.choice),
                 estimate.Format(point.GetMark(metric), aim.IsInSeconds() ? unit.perSecond : 1)});
        }
        findings.warnings.insert(findings.warnings.end(),
                                 entry.warnings.begin(),
                                 entry.warnings.end());
    }
    ns3::AoiWriteCsv(folder.Create("best.csv"), ns3::AoiListRows(rows));
    ExplainMarks(table);
    findings.tables.push_back(table);
    findings.json["best"] = rows;
}
} // namespace aoi
