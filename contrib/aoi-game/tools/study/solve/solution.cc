// SPDX-License-Identifier: GPL-2.0-only

#include "solve/solution.h"

#include "files/result-folder.h"
#include "settings/run-settings.h"
#include "settings/setting.h"
#include "tables/json-rows.h"
#include "text/error.h"
#include "text/text.h"

#include "ns3/aoi-age-results.h"
#include "ns3/aoi-automatic.h"
#include "ns3/aoi-closed-forms.h"
#include "ns3/aoi-equilibrium.h"
#include "ns3/aoi-math.h"
#include "ns3/aoi-optimum.h"
#include "ns3/aoi-real-game.h"
#include "ns3/aoi-tuning.h"

namespace aoi
{
namespace
{
using namespace ns3;

std::optional<double>
GetGivenP(const NodeSpec& spec)
{
    const Json cell = spec.own.value(spec.mac.GetProbabilityAttribute(), Json());
    return cell.is_null() ? spec.Find("p") : AoiIfGiven(ParseReal(GetText(cell)).value());
}

bool
HasOwnLosses(const Scenario& scenario)
{
    return std::any_of(scenario.rows.begin(), scenario.rows.end(), [](const ScenarioRow& row) {
        return row.spec.own.contains("loss");
    });
}

/// The game among a scenario's learners. ALOHA nodes take part only by spoiling slots.
class Solution
{
  public:
    explicit Solution(const Scenario& scenario)
        : m_scenario(scenario),
          m_rows(scenario.GetFirstRows()),
          m_unspoilt(HasOwnLosses(scenario) ? 1 : 1 - scenario.rows[0].spec.GetLink().loss)
    {
        double clear = m_unspoilt;
        const bool hasOwnLosses = HasOwnLosses(scenario);
        const AoiPlayer tuned = AoiFindTunedPlayer(m_rows.size());
        for (size_t node = 0; node < m_rows.size(); ++node)
        {
            const NodeSpec& spec = GetSpec(node);
            m_playerOfNode.push_back(m_players.size());
            m_sending.push_back(GetGivenP(spec).value_or(1 / static_cast<double>(m_rows.size())));
            m_reliability.push_back(hasOwnLosses ? 1 - spec.GetLink().loss : 1);
            if (spec.GetTraffic() != "at-will" || (IsPlayer(node) && spec.GetLink().burstSlots > 0))
            {
                throw InputError(
                    "the game has no closed form with arrivals or bursts, which {} has; use run",
                    Quote(scenario.names[node]));
            }
            if (IsPlayer(node))
            {
                m_given.push_back(spec.mac.name == "tuned-learner" ? tuned : spec.GetPlayer());
                m_players.push_back(m_given.back().WithReliability(GetHeardShare(node)));
            }
            else if (spec.mac.name == "aloha")
            {
                clear *= 1 - m_sending.back();
            }
            else
            {
                throw InputError("solve knows learner, tuned-learner, best-responder and aloha "
                                 "nodes, but {} has the mac {}",
                                 Quote(scenario.names[node]),
                                 spec.mac.name);
            }
        }
        if (m_players.empty())
        {
            throw InputError("solve needs at least one learner");
        }
        const AoiProfile equilibrium = AoiSolveEquilibrium(m_players, clear);
        m_optimum = AoiSolveOptimum(m_players, clear);
        for (size_t node = 0; node < m_rows.size(); ++node)
        {
            m_sending[node] = IsPlayer(node) ? equilibrium[m_playerOfNode[node]] : m_sending[node];
        }
        m_logQ = AoiLogSuccessChances(m_sending, m_unspoilt);
        m_clear = clear;
        m_contraction = AoiContraction(m_players);
        m_priceOfAnarchy =
            AoiWelfare(m_players, m_optimum, clear) / AoiWelfare(m_players, equilibrium, clear);
        SolveRealGame();
    }

    const Json& DescribeRealGame() const
    {
        return m_realGame;
    }

    double GetContraction() const
    {
        return m_contraction;
    }

    double GetPriceOfAnarchy() const
    {
        return m_priceOfAnarchy;
    }

    /// The parameters, the same for all learners, whose equilibrium gives them the lowest real age.
    Json DescribeBest() const
    {
        std::vector<AoiLinkShares> links;
        for (size_t node = 0; node < m_rows.size(); ++node)
        {
            if (IsPlayer(node))
            {
                links.push_back({m_reliability[node], GetHeardShare(node)});
            }
        }
        const auto [best, age] = AoiFindBestPlayer(links, m_clear);
        return {{"best_alpha", best.alpha},
                {"best_rho2", best.rho2},
                {"best_p_min", best.pMin >= LEAST_P_MIN ? best.pMin : NO_VALUE},
                {"best_age_slots", age}};
    }

