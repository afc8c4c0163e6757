// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-switchboard.h"

#include "ns3/aoi-net-device.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{
namespace
{
Mac48Address
GetMac(const AoiNetDevice& device)
{
    return Mac48Address::ConvertFrom(device.GetAddress());
}
} // namespace

void
AoiSwitchboard::Add(Ptr<AoiNetDevice> device)
{
    m_devices.push_back(device);
    m_byAddress[GetMac(*device)] = PeekPointer(device);
}

void
AoiSwitchboard::Readdress(AoiNetDevice* device, Mac48Address address)
{
    if (Find(GetMac(*device)) == device)
    {
        m_byAddress.erase(GetMac(*device));
    }
    m_byAddress[address] = device;
}

void
AoiSwitchboard::AddEavesdropper(AoiNetDevice* device)
{
    if (std::find(m_eavesdroppers.begin(), m_eavesdroppers.end(), device) == m_eavesdroppers.end())
    {
        m_eavesdroppers.push_back(device);
    }
}

void
AoiSwitchboard::Clear()
{
    *this = {};
}

AoiNetDevice*
AoiSwitchboard::Find(Mac48Address address) const
{
    const auto found = m_byAddress.find(address);
    return found == m_byAddress.end() ? nullptr : found->second;
}

bool
AoiSwitchboard::HasTakerForStrangers(const AoiNetDevice* sender) const
{
    return std::any_of(m_eavesdroppers.begin(),
                       m_eavesdroppers.end(),
                       [&](const AoiNetDevice* device) {
                           return device != sender && device->IsLinkUp() &&
                                  device->ReceivesPromiscuously();
                       });
}

void
AoiSwitchboard::Deliver(
    const AoiTransmission& transmission,
    const AoiNetDevice* sender,
    AoiNetDevice* addressee,
    const std::function<void(AoiNetDevice&, const AoiTransmission&)>& post) const
{
    const auto hand = [&](AoiNetDevice* device) {
        if (device != sender && device->IsLinkUp())
        {
            post(*device, transmission);
        }
    };
    if (addressee == nullptr && transmission.to.IsGroup())
    {
        for (const Ptr<AoiNetDevice>& device : m_devices)
        {
            hand(PeekPointer(device));
        }
        return;
    }
    for (AoiNetDevice* device : m_eavesdroppers)
    {
        if (device != addressee)
        {
            hand(device);
        }
    }
    if (addressee == nullptr)
    {
        return;
    }
    // The channel wakes in the sink's context, which saves an event on nearly every delivery.
    if (Simulator::GetContext() == addressee->GetNodeId())
    {
        addressee->Receive(transmission);
    }
    else
    {
        hand(addressee);
    }
}
} // namespace ns3
