// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SWITCHBOARD_H
#define AOI_SWITCHBOARD_H

#include "aoi-transmission.h"

#include <functional>
#include <map>
#include <vector>

namespace ns3
{
class AoiNetDevice;

/// @ingroup aoi-engine
/// Hands a delivered packet to the devices that hear it, each in its node's context.
class AoiSwitchboard
{
  public:
    void Add(Ptr<AoiNetDevice> device);
    /// File a device under a new address. Call it before the device takes that address.
    void Readdress(AoiNetDevice* device, Mac48Address address);
    void AddEavesdropper(AoiNetDevice* device);
    void Clear();

    const std::vector<Ptr<AoiNetDevice>>& GetDevices() const
    {
        return m_devices;
    }

    bool HasEavesdroppers() const
    {
        return !m_eavesdroppers.empty();
    }

    /// The device with this address, or null.
    AoiNetDevice* Find(Mac48Address address) const;
    /// Whether a frame for an address that no device has is taken all the same, as a bridge does.
    bool HasTakerForStrangers(const AoiNetDevice* sender) const;
    /// @param addressee null if no one device has the address
    void Deliver(const AoiTransmission& transmission,
                 const AoiNetDevice* sender,
                 AoiNetDevice* addressee,
                 const std::function<void(AoiNetDevice&, const AoiTransmission&)>& post) const;

  private:
    std::vector<Ptr<AoiNetDevice>> m_devices;
    std::map<Mac48Address, AoiNetDevice*> m_byAddress;
    std::vector<AoiNetDevice*> m_eavesdroppers;
};
} // namespace ns3

#endif // AOI_SWITCHBOARD_H
