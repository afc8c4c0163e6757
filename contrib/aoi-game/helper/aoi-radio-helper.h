// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RADIO_HELPER_H
#define AOI_RADIO_HELPER_H

#include "aoi-medium-helper.h"

#include "ns3/aoi-radio-network.h"

namespace ns3
{
/// @ingroup aoi-radio
/// Builds one slotted network on ns-3's IEEE 802.15.4 PHY, for one simulation. All its nodes need
/// MobilityModels.
class AoiRadioHelper : public AoiMediumHelper
{
  public:
    /// @param channel what the frames cross, with your own loss and delay models. Other networks
    /// and interferers may share it. If it is null, see AoiRadioNetwork::GetSpectrumChannel.
    explicit AoiRadioHelper(Ptr<SpectrumChannel> channel = nullptr);

    /// Get the network, whose attributes SetChannelAttribute sets.
    Ptr<AoiRadioNetwork> GetNetwork() const;
};
} // namespace ns3

#endif // AOI_RADIO_HELPER_H
