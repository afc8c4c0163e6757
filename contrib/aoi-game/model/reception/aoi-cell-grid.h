// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_CELL_GRID_H
#define AOI_CELL_GRID_H

#include "aoi-terrain.h"

#include <cstdint>
#include <vector>

namespace ns3
{
/**
 * @ingroup aoi-engine
 * Files nodes in square cells, to list those near a spot and to bound the signal of all the others.
 *
 * A *reach* stands for the square of cells that lie at most that many cells from the spot's own.
 */
class AoiCellGrid
{
  public:
    /// A cell, by column and row.
    struct Cell
    {
        int x;
        int y;
    };

    /// Lay out the cells for these nodes, which must outlive the grid. It holds none of them yet.
    AoiCellGrid(const AoiTerrain& terrain, const std::vector<Vector>& spots);

    /// Hold these nodes, in place of any others.
    void Fill(const std::vector<uint32_t>& nodes);
    /// The cell of a spot, or the nearest cell.
    Cell Locate(const Vector& spot) const;
    uint32_t Count(Cell centre, int reach) const;
    /// No less than the sum of the mean SNRs that the nodes beyond a reach have anywhere in the
    /// cell. It is 0 if there are none.
    double BoundBeyond(Cell centre, int reach) const;

    /// Call a function with each node within a reach, and its spot.
    template <typename Visitor>
    void ForEach(Cell centre, int reach, Visitor visit) const
    {
        const Span columns = GetSpan(centre.x, reach);
        const Span rows = GetSpan(centre.y, reach);
        const auto visitCells = [&](int first, int end) {
            for (uint32_t i = m_starts[first]; i < m_starts[end]; ++i)
            {
                visit(m_filed[i].node, m_filed[i].spot);
            }
        };
        for (int row = rows.first; row < rows.end; ++row)
        {
            const int start = (row < m_side ? row : row - m_side) * m_side;
            visitCells(start + columns.first, start + std::min(columns.end, m_side));
            visitCells(start, start + std::max(columns.end - m_side, 0));
        }
    }

  private:
    /// Rows or columns. On a torus they may run on past the last, into a second round.
    struct Span
    {
        int first;
        int end;
    };

    struct Entry
    {
        Vector spot;
        uint32_t node;
    };

    Span GetSpan(int centre, int reach) const
    {
        if (!m_isTorus)
        {
            return {std::max(centre - reach, 0), std::min(centre + reach + 1, m_side)};
        }
        const int first = centre >= reach ? centre - reach : centre - reach + m_side;
        return 2 * reach + 1 >= m_side ? Span{0, m_side} : Span{first, first + 2 * reach + 1};
    }

    const std::vector<Vector>& m_spots;
    bool m_isTorus;
    int m_side; ///< in cells
    Vector m_corner;
    double m_cellSize;
    std::vector<double> m_snrBeyond; ///< by reach, the most that a node beyond it can have
    std::vector<uint32_t> m_cellOf;  ///< by node
    std::vector<uint32_t> m_starts;  ///< by cell, where its nodes start in m_filed
    std::vector<Entry> m_filed;
    std::vector<uint32_t>
        m_countsTo; ///< the nodes above and left of each corner, over two rounds of the grid
};
} // namespace ns3

#endif // AOI_CELL_GRID_H
