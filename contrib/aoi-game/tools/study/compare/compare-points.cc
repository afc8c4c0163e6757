// SPDX-License-Identifier: GPL-2.0-only

#include "compare/compare.h"
#include "compare/tuning.h"
#include "settings/run-settings.h"
#include "settings/setting.h"
#include "sweep/selection.h"
#include "sweep/studies.h"
#include "text/error.h"
#include "text/text.h"

namespace aoi
{
Flags
KeepCommonFlags(const Flags& given)
{
    if (given.IsGiven("scenario") && given.IsGiven("nodes"))
    {
        throw InputError("--nodes and --scenario cannot be used together");
    }
    Flags common(GetSweepFlags());
    for (const std::string& name : given.GetOrder())
    {
        if (name != "nodes" && name != "mac" && (!given.Knows(name) || common.Knows(name)))
        {
            common.Set(name, given.GetText(name));
        }
    }
    return common;
}

bool
ListsMacs(const Flags& given)
{
    return Lowercase(given.GetText("mac")) != "all";
}

bool
IsFitToCompare(const Mac& mac, const std::vector<ScenarioRow>& rows)
{
    for (const ScenarioRow& row : rows)
    {
        if (const std::string obstacle = row.NamesItsMac() ? "" : row.spec.FindObstacle(mac);
            !obstacle.empty())
        {
            PrintNote(fmt::format("{} is left out: it {}", mac.name, obstacle));
            return false;
        }
    }
    return true;
}

namespace
{
class Comparison
{
  public:
    explicit Comparison(const Flags& given)
        : m_tuning(given),
          m_given(m_tuning.GetFixedFlags()),
          m_base(KeepCommonFlags(m_given))
    {
        ChooseMacs();
    }

    /// All but those that wait for a search's winner.
    std::vector<SweepPoint> ListPoints()
    {
        for (const Mac& mac : m_macs)
        {
            if (m_given.IsGiven("scenario"))
            {
                Enter(MakePoint("scenario", mac, {}, {{"trace", "auto"}}));
                continue;
            }
            for (const std::string& nodes : ExpandValues("nodes", m_given.GetText("nodes")))
            {
                const int64_t count = ReadWhole("--nodes", nodes, 1, MOST_NODES);
                Enter(MakePoint("size", mac, {{"nodes", std::to_string(count)}}, {}));
            }
        }
        m_tuning.CheckUse();
        m_isTuned = !m_tuning.IsActive();
        if (m_isTuned)
        {
            AddSideStudies();
        }
        return std::exchange(m_points, {});
    }

    std::vector<SweepPoint> Refine(const std::vector<PointResult>& results)
    {
        if (!std::exchange(m_isTuned, true))
        {
            m_points = m_tuning.Choose(results);
            AddSideStudies();
        }
        return std::exchange(m_points, {});
    }

    Findings Present(std::vector<PointResult> results, Page* report, ResultFolder& folder) const
    {
        if (!m_isTuned)
        {
            return {{{{}, {}, "The tuning has not ended, as runs are missing."}}};
        }
        Findings choices;
        if (m_tuning.IsActive())
        {
            m_tuning.AddNeeds(results);
            m_tuning.Present(results, choices, folder);
        }
        return PresentComparison(results, choices, report, folder);
    }

  private:
    void ChooseMacs()
    {
        if (ListsMacs(m_given))
        {
            for (const std::string& name : ExpandValues("mac", m_given.GetText("mac")))
            {
                m_macs.push_back(FindMac("--mac", name));
            }
        }
        Flags resolved = m_base;
        m_tuning.SetFirstValues(resolved);
        ResolveAttributes(resolved);
        const std::vector<ScenarioRow> rows = ReadScenario(resolved).rows;
        m_nodes = rows[0].spec;
        bool slottedOnly = false;
        for (const Setting& setting : ListSettings())
        {
            slottedOnly =
                slottedOnly || (setting.onlySlotted &&
                                std::any_of(rows.begin(), rows.end(), [&](const ScenarioRow& row) {
                                    return setting.IsSetOn(row.spec);
                                }));
        }
        if (m_given.IsGiven("scenario"))
        {
            const auto fixed = std::count_if(rows.begin(), rows.end(), [](const ScenarioRow& row) {
                return row.NamesItsMac();
            });
            if (fixed == static_cast<ptrdiff_t>(rows.size()))
            {
                throw InputError("--scenario: every row names its mac, so there is nothing to "
                                 "compare; empty the cells to try, or use run");
            }
            slottedOnly = slottedOnly || fixed > 0;
        }
        if (m_macs.empty())
        {
            for (const Mac& mac : ListMacs())
            {
                if ((mac.IsSlotted() || !slottedOnly) && IsFitToCompare(mac, rows))
                {
                    m_macs.push_back(mac);
                }
            }
            if (slottedOnly)
            {
                PrintNote("ns-3's own MACs are left out: they have their own losses and reception, "
                          "no age in slots, and cannot share a channel");
            }
        }
    }

