// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-cell-grid.h"

#include <numeric>

namespace ns3
{
namespace
{
constexpr double NODES_PER_CELL = 12;
} // namespace

AoiCellGrid::AoiCellGrid(const AoiTerrain& terrain, const std::vector<Vector>& spots)
    : m_spots(spots),
      m_isTorus(terrain.torusSide > 0),
      m_side(static_cast<int>(
          std::ceil(std::sqrt(static_cast<double>(spots.size()) / NODES_PER_CELL)))),
      m_cellSize(terrain.torusSide / m_side)
{
    if (!m_isTorus)
    {
        const auto [left, right] =
            std::minmax_element(spots.begin(), spots.end(), [](const Vector& a, const Vector& b) {
                return a.x < b.x;
            });
        const auto [low, high] =
            std::minmax_element(spots.begin(), spots.end(), [](const Vector& a, const Vector& b) {
                return a.y < b.y;
            });
        m_corner = {left->x, low->y, 0};
        m_cellSize = std::max({right->x - left->x, high->y - low->y, 1.0}) / m_side;
    }
    for (int reach = 0; reach < m_side; ++reach)
    {
        m_snrBeyond.push_back(terrain.GetSnr(reach * m_cellSize * reach * m_cellSize));
    }
    for (const Vector& spot : spots)
    {
        const Cell cell = Locate(spot);
        m_cellOf.push_back(cell.y * m_side + cell.x);
    }
}

AoiCellGrid::Cell
AoiCellGrid::Locate(const Vector& spot) const
{
    const auto find = [this](double offset) {
        return static_cast<int>(std::clamp<double>(offset / m_cellSize, 0, m_side - 1));
    };
    return {find(spot.x - m_corner.x), find(spot.y - m_corner.y)};
}

void
AoiCellGrid::Fill(const std::vector<uint32_t>& nodes)
{
    const auto side = static_cast<size_t>(m_side);
    m_starts.assign(side * side + 1, 0);
    for (const uint32_t node : nodes)
    {
        ++m_starts[m_cellOf[node]];
    }
    const size_t width = 2 * side + 1;
    m_countsTo.resize(width * width);
    for (size_t y = 0; y < (m_isTorus ? 2 * side : side); ++y)
    {
        const uint32_t* counts = &m_starts[(y < side ? y : y - side) * side];
        uint32_t inRow = 0;
        for (size_t x = 0; x < 2 * side; ++x)
        {
            inRow += counts[x < side ? x : x - side];
            m_countsTo[(y + 1) * width + x + 1] = m_countsTo[y * width + x + 1] + inRow;
        }
    }
    // Each cell is filled from its end, which leaves its start.
    std::partial_sum(m_starts.begin(), m_starts.end(), m_starts.begin());
    m_filed.resize(nodes.size());
    for (const uint32_t node : nodes)
    {
        m_filed[--m_starts[m_cellOf[node]]] = {m_spots[node], node};
    }
}

uint32_t
AoiCellGrid::Count(Cell centre, int reach) const
{
    const Span columns = GetSpan(centre.x, reach);
    const Span rows = GetSpan(centre.y, reach);
    const auto countTo = [this](int x, int y) { return m_countsTo[y * (2 * m_side + 1) + x]; };
    return countTo(columns.end, rows.end) - countTo(columns.first, rows.end) -
           countTo(columns.end, rows.first) + countTo(columns.first, rows.first);
}

double
AoiCellGrid::BoundBeyond(Cell centre, int reach) const
{
    double bound = 0;
    for (uint32_t within = Count(centre, reach); within < m_filed.size();)
    {
        const int next = reach + 1 + reach / 4;
        const uint32_t withinNext = Count(centre, next);
        bound += (withinNext - within) * m_snrBeyond[reach];
        within = withinNext;
        reach = next;
    }
    return bound;
}
} // namespace ns3
