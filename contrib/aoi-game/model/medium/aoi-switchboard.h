// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SWITCHBOARD_H
#define AOI_SWITCHBOARD_H

#include "ns3/aoi-net-device.h"

namespace ns3
{

class AoiStation;

/// @ingroup aoi-engine
/// A medium's stations, by number and by address, and which of them hear a packet.
class AoiSwitchboard
{
  public:
    void Add(AoiStation& station);

    /// File a station under a new address. Call it before its device takes that address.
    void Readdress(AoiStation& station, Mac48Address address);
    void AddEavesdropper(AoiStation& station);

    uint32_t GetSize() const
    {
        return m_stations.size();
    }

    AoiStation& operator[](uint32_t node) const
    {
        return *m_stations[node];
    }

    bool HasEavesdroppers() const
    {
        return !m_eavesdroppers.empty();
    }

    /// The station with this address, or null.
    AoiStation* Find(Mac48Address address) const;

    /// Whether a frame for an address that no device has is taken all the same, as a bridge does.
    bool HasTakerForStrangers(const AoiStation& sender) const;

    /// The stations that hear a packet without being its one addressee, if they are present.
    /// @param addressee null if no one station has the address
    const std::vector<AoiStation*>& ListOverhearers(Mac48Address to,
                                                    const AoiStation* addressee) const
    {
        return addressee == nullptr && to.IsGroup() ? m_stations : m_eavesdroppers;
    }

  private:
    std::vector<Ptr<AoiNetDevice>> m_devices; ///< they own the stations
    std::vector<AoiStation*> m_stations;
    std::map<Mac48Address, AoiStation*> m_byAddress;
    std::vector<AoiStation*> m_eavesdroppers;
};

} // namespace ns3

#endif // AOI_SWITCHBOARD_H
