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
 * @param nodes N, the number of players
 * @param clear the chance that nothing outside the game spoils a slot
 */
AoiPlayer AoiFindBestPlayer(uint32_t nodes, double clear = 1);

/// @ingroup aoi-theory
/// What becomes of the packets that a node sends alone in their slots.
struct AoiLinkShares
{
    double delivered; ///< the share that is delivered
    double heard;     ///< the share that is delivered and acknowledged
};

/// Find the AoiPlayer::FromAlpha that gives the lowest mean age if all nodes use it.
/// @param links one for each node; at least one
/// @param clear the chance that nothing outside the game spoils a slot
/// @return the player, and the nodes' mean age in slots
std::pair<AoiPlayer, double> AoiFindBestPlayer(const std::vector<AoiLinkShares>& links,
                                               double clear = 1);

/// Get AoiFindBestPlayer for N nodes, with pMin set to 1/(2N). That floor does not move the
/// equilibrium, never underflows, and keeps a learner from overshooting in its second frame.
AoiPlayer AoiFindTunedPlayer(uint32_t nodes);

/// Get the transmission probability at the equilibrium of equal players, in constant time.
/// @param player the parameters of each
/// @param nodes how many there are
/// @param clear the chance that nothing outside the game spoils a slot
double AoiSolveEqualPlayers(const AoiPlayer& player, uint32_t nodes, double clear = 1);

/// @}
} // namespace ns3

#endif // AOI_TUNING_H
