// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-intake.h"

#include "aoi-addressing.h"
#include "aoi-source.h"

#include "ns3/aoi-carrier.h"
#include "ns3/aoi-warning.h"
#include "ns3/packet-socket-address.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("AoiMonitor");

namespace
{
constexpr int64_t AWAY = -1;

/// Never destroyed, since a monitor that ns-3 holds may outlive this file's variables.
std::vector<AoiIntake*>&
GetMonitors()
{
    static auto* monitors = new std::vector<AoiIntake*>;
    return *monitors;
}

void
Unlist(AoiIntake* monitor)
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

AoiIntake::AoiIntake(AoiMonitor& monitor)
    : m_monitor(monitor)
{
    NS_LOG_FUNCTION(this);
    ages.window.start = std::numeric_limits<int64_t>::max(); // until it starts
    GetMonitors().push_back(this);
}

AoiIntake::~AoiIntake()
{
    Unlist(this);
}

void
AoiIntake::Start()
{
    NS_LOG_FUNCTION(this);
    m_running = true;
    // What was sent before now went unheard, which says nothing about the sources' ages.
    for (const uint32_t source : ages.GetSources())
    {
        if (ages.Find(source)->IsPresent())
        {
            NotifyLeave(source);
            NotifyJoin(source);
        }
    }
    ages.window.start = std::max(m_monitor.m_warmup, Simulator::Now()).GetNanoSeconds();
    ages.window.threshold = m_monitor.m_threshold.GetNanoSeconds();
}

void
AoiIntake::Stop()
{
    NS_LOG_FUNCTION(this);
    ages.Close(GetClock());
    m_running = false;
}

void
AoiIntake::Dispose()
{
    NS_LOG_FUNCTION(this);
    if (m_carrier != nullptr)
    {
        m_carrier->NoteDisposal();
    }
    WarnIfUnused();
    // The statistics outlive Simulator::Destroy, which resets the clock.
    ages.Close(std::exchange(m_running, false) ? GetClock() : 0);
    Unlist(this);
}

const std::vector<AoiIntake*>&
AoiIntake::ListAll()
{
    return GetMonitors();
}

int64_t
AoiIntake::GetClock() const
{
    // Asking for the time after Simulator::Destroy would start a new simulator.
    return ages.GetClock(ages.IsClosed() ? 0 : Simulator::Now().GetNanoSeconds());
}

void
AoiIntake::NotifyJoin(uint32_t source)
{
    NS_LOG_FUNCTION(this << source);
    if (ages.Join(source, Simulator::Now().GetNanoSeconds()))
    {
        NoteJump(source, GetClock(), AWAY, 0);
        m_monitor.m_joinTrace(source);
    }
}

void
AoiIntake::NotifyLeave(uint32_t source)
{
    NS_LOG_FUNCTION(this << source);
    if (const AoiAgeTracker* tracker = ages.Find(source);
        tracker != nullptr && tracker->IsPresent())
    {
        m_monitor.m_leaveTrace(source);
        NoteJump(source, GetClock(), tracker->GetAge(GetClock()), AWAY);
    }
    ages.Leave(source, GetClock());
}

void
AoiIntake::BeginStay(uint32_t source)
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
    TellNeighbours(source, &AoiIntake::NotifyJoin);
}

void
AoiIntake::EndStay(uint32_t source)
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
        TellNeighbours(source, &AoiIntake::NotifyLeave);
    }
    if (stays.open > 0)
    {
        NotifyJoin(source);
        TellNeighbours(source, &AoiIntake::NotifyJoin);
    }
}

