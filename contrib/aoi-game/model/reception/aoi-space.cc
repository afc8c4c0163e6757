// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-space.h"

#include <boost/math/constants/constants.hpp>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/sin_pi.hpp>
#include <limits>

namespace ns3
{
namespace
{
constexpr double UNKNOWN = std::numeric_limits<double>::quiet_NaN();
/// Of the sums over all nodes: 10,000 pairs, or 1,000 nodes with six shared receivers.
constexpr double MOST_TERMS = 1.001e8;
} // namespace

double
AoiSpace::FindClearChance(uint32_t node, const std::vector<double>& probabilities) const
{
    const auto size = static_cast<double>(nodes.size());
    if (size * size * std::max(1.0, std::ldexp(1, static_cast<int>(sharedCount)) - 1) >
            MOST_TERMS ||
        sharedCount > 16)
    {
        return UNKNOWN;
    }
    const bool isShared = receiverOf[node] == SHARED;
    const Vector* own = &receivers[isShared ? 0 : receiverOf[node]];
    const size_t count = isShared ? sharedCount : 1;
    std::vector<double> scales(count);
    for (size_t k = 0; k < count; ++k)
    {
        scales[k] = threshold / terrain.GetSnr(nodes[node], own[k]);
    }

    // For each set of its receivers, as bits: the chance that all of them decode it.
    std::vector<double> chances(size_t{1} << count, 1);
    for (size_t set = 1; set < chances.size(); ++set)
    {
        chances[set] = chances[set & (set - 1)] * AoiExp(-scales[AoiLowestBit(set)]);
    }
    std::vector<double> despite(chances.size(), 1); // the same despite one other sender
    for (uint32_t other = 0; other < nodes.size(); ++other)
    {
        const double p = other == node ? 0 : probabilities[other];
        for (size_t k = 0; k < count; ++k)
        {
            const double atOne = 1 / (1 + scales[k] * terrain.GetSnr(nodes[other], own[k]));
            const size_t bit = size_t{1} << k;
            for (size_t set = bit; set < 2 * bit; ++set)
            {
                despite[set] = despite[set - bit] * atOne;
                chances[set] *= 1 - p + p * despite[set];
            }
        }
    }
    // Inclusion and exclusion.
    double chance = 0;
    for (size_t set = 1; set < chances.size(); ++set)
    {
        chance += __builtin_parityll(set) == 1 ? chances[set] : -chances[set];
    }
    return chance;
}

double
AoiSpace::FindPoissonWait(double count, double p) const
{
    if (terrain.torusSide == 0 || terrain.exponent <= 2 || sharedCount > 0 || p == 1)
    {
        return UNKNOWN;
    }
    double square = 0;
    for (uint32_t node = 0; node < nodes.size(); ++node)
    {
        if (receiverOf[node] != SHARED) // as the sink's is
        {
            const double own = terrain.GetSquaredDistance(nodes[node], receivers[receiverOf[node]]);
            if (square > 0 && std::abs(own / square - 1) > 1e-6)
            {
                return UNKNOWN;
            }
            square = own;
        }
    }
    constexpr double PI = boost::math::double_constants::pi;
    const double d = 2 / terrain.exponent;
    const double density = count / (terrain.torusSide * terrain.torusSide);
    const double rivals = density * PI * std::max(square, terrain.nearSquare) *
                          AoiPow(threshold, d) * PI * d / boost::math::sin_pi(d);
    // That form lets a rival's power grow without bound, where the loss model has it level off.
    const auto getHarm = [&](double rivalSquare) {
        return p / (1 - p +
                    AoiPow(rivalSquare / std::max(square, terrain.nearSquare), 1 / d) / threshold);
    };
    const double excess =
        boost::math::quadrature::gauss<double, 30>::integrate(getHarm, 0, terrain.nearSquare) -
        terrain.nearSquare * getHarm(terrain.nearSquare);
    return AoiExp(threshold / terrain.GetSnr(square) + rivals * p / AoiPow(1 - p, 1 - d) -
                  density * PI * excess);
}
} // namespace ns3
