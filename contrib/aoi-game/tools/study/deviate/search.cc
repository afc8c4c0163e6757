// SPDX-License-Identifier: GPL-2.0-only

// The points of deviate: a coarse search, two finer rounds, and the winners again on fresh runs.

#include "compare/compare.h"
#include "deviate/deviate.h"
#include "sweep/groups.h"
#include "text/error.h"
#include "text/text.h"

namespace aoi
{
namespace
{
constexpr int64_t SEARCH_RUNS = 2;
constexpr int FINE_ROUNDS = 2;
/// One node's age is noisier than the mean over all, which compare's lengths are for.
constexpr int64_t LENGTH_FACTOR = 4;
constexpr std::array FAMILIES{Deviation::FIXED,
                              Deviation::THRESHOLD,
                              Deviation::EXTRA,
                              Deviation::OTHER_MAC};

std::vector<std::string>
ListSlottedMacs(const std::string& flag, const std::string& list)
{
    std::vector<std::string> names;
    for (const std::string& name :
         list.empty() ? std::vector<std::string>() : ExpandValues(flag, list))
    {
        const Mac mac = FindMac("--" + flag, name);
        if (!mac.IsSlotted())
        {
            throw InputError("--{}: {} has no slots in which a node could deviate; deviate is for "
                             "the slotted MACs",
                             flag,
                             mac.name);
        }
        names.push_back(mac.name);
    }
    return names;
}

/// Those that are best at other costs, and the one that takes the highest cost to deter.
std::vector<const Trial*>
ListRivalsAtOtherCosts(const Contest& contest)
{
    const Trial* obeying = contest.Find({Deviation::OBEYS}, false);
    std::vector<const Trial*> rivals;
    const Trial* stubborn = nullptr;
    for (int step = -1; step <= 80; ++step)
    {
        const double cost = step < 0 ? 0 : std::pow(10, step / 10.0);
        const Trial* best = contest.FindBest(cost);
        const bool pays =
            best != nullptr && best->GetPayment(cost) < 0.97 * obeying->GetPayment(cost);
        const bool isGreedy =
            pays && best->own.Get("attempt_rate").mean > obeying->own.Get("attempt_rate").mean;
        stubborn = isGreedy ? best : stubborn;
        if (pays && (step < 0 || (step % 5 == 0 && step <= 40)))
        {
            rivals.push_back(best);
        }
    }
    rivals.push_back(stubborn);
    return rivals;
}

class Search
{
  public:
    explicit Search(const Flags& given)
        : m_given(given),
          m_base(KeepCommonFlags(given))
    {
        if (!given.IsGiven("scenario"))
        {
            m_base.Set("nodes", std::to_string(given.GetWhole("nodes", 2, MOST_NODES)));
        }
        Flags resolved = m_base;
        ResolveAttributes(resolved);
        m_scenario = ReadScenario(resolved);
        if (std::any_of(m_scenario.rows.begin(), m_scenario.rows.end(), [](const ScenarioRow& row) {
                return !row.spec["penalty"].is_null();
            }))
        {
            PrintWarning("a gain is in age plus cost; the penalty has no effect on it, but through "
                         "whittle's choices");
        }
        FindDeviator();
        CheckPresence(resolved);
        std::vector<std::string> macs;
        m_alternatives = ListSlottedMacs("deviations", given.GetText("deviations"));
        for (const Mac& mac : ListMacs())
        {
            if (mac.IsSlotted() && !given.IsGiven("mac") && IsFitToCompare(mac, m_scenario.rows))
            {
                macs.push_back(mac.name);
            }
            if (mac.IsSlotted() && GetDeviatorsRow().spec.FindObstacle(mac).empty() &&
                std::count(m_alternatives.begin(), m_alternatives.end(), mac.name) == 0)
            {
                m_alternatives.push_back(mac.name);
            }
        }
        m_isFixed = std::all_of(m_scenario.rows.begin(),
                                m_scenario.rows.end(),
                                std::mem_fn(&ScenarioRow::NamesItsMac));
        macs = given.IsGiven("mac") ? ListSlottedMacs("mac", given.GetText("mac"))
               : m_isFixed          ? ListSlottedMacs("scenario", GetDeviatorsRow().spec.mac.name)
                                    : macs;
        for (const std::string& mac : macs)
        {
            m_contests.push_back({mac});
        }
    }

