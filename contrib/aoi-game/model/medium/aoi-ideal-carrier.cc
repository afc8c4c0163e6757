// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-ideal-carrier.h"

#include "ns3/aoi-intake.h"
#include "ns3/aoi-needs.h"
#include "ns3/aoi-warning.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("AoiChannel");

AoiIdealCarrier::AoiIdealCarrier(AoiChannel& channel)
    : AoiCarrier(channel),
      m_channel(channel)
{
}

void
AoiIdealCarrier::Dispose()
{
    NS_LOG_FUNCTION(this);
    m_buildsPackets = true;
    m_runsLate = false;
    m_hook.Enable(false);
    m_models.Adopt(nullptr, nullptr);
    reception = nullptr;
    rule = nullptr;
    sink = nullptr;
    AoiCarrier::Dispose();
}

void
AoiIdealCarrier::AddStation(AoiStation& station)
{
    AddNode(&station.GetDevice());
}

void
AoiIdealCarrier::AdoptChanges(const std::vector<uint32_t>& changed)
{
    NS_LOG_INFO(changed.size() << " nodes change after slot " << m_engine.GetPassed());
    m_models.Adopt(m_channel.m_reception, m_channel.m_errorModel);
    reception = PeekPointer(m_channel.m_reception);
    rule = PeekPointer(m_rule);
    sink = m_sink != nullptr ? &m_sink->GetDevice() : nullptr;
    m_engine.Configure(m_clock.GetFrameSlots(), m_channel.m_vectorUnit);
    for (const uint32_t node : changed)
    {
        m_switchboard[node].AdoptChanges(
            [this, node](const AoiNodeRequest& request) { Change(node, request); });
        UpdateWatchers(node);
    }
    FinishChanges();
}

void
AoiIdealCarrier::OnPresence(uint32_t node, bool present)
{
    TracePresence(node, present);
}

void
AoiIdealCarrier::LookAhead(int64_t now)
{
    m_slot = FindNextSlot(WatchesCollisions());
    uint64_t last = m_slot;
    if (m_runsLate && m_clock.CanReach(last))
    {
        last = m_frameWatchers.IsEmpty() ? AOI_NEVER : m_clock.FindFrameEnd(last);
    }
    if (m_clock.CanReach(last))
    {
        // In a large network the sender is out of the cache; it arrives while ns-3 turns its queue.
        const uint32_t sender = m_engine.Prefetch(m_slot);
        Prefetch(sender);
        AoiPrefetch(&m_switchboard[sender], sizeof(AoiStation));
        AoiPrefetch(&GetDevice(sender), sizeof(AoiNetDevice) / 2);
        m_alarm->RingBy(m_clock.GetEnd(last),
                        now,
                        m_sink != nullptr ? m_sink->GetDevice().GetNodeId()
                                          : Simulator::NO_CONTEXT);
    }
}

void
AoiIdealCarrier::Ring(int64_t now)
{
    Wake(now, now);
}

void
AoiIdealCarrier::CatchUp()
{
    if (m_state != State::IDLE)
    {
        return;
    }
    const int64_t now = Simulator::Now().GetTimeStep();
    if (m_clock.HasEnded(m_slot, now))
    {
        Wake(now, now);
    }
    m_engine.SkipTo(m_clock.CountEnded(now));
}

void
AoiIdealCarrier::RunLateSlots()
{
    if (!m_runsLate || m_state != State::IDLE)
    {
        return;
    }
    if (const int64_t now = Simulator::Now().GetTimeStep(); m_clock.HasEnded(m_slot, now - 1))
    {
        Wake(now - 1, now);
    }
    // Adding an application makes an event at that instant, so no slot has passed since.
    if (IsWayOutOfDate())
    {
        NotifyWatchers();
    }
}

void
AoiIdealCarrier::Wake(int64_t end, int64_t now)
{
    RequireWhole();
    if (!m_runsLate && IsWayOutOfDate())
    {
        ChooseWay();
    }
    if (!m_clock.HasEnded(m_slot, end))
    {
        return LookAhead(now);
    }
    const uint64_t last = m_runsLate ? m_clock.CountEnded(end) : m_slot;
    m_state = State::BUSY;
    m_slotBuildsPackets = false;
    while (m_slot < last)
    {
        RunSlot(m_slot);
        m_slot = FindNextSlot(false);
        if (m_engine.PrefetchBooked(m_slot))
        {
            Prefetch(m_engine.GuessSender(m_slot));
        }
    }
    if (m_slot == last)
    {
        // Outside the sink's context, a reception at this instant must wait for its turn among the
        // events, and only a packet can wait.
        m_slotBuildsPackets = m_buildsPackets || (!m_clock.HasEnded(last, now - 1) &&
                                                  Simulator::GetContext() != sink->GetNodeId());
        RunSlot(m_slot);
    }
    m_state = State::IDLE;
    LookAhead(now);
}

