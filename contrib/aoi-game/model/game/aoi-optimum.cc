// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-optimum.h"

#include "aoi-equilibrium.h"
#include "aoi-root.h"

#include "ns3/aoi-math.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3
{
namespace
{
/// What a set of players means to everyone else. Joining sets needs no division, so p = 1 and
/// underflow are harmless.
struct Crowd
{
    double idle{1};   ///< the chance that none of them sends
    double burden{0}; ///< the sum of their age terms, were nobody else there

    Crowd Join(const Crowd& other) const
    {
        return {idle * other.idle, burden * other.idle + other.burden * idle};
    }
};

class Climber
{
  public:
    Climber(const AoiPlayers& players, double clear)
        : m_players(players)
    {
        for (const AoiPlayer& player : players)
        {
            m_weights.push_back(clear * AoiExp(-player.rho2));
        }
    }

    AoiProfile Climb(AoiProfile profile) const
    {
        constexpr int MOST_SWEEPS = 10'000;
        constexpr double STILL = 1e-14;
        for (int sweep = 0; sweep < MOST_SWEEPS && Sweep(profile) > STILL; ++sweep)
        {
        }
        return profile;
    }

  private:
    Crowd Alone(size_t i, double p) const
    {
        return {1 - p, m_weights[i] * p * p / 2};
    }

    /// Give each player in turn its best p for the sum, which is concave in any one of them.
    double Sweep(AoiProfile& profile) const
    {
        std::vector<Crowd> later(profile.size() + 1);
        for (size_t i = profile.size(); i-- > 0;)
        {
            later[i] = later[i + 1].Join(Alone(i, profile[i]));
        }
        Crowd earlier;
        double largestMove = 0;
        for (size_t i = 0; i < profile.size(); ++i)
        {
            const Crowd others = earlier.Join(later[i + 1]);
            const double slope = 1 + m_weights[i] * others.idle;
            const double best = AoiFindFallingRoot(
                [&](double p) {
                    return AoiExp(-m_players[i].alpha * p) - p * slope + others.burden;
                },
                m_players[i].pMin,
                1);
            largestMove = std::max(largestMove, std::abs(best - profile[i]));
            profile[i] = best;
            earlier = earlier.Join(Alone(i, best));
        }
        return largestMove;
    }

    const AoiPlayers& m_players;
    std::vector<double> m_weights;
};

/// One player of each kind, those that lose least by always sending first.
std::vector<size_t>
PickJammers(const AoiPlayers& players)
{
    constexpr size_t MOST_JAMMERS = 16;
    std::vector<size_t> order(players.size());
    std::iota(order.begin(), order.end(), 0);
    const auto key = [&](size_t i) {
        return std::tie(players[i].alpha, players[i].rho2, players[i].pMin);
    };
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return key(a) < key(b);
    });
    // A sweep moves the first player first, so the last of a kind keeps its head start longest.
    std::reverse(order.begin(), order.end());
    order.erase(std::unique(order.begin(),
                            order.end(),
                            [&](size_t a, size_t b) { return key(a) == key(b); }),
                order.end());
    std::reverse(order.begin(), order.end());
    order.resize(std::min(order.size(), MOST_JAMMERS));
    return order;
}
} // namespace

AoiProfile
AoiSolveOptimum(const AoiPlayers& players, double clear)
{
    const Climber climber(players, clear);
    AoiProfile best = climber.Climb(AoiSolveEquilibrium(players, clear));
    double bestWelfare = AoiWelfare(players, best, clear);
    const auto tryFrom = [&](const AoiProfile& start) {
        constexpr double ROUNDING = 1e-14;
        const AoiProfile summit = climber.Climb(start);
        const double welfare = AoiWelfare(players, summit, clear);
        if (welfare > bestWelfare * (1 + ROUNDING))
        {
            best = summit;
            bestWelfare = welfare;
        }
    };
    AoiProfile floors;
    for (const AoiPlayer& player : players)
    {
        floors.push_back(player.pMin);
    }
    tryFrom(floors);
    tryFrom(AoiProfile(players.size(), 1));
    for (const size_t jammer : PickJammers(players))
    {
        AoiProfile start = floors;
        start[jammer] = 1;
        tryFrom(start);
    }
    return best;
}
} // namespace ns3
