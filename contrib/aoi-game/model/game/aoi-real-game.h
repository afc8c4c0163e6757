// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_REAL_GAME_H
#define AOI_REAL_GAME_H

#include <cstddef>
#include <vector>

namespace ns3
{
/// @ingroup aoi-theory
/// Equal nodes, each of which chooses a fixed transmission probability for its own good.
struct AoiSelfishNodes
{
    double count;          ///< how many nodes there are
    double cost;           ///< the cost of one transmission, in slots of age
    double reliability{1}; ///< the chance that a packet is delivered if none of the others sends
};

/// @ingroup aoi-theory
/// Get the transmission probability with the least mean age in slots plus mean cost per slot.
/// @param cost the cost of one transmission
/// @param q the chance that a transmission gets through
double AoiBestReply(double cost, double q);

/**
 * @ingroup aoi-theory
 * The game in which a node pays its mean age in slots plus its mean cost a slot.
 *
 * The collapse, in which two nodes always send and nobody delivers, is an equilibrium at any cost.
 * This class gives the stable one beside it. Groups of nodes go by their places in the list.
 */
class AoiRealGame
{
  public:
    /// Solve the game among these groups of nodes.
    explicit AoiRealGame(std::vector<AoiSelfishNodes> groups);

    /// Whether there is an equilibrium other than the collapse. If not, its figures are NaN.
    bool HasEquilibrium() const;
    /// Get the transmission probability of a node of this group, at the equilibrium.
    double GetProbability(size_t group) const;
    /// Get the chance that all nodes but a given one of this group are silent, at the equilibrium.
    double GetClearChance(size_t group) const;
    /// Get the mean age in slots plus the mean cost per slot of a node of this group, at the
    /// equilibrium.
    double GetAgePlusCost(size_t group) const;
    /// Get what all nodes pay at the equilibrium, divided by the least that they could pay with
    /// fixed probabilities.
    double GetPriceOfStability() const;

    /// Get the least factor on all costs with which there is an equilibrium other than the
    /// collapse.
    double GetLeastCostFactor() const
    {
        return m_leastCostFactor;
    }

  private:
    /// The group's probability if it is a best reply, and a slot is idle with chance exp(-load).
    double Answer(const AoiSelfishNodes& nodes, double load) const;

    std::vector<AoiSelfishNodes> m_groups;
    double m_nodes{0};
    double m_load;
    double m_leastCostFactor{0};
};
} // namespace ns3

#endif // AOI_REAL_GAME_H
