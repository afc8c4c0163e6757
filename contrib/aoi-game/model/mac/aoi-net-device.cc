// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-net-device.h"

#include "aoi-channel.h"

#include "ns3/abort.h"
#include "ns3/aoi-sample-header.h"
#include "ns3/aoi-warning.h"
#include "ns3/assert.h"
#include "ns3/ethernet-header.h"
#include "ns3/log.h"

#include <array>
#include <cmath>
#include <utility>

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
           [[maybe_unused]] AoiNetDevice::Fate fate)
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

AoiNetDevice::AoiNetDevice()
    : m_address(Mac48Address::Allocate()),
      m_queue(m_txDropTrace)
{
    NS_LOG_FUNCTION(this);
}

AoiNetDevice::~AoiNetDevice() = default;

void
AoiNetDevice::DoInitialize()
{
    NS_LOG_FUNCTION(this);
    NS_ABORT_MSG_IF(!m_channel || !m_policy, "An AoiNetDevice needs a channel and a policy");
    m_sampleAtWill = m_sampleAtWill && !IsOnlyForIp();
    m_started = true;
    NotifyChange();
    NetDevice::DoInitialize();
}

void
AoiNetDevice::DoDispose()
{
    NS_LOG_FUNCTION(this);
    m_started = false;
    m_arrivalEvent = {};
    if (m_policy)
    {
        m_policy->GetStrategy(m_nodeId).ShowProbability(); // while its listener is there
        m_policy->Dispose();
    }
    if (m_policyInForce)
    {
        m_policyInForce->ForgetChannel(); // it may be waiting to be replaced
    }
    m_policy = nullptr;
    m_policyInForce = nullptr;
    m_channel = nullptr;
    m_node = nullptr;
    m_receive.Nullify();
    m_promiscuousReceive.Nullify();
    m_queue.Dispose();
    NetDevice::DoDispose();
}

void
AoiNetDevice::Attach(Ptr<AoiChannel> channel)
{
    AttachTo(channel);
}

void
AoiNetDevice::AttachTo(Ptr<AoiMedium> medium)
{
    NS_LOG_FUNCTION(this << medium);
    NS_ABORT_MSG_IF(m_channel, "This AoiNetDevice has a channel already");
    m_channel = medium;
    m_index = medium->Attach(this);
    if (!m_promiscuousReceive.IsNull())
    {
        m_channel->AddEavesdropper(this);
    }
}

void
AoiNetDevice::SetPolicy(Ptr<AoiPolicy> policy)
{
    NS_LOG_FUNCTION(this << policy);
    if (policy == m_policy)
    {
        return;
    }
    NotifyChange();
    if (policy)
    {
        policy->Attach([this] { NotifyChange(); }, [this] { NotifyWatchers(); });
    }
    if (m_policy)
    {
        m_policy->Detach();
    }
    m_policy = policy;
}

Ptr<AoiPolicy>
AoiNetDevice::GetPolicy() const
{
    return m_policy;
}

void
AoiNetDevice::Join()
{
    NS_LOG_FUNCTION(this);
    NotifyChange();
    m_wanted = true;
}

void
AoiNetDevice::Leave()
{
    NS_LOG_FUNCTION(this);
    NotifyChange();
    m_wanted = false;
    m_restart = true;
}

void
AoiNetDevice::NotifyChange()
{
    if (m_started)
    {
        CatchUp();
        if (!std::exchange(m_changeRequested, true))
        {
            m_channel->RequestChange(m_index);
        }
    }
}

void
AoiNetDevice::CatchUp() const
{
    if (m_channel)
    {
        m_channel->CatchUp();
    }
}

void
AoiNetDevice::NotifyWatchers()
{
    if (m_started)
    {
        m_channel->UpdateWatchers(m_index);
        m_channel->NotifyWatchers();

        ScheduleArrival();
    }
}

void
AoiNetDevice::AdoptChanges(const std::function<void(const AoiNodeRequest&)>& apply)
{
    m_changeRequested = false;
    m_sampleSizeInForce = m_sampleSize;
    m_logsAttempts = g_log.IsEnabled(LOG_DEBUG);
    // The engine takes leave of the former policy.
    const Ptr<AoiPolicy> former = std::exchange(m_policyInForce, m_wanted ? m_policy : nullptr);
    const AoiNodeRequest request{m_policyInForce ? &m_policyInForce->GetStrategy(m_nodeId)
                                                 : nullptr,
                                 std::exchange(m_restart, false),
                                 !IsSink(),
                                 SamplesAtWill() && !IsSink(),
                                 IsSink() ? AoiTrafficSettings() : GetTraffic(),
                                 GetLink(),
                                 m_weight,
                                 IsSink() ? nullptr : GetPenalty(),
                                 m_channel->GetPersistence(),
                                 m_channel->GetUnspoiltShare()};
    CheckSettings();
    if (request.restart)
    {
        m_queue.Flush();
    }
    m_queue.Admit(m_queueOrder, m_policyInForce ? m_queueSize : 0);
    apply(request);
    if (m_policyInForce && m_channel->HasSeparateReceivers())
    {
        const AoiPolicyName name = AoiFindPolicyName(m_policy->GetInstanceTypeId());
        const std::string fault = AoiFindUnmetNeed(m_policy->GetNeeds(),
                                                   true,
                                                   AOI_SETTING_SEPARATE_RECEIVERS,
                                                   name.isBuiltIn);
        NS_ABORT_MSG_UNLESS(fault.empty(), name.type.GetName() << ' ' << fault);
    }
    NS_ABORT_MSG_IF(
        m_policyInForce && !m_channel->GetRule() &&
            (m_policyInForce->GetNeeds() & AOI_NEEDS_REPLY) != 0,
        m_policyInForce->GetInstanceTypeId().GetName()
            << " needs a monitor that runs a rule; call the helper's SetRule, or give --rule");
}

