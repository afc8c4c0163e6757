// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-distance-table.h"

#include "ns3/abort.h"

#include <algorithm>
#include <cmath>

namespace ns3
{
namespace
{
constexpr double MOST_BINS = 1000;

double
Dot(const Vector& a, const Vector& b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
} // namespace

double
AoiDistanceBin::GetMeanAge() const
{
    return time > 0 ? area / time : std::nan("");
}

double
AoiDistanceBin::GetShareReceived() const
{
    return sent > 0 ? static_cast<double>(received) / static_cast<double>(sent) : std::nan("");
}

bool
AoiDistanceBin::IsCensored() const
{
    return 2 * unheardArea > area;
}

void
AoiDistanceBin::Add(const AoiDistanceBin& other)
{
    sent += other.sent;
    received += other.received;
    time += other.time;
    area += other.area;
    unheardArea += other.unheardArea;
}

AoiDistanceTable::AoiDistanceTable(double step, double range)
    : m_step(step),
      m_range(range)
{
}

void
AoiDistanceTable::Split(const AoiTrack& a,
                        const AoiTrack& b,
                        int64_t from,
                        int64_t to,
                        const Visitor& visit)
{
    size_t legA = a.FindLeg(from);
    size_t legB = b.FindLeg(from);
    while (from < to)
    {
        const int64_t end = std::min({to, a.GetLegEnd(legA), b.GetLegEnd(legB)});
        SplitLeg({from,
                  a.GetLeg(legA).GetPosition(from) - b.GetLeg(legB).GetPosition(from),
                  a.GetLeg(legA).velocity - b.GetLeg(legB).velocity},
                 end,
                 visit);
        legA += a.GetLegEnd(legA) == end ? 1 : 0;
        legB += b.GetLegEnd(legB) == end ? 1 : 0;
        from = end;
    }
}

void
AoiDistanceTable::SplitLeg(const AoiTrack::Leg& apart, int64_t end, const Visitor& visit)
{
    const double first = apart.position.GetLength();
    const double speedSquared = Dot(apart.velocity, apart.velocity);
    if (speedSquared == 0)
    {
        return visit(apart.start, end, first);
    }
    MakeRoomFor(std::max(first, apart.GetPosition(end).GetLength()));
    // The distance falls until the nearest approach, and rises after it. Times here are seconds
    // from the leg's start.
    const double approach = Dot(apart.position, apart.velocity);
    const double nearestAt = -approach / speedSquared;
    const double least = std::sqrt(std::max(first * first + approach * nearestAt, 0.0));
    const auto findTimeFromNearest = [&](double distance) {
        return std::sqrt(std::max(distance * distance - least * least, 0.0) / speedSquared);
    };
    int64_t reached = apart.start;
    const auto reach = [&](double seconds) {
        const auto whole = static_cast<double>(end - apart.start);
        const int64_t next =
            seconds * 1e9 >= whole ? end : apart.start + std::llround(std::max(seconds, 0.0) * 1e9);
        if (next > reached)
        {
            // Two places, since the stretch may touch an edge at one.
            const int64_t third = (next - reached) / 3;
            visit(reached,
                  next,
                  std::max(apart.GetPosition(reached + third).GetLength(),
                           apart.GetPosition(next - third).GetLength()));
            reached = next;
        }
    };
    double edge = FindEdgeBelow(first);
    while (nearestAt > 0 && edge > least && reached < end)
    {
        reach(nearestAt - findTimeFromNearest(edge));
        edge = FindEdgeBelow(edge);
    }
    edge = nearestAt > 0 ? least : first;
    while (reached < end)
    {
        edge = FindEdgeAbove(edge);
        reach(nearestAt + findTimeFromNearest(edge));
    }
}

double
AoiDistanceTable::FindEdgeBelow(double distance) const
{
    const double index = std::ceil(distance / m_step) - 1;
    return distance > m_range ? m_range : (index * m_step < distance ? index : index - 1) * m_step;
}

double
AoiDistanceTable::FindEdgeAbove(double distance) const
{
    const double index = std::floor(distance / m_step) + 1;
    const double edge = (index * m_step > distance ? index : index + 1) * m_step;
    return distance >= m_range ? HUGE_VAL : std::min(edge, m_range);
}

void
AoiDistanceTable::MakeRoomFor(double distance)
{
    NS_ABORT_MSG_IF(!std::isfinite(distance), "A node's position is not a finite number");
    while (std::min(distance, m_range) > MOST_BINS * m_step)
    {
        std::vector<AoiDistanceBin> wider((m_bins.size() + 1) / 2);
        for (size_t i = 0; i < m_bins.size(); ++i)
        {
            wider[i / 2].Add(m_bins[i]);
        }
        m_bins = std::move(wider);
        m_step *= 2;
    }
}

AoiDistanceBin&
AoiDistanceTable::GetBin(double distance)
{
    MakeRoomFor(distance);
    // The range itself belongs to the last bin.
    const auto index = static_cast<size_t>(distance < m_range ? distance / m_step
                                                              : std::ceil(m_range / m_step) - 1);
    if (index >= m_bins.size())
    {
        m_bins.resize(index + 1);
    }
    return m_bins[index];
}

std::vector<AoiDistanceBin>
AoiDistanceTable::ListBins() const
{
    std::vector<AoiDistanceBin> used;
    for (size_t i = 0; i < m_bins.size(); ++i)
    {
        if (m_bins[i].time > 0 || m_bins[i].sent > 0)
        {
            AoiDistanceBin& bin = used.emplace_back(m_bins[i]);
            bin.from = static_cast<double>(i) * m_step;
            bin.to = std::min(static_cast<double>(i + 1) * m_step, m_range);
        }
    }
    return used;
}
} // namespace ns3
