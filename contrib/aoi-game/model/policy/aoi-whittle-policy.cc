// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-whittle-policy.h"

#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("AoiWhittlePolicy");
NS_OBJECT_ENSURE_REGISTERED(AoiWhittlePolicy);
AOI_NAME_POLICY(AoiWhittlePolicy, "whittle")
    .NeedsNoClock()
    .SettlesWithin(200)
    .TakesPerNode(25)
    .ListedAt(160);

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
    m_indexes = {0};
    m_farIndexes.clear();
}

std::vector<double>
AoiWhittlePolicy::ComputeIndexes(uint64_t first, size_t count) const
{
    static const AoiPenalty AGE(AOI_PENALTY_POWER, 1);
    const AoiPenalty& penalty = GetPenalty() != nullptr ? *GetPenalty() : AGE;
    std::vector<double> indexes = penalty.GetMeans(GetReliability(), first, count);
    for (uint64_t h = first; h < first + count; ++h)
    {
        double& value = indexes[h - first];
        // On a link so poor that every index is infinite, that of a perfect one still gives an
        // order.
        const double ahead = std::isfinite(value) ? value : penalty.Sum(h + 1, 1);
        constexpr double MOST = 1e300; // in place of an overflow
        value = std::fmin(GetWeight() * GetReliability() *
                              (static_cast<double>(h) * ahead - penalty.Sum(1, h)),
                          MOST);
    }
    return indexes;
}

double
AoiWhittlePolicy::GetIndex(uint64_t h) const
{
    constexpr uint64_t BLOCK = 1024;
    while (h < BLOCK && m_indexes.size() <= h)
    {
        const std::vector<double> more = ComputeIndexes(m_indexes.size(), m_indexes.size());
        m_indexes.insert(m_indexes.end(), more.begin(), more.end());
    }
    if (h < BLOCK)
    {
        return m_indexes[h];
    }
    // A bid looks at two ages, each of which climbs through the blocks.
    constexpr size_t MOST_BLOCKS = 4;
    if (m_farIndexes.count(h / BLOCK) == 0)
    {
        if (m_farIndexes.size() == MOST_BLOCKS)
        {
            m_farIndexes.clear();
        }
        m_farIndexes[h / BLOCK] = ComputeIndexes(h - h % BLOCK, BLOCK);
    }
    return m_farIndexes[h / BLOCK][h % BLOCK];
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
