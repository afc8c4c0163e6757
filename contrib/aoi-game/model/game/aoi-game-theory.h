// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_GAME_THEORY_H
#define AOI_GAME_THEORY_H

// The game behind the learner, in closed form. Throughout, q is the chance that a node's
// transmission gets through: the product of 1 - p over the others, times `clear`, the chance
// that nothing outside the game (loss, fixed-p nodes) spoils a slot.

#include "aoi-player.h"

#include <cstdint>
#include <vector>

namespace ns3
{
/// @addtogroup aoi-theory
/// @{

/// The players of one game.
using AoiPlayers = std::vector<AoiPlayer>;
/// A transmission probability for each player.
using AoiProfile = std::vector<double>;

/// Get a player's utility in the game of "Game of Ages".
/// @param player its parameters
/// @param p its transmission probability
/// @param q the chance that its transmission gets through
double AoiUtility(const AoiPlayer& player, double p, double q);
/// Get the transmission probability, from pMin to 1, that gives a player the highest utility.
/// @param player its parameters
/// @param q the chance that its transmission gets through
double AoiBestResponse(const AoiPlayer& player, double q);

/// Get the natural logarithm of each player's chance that a transmission gets through. It stays
/// finite where the chance itself underflows.
/// @param profile each player's transmission probability
/// @param clear the chance that nothing outside the game spoils a slot
std::vector<double> AoiLogSuccessChances(const AoiProfile& profile, double clear = 1);
/// Get the sum of the players' utilities.
/// @param players all players of the game
/// @param profile each player's transmission probability
/// @param clear the chance that nothing outside the game spoils a slot
double AoiWelfare(const AoiPlayers& players, const AoiProfile& profile, double clear = 1);

/// Get each player's best response to the others' transmission probabilities.
/// @param players all players of the game
/// @param profile each player's transmission probability
/// @param clear the chance that nothing outside the game spoils a slot
AoiProfile AoiBestResponseStep(const AoiPlayers& players,
                               const AoiProfile& profile,
                               double clear = 1);
/// Get the learners' transmission probabilities after one frame, with cost and age replaced by
/// their limits for long frames.
/// @param players all players of the game
/// @param profile each player's transmission probability in that frame
/// @param learningRate the step size of the update
/// @param clear the chance that nothing outside the game spoils a slot
AoiProfile AoiExpectedLearnerStep(const AoiPlayers& players,
                                  const AoiProfile& profile,
                                  double learningRate,
                                  double clear = 1);

/// Get the left side of the paper's contraction condition, for the player for whom it is largest.
/// Below 1 the equilibrium is unique.
double AoiContraction(const AoiPlayers& players);

/// Mean age in slots of a node that delivers with this chance in each slot.
double AoiMeanAge(double deliveryChance);
/// Mean age in slots of a node that delivers with this chance in every `nodes`-th slot.
double AoiRoundRobinAge(double deliveryChance, uint32_t nodes);
/// Get the probability with which a round-robin learner ends up sending in its own turns, in the
/// limit of long frames.
/// @param player its parameters
/// @param nodes how many nodes take turns
/// @param clear the chance that nothing outside the game spoils a slot
double AoiRoundRobinFixedPoint(const AoiPlayer& player, uint32_t nodes, double clear = 1);

/// @}
} // namespace ns3

#endif // AOI_GAME_THEORY_H
