// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-engine.h"

#include <algorithm>

namespace ns3
{
AoiEngine::AoiEngine(Host& host)
    : m_host(host)
{
}

void
AoiEngine::Configure(uint64_t frameSlots, AoiVectorUnit unit)
{
    m_engine.Configure(frameSlots, unit);
}

uint32_t
AoiEngine::AddNode()
{
    m_truth.AddNode();
    return m_engine.AddNode(m_engine.GetRoster().GetSize());
}

void
AoiEngine::WatchFrames(uint32_t node, bool watched)
{
    m_engine.WatchFrames(node, watched);
}

void
AoiEngine::Change(uint32_t node, const AoiNodeRequest& request)
{
    m_coordinator.Change(node, request);
    if (IsPresent(node))
    {
        m_links.Set(node, request.link, m_engine.GetRoster()[node].key);
        m_truth.Adopt(node, request);
    }
}

void
AoiEngine::FinishChanges()
{
    m_coordinator.FinishChanges();
}

uint64_t
AoiEngine::FindNextSlot(bool everyCollision)
{
    return m_engine.FindNextSlot(everyCollision);
}

uint32_t
AoiEngine::Prefetch(uint64_t slot)
{
    return m_engine.Prefetch(slot);
}

void
AoiEngine::PrefetchBooked(uint64_t slot)
{
    m_engine.PrefetchBooked(slot);
}

void
AoiEngine::SkipTo(uint64_t slot)
{
    m_engine.SkipTo(slot);
}

AoiPlanRunner::Slot
AoiEngine::BeginSlot(uint64_t slot)
{
    const AoiPlanRunner::Slot begun = m_engine.BeginSlot(slot);
    m_feedback = {begun.senders == 0 ? AoiSlotOutcome::IDLE : AoiSlotOutcome::COLLISION};
    return begun;
}

const std::vector<uint32_t>&
AoiEngine::ListSenders()
{
    return m_engine.ListSenders();
}

uint64_t
AoiEngine::GetSampleSlot(uint32_t node)
{
    return m_engine.GetOwnSample(node).made;
}

double
AoiEngine::AskForSignal(uint32_t node)
{
    return m_engine.AskForSignal(node);
}

void
AoiEngine::NoteBackOff(uint32_t node, size_t sendersLeft)
{
    m_engine.TellBackOff(node, sendersLeft);
    m_feedback = sendersLeft == 0 ? AoiFeedback() : m_feedback;
}

bool
AoiEngine::HasBackedOff(uint32_t node) const
{
    return m_engine.HasBackedOff(node);
}

bool
AoiEngine::IsRepeat(uint32_t node, uint64_t made) const
{
    return m_truth.IsRepeat(node, made);
}

bool
AoiEngine::IsLinkOn(uint32_t node)
{
    return m_links.IsOn(node, GetPassed());
}

bool
AoiEngine::NoteDelivery(uint32_t node, uint64_t made, bool isRepeat)
{
    const AoiCargo cargo{made != 0 ? made : std::min(GetPassed(), GetPacketSampleSlot(node)),
                         made == 0};
    m_truth.NoteDelivery(node, cargo, isRepeat);
    if (m_links.LosesAcknowledgement(node, GetPassed()))
    {
        return false;
    }
    m_engine.TellAcknowledgement(node, cargo);
    m_feedback = {AoiSlotOutcome::DELIVERY, node};
    return true;
}

void
AoiEngine::NoteLoss(uint32_t node)
{
    m_truth.NoteLoss(node);
}

void
AoiEngine::EndSlot()
{
    m_coordinator.EndSlot(m_feedback);
}

uint64_t
AoiEngine::GetPassed() const
{
    return m_engine.GetPassed();
}

bool
AoiEngine::IsPresent(uint32_t node) const
{
    return m_engine.IsPresent(node);
}

uint32_t
AoiEngine::GetNodeCount() const
{
    return m_coordinator.GetNodeCount();
}

uint64_t
AoiEngine::GetAge(uint32_t node) const
{
    return m_truth.GetAge(node);
}

AoiCounters
AoiEngine::GetCounters(uint32_t node)
{
    return m_truth.GetCounters(node);
}

std::optional<AoiFrame>
AoiEngine::PeekAtFrame(uint32_t node)
{
    return m_truth.PeekAtFrame(node);
}

AoiSlotCounts
AoiEngine::CountSlots()
{
    return m_engine.CountSlots();
}

uint64_t
AoiEngine::FindArrival(uint32_t node, uint64_t slot) const
{
    return m_engine.FindArrival(node, slot);
}

uint64_t
AoiEngine::GetRandomKey(uint32_t node) const
{
    return m_host.GetRandomKey(node);
}

bool
AoiEngine::HasPacket(uint32_t node) const
{
    return m_host.HasPacket(node);
}

uint64_t
AoiEngine::GetPacketSampleSlot(uint32_t node) const
{
    return m_host.GetPacketSampleSlot(node);
}

void
AoiEngine::NotifyPresence(uint32_t node, bool present)
{
    if (!present)
    {
        m_links.Set(node, {});
        m_truth.Leave(node);
    }
    m_host.NotifyPresence(node, present);
}

void
AoiEngine::NotifyFrame(uint32_t node, const AoiFrame& frame)
{
    m_host.NotifyFrame(node, m_truth.CloseFrame(node, frame));
}

void
AoiEngine::NotifyFrameStart(uint32_t node)
{
    m_truth.OpenFrame(node);
}

void
AoiEngine::NotifyBid(uint32_t node)
{
    m_coordinator.NoteBid(node);
}
} // namespace ns3
