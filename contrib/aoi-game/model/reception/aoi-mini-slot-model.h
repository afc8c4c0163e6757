// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_MINI_SLOT_MODEL_H
#define AOI_MINI_SLOT_MODEL_H

#include "ns3/aoi-net-device.h"
#include "ns3/aoi-reception-model.h"

namespace ns3
{

/// @ingroup aoi-reception
/// Senders first probe in a mini-slot, which takes no time. If several did, each tosses a coin to
/// go on or back off.
class AoiMiniSlotModel : public AoiReceptionModel
{
  public:
    static TypeId GetTypeId();

    void Decode(std::vector<AoiSender>& senders, const AoiNetDevice* sink) override;
    /// Get the chance that a sender goes on after probes have collided, the attribute Persistence.
    double GetPersistence() const override;

  private:
    double m_persistence{1};
};

} // namespace ns3

#endif // AOI_MINI_SLOT_MODEL_H
