// SPDX-License-Identifier: GPL-2.0-only

// The part of AoiRadioCarrier that carries packets from above: the room for them in a slot, and the
// sink's own.

#include "aoi-radio-carrier.h"

#include "ns3/aoi-addressing.h"
#include "ns3/aoi-datagram.h"
#include "ns3/aoi-source.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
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
AoiRadioCarrier::SettleSlot()
{
    uint32_t bytes = m_timing.payloadBytes;
    for (size_t node = 0; m_fitsPayload && node < m_nodes.size(); ++node)
    {
        bytes = std::max(bytes, FindNeededBytes(m_nodes[node]->GetDevice()));
    }
    const bool wasRead = std::exchange(m_wasSlotRead, true);
    if (std::exchange(m_timing.payloadBytes, bytes) != bytes)
    {
        NS_ABORT_MSG_IF(wasRead && m_network.m_givenSlot.IsZero(),
                        "AoiRadioNetwork: its slot must grow to hold packets of "
                            << bytes
                            << " bytes, but the script has already asked for its length. Ask after "
                               "the IP addresses and sources are installed, or set PayloadBytes");
        FitSlot();
    }
}

void
AoiRadioCarrier::Direct(const AoiStation& station, AoiTransmission& transmission)
{
    NS_ABORT_MSG_IF(m_state != State::NEW && transmission.packet->GetSize() > m_timing.payloadBytes,
                    "AoiRadioNetwork: a packet of "
                        << transmission.packet->GetSize()
                        << " bytes does not fit its PayloadBytes of " << m_timing.payloadBytes
                        << ". Raise that, up to " << AoiRadioSlot::MOST_PAYLOAD
                        << "; larger packets need IPv4 or 6LoWPAN, which cut them into fragments");
    NS_ABORT_MSG_IF(&station != m_sink && PassesTheSinkBy(transmission.to),
                    "AoiRadioNetwork: a node can send only to the sink, as the other radios sleep");
    if (&station != m_sink || !transmission.to.IsBroadcast())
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
AoiRadioCarrier::BeginDownlink(const AoiTransmission& transmission)
{
    const auto wake = [this](const AoiStation* station) {
        if (station != nullptr && station != m_sink && IsPresent(station->GetIndex()))
        {
            m_slot.addressees.push_back(station->GetIndex());
            m_nodes[station->GetIndex()]->GetTransceiver().Listen();
        }
    };
    wake(m_switchboard.Find(transmission.to));
    for (size_t node = 0; transmission.to.IsGroup() && node < m_nodes.size(); ++node)
    {
        wake(&m_switchboard[node]);
    }
    GetMonitorNode().GetTransceiver().StopListening();
    Simulator::Schedule(NanoSeconds(AoiRadioSlot::TURNAROUND + m_timing.GetStartSpread()),
                        &AoiRadioNode::SendData,
                        m_nodes[m_sink->GetIndex()].get());
    if (m_rule)
    {
        m_rule->OnSlotEnd(m_slot.number, AoiSlotOutcome::COLLISION);
    }
}

void
AoiRadioCarrier::EndDownlink(const Slot& slot)
{
    // A packet for a node out of range must not hold up the others for good.
    constexpr uint32_t MOST_TRIES = 8;
    const AoiTransmission& transmission = slot.downlink.value();
    const int64_t airtime =
        AoiRadioSlot::GetAirtime(transmission.packet->GetSize() + AoiRadioSlot::DATA_OVERHEAD);
    bool isDelivered = transmission.to.IsGroup();
    for (const uint32_t number : slot.addressees)
    {
        const AoiRadioNode& node = *m_nodes[number];
        if (node.GetTransceiver().TakeFrame())
        {
            isDelivered = true;
            Post(node.GetStation(), transmission);
        }
        node.GetDevice().GetMeter()->NoteWaking(AoiRadioMeter::LISTENING,
                                                NanoSeconds(AoiRadioSlot::TURNAROUND + airtime));
        node.GetTransceiver().Sleep();
    }
    const bool givesUp =
        !isDelivered && (slot.addressees.empty() || ++m_downlinkFailures == MOST_TRIES);
    m_downlinkFailures = isDelivered || givesUp ? 0 : m_downlinkFailures;
    GetMonitorNode().FinishDownlink(isDelivered, !givesUp);
}
} // namespace ns3
