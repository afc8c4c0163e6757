// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-source.h"

#include "aoi-addressing.h"
#include "aoi-intake.h"
#include "aoi-monitor.h"
#include "aoi-sample-header.h"

#include "ns3/abort.h"
#include "ns3/aoi-math.h"
#include "ns3/aoi-period-finder.h"
#include "ns3/aoi-warning.h"
#include "ns3/assert.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/log.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3
{
NS_LOG_COMPONENT_DEFINE("AoiSource");
NS_OBJECT_ENSURE_REGISTERED(AoiSource);

bool
AoiIsAnyAddress(const Address& address)
{
    return (InetSocketAddress::IsMatchingType(address) &&
            InetSocketAddress::ConvertFrom(address).GetIpv4().IsAny()) ||
           (Inet6SocketAddress::IsMatchingType(address) &&
            Inet6SocketAddress::ConvertFrom(address).GetIpv6().IsAny());
}

TypeId
AoiSource::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::AoiSource")
            .SetParent<Application>()
            .SetGroupName("AoiGame")
            .AddConstructor<AoiSource>()
            .AddAttribute("Protocol",
                          "The factory of the datagram socket to send through.",
                          TypeIdValue(PacketSocketFactory::GetTypeId()),
                          MakeTypeIdAccessor(&AoiSource::m_socketFactory),
                          MakeTypeIdChecker())
            .AddAttribute("Remote",
                          "The monitor's address.",
                          AddressValue(),
                          MakeAddressAccessor(&AoiSource::m_remote),
                          MakeAddressChecker())
            .AddAttribute("Period",
                          "The mean time between samples.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&AoiSource::m_period),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute(
                "Arrivals",
                "Periodic from a random phase, Poisson, or Adaptive: at a period that the source "
                "finds from the monitor's replies, starting from Period.",
                EnumValue(PERIODIC),
                MakeAoiEnumAccessor(&AoiSource::m_arrivals),
                MakeEnumChecker(PERIODIC, "Periodic", POISSON, "Poisson", ADAPTIVE, "Adaptive"))
            .AddAttribute("Jitter",
                          "Each periodic gap varies uniformly by up to this share of the period.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&AoiSource::m_jitter),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("SampleSize",
                          "Bytes in a sample, its 16-byte header included.",
                          UintegerValue(AoiSample::SIZE),
                          MakeUintegerAccessor(&AoiSource::m_sampleSize),
                          MakeUintegerChecker<uint32_t>(AoiSample::SIZE, 65507))
            .AddTraceSource("Tx",
                            "A sample was made and given to the socket.",
                            MakeTraceSourceAccessor(&AoiSource::m_txTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Join",
                            "The source began to sample.",
                            MakeTraceSourceAccessor(&AoiSource::m_joinTrace),
                            "ns3::AoiSource::PresenceCallback")
            .AddTraceSource("Leave",
                            "The source stopped sampling.",
                            MakeTraceSourceAccessor(&AoiSource::m_leaveTrace),
                            "ns3::AoiSource::PresenceCallback");
    return tid;
}

AoiSource::AoiSource()
    : m_random(CreateObject<UniformRandomVariable>())
{
    NS_LOG_FUNCTION(this);
}

AoiSource::~AoiSource() = default;

Time
AoiSource::GetPeriod() const
{
    return m_finder ? NanoSeconds(std::llround(m_finder->GetPeriod())) : m_period;
}

int64_t
AoiSource::AssignStreams(int64_t stream)
{
    NS_LOG_FUNCTION(this << stream);
    m_random->SetStream(stream);
    return 1;
}

void
AoiSource::Join()
{
    NS_LOG_FUNCTION(this);
    m_wanted = true;
    UpdatePresence();
}

void
AoiSource::Leave()
{
    NS_LOG_FUNCTION(this);
    m_wanted = false;
    UpdatePresence();
}

void
AoiSource::SetLinkUp(bool up)
{
    NS_LOG_FUNCTION(this << up);
    m_linkUp = up;
    UpdatePresence();
}

bool
AoiSource::SendsToOwnNode() const
{
    return AoiHasIpAddress(*GetNode(), m_remote);
}

void
AoiSource::ReportTo(Ptr<AoiMonitor> monitor)
{
    NS_LOG_FUNCTION(this << monitor);
    m_hasMonitor = true;
    m_joinTrace.ConnectWithoutContext(Callback<void, uint32_t>(
        [monitor](uint32_t source) { AoiIntake::Of(*monitor).BeginStay(source); }));
    m_leaveTrace.ConnectWithoutContext(Callback<void, uint32_t>(
        [monitor](uint32_t source) { AoiIntake::Of(*monitor).EndStay(source); }));
}

void
AoiSource::StartApplication()
{
    NS_LOG_FUNCTION(this);
    NS_ABORT_MSG_IF(m_remote.IsInvalid(), "AoiSource needs its Remote attribute set");
    NS_ABORT_MSG_IF(AoiIsAnyAddress(m_remote),
                    "AoiSource cannot send to the any-address: set Remote to the monitor's own, or "
                    "use AoiAppHelper");
    m_socket = Socket::CreateSocket(GetNode(), m_socketFactory);
    NS_ABORT_MSG_IF(m_socket->GetSocketType() == Socket::NS3_SOCK_STREAM,
                    "AoiSource needs a datagram socket, not " << m_socketFactory.GetName());
    const int bound =
        Inet6SocketAddress::IsMatchingType(m_remote) ? m_socket->Bind6() : m_socket->Bind();
    m_socket->SetAllowBroadcast(true);
    NS_ABORT_MSG_IF(bound != 0 || m_socket->Connect(m_remote) != 0,
                    "AoiSource cannot connect to " << m_remote);
    if (m_arrivals == ADAPTIVE)
    {
        m_socket->SetRecvCallback(MakeCallback(&AoiSource::ReadReplies, this));
    }
    else
    {
        m_socket->ShutdownRecv();
    }
    // A monitor must count a source that never gets through.
    for (const AoiIntake* monitor : m_hasMonitor ? std::vector<AoiIntake*>() : AoiIntake::ListAll())
    {
        if (monitor->IsAddressedBy(GetNode(), m_remote))
        {
            ReportTo(&monitor->GetMonitor());
        }
    }
    UpdatePresence();
}

void
AoiSource::StopApplication()
{
    NS_LOG_FUNCTION(this);
    if (m_socket)
    {
        m_socket->Close();
        m_socket = nullptr;
    }
    UpdatePresence();
}

void
AoiSource::DoDispose()
{
    NS_LOG_FUNCTION(this);
    constexpr uint64_t ENOUGH_FOR_A_REPLY = 20;
    if (!m_hasHeard && m_unansweredSamples >= ENOUGH_FOR_A_REPLY)
    {
        AoiWarn("an adaptive AoiSource got no reply, and so never found a period; it needs an "
                "AoiMonitor that it reaches, and a way back");
    }
    m_socket = nullptr;
    Application::DoDispose();
}

void
AoiSource::UpdatePresence()
{
    const bool present = m_wanted && m_linkUp && m_socket;
    if (present == m_present)
    {
        return;
    }
    m_present = present;
    m_finder = present && m_arrivals == ADAPTIVE
                   ? std::make_unique<AoiPeriodFinder>(m_period.GetNanoSeconds(),
                                                       Simulator::Now().GetNanoSeconds())
                   : nullptr;
    if (present)
    {
        NS_ASSERT_MSG(m_nextSample.IsExpired(), "An absent source must have no sample scheduled");
        m_nextSample = Simulator::Schedule(DrawWait(true), &AoiSource::SendSample, this);
        m_joinTrace(GetNode()->GetId());
    }
    else
    {
        m_nextSample.Cancel();
        m_leaveTrace(GetNode()->GetId());
    }
}

Time
AoiSource::DrawWait(bool first)
{
    const double uniform = m_random->GetValue(0, 1);
    // Without jitter, sources that share a queue would keep their phases, and so their waits.
    const double jitter = m_finder ? std::max(m_jitter, 0.1) : m_jitter;
    double periods = first ? uniform : 1 + jitter * (2 * uniform - 1);
    if (m_arrivals == POISSON)
    {
        periods = -AoiLog(uniform);
    }
    // A wait past the end of the clock would wrap round.
    const double room = static_cast<double>((Time::Max() - Simulator::Now()).GetTimeStep()) / 2;
    return TimeStep(
        std::llround(std::min(periods * static_cast<double>(GetPeriod().GetTimeStep()), room)));
}

void
AoiSource::SendSample()
{
    m_nextSample = Simulator::Schedule(DrawWait(false), &AoiSource::SendSample, this);
    NS_ABORT_MSG_IF(
        (m_arrivals == ADAPTIVE) != (m_finder != nullptr),
        "AoiSource: Arrivals cannot change to or from Adaptive once the source has started");
    const AoiSample sample{GetNode()->GetId(), Simulator::Now().GetNanoSeconds()};
    Ptr<Packet> packet = sample.MakePacket(m_sampleSize);
    if (m_finder)
    {
        m_finder->NoteSample(sample.generatedNs);
        packet = AoiDelayLog::Ask(*packet, m_finder->GetSamplesPerReply());
        ++m_unansweredSamples;
    }
    m_txTrace(packet);
    // A full queue is part of what is measured; a sample that can never fit is a mistake.
    NS_ABORT_MSG_IF(m_socket->Send(packet) < 0 && m_socket->GetErrno() == Socket::ERROR_MSGSIZE,
                    "AoiSource: a sample of " << m_sampleSize << " bytes exceeds the device's MTU");
}

void
AoiSource::ReadReplies(Ptr<Socket> socket)
{
    while (const Ptr<Packet> packet = socket->Recv())
    {
        const std::optional<AoiDelayReport> report = AoiDelayReport::Peek(*packet);
        if (m_finder && report && report->source == GetNode()->GetId())
        {
            m_hasHeard = true;
            const double before = m_finder->GetPeriod();
            const double pause = m_finder->NoteReport(*report, Simulator::Now().GetNanoSeconds());
            // What is left of the gap keeps its share of the period.
            const Time wait =
                Simulator::GetDelayLeft(m_nextSample) * (m_finder->GetPeriod() / before) +
                NanoSeconds(std::llround(pause));
            m_nextSample.Cancel();
            m_nextSample = Simulator::Schedule(wait, &AoiSource::SendSample, this);
        }
    }
}
} // namespace ns3