bool
AoiIntake::IsOwnAndUnheard(uint32_t source) const
{
    const Ptr<Node> node = m_monitor.GetNode();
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
AoiIntake::TellNeighbours(uint32_t source, void (AoiIntake::*notify)(uint32_t)) const
{
    for (uint32_t i = 0; m_monitor.GetNode() && i < m_monitor.GetNode()->GetNApplications(); ++i)
    {
        const auto monitor = DynamicCast<AoiMonitor>(m_monitor.GetNode()->GetApplication(i));
        AoiIntake* other = monitor ? &Of(*monitor) : nullptr;
        if (other != nullptr && other->m_stays.count(source) == 0 &&
            other->ages.Find(source) != nullptr && FindOwnDevice() &&
            other->FindOwnDevice() == FindOwnDevice())
        {
            (other->*notify)(source);
        }
    }
}

Ptr<NetDevice>
AoiIntake::FindOwnDevice() const
{
    const bool isBound = m_monitor.GetNode() && !m_monitor.m_device &&
                         PacketSocketAddress::IsMatchingType(m_monitor.m_local) &&
                         PacketSocketAddress::ConvertFrom(m_monitor.m_local).IsSingleDevice();
    return isBound ? m_monitor.GetNode()->GetDevice(
                         PacketSocketAddress::ConvertFrom(m_monitor.m_local).GetSingleDevice())
                   : m_monitor.m_device;
}

bool
AoiIntake::IsAddressedBy(Ptr<Node> sender, const Address& remote) const
{
    return m_monitor.GetNode() &&
           AoiLeadsTo(sender, remote, m_monitor.GetNode(), m_monitor.m_local, FindOwnDevice());
}

void
AoiIntake::WarnIfUnused()
{
    if (GetClock() > ages.window.start && ages.GetSources().empty() &&
        std::exchange(m_mayBeUnused, false))
    {
        AoiWarn("an AoiMonitor has received no sample and knows of no source, so it has no age to "
                "give; check that the sources send to its address or device");
    }
}

void
AoiIntake::Receive(const Packet& packet)
{
    const int64_t now = GetClock();
    const std::optional<AoiSample> sample = AoiSample::Peek(packet);
    if (!sample || sample->generatedNs < 0 || sample->generatedNs > now)
    {
        LogIgnored(packet);
        ++m_monitor.m_ignored;
        return;
    }
    TakeSample(sample->source, sample->generatedNs, now);
}

void
AoiIntake::ReceiveFromDevice(const Packet& packet, uint16_t protocol)
{
    const auto isThis = [&](const Ptr<const Packet>& early) {
        return PeekPointer(early) == &packet;
    };
    if (const auto early = std::find_if(m_takenEarly.begin(), m_takenEarly.end(), isThis);
        early != m_takenEarly.end())
    {
        m_takenEarly.erase(early);
        return;
    }
    // Frames of some links, such as 802.15.4, carry no protocol number.
    if (m_running && (protocol == AOI_PROTOCOL || protocol == 0))
    {
        Receive(packet);
    }
}

void
AoiIntake::TakeOverDevice()
{
    NS_LOG_FUNCTION(this);
    m_monitor.m_device->SetReceiveCallback(
        NetDevice::ReceiveCallback([this](const Ptr<NetDevice>&,
                                          const Ptr<const Packet>& packet,
                                          uint16_t protocol,
                                          const Address&) {
            ReceiveFromDevice(*packet, protocol);
            return true;
        }));
}

void
AoiIntake::ReceiveEarly(Ptr<const Packet> packet, uint16_t protocol)
{
    if (m_running)
    {
        ReceiveFromDevice(*packet, protocol);
        m_takenEarly.push_back(packet);
    }
}

void
AoiIntake::Overhear(const AoiSample& sample)
{
    if (m_monitor.m_local.IsInvalid() && ages.Find(sample.source) != nullptr &&
        sample.generatedNs >= 0 && sample.generatedNs <= GetClock())
    {
        TakeSample(sample.source, sample.generatedNs, GetClock());
    }
}

void
AoiIntake::TakeSample(uint32_t source, int64_t generated, int64_t now)
{
    if (!m_running)
    {
        return;
    }
    ages.Receive(source, generated, now, [&](const AoiAgeTable::Effect& effect) {
        if (effect.verdict == AoiAgeTracker::Verdict::AWAY)
        {
            return;
        }
        if (!effect.ageBefore)
        {
            m_monitor.m_joinTrace(source);
        }
        if (!m_monitor.m_sampleTrace.IsEmpty())
        {
            m_monitor.m_sampleTrace(source, NanoSeconds(generated));
        }
        if (effect.verdict != AoiAgeTracker::Verdict::FRESH)
        {
            return;
        }
        const int64_t age = now - generated;
        if (m_monitor.m_meanAgeTrace.IsEmpty() && m_monitor.m_curves.empty())
        {
            m_newestSum.reset();
        }
        else
        {
            NoteJump(source, now, effect.ageBefore.value_or(AWAY), age);
        }
        if (!m_monitor.m_ageTrace.IsEmpty())
        {
            m_monitor.m_ageTrace(source,
                                 NanoSeconds(effect.ageBefore.value_or(age)),
                                 NanoSeconds(age));
        }
    });
}

void
AoiIntake::NoteJump(uint32_t source, int64_t now, int64_t from, int64_t to)
{
    if (const auto curve = m_monitor.m_curves.find(source); curve != m_monitor.m_curves.end())
    {
        curve->second->corners.Jump(std::max<int64_t>(from, 0), std::max<int64_t>(to, 0));
    }
    if (m_monitor.m_meanAgeTrace.IsEmpty())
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
        for (const uint32_t other : ages.GetSources())
        {
            const AoiAgeTracker& tracker = *ages.Find(other);
            m_newestSum->Add(
                toSum(other != source && tracker.IsPresent() ? tracker.GetAge(now) : AWAY),
                1);
        }
    }
    const int64_t before = m_newestSum->GetMeanAge(now);
    m_newestSum->Add(toSum(from), -1);
    m_newestSum->Add(toSum(to), 1);
    m_monitor.m_meanAgeTrace.Jump(before, m_newestSum->GetMeanAge(now));
}

bool
AoiIntake::NeedsClock() const
{
    return !m_monitor.m_sampleTrace.IsEmpty() || !m_monitor.m_ageTrace.IsEmpty() ||
           !m_monitor.m_meanAgeTrace.IsEmpty() || !m_monitor.m_curves.empty();
}

void
AoiIntake::SetCarrier(AoiCarrier* carrier)
{
    m_carrier = carrier;
    m_mayBeUnused = false;
}

void
AoiIntake::NotifyWatchers() const
{
    if (m_carrier != nullptr)
    {
        m_carrier->NotifyWatchers();
    }
}

void
AoiIntake::FinishSlot() const
{
    if (m_running && m_carrier != nullptr && Simulator::IsFinished())
    {
        m_carrier->CatchUp();
    }
}

} // namespace ns3
