// SPDX-License-Identifier: GPL-2.0-only

// The part of AoiRadioNetwork that carries packets from above: the room for them in a slot, and the
// sink's own.

#include "aoi-radio-network.h"

#include "ns3/abort.h"
#include "ns3/aoi-addressing.h"
#include "ns3/aoi-datagram.h"
#include "ns3/aoi-source.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{
namespace
{
uint32_t
GetSampleSize(const Object& object)
{
    UintegerValue size;
    object.GetAttribute("SampleSize", size);
    return size.Get();
}

/// Whether the node has an interface of this kind on the device's network. It may lie on top of the
/// device, as 6LoWPAN's does.
template <typename Ip>
bool
Runs(const NetDevice& device)
{
    const auto ip = device.GetNode()->GetObject<Ip>();
    for (uint32_t i = 0; ip && i < ip->GetNInterfaces(); ++i)
    {
        if (ip->GetNetDevice(i)->GetChannel() == device.GetChannel())
        {
            return true;
        }
    }
    return false;
}

/// The payload that a device's packets need, as far as they can be foreseen.
uint32_t
FindNeededBytes(const AoiNetDevice& device)
{
    constexpr uint32_t UDP_AND_IPV4_HEADERS = 28;
    const Ptr<Node> node = device.GetNode();
    if (!node || Runs<Ipv6>(device))
    {
        return node ? AoiRadioSlot::MOST_PAYLOAD : 0;
    }
    const bool isIp = Runs<Ipv4>(device);
    uint32_t bytes = std::max(GetSampleSize(device), isIp ? AoiRadioSlot::LEAST_IPV4_PAYLOAD : 0);
    for (uint32_t i = 0; (isIp || node->GetNDevices() == 1) && i < node->GetNApplications(); ++i)
    {
        if (const auto source = DynamicCast<AoiSource>(node->GetApplication(i)))
        {
            bytes = std::max(bytes, GetSampleSize(*source) + (isIp ? UDP_AND_IPV4_HEADERS : 0));
        }
    }
    return std::min(bytes, AoiRadioSlot::MOST_PAYLOAD);
}

} // namespace

void
AoiRadioNetwork::SettleSlot()
{
    uint32_t bytes = m_timing.payloadBytes;
    for (size_t node = 0; m_fitsPayload && node < m_nodes.size(); ++node)
    {
        bytes = std::max(bytes, FindNeededBytes(m_nodes[node]->GetDevice()));
    }
    const bool wasRead = std::exchange(m_wasSlotRead, true);
    if (std::exchange(m_timing.payloadBytes, bytes) != bytes)
    {
        NS_ABORT_MSG_IF(wasRead && m_givenSlot.IsZero(),
                        "AoiRadioNetwork: its slot must grow to hold packets of "
                            << bytes
                            << " bytes, but the script has already asked for its length. Ask after "
                               "the IP addresses and sources are installed, or set PayloadBytes");
        FitSlot();
    }
}

void
AoiRadioNetwork::Direct(const AoiNetDevice& device, AoiTransmission& transmission)
{
    NS_ABORT_MSG_IF(m_state != State::NEW && transmission.packet->GetSize() > m_timing.payloadBytes,
                    "AoiRadioNetwork: a packet of "
                        << transmission.packet->GetSize()
                        << " bytes does not fit its PayloadBytes of " << m_timing.payloadBytes
                        << ". Raise that, up to " << AoiRadioSlot::MOST_PAYLOAD
                        << "; larger packets need IPv4 or 6LoWPAN, which cut them into fragments");
    NS_ABORT_MSG_IF(&device != m_sink && PassesTheSinkBy(transmission.to),
                    "AoiRadioNetwork: a node can send only to the sink, as the other radios sleep");
    if (&device != m_sink || !transmission.to.IsBroadcast())
    {
        return;
    }
    // Without ARP, IP broadcasts all its packets. Only their addressees are to wake.
    if (const Address ip = AoiDatagram::Read(transmission).ipDestination; !ip.IsInvalid())
    {
        const auto [known, isNew] = m_addressees.try_emplace(ip, transmission.to);
        for (size_t node = 0; (isNew || known->second.IsBroadcast()) && node < m_nodes.size();
             ++node)
        {
            if (const AoiNetDevice& other = m_nodes[node]->GetDevice();
                AoiHasIpAddress(*other.GetNode(), ip))
            {
                known->second = Mac48Address::ConvertFrom(other.GetAddress());
            }
        }
        transmission.to = known->second;
    }
}

void
AoiRadioNetwork::BeginDownlink(const AoiTransmission& transmission)
{
    const auto wake = [this](AoiNetDevice* device) {
        if (device != nullptr && device != m_sink && device->IsLinkUp())
        {
            m_slot.addressees.push_back(device->GetIndex());
            m_nodes[device->GetIndex()]->GetDevice().GetTransceiver().Listen();
        }
    };
    wake(m_switchboard.Find(transmission.to));
    for (size_t node = 0; transmission.to.IsGroup() && node < m_nodes.size(); ++node)
    {
        wake(&m_nodes[node]->GetDevice());
    }
    GetMonitorRadio().GetTransceiver().StopListening();
    Simulator::Schedule(NanoSeconds(AoiRadioSlot::TURNAROUND + m_timing.GetStartSpread()),
                        &AoiRadioNode::SendData,
                        m_nodes[m_sink->GetIndex()].get());
    if (m_rule)
    {
        m_rule->OnSlotEnd(m_slot.number, AoiSlotOutcome::COLLISION);
    }
}

void
AoiRadioNetwork::EndDownlink(const Slot& slot)
{
    // A packet for a node out of range must not hold up the others for good.
    constexpr uint32_t MOST_TRIES = 8;
    const AoiTransmission& transmission = slot.downlink.value();
    const int64_t airtime =
        AoiRadioSlot::GetAirtime(transmission.packet->GetSize() + AoiRadioSlot::DATA_OVERHEAD);
    bool isDelivered = transmission.to.IsGroup();
    for (const uint32_t number : slot.addressees)
    {
        AoiRadioNetDevice& device = m_nodes[number]->GetDevice();
        if (device.TakeFrame())
        {
            isDelivered = true;
            PostReception(device, transmission);
        }
        device.GetMeter()->NoteWaking(AoiRadioMeter::LISTENING,
                                      NanoSeconds(AoiRadioSlot::TURNAROUND + airtime));
        device.GetTransceiver().Sleep();
    }
    const bool givesUp =
        !isDelivered && (slot.addressees.empty() || ++m_downlinkFailures == MOST_TRIES);
    m_downlinkFailures = isDelivered || givesUp ? 0 : m_downlinkFailures;
    m_nodes[m_sink->GetIndex()]->FinishDownlink(isDelivered ? AoiNetDevice::Fate::DELIVERED
                                                : givesUp   ? AoiNetDevice::Fate::UNHEARD
                                                            : AoiNetDevice::Fate::CORRUPTED);
}
} // namespace ns3
