// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-game-theory.h"

#include "aoi-root.h"

#include "ns3/aoi-math.h"

#include <algorithm>
#include <cmath>

namespace ns3
{
double
AoiUtility(const AoiPlayer& player, double p, double q)
{
    return 1 - std::expm1(-player.alpha * p) / player.alpha -
           p * p / 2 * (1 + q * AoiExp(-player.rho2));
}

double
AoiBestResponse(const AoiPlayer& player, double q)
{
    const double slope = 1 + q * AoiExp(-player.rho2);
    return AoiFindFallingRoot([&](double p) { return AoiExp(-player.alpha * p) - p * slope; },
                              player.pMin,
                              1);
}

std::vector<double>
AoiLogSuccessChances(const AoiProfile& profile, double clear)
{
    // Sums from both ends, as subtracting a player's own term fails at p = 1.
    std::vector<double> logs(profile.size());
    double before = AoiLog(clear);
    for (size_t i = 0; i < profile.size(); ++i)
    {
        logs[i] = before;
        before += AoiLog1p(-profile[i]);
    }
    double after = 0;
    for (size_t i = profile.size(); i-- > 0;)
    {
        logs[i] += after;
        after += AoiLog1p(-profile[i]);
    }
    return logs;
}

double
AoiWelfare(const AoiPlayers& players, const AoiProfile& profile, double clear)
{
    const std::vector<double> logQ = AoiLogSuccessChances(profile, clear);
    double welfare = 0;
    for (size_t i = 0; i < players.size(); ++i)
    {
        welfare += AoiUtility(players[i], profile[i], AoiExp(logQ[i]));
    }
    return welfare;
}

AoiProfile
AoiBestResponseStep(const AoiPlayers& players, const AoiProfile& profile, double clear)
{
    const std::vector<double> logQ = AoiLogSuccessChances(profile, clear);
    AoiProfile next(players.size());
    for (size_t i = 0; i < players.size(); ++i)
    {
        next[i] = AoiBestResponse(players[i], AoiExp(logQ[i]));
    }
    return next;
}

AoiProfile
AoiExpectedLearnerStep(const AoiPlayers& players,
                       const AoiProfile& profile,
                       double learningRate,
                       double clear)
{
    const std::vector<double> logQ = AoiLogSuccessChances(profile, clear);
    AoiProfile next(players.size());
    for (size_t i = 0; i < players.size(); ++i)
    {
        const double p = profile[i];
        next[i] =
            AoiUpdateRule(players[i]).Apply(p, learningRate, p, AoiMeanAge(p * AoiExp(logQ[i])));
    }
    return next;
}

double
AoiContraction(const AoiPlayers& players)
{
    if (players.size() < 2)
    {
        return 0;
    }
    const double smallestPMin = std::min_element(players.begin(), players.end())->pMin;
    const auto others = static_cast<double>(players.size() - 1);
    const double coupling = others * AoiExp((others - 1) * AoiLog1p(-smallestPMin));
    double largest = 0;
    for (const AoiPlayer& player : players)
    {
        largest = std::max(largest, coupling * AoiExp(-player.rho2) / (player.alpha + 1));
    }
    return largest;
}

double
AoiMeanAge(double deliveryChance)
{
    return (1 - deliveryChance) / deliveryChance;
}

double
AoiRoundRobinAge(double deliveryChance, uint32_t nodes)
{
    return (nodes * (2 - deliveryChance) / deliveryChance - 1) / 2;
}

double
AoiRoundRobinFixedPoint(const AoiPlayer& player, uint32_t nodes, double clear)
{
    const AoiUpdateRule rule(player);
    return AoiFindFallingRoot(
        [&](double p) {
            return rule.Apply(p, 1, p / nodes, AoiRoundRobinAge(p * clear, nodes)) - p;
        },
        player.pMin,
        1);
}
} // namespace ns3
