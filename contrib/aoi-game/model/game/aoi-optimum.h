// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_OPTIMUM_H
#define AOI_OPTIMUM_H

#include "aoi-game-theory.h"

namespace ns3
{
/// @addtogroup aoi-theory
/// @{

/**
 * The profile with the highest sum of utilities that a search finds.
 *
 * That sum is not concave: one node at p = 1 clears everyone else's age term, which can make a
 * second summit. So this assumes no symmetry. It climbs, a coordinate at a time, from the
 * equilibrium, from both corners and from lopsided starts, and keeps the best summit.
 *
 * @param players all players of the game
 * @param clear the chance that nothing outside the game spoils a slot
 * @return each player's transmission probability
 */
AoiProfile AoiSolveOptimum(const AoiPlayers& players, double clear = 1);

/// @}
} // namespace ns3

#endif // AOI_OPTIMUM_H
