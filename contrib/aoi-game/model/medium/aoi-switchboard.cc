// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-switchboard.h"

#include "aoi-station.h"

namespace ns3
{

namespace
{
Mac48Address
GetMac(const AoiStation& station)
{
    return Mac48Address::ConvertFrom(station.GetDevice().GetAddress());
}
} // namespace

void
AoiSwitchboard::Add(AoiStation& station)
{
    m_devices.emplace_back(&station.GetDevice());
    m_stations.push_back(&station);
    m_byAddress[GetMac(station)] = &station;
}

void
AoiSwitchboard::Readdress(AoiStation& station, Mac48Address address)
{
    if (Find(GetMac(station)) == &station)
    {
        m_byAddress.erase(GetMac(station));
    }
    m_byAddress[address] = &station;
}

void
AoiSwitchboard::AddEavesdropper(AoiStation& station)
{
    if (std::count(m_eavesdroppers.begin(), m_eavesdroppers.end(), &station) == 0)
    {
        m_eavesdroppers.push_back(&station);
    }
}

AoiStation*
AoiSwitchboard::Find(Mac48Address address) const
{
    const auto found = m_byAddress.find(address);
    return found == m_byAddress.end() ? nullptr : found->second;
}

bool
AoiSwitchboard::HasTakerForStrangers(const AoiStation& sender) const
{
    return std::any_of(m_eavesdroppers.begin(),
                       m_eavesdroppers.end(),
                       [&](const AoiStation* station) {
                           return station != &sender && station->GetDevice().IsLinkUp() &&
                                  station->ReceivesPromiscuously();
                       });
}

} // namespace ns3