    /// Takes the results of all points so far, in their order.
    std::vector<SweepPoint> Refine(const std::vector<PointResult>& results)
    {
        Take(results);
        std::vector<SweepPoint> points;
        for (; points.empty() && m_round <= FINE_ROUNDS + 1; ++m_round)
        {
            for (Contest& contest : m_contests)
            {
                for (const Deviation& deviation : ListNext(contest))
                {
                    if (contest.Find(deviation, m_round > FINE_ROUNDS) == nullptr)
                    {
                        m_places.emplace_back(&contest, contest.trials.size());
                        contest.trials.push_back({deviation, m_round > FINE_ROUNDS});
                        points.push_back(MakePoint(contest.mac, contest.trials.back()));
                    }
                }
            }
        }
        return points;
    }

    const std::vector<Contest>& GetContests() const
    {
        return m_contests;
    }

  private:
    const ScenarioRow& GetDeviatorsRow() const
    {
        return m_scenario.rows[m_scenario.GetFirstRows()[m_deviator]];
    }

    void FindDeviator()
    {
        const std::vector<std::string>& names = m_scenario.names;
        const std::string name = m_given.IsGiven("deviator") || m_given.IsGiven("scenario")
                                     ? m_given.GetText("deviator")
                                     : names[0];
        m_deviator = std::find(names.begin(), names.end(), name) - names.begin();
        if (m_deviator == names.size())
        {
            throw InputError("--deviator: {}; the nodes are {}",
                             name.empty()
                                 ? "name the scenario's node that deviates"
                                 : "no node is called " + Quote(name) + SuggestNearest(name, names),
                             QuoteAll(names, 10));
        }
    }

    /// There is no verdict without an age of the deviator's.
    void CheckPresence(const Flags& flags) const
    {
        const int64_t first = flags.GetWhole("warmupFrames", 0, MOST_SLOTS) + 1;
        const int64_t last = flags.GetWhole("frames", 1, MOST_SLOTS);
        bool isMeasured = first > last; // which the runs' own check refuses
        for (const ScenarioRow& row : m_scenario.rows)
        {
            isMeasured =
                isMeasured || (row.joinFrame <= last && row.leaveFrame > first &&
                               std::count(row.nodes.begin(), row.nodes.end(), m_deviator) != 0);
        }
        if (!isMeasured)
        {
            throw InputError("--deviator: {} is away in all the measured frames, {} to {}",
                             Quote(m_scenario.names[m_deviator]),
                             first,
                             last);
        }
    }

    void Take(const std::vector<PointResult>& results)
    {
        for (; m_taken < results.size(); ++m_taken)
        {
            Trial& trial = m_places[m_taken].first->trials[m_places[m_taken].second];
            for (const PointResult& part : SplitNodes(results[m_taken], [this](size_t node) {
                     return node == m_deviator ? "own" : "others";
                 }))
            {
                (part.labels["group"] == "own" ? trial.own : trial.others) = part;
            }
        }
    }

    std::vector<Deviation> ListNext(const Contest& contest) const
    {
        std::vector<Deviation> next{{Deviation::OBEYS}};
        if (m_round == 0)
        {
            std::vector<std::string> others = m_alternatives;
            others.erase(std::remove(others.begin(), others.end(), contest.mac), others.end());
            const std::vector<Deviation> coarse =
                Deviation::ListCoarse(m_scenario.CountMostPresent(MOST_SLOTS), others);
            next.push_back({Deviation::OBEYS_AT_OTHER_COST});
            next.insert(next.end(), coarse.begin(), coarse.end());
            return next;
        }
        std::vector<const Trial*> leaders =
            m_round > FINE_ROUNDS ? ListRivalsAtOtherCosts(contest) : std::vector<const Trial*>();
        for (const Deviation::Family family : FAMILIES)
        {
            leaders.push_back(contest.FindBest(std::nullopt, family));
        }
        leaders.erase(std::remove(leaders.begin(), leaders.end(), nullptr), leaders.end());
        for (const Trial* leader : leaders)
        {
            const std::vector<Deviation> more = m_round > FINE_ROUNDS
                                                    ? std::vector{leader->deviation}
                                                    : leader->deviation.ListNeighbours(m_round);
            next.insert(next.end(), more.begin(), more.end());
        }
        return next;
    }

