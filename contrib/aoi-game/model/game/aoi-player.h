// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_PLAYER_H
#define AOI_PLAYER_H

#include <optional>
#include <tuple>

namespace ns3
{
/// @ingroup aoi-theory
/// All that the game and the update rule need to know of a learner.
struct AoiPlayer
{
    double pMin;  ///< the lowest transmission probability that it uses
    double alpha; ///< the cost of a transmission times the paper's rho1
    double rho2;  ///< age enters the update with the factor exp(-rho2)

    /// Make a player, with defaults from the paper's lemma on convergence.
    /// @param pMin the lowest transmission probability
    /// @param cost the cost of one transmission
    /// @param rho1 by default the largest that the lemma allows, which needs pMin < 0.5
    /// @param rho2 by default just above the lemma's lower bound
    static AoiPlayer Make(double pMin,
                          double cost = 1,
                          std::optional<double> rho1 = std::nullopt,
                          std::optional<double> rho2 = std::nullopt);

    /// Make the player whose default alpha is this one, with the default rho2. Its pMin is
    /// exp(-alpha)/2, or 0 where that underflows.
    static AoiPlayer FromAlpha(double alpha);

    /// Get the player that acts on an ideal link as this one does on a lossy link.
    /// @param share the chance that a packet sent alone is delivered and acknowledged
    AoiPlayer WithReliability(double share) const;

    /// Whether the paper's lemma vouches for these parameters at every network size, given the
    /// smallest pMin in the network.
    bool MeetsLemma(double smallestPMin) const;

    bool operator<(const AoiPlayer& other) const
    {
        return std::tie(pMin, alpha, rho2) < std::tie(other.pMin, other.alpha, other.rho2);
    }
};

/// @ingroup aoi-theory
/// The paper's update rule for one player.
class AoiUpdateRule
{
  public:
    /// Create the rule with this player's parameters.
    explicit AoiUpdateRule(const AoiPlayer& player);

    /// Get the transmission probability for the next frame, which is at least pMin.
    /// @param p the probability in the frame that has ended
    /// @param learningRate the step size of the update
    /// @param attemptRate that frame's transmissions per slot
    /// @param frameAge that frame's AoiFrame::frameAge, in slots
    double Apply(double p, double learningRate, double attemptRate, double frameAge) const;

  private:
    double m_pMin;
    double m_alpha;
    double m_ageWeight;
};
} // namespace ns3

#endif // AOI_PLAYER_H
