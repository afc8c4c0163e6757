// SPDX-License-Identifier: GPL-2.0-only

#include "sweep/groups.h"

#include "report/run-files.h"

#include "ns3/aoi-math.h"
#include "ns3/aoi-needs.h"
#include "ns3/aoi-strategy.h"

namespace aoi
{
namespace
{
/// The first of these columns in which the row has a value.
double
ReadFirst(RunCsv& node, const std::vector<const char*>& columns)
{
    for (const char* column : columns)
    {
        if (const double value = node.Has(column) ? node.Get(column) : NO_VALUE; !std::isnan(value))
        {
            return value;
        }
    }
    return NO_VALUE;
}

/// Adds up one result over the rows of a group.
class ResultPool
{
  public:
    explicit ResultPool(const ns3::AoiResult& result)
        : m_result(&result)
    {
    }

    void Add(RunCsv& node)
    {
        using ns3::AoiResult;
        if (m_result->pooling == AoiResult::ANY || m_result->pooling == AoiResult::ALL ||
            m_result->pooling == AoiResult::JOINED_NEEDS)
        {
            m_texts.insert(node.Has(m_result->name) ? node.GetName(m_result->name) : "");
            return;
        }
        const double slots = node.Get("slots");
        double value = ReadFirst(node, m_result->pooledColumns);
        double weight = slots;
        switch (m_result->pooling)
        {
        case AoiResult::MEAN_OVER_NODES:
        case AoiResult::FAIRNESS:
            weight = slots > 0 ? 1 : 0;
            break;
        case AoiResult::MEAN_OVER_WEIGHTED_SLOTS:
            weight *= node.Has("weight") ? ReadFirst(node, {"mean_weight", "weight"}) : 1;
            break;
        case AoiResult::MEAN_OVER_DELIVERIES:
            weight = node.Get("deliveries");
            break;
        case AoiResult::SUM:
        case AoiResult::SUM_PER_SLOT:
            weight = 1;
            break;
        case AoiResult::SUM_PER_NODE_SLOT:
            value /= slots;
            break;
        default:
            break;
        }
        if (weight > 0)
        {
            m_weights += weight;
            m_sum += weight * value;
            m_squares += weight * (value * value);
        }
    }

    /// @param slots those that the network was measured for
    void AddTo(Json& summary, double slots) const
    {
        using ns3::AoiResult;
        const double mean = m_sum / m_weights;
        const double meanSquare = m_squares / m_weights;
        Json& value = summary[m_result->name];
        switch (m_result->pooling)
        {
        case AoiResult::ANY:
            value = m_texts.count("true") != 0;
            break;
        case AoiResult::ALL:
            value = m_texts.count("false") != 0 ? Json(false)
                    : m_texts.count("") != 0    ? Json()
                                                : Json(true);
            break;
        case AoiResult::SUM:
            value = m_sum;
            break;
        case AoiResult::JOINED_NEEDS:
            value = ns3::AoiJoinNeeds(m_texts);
            break;
        case AoiResult::SUM_PER_SLOT:
            value = m_sum / slots;
            break;
        case AoiResult::FAIRNESS:
            value = summary[m_result->censoredBy] == true ? NO_VALUE
                                                          : ns3::AoiJainIndex(mean, meanSquare, 1);
            break;
        default:
            value = mean;
        }
    }

  private:
    const ns3::AoiResult* m_result;
    double m_weights{0};
    double m_sum{0};
    double m_squares{0};
    std::set<std::string> m_texts;
};

/// Adds up the rows of one group in one run.
class Pool
{
  public:
    Pool()
    {
        for (const ns3::AoiResult& result : ns3::AoiListResults())
        {
            if (result.pooling != ns3::AoiResult::NOT_POOLED)
            {
                m_results.emplace_back(result);
            }
        }
    }

    void Add(RunCsv& node)
    {
        for (ResultPool& result : m_results)
        {
            result.Add(node);
        }
    }

    Json Summarise(double slots) const
    {
        Json summary;
        for (const ResultPool& result : m_results)
        {
            result.AddTo(summary, slots);
        }
        return summary;
    }

  private:
    std::vector<ResultPool> m_results;
};
} // namespace

std::vector<PointResult>
SplitNodes(const PointResult& point, const std::function<std::string(size_t)>& nameGroup)
{
    std::vector<PointResult> groups;
    std::map<std::string, size_t> places;
    std::vector<size_t> groupOfNode;
    for (size_t node = 0; node < point.config["nodes"]; ++node)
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