    SweepPoint MakePoint(const std::string& mac, const Trial& trial) const
    {
        FlagValues fixed;
        if (!m_given.IsGiven("frames") && !m_given.IsGiven("scenario"))
        {
            const NodeSpec& node = m_scenario.rows[0].spec;
            fixed = ChooseLength(FindMac("--mac", mac),
                                 node["nodes"],
                                 node["frameSlots"],
                                 node.Find("rate").value_or(1),
                                 LENGTH_FACTOR);
        }
        if (!m_isFixed || m_given.IsGiven("mac"))
        {
            fixed.emplace_back("mac", mac);
        }
        SweepPoint point = MakeStudyPoint(m_base, trial.isFresh ? "fresh" : "search", {}, fixed);
        point.labels["setting"] = trial.deviation.Describe();
        point.warns = trial.deviation.family == Deviation::OBEYS;
        point.edit = [deviation = trial.deviation, node = m_deviator](Scenario& scenario) {
            deviation.Apply(scenario, node);
        };
        (trial.isFresh ? point.runsSkipped : point.runs) = SEARCH_RUNS;
        return point;
    }

    Flags m_given;
    Flags m_base;
    Scenario m_scenario;
    size_t m_deviator{0};
    bool m_isFixed{false}; ///< every row of the scenario names its MAC
    std::vector<std::string> m_alternatives;
    std::vector<Contest> m_contests;
    std::vector<std::pair<Contest*, size_t>> m_places; ///< of each point's trial
    size_t m_taken{0};
    int m_round{0};
};
} // namespace

double
Trial::GetPayment(std::optional<double> cost) const
{
    return Estimate(own.GetValues("mean_age_slots")).mean +
           (cost ? *cost * Estimate(own.GetValues("attempt_rate")).mean
                 : Estimate(own.GetValues("mean_cost")).mean);
}

const Trial*
Contest::FindBest(std::optional<double> cost, std::optional<Deviation::Family> family) const
{
    const Trial* best = nullptr;
    double least = HUGE_VAL;
    for (const Trial& trial : trials)
    {
        if (!trial.isFresh && trial.deviation.family >= Deviation::FIXED &&
            trial.deviation.family == family.value_or(trial.deviation.family) &&
            trial.GetPayment(cost) < least)
        {
            best = &trial;
            least = trial.GetPayment(cost);
        }
    }
    return best;
}

const Trial*
Contest::Find(const Deviation& deviation, bool isFresh) const
{
    const auto found = std::find_if(trials.begin(), trials.end(), [&](const Trial& trial) {
        return trial.isFresh == isFresh && trial.deviation.Describe() == deviation.Describe();
    });
    return found == trials.end() ? nullptr : &*found;
}

FlagSpecs
GetDeviateFlags()
{
    return Combine({GetCompareFlags(),
                    {{"nodes", "10", "Equal nodes, of which one deviates"},
                     {"mac", "all", "A list of slotted MACs for the others to obey"},
                     {"deviator", "", "The name of the node that deviates; needed with a scenario"},
                     {"deviations",
                      "",
                      "More MACs for it to try, beside the built-in ones and those of --load"},
                     {"runs",
                      "10",
                      "Runs, with new random numbers, on which the search's best deviations are "
                      "measured again"}}});
}

Study
MakeDeviationStudy(const Flags& flags)
{
    const auto search = std::make_shared<Search>(flags);
    return {"deviate",
            "What a selfish node gains",
            search->Refine({}),
            [search](const std::vector<PointResult>&, Page* report, ResultFolder& folder) {
                return PresentContests(search->GetContests(), report, folder);
            },
            [search](const std::vector<PointResult>& results) { return search->Refine(results); },
            false};
}
} // namespace aoi
