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
    m_factors.resize(all.size() <= MOST_TABLED_NODES ? all.size() : 0);
    m_batches.assign(m_factors.empty() ? BATCHES : BATCHES_BEFORE_TABLE,
                     std::vector<Batch>(all.size()));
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
        if (rank < BATCH * m_batches.size())
        {
            Batch& batch = m_batches[rank / BATCH][node];
            batch.restBound = rank % BATCH == BATCH - 1 ? rest : batch.restBound;
            std::tie(batch.ratios[rank % BATCH], batch.nodes[rank % BATCH]) = near[rank];
        }
        rest *= 1 + near[rank].first;
    }
}

void
AoiLinkJudge::Decide(const std::vector<uint32_t>& senders, const std::vector<Case>& cases)
{
    m_senders = &senders;
    m_areSendersFiled = false;
    m_closeCalls = 0;
    for (const uint32_t node : senders)
    {
        m_sends[node] = 1;
    }
    m_doubts.resize(cases.size());
    for (size_t i = 0; i < cases.size(); ++i)
    {
        m_doubts[i] = {cases[i].node,
                       m_links[cases[i].node].noiseChance / cases[i].uniform,
                       1,
                       cases[i].isDecoded};
        AoiPrefetch(&m_batches[0][cases[i].node], sizeof(Batch));
    }
    // Batch by batch, so that no branch depends on a verdict.
    for (const std::vector<Batch>& batches : m_batches)
    {
        size_t open = 0;
        for (Doubt doubt : m_doubts)
        {
            const Batch& batch = batches[doubt.node];
            const auto factor = [&](size_t i) {
                return 1 + batch.ratios[i] * m_sends[batch.nodes[i]];
            };
            static_assert(BATCH == 8);
            doubt.product *= ((factor(0) * factor(1)) * (factor(2) * factor(3))) *
                             ((factor(4) * factor(5)) * (factor(6) * factor(7)));
            *doubt.isDecoded = doubt.product < doubt.limit;
            m_doubts[open] = doubt;
            open += static_cast<size_t>((doubt.product < doubt.limit) !=
                                        (doubt.product * batch.restBound < doubt.limit));
        }
        m_doubts.resize(open);
    }
    for (const Doubt& doubt : m_doubts)
    {
        const double estimate = m_factors.empty() ? doubt.limit : EstimateProduct(doubt.node);
        *doubt.isDecoded = std::abs(estimate / doubt.limit - 1) > ROUNDING
                               ? estimate < doubt.limit
                               : IsProductBelow(doubt.node, doubt.limit);
    }
    for (const uint32_t node : senders)
    {
        m_sends[node] = 0;
    }
}

double
AoiLinkJudge::EstimateProduct(uint32_t node)
{
    std::vector<float>& factors = m_factors[node];
    if (factors.empty())
    {
        const Vector& receiver = m_space.receivers[m_space.receiverOf[node]];
        factors.reserve(m_factors.size());
        for (const Vector& spot : m_space.nodes)
        {
            factors.push_back(static_cast<float>(
                std::min(1 + m_links[node].scale * m_space.terrain.GetSnr(spot, receiver), 1e38)));
        }
        factors[node] = 1;
    }
    // Several products, so that no multiplication waits for the one before.
    std::array<float, 4> products{1, 1, 1, 1};
    const std::vector<uint32_t>& senders = *m_senders;
    size_t i = 0;
    for (; i + products.size() <= senders.size(); i += products.size())
    {
        for (size_t lane = 0; lane < products.size(); ++lane)
        {
            products[lane] *= factors[senders[i + lane]];
        }
    }
    for (; i < senders.size(); ++i)
    {
        products[0] *= factors[senders[i]];
    }
    return products[0] * products[1] * products[2] * products[3];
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
