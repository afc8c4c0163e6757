// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-whittle-policy.h"

#include <cmath>
#include <map>
#include <tuple>
#include <unordered_map>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("AoiWhittlePolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiWhittlePolicy);
AOI_NAME_POLICY(AoiWhittlePolicy, "whittle")
    .NeedsNoClock()
    .SettlesWithin(200)
    .TakesPerNode(25)
    .ListedAt(160);

/// The indexes before a node's weight and reliability, worked out in blocks as they are needed.
class AoiWhittlePolicy::Table
{
  public:
    /// Nodes with the same penalty and reliability share one.
    static std::shared_ptr<Table> Find(const AoiPenalty& penalty, double reliability)
    {
        // Never destroyed, since a policy that ns-3 holds may outlive this file's variables.
        static auto& tables =
            *new std::map<std::tuple<AoiPenaltyKind, double, double>, std::weak_ptr<Table>>;
        const auto key = std::tuple(penalty.GetKind(), penalty.GetParameter(), reliability);
        if (penalty.GetKind() == AOI_PENALTY_FUNCTION)
        {
            return std::make_shared<Table>(penalty, reliability);
        }
        std::shared_ptr<Table> table = tables[key].lock();
        if (!table)
        {
            tables[key] = table = {new Table(penalty, reliability), [key](const Table* unused) {
                                       tables.erase(key);
                                       delete unused;
                                   }};
        }
        return table;
    }

    Table(AoiPenalty penalty, double reliability)
        : m_penalty(std::move(penalty)),
          m_reliability(reliability)
    {
    }

    /// @param users the nodes that share the table
    double Get(uint64_t h, size_t users)
    {
        constexpr uint64_t BLOCK = 1024;
        while (h < BLOCK && m_near.size() <= h)
        {
            const std::vector<double> more = Compute(m_near.size(), m_near.size());
            m_near.insert(m_near.end(), more.begin(), more.end());
        }
        if (h < BLOCK)
        {
            return m_near[h];
        }
        // A bid looks at two ages, each of which climbs through the blocks.
        auto block = m_far.find(h / BLOCK);
        if (block == m_far.end())
        {
            if (m_far.size() >= 4 * users)
            {
                m_far.clear();
            }
            block = m_far.emplace(h / BLOCK, Compute(h - h % BLOCK, BLOCK)).first;
        }
        return block->second[h % BLOCK];
    }

  private:
    std::vector<double> Compute(uint64_t first, size_t count) const
    {
        std::vector<double> indexes = m_penalty.GetMeans(m_reliability, first, count);
        for (uint64_t h = first; h < first + count; ++h)
        {
            double& value = indexes[h - first];
            // On a link so poor that every index is infinite, that of a perfect one still gives an
            // order.
            const double ahead = std::isfinite(value) ? value : m_penalty.Sum(h + 1, 1);
            value = static_cast<double>(h) * ahead - m_penalty.Sum(1, h);
        }
        return indexes;
    }

    AoiPenalty m_penalty;
    double m_reliability;
    std::vector<double> m_near{0};
    std::unordered_map<uint64_t, std::vector<double>> m_far;
};

TypeId
AoiWhittlePolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::AoiWhittlePolicy")
                            .SetParent<AoiPolicy>()
                            .SetGroupName("AoiGame")
                            .AddConstructor<AoiWhittlePolicy>();
    return tid;
}

uint32_t
AoiWhittlePolicy::GetNeeds() const
{
    return AOI_NEEDS_SCHEDULER | NeedSampleAgeIfWaiting();
}

void
AoiWhittlePolicy::OnJoin(uint64_t /* slot */)
{
    OnChange();
}

void
AoiWhittlePolicy::OnChange()
{
    static const AoiPenalty AGE(AOI_PENALTY_POWER, 1);
    m_table = Table::Find(GetPenalty() != nullptr ? *GetPenalty() : AGE, GetReliability());
}

double
AoiWhittlePolicy::GetIndex(uint64_t h) const
{
    constexpr double MOST = 1e300; // in place of an overflow
    const double index = GetWeight() * GetReliability() * m_table->Get(h, m_table.use_count());
    return index < MOST ? index : MOST;
}

double
AoiWhittlePolicy::Bid(uint64_t age) const
{
    const uint64_t sampleAge =
        GetArrivalRate() ? GetWaitingSample().value_or(AoiWaitingSample{}).age : 0;
    // A deadline gives many nodes the same index. The oldest of them wins, so that none starves.
    const auto h = static_cast<double>(age + 1);
    return (GetIndex(age + 1) - GetIndex(sampleAge)) * (1 + 1e-12 * h) + 1e-200 * h;
}

AoiPlan
AoiWhittlePolicy::Plan(uint64_t /* slot */)
{
    return AoiPlan::WhenGranted();
}

} // namespace ns3
