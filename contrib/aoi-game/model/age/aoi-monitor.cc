// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-monitor.h"

#include "aoi-addressing.h"
#include "aoi-sample-header.h"
#include "aoi-source.h"

#include "ns3/abort.h"
#include "ns3/aoi-hooks.h"
#include "ns3/aoi-warning.h"
#include "ns3/assert.h"
#include "ns3/channel.h"
#include "ns3/log.h"
#include "ns3/object-map.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiMonitor");
NS_OBJECT_ENSURE_REGISTERED(AoiMonitor);

namespace
{
constexpr int64_t AWAY = -1;

/// Never destroyed, since a monitor that ns-3 holds may outlive this file's variables.
std::vector<AoiMonitor*>&
GetMonitors()
{
    static auto* monitors = new std::vector<AoiMonitor*>;
    return *monitors;
}

void
Unlist(AoiMonitor* monitor)
{
    GetMonitors().erase(std::remove(GetMonitors().begin(), GetMonitors().end(), monitor),
                        GetMonitors().end());
}

[[gnu::cold, gnu::noinline]] void
LogIgnored([[maybe_unused]] const Packet& packet)
{
    NS_LOG_WARN("Ignoring a packet of " << packet.GetSize() << " bytes that is no valid sample");
}
} // namespace

TypeId
AoiMonitor::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiMonitor")
            .SetParent<Application>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiMonitor>()
            .AddAttribute("Protocol",
                          "The factory of the datagram socket to read.",
                          TypeIdValue(PacketSocketFactory::GetTypeId()),
                          MakeTypeIdAccessor(&AoiMonitor::m_socketFactory),
                          MakeTypeIdChecker())
            .AddAttribute("Local",
                          "The address to bind the socket to; without one there is no socket.",
                          AddressValue(),
                          MakeAddressAccessor(&AoiMonitor::m_local),
                          MakeAddressChecker())
            .AddAttribute("Warmup",
                          "Simulated time up to this instant is left out of the statistics.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&AoiMonitor::m_warmup),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Threshold",
                          "The share of time above this age is measured.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&AoiMonitor::m_threshold),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute(
                "BinsPerOctave",
                "Resolution of quantiles, rounded down to a power of two; their relative "
                "error is below its inverse.",
                UintegerValue(16),
                MakeUintegerAccessor(&AoiMonitor::SetBinsPerOctave, &AoiMonitor::GetBinsPerOctave),
                MakeUintegerChecker<uint32_t>(1, 1024))
            .AddAttribute("SourceList",
                          "The curves that WatchSource has made, by source.",
                          ObjectMapValue(),
                          MakeObjectMapAccessor(&AoiMonitor::m_curves),
                          MakeObjectMapChecker<AoiAgeCurve>())
            .AddTraceSource("Sample",
                            "A sample arrived, fresh or not.",
                            MakeAoiWatchedAccessor(&AoiMonitor::m_sampleTrace, nullptr),
                            "ns3::AoiMonitor::SampleCallback")
            .AddTraceSource("Age",
                            "A fresh sample brought a source's age down.",
                            MakeAoiWatchedAccessor(&AoiMonitor::m_ageTrace, nullptr),
                            "ns3::AoiMonitor::AgeCallback")
            .AddTraceSource("Join",
                            "A source's age has begun to count.",
                            MakeTraceSourceAccessor(&AoiMonitor::m_joinTrace),
                            "ns3::AoiMonitor::PresenceCallback")
            .AddTraceSource("Leave",
                            "A source's age is about to stop counting.",
                            MakeTraceSourceAccessor(&AoiMonitor::m_leaveTrace),
                            "ns3::AoiMonitor::PresenceCallback")
            .AddTraceSource("MeanAge",
                            "The mean age of the present sources jumps: once with the value "
                            "before, once with that after.",
                            MakeAoiWatchedAccessor(&AoiMonitor::m_meanAgeTrace, nullptr),
                            "ns3::TracedValueCallback::Time");
    return tid;
}