bool
AoiNetDevice::IsSink() const
{
    return m_channel->GetSink() == this;
}

void
AoiNetDevice::SetQueueOrder(AoiQueueOrder order)
{
    NS_LOG_FUNCTION(this << order);
    m_queueOrder = order;
    // Only now, because ns-3 puts a queue disc on any device that has this interface.
    if (order == AOI_QUEUE_FIFO && !GetObject<NetDeviceQueueInterface>())
    {
        const auto interface = CreateObject<NetDeviceQueueInterface>();
        AggregateObject(interface);
        m_queue.SetFlowControl(interface->GetTxQueue(0));
    }
}

AoiQueueOrder
AoiNetDevice::GetQueueOrder() const
{
    return m_queueOrder;
}

AoiChannel&
AoiNetDevice::GetIdealChannel() const
{
    return static_cast<AoiChannel&>(*m_channel);
}

AoiMedium&
AoiNetDevice::RequireChannel() const
{
    NS_ABORT_MSG_IF(!m_channel, "This AoiNetDevice has no channel: was Simulator::Destroy called?");
    return *m_channel;
}

AoiCounters
AoiNetDevice::GetCounters() const
{
    AoiCounters counters = RequireChannel().GetCounters(m_index);
    counters.hasAge = KnowsItsAge();
    counters.dropped += m_queue.CountDroppedSamples();
    if (counters.collided > 0 && !m_wasSignalRead && m_policy &&
        (m_policy->GetNeeds() & AOI_NEEDS_SIGNAL) != 0)
    {
        AoiWarn("the signal of " + m_policy->GetInstanceTypeId().GetName() +
                " has no effect, as the channel has no reception model that reads it");
    }
    return counters;
}

uint64_t
AoiNetDevice::GetAgeSlots() const
{
    KnowsItsAge();
    return RequireChannel().GetAgeSlots(m_index);
}

int64_t
AoiNetDevice::AssignStreams(int64_t stream)
{
    NS_LOG_FUNCTION(this << stream);
    m_randomKey.SetStream(stream);
    return 1;
}

uint64_t
AoiNetDevice::GetRandomKey() const
{
    return m_randomKey.Get();
}

bool
AoiNetDevice::Send(Ptr<Packet> packet, const Address& dest, uint16_t protocolNumber)
{
    return SendFrom(packet, m_address, dest, protocolNumber);
}

bool
AoiNetDevice::SendFrom(Ptr<Packet> packet,
                       const Address& source,
                       const Address& dest,
                       uint16_t protocolNumber)
{
    NS_LOG_DEBUG("node " << m_nodeId << " is given " << packet->GetSize() << " bytes for " << dest);
    if (!m_wanted || packet->GetSize() > m_mtu)
    {
        m_txDropTrace(packet);
        return false;
    }
    NotifyChange();
    m_wasGivenPackets = true;
    AoiTransmission transmission{packet, source, Mac48Address::ConvertFrom(dest), protocolNumber};
    if (m_channel)
    {
        m_channel->Direct(*this, transmission);
    }
    transmission.sampleSlot = !m_channel || IsSink() ? AOI_NEVER : FindSampleSlot(transmission);
    return m_queue.Offer(transmission, m_queueOrder, m_queueSize);
}

AoiTransmission
AoiNetDevice::GetTransmission(int64_t generatedNs, const AoiNetDevice* sink) const
{
    if (HasQueuedPacket())
    {
        return m_queue.GetNext();
    }
    return {AoiSample{m_nodeId, generatedNs}.MakePacket(m_sampleSizeInForce),
            m_genericAddress,
            sink != nullptr ? sink->m_address : Mac48Address::GetBroadcast(),
            AOI_PROTOCOL};
}

double
AoiNetDevice::AskForSignal()
{
    m_wasSignalRead = true;
    return GetIdealChannel().AskForSignal(m_index);
}

void
AoiNetDevice::BackOff()
{
    GetIdealChannel().BackOff(m_index);
}

bool
AoiNetDevice::HasBackedOff() const
{
    return GetIdealChannel().HasBackedOff(m_index);
}

bool
AoiNetDevice::WatchesAttempts() const
{
    return !m_txTrace.IsEmpty() || !m_txCollidedTrace.IsEmpty() || m_logsAttempts;
}