    Json Describe(size_t node) const
    {
        const double p = m_sending[node];
        const double logChance = AoiLog(p) + m_logQ[node] + AoiLog(m_reliability[node]);
        const AoiLinkSettings link = GetSpec(node).GetLink();
        const double age = GetAge(node, AoiExp(logChance));
        Json record{{"name", m_scenario.names[node]},
                    {"mac", GetSpec(node).mac.name},
                    {"p_equilibrium", p},
                    {"p_optimum", nullptr},
                    {"utility", nullptr},
                    {"mean_age_slots", age},
                    {"log10_mean_age_slots",
                     (link.burstSlots > 0 && std::isfinite(age)
                          ? AoiLog(age)
                          : AoiLog1p(-AoiExp(logChance)) - logChance) /
                         AoiLog(10)},
                    {"alpha", nullptr},
                    {"rho2", nullptr},
                    {"round_robin_p", nullptr},
                    {"round_robin_age_slots", nullptr}};
        if (IsPlayer(node))
        {
            const AoiPlayer& player = m_given[m_playerOfNode[node]];
            const double inTurns =
                AoiRoundRobinFixedPoint(player, m_rows.size(), m_unspoilt * GetHeardShare(node));
            record.update(
                {{"p_optimum", m_optimum[m_playerOfNode[node]]},
                 {"utility", AoiUtility(player, p, AoiExp(m_logQ[node]) * GetHeardShare(node))},
                 {"alpha", player.alpha},
                 {"rho2", player.rho2},
                 {"round_robin_p", inTurns},
                 {"round_robin_age_slots",
                  AoiRoundRobinAge(inTurns * m_unspoilt * m_reliability[node], m_rows.size())}});
        }
        const double realP = m_realSending.empty() ? NO_VALUE : m_realSending[node];
        const double realChance = m_realSending.empty()
                                      ? NO_VALUE
                                      : realP * AoiExp(m_realLogQ[node]) * m_reliability[node];
        record["real_p_equilibrium"] = realP;
        record["real_age_plus_cost"] =
            GetAge(node, realChance) + realP * GetSpec(node)["cost"].get<double>();
        return record;
    }

  private:
    /// A selfish node pays for its true age, so lost acknowledgements play no part.
    void SolveRealGame()
    {
        std::map<std::pair<double, double>, size_t> places;
        std::vector<AoiSelfishNodes> groups;
        std::vector<size_t> groupOfPlayer;
        for (size_t node = 0; node < m_rows.size(); ++node)
        {
            if (IsPlayer(node))
            {
                const AoiSelfishNodes none{0, GetSpec(node)["cost"], m_clear * m_reliability[node]};
                groupOfPlayer.push_back(
                    places.try_emplace({none.cost, none.reliability}, places.size()).first->second);
                groups.resize(places.size(), none);
                ++groups[groupOfPlayer.back()].count;
            }
        }
        const AoiRealGame game(groups);
        for (size_t node = 0; node < m_rows.size() && game.HasEquilibrium(); ++node)
        {
            m_realSending.push_back(IsPlayer(node)
                                        ? game.GetProbability(groupOfPlayer[m_playerOfNode[node]])
                                        : m_sending[node]);
        }
        m_realLogQ = AoiLogSuccessChances(m_realSending, m_unspoilt);
        const double count = groups[0].count;
        const double reliability = groups[0].reliability;
        const bool areEqual = groups.size() == 1;
        m_realGame = {
            {"real_price_of_stability", game.GetPriceOfStability()},
            {"least_cost",
             areEqual ? AoiRealGame({{count, 1, reliability}}).GetLeastCostFactor() : NO_VALUE},
            {"least_cost_factor", game.GetLeastCostFactor()},
            {"aloha_cost",
             areEqual && count > 1
                 ? count * count / (reliability * AoiPow(1 - 1 / count, count - 1))
                 : NO_VALUE}};
    }

    double GetAge(size_t node, double chance) const
    {
        const AoiLinkSettings link = GetSpec(node).GetLink();
        return link.burstSlots > 0
                   ? AoiBurstyAge(chance / (1 - link.loss), link.loss, link.burstSlots)
                   : AoiMeanAge(chance);
    }

    const NodeSpec& GetSpec(size_t node) const
    {
        return m_scenario.rows[m_rows[node]].spec;
    }

    /// Of the packets that the channel lets through, those that the node knows to be delivered.
    double GetHeardShare(size_t node) const
    {
        return m_reliability[node] * (1 - GetSpec(node).GetLink().ackLoss);
    }

    bool IsPlayer(size_t node) const
    {
        const std::string& mac = GetSpec(node).mac.name;
        return mac == "learner" || mac == "tuned-learner" || mac == "best-responder";
    }