AoiMonitor::AoiMonitor()
{
    NS_LOG_FUNCTION(this);
    m_ages.window.start = std::numeric_limits<int64_t>::max(); // until it starts
    GetMonitors().push_back(this);
}

AoiMonitor::~AoiMonitor()
{
    Unlist(this);
}

const std::vector<AoiMonitor*>&
AoiMonitor::ListAll()
{
    return GetMonitors();
}

bool
AoiMonitor::IsAddressedBy(Ptr<Node> sender, const Address& remote) const
{
    return GetNode() && AoiLeadsTo(sender, remote, GetNode(), m_local, FindOwnDevice());
}

void
AoiMonitor::SetStopCallback(Callback<void> finishSlot)
{
    m_stopCallback = finishSlot;
}

void
AoiMonitor::FinishSlot() const
{
    if (m_running && !m_stopCallback.IsNull() && Simulator::IsFinished())
    {
        m_stopCallback();
    }
}

void
AoiMonitor::Overhear(const AoiSample& sample)
{
    if (m_local.IsInvalid() && m_ages.Find(sample.source) != nullptr && sample.generatedNs >= 0 &&
        sample.generatedNs <= GetClock())
    {
        TakeSample(sample.source, sample.generatedNs, GetClock());
    }
}

void
AoiMonitor::ReceiveEarly(Ptr<const Packet> packet, uint16_t protocol)
{
    ReceiveFromDevice(*packet, protocol);
    m_takenEarly.push_back(packet);
}

void
AoiMonitor::SetBinsPerOctave(uint32_t bins)
{
    NS_LOG_FUNCTION(this << bins);
    m_binsPerOctave = bins;
    m_ages.SetBinsPerOctave(bins);
}

uint32_t
AoiMonitor::GetBinsPerOctave() const
{
    return m_binsPerOctave;
}

void
AoiMonitor::Listen(Ptr<NetDevice> device)
{
    NS_LOG_FUNCTION(this << device);
    NS_ABORT_MSG_IF(m_device, "AoiMonitor listens to one device only");
    m_device = device;
    if (m_running)
    {
        RegisterHandler();
    }
}

Ptr<NetDevice>
AoiMonitor::GetDevice() const
{
    return m_device;
}

void
AoiMonitor::TakeOverDevice()
{
    NS_LOG_FUNCTION(this);
    NS_ABORT_MSG_IF(!m_device, "AoiMonitor has no device to take over");
    m_device->SetReceiveCallback(NetDevice::ReceiveCallback([this](const Ptr<NetDevice>&,
                                                                   const Ptr<const Packet>& packet,
                                                                   uint16_t protocol,
                                                                   const Address&) {
        ReceiveFromDevice(*packet, protocol);
        return true;
    }));
}

void
AoiMonitor::AddFollower(Follower follower)
{
    NS_LOG_FUNCTION(this);
    m_ages.AddFollower(std::move(follower));
}

void
AoiMonitor::SetWatchCallback(Callback<void> notifyWatchers)
{
    NS_LOG_FUNCTION(this);
    m_watchCallback = notifyWatchers;
    m_mayBeUnused = false;
}

bool
AoiMonitor::NeedsClock() const
{
    return !m_sampleTrace.IsEmpty() || !m_ageTrace.IsEmpty() || !m_meanAgeTrace.IsEmpty() ||
           !m_curves.empty();
}

void
AoiMonitor::NotifyWatchers()
{
    if (!m_watchCallback.IsNull())
    {
        m_watchCallback();
    }
}

