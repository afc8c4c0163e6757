// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ROSTER_H
#define AOI_ROSTER_H

#include "aoi-station.h"

#include "ns3/aoi-node-roster.h"

namespace ns3
{
/// @ingroup aoi-retired
/// A roster of AoiStation that also counts and ranks them. Use AoiNodeRoster and AoiCoordinator.
class AoiRoster : public AoiNodeRoster
{
  public:
    uint32_t Add()
    {
        return AoiNodeRoster::Add(std::make_unique<AoiStation>());
    }

    AoiStation& operator[](uint32_t node) const
    {
        return static_cast<AoiStation&>(AoiNodeRoster::operator[](node));
    }

    void TellNetworkSize();
};
} // namespace ns3

#endif // AOI_ROSTER_H