    Scenario m_scenario;
    std::vector<uint32_t> m_rows;
    double m_unspoilt;
    double m_clear; ///< the chance that neither loss nor an ALOHA node spoils a slot
    std::vector<size_t> m_playerOfNode;
    std::vector<double> m_reliability; ///< of each node, beyond the loss that all share
    AoiPlayers m_given;
    AoiPlayers m_players; ///< those, with their own links taken in
    AoiProfile m_sending; ///< of every node, at the equilibrium
    AoiProfile m_optimum;
    std::vector<double> m_logQ;
    double m_contraction;
    double m_priceOfAnarchy;
    AoiProfile m_realSending; ///< empty where only the collapse is left
    std::vector<double> m_realLogQ;
    Json m_realGame;
};

Table
TabulateRealGame(const Json& game)
{
    const double price = GetNumber(game, "real_price_of_stability");
    Table table{
        {},
        {{"real game",
          std::isnan(price)
              ? "at this cost only the collapse is left: all nodes always send, and none delivers"
              : "each node pays its mean age in slots plus its mean cost"}}};
    for (const auto& [label, key, meaning] :
         {std::tuple{"price of stability",
                     "real_price_of_stability",
                     "what all pay, over the least that they could"},
          {"least cost",
           "least_cost",
           "from this cost on, there is an equilibrium in which nodes deliver"},
          {"least cost factor",
           std::isnan(GetNumber(game, "least_cost")) ? "least_cost_factor" : "",
           "multiply all costs by this for an equilibrium in which nodes deliver"},
          {"cost for best ALOHA", "aloha_cost", "at which the equilibrium is p = 1/N"}})
    {
        if (std::isfinite(GetNumber(game, key)))
        {
            table.rows.push_back(
                {label, fmt::format("{:.6g} ({})", GetNumber(game, key), meaning)});
        }
    }
    table.note = "In the real game, each node minimises its own age plus cost, so --cost moves the "
                 "equilibrium.\n"
                 "In the paper's game it does so only if you also give --rho1.";
    return table;
}

std::vector<Table>
Tabulate(const Solution& solution, const Json& best, const ns3::AoiRows& nodes)
{
    constexpr size_t MOST_ROWS = 12;
    Table table{{"node",
                 "equilibrium p",
                 "optimum p",
                 "virtual utility",
                 "age (slots)",
                 "real game: p",
                 "age + cost"},
                {}};
    for (size_t node = 0; node < std::min(nodes.count, MOST_ROWS); ++node)
    {
        const Json record = nodes.get(node);
        const auto sixPlaces = [&](const char* key) {
            const double value = GetNumber(record, key);
            return std::isnan(value) ? "-" : fmt::format("{:.6f}", value);
        };
        const double age = GetNumber(record, "mean_age_slots");
        const double digits = GetNumber(record, "log10_mean_age_slots");
        table.rows.push_back({record["name"],
                              sixPlaces("p_equilibrium"),
                              sixPlaces("p_optimum"),
                              sixPlaces("utility"),
                              std::isfinite(age)      ? FormatShort(age)
                              : std::isfinite(digits) ? "10^" + FormatShort(digits)
                                                      : "infinite",
                              sixPlaces("real_p_equilibrium"),
                              FormatShort(GetNumber(record, "real_age_plus_cost"))});
    }
    table.note = DescribeCut(MOST_ROWS, nodes.count, "solution.csv");
    return {
        table,
        {{},
         {{"price of anarchy",
           fmt::format("{:.9f} (in the paper's virtual utility, not in age)",
                       solution.GetPriceOfAnarchy())},
          {"contraction",
           FormatShort(solution.GetContraction()) + (solution.GetContraction() < 1
                                                         ? " (below 1: the equilibrium is unique)"
                                                         : " (uniqueness is not guaranteed)")},
          {"best alpha",
           std::isfinite(GetNumber(best, "best_age_slots"))
               ? fmt::format("{} (alpha is cost times rho1), which gives the lowest age, {} slots",
                             FormatShort(GetNumber(best, "best_alpha")),
                             FormatShort(GetNumber(best, "best_age_slots")))
               : "none gives a finite age"}}},
        TabulateRealGame(solution.DescribeRealGame())};
}
} // namespace

Answer
Solve(Flags flags)
{
    RefuseAttributes("solve", ResolveAttributes(flags));
    Scenario scenario = ReadScenario(flags);
    const Solution solution(scenario);
    for (const auto& unused : FindUnusedFlags(flags, scenario))
    {
        scenario.warnings.push_back(unused.second);
    }

    if (solution.GetContraction() >= 1)
    {
        scenario.warnings.emplace_back("the contraction condition fails, so uniqueness is not "
                                       "guaranteed; this is the lowest equilibrium");
    }

    ResultFolder folder(flags.GetText("out"), "solve");
    folder.Protect(flags.GetText("scenario"));
    for (const std::string& warning : scenario.warnings)
    {
        PrintWarning(warning);
    }
    Json head{{"format", ns3::AOI_RESULT_FORMAT},
              {"warnings", scenario.warnings},
              {"price_of_anarchy", solution.GetPriceOfAnarchy()},
              {"contraction", solution.GetContraction()},
              {"unique", solution.GetContraction() < 1}};
    const Json best = solution.DescribeBest();
    head.update(best);
    head.update(solution.DescribeRealGame());
    const ns3::AoiRows nodes{scenario.names.size(),
                             [solution](size_t node) { return solution.Describe(node); }};
    ns3::AoiWriteJson(folder.Create("solution.json"), head, {{"nodes", nodes}});
    ns3::AoiWriteCsv(folder.Create("solution.csv"), nodes);
    folder.Commit(folder.Lock());
    return {head, "nodes", nodes, Tabulate(solution, best, nodes), DescribeLocation(folder, false)};
}
} // namespace aoi