void
AoiMonitor::RegisterHandler()
{
    NS_LOG_FUNCTION(this);
    NS_ASSERT_MSG(m_running && m_device, "Only a running monitor with a device has a handler");
    // MakeCallback would wrap the call twice, and copy its arguments each time.
    const auto handler = [this](const Ptr<NetDevice>&,
                                const Ptr<const Packet>& packet,
                                uint16_t protocol,
                                const Address&,
                                const Address&,
                                NetDevice::PacketType) { ReceiveFromDevice(*packet, protocol); };
    NS_ABORT_MSG_IF(m_device->GetNode() != GetNode(),
                    "An AoiMonitor can listen only to a device of its own node");
    constexpr uint16_t ANY_PROTOCOL = 0;
    GetNode()->RegisterProtocolHandler(Node::ProtocolHandler(handler), ANY_PROTOCOL, m_device);
}

void
AoiMonitor::ReceiveFromDevice(const Packet& packet, uint16_t protocol)
{
    if (!m_takenEarly.empty() && PeekPointer(m_takenEarly.front()) == &packet)
    {
        m_takenEarly.erase(m_takenEarly.begin());
        return;
    }
    // Frames of some links, such as 802.15.4, carry no protocol number.
    if (m_running && (protocol == AOI_PROTOCOL || protocol == 0))
    {
        Receive(packet);
    }
}

void
AoiMonitor::StartApplication()
{
    NS_LOG_FUNCTION(this);
    if (m_ages.IsClosed())
    {
        return;
    }
    m_running = true;
    // What was sent before now went unheard, which says nothing about the sources' ages.
    for (const uint32_t source : GetSources())
    {
        if (m_ages.Find(source)->IsPresent())
        {
            NotifyLeave(source);
            NotifyJoin(source);
        }
    }
    m_ages.window.start = std::max(m_warmup, Simulator::Now()).GetNanoSeconds();
    m_ages.window.threshold = m_threshold.GetNanoSeconds();
    if (m_device)
    {
        RegisterHandler();
    }
    if (!m_local.IsInvalid())
    {
        m_socket = Socket::CreateSocket(GetNode(), m_socketFactory);
        NS_ABORT_MSG_IF(m_socket->GetSocketType() == Socket::NS3_SOCK_STREAM,
                        "AoiMonitor needs a datagram socket, not " << m_socketFactory.GetName());
        NS_ABORT_MSG_IF(m_socket->Bind(m_local) != 0, "AoiMonitor cannot bind to " << m_local);
        m_socket->SetRecvCallback(MakeCallback(&AoiMonitor::ReadSocket, this));
    }
}

void
AoiMonitor::StopApplication()
{
    NS_LOG_FUNCTION(this);
    m_ages.Close(GetClock());
    m_running = false;
    if (m_socket)
    {
        m_socket->Close();
        m_socket = nullptr;
    }
}

void
AoiMonitor::DoDispose()
{
    NS_LOG_FUNCTION(this);
    WarnIfUnused();
    // The statistics outlive Simulator::Destroy, which resets the clock.
    m_ages.Close(m_running ? GetClock() : 0);
    Unlist(this);
    m_running = false;
    m_socket = nullptr;
    m_device = nullptr;
    Application::DoDispose();
}

void
AoiMonitor::WarnIfUnused()
{
    if (GetClock() > m_ages.window.start && GetSources().empty() &&
        std::exchange(m_mayBeUnused, false))
    {
        AoiWarn("an AoiMonitor has received no sample and knows of no source, so it has no age to "
                "give; check that the sources send to its address or device");
    }
}

int64_t
AoiMonitor::GetClock() const
{
    // Asking for the time after Simulator::Destroy would start a new simulator.
    return m_ages.GetClock(m_ages.IsClosed() ? 0 : Simulator::Now().GetNanoSeconds());
}

void
AoiMonitor::NotifyJoin(uint32_t source)
{
    NS_LOG_FUNCTION(this << source);
    if (m_ages.Join(source, Simulator::Now().GetNanoSeconds()))
    {
        NoteJump(source, GetClock(), AWAY, 0);
        m_joinTrace(source);
    }
}

