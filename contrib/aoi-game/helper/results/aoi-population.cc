// SPDX-License-Identifier: GPL-2.0-only

#include "aoi-population.h"

#include "ns3/aoi-capture-model.h"
#include "ns3/aoi-ideal-carrier.h"
#include "ns3/aoi-multi-packet-model.h"
#include "ns3/aoi-net-device.h"
#include "ns3/simulator.h"

#include <cmath>
#include <utility>

namespace ns3
{

namespace
{
/// By exact type: a subclass may do anything, and so may a user's copy with the same C++ name.
template <typename Type>
Type*
CastExactly(Object* object)
{
    return object != nullptr && typeid(*object) == typeid(Type) &&
                   object->GetInstanceTypeId() == Type::GetTypeId()
               ? static_cast<Type*>(object)
               : nullptr;
}

AoiChannelKind
DescribeChannel(const AoiChannel* channel)
{
    if (channel == nullptr)
    {
        return {AoiChannelKind::ONE_AT_A_TIME};
    }
    if (channel->GetRule() && channel->GetReceptionModel())
    {
        return {AoiChannelKind::UNKNOWN};
    }
    AoiChannelKind kind{channel->GetRule() ? AoiChannelKind::ONE_AT_A_TIME
                                           : AoiChannelKind::COLLISION};
    AoiReceptionModel* reception = PeekPointer(channel->GetReceptionModel());
    if (auto* capture = CastExactly<AoiCaptureModel>(reception))
    {
        kind = {AoiChannelKind::CAPTURE,
                capture->GetThreshold(),
                1,
                AoiSpace::Find(*capture, *channel)};
    }
    else if (const auto* multi = CastExactly<AoiMultiPacketModel>(reception))
    {
        kind = {multi->GetDecodable() > 1 ? AoiChannelKind::MULTI_PACKET
                                          : AoiChannelKind::COLLISION,
                static_cast<double>(multi->GetDecodable())};
    }
    else if (reception != nullptr)
    {
        kind.reception = AoiChannelKind::UNKNOWN;
    }
    if (const Ptr<ErrorModel> errors = channel->GetErrorModel(); errors && errors->IsEnabled())
    {
        const auto rate = DynamicCast<RateErrorModel>(errors);
        const bool isKnown = rate && rate->GetUnit() == RateErrorModel::ERROR_UNIT_PACKET;
        kind.unspoilt = AoiCarrier::Of(*channel).GetUnspoiltShare();
        kind.reception = isKnown ? kind.reception : AoiChannelKind::UNKNOWN;
        kind.space = isKnown ? kind.space : nullptr;
    }
    return kind;
}
} // namespace

AoiPopulation::AoiPopulation(Ptr<AoiMedium> channel)
    : m_channel(channel),
      m_ideal(PeekPointer(DynamicCast<AoiChannel>(channel)))
{
}

Ptr<AoiReceptionModel>
AoiPopulation::GetReception() const
{
    return m_ideal != nullptr ? m_ideal->GetReceptionModel() : nullptr;
}

AoiNodeKind
AoiPopulation::Describe(const AoiNetDevice& device) const
{
    const AoiPolicy& policy = *device.GetPolicy();
    // Packets from above take slots that the closed forms give to samples.
    const bool sendsOnlyByItsRule =
        (device.SamplesAtWill() || device.GetTraffic().kind != AOI_TRAFFIC_AT_WILL) &&
        !AoiStation::Of(device).WasGivenPackets() && !policy.Cheats();
    AoiNodeKind kind{sendsOnlyByItsRule ? AoiFindClosedForm(policy) : AoiClosedForm(),
                     device.GetTraffic(),
                     device.GetLink(),
                     device.GetWeight()};
    // The equilibrium is the limit of long frames, in which a frame's cost and age are their means.
    constexpr double LEAST_FRAME_SLOTS = 100;
    kind.hasShortFrames =
        (kind.role == AoiClosedForm::LEARNER || kind.role == AoiClosedForm::ROUND_ROBIN) &&
        static_cast<double>(m_channel->GetFrameSlots()) <
            std::max(LEAST_FRAME_SLOTS, 2 * kind.player.alpha);
    if (const auto penalty = device.GetPenalty())
    {
        kind.penalty = {penalty->GetKind(), penalty->GetParameter()};
    }
    if (auto* capture = CastExactly<AoiCaptureModel>(PeekPointer(GetReception())))
    {
        kind.place = capture->IsInSpace() ? device.GetIndex() : 0;
        kind.meanSnr =
            std::fmax(0, capture->FindFixedSnr(device, PeekPointer(m_channel->GetSink())));
    }
    return kind;
}

void
AoiPopulation::Update(const AoiNetDevice& device)
{
    m_members.resize(m_channel->GetNDevices());
    std::optional<AoiTheory::Member>& member = m_members[device.GetIndex()];
    const std::optional<AoiNodeKind> kind =
        device.IsLinkUp() ? std::optional(Describe(device)) : std::nullopt;
    LookAtChannel(false);
    if (member && kind ? !(*kind < (*member)->first || (*member)->first < *kind) : !member && !kind)
    {
        return;
    }
    m_lastChange = Simulator::Now();
    if (member)
    {
        m_theory.Remove(*member);
    }
    member = kind ? std::optional(m_theory.Add(*kind)) : std::nullopt;
    m_isPlain = m_isPlain && (!kind || (kind->weight == 1 && kind->link.IsIdeal() &&
                                        kind->traffic.kind == AOI_TRAFFIC_AT_WILL));
}

void
AoiPopulation::LookAtChannel(bool atPositionsToo)
{
    const Ptr<AoiReceptionModel> reception = GetReception();
    // By counts too, since a change may have been undone.
    const std::pair changes{
        m_ideal != nullptr
            ? static_cast<AoiIdealCarrier&>(AoiCarrier::Of(*m_ideal)).CountModelChanges()
            : 0,
        reception ? reception->CountChanges() : 0};
    const bool hasChanged = std::exchange(m_modelChanges, changes) != changes;
    if (m_theory.SetChannel(DescribeChannel(m_ideal)) || hasChanged)
    {
        m_lastChange = Simulator::Now();
    }
    m_isPlain = m_isPlain && m_ideal != nullptr && !reception && !m_channel->GetRule();
    const auto* capture = CastExactly<AoiCaptureModel>(PeekPointer(reception));
    if (atPositionsToo && capture != nullptr &&
        std::exchange(m_captureChanges, capture->CountChanges()) != capture->CountChanges())
    {
        for (size_t i = 0; i < m_members.size(); ++i)
        {
            // One that is leaving has a Change to come.
            if (const auto device = DynamicCast<AoiNetDevice>(m_channel->GetDevice(i));
                m_members[i] && device->IsLinkUp())
            {
                Update(*device);
            }
        }
    }
}

AoiExpectation
AoiPopulation::GetExpectation(const AoiNetDevice& device)
{
    LookAtChannel(true);
    const bool isPresent = device.GetIndex() < m_members.size() && m_members[device.GetIndex()];
    return isPresent ? m_theory.GetExpectation(*m_members[device.GetIndex()]) : AoiExpectation();
}

double
AoiPopulation::GetUnspoiltShare() const
{
    return AoiCarrier::Of(*m_channel).GetUnspoiltShare();
}

AoiTheory*
AoiPopulation::GetTheorySince(Time start)
{
    LookAtChannel(true);
    return m_lastChange <= start ? &m_theory : nullptr;
}

} // namespace ns3
