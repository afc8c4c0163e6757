// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-radio-net-device.h"

#include "aoi-radio-network.h"
#include "aoi-transceiver.h"

#include "ns3/aoi-radio-slot.h"
#include "ns3/ipv6.h"
#include "ns3/pointer.h"

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiRadioNetDevice");
NS_OBJECT_ENSURE_REGISTERED(AoiRadioNetDevice);

TypeId
AoiRadioNetDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiRadioNetDevice")
            .SetParent<AoiNetDevice>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiRadioNetDevice>()
            .AddAttribute("Phy",
                          "Its LrWpanPhy.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&AoiRadioNetDevice::GetPhy),
                          MakePointerChecker<lrwpan::AoiPhy>())
            .AddAttribute("Meter",
                          "Its AoiRadioMeter.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&AoiRadioNetDevice::GetMeter),
                          MakePointerChecker<AoiRadioMeter>())
            .AddTraceSource("PhySniffer",
                            "The radio begins to send an IEEE 802.15.4 frame, or has decoded one.",
                            MakeTraceSourceAccessor(&AoiRadioNetDevice::m_phySnifferTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

AoiRadioNetDevice::AoiRadioNetDevice()
    : m_transceiver(std::make_unique<AoiTransceiver>([this](Ptr<const Packet> bytes) {
          NS_LOG_DEBUG("node " << GetNodeId() << " sends or decodes a frame of " << bytes->GetSize()
                               << " bytes");
          m_phySnifferTrace(bytes);
      })),
      m_meter(CreateObject<AoiRadioMeter>())
{
    NS_LOG_FUNCTION(this);
}

AoiRadioNetDevice::~AoiRadioNetDevice() = default;

void
AoiRadioNetDevice::DoInitialize()
{
    NS_LOG_FUNCTION(this);
    NS_ABORT_MSG_UNLESS(GetPhy()->GetChannel(),
                        "An AoiRadioNetDevice needs an AoiRadioNetwork; use AoiRadioHelper");
    GetPhy()->Initialize();
    // Without one, the channel would pass every signal at full power.
    NS_ABORT_MSG_UNLESS(GetPhy()->GetMobility(),
                        "Node " << GetNodeId()
                                << " has an AoiRadioNetDevice, and so needs a MobilityModel");
    AoiNetDevice::DoInitialize();
}

void
AoiRadioNetDevice::DoDispose()
{
    NS_LOG_FUNCTION(this);
    GetPhy()->Dispose();

    AoiNetDevice::DoDispose();
}

Ptr<lrwpan::AoiPhy>
AoiRadioNetDevice::GetPhy() const
{
    return m_transceiver->GetPhy();
}

Ptr<AoiRadioMeter>
AoiRadioNetDevice::GetMeter() const
{
    return m_meter;
}

uint16_t
AoiRadioNetDevice::GetMtu() const
{
    // IPv6 takes no link below 1,280 bytes.
    const auto ipv6 = GetNode() ? GetNode()->GetObject<Ipv6>() : nullptr;
    const auto network = DynamicCast<AoiRadioNetwork>(GetChannel());
    return !network || (ipv6 && ipv6->GetInterfaceForDevice(this) >= 0)
               ? AoiNetDevice::GetMtu()
               : std::min<uint32_t>(
                     AoiNetDevice::GetMtu(),
                     std::max(network->GetPayloadBytes(), AoiRadioSlot::LEAST_IPV4_PAYLOAD));
}

bool
AoiRadioNetDevice::NeedsArp() const
{
    return false;
}

} // namespace ns3
