// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-monitor.h"

#include "aoi-intake.h"

#include "ns3/abort.h"
#include "ns3/aoi-hooks.h"
#include "ns3/object-map.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3
{
NS_OBJECT_ENSURE_REGISTERED(AoiMonitor);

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
            .AddTraceSource(
                "Sample",
                "A sample arrived, fresh or not.",
                MakeAoiWatchedAccessor(&AoiMonitor::m_sampleTrace, &AoiMonitor::NotifyWatchers),
                "ns3::AoiMonitor::SampleCallback")
            .AddTraceSource(
                "Age",
                "A fresh sample brought a source's age down.",
                MakeAoiWatchedAccessor(&AoiMonitor::m_ageTrace, &AoiMonitor::NotifyWatchers),
                "ns3::AoiMonitor::AgeCallback")
            .AddTraceSource("Join",
                            "A source's age has begun to count.",
                            MakeTraceSourceAccessor(&AoiMonitor::m_joinTrace),
                            "ns3::AoiMonitor::PresenceCallback")
            .AddTraceSource("Leave",
                            "A source's age is about to stop counting.",
                            MakeTraceSourceAccessor(&AoiMonitor::m_leaveTrace),
                            "ns3::AoiMonitor::PresenceCallback")
            .AddTraceSource(
                "MeanAge",
                "The mean age of the present sources jumps: once with the value "
                "before, once with that after.",
                MakeAoiWatchedAccessor(&AoiMonitor::m_meanAgeTrace, &AoiMonitor::NotifyWatchers),
                "ns3::TracedValueCallback::Time");
    return tid;
}

AoiMonitor::AoiMonitor()
    : m_intake(std::make_unique<AoiIntake>(*this))
{
}

AoiMonitor::~AoiMonitor() = default;

void
AoiMonitor::SetBinsPerOctave(uint32_t bins)
{
    m_binsPerOctave = bins;
    m_intake->ages.SetBinsPerOctave(bins);
}

uint32_t
AoiMonitor::GetBinsPerOctave() const
{
    return m_binsPerOctave;
}

void
AoiMonitor::Listen(Ptr<NetDevice> device)
{
    NS_ABORT_MSG_IF(m_device, "AoiMonitor listens to one device only");
    m_device = device;
    if (m_intake->IsRunning())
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
AoiMonitor::NotifyWatchers()
{
    m_intake->NotifyWatchers();
}

void
AoiMonitor::NotifyJoin(uint32_t source)
{
    m_intake->NotifyJoin(source);
}

void
AoiMonitor::NotifyLeave(uint32_t source)
{
    m_intake->NotifyLeave(source);
}

void
AoiMonitor::RegisterHandler()
{
    // MakeCallback would wrap the call twice, and copy its arguments each time.
    const auto handler = [this](const Ptr<NetDevice>& device,
                                const Ptr<const Packet>& packet,
                                uint16_t protocol,
                                const Address& sender,
                                const Address&,
                                NetDevice::PacketType) {
        m_intake->ReceiveFromDevice(*packet, protocol);
        if (const Ptr<Packet> reply =
                m_intake->IsRunning() ? m_intake->delays.Add(*packet, sender) : nullptr)
        {
            device->Send(reply, sender, protocol);
        }
    };
    NS_ABORT_MSG_IF(m_device->GetNode() != GetNode(),
                    "An AoiMonitor can listen only to a device of its own node");
    constexpr uint16_t ANY_PROTOCOL = 0;
    GetNode()->RegisterProtocolHandler(Node::ProtocolHandler(handler), ANY_PROTOCOL, m_device);
}

void
AoiMonitor::StartApplication()
{
    if (m_intake->ages.IsClosed())
    {
        return;
    }
    m_intake->Start();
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
    m_intake->Stop();
    if (m_socket)
    {
        m_socket->Close();
        m_socket = nullptr;
    }
}

void
AoiMonitor::DoDispose()
{
    m_intake->Dispose();
    m_socket = nullptr;
    m_device = nullptr;
    Application::DoDispose();
}

Ptr<AoiAgeCurve>
AoiMonitor::WatchSource(uint32_t source)
{
    Ptr<AoiAgeCurve>& curve = m_curves[source];
    if (!curve)
    {
        curve = CreateObject<AoiAgeCurve>();
    }
    NotifyWatchers();
    return curve;
}

void
AoiMonitor::ReadSocket(Ptr<Socket> socket)
{
    Address sender;
    while (Ptr<Packet> packet = socket->RecvFrom(sender))
    {
        m_intake->Receive(*packet);
        if (const Ptr<Packet> reply = m_intake->delays.Add(*packet, sender))
        {
            socket->SendTo(reply, 0, sender);
        }
    }
}

std::vector<uint32_t>
AoiMonitor::GetSources() const
{
    return m_intake->ages.GetSources();
}

std::optional<Time>
AoiMonitor::GetAge(uint32_t source) const
{
    const std::optional<int64_t> age = m_intake->ages.GetAge(source, m_intake->GetClock());
    return age ? std::optional(NanoSeconds(*age)) : std::nullopt;
}

AoiAgeStatistics
AoiMonitor::GetStatistics(uint32_t source) const
{
    m_intake->FinishSlot();
    return m_intake->ages.GetStatistics(source, m_intake->GetClock());
}

AoiAgeStatistics
AoiMonitor::GetStatistics() const
{
    m_intake->FinishSlot();
    return m_intake->ages.PoolStatistics(m_intake->GetClock());
}

uint64_t
AoiMonitor::GetIgnoredPackets() const
{
    return m_ignored;
}
} // namespace ns3