void
AoiMonitor::NotifyLeave(uint32_t source)
{
    NS_LOG_FUNCTION(this << source);
    if (const AoiAgeTracker* tracker = m_ages.Find(source);
        tracker != nullptr && tracker->IsPresent())
    {
        m_leaveTrace(source);
        NoteJump(source, GetClock(), tracker->GetAge(GetClock()), AWAY);
    }
    m_ages.Leave(source, GetClock());
}

void
AoiMonitor::BeginStay(uint32_t source)
{
    NS_LOG_FUNCTION(this << source);
    if (IsOwnAndUnheard(source))
    {
        return AoiWarn("a node both sends samples and has an AoiMonitor; its own samples cannot "
                       "reach that monitor, which leaves its age out");
    }
    Stays& stays = m_stays[source];
    const bool sameInstant = stays.open > 0 && stays.lastBeginning == GetClock();
    stays = {stays.open + 1, sameInstant ? stays.begunLast + 1 : 1, GetClock()};
    NotifyJoin(source);
    TellNeighbours(source, &AoiMonitor::NotifyJoin);
}

void
AoiMonitor::EndStay(uint32_t source)
{
    NS_LOG_FUNCTION(this << source);
    if (m_stays.count(source) == 0 && IsOwnAndUnheard(source))
    {
        return;
    }
    Stays& stays = m_stays[source];
    stays.open -= stays.open > 0 ? 1 : 0;
    // Stays that began at this instant might as well have begun after this one's end.
    if (stays.open == 0 || (stays.lastBeginning == GetClock() && stays.open <= stays.begunLast))
    {
        NotifyLeave(source);
        TellNeighbours(source, &AoiMonitor::NotifyLeave);
    }
    if (stays.open > 0)
    {
        NotifyJoin(source);
        TellNeighbours(source, &AoiMonitor::NotifyJoin);
    }
}

Ptr<NetDevice>
AoiMonitor::FindOwnDevice() const
{
    const bool isBound = !m_device && PacketSocketAddress::IsMatchingType(m_local) &&
                         PacketSocketAddress::ConvertFrom(m_local).IsSingleDevice();
    return isBound
               ? GetNode()->GetDevice(PacketSocketAddress::ConvertFrom(m_local).GetSingleDevice())
               : m_device;
}

bool
AoiMonitor::IsOwnAndUnheard(uint32_t source) const
{
    const Ptr<Node> node = GetNode();
    if (!node || source != node->GetId())
    {
        return false;
    }
    bool sends = false;
    for (uint32_t i = 0; i < node->GetNApplications(); ++i)
    {
        if (const auto own = DynamicCast<AoiSource>(node->GetApplication(i)))
        {
            if (own->SendsToOwnNode())
            {
                return false;
            }
            sends = true;
        }
    }
    // No device receives what it sends, but a second one on its channel does.
    const Ptr<NetDevice> listening = FindOwnDevice();
    for (uint32_t i = 0; listening && i < node->GetNDevices(); ++i)
    {
        const Ptr<NetDevice> other = node->GetDevice(i);
        if (other != listening && other->GetChannel() == listening->GetChannel() &&
            other->GetInstanceTypeId() == listening->GetInstanceTypeId())
        {
            return false;
        }
    }
    return sends;
}

void
AoiMonitor::TellNeighbours(uint32_t source, void (AoiMonitor::*notify)(uint32_t)) const
{
    for (uint32_t i = 0; GetNode() && i < GetNode()->GetNApplications(); ++i)
    {
        const auto other = DynamicCast<AoiMonitor>(GetNode()->GetApplication(i));
        if (other && other->m_stays.count(source) == 0 && other->m_ages.Find(source) != nullptr &&
            FindOwnDevice() && other->FindOwnDevice() == FindOwnDevice())
        {
            (PeekPointer(other)->*notify)(source);
        }
    }
}

Ptr<AoiAgeCurve>
AoiMonitor::WatchSource(uint32_t source)
{
    NS_LOG_FUNCTION(this << source);
    Ptr<AoiAgeCurve>& curve = m_curves[source];
    if (!curve)
    {
        curve = CreateObject<AoiAgeCurve>();
    }
    NotifyWatchers();
    return curve;
}