void
AoiIdealCarrier::Carry(uint32_t node, bool isDecoded)
{
    AoiAttempt attempt{m_engine.GetCargo(node), isDecoded};
    attempt.rule = rule;
    attempt.errors = m_models.UseErrorModel();
    if (m_slotBuildsPackets)
    {
        return CarryPacket(node, attempt);
    }
    if (attempt.errors != nullptr)
    {
        // The model's unit may have changed since the way was chosen. ns-3 has no trace of that.
        m_shown = m_models.NeedsPackets() || !m_shown
                      ? m_switchboard[node].GetTransmission(attempt.cargo).packet
                      : m_shown;
        attempt.packet = &m_shown;
    }
    if (Settle(node, attempt).first == AoiFate::DELIVERED)
    {
        AoiIntake::Of(*m_monitor)
            .TakeSample(GetDevice(node).GetNodeId(),
                        m_clock.GetEndNs(attempt.cargo.made - 1),
                        m_clock.GetEndNs(m_slot));
    }
}

void
AoiIdealCarrier::CarryPacket(uint32_t node, AoiAttempt attempt)
{
    AoiStation& sender = m_switchboard[node];
    const AoiTransmission transmission = sender.GetTransmission(attempt.cargo);
    AoiStation* addressee =
        m_sink != nullptr && !attempt.cargo.isPacket ? m_sink : m_switchboard.Find(transmission.to);
    attempt.hasTaker = addressee != nullptr ? IsPresent(addressee->GetIndex())
                                            : transmission.to.IsGroup() ||
                                                  m_switchboard.HasTakerForStrangers(sender);
    attempt.wasDelivered = transmission.wasDelivered;
    attempt.rule =
        rule != nullptr && &sender != m_sink && !PassesTheSinkBy(transmission.to) ? rule : nullptr;
    attempt.packet = &transmission.packet;
    const auto [fate, acknowledged] = Settle(node, attempt);
    sender.FinishAttempt(transmission, fate, acknowledged);
    m_engine.TellPacket(node, sender.PeekAtPacket());
    // As in Wi-Fi, the receiver knows a copy and keeps it to itself.
    if (fate != AoiFate::DELIVERED)
    {
        return;
    }
    for (AoiStation* station : m_switchboard.ListOverhearers(transmission.to, addressee))
    {
        if (station != &sender && station != addressee && IsPresent(station->GetIndex()))
        {
            Post(*station, transmission);
        }
    }
    if (addressee != nullptr && addressee != &sender)
    {
        Hand(*addressee, transmission);
    }
}

void
AoiIdealCarrier::OnCollision()
{
    if (!WatchesCollisions())
    {
        return;
    }
    const std::vector<AoiSender>& senders = ListSenders();
    for (const auto& [device, gotThrough] : senders)
    {
        if (AoiStation& station = AoiStation::Of(*device); !gotThrough && station.WatchesAttempts())
        {
            station.FinishAttempt(station.GetTransmission(m_engine.GetCargo(device->GetIndex())),
                                  AoiFate::COLLIDED);
        }
    }
    m_channel.m_collisionTrace(m_slot, senders.size());
}

void
AoiIdealCarrier::OnFrame(uint32_t node, const AoiFrame& frame)
{
    m_switchboard[node].TraceFrame(frame);
}

bool
AoiIdealCarrier::WatchesCollisions() const
{
    return !m_attemptWatchers.IsEmpty() || !m_channel.m_collisionTrace.IsEmpty();
}

void
AoiIdealCarrier::UpdateWatchers(uint32_t node)
{
    const AoiStation& station = m_switchboard[node];
    m_attemptWatchers.Assign(node, IsPresent(node) && station.WatchesAttempts());
    m_packetWatchers.Assign(node, IsPresent(node) && station.WatchesPackets());
    m_frameWatchers.Assign(node, IsPresent(node) && station.WatchesFrames());
    m_clockWatchers.Assign(node, station.NeedsClock());
    m_engine.WatchFrames(node, station.WatchesFrames());
}

void
AoiIdealCarrier::NotifyWatchers()
{
    ChooseWay();
    if (m_state == State::IDLE)
    {
        LookAhead(Simulator::Now().GetTimeStep());
    }
}