bool
AoiNetDevice::WatchesPackets() const
{
    return WatchesAttempts() || m_wasGivenPackets || !m_txOkTrace.IsEmpty() ||
           !m_txLostTrace.IsEmpty() || !m_txDiscardedTrace.IsEmpty() || !m_ackLostTrace.IsEmpty() ||
           !m_rxTrace.IsEmpty() || !m_snifferTrace.IsEmpty();
}

bool
AoiNetDevice::NeedsClock() const
{
    return m_policyInForce && m_policyInForce->NeedsClock();
}

void
AoiNetDevice::NotifyAttempt(const AoiTransmission& transmission, Fate fate, bool acknowledged)
{
    if (m_logsAttempts)
    {
        LogAttempt(m_nodeId, transmission, fate);
    }
    Fire(m_txTrace, transmission);
    if (fate != Fate::DELIVERED && fate != Fate::REPEATED)
    {
        Fire(fate == Fate::COLLIDED    ? m_txCollidedTrace
             : fate == Fate::DISCARDED ? m_txDiscardedTrace
                                       : m_txLostTrace,
             transmission);
        // Sent again and again to nobody, it would jam the channel for good.
        if (fate == Fate::UNHEARD && HasQueuedPacket())
        {
            m_queue.RemoveNext();
            Fire(m_txDropTrace, transmission);
        }
        return;
    }
    if (HasQueuedPacket())
    {
        acknowledged ? m_queue.RemoveNext() : m_queue.MarkNextDelivered();
    }
    if (fate == Fate::DELIVERED)
    {
        Fire(m_txOkTrace, transmission);
        Sniff(transmission);
    }
    if (!acknowledged)
    {
        Fire(m_ackLostTrace, transmission);
    }
}

void
AoiNetDevice::NotifyPresence(bool present)
{
    NS_LOG_FUNCTION(this << present);
    NS_ASSERT_MSG(present == IsLinkUp(), "A join or leave must be in force before it is traced");
    NS_LOG_INFO("node " << m_nodeId << (present ? " joins" : " leaves"));
    (present ? m_joinTrace : m_leaveTrace)();
    // A link change flushes ARP's cache, and with it any entries that were set up before the run.
    if (std::exchange(m_hasJoined, true))
    {
        m_linkChange();
    }
}

void
AoiNetDevice::NotifyFrame(const AoiFrame& frame) const
{
    m_frameTrace(ShowFrame(frame));
}

AoiFrame
AoiNetDevice::ShowFrame(AoiFrame frame) const
{
    if (!KnowsItsAge())
    {
        frame.frameAge = frame.meanAge = std::nan("");
    }
    return frame;
}

void
AoiNetDevice::Receive(const AoiTransmission& transmission)
{
    const bool toThisHost = transmission.to == m_address;
    const bool toGroup = !toThisHost && transmission.to.IsGroup();
    if (!m_promiscuousReceive.IsNull())
    {
        const PacketType groupType =
            transmission.to.IsBroadcast() ? PACKET_BROADCAST : PACKET_MULTICAST;
        const PacketType hostType = toThisHost ? PACKET_HOST : PACKET_OTHERHOST;
        m_promiscuousReceive(this,
                             transmission.packet,
                             transmission.protocol,
                             transmission.from,
                             transmission.to,
                             toGroup ? groupType : hostType);
    }
    if (toThisHost || toGroup || m_sniffsAll)
    {
        Sniff(transmission);
    }
    if (toThisHost || toGroup)
    {
        Fire(m_rxTrace, transmission);
        if (transmission.protocol != AOI_PROTOCOL && IsSink())
        {
            m_channel->ShowToMonitor(transmission);
        }
        if (!m_receive(this, transmission.packet, transmission.protocol, transmission.from) &&
            transmission.protocol == AOI_PROTOCOL)
        {
            WarnIfRelay();
        }
    }
}

void
AoiNetDevice::WarnIfRelay()
{
    if (std::exchange(m_hasDroppedSamples, true) || !IsSink() || ReceivesPromiscuously())
    {
        return;
    }
    for (uint32_t i = 0; i < m_node->GetNDevices(); ++i)
    {
        if (const Ptr<Channel> other = m_node->GetDevice(i)->GetChannel();
            other && other != m_channel)
        {
            AoiWarn("samples end at a sink that has no monitor. Samples made at will are no IP "
                    "packets, so a relay cannot forward them: install sources with AoiAppHelper's "
                    "constructor for UDP");
        }
    }
}

void
AoiNetDevice::SniffPromiscuously()
{
    NS_LOG_FUNCTION(this);
    NS_ABORT_MSG_IF(!m_channel, "Attach an AoiNetDevice before it sniffs");
    m_sniffsAll = true;
    m_channel->AddEavesdropper(this);
}

void
AoiNetDevice::Sniff(const AoiTransmission& transmission) const
{
    if (m_snifferTrace.IsEmpty())
    {
        return;
    }
    EthernetHeader header;
    header.SetSource(Mac48Address::ConvertFrom(transmission.from));
    header.SetDestination(transmission.to);
    header.SetLengthType(transmission.protocol);
    const Ptr<Packet> framed = transmission.packet->Copy();
    framed->AddHeader(header);
    m_snifferTrace(framed);
}
} // namespace ns3