    SweepPoint MakePoint(const std::string& study,
                         const Mac& mac,
                         const FlagValues& varied,
                         FlagValues fixed) const
    {
        fixed.emplace_back("mac", mac.name);
        return MakeStudyPoint(m_base, study, varied, fixed);
    }

    void Enter(SweepPoint point)
    {
        point.keepsTail = true;
        const std::vector<SweepPoint> points = m_tuning.Enter(point);
        m_points.insert(m_points.end(), points.begin(), points.end());
    }

    void AddSideStudies()
    {
        for (const Mac& mac : m_given.IsGiven("scenario") ? std::vector<Mac>() : m_macs)
        {
            FlagValues fixed = m_tuning.GetChoice(mac.name, 10);
            fixed.insert(fixed.end(),
                         {{"trace", "frames"}, {"frames", "18"}, {"warmupFrames", "0"}});
            m_points.push_back(MakePoint("join-leave", mac, {}, fixed));
            m_points.back().groups = {{"resident", 3}, {"visitor", 7, 7, 13}};
            AddSamplingPeriods(mac,
                               std::llround(std::ceil(1 / (GetLabelNumber(m_nodes["slot"]) *
                                                           m_nodes["frameSlots"].get<double>()))));
        }
    }

    /// @param perSecond the frames that last a second or more
    void AddSamplingPeriods(const Mac& mac, int64_t perSecond)
    {
        if (mac.IsSlotted() || m_nodes.GetTraffic() != "at-will")
        {
            return;
        }
        for (const char* queue : {"1", "20"})
        {
            for (const int period : {1, 2, 3, 5, 8, 15, 40})
            {
                const std::string frames =
                    std::to_string(perSecond * (mac.name == "pure-aloha" ? 6 : 2));
                m_points.push_back(MakePoint(
                    "sampling",
                    mac,
                    {{"queuePackets", queue}, {"samplePeriod", fmt::format("{}ms", period)}},
                    {{"nodes", "4"},
                     {"frames", frames},
                     {"warmupFrames", std::to_string(perSecond)}}));
                m_points.back().warns = false;
            }
        }
    }

    Tuning m_tuning;
    bool m_isTuned{false};
    Flags m_given;
    Flags m_base;
    NodeSpec m_nodes; ///< of the first row
    std::vector<Mac> m_macs;
    std::vector<SweepPoint> m_points;
};
} // namespace

FlagSpecs
GetCompareFlags()
{
    FlagSpecs specs =
        Combine({GetSweepFlags(),
                 {{"nodes", "3,5,10,20,50", "A list or range of network sizes"},
                  {"scenario",
                   "",
                   "CSV file of nodes, in place of sizes; each MAC is given to the rows whose mac "
                   "cell is empty"},
                  {"mac", "all", "A list of MACs"},
                  {"runs", "5", "Independent runs for each MAC and size, numbered from RngRun"}}});
    specs.erase(std::find_if(specs.begin(), specs.end(), [](const FlagSpec& spec) {
        return spec.name == "trace";
    }));
    return specs;
}

Study
MakeComparison(const Flags& flags)
{
    const auto comparison = std::make_shared<Comparison>(flags);
    return {
        "compare",
        "MACs compared by age of information",
        comparison->ListPoints(),
        [comparison](const std::vector<PointResult>& results, Page* report, ResultFolder& folder) {
            return comparison->Present(results, report, folder);
        },
        [comparison](const std::vector<PointResult>& results) {
            return comparison->Refine(results);
        }};
}
} // namespace aoi
