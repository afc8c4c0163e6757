// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-station.h"

#include "aoi-carrier.h"

#include "ns3/aoi-automatic.h"
#include "ns3/aoi-warning.h"
#include "ns3/assert.h"
#include "ns3/ethernet-header.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("AoiNetDevice");

namespace
{
/// Even without sinks, calling a trace would count references to the packet.
void
Fire(const TracedCallback<Ptr<const Packet>>& trace, const AoiTransmission& transmission)
{
    if (!trace.IsEmpty())
    {
        trace(transmission.packet);
    }
}

[[gnu::cold, gnu::noinline]] void
LogAttempt([[maybe_unused]] uint32_t node,
           [[maybe_unused]] const AoiTransmission& transmission,
           [[maybe_unused]] AoiFate fate)
{
    [[maybe_unused]] constexpr std::array WORDS{"delivered",
                                                "delivered again",
                                                "collided",
                                                "lost",
                                                "heard by nobody",
                                                "discarded"};
    NS_LOG_DEBUG("node " << node << " sent " << transmission.packet->GetSize()
                         << " bytes: " << WORDS[static_cast<size_t>(fate)]);
}

} // namespace

AoiStation::AoiStation(AoiNetDevice& device)
    : queue(device.m_txDropTrace),
      m_device(device)
{
}

AoiCarrier&
AoiStation::GetCarrier() const
{
    NS_ABORT_MSG_IF(m_carrier == nullptr,
                    "This AoiNetDevice has no channel: was Simulator::Destroy called?");
    return *m_carrier;
}

void
AoiStation::Attach(AoiCarrier& carrier)
{
    NS_LOG_FUNCTION(this << &carrier);
    m_carrier = &carrier;
    m_device.m_index = carrier.GetSwitchboard().GetSize();
    carrier.Attach(*this);
    if (ReceivesPromiscuously())
    {
        carrier.AddEavesdropper(*this);
    }
}

void
AoiStation::Start()
{
    NS_LOG_FUNCTION(this);
    AoiSampleFinder::Start(m_device);
    m_isStarted = true;
    NotifyChange();
}

void
AoiStation::Dispose()
{
    NS_LOG_FUNCTION(this);
    m_isStarted = false;
    std::exchange(m_arrivalEvent, {}).Cancel();
    if (m_carrier != nullptr)
    {
        m_carrier->NoteDisposal();
    }
    if (m_policy)
    {
        const AoiStrategy strategy(*m_policy, m_device.m_nodeId);
        strategy.ShowProbability(); // while its listener is there
        strategy.ForgetEngine();
    }
    m_policy = nullptr;
    m_carrier = nullptr;
    queue.Dispose();
}

void
AoiStation::HandOver(const Ptr<AoiPolicy>& former, const Ptr<AoiPolicy>& next)
{
    if (next)
    {
        AoiStrategy(*next, m_device.m_nodeId).SetStation(this);
    }
    if (former)
    {
        const AoiStrategy strategy(*former, m_device.m_nodeId);
        strategy.SetStation(nullptr);
        // The one in force does so when it leaves.
        if (former != m_policy)
        {
            strategy.ForgetEngine();
        }
    }
}

bool
AoiStation::IsSink() const
{
    return m_carrier->GetSink() == this;
}

void
AoiStation::SetPresent(bool isWanted)
{
    NS_LOG_FUNCTION(this << isWanted);
    NotifyChange();
    m_isWanted = isWanted;
    m_restarts = m_restarts || !isWanted;
}

void
AoiStation::NotifyChange()
{
    if (m_isStarted)
    {
        m_carrier->CatchUp();
        if (!std::exchange(m_isChangeRequested, true))
        {
            m_carrier->RequestChange(GetIndex());
        }
    }
}

void
AoiStation::NotifyWatchers()
{
    if (m_isStarted)
    {
        m_carrier->UpdateWatchers(m_device.m_index);
        m_carrier->NotifyWatchers();

        ScheduleArrival();
    }
}

