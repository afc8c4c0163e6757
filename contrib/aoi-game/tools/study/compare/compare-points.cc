// SPDX-License-Identifier: GPL-2.0-only

#include "compare/compare.h"
#include "settings/run-settings.h"
#include "settings/setting.h"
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
    if (given.IsGiven("warmupFrames") && !given.IsGiven("frames") && !given.IsGiven("scenario"))
    {
        throw InputError("--warmupFrames: give --frames too");
    }
    Flags common(GetSweepFlags());
    for (const std::string& name : given.GetOrder())
    {
        if (name != "nodes" && name != "mac" &&
            (!given.Knows(name) ||
             (common.Knows(name) &&
              (given.IsGiven(name) || given.GetText(name) == common.GetText(name)))))
        {
            common.Set(name, given.GetText(name));
        }
    }
    return common;
}

FlagValues
ChooseLength(const Mac& mac, int64_t nodes, int64_t frameSlots, double rate, int64_t factor)
{
    static const std::map<std::string, int64_t> STOCK_SLOTS_PER_NODE{{"wifi", 40},
                                                                     {"lr-wpan", 100},
                                                                     {"pure-aloha", 300}};
    const int64_t slots = mac.policy
                              ? std::max<int64_t>(nodes * mac.policy->slotsPerNode, 10'000)
                              : std::max<int64_t>(nodes * STOCK_SLOTS_PER_NODE.at(mac.name), 2000);
    const auto forArrivals = static_cast<int64_t>((mac.policy ? 200 : 40) / rate);
    const int64_t frames =
        factor * std::max((std::max(slots, forArrivals) + frameSlots - 1) / frameSlots,
                          mac.policy ? mac.policy->leastFrames : 2);
    return {{"frames", std::to_string(frames)},
            {"warmupFrames", std::to_string(mac.IsSlotted() ? frames / 2 : (frames + 9) / 10)}};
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
        : m_given(given),
          m_base(KeepCommonFlags(given))
    {
        ChooseMacs();
    }

    std::vector<SweepPoint> ListPoints()
    {
        if (m_given.IsGiven("scenario"))
        {
            for (const Mac& mac : m_macs)
            {
                Add("scenario", mac, {}, {{"trace", "frames"}});
            }
            return m_points;
        }
        Flags resolved = m_base;
        ResolveAttributes(resolved);
        const int64_t frameSlots = resolved.GetWhole("frameSlots", 1, MOST_SLOTS);
        for (const Mac& mac : m_macs)
        {
            for (const std::string& nodes : ExpandValues("nodes", m_given.GetText("nodes")))
            {
                const int64_t count = ReadWhole("--nodes", nodes, 1, MOST_NODES);
                Add("size",
                    mac,
                    {{"nodes", std::to_string(count)}},
                    m_given.IsGiven("frames")
                        ? FlagValues()
                        : ChooseLength(mac, count, frameSlots, m_nodes.Find("rate").value_or(1)));
            }
        }
        for (const Mac& mac : m_macs)
        {
            Add("join-leave",
                mac,
                {},
                {{"trace", "frames"}, {"frames", "18"}, {"warmupFrames", "0"}});
            m_points.back().groups = {{"resident", 3}, {"visitor", 7, 7, 13}};
            AddSamplingPeriods(mac,
                               std::llround(std::ceil(1 / (GetLabelNumber(m_nodes["slot"]) *
                                                           static_cast<double>(frameSlots)))));
        }
        return m_points;
    }

  private:
    void ChooseMacs()
    {
        if (m_given.IsGiven("mac"))
        {
            for (const std::string& name : ExpandValues("mac", m_given.GetText("mac")))
            {
                m_macs.push_back(FindMac("--mac", name));
            }
        }
        Flags resolved = m_base;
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

    void Add(const std::string& study, const Mac& mac, const FlagValues& varied, FlagValues fixed)
    {
        fixed.emplace_back("mac", mac.name);
        m_points.push_back(MakeStudyPoint(m_base, study, varied, fixed));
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
                Add("sampling",
                    mac,
                    {{"queuePackets", queue}, {"samplePeriod", fmt::format("{}ms", period)}},
                    {{"nodes", "4"},
                     {"frames", frames},
                     {"warmupFrames", std::to_string(perSecond)}});
                m_points.back().warns = false;
            }
        }
    }

    const Flags& m_given;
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
                  {"frames",
                   "",
                   "Length of each run; by default one that suits the MAC and size, or 200 with a "
                   "scenario"},
                  {"warmupFrames",
                   "0",
                   "Frames at the start that the results leave out; it applies only if you give "
                   "the frames or a scenario"},
                  {"runs", "5", "Independent runs for each MAC and size, numbered from RngRun"}}});
    specs.erase(std::find_if(specs.begin(), specs.end(), [](const FlagSpec& spec) {
        return spec.name == "trace";
    }));
    return specs;
}

Study
MakeComparison(const Flags& flags)
{
    return {"compare",
            "MACs compared by age of information",
            Comparison(flags).ListPoints(),
            PresentComparison};
}
} // namespace aoi
