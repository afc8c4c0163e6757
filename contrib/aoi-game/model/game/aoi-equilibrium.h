// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_EQUILIBRIUM_H
#define AOI_EQUILIBRIUM_H

#include "aoi-game-theory.h"

#include <map>
#include <optional>

namespace ns3
{
/// @addtogroup aoi-theory
/// @{

/**
 * @ingroup aoi-theory
 * The Nash equilibrium of a population that changes.
 *
 * Equal players are solved once, and only when somebody asks. Where the contraction condition
 * fails there may be several equilibria: this is the one that best response reaches from below.
 */
class AoiEquilibrium
{
  public:
    /// Add one player, who may equal others.
    void Add(const AoiPlayer& player);
    /// Remove a player that was added.
    void Remove(const AoiPlayer& player);
    /// Set the chance that nothing outside the game spoils a slot; by default 1.
    void SetClearChance(double clear);

    /// Get the transmission probability at the equilibrium of a player that was added.
    double GetProbability(const AoiPlayer& player);
    /// Get the mean age in slots at the equilibrium of a player that was added. It is infinite in a
    /// crowd, where it exceeds 1e34.
    double GetMeanAge(const AoiPlayer& player);

  private:
    struct Kind
    {
        uint64_t count{0};
        double leastLoad{0}; ///< -ln(1 - p) of its lowest possible answer
        double p{0};
        double answeredIdle{-1}; ///< the idle chance that p answers
    };

    /// The chance of an idle, unspoilt slot at the equilibrium.
    double SolveIdleChance() const;

    std::map<AoiPlayer, Kind> m_kinds;
    double m_clear{1};
    double m_leastLoad{0};
    std::optional<double> m_idle;
};

/// Get each player's transmission probability at the Nash equilibrium.
/// @param players all players of the game
/// @param clear the chance that nothing outside the game spoils a slot
AoiProfile AoiSolveEquilibrium(const AoiPlayers& players, double clear = 1);

/// @}
} // namespace ns3

#endif // AOI_EQUILIBRIUM_H
