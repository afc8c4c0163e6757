// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-link-judge.h"

#include <functional>
#include <numeric>
#include <utility>

namespace ns3
{
AoiLinkJudge::AoiLinkJudge(const AoiSpace& space)
    : m_space(space),
      m_grid(space.terrain, space.nodes),
      m_links(space.nodes.size()),
      m_sends(space.nodes.size())
{
    std::vector<uint32_t> all(space.nodes.size());
    std::iota(all.begin(), all.end(), 0);
    m_grid.Fill(all);
    m_batches.fill(std::vector<Batch>(all.size()));
    for (const uint32_t node : all)
    {
        if (space.receiverOf[node] != AoiSpace::SHARED)
        {
            RankInterferers(node);
        }
    }
}

void
AoiLinkJudge::RankInterferers(uint32_t node)
{
    const Vector& receiver = m_space.receivers[m_space.receiverOf[node]];
    const double scale = m_space.threshold / m_space.terrain.GetSnr(m_space.nodes[node], receiver);
    m_links[node] = {scale, AoiExp(-scale)};

    constexpr size_t RANKED = BATCH * BATCHES;
    const AoiCellGrid::Cell centre = m_grid.Locate(receiver);
    int reach = 1;
    while (m_grid.Count(centre, reach) < std::min(3 * RANKED, m_space.nodes.size()))
    {
        ++reach;
    }
    std::vector<std::pair<double, uint32_t>> near;
    near.reserve(m_grid.Count(centre, reach) + RANKED);
    m_grid.ForEach(centre, reach, [&](uint32_t other, const Vector& spot) {
        near.emplace_back(other == node ? 0 : scale * m_space.terrain.GetSnr(spot, receiver),
                          other);
    });
    near.resize(std::max(near.size(), RANKED), {0, node});
    std::nth_element(near.begin(), near.begin() + RANKED - 1, near.end(), std::greater<>());
    std::sort(near.begin(), near.begin() + RANKED, std::greater<>());

    double rest = AoiExp(scale * m_grid.BoundBeyond(centre, reach));
    for (size_t rank = near.size(); rank-- > 0;)
    {
        if (rank < RANKED)
        {
            Batch& batch = m_batches[rank / BATCH][node];
            batch.restBound = rank % BATCH == BATCH - 1 ? rest : batch.restBound;
            std::tie(batch.ratios[rank % BATCH], batch.nodes[rank % BATCH]) = near[rank];
        }
        rest *= 1 + near[rank].first;
    }
}

void
AoiLinkJudge::BeginSlot(const std::vector<uint32_t>& senders)
{
    m_senders = &senders;
    m_areSendersFiled = false;
    m_closeCalls = 0;
    for (const uint32_t node : senders)
    {
        m_sends[node] = 1;
        AoiPrefetch(&m_batches[0][node], sizeof(Batch));
    }
}

void
AoiLinkJudge::EndSlot()
{
    for (const uint32_t node : *m_senders)
    {
        m_sends[node] = 0;
    }
}

bool
AoiLinkJudge::IsDecoded(uint32_t node, double uniform)
{
    const double limit = m_links[node].noiseChance / uniform;
    double product = 1;
    for (const std::vector<Batch>& batches : m_batches)
    {
        const Batch& batch = batches[node];
        const auto factor = [&](size_t i) { return 1 + batch.ratios[i] * m_sends[batch.nodes[i]]; };
        static_assert(BATCH == 8);
        product *= ((factor(0) * factor(1)) * (factor(2) * factor(3))) *
                   ((factor(4) * factor(5)) * (factor(6) * factor(7)));
        // One branch that is seldom taken, in place of two that cannot be predicted.
        if ((product < limit) == (product * batch.restBound < limit))
        {
            return product < limit;
        }
    }
    return IsProductBelow(node, limit);
}

bool
AoiLinkJudge::IsProductBelow(uint32_t node, double limit)
{
    const Vector& receiver = m_space.receivers[m_space.receiverOf[node]];
    const double scale = m_links[node].scale;
    // Filing a few hundred senders takes longer than one product over them all.
    if (m_senders->size() < 400 && m_closeCalls++ < 2)
    {
        double product = 1;
        for (const uint32_t other : *m_senders)
        {
            product *= other == node
                           ? 1
                           : 1 + scale * m_space.terrain.GetSnr(m_space.nodes[other], receiver);
        }
        return product < limit;
    }
    if (!std::exchange(m_areSendersFiled, true))
    {
        m_grid.Fill(*m_senders);
    }
    const AoiCellGrid::Cell centre = m_grid.Locate(receiver);
    for (int reach = 2;; reach *= 2)
    {
        double product = 1;
        m_grid.ForEach(centre, reach, [&](uint32_t other, const Vector& spot) {
            product *= other == node ? 1 : 1 + scale * m_space.terrain.GetSnr(spot, receiver);
        });
        // A product of 1 + x is at most 1 over 1 less the sum of x.
        if (!(product < limit) || product < limit * (1 - scale * m_grid.BoundBeyond(centre, reach)))
        {
            return product < limit;
        }
    }
}
} // namespace ns3
