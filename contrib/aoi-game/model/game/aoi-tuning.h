// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_TUNING_H
#define AOI_TUNING_H

#include "aoi-player.h"

#include <cstdint>
#include <utility>
#include <vector>

namespace ns3
{
/// @addtogroup aoi-theory
/// @{

/**
 * The player whose equilibrium has the lowest real age among this many equal ones: p = 1/N.
 *
 * It is the lemma's player with an alpha near N ln N. A lone node does best to ignore both cost and
 * age, which lies outside the lemma.
 *
 * @param clear the chance that nothing outside the game spoils a slot
 */
AoiPlayer AoiFindBestPlayer(uint32_t nodes, double clear = 1);

/// @ingroup aoi-theory
/// Of the packets that a node sends alone.
struct AoiLinkShares
{
    double delivered;
    double heard; ///< delivered and acknowledged
};

/// The lemma's player that gives the lowest mean age in slots to nodes with these links, if they
/// all take it; and that age.
std::pair<AoiPlayer, double> AoiFindBestPlayer(const std::vector<AoiLinkShares>& links,
                                               double clear = 1);

/// The best of equal players with a floor of 1/(2N). That does not move the equilibrium, never
/// underflows, and keeps a learner from overshooting in its second frame.
AoiPlayer AoiFindTunedPlayer(uint32_t nodes);

/// The equilibrium probability of this many equal players, in constant time.
double AoiSolveEqualPlayers(const AoiPlayer& player, uint32_t nodes, double clear = 1);

/// @}
} // namespace ns3

#endif // AOI_TUNING_H
