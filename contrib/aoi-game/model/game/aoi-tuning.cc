// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-tuning.h"

#include "aoi-equilibrium.h"
#include "aoi-root.h"

#include "ns3/aoi-math.h"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

namespace ns3
{
namespace
{
/// Above 0 where a player among equal ones would send more than p.
double
GetUrge(const AoiPlayer& player, double p, uint32_t nodes, double clear)
{
    const double q = nodes == 1 ? clear : clear * AoiExp((nodes - 1) * AoiLog1p(-p));
    return AoiExp(-player.alpha * p) - p * (1 + q * AoiExp(-player.rho2));
}

double
GetMeanAge(const AoiProfile& profile, const std::vector<AoiLinkShares>& links, double clear)
{
    const std::vector<double> logQ = AoiLogSuccessChances(profile, clear);
    double sum = 0;
    for (size_t i = 0; i < links.size(); ++i)
    {
        sum += AoiMeanAge(profile[i] * AoiExp(logQ[i]) * links[i].delivered);
    }
    return sum / static_cast<double>(links.size());
}
} // namespace

AoiPlayer
AoiFindBestPlayer(uint32_t nodes, double clear)
{
    if (nodes == 1)
    {
        return {0.5, 1e-100, 1e100};
    }
    const double count = nodes;
    return AoiPlayer::FromAlpha(AoiFindFallingRoot(
        [&](double alpha) { return GetUrge(AoiPlayer::FromAlpha(alpha), 1 / count, nodes, clear); },
        0,
        2 * count * AoiLog(count)));
}

std::pair<AoiPlayer, double>
AoiFindBestPlayer(const std::vector<AoiLinkShares>& links, double clear)
{
    const auto nodes = static_cast<uint32_t>(links.size());
    const double heard = links.at(0).heard;
    const AoiPlayer equal = AoiFindBestPlayer(nodes, clear * heard);
    // Links part the nodes' probabilities only through the age term, which vanishes in a crowd.
    if (AoiExp(-equal.rho2) < 1e-12 ||
        std::all_of(links.begin(), links.end(), [&](const AoiLinkShares& link) {
            return link.heard == heard;
        }))
    {
        return {equal,
                GetMeanAge(AoiProfile(nodes, AoiSolveEqualPlayers(equal, nodes, clear * heard)),
                           links,
                           clear)};
    }
    const auto getAge = [&](double alpha) {
        AoiPlayers players;
        for (const AoiLinkShares& link : links)
        {
            players.push_back(AoiPlayer::FromAlpha(alpha).WithReliability(link.heard));
        }
        return GetMeanAge(AoiSolveEquilibrium(players, clear), links, clear);
    };
    // A scan first, as nothing says that the age has only one valley.
    constexpr int STEPS = 100;
    const double step = 2 * nodes * AoiLog(nodes) / STEPS;
    std::pair best{getAge(step), step};
    for (int i = 2; i <= STEPS; ++i)
    {
        best = std::min(best, {getAge(i * step), i * step});
    }
    if (!std::isfinite(best.first))
    {
        return {equal, best.first};
    }
    const auto [alpha, age] = boost::math::tools::brent_find_minima(getAge,
                                                                    best.second - 0.999 * step,
                                                                    best.second + step,
                                                                    26);
    return {AoiPlayer::FromAlpha(alpha), age};
}

AoiPlayer
AoiFindTunedPlayer(uint32_t nodes)
{
    AoiPlayer player = AoiFindBestPlayer(nodes);
    player.pMin = 0.5 / nodes;
    return player;
}

double
AoiSolveEqualPlayers(const AoiPlayer& player, uint32_t nodes, double clear)
{
    return AoiFindFallingRoot([&](double p) { return GetUrge(player, p, nodes, clear); },
                              player.pMin,
                              1);
}
} // namespace ns3
