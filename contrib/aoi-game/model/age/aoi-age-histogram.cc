// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-age-histogram.h"

#include "ns3/aoi-math.h"

#include <algorithm>
#include <limits>

namespace ns3
{
namespace
{
/// How far into a bin the cumulative time reaches `wanted`, given the ramps at its two edges.
double
Interpolate(double wanted, double inBin, double width, double rampsIn, double rampsOut)
{
    // One corner explains the bin exactly when all its ramps start or end at the same age, as
    // with periodic traffic.
    if (rampsIn != rampsOut)
    {
        const double corner = (inBin - rampsOut * width) / (rampsIn - rampsOut);
        if (corner >= 0 && corner <= width)
        {
            const double beforeCorner = rampsIn * corner;
            if (rampsIn > 0 && (wanted <= beforeCorner || rampsOut == 0))
            {
                return wanted / rampsIn;
            }
            return corner + (wanted - beforeCorner) / rampsOut;
        }
    }
    return width * wanted / inBin;
}
} // namespace

AoiAgeHistogram::AoiAgeHistogram(uint32_t binsPerOctave)
    : m_resolutionBits(AoiHighestBit(binsPerOctave | 1))
{
}

void
AoiAgeHistogram::AddRamp(int64_t from, int64_t to)
{
    if (m_waiting == m_waitingTo.size() || from != m_waitingFrom)
    {
        Settle();
    }
    m_waitingFrom = from;
    m_waitingTo[m_waiting++] = to;
}

void
AoiAgeHistogram::Settle()
{
    if (m_waiting > 0)
    {
        AddCorners(m_waitingFrom, m_waiting);
    }
    for (uint32_t i = 0; i < m_waiting; ++i)
    {
        AddCorners(m_waitingTo[i], -1);
        m_total += static_cast<double>(m_waitingTo[i] - m_waitingFrom);
    }
    m_waiting = 0;
}

// Octave 0 holds the ages below binsPerOctave, one to a bin; each later one doubles the age.
unsigned
AoiAgeHistogram::GetWidthBits(unsigned octave)
{
    return octave == 0 ? 0 : octave - 1;
}

AoiAgeHistogram::Bin*
AoiAgeHistogram::GetPage(unsigned octave)
{
    if (m_pageNumber[octave] == 0)
    {
        const size_t size = m_bins.size() + (size_t{1} << m_resolutionBits);
        m_bins.reserve(size); // no slack: there may be a million of these
        m_bins.resize(size);
        m_pageNumber[octave] = size >> m_resolutionBits;
    }
    return &m_bins[static_cast<size_t>(m_pageNumber[octave] - 1) << m_resolutionBits];
}

void
AoiAgeHistogram::AddCorners(int64_t age, int64_t netStarts)
{
    const unsigned octave =
        AoiHighestBit(((static_cast<uint64_t>(age) >> m_resolutionBits) << 1) | 1);
    const unsigned widthBits = GetWidthBits(octave);
    Bin& bin = GetPage(octave)[(age >> widthBits) & ((1 << m_resolutionBits) - 1)];
    bin.netStarts += netStarts;
    bin.netOffset +=
        static_cast<double>(netStarts) * static_cast<double>(age & ((int64_t{1} << widthBits) - 1));
}

void
AoiAgeHistogram::Merge(const AoiAgeHistogram& other)
{
    const size_t pageSize = size_t{1} << m_resolutionBits;
    for (unsigned octave = 0; octave < OCTAVES; ++octave)
    {
        if (other.m_pageNumber[octave] == 0)
        {
            continue;
        }
        Bin* page = GetPage(octave);
        const Bin* otherPage = &other.m_bins[(other.m_pageNumber[octave] - 1) * pageSize];
        for (size_t i = 0; i < pageSize; ++i)
        {
            page[i].netStarts += otherPage[i].netStarts;
            page[i].netOffset += otherPage[i].netOffset;
        }
    }
    m_total += other.m_total;
}

double
AoiAgeHistogram::GetQuantile(double share) const
{
    const size_t pageSize = size_t{1} << m_resolutionBits;
    double wanted = std::clamp(share, 0.0, 1.0) * m_total;
    double edge = 0;
    double ramps = 0;
    double age = std::numeric_limits<double>::quiet_NaN();
    for (unsigned octave = 0; octave < OCTAVES; ++octave)
    {
        // An unused octave is one wide bin.
        const bool used = m_pageNumber[octave] != 0;
        const size_t bins = used ? pageSize : 1;
        const double width = static_cast<double>(uint64_t{1} << GetWidthBits(octave)) *
                             static_cast<double>(used ? 1 : pageSize);
        for (size_t i = 0; i < bins; ++i)
        {
            const Bin bin = used ? m_bins[(m_pageNumber[octave] - 1) * pageSize + i] : Bin{};
            const double rampsOut = ramps + static_cast<double>(bin.netStarts);
            const double inBin = rampsOut * width - bin.netOffset;
            if (wanted <= inBin && inBin > 0)
            {
                return edge + Interpolate(wanted, inBin, width, ramps, rampsOut);
            }
            if (inBin > 0 && rampsOut == 0)
            {
                // The answer if rounding leaves a little of `wanted` after the last ramp.
                age = edge + Interpolate(inBin, inBin, width, ramps, rampsOut);
            }
            wanted -= inBin;
            edge += width;
            ramps = rampsOut;
        }
    }
    return age;
}

std::vector<AoiTailPoint>
AoiAgeHistogram::GetTail() const
{
    const size_t pageSize = size_t{1} << m_resolutionBits;
    std::vector<AoiTailPoint> tail;
    double above = 0;
    int64_t ramps = 0;
    // From the top, so that small shares keep their digits.
    for (unsigned octave = OCTAVES - m_resolutionBits; octave-- > 0;)
    {
        const auto width = static_cast<double>(uint64_t{1} << GetWidthBits(octave));
        for (size_t i = pageSize; i-- > 0;)
        {
            const Bin bin = m_pageNumber[octave] != 0
                                ? m_bins[(m_pageNumber[octave] - 1) * pageSize + i]
                                : Bin{};
            above += static_cast<double>(ramps) * width - bin.netOffset;
            ramps -= bin.netStarts;
            tail.resize(above > 0 ? tail.size() : 0);
            tail.push_back({width * static_cast<double>(octave == 0 ? i : pageSize + i), above});
        }
    }
    std::reverse(tail.begin(), tail.end());
    for (AoiTailPoint& point : tail)
    {
        point.shareAbove /= above;
    }
    return above > 0 ? tail : std::vector<AoiTailPoint>();
}
} // namespace ns3
