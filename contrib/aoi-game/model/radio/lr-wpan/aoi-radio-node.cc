// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-radio-node.h"

#include "ns3/aoi-needs.h"
#include "ns3/aoi-random.h"

namespace ns3
{

AoiRadioNode::AoiRadioNode(AoiRadioNetDevice& device, std::function<void(bool)> tracePresence)
    : m_device(device),
      m_tracePresence(std::move(tracePresence))
{
    AddNode(device.GetIndex());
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
    return {GetCounters(0), GetAge(0), PeekAtFrame(0)};
}

void
AoiRadioNode::Adopt(AoiNodeRequest request, uint64_t passed, uint64_t frameSlots)
{
    m_engine.SkipTo(passed);
    m_engine.Configure(frameSlots, AOI_VECTOR_BEST);
    request.unspoilt = m_unspoilt;
    request.link = request.contends ? request.link
                                    : AoiLinkSettings(); // only the PHY loses the sink's packets
    Change(0, request);
}

void
AoiRadioNode::TellPlace(uint32_t rank, uint32_t nodeCount, uint64_t passed)
{
    m_engine.SkipTo(passed);
    m_engine.TellNodeCount(nodeCount);
    m_engine.TellRank(0, rank);
}

void
AoiRadioNode::WatchFrames(uint64_t passed)
{
    m_engine.SkipTo(std::max(passed, m_engine.GetPassed()));
    m_engine.WatchFrames(0, GetStation().WatchesFrames());
}

uint64_t
AoiRadioNode::FindNextSlot()
{
    return IsPresent() ? m_engine.FindNextSlot(true) : AOI_NEVER;
}

const AoiTransmission*
AoiRadioNode::BeginSlot(uint64_t slot)
{
    m_before = GetStanding(slot - 1);
    m_listens = Needs(AOI_NEEDS_HEARING_ALL);
    if (m_engine.BeginSlot(slot).senders == 0)
    {
        return nullptr;
    }
    const AoiCargo cargo = m_engine.GetCargo(0);
    m_attempt = {cargo, GetStation().GetTransmission(cargo)};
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
        GetTransceiver().Send({false, AoiSlotOutcome::DELIVERY, m_device.GetIndex(), ++m_sequence},
                              m_attempt->transmission.packet,
                              !Contends());
    }
}

AoiFate
AoiRadioNode::Decide(AoiAttempt attempt)
{
    auto& [cargo, transmission, fate] = m_attempt.value();
    attempt.cargo = cargo;
    attempt.wasDelivered = transmission.wasDelivered;
    return fate = Judge(0, attempt);
}

double
AoiRadioNode::GetBid() const
{
    const AoiNodeState& state = m_engine.GetRoster()[0];
    const uint64_t age = GetAge(0);
    return state.bidFactor ? *state.bidFactor * static_cast<double>(age + 1)
                           : state.strategy.AskForBid(age);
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
    m_answer = GetTransceiver().TakeFrame();
    if (losesAnswer || (m_answer && !m_answer->isAnswer))
    {
        m_answer.reset();
    }
    if (m_listens)
    {
        meter->NoteWaking(AoiRadioMeter::LISTENING,
                          NanoSeconds(timing.GetAnswerEnd() - timing.GetDataEnd()));
        GetTransceiver().Sleep();
    }
}

std::optional<AoiTransmission>
AoiRadioNode::FinishSending(bool isAlone)
{
    if (!m_attempt)
    {
        return std::nullopt;
    }
    if (isAlone && m_attempt->fate == AoiFate::COLLIDED)
    {
        Decide({{}, false});
    }
    const auto [cargo, transmission, fate] = *std::exchange(m_attempt, std::nullopt);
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
    GetStation().FinishAttempt(transmission, fate, isAcknowledged || !m_listens);
    m_engine.TellPacket(0, GetStation().PeekAtPacket());
    return fate == AoiFate::DELIVERED ? std::optional(transmission) : std::nullopt;
}

void
AoiRadioNode::FinishDownlink(bool isDecoded, bool hasTaker)
{
    const AoiFate fate = Decide({{}, isDecoded, hasTaker});
    const Attempt attempt = std::exchange(m_attempt, std::nullopt).value();
    if (fate == AoiFate::DELIVERED)
    {
        m_engine.TellAcknowledgement(0, attempt.cargo);
    }
    GetStation().FinishAttempt(attempt.transmission, fate, true);
    m_engine.TellPacket(0, GetStation().PeekAtPacket());
}

void
AoiRadioNode::EndSlot(bool isAnswered)
{
    // As on the ideal channel, an answer that is lost sounds like a collision.
    m_engine.EndSlot(m_answer && !m_answer->isDiscarded
                         ? AoiFeedback{m_answer->outcome, m_answer->device}
                         : AoiFeedback{AoiSlotOutcome::COLLISION, 0, isAnswered && !m_answer});
    m_engine.TellGrant(0, m_answer && m_answer->grant == m_device.GetIndex());
    m_before.reset();
}

void
AoiRadioNode::OnPresence(uint32_t /* node */, bool present)
{
    m_device.GetMeter()->SetPresent(present);
    m_tracePresence(present);
}

void
AoiRadioNode::OnFrame(uint32_t /* node */, const AoiFrame& frame)
{
    GetStation().TraceFrame(frame);
}

} // namespace ns3