void
AoiIdealCarrier::ChooseWay()
{
    m_buildsPackets = m_channel.m_packets == AOI_PACKETS_ALL || !m_monitor ||
                      !m_monitor->GetNode() || m_monitor->GetNode()->GetNApplications() != 1 ||
                      AoiIntake::Of(*m_monitor).NeedsClock() || !IsPresent(m_sink->GetIndex()) ||
                      !m_packetWatchers.IsEmpty() || m_switchboard.HasEavesdroppers() ||
                      WatchesCollisions() || m_models.NeedsPackets();
    const bool hasModels = rule != nullptr || reception != nullptr || m_models.HasErrorModel();
    m_runsLate = m_hook.Enable(!m_buildsPackets && m_clockWatchers.IsEmpty() &&
                               (m_channel.m_hasFixedModels || !hasModels));
    NS_LOG_LOGIC("builds packets: " << m_buildsPackets << ", runs slots late: " << m_runsLate);
}

bool
AoiIdealCarrier::IsWayOutOfDate() const
{
    return !m_buildsPackets &&
           (!m_monitor->GetNode() || m_monitor->GetNode()->GetNApplications() != 1);
}

std::string
AoiIdealCarrier::FindUnmetNeed(const AoiStation& station) const
{
    const AoiPolicy& policy = *m_engine.GetRoster()[station.GetIndex()].strategy.GetPolicy();
    return reception != nullptr && reception->HasSeparateReceivers()
               ? AoiFindUnmetNeed(policy.GetNeeds(),
                                  true,
                                  AOI_SETTING_SEPARATE_RECEIVERS,
                                  AoiFindPolicyName(policy.GetInstanceTypeId()).isBuiltIn)
               : "";
}

double
AoiIdealCarrier::GetPersistence() const
{
    return m_channel.m_reception ? m_channel.m_reception->GetPersistence() : 1;
}

double
AoiIdealCarrier::GetUnspoiltShare() const
{
    const auto errors = DynamicCast<RateErrorModel>(m_channel.m_errorModel);
    return errors && errors->IsEnabled() && errors->GetUnit() == RateErrorModel::ERROR_UNIT_PACKET
               ? 1 - errors->GetRate()
               : 1;
}

void
AoiIdealCarrier::AssignOwnStreams(int64_t stream)
{
    if (const auto rate = DynamicCast<RateErrorModel>(m_channel.m_errorModel))
    {
        rate->AssignStreams(stream);
    }
    if (const auto burst = DynamicCast<BurstErrorModel>(m_channel.m_errorModel))
    {
        burst->AssignStreams(stream);
    }
    if (m_channel.m_reception)
    {
        m_channel.m_reception->AssignStream(stream + 1);
    }
}

int64_t
AoiIdealCarrier::AssignOtherStreams(int64_t stream)
{
    return m_channel.m_reception ? m_channel.m_reception->AssignOtherStreams(stream) : 0;
}

uint64_t
AoiIdealCarrier::FindArrival(uint32_t node, uint64_t slot) const
{
    return m_engine.FindArrival(node, slot);
}

bool
AoiIdealCarrier::IsPresent(uint32_t node) const
{
    return m_engine.IsPresent(node);
}

uint32_t
AoiIdealCarrier::GetNodeCount() const
{
    return m_engine.GetRoster().contenders.GetSize();
}

uint64_t
AoiIdealCarrier::CountPassed()
{
    CatchUp();
    return m_engine.GetPassed();
}

AoiSlotCounts
AoiIdealCarrier::CountSlots()
{
    CatchUp();
    return m_engine.CountSlots();
}

AoiCounters
AoiIdealCarrier::GetCounters(uint32_t node)
{
    CatchUp();
    AoiCounters counters = AoiNetwork::GetCounters(node);
    if (const Ptr<AoiPolicy> policy = GetDevice(node).GetPolicy();
        counters.collided > 0 && !WasSignalRead(node) && policy &&
        (policy->GetNeeds() & AOI_NEEDS_SIGNAL) != 0)
    {
        AoiWarn("the signal of " + policy->GetInstanceTypeId().GetName() +
                " has no effect, as the channel has no reception model that reads it");
    }
    return counters;
}

uint64_t
AoiIdealCarrier::GetAgeSlots(uint32_t node)
{
    CatchUp();
    return GetAge(node);
}

std::optional<AoiFrame>
AoiIdealCarrier::PeekAtFrame(uint32_t node)
{
    CatchUp();
    return AoiNetwork::PeekAtFrame(node);
}

} // namespace ns3
