// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-radio-node.h"

#include "ns3/abort.h"
#include "ns3/aoi-medium.h"
#include "ns3/aoi-random.h"

#include <utility>

namespace ns3
{
using Fate = AoiNetDevice::Fate;

AoiRadioNode::AoiRadioNode(AoiRadioNetDevice& device,
                           uint32_t number,
                           std::function<void(bool)> tracePresence)
    : m_device(device),
      m_tracePresence(std::move(tracePresence))
{
    m_engine.AddNode(number);
    m_truth.AddNode();
}

bool
AoiRadioNode::Contends() const
{
    return m_engine.GetRoster().contenders.Contains(0);
}

bool
AoiRadioNode::Needs(uint32_t needs) const
{
    return m_engine.GetRoster()[0].Needs(needs);
}

AoiRadioNode::Standing
AoiRadioNode::GetStanding(uint64_t passed)
{
    if (m_before && passed < m_engine.GetPassed())
    {
        return *m_before;
    }
    m_engine.SkipTo(passed);
    return {m_truth.GetCounters(0), m_truth.GetAge(0), m_truth.PeekAtFrame(0)};
}

uint64_t
AoiRadioNode::FindArrival(uint64_t slot) const
{
    return m_engine.FindArrival(0, slot);
}

void
AoiRadioNode::Change(const AoiNodeRequest& request, uint64_t passed, uint64_t frameSlots)
{
    m_engine.SkipTo(passed);
    m_engine.Configure(frameSlots, AOI_VECTOR_BEST);
    m_engine.Change(0, request);
    if (IsPresent())
    {
        CheckNeeds();
        NoteUnspoilt(m_unspoilt);
        m_link.Set(0, request.link, m_engine.GetRoster()[0].key);
        m_truth.Adopt(0, request);
    }
}

void
AoiRadioNode::CheckNeeds() const
{
    const AoiNodeState& state = m_engine.GetRoster()[0];
    const std::string fault = AoiFindUnmetNeed(state.knowledge.needs,
                                               state.samplesAtWill && !m_device.WasGivenPackets(),
                                               AOI_SETTING_RADIO);
    NS_ABORT_MSG_UNLESS(fault.empty(),
                        m_device.GetPolicy()->GetInstanceTypeId().GetName() << ' ' << fault);
}

void
AoiRadioNode::TellPlace(uint32_t rank, uint32_t nodeCount, uint64_t passed)
{
    m_engine.SkipTo(passed);
    m_engine.TellNodeCount(nodeCount);
    m_engine.TellRank(0, rank);
}

void
AoiRadioNode::FinishChanges()
{
    m_engine.FinishChanges();
}

void
AoiRadioNode::TellGrant(bool granted)
{
    m_engine.TellGrant(0, granted);
}

void
AoiRadioNode::WatchFrames(uint64_t passed)
{
    m_engine.SkipTo(std::max(passed, m_engine.GetPassed()));
    m_engine.WatchFrames(0, m_device.WatchesFrames());
}

uint64_t
AoiRadioNode::FindNextSlot()
{
    return IsPresent() ? m_engine.FindNextSlot(true) : AOI_NEVER;
}

const AoiTransmission*
AoiRadioNode::BeginSlot(uint64_t slot, const AoiMedium& network)
{
    m_before = GetStanding(slot - 1);
    m_listens = Needs(AOI_NEEDS_HEARING_ALL);
    if (m_engine.BeginSlot(slot).senders == 0)
    {
        return nullptr;
    }
    const AoiCargo cargo = m_engine.GetCargo(0);
    const int64_t made = static_cast<int64_t>(cargo.isPacket ? 0 : cargo.made - 1) *
                         network.GetSlot().GetNanoSeconds();
    m_attempt = {cargo, m_device.GetTransmission(made, PeekPointer(network.GetSink()))};
    // Only a node that has nothing to learn and nothing to keep can do without its acknowledgement.
    m_listens = Needs(~(AOI_NEEDS_NODE_COUNT | AOI_NEEDS_SCHEDULE)) || cargo.isPacket ||
                !m_engine.GetRoster()[0].samplesAtWill;
    return &m_attempt->transmission;
}

void
AoiRadioNode::NoteUnspoilt(double share)
{
    m_engine.TellUnspoilt(0, m_unspoilt = share);
}

double
AoiRadioNode::DrawStart() const
{
    return AoiRandomUniform(AoiRandomBits(m_engine.GetRoster()[0].key, 5), m_engine.GetPassed());
}

void
AoiRadioNode::SendData()
{
    if (m_attempt)
    {
        m_device.SendFrame({false, AoiSlotOutcome::DELIVERY, m_device.GetIndex(), ++m_sequence},
                           m_attempt->transmission.packet);
    }
}

bool
AoiRadioNode::Arrive()
{
    if (!m_attempt)
    {
        return false;
    }
    m_attempt->fate = Fate::CORRUPTED; // unless NoteArrival follows
    return m_link.IsOn(0, m_engine.GetPassed());
}

void
AoiRadioNode::NoteArrival(bool counts)
{
    auto& [cargo, transmission, fate] = m_attempt.value();
    if (!counts)
    {
        fate = Fate::DISCARDED;
        return m_truth.NoteDiscard(0);
    }
    const bool isRepeat =
        cargo.isPacket ? transmission.wasDelivered : m_truth.IsRepeat(0, cargo.made);
    m_truth.NoteDelivery(0, cargo, isRepeat);
    fate = isRepeat ? Fate::REPEATED : Fate::DELIVERED;
}

bool
AoiRadioNode::LosesAnswer() const
{
    return m_link.LosesAcknowledgement(0, m_engine.GetPassed());
}

double
AoiRadioNode::GetBid() const
{
    const AoiNodeState& state = m_engine.GetRoster()[0];
    const uint64_t age = m_truth.GetAge(0);
    return state.bidFactor ? *state.bidFactor * static_cast<double>(age + 1)
                           : state.strategy->AskForBid(age);
}

void
AoiRadioNode::Sleep(const AoiRadioSlot& timing, bool losesAnswer)
{
    const Ptr<AoiRadioMeter> meter = m_device.GetMeter();
    if (m_attempt)
    {
        const uint32_t bytes =
            m_attempt->transmission.packet->GetSize() + AoiRadioSlot::DATA_OVERHEAD;
        meter->NoteWaking(AoiRadioMeter::LISTENING, NanoSeconds(AoiRadioSlot::TURNAROUND));
        meter->NoteWaking(AoiRadioMeter::SENDING, NanoSeconds(AoiRadioSlot::GetAirtime(bytes)));
    }
    m_answer = m_device.TakeFrame();
    if (losesAnswer || (m_answer && !m_answer->isAnswer))
    {
        m_answer.reset();
    }
    if (m_listens)
    {
        meter->NoteWaking(AoiRadioMeter::LISTENING,
                          NanoSeconds(timing.GetAnswerEnd() - timing.GetDataEnd()));
        m_device.GetTransceiver().Sleep();
    }
}

std::optional<AoiTransmission>
AoiRadioNode::FinishSending(bool isAlone)
{
    if (!m_attempt)
    {
        return std::nullopt;
    }
    auto [cargo, transmission, fate] = *std::exchange(m_attempt, std::nullopt);
    fate = fate == Fate::COLLIDED && isAlone ? Fate::CORRUPTED : fate;
    if (fate == Fate::CORRUPTED)
    {
        m_truth.NoteLoss(0);
    }
    const bool isAnswered = m_answer && m_answer->outcome == AoiSlotOutcome::DELIVERY &&
                            m_answer->device == m_device.GetIndex();
    if (isAnswered)
    {
        m_engine.TellReply(0, m_answer->reply);
    }
    const bool isAcknowledged = isAnswered && !m_answer->isDiscarded;
    if (isAcknowledged)
    {
        m_engine.TellAcknowledgement(0, cargo);
    }
    // An acknowledgement for which the node did not listen was not lost.
    m_device.NotifyAttempt(transmission, fate, isAcknowledged || !m_listens);
    return fate == Fate::DELIVERED ? std::optional(transmission) : std::nullopt;
}

void
AoiRadioNode::FinishDownlink(Fate fate)
{
    const Attempt attempt = std::exchange(m_attempt, std::nullopt).value();
    if (fate == Fate::DELIVERED)
    {
        m_truth.NoteDelivery(0, attempt.cargo, false);
        m_engine.TellAcknowledgement(0, attempt.cargo);
    }
    else
    {
        m_truth.NoteLoss(0);
    }
    m_device.NotifyAttempt(attempt.transmission, fate, true);
}

void
AoiRadioNode::EndSlot(bool isAnswered)
{
    // As on the ideal channel, an answer that is lost sounds like a collision.
    m_engine.EndSlot(m_answer && !m_answer->isDiscarded
                         ? AoiFeedback{m_answer->outcome, m_answer->device}
                         : AoiFeedback{AoiSlotOutcome::COLLISION, 0, isAnswered && !m_answer});
    TellGrant(m_answer && m_answer->grant == m_device.GetIndex());
    m_before.reset();
}

uint64_t
AoiRadioNode::GetRandomKey(uint32_t /* node */) const
{
    return m_device.GetRandomKey();
}

bool
AoiRadioNode::HasPacket(uint32_t /* node */) const
{
    return m_device.HasQueuedPacket();
}

uint64_t
AoiRadioNode::GetPacketSampleSlot(uint32_t /* node */) const
{
    return m_device.GetPacketSampleSlot();
}

void
AoiRadioNode::NotifyPresence(uint32_t /* node */, bool present)
{
    if (!present)
    {
        m_link.Set(0, {});
        m_truth.Leave(0);
    }
    m_device.GetMeter()->SetPresent(present);
    m_tracePresence(present);
}

void
AoiRadioNode::NotifyFrame(uint32_t /* node */, const AoiFrame& frame)
{
    m_device.NotifyFrame(m_truth.CloseFrame(0, frame));
}

void
AoiRadioNode::NotifyFrameStart(uint32_t /* node */)
{
    m_truth.OpenFrame(0);
}

void
AoiRadioNode::NotifyBid(uint32_t /* node */)
{
    // The monitor asks for every bid in every slot.
}
} // namespace ns3
