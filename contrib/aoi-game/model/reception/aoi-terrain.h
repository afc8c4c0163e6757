// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TERRAIN_H
#define AOI_TERRAIN_H

#include "ns3/aoi-math.h"
#include "ns3/vector.h"

#include <algorithm>
#include <cmath>

namespace ns3
{
/// @ingroup aoi-engine
/// Distances, and mean SNRs under log-distance loss, on a plane or a torus.
struct AoiTerrain
{
    /// An offset along x or y, the shorter way round.
    double Wrap(double offset) const
    {
        const double length = std::abs(offset);
        return torusSide > 0 ? std::min(length, torusSide - length) : length;
    }

    /// On a torus, the same spot with x and y from 0 to the side. The other calls take only such
    /// spots.
    Vector Fold(const Vector& spot) const
    {
        const auto fold = [this](double x) { return x - torusSide * std::floor(x / torusSide); };
        return torusSide > 0 ? Vector(fold(spot.x), fold(spot.y), spot.z) : spot;
    }

    double GetSquaredDistance(const Vector& a, const Vector& b) const
    {
        const double x = Wrap(a.x - b.x);
        const double y = Wrap(a.y - b.y);
        return x * x + y * y + (a.z - b.z) * (a.z - b.z);
    }

    /// As a ratio, not in dB.
    double GetSnr(double squaredDistance) const
    {
        const double square = std::max(squaredDistance * (1 / nearSquare), 1.0);
        // The usual exponents need no slow power.
        return nearSnr / (exponent == 4   ? square * square
                          : exponent == 3 ? square * std::sqrt(square)
                                          : AoiPow(square, exponent / 2));
    }

    double GetSnr(const Vector& a, const Vector& b) const
    {
        return GetSnr(GetSquaredDistance(a, b));
    }

    double nearSnr;    ///< at the loss model's reference distance, and closer
    double nearSquare; ///< the square of that distance
    double exponent;
    double torusSide; ///< 0 for a plane
};
} // namespace ns3

#endif // AOI_TERRAIN_H
