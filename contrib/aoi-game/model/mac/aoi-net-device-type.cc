// SPDX-License-Identifier: GPL-2.0-only

// AoiNetDevice's attributes and trace sources, and the settings that follow from them.

#include "aoi-net-device.h"

#include "ns3/aoi-automatic.h"
#include "ns3/aoi-compat.h"
#include "ns3/aoi-hooks.h"
#include "ns3/aoi-own-object.h"
#include "ns3/aoi-sample-header.h"
#include "ns3/aoi-station.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiNetDevice);

TypeId
AoiNetDevice::GetTypeId()
{
    const auto live = [](Ptr<const AttributeAccessor> accessor) {
        return MakeAoiLiveAccessor(accessor, &AoiNetDevice::NotifyChange);
    };
    const auto packetTrace = [](auto source) {
        return MakeAoiWatchedAccessor(source, &AoiNetDevice::NotifyWatchers);
    };
    const auto slotTrace = [](auto source) {
        return MakeAoiWatchedAccessor(source,
                                      &AoiNetDevice::NotifyWatchers,
                                      &AoiNetDevice::CatchUp);
    };
    const char* const packetSink = "ns3::Packet::TracedCallback";
    static TypeId tid =
        TypeId("ns3::AoiNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiNetDevice>()
            .AddAttribute("Policy",
                          "Decides when the device sends.",
                          PointerValue(),
                          MakeAoiOwnObjectAccessor(MakePointerAccessor(&AoiNetDevice::SetPolicy,
                                                                       &AoiNetDevice::GetPolicy)),
                          MakeAoiOwnObjectChecker<AoiPolicy>())
            .AddAttribute("SampleAtWill",
                          "With nothing queued, send a sample made at the start of the slot. It "
                          "turns itself off if an AoiSource sends through the device, or if the "
                          "device has an IP address and its channel no monitor.",
                          BooleanValue(true),
                          live(MakeBooleanAccessor(&AoiNetDevice::m_sampleAtWill)),
                          MakeBooleanChecker())
            .AddAttribute("Traffic",
                          "When it makes samples: at-will, or else bernoulli or periodic at the "
                          "Rate, whatever SampleAtWill says. auto is bernoulli if there is a Rate.",
                          EnumValue(AOI_TRAFFIC_AUTOMATIC),
                          live(MakeAoiEnumAccessor(&AoiNetDevice::m_traffic)),
                          MakeEnumChecker(AOI_TRAFFIC_AUTOMATIC,
                                          "auto",
                                          AOI_TRAFFIC_AT_WILL,
                                          "at-will",
                                          AOI_TRAFFIC_BERNOULLI,
                                          "bernoulli",
                                          AOI_TRAFFIC_PERIODIC,
                                          "periodic"))
            .AddAttribute("Rate",
                          "Samples a slot; -1 for none.",
                          DoubleValue(AOI_AUTOMATIC),
                          live(MakeDoubleAccessor(&AoiNetDevice::m_rate)),
                          MakeAoiAutomaticChecker(1e-12, 1))
            .AddAttribute("Weight",
                          "What the node's age counts for.",
                          DoubleValue(1),
                          live(MakeDoubleAccessor(&AoiNetDevice::m_weight)),
                          MakeDoubleChecker<double>(1e-100, 1e100))
            .AddAttribute("Penalty",
                          "A cost of h, the age in slots plus 1, to measure: none, power (h^x), "
                          "exp (x^h) or step (1 if h > x).",
                          EnumValue(AOI_PENALTY_NONE),
                          live(MakeAoiEnumAccessor(&AoiNetDevice::m_penaltyKind)),
                          MakeEnumChecker(AOI_PENALTY_NONE,
                                          "none",
                                          AOI_PENALTY_POWER,
                                          "power",
                                          AOI_PENALTY_EXP,
                                          "exp",
                                          AOI_PENALTY_STEP,
                                          "step"))
            .AddAttribute("PenaltyParameter",
                          "Its x; -1 for none.",
                          DoubleValue(AOI_AUTOMATIC),
                          live(MakeDoubleAccessor(&AoiNetDevice::m_penaltyParameter)),
                          MakeAoiAutomaticChecker(0, 1e15))
            .AddAttribute(
                "Loss",
                "The share of slots in which its link is off, so that what it sends is lost.",
                DoubleValue(0),
                live(MakeDoubleAccessor(&AoiNetDevice::m_loss)),
                MakeDoubleChecker<double>(0, 1))
            .AddAttribute("BurstSlots",
                          "The mean length of a run of those slots; -1 if slots are independent.",
                          DoubleValue(AOI_AUTOMATIC),
                          live(MakeDoubleAccessor(&AoiNetDevice::m_burstSlots)),
                          MakeAoiAutomaticChecker(1, 1e12))
            .AddAttribute("AckLoss",
                          "The chance that its delivery sounds like a collision to all nodes, "
                          "itself included.",
                          DoubleValue(0),
                          live(MakeDoubleAccessor(&AoiNetDevice::m_ackLoss)),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("SampleSize",
                          "Bytes in a sample of its own, its 16-byte header included.",
                          UintegerValue(AoiSample::SIZE),
                          live(MakeUintegerAccessor(&AoiNetDevice::m_sampleSize)),
                          MakeUintegerChecker<uint32_t>(AoiSample::SIZE, 65507))
            .AddAttribute("QueueSize",
                          "The samples that the queue holds of each source, the one being sent "
                          "included. With fifo: the packets that it holds in all.",
                          UintegerValue(1),
                          live(MakeUintegerAccessor(&AoiNetDevice::m_queueSize)),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute(
                "QueueOrder",
                "auto: a sample pushes out its source's oldest, and other packets wait in order. "
                "newest: the same, but every datagram counts as a sample of its flow. fifo: first "
                "in, first out, with flow control if it is set before addresses are assigned.",
                EnumValue(AOI_QUEUE_AUTOMATIC),
                live(MakeAoiEnumAccessor(&AoiNetDevice::SetQueueOrder,
                                         &AoiNetDevice::GetQueueOrder)),
                MakeEnumChecker(AOI_QUEUE_AUTOMATIC,
                                "auto",
                                AOI_QUEUE_NEWEST,
                                "newest",
                                AOI_QUEUE_FIFO,
                                "fifo"))
            .AddAttribute("Mtu",
                          "The largest packet that Send takes. Any packet fills one slot.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&AoiNetDevice::m_mtu),
                          MakeUintegerChecker<uint16_t>())
            .AddTraceSource("MacTx",
                            "A slot in which the device sent has ended.",
                            slotTrace(&AoiNetDevice::m_txTrace),
                            packetSink)
            .AddTraceSource("MacTxOk",
                            "The packet was delivered.",
                            packetTrace(&AoiNetDevice::m_txOkTrace),
                            packetSink)
            .AddTraceSource("MacTxCollided",
                            "The packet collided.",
                            slotTrace(&AoiNetDevice::m_txCollidedTrace),
                            packetSink)
            .AddTraceSource(
                "MacTxLost",
                "The packet did not collide, but the link lost it or its destination was absent.",
                packetTrace(&AoiNetDevice::m_txLostTrace),
                packetSink)
            .AddTraceSource("MacTxDiscarded",
                            "The packet got through, but the monitor's rule did not count it.",
                            packetTrace(&AoiNetDevice::m_txDiscardedTrace),
                            packetSink)
            .AddTraceSource("MacTxAckLost",
                            "The packet got through, but the device did not hear of it.",
                            packetTrace(&AoiNetDevice::m_ackLostTrace),
                            packetSink)
            .AddTraceSource("Arrival",
                            "A slot begins in which a sample of its Traffic arrives.",
                            slotTrace(&AoiNetDevice::m_arrivalTrace),
                            "ns3::AoiNetDevice::ArrivalCallback")
            .AddTraceSource("MacTxDrop",
                            "A packet from Send was too large, found no room, or was from or for a "
                            "node that is away.",
                            MakeTraceSourceAccessor(&AoiNetDevice::m_txDropTrace),
                            packetSink)
            .AddTraceSource("MacRx",
                            "A packet for this device arrived.",
                            packetTrace(&AoiNetDevice::m_rxTrace),
                            packetSink)
            .AddTraceSource(
                "Sniffer",
                "A packet from or for this device was delivered; with an Ethernet header.",
                packetTrace(&AoiNetDevice::m_snifferTrace),
                packetSink)
            .AddTraceSource("Frame",
                            "A frame ended, or the node left within one.",
                            slotTrace(&AoiNetDevice::m_frameTrace),
                            "ns3::AoiNetDevice::FrameCallback")
            .AddTraceSource("Join",
                            "The node joined.",
                            MakeTraceSourceAccessor(&AoiNetDevice::m_joinTrace),
                            "ns3::AoiNetDevice::PresenceCallback")
            .AddTraceSource("Leave",
                            "The node left.",
                            MakeTraceSourceAccessor(&AoiNetDevice::m_leaveTrace),
                            "ns3::AoiNetDevice::PresenceCallback");
    return tid;
}

void
AoiNetDevice::SetQueueOrder(AoiQueueOrder order)
{
    m_queueOrder = order;
    // Only now, because ns-3 puts a queue disc on any device that has this interface.
    if (order == AOI_QUEUE_FIFO && !GetObject<NetDeviceQueueInterface>())
    {
        const auto interface = CreateObject<NetDeviceQueueInterface>();
        AggregateObject(interface);
        m_station->queue.SetFlowControl(interface->GetTxQueue(0));
    }
}

AoiQueueOrder
AoiNetDevice::GetQueueOrder() const
{
    return m_queueOrder;
}

bool
AoiNetDevice::SamplesAtWill() const
{
    return m_sampleAtWill && GetTraffic().kind == AOI_TRAFFIC_AT_WILL;
}

AoiTrafficSettings
AoiNetDevice::GetTraffic() const
{
    if (m_traffic == AOI_TRAFFIC_AT_WILL ||
        (m_traffic == AOI_TRAFFIC_AUTOMATIC && !AoiIfGiven(m_rate)))
    {
        return {};
    }
    return {m_traffic == AOI_TRAFFIC_AUTOMATIC ? AOI_TRAFFIC_BERNOULLI : m_traffic,
            m_rate,
            m_queueOrder == AOI_QUEUE_FIFO ? m_queueSize : 0};
}

AoiLinkSettings
AoiNetDevice::GetLink() const
{
    return {m_loss, m_loss > 0 ? AoiIfGiven(m_burstSlots).value_or(0) : 0, m_ackLoss};
}

double
AoiNetDevice::GetWeight() const
{
    return m_weight;
}

void
AoiNetDevice::SetPenalty(AoiPenalty::Function function)
{
    NotifyChange();
    m_penalty = function ? std::make_shared<AoiPenalty>(std::move(function)) : nullptr;
}

std::shared_ptr<const AoiPenalty>
AoiNetDevice::GetPenalty() const
{
    if (m_penalty && m_penalty->GetKind() == AOI_PENALTY_FUNCTION)
    {
        return m_penalty;
    }
    if (m_penaltyKind == AOI_PENALTY_NONE)
    {
        return nullptr;
    }
    const std::string fault = AoiPenalty::Check(m_penaltyKind, m_penaltyParameter);
    NS_ABORT_MSG_IF(!fault.empty(), "AoiNetDevice's PenaltyParameter: " << fault);
    if (!m_penalty || m_penalty->GetKind() != m_penaltyKind ||
        m_penalty->GetParameter() != m_penaltyParameter)
    {
        m_penalty = std::make_shared<AoiPenalty>(m_penaltyKind, m_penaltyParameter);
    }
    return m_penalty;
}

} // namespace ns3