void
AoiMonitor::NoteJump(uint32_t source, int64_t now, int64_t from, int64_t to)
{
    if (const auto curve = m_curves.find(source); curve != m_curves.end())
    {
        curve->second->corners.Jump(std::max<int64_t>(from, 0), std::max<int64_t>(to, 0));
    }
    if (m_meanAgeTrace.IsEmpty())
    {
        m_newestSum.reset();
        return;
    }
    const auto toSum = [now](int64_t age) {
        return age == AWAY ? NewestSum() : NewestSum{now - age, 1};
    };
    if (!m_newestSum)
    {
        m_newestSum = toSum(from);
        for (const uint32_t other : GetSources())
        {
            const AoiAgeTracker& tracker = *m_ages.Find(other);
            m_newestSum->Add(
                toSum(other != source && tracker.IsPresent() ? tracker.GetAge(now) : AWAY),
                1);
        }
    }
    const int64_t before = m_newestSum->GetMeanAge(now);
    m_newestSum->Add(toSum(from), -1);
    m_newestSum->Add(toSum(to), 1);
    m_meanAgeTrace.Jump(before, m_newestSum->GetMeanAge(now));
}

void
AoiMonitor::ReadSocket(Ptr<Socket> socket)
{
    while (Ptr<Packet> packet = socket->Recv())
    {
        Receive(*packet);
    }
}

void
AoiMonitor::Receive(const Packet& packet)
{
    const int64_t now = GetClock();
    const std::optional<AoiSample> sample = AoiSample::Peek(packet);
    if (!sample || sample->generatedNs < 0 || sample->generatedNs > now)
    {
        LogIgnored(packet);
        ++m_ignored;
        return;
    }
    TakeSample(sample->source, sample->generatedNs, now);
}

void
AoiMonitor::TakeSample(uint32_t source, int64_t generated, int64_t now)
{
    if (!m_running)
    {
        return;
    }
    m_ages.Receive(source, generated, now, [&](const AoiAgeTable::Effect& effect) {
        if (effect.verdict == AoiAgeTracker::Verdict::AWAY)
        {
            return;
        }
        if (!effect.ageBefore)
        {
            m_joinTrace(source);
        }
        if (!m_sampleTrace.IsEmpty())
        {
            m_sampleTrace(source, NanoSeconds(generated));
        }
        if (effect.verdict != AoiAgeTracker::Verdict::FRESH)
        {
            return;
        }
        const int64_t age = now - generated;
        if (m_meanAgeTrace.IsEmpty() && m_curves.empty())
        {
            m_newestSum.reset();
        }
        else
        {
            NoteJump(source, now, effect.ageBefore.value_or(AWAY), age);
        }
        if (!m_ageTrace.IsEmpty())
        {
            m_ageTrace(source, NanoSeconds(effect.ageBefore.value_or(age)), NanoSeconds(age));
        }
    });
}

std::vector<uint32_t>
AoiMonitor::GetSources() const
{
    return m_ages.GetSources();
}

std::optional<Time>
AoiMonitor::GetAge(uint32_t source) const
{
    const std::optional<int64_t> age = m_ages.GetAge(source, GetClock());
    return age ? std::optional(NanoSeconds(*age)) : std::nullopt;
}

AoiAgeStatistics
AoiMonitor::GetStatistics(uint32_t source) const
{
    FinishSlot();
    return m_ages.GetStatistics(source, GetClock());
}

AoiAgeStatistics
AoiMonitor::GetStatistics() const
{
    FinishSlot();
    return m_ages.PoolStatistics(GetClock());
}

AoiAgeTable&
AoiMonitor::GetAges()
{
    return m_ages;
}

uint64_t
AoiMonitor::GetIgnoredPackets() const
{
    return m_ignored;
}
} // namespace ns3
