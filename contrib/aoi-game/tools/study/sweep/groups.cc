// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/groups.h"

#include "report/run-files.h"

#include "ns3/aoi-strategy.h"

namespace aoi
{
namespace
{
/// Adds up the rows of one group in one run.
class Pool
{
  public:
    void Add(RunCsv& node)
    {
        const double slots = node.Get("slots");
        // A run has these columns only where they differ from the plainer ones.
        const auto get = [&](const char* column, const char* plainer) {
            return node.Get(node.Has(column) ? column : plainer);
        };
        const double weight =
            node.Has("mean_weight") || node.Has("weight") ? get("mean_weight", "weight") : 1;
        for (const char* column : {"mean_age_slots",
                                   "mean_age_s",
                                   "share_above_threshold",
                                   "mean_cost",
                                   "theory_age_slots",
                                   "mean_aoii_slots",
                                   "wrong_share",
                                   "mean_penalty",
                                   "theory_penalty"})
        {
            AddMean(column, node.Has(column) ? node.Get(column) : NO_VALUE, slots);
        }
        AddMean("weighted_mean_age_slots",
                get("weighted_mean_age_slots", "mean_age_slots"),
                weight * slots);
        AddMean("weighted_mean_age_s", get("weighted_mean_age_s", "mean_age_s"), weight * slots);
        AddMean("mean_peak_age_s", node.Get("mean_peak_age_s"), node.Get("deliveries"));
        const double isMeasured = slots > 0 ? 1 : 0;
        AddMean("mean_p_final", node.Get("p_final"), isMeasured);
        AddMean("mean_p_equilibrium", node.Get("p_equilibrium"), isMeasured);
        const double age = std::isnan(node.Get("mean_age_slots")) ? node.Get("mean_age_s")
                                                                  : node.Get("mean_age_slots");
        AddMean("age", age, isMeasured);
        AddMean("squared_age", age * age, isMeasured);
        AddMean("attempt_rate", node.Get("attempts") / slots, slots);
        m_deliveries += node.Get("deliveries");
        m_attempts += node.Get("attempts");
        m_isCensored = m_isCensored || node.GetName("age_censored") == "true";
        m_isPenaltyCensored = m_isPenaltyCensored || (node.Has("penalty_censored") &&
                                                      node.GetName("penalty_censored") == "true");
        m_needs.insert(node.GetName("needs"));
    }

    Json Summarise(double slots) const
    {
        Json summary{{"needs", ns3::AoiJoinNeeds(m_needs)},
                     {"throughput", m_deliveries / slots},
                     {"offered_load", m_attempts / slots},
                     {"age_censored", m_isCensored},
                     {"penalty_censored", m_isPenaltyCensored}};
        for (const auto& [name, sum] : m_sums)
        {
            summary[name] = sum.first / sum.second;
        }
        const double squares = GetNumber(summary, "squared_age");
        summary["age_fairness"] =
            squares == 0 ? 1 : std::pow(GetNumber(summary, "age"), 2) / squares;
        return summary;
    }

  private:
    void AddMean(const std::string& name, double value, double weight)
    {
        if (weight > 0)
        {
            m_sums[name].first += weight * value;
            m_sums[name].second += weight;
        }
    }

    std::map<std::string, std::pair<double, double>>
        m_sums; ///< of the values, and of their weights
    double m_deliveries{0};
    double m_attempts{0};
    bool m_isCensored{false};
    bool m_isPenaltyCensored{false};
    std::set<std::string> m_needs;
};
} // namespace

std::vector<PointResult>
SplitNodes(const PointResult& point, const std::function<std::string(size_t)>& nameGroup)
{
    std::vector<PointResult> groups;
    std::map<std::string, size_t> places;
    std::vector<size_t> groupOfNode;
    for (size_t node = 0; node < point.config.at("nodes"); ++node)
    {
        const auto [place, isNew] = places.try_emplace(nameGroup(node), places.size());
        if (isNew)
        {
            groups.push_back({point.labels, point.config, {}});
            groups.back().labels["group"] = place->first;
        }
        groupOfNode.push_back(place->second);
    }
    for (const PointResult::Run& run : point.runs)
    {
        std::vector<Pool> pools(groups.size());
        if (run.summary)
        {
            RunCsv nodes(run.folder / "nodes.csv");
            for (size_t node = 0; nodes.Next(); ++node)
            {
                pools[groupOfNode.at(node)].Add(nodes);
            }
        }
        for (size_t group = 0; group < groups.size(); ++group)
        {
            groups[group].runs.push_back({run.number,
                                          run.folder,
                                          run.summary ? std::optional(pools[group].Summarise(
                                                            GetNumber(*run.summary, "slots")))
                                                      : std::nullopt,
                                          run.error});
        }
    }
    return groups;
}

std::vector<PointResult>
SplitIntoGroups(const std::vector<PointResult>& points)
{
    std::vector<PointResult> all;
    for (const PointResult& point : points)
    {
        std::vector<const std::string*> names;
        for (const auto& [name, count] : point.groups)
        {
            names.insert(names.end(), count, &name);
        }
        if (!names.empty())
        {
            const std::vector<PointResult> groups =
                SplitNodes(point, [&](size_t node) { return *names[node]; });
            all.insert(all.end(), groups.begin(), groups.end());
        }
    }
    return all;
}
} // namespace aoi
