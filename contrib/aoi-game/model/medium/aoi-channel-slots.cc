// SPDX-License-Identifier: GPL-2.0-only

// The part of AoiChannel that moves time on: a join and a packet, each from top to bottom.

#include "ns3/aoi-channel.h"
#include "ns3/aoi-net-device.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3
{
void
AoiChannel::AdoptChanges(const std::vector<uint32_t>& changed)
{
    NS_LOG_STATIC_TEMPLATE_DEFINE("AoiChannel");
    NS_LOG_INFO(changed.size() << " nodes change after slot " << m_engine.GetPassed());
    m_models.Adopt();
    m_engine.Configure(GetFrameSlots(), m_vectorUnit);
    for (const uint32_t node : changed)
    {
        GetSlotted(node).AdoptChanges(
            [this, node](const AoiNodeRequest& request) { Change(node, request); });
        UpdateWatchers(node);
    }
    m_coordinator.FinishChanges();
}

void
AoiChannel::Change(uint32_t node, const AoiNodeRequest& request)
{
    m_coordinator.Change(node, request);
    if (IsPresent(node))
    {
        m_links.Set(node, request.link, m_engine.GetRoster()[node].key);
        m_truth.Adopt(node, request);
    }
}

uint64_t
AoiChannel::GetRandomKey(uint32_t node) const
{
    return GetSlotted(node).GetRandomKey();
}

void
AoiChannel::NotifyPresence(uint32_t node, bool present)
{
    if (!present)
    {
        m_links.Set(node, {});
        m_truth.Leave(node);
    }
    TracePresence(node, present);
}

bool
AoiChannel::HasPacket(uint32_t node) const
{
    return GetSlotted(node).HasQueuedPacket();
}

uint64_t
AoiChannel::GetPacketSampleSlot(uint32_t node) const
{
    return GetSlotted(node).GetPacketSampleSlot();
}

void
AoiChannel::NotifyBid(uint32_t node)
{
    m_coordinator.NoteBid(node);
}

uint64_t
AoiChannel::FindNextSlot(bool watchesCollisions)
{
    const uint64_t next =
        m_engine.FindNextSlot(watchesCollisions || m_models.GetInForce().reception);
    return m_rule ? m_engine.GetPassed() + 1 : next;
}

void
AoiChannel::LookAhead(int64_t now)
{
    m_slot.number = FindNextSlot(WatchesCollisions());
    uint64_t last = m_slot.number;
    if (m_way.RunsLate() && m_clock.CanReach(last))
    {
        last = m_way.watchers.SeeFrames() ? m_clock.FindFrameEnd(last) : AOI_NEVER;
    }
    if (m_clock.CanReach(last))
    {
        // In a large network the sender is out of the cache; it arrives while ns-3 turns its queue.
        const uint32_t sender = m_engine.Prefetch(m_slot.number);
        m_truth.Prefetch(sender);
        GetSlotted(sender).Prefetch();
        m_clock.RingAfter(last,
                          now,
                          m_sink != nullptr ? m_sink->GetNodeId() : Simulator::NO_CONTEXT);
    }
}

void
AoiChannel::CatchUp()
{
    if (m_state != State::IDLE)
    {
        return;
    }
    const int64_t now = Simulator::Now().GetTimeStep();
    if (m_clock.HasEnded(m_slot.number, now))
    {
        Wake(now, now);
    }
    m_engine.SkipTo(m_clock.CountPassed(now));
}

void
AoiChannel::RunLateSlots()
{
    if (!m_way.RunsLate() || m_state != State::IDLE)
    {
        return;
    }
    if (const int64_t now = Simulator::Now().GetTimeStep();
        m_clock.HasEnded(m_slot.number, now - 1))
    {
        Wake(now - 1, now);
    }
    // Adding an application makes an event at that instant, so no slot has passed since.
    if (m_way.IsOutOfDate())
    {
        NotifyWatchers();
    }
}

void
AoiChannel::Ring(int64_t now)
{
    Wake(now, now);
}

void
AoiChannel::Wake(int64_t end, int64_t now)
{
    if (!m_way.RunsLate() && m_way.IsOutOfDate())
    {
        ChooseWay();
    }
    if (!m_clock.HasEnded(m_slot.number, end))
    {
        return LookAhead(now);
    }
    const uint64_t last = m_way.RunsLate() ? m_clock.CountPassed(end) : m_slot.number;
    while (m_slot.number < last)
    {
        RunSlot(false);
        m_slot.number = FindNextSlot(false);
        if (m_engine.PrefetchBooked(m_slot.number))
        {
            m_truth.Prefetch(m_engine.GuessSender(m_slot.number));
        }
    }
    if (m_slot.number == last)
    {
        // Outside the sink's context, a reception at this instant must wait for its turn among the
        // events, and only a packet can wait.
        const bool endsNow = !m_clock.HasEnded(last, now - 1);
        RunSlot(m_way.BuildsPackets() ||
                (endsNow && Simulator::GetContext() != m_sink->GetNodeId()));
    }
    LookAhead(now);
}

void
AoiChannel::RunSlot(bool buildsPackets)
{
    m_state = State::BUSY;
    const AoiPlanRunner::Slot slot = m_engine.BeginSlot(m_slot.number);
    m_slot.feedback = {AoiSlotOutcome::COLLISION}; // unless an acknowledgement is heard
    size_t senders = slot.senders;
    const bool isSinks = senders > 1 && IsSinkSending();
    if (isSinks)
    {
        Carry(m_sink->GetIndex(), true);
    }
    else if (senders > 0 && m_models.GetInForce().reception)
    {
        senders = Decode(buildsPackets);
    }
    else if (senders == 1)
    {
        buildsPackets ? Carry(slot.loneSender, true) : CarrySample(slot.loneSender, true);
    }
    if (senders > 1 && WatchesCollisions())
    {
        TraceCollision(isSinks);
    }
    if (m_rule)
    {
        m_rule->OnSlotEnd(m_slot.number,
                          std::exchange(m_slot.hasDecoded, false) ? AoiSlotOutcome::DELIVERY
                          : senders > 0                           ? AoiSlotOutcome::COLLISION
                                                                  : AoiSlotOutcome::IDLE);
    }
    m_coordinator.EndSlot(senders == 0 ? AoiFeedback() : m_slot.feedback);
    m_state = State::IDLE;
}

bool
AoiChannel::IsSinkSending()
{
    if (m_sink == nullptr || !m_sink->HasQueuedPacket())
    {
        return false;
    }
    const std::vector<uint32_t>& senders = m_engine.ListSenders();
    return std::count(senders.begin(), senders.end(), m_sink->GetIndex()) != 0;
}

void
AoiChannel::ListSenders()
{
    m_slot.senders.clear();
    for (const uint32_t node : m_engine.ListSenders())
    {
        m_slot.senders.push_back({&GetSlotted(node)});
    }
}

size_t
AoiChannel::Decode(bool buildsPackets)
{
    if (m_engine.HasListeners() && m_models.GetInForce().reception->HasSeparateReceivers())
    {
        RefuseListeners();
    }
    ListSenders();
    std::vector<AoiSender>& senders = m_slot.senders;
    m_slot.sendersLeft = senders.size();
    m_models.GetInForce().reception->Decode(senders, m_sink);
    if (m_slot.sendersLeft < senders.size())
    {
        senders.erase(
            std::remove_if(senders.begin(), senders.end(), std::mem_fn(&AoiSender::HasBackedOff)),
            senders.end());
    }
    if (senders.size() == 1)
    {
        m_coordinator.NoteLoneSender(senders[0].device->GetIndex(), senders[0].getsThrough);
    }
    // With many receivers, a slot has hundreds of deliveries, whose nodes are out of the cache. So
    // they are picked out without a branch, and fetched in groups.
    constexpr size_t GROUP = 16;
    for (size_t first = 0; first < senders.size(); first += GROUP)
    {
        std::array<uint32_t, GROUP> carried{};
        size_t count = 0;
        for (size_t i = first; i < std::min(first + GROUP, senders.size()); ++i)
        {
            carried[count] = senders[i].device->GetIndex();
            m_truth.Prefetch(carried[count]);
            AoiPrefetch(&m_engine.GetRoster()[carried[count]], 128);
            count += static_cast<size_t>(senders[i].getsThrough || senders.size() == 1);
        }
        // A lone sender that is not decoded is lost, and has not collided.
        const bool decoded = senders.size() > 1 || senders[0].getsThrough;
        for (size_t i = 0; i < count; ++i)
        {
            buildsPackets ? Carry(carried[i], decoded) : CarrySample(carried[i], decoded);
        }
    }
    return m_slot.sendersLeft;
}

void
AoiChannel::Carry(uint32_t node, bool decoded)
{
    m_models.LookAtErrorRate();
    AoiNetDevice& sender = GetSlotted(node);
    const AoiCargo cargo = m_engine.GetCargo(node);
    const AoiTransmission transmission =
        sender.GetTransmission(m_clock.GetStartNs(cargo.isPacket ? 1 : cargo.made), m_sink);
    AoiNetDevice* addressee =
        m_sink != nullptr && !cargo.isPacket ? m_sink : m_switchboard.Find(transmission.to);
    const bool heard = addressee != nullptr ? IsPresent(addressee->GetIndex())
                                            : transmission.to.IsGroup() ||
                                                  m_switchboard.HasTakerForStrangers(&sender);
    if (!heard || !decoded || !Survives(node, transmission.packet))
    {
        m_truth.NoteLoss(node);
        sender.NotifyAttempt(transmission,
                             heard ? AoiNetDevice::Fate::CORRUPTED : AoiNetDevice::Fate::UNHEARD);
        return;
    }
    if (m_rule && &sender != m_sink && !PassesTheSinkBy(transmission.to) && Discards(node))
    {
        return sender.NotifyAttempt(transmission, AoiNetDevice::Fate::DISCARDED);
    }
    const bool isRepeat =
        cargo.isPacket ? transmission.wasDelivered : m_truth.IsRepeat(node, cargo.made);
    const bool acknowledged = Acknowledge(node, cargo, isRepeat);
    sender.NotifyAttempt(transmission,
                         isRepeat ? AoiNetDevice::Fate::REPEATED : AoiNetDevice::Fate::DELIVERED,
                         acknowledged);
    // As in Wi-Fi, the receiver knows a copy and keeps it to itself.
    if (!isRepeat)
    {
        m_switchboard.Deliver(transmission,
                              &sender,
                              addressee,
                              [this](AoiNetDevice& device, const AoiTransmission& sent) {
                                  PostReception(device, sent);
                              });
    }
}

void
AoiChannel::CarrySample(uint32_t node, bool decoded)
{
    m_models.LookAtErrorRate();
    const AoiCargo cargo = m_engine.GetOwnSample(node);
    // The error model's unit may have changed since the way was chosen. ns-3 has no trace of that.
    const bool needsPacket = m_models.GetInForce().errors && m_models.NeedsPackets();
    if (!decoded ||
        !(needsPacket
              ? Survives(
                    node,
                    GetSlotted(node).GetTransmission(m_clock.GetStartNs(cargo.made), m_sink).packet)
              : Survives(node, nullptr)))
    {
        return m_truth.NoteLoss(node);
    }
    if (m_rule && Discards(node))
    {
        return;
    }
    const bool isRepeat = m_truth.IsRepeat(node, cargo.made);
    Acknowledge(node, cargo, isRepeat);
    if (!isRepeat)
    {
        m_way.Deliver(GetSlotted(node).GetNodeId(), cargo.made, m_engine.GetPassed());
    }
}

bool
AoiChannel::Survives(uint32_t node, const Ptr<Packet>& packet)
{
    return m_links.IsOn(node, m_engine.GetPassed()) && !m_models.Corrupts(packet);
}

bool
AoiChannel::Discards(uint32_t node)
{
    m_slot.hasDecoded = true;
    const bool counts = m_rule->Answer(m_engine.GetPassed(), node, m_slot.reply);
    if (!m_links.LosesAcknowledgement(node, m_engine.GetPassed()))
    {
        m_engine.TellReply(node, m_slot.reply);
    }
    if (!counts)
    {
        m_truth.NoteDiscard(node);
    }
    return !counts;
}

bool
AoiChannel::Acknowledge(uint32_t node, const AoiCargo& cargo, bool isRepeat)
{
    const bool isHeard = !m_links.LosesAcknowledgement(node, m_engine.GetPassed());
    m_truth.NoteDelivery(node, cargo, isRepeat);
    if (isHeard)
    {
        m_engine.TellAcknowledgement(node, cargo);
        m_slot.feedback = {AoiSlotOutcome::DELIVERY, node};
    }
    return isHeard;
}

void
AoiChannel::TraceCollision(bool isSinks)
{
    if (isSinks || !m_models.GetInForce().reception)
    {
        ListSenders();
    }
    for (const auto& [device, gotThrough] : m_slot.senders)
    {
        if (!gotThrough && !(isSinks && device == m_sink) && device->WatchesAttempts())
        {
            const AoiCargo cargo = m_engine.GetCargo(device->GetIndex());
            device->NotifyAttempt(
                device->GetTransmission(m_clock.GetStartNs(cargo.isPacket ? 1 : cargo.made),
                                        m_sink),
                AoiNetDevice::Fate::COLLIDED);
        }
    }
    m_collisionTrace(m_engine.GetPassed(), m_slot.senders.size());
}

bool
AoiChannel::WatchesCollisions() const
{
    return m_way.watchers.SeeAttempts() || !m_collisionTrace.IsEmpty();
}

void
AoiChannel::NotifyFrame(uint32_t node, const AoiFrame& frame)
{
    GetSlotted(node).NotifyFrame(m_truth.CloseFrame(node, frame));
}

void
AoiChannel::NotifyFrameStart(uint32_t node)
{
    m_truth.OpenFrame(node);
}
} // namespace ns3
