// SPDX-License-Identifier: GPL-2.0-only

// The points of deviate: a coarse search, two finer rounds, and the winners again on fresh runs.

#include "compare/compare.h"
#include "deviate/deviate.h"
#include "sweep/groups.h"
#include "sweep/selection.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-strategy.h"
#include "ns3/aoi-ticket-rule.h"

namespace aoi
{
namespace
{

constexpr int FINE_ROUNDS = 2;
constexpr std::array FAMILIES{Deviation::FIXED,
                              Deviation::THRESHOLD,
                              Deviation::EXTRA,
                              Deviation::OTHER_MAC,
                              Deviation::SKIP,
                              Deviation::BID,
                              Deviation::CUE,
                              Deviation::TURNS,
                              Deviation::JAM_RETRIES};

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

/// Those that are best at other costs, and those that take the highest cost to deter.
std::vector<const Trial*>
ListRivalsAtOtherCosts(const Contest& contest)
{
    const Trial* obeying = contest.Find({Deviation::OBEYS}, false);
    const auto pays = [&](const Trial* trial, double cost) {
        return trial != nullptr && trial->GetPayment(cost) < 0.97 * obeying->GetPayment(cost);
    };
    const auto isGreedy = [&](const Trial* trial, double cost) {
        return pays(trial, cost) &&
               trial->own.Get("attempt_rate").mean > obeying->own.Get("attempt_rate").mean;
    };
    std::vector<const Trial*> rivals;
    double highest = 0;
    for (int step = -1; step <= 80; ++step)
    {
        const double cost = step < 0 ? 0 : std::pow(10, step / 10.0);
        const Trial* best = contest.FindBest(cost);
        highest = isGreedy(best, cost) ? cost : highest;
        if (pays(best, cost) && (step < 0 || (step % 5 == 0 && step <= 40)))
        {
            rivals.push_back(best);
        }
    }
    // The best one there may have been lucky, so each family sends its own.
    for (const Deviation::Family family : FAMILIES)
    {
        if (const Trial* best = contest.FindBest(highest, family); isGreedy(best, highest))
        {
            rivals.push_back(best);
        }
    }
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
        FindDeviators();
        for (const uint32_t node : m_deviators)
        {
            CheckPresence(node);
        }
        std::vector<std::string> macs;
        m_alternatives = ListSlottedMacs("deviations", given.GetText("deviations"));
        for (const Mac& mac : ListMacs())
        {
            if (mac.IsSlotted() && !ListsMacs(given) && IsFitToCompare(mac, m_scenario.rows))
            {
                macs.push_back(mac.name);
            }
            if (mac.IsSlotted() &&
                std::count(m_alternatives.begin(), m_alternatives.end(), mac.name) == 0)
            {
                m_alternatives.push_back(mac.name);
            }
        }
        m_isFixed = std::all_of(m_scenario.rows.begin(),
                                m_scenario.rows.end(),
                                std::mem_fn(&ScenarioRow::NamesItsMac));
        macs = ListsMacs(given) ? ListSlottedMacs("mac", given.GetText("mac"))
               : m_isFixed      ? ListSlottedMacs("scenario", GetDeviatorsRow().spec.mac.name)
                                : macs;
        for (const std::string& mac : macs)
        {
            m_contests.push_back({mac, DescribeGame(mac)});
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
        return m_scenario.rows[m_scenario.GetFirstRows()[m_deviators[0]]];
    }

    /// Those that are named, or the one that is named and those that follow it.
    void FindDeviators()
    {
        const std::vector<std::string>& names = m_scenario.names;
        const std::string text = m_given.IsGiven("deviator") || m_given.IsGiven("scenario")
                                     ? m_given.GetText("deviator")
                                     : names[0];
        const bool isOneName = text.empty() || std::count(names.begin(), names.end(), text) != 0;
        const std::vector<std::string> named = isOneName ? std::vector{text} : Split(text, ',');
        const size_t count = m_given.IsGiven("deviators")
                                 ? m_given.GetWhole("deviators", 1, MOST_NODES)
                                 : named.size();
        for (const std::string& name : named)
        {
            m_deviators.push_back(std::find(names.begin(), names.end(), name) - names.begin());
            if (m_deviators.back() == names.size())
            {
                throw InputError("--deviator: {}; the nodes are {}",
                                 name.empty() ? "name the scenario's node that deviates"
                                              : "no node is called " + Quote(name) +
                                                    SuggestNearest(name, names),
                                 QuoteAll(names, 10));
            }
        }
        if (count > 1 && count >= names.size())
        {
            throw InputError("--deviators: {} leaves no node to obey", count);
        }
        while (isOneName && m_deviators.size() < count && m_deviators.back() + 1 < names.size())
        {
            m_deviators.push_back(m_deviators.back() + 1);
        }
        if (std::set(m_deviators.begin(), m_deviators.end()).size() != count ||
            m_deviators.size() != count)
        {
            throw InputError("--deviator: name {0} different nodes, or the first of {0} in a row",
                             count);
        }
    }

    Deviation::Game DescribeGame(const std::string& mac) const
    {
        Flags flags = m_base;
        flags.Set("mac", mac);
        ResolveAttributes(flags);
        const Scenario scenario = ReadScenario(flags);
        const std::vector<uint32_t> firstRows = scenario.GetFirstRows();
        Deviation::Game game{static_cast<double>(scenario.CountMostPresent(MOST_SLOTS)),
                             static_cast<double>(m_deviators.size()),
                             m_alternatives,
                             false,
                             true,
                             true};
        for (const uint32_t node : m_deviators)
        {
            const NodeSpec& spec = scenario.rows[firstRows[node]].spec;
            // A MAC that needs a rule is of no use where the monitor runs none, or another.
            const auto cannotRun = [&](const std::string& name) {
                const Mac other = FindMac("--deviations", name);
                NodeSpec replaced = spec;
                replaced.own.update({{"p", nullptr}, {"ageThreshold", nullptr}});
                return name == mac || !replaced.FindObstacle(other).empty() ||
                       (!other.policy->rule.empty() && spec["rule"] != other.policy->rule);
            };
            game.otherMacs.erase(
                std::remove_if(game.otherMacs.begin(), game.otherMacs.end(), cannotRun),
                game.otherMacs.end());
            game.bids = game.bids || (spec.mac.GetNeeds() & ns3::AOI_NEEDS_SCHEDULER) != 0;
            game.canSkip = !(game.bids && spec.IsOnRadio());
            game.canHear = !spec.HasSeparateReceivers();
            game.costs.Add(spec["cost"]);
            game.hasTickets = spec.GetRule() == ns3::AoiTicketRule::GetTypeId();
        }
        return game;
    }

    /// There is no verdict without an age of the deviator's.
    void CheckPresence(uint32_t node) const
    {
        const RunSettings settings = ReadUncheckedSettings(m_base);
        const int64_t first = settings.warmupFrames + 1;
        const int64_t last = settings.frames;
        bool isMeasured = first > last; // which the runs' own check refuses
        for (const ScenarioRow& row : m_scenario.rows)
        {
            isMeasured = isMeasured || (row.joinFrame <= last && row.leaveFrame > first &&
                                        std::count(row.nodes.begin(), row.nodes.end(), node) != 0);
        }
        if (!isMeasured)
        {
            throw InputError("--deviator: {} is away in all the measured frames, {} to {}",
                             Quote(m_scenario.names[node]),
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
                     return std::count(m_deviators.begin(), m_deviators.end(), node) != 0
                                ? "own"
                                : "others";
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
            const std::vector<Deviation> coarse = Deviation::ListCoarse(contest.game);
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
            const std::vector<Deviation> more =
                m_round > FINE_ROUNDS ? std::vector{leader->deviation}
                                      : leader->deviation.ListNeighbours(m_round, contest.game);
            next.insert(next.end(), more.begin(), more.end());
        }
        return next;
    }

    SweepPoint MakePoint(const std::string& mac, const Trial& trial) const
    {
        FlagValues fixed;
        if (!m_isFixed || ListsMacs(m_given))
        {
            fixed.emplace_back("mac", mac);
        }
        SweepPoint point = MakeStudyPoint(m_base, trial.isFresh ? "fresh" : "search", {}, fixed);
        point.labels["setting"] = trial.deviation.Describe();
        point.warns = trial.deviation.family == Deviation::OBEYS;
        point.subject = Subject::ONE_NODE;
        point.edit = [deviation = trial.deviation, nodes = m_deviators](Scenario& scenario) {
            deviation.Apply(scenario, nodes);
        };
        SetStage(point, trial.isFresh ? Stage::FRESH : Stage::SEARCH);
        return point;
    }

    Flags m_given;
    Flags m_base;
    Scenario m_scenario;
    std::vector<uint32_t> m_deviators;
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
    return FindLeast(trials, [&](const Trial& trial) {
        const bool competes = !trial.isFresh && trial.deviation.family >= Deviation::FIXED &&
                              trial.deviation.family == family.value_or(trial.deviation.family);
        return competes ? trial.GetPayment(cost) : NO_VALUE;
    });
}

const Trial*
Contest::FindVerdict() const
{
    const Trial* simplest = nullptr;
    for (const Deviation::Family family :
         {Deviation::FIXED, Deviation::THRESHOLD, Deviation::EXTRA, Deviation::OTHER_MAC})
    {
        const Trial* leader = FindBest(std::nullopt, family);
        // Of equal ones, FindBest takes the one that was tried first.
        const bool wins = leader != nullptr &&
                          (simplest == nullptr || std::pair(leader->GetPayment(), leader) <
                                                      std::pair(simplest->GetPayment(), simplest));
        simplest = wins ? leader : simplest;
    }
    const Trial* verdict = nullptr;
    for (const Trial* winner : {simplest, FindBest()})
    {
        const Trial* fresh = winner != nullptr ? Find(winner->deviation, true) : nullptr;
        const bool isBetter =
            fresh != nullptr &&
            (verdict == nullptr ||
             (!fresh->own.IsCensored() &&
              (verdict->own.IsCensored() || fresh->GetPayment() < verdict->GetPayment())));
        verdict = isBetter ? fresh : verdict;
    }
    const auto holdsUp = [obeying = Find({Deviation::OBEYS}, true)](const Trial* fresh) {
        return fresh != nullptr && !fresh->own.IsCensored() &&
               fresh->GetPayment() <= obeying->GetPayment();
    };
    if (holdsUp(verdict))
    {
        return verdict;
    }
    // The search's order decides, since the best of the fresh runs would be flattered by luck.
    const Trial* next = FindLeast(trials, [&](const Trial& trial) {
        const bool competes = !trial.isFresh && trial.deviation.family >= Deviation::FIXED &&
                              holdsUp(Find(trial.deviation, true));
        return competes ? trial.GetPayment() : NO_VALUE;
    });
    return next != nullptr ? Find(next->deviation, true) : verdict;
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
    return Combine(
        {GetCompareFlags(),
         {{"nodes", "10", "Equal nodes, the deviators included"},
          {"mac", "all", "A list of slotted MACs for the others to obey"},
          {"deviator", "", "The node that deviates, or a list of several; needed with a scenario"},
          {"deviators",
           "1",
           "How many nodes deviate together: the one that --deviator names and the next ones"},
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