AoiNodeRequest
AoiStation::ReadSettings(bool contends) const
{
    AoiNodeRequest request;
    request.contends = contends;
    request.samplesAtWill = contends && m_device.SamplesAtWill();
    request.traffic = contends ? m_device.GetTraffic() : AoiTrafficSettings();
    request.penalty = contends ? m_device.GetPenalty() : nullptr;
    request.link = m_device.GetLink();
    request.weight = m_device.m_weight;
    CheckSettings(request);
    return request;
}

void
AoiStation::AdoptChanges(const std::function<void(const AoiNodeRequest&)>& apply)
{
    m_isChangeRequested = false;
    m_sampleSize = m_device.m_sampleSize;
    m_logsAttempts = g_log.IsEnabled(LOG_DEBUG);
    // The engine takes leave of the former policy.
    const Ptr<AoiPolicy> former = std::exchange(m_policy, m_isWanted ? m_device.m_policy : nullptr);
    AoiNodeRequest request = ReadSettings(!IsSink());
    request.restart = std::exchange(m_restarts, false);
    request.strategy = m_policy ? AoiStrategy(*m_policy, m_device.m_nodeId) : AoiStrategy();
    request.randomKey = m_policy && (request.restart || m_policy != former) ? DrawRandomKey() : 0;
    request.persistence = m_carrier->GetPersistence();
    request.unspoilt = m_carrier->GetUnspoiltShare();
    if (request.restart)
    {
        queue.Flush();
    }
    queue.Admit(m_device.m_queueOrder, m_policy ? m_device.m_queueSize : 0);
    request.packet = PeekAtPacket();
    apply(request);
    if (m_policy)
    {
        CheckNeeds();
    }
}

void
AoiStation::CheckSettings(const AoiNodeRequest& request) const
{
    if (m_device.m_penaltyKind == AOI_PENALTY_NONE
            ? AoiIfGiven(m_device.m_penaltyParameter).has_value()
            : m_device.GetPenalty()->GetKind() == AOI_PENALTY_FUNCTION)
    {
        AoiWarn("an AoiNetDevice's PenaltyParameter has no effect without its Penalty, and neither "
                "has any beside SetPenalty");
    }
    NS_ABORT_MSG_IF(m_device.GetTraffic().kind != AOI_TRAFFIC_AT_WILL &&
                        !AoiIfGiven(m_device.m_rate),
                    "AoiNetDevice: its Traffic needs a Rate");
    const AoiLinkSettings& link = request.link;
    NS_ABORT_MSG_IF(link.burstSlots > 0 && link.burstSlots < link.GetLeastBurstSlots(),
                    "AoiNetDevice: a Loss of " << link.loss << " needs BurstSlots of "
                                               << link.loss / (1 - link.loss) << " or more");
    if (link.loss == 0 && AoiIfGiven(m_device.m_burstSlots))
    {
        AoiWarn("an AoiNetDevice's BurstSlots has no effect while its Loss is 0");
    }
}

void
AoiStation::CheckNeeds() const
{
    const uint32_t needs = m_policy->GetNeeds();
    const std::string fault = m_carrier->FindUnmetNeed(*this);
    NS_ABORT_MSG_UNLESS(fault.empty(), m_policy->GetInstanceTypeId().GetName() << ' ' << fault);
    NS_ABORT_MSG_IF(
        (needs & AOI_NEEDS_REPLY) != 0 && !m_carrier->GetRule(),
        m_policy->GetInstanceTypeId().GetName()
            << " needs a monitor that runs a rule; call the helper's SetRule, or give --rule");
}

void
AoiStation::TracePresence(bool present)
{
    NS_LOG_FUNCTION(this << present);
    NS_ASSERT_MSG(present == m_device.IsLinkUp(),
                  "A join or leave must be in force before it is traced");
    NS_LOG_INFO("node " << m_device.m_nodeId << (present ? " joins" : " leaves"));
    (present ? m_device.m_joinTrace : m_device.m_leaveTrace)();
    // A link change flushes ARP's cache, and with it any entries that were set up before the run.
    if (std::exchange(m_hasJoined, true))
    {
        m_device.m_linkChange();
    }
}

