// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SPACE_H
#define AOI_SPACE_H

#include "aoi-terrain.h"

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

namespace ns3
{
class AoiCaptureModel;
class AoiMedium;

/// @ingroup aoi-theory
/// Nodes and receivers that stand still, under Rayleigh fading, and the closed forms for ALOHA
/// there.
struct AoiSpace
{
    /// In place of a receiver of a node's own: any of the shared ones will do.
    static constexpr uint32_t SHARED = ~uint32_t{0};

    /// That of a channel; null if it has one receiver on a plane, if a node may move, or if the
    /// model is not plain log-distance loss with Rayleigh fading.
    static std::shared_ptr<const AoiSpace> Find(AoiCaptureModel& model, const AoiMedium& channel);

    /// The chance that a node's transmission is decoded, if each other node sends with its own
    /// probability.
    /// @return NaN if the network is so large that this would take more than seconds for all nodes
    double FindClearChance(uint32_t node, const std::vector<double>& probabilities) const;
    /// The mean of 1 over that chance, over all Poisson placements with the same density on an
    /// endless plane.
    /// @param count the nodes that send
    /// @param p the probability with which each does
    /// @return NaN unless these are pairs on a torus, all with links of one length
    double FindPoissonWait(double count, double p) const;

    AoiTerrain terrain;
    double threshold; ///< the SINR that a packet needs, as a ratio
    std::vector<Vector> nodes{};
    std::vector<Vector> receivers{}; ///< the shared ones first
    uint32_t sharedCount{0};
    std::vector<uint32_t> receiverOf{}; ///< by node
};
} // namespace ns3

#endif // AOI_SPACE_H
