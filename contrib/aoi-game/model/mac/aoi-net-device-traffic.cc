// SPDX-License-Identifier: GPL-2.0-only

// The part of AoiNetDevice that concerns its samples, what their age costs, and its link.

#include "aoi-medium.h"
#include "aoi-net-device.h"

#include "ns3/abort.h"
#include "ns3/aoi-automatic.h"
#include "ns3/aoi-monitor.h"
#include "ns3/aoi-source.h"
#include "ns3/aoi-warning.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3
{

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
    NS_LOG_STATIC_TEMPLATE_DEFINE("AoiNetDevice");
    NS_LOG_FUNCTION(this);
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

void
AoiNetDevice::CheckSettings() const
{
    if (m_penaltyKind == AOI_PENALTY_NONE ? AoiIfGiven(m_penaltyParameter).has_value()
                                          : GetPenalty()->GetKind() == AOI_PENALTY_FUNCTION)
    {
        AoiWarn("an AoiNetDevice's PenaltyParameter has no effect without its Penalty, and neither "
                "has any beside SetPenalty");
    }
    const bool arrives = GetTraffic().kind != AOI_TRAFFIC_AT_WILL;
    NS_ABORT_MSG_IF(arrives && !AoiIfGiven(m_rate), "AoiNetDevice: its Traffic needs a Rate");
    const AoiLinkSettings link = GetLink();
    NS_ABORT_MSG_IF(link.burstSlots > 0 && link.burstSlots < link.GetLeastBurstSlots(),
                    "AoiNetDevice: a Loss of " << m_loss << " needs BurstSlots of "
                                               << m_loss / (1 - m_loss) << " or more");
    if (m_loss == 0 && AoiIfGiven(m_burstSlots))
    {
        AoiWarn("an AoiNetDevice's BurstSlots has no effect while its Loss is 0");
    }
}

void
AoiNetDevice::ExpectSamples()
{
    NS_LOG_STATIC_TEMPLATE_DEFINE("AoiNetDevice");
    NS_LOG_FUNCTION(this);
    m_expectsSamples = true;
}

bool
AoiNetDevice::HasSource() const
{
    for (uint32_t i = 0; m_node && i < m_node->GetNApplications(); ++i)
    {
        if (DynamicCast<AoiSource>(m_node->GetApplication(i)))
        {
            return true;
        }
    }
    return false;
}

bool
AoiNetDevice::IsOnlyForIp() const
{
    const auto ipv4 = m_node ? m_node->GetObject<Ipv4>() : nullptr;
    const auto ipv6 = m_node ? m_node->GetObject<Ipv6>() : nullptr;
    const std::vector<AoiMonitor*>& monitors = AoiMonitor::ListAll();
    return ((ipv4 && ipv4->GetInterfaceForDevice(this) >= 0) ||
            (ipv6 && ipv6->GetInterfaceForDevice(this) >= 0)) &&
           std::none_of(monitors.begin(), monitors.end(), [this](const AoiMonitor* monitor) {
               const Ptr<NetDevice> device =
                   monitor->GetNode() ? monitor->FindOwnDevice() : nullptr;
               return device && device->GetChannel() == m_channel;
           });
}

uint64_t
AoiNetDevice::FindSampleSlot(const AoiTransmission& transmission)
{
    const std::optional<int64_t> made = transmission.FindSample(m_nodeId);
    const bool arrives = GetTraffic().kind != AOI_TRAFFIC_AT_WILL;
    if (made && (m_sampleAtWill || arrives) && HasSource())
    {
        // The device's own samples would hide the source's age.
        NS_ABORT_MSG_IF(arrives,
                        "Node " << m_nodeId
                                << " has an AoiSource, and its AoiNetDevice has a Traffic too; a "
                                   "node's samples must come from one of them");
        m_sampleAtWill = false;
    }
    const bool makesSamples = m_sampleAtWill || arrives;
    const bool isForSink = made && !m_channel->PassesTheSinkBy(transmission.to);
    m_hasSamples = m_hasSamples || makesSamples || isForSink;
    m_splitsSamples = m_splitsSamples || (isForSink && transmission.IsPartOfAWhole());
    const bool standsIn = !m_hasSamples && (made || !m_expectsSamples) &&
                          transmission.protocol != ArpL3Protocol::PROT_NUMBER;
    m_hasStandIns = m_hasStandIns || standsIn;
    if (!made || !(isForSink || standsIn))
    {
        return standsIn ? AOI_NEVER : 0;
    }
    // Like an arrival, it belongs to the first slot that could carry it.
    const int64_t slot = m_channel->GetSlot().GetNanoSeconds();
    return (std::clamp<int64_t>(*made, 0, Simulator::Now().GetNanoSeconds()) + slot - 1) / slot + 1;
}

bool
AoiNetDevice::KnowsItsAge() const
{
    const char* cause = m_splitsSamples ? "its samples travel in IP fragments or TCP segments"
                        : m_hasStandIns && !m_hasSamples
                            ? "none of its packets holds an AoiSample of its own for the sink"
                            : nullptr;
    if (cause != nullptr)
    {
        AoiWarn(std::string("a node has no age in slots, as ") + cause +
                "; an AoiMonitor gives age in seconds");
    }
    return cause == nullptr;
}

void
AoiNetDevice::ScheduleArrival()
{
    if (m_arrivalTrace.IsEmpty() && m_arrivalEvent.PeekEventImpl() == nullptr)
    {
        return;
    }
    std::exchange(m_arrivalEvent, {}).Cancel();
    const int64_t slotSteps = m_channel->GetSlot().GetTimeStep();
    const uint64_t begun = (Simulator::Now().GetTimeStep() + slotSteps - 1) / slotSteps;
    const uint64_t slot = m_channel->FindArrival(m_index, std::max(begun, m_tracedArrival));
    if (slot != AOI_NEVER && !m_arrivalTrace.IsEmpty())
    {
        m_arrivalEvent = Simulator::Schedule(TimeStep((slot - 1) * slotSteps) - Simulator::Now(),
                                             &AoiNetDevice::TraceArrival,
                                             this,
                                             slot);
    }
}

void
AoiNetDevice::TraceArrival(uint64_t slot)
{
    // A change at this boundary decides anew.
    if (!m_changeRequested)
    {
        m_tracedArrival = slot;
        m_arrivalTrace(slot);
        ScheduleArrival();
    }
}

} // namespace ns3