void
AoiStation::ScheduleArrival()
{
    if (m_device.m_arrivalTrace.IsEmpty() && m_arrivalEvent.PeekEventImpl() == nullptr)
    {
        return;
    }
    std::exchange(m_arrivalEvent, {}).Cancel();
    const AoiSlotClock& clock = m_carrier->GetClock();
    const uint64_t begun = clock.CountBegun(Simulator::Now().GetTimeStep());
    const uint64_t slot = m_carrier->FindArrival(GetIndex(), std::max(begun, m_tracedArrival));
    if (clock.CanReach(slot) && !m_device.m_arrivalTrace.IsEmpty())
    {
        m_arrivalEvent = Simulator::Schedule(TimeStep(clock.GetEnd(slot - 1)) - Simulator::Now(),
                                             &AoiStation::TraceArrival,
                                             this,
                                             slot);
    }
}

void
AoiStation::TraceArrival(uint64_t slot)
{
    // A change at this boundary decides anew.
    if (!m_isChangeRequested)
    {
        m_tracedArrival = slot;
        m_device.m_arrivalTrace(slot);
        ScheduleArrival();
    }
}

AoiCounters
AoiStation::GetCounters() const
{
    AoiCounters counters = GetCarrier().GetCounters(GetIndex());
    counters.hasAge = samples.KnowsAge();
    counters.dropped += queue.CountDroppedSamples();
    return counters;
}

bool
AoiStation::Send(AoiTransmission transmission)
{
    NS_LOG_DEBUG("node " << m_device.m_nodeId << " is given " << transmission.packet->GetSize()
                         << " bytes for " << transmission.to);
    if (!m_isWanted || transmission.packet->GetSize() > m_device.m_mtu)
    {
        m_device.m_txDropTrace(transmission.packet);
        return false;
    }
    NotifyChange();
    m_wasGivenPackets = true;
    if (m_carrier != nullptr)
    {
        m_carrier->Direct(*this, transmission);
    }
    transmission.sampleSlot = m_carrier == nullptr || IsSink()
                                  ? AOI_NEVER
                                  : samples.FindSampleSlot(m_device, *m_carrier, transmission);
    return queue.Offer(transmission, m_device.m_queueOrder, m_device.m_queueSize);
}

AoiTransmission
AoiStation::GetTransmission(const AoiCargo& cargo) const
{
    if (cargo.isPacket)
    {
        return queue.GetNext();
    }
    const AoiStation* sink = m_carrier->GetSink();
    return {AoiSample{m_device.m_nodeId, m_carrier->GetClock().GetEndNs(cargo.made - 1)}.MakePacket(
                m_sampleSize),
            m_device.m_genericAddress,
            sink != nullptr ? sink->m_device.m_address : Mac48Address::GetBroadcast(),
            AOI_PROTOCOL};
}

void
AoiStation::FinishAttempt(const AoiTransmission& transmission, AoiFate fate, bool acknowledged)
{
    if (m_logsAttempts)
    {
        LogAttempt(m_device.m_nodeId, transmission, fate);
    }
    Fire(m_device.m_txTrace, transmission);
    if (fate != AoiFate::DELIVERED && fate != AoiFate::REPEATED)
    {
        Fire(fate == AoiFate::COLLIDED    ? m_device.m_txCollidedTrace
             : fate == AoiFate::DISCARDED ? m_device.m_txDiscardedTrace
                                          : m_device.m_txLostTrace,
             transmission);
        // Sent again and again to nobody, it would jam the channel for good.
        if (fate == AoiFate::UNHEARD && !queue.IsEmpty())
        {
            queue.RemoveNext();
            Fire(m_device.m_txDropTrace, transmission);
        }
        return;
    }
    if (!queue.IsEmpty())
    {
        acknowledged ? queue.RemoveNext() : queue.MarkNextDelivered();
    }
    if (fate == AoiFate::DELIVERED)
    {
        Fire(m_device.m_txOkTrace, transmission);
        Sniff(transmission);
    }
    if (!acknowledged)
    {
        Fire(m_device.m_ackLostTrace, transmission);
    }
}

void
AoiStation::Receive(const AoiTransmission& transmission)
{
    const bool toThisHost = transmission.to == m_device.m_address;
    const bool toGroup = !toThisHost && transmission.to.IsGroup();
    if (!m_device.m_promiscuousReceive.IsNull())
    {
        const auto groupType = transmission.to.IsBroadcast() ? NetDevice::PACKET_BROADCAST
                                                             : NetDevice::PACKET_MULTICAST;
        const auto hostType = toThisHost ? NetDevice::PACKET_HOST : NetDevice::PACKET_OTHERHOST;
        m_device.m_promiscuousReceive(&m_device,
                                      transmission.packet,
                                      transmission.protocol,
                                      transmission.from,
                                      transmission.to,
                                      toGroup ? groupType : hostType);
    }
    if (toThisHost || toGroup || sniffsAll)
    {
        Sniff(transmission);
    }
    if (toThisHost || toGroup)
    {
        Fire(m_device.m_rxTrace, transmission);
        if (transmission.protocol != AOI_PROTOCOL && IsSink())
        {
            m_carrier->ShowToMonitor(transmission);
        }
        if (!m_device.m_receive(&m_device,
                                transmission.packet,
                                transmission.protocol,
                                transmission.from) &&
            transmission.protocol == AOI_PROTOCOL)
        {
            WarnIfRelay();
        }
    }
}

void
AoiStation::WarnIfRelay()
{
    if (std::exchange(m_hasDroppedSamples, true) || !IsSink() || ReceivesPromiscuously())
    {
        return;
    }
    for (uint32_t i = 0; i < m_device.m_node->GetNDevices(); ++i)
    {
        if (const Ptr<Channel> other = m_device.m_node->GetDevice(i)->GetChannel();
            other && other != m_device.GetChannel())
        {
            AoiWarn("samples end at a sink that has no monitor. Samples made at will are no IP "
                    "packets, so a relay cannot forward them: install sources with AoiAppHelper's "
                    "constructor for UDP");
        }
    }
}

void
AoiStation::Sniff(const AoiTransmission& transmission) const
{
    if (m_device.m_snifferTrace.IsEmpty())
    {
        return;
    }
    EthernetHeader header;
    header.SetSource(Mac48Address::ConvertFrom(transmission.from));
    header.SetDestination(transmission.to);
    header.SetLengthType(transmission.protocol);
    const Ptr<Packet> framed = transmission.packet->Copy();
    framed->AddHeader(header);
    m_device.m_snifferTrace(framed);
}

void
AoiStation::TraceFrame(const AoiFrame& frame) const
{
    m_device.m_frameTrace(ShowFrame(frame));
}

AoiFrame
AoiStation::ShowFrame(AoiFrame frame) const
{
    if (!samples.KnowsAge())
    {
        frame.frameAge = frame.meanAge = std::nan("");
    }
    return frame;
}

bool
AoiStation::WatchesAttempts() const
{
    return !m_device.m_txTrace.IsEmpty() || !m_device.m_txCollidedTrace.IsEmpty() || m_logsAttempts;
}

bool
AoiStation::WatchesPackets() const
{
    return WatchesAttempts() || m_wasGivenPackets || !m_device.m_txOkTrace.IsEmpty() ||
           !m_device.m_txLostTrace.IsEmpty() || !m_device.m_txDiscardedTrace.IsEmpty() ||
           !m_device.m_ackLostTrace.IsEmpty() || !m_device.m_rxTrace.IsEmpty() ||
           !m_device.m_snifferTrace.IsEmpty();
}

bool
AoiStation::WatchesFrames() const
{
    return !m_device.m_frameTrace.IsEmpty();
}

bool
AoiStation::NeedsClock() const
{
    return m_policy && AoiStrategy(*m_policy, m_device.m_nodeId).NeedsClock();
}

bool
AoiStation::ReceivesPromiscuously() const
{
    return !m_device.m_promiscuousReceive.IsNull();
}

} // namespace ns3
